/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The list of subjects. */

#include "app/bw-sidebar.h"

#include <glib/gi18n.h>

#include "app/bw-sidebar-row.h"

struct _BwSidebar {
  BwPage parent_instance;

  GtkListBox *list;
  gboolean refreshing;
};

G_DEFINE_FINAL_TYPE (BwSidebar, bw_sidebar, BW_TYPE_PAGE)

/* The keys can turn to a subject whose row is out of view. */
static void
scroll_to (BwSidebar *self, GtkListBoxRow *row)
{
  GtkAdjustment *adjustment = gtk_list_box_get_adjustment (self->list);
  graphene_rect_t bounds;

  if (adjustment != NULL &&
      gtk_widget_compute_bounds (GTK_WIDGET (row), GTK_WIDGET (self->list), &bounds))
    gtk_adjustment_clamp_page (adjustment, bounds.origin.y - bounds.size.height,
                               bounds.origin.y + 2 * bounds.size.height);
}

/* Rows are reused in place, so that the list neither jumps nor loses the focus. */
static void
show_row (BwSidebar *self, int index, const BwEntity *subject)
{
  GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->list, index);

  if (row == NULL) {
    row = g_object_new (BW_TYPE_SIDEBAR_ROW, NULL);
    gtk_list_box_append (self->list, GTK_WIDGET (row));
  }
  bw_sidebar_row_show (BW_SIDEBAR_ROW (row), bw_page_get_workspace (self), subject);
  if (bw_sidebar_row_get_id (BW_SIDEBAR_ROW (row)) !=
          bw_workspace_get_subject (bw_page_get_workspace (self)) ||
      gtk_list_box_row_is_selected (row))
    return;
  gtk_list_box_select_row (self->list, row);
  scroll_to (self, row);
}

static void
bw_sidebar_refresh (BwPage *page)
{
  BwSidebar *self = BW_SIDEBAR (page);
  BwReview *review = bw_page_get_review (self);
  g_autoptr (GPtrArray) subjects =
      review != NULL ? bw_row_set_list (bw_review_get_row_set (review), BW_TABLE_SUBJECTS)
                     : g_ptr_array_new ();
  GtkListBoxRow *extra;

  self->refreshing = TRUE;
  show_row (self, 0, NULL);
  for (guint i = 0; i < subjects->len; i++)
    show_row (self, (int) i + 1, subjects->pdata[i]);
  while ((extra = gtk_list_box_get_row_at_index (self->list, (int) subjects->len + 1)) != NULL)
    gtk_list_box_remove (self->list, GTK_WIDGET (extra));
  self->refreshing = FALSE;
}

static void
on_row_selected (BwSidebar *self, GtkListBoxRow *row)
{
  if (row != NULL && !self->refreshing)
    bw_workspace_set_subject (bw_page_get_workspace (self),
                              bw_sidebar_row_get_id (BW_SIDEBAR_ROW (row)));
}

static void
bw_sidebar_class_init (BwSidebarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  BW_PAGE_CLASS (klass)->refresh = bw_sidebar_refresh;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "sidebar.ui");
  gtk_widget_class_bind_template_child (widget_class, BwSidebar, list);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
}

static void
bw_sidebar_init (BwSidebar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
