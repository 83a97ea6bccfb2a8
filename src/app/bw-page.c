/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/bw-page.h"

typedef struct {
  BwDesk *desk;
} BwPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (BwPage, bw_page, ADW_TYPE_BIN)

BwDesk *
bw_page_get_desk (gpointer self)
{
  return ((BwPagePrivate *) bw_page_get_instance_private (self))->desk;
}

BwReview *
bw_page_get_review (gpointer self)
{
  return bw_desk_get_review (bw_page_get_desk (self));
}

GSettings *
bw_page_get_settings (gpointer self)
{
  return bw_desk_get_settings (bw_page_get_desk (self));
}

static void
refresh_if_seen (BwPage *self)
{
  if (bw_page_get_desk (self) != NULL &&
      (BW_PAGE_GET_CLASS (self)->always_fresh || gtk_widget_get_mapped (GTK_WIDGET (self))))
    BW_PAGE_GET_CLASS (self)->refresh (self);
}

void
bw_page_set_desk (gpointer self, BwDesk *desk)
{
  BwPagePrivate *priv = bw_page_get_instance_private (self);

  priv->desk = g_object_ref (desk);
  if (BW_PAGE_GET_CLASS (self)->attach != NULL)
    BW_PAGE_GET_CLASS (self)->attach (self);
  g_signal_connect_object (desk, "changed", G_CALLBACK (refresh_if_seen), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (adw_style_manager_get_default (), "notify", G_CALLBACK (refresh_if_seen),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (refresh_if_seen), NULL);
  refresh_if_seen (self);
}

static void
bw_page_finalize (GObject *object)
{
  BwPagePrivate *priv = bw_page_get_instance_private (BW_PAGE (object));

  g_clear_object (&priv->desk);
  G_OBJECT_CLASS (bw_page_parent_class)->finalize (object);
}

static void
bw_page_class_init (BwPageClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_page_finalize;
}

static void
bw_page_init (BwPage *self)
{
}
