/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The base of each part of the window that shows the workspace. */

#include "app/bw-page.h"

typedef struct {
  BwWorkspace *workspace;
} BwPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (BwPage, bw_page, ADW_TYPE_BIN)

BwWorkspace *
bw_page_get_workspace (gpointer self)
{
  return ((BwPagePrivate *) bw_page_get_instance_private (self))->workspace;
}

BwReview *
bw_page_get_review (gpointer self)
{
  return bw_workspace_get_review (bw_page_get_workspace (self));
}

GSettings *
bw_page_get_settings (gpointer self)
{
  return bw_workspace_get_settings (bw_page_get_workspace (self));
}

static void
refresh_if_seen (BwPage *self)
{
  if (bw_page_get_workspace (self) != NULL &&
      (BW_PAGE_GET_CLASS (self)->always_fresh || gtk_widget_get_mapped (GTK_WIDGET (self))))
    BW_PAGE_GET_CLASS (self)->refresh (self);
}

void
bw_page_set_workspace (gpointer self, BwWorkspace *workspace)
{
  BwPagePrivate *priv = bw_page_get_instance_private (self);

  priv->workspace = g_object_ref (workspace);
  if (BW_PAGE_GET_CLASS (self)->attach != NULL)
    BW_PAGE_GET_CLASS (self)->attach (self);
  g_signal_connect_object (workspace, "changed", G_CALLBACK (refresh_if_seen), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (adw_style_manager_get_default (), "notify", G_CALLBACK (refresh_if_seen),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (refresh_if_seen), NULL);
  refresh_if_seen (self);
}

static void
bw_page_finalize (GObject *object)
{
  BwPagePrivate *priv = bw_page_get_instance_private (BW_PAGE (object));

  g_clear_object (&priv->workspace);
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
