/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The notices and the progress along the bottom of the window. */

#include "app/bw-status-bar.h"

#include <glib/gi18n.h>

#include "app/dialogs/bw-problems-dialog.h"
#include "app/live/bw-live-bar.h"

#define PROGRESS_INTERVAL_MS 100

struct _BwStatusBar {
  BwPage parent_instance;

  BwLiveBar *live;
  GtkWidget *unsaved_bar;
  GtkLabel *unsaved;
  GtkWidget *problems_bar;
  GtkLabel *problems;
  GtkWidget *clinic_bar;
  GtkLabel *clinic;
  GtkWidget *progress_bar;
  GtkLabel *progress_label;
  GtkProgressBar *progress;

  guint timer;
};

G_DEFINE_FINAL_TYPE (BwStatusBar, bw_status_bar, BW_TYPE_PAGE)

static void
show_line (GtkWidget *bar, GtkLabel *label, char *text)
{
  gtk_widget_set_visible (bar, text != NULL);
  bw_label_take (label, text);
}

static gboolean
show_progress (gpointer data)
{
  BwStatusBar *self = data;
  double fraction;
  const guint n = bw_workspace_get_progress (bw_page_get_workspace (self), &fraction);
  const gboolean opening = bw_workspace_is_opening (bw_page_get_workspace (self));
  char *text =
      n > 0
          ? g_strdup_printf (ngettext ("Analysing %u recording…", "Analysing %u recordings…", n), n)
          : NULL;

  show_line (self->progress_bar, self->progress_label,
             text == NULL && opening ? g_strdup (_ ("Preparing…")) : text);
  if (n > 0)
    gtk_progress_bar_set_fraction (self->progress, fraction);
  else
    gtk_progress_bar_pulse (self->progress);
  if (n == 0 && !opening)
    g_clear_handle_id (&self->timer, g_source_remove);
  else if (self->timer == 0)
    self->timer = g_timeout_add (PROGRESS_INTERVAL_MS, show_progress, self);
  return G_SOURCE_CONTINUE;
}

static void
bw_status_bar_refresh (BwPage *page)
{
  BwStatusBar *self = BW_STATUS_BAR (page);
  BwWorkspace *workspace = bw_page_get_workspace (self);
  const char *failure =
      bw_workspace_get_review (workspace) != NULL
          ? bw_saver_get_failure (bw_review_get_saver (bw_workspace_get_review (workspace)))
          : NULL;
  const guint n = bw_problems_count (workspace);

  show_line (self->unsaved_bar, self->unsaved,
             failure != NULL ? g_strdup_printf (_ ("Your changes are not saved. %s"), failure)
                             : NULL);
  show_line (self->problems_bar, self->problems,
             n > 0 ? g_strdup_printf (
                         ngettext ("%u file needs attention", "%u files need attention", n), n)
                   : NULL);
  show_line (self->clinic_bar, self->clinic,
             bw_workspace_get_sync (workspace) != NULL
                 ? g_strdup (bw_server_sync_get_trouble (bw_workspace_get_sync (workspace)))
                 : NULL);
  show_progress (self);
}

static void
bw_status_bar_attach (BwPage *page)
{
  bw_page_set_workspace (BW_STATUS_BAR (page)->live, bw_page_get_workspace (page));
}

static void
bw_status_bar_dispose (GObject *object)
{
  g_clear_handle_id (&BW_STATUS_BAR (object)->timer, g_source_remove);
  G_OBJECT_CLASS (bw_status_bar_parent_class)->dispose (object);
}

static void
bw_status_bar_class_init (BwStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_status_bar_dispose;
  BW_PAGE_CLASS (klass)->attach = bw_status_bar_attach;
  BW_PAGE_CLASS (klass)->refresh = bw_status_bar_refresh;
  BW_PAGE_CLASS (klass)->always_fresh = TRUE;
  g_type_ensure (BW_TYPE_LIVE_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "status-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, live);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, unsaved_bar);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, unsaved);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, problems_bar);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, problems);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, clinic_bar);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, clinic);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, progress_bar);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, progress_label);
  gtk_widget_class_bind_template_child (widget_class, BwStatusBar, progress);
}

static void
bw_status_bar_init (BwStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
