/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The main window, which switches between the pages. */

#include <glib/gi18n.h>

#include "app/bw-compat.h"
#include "app/bw-main-window-private.h"
#include "app/bw-sidebar.h"
#include "app/bw-status-bar.h"
#include "app/import/bw-import-page.h"
#include "app/import/bw-table-page.h"
#include "app/trends/bw-trends-page.h"
#include "app/wall/bw-wall-stepping.h"
#include "review/import/bw-lent.h"

#define TOAST_S 4

G_DEFINE_FINAL_TYPE (BwMainWindow, bw_main_window, ADW_TYPE_APPLICATION_WINDOW)

static guint refreshed_signal;

static void
show_title (BwMainWindow *self)
{
  BwReview *review = bw_workspace_get_review (self->workspace);
  g_autofree char *standard = bw_review_default_path ();
  g_autofree char *stem = review != NULL && !g_str_equal (bw_review_get_path (review), standard)
                              ? bw_path_stem (bw_review_get_path (review))
                              : NULL;
  g_autofree char *name = stem != NULL ? g_filename_display_name (stem) : NULL;
  g_autofree char *title =
      g_strjoin (" – ", _ ("Beatwall"),
                 bw_workspace_is_demo (self->workspace) ? _ ("Synthetic Demo") : name, NULL);

  gtk_window_set_title (GTK_WINDOW (self), title);
}

static void
show_recent (BwMainWindow *self)
{
  g_auto (GStrv) recent =
      g_settings_get_strv (bw_workspace_get_settings (self->workspace), "recent-reviews");

  g_menu_remove_all (self->recent_menu);
  for (char **uri = recent; *uri != NULL; uri++) {
    g_autofree char *path = g_filename_from_uri (*uri, NULL, NULL);
    g_autofree char *name = path != NULL ? g_filename_display_basename (path) : NULL;

    if (name != NULL)
      bw_menu_add_text (self->recent_menu, name, "win.open-recent",
                        g_variant_new_bytestring (path));
  }
}

static void
refresh (BwMainWindow *self)
{
  static const char *const names[] = { "main", "detail", "receive" };
  BwReview *review = bw_workspace_get_review (self->workspace);
  const gboolean asking =
      review != NULL &&
      bw_importer_get_question (bw_workspace_get_importer (self->workspace)) != NULL;
  const gboolean filled = review != NULL && (bw_review_get_recordings (review)->len > 0 ||
                                             bw_workspace_get_progress (self->workspace, NULL) > 0);
  const char *page = names[self->place];

  /* A table or a question waits until the reviewer is back on the wall. */
  if (self->place == BW_PLACE_MAIN && review != NULL &&
      g_list_model_get_n_items (
          bw_import_table_get_rows (bw_workspace_get_import_table (self->workspace))) > 0)
    page = "table";
  else if (self->place == BW_PLACE_MAIN && asking)
    page = "import";

  const gboolean begins_asking =
      g_str_equal (page, "import") &&
      g_strcmp0 (page, gtk_stack_get_visible_child_name (self->pages)) != 0;

  gtk_stack_set_visible_child_name (self->pages, page);
  /* The stack would leave the focus on Skip. Open takes it once there is a trace to see. */
  if (begins_asking)
    gtk_root_set_focus (GTK_ROOT (self), NULL);
  gtk_stack_set_visible_child_name (
      self->content,
      filled ? "review"
             : (review == NULL && bw_workspace_is_opening (self->workspace) ? "blank" : "welcome"));
  gtk_widget_set_visible (self->switcher, filled);
  gtk_widget_set_visible (GTK_WIDGET (self->sidebar_button), filled);
  gtk_widget_set_visible (GTK_WIDGET (self->search_button), filled);
  show_title (self);
  g_signal_emit (self, refreshed_signal, 0);
}

void
bw_main_window_go (BwMainWindow *self, BwPlace place)
{
  const BwPlace before = self->place;

  self->place = place;
  if (before == BW_PLACE_DETAIL && place != before)
    bw_detail_page_close (self->detail);
  if (before == BW_PLACE_RECEIVE && place != before)
    bw_receive_page_leave (self->receive);
  refresh (self);
}

void
bw_main_window_enable (BwMainWindow *self, const char *names, gboolean enabled)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);

  for (char **name = list; *name != NULL; name++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), *name)), enabled);
}

static void
forget_toast (BwMainWindow *self, AdwToast *toast)
{
  if (self->toast == toast)
    g_clear_object (&self->toast);
}

/* A new message replaces the last, so that Undo is always for what was just done. */
static void
on_message (BwMainWindow *self, const char *text, gboolean undoable)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);

  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
  g_clear_object (&self->toast);
  self->toast = adw_toast_new (markup);
  adw_toast_set_timeout (self->toast, TOAST_S);
  if (undoable) {
    adw_toast_set_button_label (self->toast, _ ("_Undo"));
    adw_toast_set_action_name (self->toast, "win.undo");
  }
  g_signal_connect_object (self->toast, "dismissed", G_CALLBACK (forget_toast), self,
                           G_CONNECT_SWAPPED);
  adw_toast_overlay_add_toast (self->toasts, g_object_ref (self->toast));
}

static void
on_failed (BwMainWindow *self, const char *heading, const char *message)
{
  bw_ask (GTK_WIDGET (self), heading, message, NULL, NULL);
}

/* A notification may show on a locked screen, so it names nobody. */
static void
on_arrived (BwMainWindow *self, guint n_arrived, guint n_alerting)
{
  g_autofree char *title =
      g_strdup_printf (ngettext ("%u new recording", "%u new recordings", n_arrived), n_arrived);
  g_autofree char *body = g_strdup_printf (
      ngettext ("%u has a rhythm alert.", "%u have a rhythm alert.", n_alerting), n_alerting);
  g_autoptr (GNotification) notification = g_notification_new (title);

  if (n_alerting > 0) {
    g_notification_set_body (notification, body);
    g_notification_set_priority (notification, G_NOTIFICATION_PRIORITY_URGENT);
  }
  g_application_send_notification (G_APPLICATION (gtk_window_get_application (GTK_WINDOW (self))),
                                   n_alerting > 0 ? "alert" : "arrival", notification);
}

static void
show_moment (GtkWidget *widget, const char *action, GVariant *parameter)
{
  BwMainWindow *self = BW_MAIN_WINDOW (widget);
  gint64 recording_id;
  double time_s;

  g_variant_get (parameter, "(xd)", &recording_id, &time_s);
  bw_main_window_go (self, BW_PLACE_MAIN);
  gtk_search_bar_set_search_mode (self->search_bar, FALSE);
  bw_wall_page_set_search (self->wall, "");
  adw_view_stack_set_visible_child_name (self->views, "wall");
  if (bw_wall_page_reveal (self->wall, recording_id, time_s))
    return;
  gtk_widget_activate_action (widget, "wall.filter", "s", "all");
  gtk_widget_activate_action (widget, "wall.clear-range", NULL);
  bw_wall_page_reveal (self->wall, recording_id, time_s);
}

static void
play_demo (GtkWidget *widget, const char *action, GVariant *parameter)
{
  bw_workspace_open_demo (BW_MAIN_WINDOW (widget)->workspace, BW_DEMO_LIVE);
  gtk_widget_activate_action (widget, "wall.layout", "s", "subject");
}

static void
on_search_changed (BwMainWindow *self)
{
  bw_wall_page_set_search (self->wall, gtk_editable_get_text (self->search));
  if (*gtk_editable_get_text (self->search) != '\0')
    adw_view_stack_set_visible_child_name (self->views, "wall");
}

static void
on_search_activated (BwMainWindow *self)
{
  /* The entry reports its text only after a pause in the typing. */
  on_search_changed (self);
  gtk_root_set_focus (GTK_ROOT (self), NULL);
  bw_wall_grid_select (bw_wall_page_get_grid (self->wall), 0);
}

static void
on_range_picked (BwMainWindow *self, gint64 subject_id, double from_s, double to_s)
{
  gtk_search_bar_set_search_mode (self->search_bar, FALSE);
  on_search_changed (self);
  bw_workspace_set_subject (self->workspace, subject_id);
  adw_view_stack_set_visible_child_name (self->views, "wall");
  bw_wall_page_show_range (self->wall, from_s, to_s);
}

void
bw_main_window_open (BwMainWindow *self, const char *const *paths, const BwOptions *options)
{
  g_autoptr (GPtrArray) recordings = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (; *paths != NULL; paths++) {
    if (bw_path_has_ending (*paths, BW_REVIEW_ENDING))
      bw_workspace_open (self->workspace, *paths, BW_OPEN_EXISTING);
    else
      g_ptr_array_add (recordings, (gpointer) *paths);
  }
  if (bw_workspace_get_review (self->workspace) == NULL &&
      !bw_workspace_is_opening (self->workspace))
    bw_workspace_open_last (self->workspace);
  if (recordings->len == 0)
    return;
  /* No earlier choice may hide what is being opened. */
  if (self->place == BW_PLACE_DETAIL)
    bw_main_window_go (self, BW_PLACE_MAIN);
  gtk_search_bar_set_search_mode (self->search_bar, FALSE);
  bw_workspace_set_subject (self->workspace, 0);
  gtk_widget_activate_action (GTK_WIDGET (self), "wall.filter", "s", "all");
  bw_workspace_add (self->workspace, (const char *const *) recordings->pdata, options);
}

static gboolean
on_drop (BwMainWindow *self, const GValue *value)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  for (const GSList *file = g_value_get_boxed (value); file != NULL; file = file->next)
    if (g_file_peek_path (file->data) != NULL)
      g_strv_builder_add (builder, g_file_peek_path (file->data));

  g_auto (GStrv) paths = g_strv_builder_end (builder);

  bw_lent_note ((const char *const *) paths);
  bw_main_window_open (self, (const char *const *) paths, NULL);
  return paths[0] != NULL;
}

/* As a menu closes from a submenu, GTK 4.8 moves the focus into it, where no key works. */
static void
on_focus_moved (GtkRoot *window)
{
  GtkWidget *focus = gtk_root_get_focus (window);
  GtkWidget *menu = focus != NULL ? gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER_MENU) : NULL;

  if (menu != NULL && !gtk_widget_get_visible (menu))
    gtk_root_set_focus (window, NULL);
}

/* Not bound to the settings: a window is not yet maximised as it appears, nor still as it goes. */
static void
remember_size (BwMainWindow *self)
{
  GSettings *settings = bw_workspace_get_settings (self->workspace);
  int width;
  int height;

  gtk_window_get_default_size (GTK_WINDOW (self), &width, &height);
  g_settings_set_int (settings, "window-width", width);
  g_settings_set_int (settings, "window-height", height);
  g_settings_set_boolean (settings, "window-maximized",
                          gtk_window_is_maximized (GTK_WINDOW (self)));
}

static void
close_anyway (GtkWidget *window)
{
  gtk_window_destroy (GTK_WINDOW (window));
}

static gboolean
bw_main_window_close_request (GtkWindow *window)
{
  BwMainWindow *self = BW_MAIN_WINDOW (window);
  BwReview *review = bw_workspace_get_review (self->workspace);

  bw_main_window_go (self, BW_PLACE_MAIN);
  remember_size (self);
  if (review == NULL || bw_saver_flush (bw_review_get_saver (review)))
    return GTK_WINDOW_CLASS (bw_main_window_parent_class)->close_request (window);
  bw_ask (GTK_WIDGET (self), _ ("Close Without Saving?"),
          _ ("Your latest changes could not be saved. Cancel, and save a copy of the review to "
             "keep them."),
          _ ("Close _Anyway"), close_anyway);
  return GDK_EVENT_STOP;
}

BwWorkspace *
bw_main_window_get_workspace (BwMainWindow *self)
{
  return self->workspace;
}

BwMainWindow *
bw_main_window_new (GtkApplication *application)
{
  return g_object_new (BW_TYPE_MAIN_WINDOW, "application", application, NULL);
}

static void
bw_main_window_dispose (GObject *object)
{
  BwMainWindow *self = BW_MAIN_WINDOW (object);

  /* Closing the review first stops every worker that could still call back. */
  if (self->workspace != NULL)
    g_object_run_dispose (G_OBJECT (self->workspace));
  g_clear_object (&self->toast);
  G_OBJECT_CLASS (bw_main_window_parent_class)->dispose (object);
}

static void
bw_main_window_finalize (GObject *object)
{
  g_object_unref (BW_MAIN_WINDOW (object)->workspace);
  G_OBJECT_CLASS (bw_main_window_parent_class)->finalize (object);
}

/* Not in the instance's init, after which GTK sets “maximized” to its default. */
static void
bw_main_window_constructed (GObject *object)
{
  BwMainWindow *self = BW_MAIN_WINDOW (object);
  GSettings *settings = bw_workspace_get_settings (self->workspace);

  G_OBJECT_CLASS (bw_main_window_parent_class)->constructed (object);
  gtk_window_set_default_size (GTK_WINDOW (self), g_settings_get_int (settings, "window-width"),
                               g_settings_get_int (settings, "window-height"));
  if (g_settings_get_boolean (settings, "window-maximized"))
    gtk_window_maximize (GTK_WINDOW (self));
}

static void
bw_main_window_class_init (BwMainWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GType parts[] = { BW_TYPE_SIDEBAR,     BW_TYPE_WALL_PAGE,   BW_TYPE_TRENDS_PAGE,
                          BW_TYPE_DETAIL_PAGE, BW_TYPE_IMPORT_PAGE, BW_TYPE_RECEIVE_PAGE,
                          BW_TYPE_STATUS_BAR,  BW_TYPE_TABLE_PAGE,  BW_TYPE_FINDINGS_PAGE };

  G_OBJECT_CLASS (klass)->constructed = bw_main_window_constructed;
  G_OBJECT_CLASS (klass)->dispose = bw_main_window_dispose;
  G_OBJECT_CLASS (klass)->finalize = bw_main_window_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = bw_main_window_close_request;
  refreshed_signal = g_signal_new ("refreshed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0,
                                   NULL, NULL, NULL, G_TYPE_NONE, 0);

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    g_type_ensure (parts[i]);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "main-window.ui");
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, content);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, views);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, switcher);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, split_view);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, sidebar_button);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, search_button);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, search_bar);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, search);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, recent_menu);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, wall);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, findings);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, trends);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, detail);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, import);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, table);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, receive);
  gtk_widget_class_bind_template_child (widget_class, BwMainWindow, status);
  gtk_widget_class_install_action (widget_class, "win.show-moment", "(xd)", show_moment);
  gtk_widget_class_install_action (widget_class, "win.play-demo", NULL, play_demo);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_range_picked);
}

static void
connect_workspace (BwMainWindow *self)
{
  gpointer pages[] = { self->sidebar, self->wall,   self->trends, self->detail,  self->import,
                       self->receive, self->status, self->table,  self->findings };
  GSettings *settings = bw_workspace_get_settings (self->workspace);

  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    bw_page_set_workspace (pages[i], self->workspace);
  g_signal_connect_object (self->workspace, "changed", G_CALLBACK (refresh), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->workspace, "message", G_CALLBACK (on_message), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->workspace, "failed", G_CALLBACK (on_failed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->workspace, "arrived", G_CALLBACK (on_arrived), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (settings, "changed::recent-reviews", G_CALLBACK (show_recent), self,
                           G_CONNECT_SWAPPED);
}

static void
bw_main_window_init (BwMainWindow *self)
{
  GtkDropTarget *target = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  self->workspace = bw_workspace_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  bw_split_view_bind (self->split_view, self->sidebar_button);
  gtk_search_bar_connect_entry (self->search_bar, self->search);
  g_signal_connect_swapped (target, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (target));
  g_signal_connect (self, "notify::focus-widget", G_CALLBACK (on_focus_moved), NULL);
  connect_workspace (self);
  show_recent (self);
  refresh (self);
}
