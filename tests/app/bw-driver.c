/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Drives the real window through the X server. */

#include "app/bw-driver.h"

#include "app/bw-application.h"
#include "app/bw-desktop.h"
#include "config.h"

static BwApplication *application;

void
bw_driver_init (int *argc, char ***argv)
{
  bw_test_init (argc, argv);
  application = bw_application_new (G_APPLICATION_NON_UNIQUE);
  g_assert_true (g_application_register (G_APPLICATION (application), NULL, NULL));
  bw_desktop_start (g_application_get_dbus_connection (G_APPLICATION (application)));
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
}

BwReview *
bw_driver_review (BwMainWindow *window)
{
  return bw_workspace_get_review (window->workspace);
}

const BwAssessment *
bw_driver_assessment (BwMainWindow *window, guint recording)
{
  return bw_test_snapshot (bw_driver_review (window), recording)->assessment;
}

static void
wait_for_frames (gpointer widget)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (widget);

  gdk_display_sync (gdk_display_get_default ());
  for (int i = 0; i < 3; i++) {
    const gint64 frame = gdk_frame_clock_get_frame_counter (clock);

    gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_PAINT);
    BW_WAIT_FOR (gdk_frame_clock_get_frame_counter (clock) > frame);
  }
}

void
bw_driver_settle (BwMainWindow *window)
{
  BW_WAIT_FOR (!bw_workspace_is_opening (window->workspace) &&
               bw_workspace_get_progress (window->workspace, NULL) == 0 &&
               gtk_widget_get_mapped (GTK_WIDGET (window)));
  wait_for_frames (window);
}

void
bw_driver_xdotool (BwMainWindow *window, const char *arguments)
{
  g_auto (GStrv) argv = g_strsplit (bw_test_printf ("xdotool %s", arguments), " ", -1);

  bw_test_output (bw_test_spawn ((const char *const *) argv));
  wait_for_frames (window);
}

void
bw_driver_press (BwMainWindow *window, const char *keys)
{
  g_auto (GStrv) each = g_strsplit (keys, " ", -1);

  for (char **key = each; *key != NULL; key++)
    bw_driver_xdotool (window, bw_test_printf ("key %s", *key));
}

void
bw_driver_drag (BwMainWindow *window, gpointer widget, int button, double from, double to)
{
  const int width = gtk_widget_get_width (widget);
  double x;
  double y;
  double border_x;
  double border_y;

  /* With no window manager, the window lies at the screen's corner. */
  gtk_native_get_surface_transform (GTK_NATIVE (window), &border_x, &border_y);
  gtk_widget_translate_coordinates (widget, GTK_WIDGET (window), border_x,
                                    border_y + gtk_widget_get_height (widget) / 2.0, &x, &y);
  bw_driver_xdotool (window, bw_test_printf ("mousemove %.0f %.0f", x + from * width, y));
  bw_driver_xdotool (window, bw_test_printf ("mousedown %d", button));
  bw_driver_xdotool (window, bw_test_printf ("mousemove %.0f %.0f", x + to * width, y));
  bw_driver_xdotool (window, bw_test_printf ("mouseup %d", button));
}

BwMainWindow *
bw_driver_open_review (const char *name, const char *const *paths)
{
  BwMainWindow *window = bw_application_add_window (application);

  gtk_window_present (GTK_WINDOW (window));
  bw_workspace_open (window->workspace, bw_test_path (name), BW_OPEN_OR_MAKE);
  if (paths != NULL)
    bw_main_window_open (window, paths, NULL);
  bw_driver_settle (window);
  if (gtk_widget_get_mapped (GTK_WIDGET (window->table))) {
    bw_import_table_commit (bw_workspace_get_import_table (window->workspace));
    bw_driver_settle (window);
  }
  /* The keys go to the window under the pointer. */
  bw_driver_xdotool (window, "mousemove 300 20");
  return window;
}

BwMainWindow *
bw_driver_open (const char *const *paths)
{
  g_autoptr (GSettings) settings = g_settings_new (APP_ID);
  g_autoptr (GSettingsSchema) schema =
      g_settings_schema_source_lookup (g_settings_schema_source_get_default (), APP_ID, TRUE);
  g_auto (GStrv) keys = g_settings_schema_list_keys (schema);

  for (char **key = keys; *key != NULL; key++)
    g_settings_reset (settings, *key);
  return bw_driver_open_review ("r.beatwall", paths);
}

void
bw_driver_close (BwMainWindow *window)
{
  gpointer review = bw_driver_review (window);
  gpointer workspace = window->workspace;

  /* In GTK 4.8 a tooltip that is about to show outlives its window, and then fails. */
  bw_driver_xdotool (window, "mousemove 1919 1079");
  g_object_add_weak_pointer (review, &review);
  g_object_add_weak_pointer (workspace, &workspace);
  gtk_window_close (GTK_WINDOW (window));
  BW_WAIT_FOR (review == NULL && workspace == NULL);
}

gpointer
bw_driver_try_find (gpointer root, const char *name)
{
  const char *const names[] = { gtk_buildable_get_buildable_id (root), gtk_widget_get_name (root),
                                GTK_IS_LABEL (root) ? gtk_label_get_text (root) : NULL };
  gpointer found = NULL;

  if (!gtk_widget_get_mapped (root))
    return NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    if (g_strcmp0 (names[i], name) == 0)
      return root;
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = bw_driver_try_find (child, name);
  return found;
}

gpointer
bw_driver_find (gpointer root, const char *name)
{
  const gint64 since_us = g_get_monotonic_time ();

  while (bw_test_turn_unless (bw_driver_try_find (root, name) != NULL, since_us, name))
    continue;
  return bw_driver_try_find (root, name);
}

void
bw_driver_click (gpointer root, const char *label)
{
  GtkWidget *button = gtk_widget_get_ancestor (bw_driver_find (root, label), GTK_TYPE_BUTTON);

  BW_WAIT_FOR (gtk_widget_is_sensitive (button));
  g_signal_emit_by_name (button, "clicked");
}

static void
append_text (GString *text, GtkWidget *widget)
{
  if (GTK_IS_LABEL (widget))
    g_string_append_printf (text, "%s\n", gtk_label_get_text (GTK_LABEL (widget)));
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_mapped (child))
      append_text (text, child);
}

const char *
bw_driver_text (gpointer root)
{
  g_autoptr (GString) text = g_string_new (NULL);

  append_text (text, root);
  return g_intern_string (text->str);
}

static GtkWindow *
find_dialog (gpointer parent)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *window = windows; window != NULL; window = window->next)
    if (gtk_window_get_transient_for (window->data) == parent &&
        gtk_widget_get_mapped (window->data))
      return window->data;
  return NULL;
}

GtkWindow *
bw_driver_dialog (gpointer parent)
{
  BW_WAIT_FOR (find_dialog (parent) != NULL);
  wait_for_frames (find_dialog (parent));
  return find_dialog (parent);
}

static const char *
spell (const GArray *cells)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < cells->len; i++)
    g_string_append_printf (text, "%s%s%u", i > 0 ? " " : "",
                            BW_WALL_CELL (cells, i)->shown->subject,
                            BW_WALL_CELL (cells, i)->window);
  return g_intern_string (text->str);
}

const char *
bw_driver_tiles (BwMainWindow *window)
{
  return spell (
      bw_wall_model_get_cells (bw_wall_grid_get_model (bw_wall_page_get_grid (window->wall))));
}

const char *
bw_driver_selected (BwMainWindow *window)
{
  g_autoptr (GArray) cells = bw_wall_grid_list_selected (bw_wall_page_get_grid (window->wall));

  return spell (cells);
}
