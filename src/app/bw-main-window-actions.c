/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The window's commands. */

#include "app/bw-main-window-actions.h"

#include <glib/gi18n.h>

#include "app/bw-compat.h"
#include "app/bw-main-window-private.h"
#include "app/bw-review-actions.h"
#include "app/dialogs/bw-connect-dialog.h"
#include "app/dialogs/bw-export-dialog.h"
#include "app/dialogs/bw-history-dialog.h"
#include "app/dialogs/bw-preferences.h"
#include "app/dialogs/bw-problems-dialog.h"
#include "app/dialogs/bw-send-dialog.h"
#include "app/dialogs/bw-subject-dialog.h"
#include "app/straps/bw-straps-dialog.h"

#define TILE_WIDTH_STEP 50

static const char *const preferences[] = { "graph", "flag-style", "evidence", "outline-spans",
                                           "show-strip" };

static gboolean
is_named (GSimpleAction *action, const char *name)
{
  return g_str_equal (g_action_get_name (G_ACTION (action)), name);
}

static gboolean
get_current (BwMainWindow *self, BwWallCell *cell)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self->findings))) {
    *cell = (BwWallCell){ .shown = bw_findings_page_get_snapshot (self->findings) };
    return cell->shown != NULL;
  }
  return self->place == BW_PLACE_DETAIL ? bw_detail_page_get_current (self->detail, cell)
                                        : bw_wall_page_get_current (self->wall, cell);
}

/* With no tile selected, “this recording” is the chosen subject's first. */
static gboolean
get_current_or_first (BwMainWindow *self, BwWallCell *cell)
{
  g_autoptr (GPtrArray) snapshots =
      bw_workspace_list_snapshots (self->workspace, bw_workspace_get_subject (self->workspace));

  if (get_current (self, cell))
    return TRUE;
  *cell = (BwWallCell){ snapshots->len > 0 ? snapshots->pdata[0] : NULL };
  return cell->shown != NULL;
}

static void
open_chosen (GtkWidget *window, const char *const *paths)
{
  bw_main_window_open (BW_MAIN_WINDOW (window), paths, NULL);
}

static void
open_files (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (is_named (action, "open-files"))
    bw_choose (self, BW_CHOOSE_FILES, _ ("Open Recordings"), NULL, NULL, open_chosen);
  else
    bw_choose (self, BW_CHOOSE_FOLDER, _ ("Open the Folder"), NULL, NULL, open_chosen);
}

static void
open_chosen_review (GtkWidget *window, const char *const *paths)
{
  bw_workspace_open (BW_MAIN_WINDOW (window)->workspace, paths[0], BW_OPEN_OR_MAKE);
}

static void
copy_to_chosen (GtkWidget *window, const char *const *paths)
{
  bw_workspace_open (BW_MAIN_WINDOW (window)->workspace, paths[0], BW_OPEN_AS_COPY);
}

static void
open_review (GSimpleAction *action, GVariant *path, gpointer self)
{
  g_autofree char *name = g_strconcat (_ ("Review"), BW_REVIEW_ENDING, NULL);

  if (path != NULL)
    bw_workspace_open (BW_MAIN_WINDOW (self)->workspace, g_variant_get_bytestring (path),
                       BW_OPEN_EXISTING);
  else if (is_named (action, "open-review"))
    bw_choose (self, BW_CHOOSE_FILE, _ ("Open a Review"), NULL, NULL, open_chosen_review);
  else if (is_named (action, "new-review"))
    bw_choose (self, BW_CHOOSE_SAVE, _ ("New Review"), name, BW_REVIEW_ENDING, open_chosen_review);
  else
    bw_choose (self, BW_CHOOSE_SAVE, _ ("Save a Copy of the Review"), name, BW_REVIEW_ENDING,
               copy_to_chosen);
}

static void
watch_chosen (GtkWidget *window, const char *const *paths)
{
  g_autofree char *name = g_filename_display_basename (paths[0]);

  bw_workspace_watch (BW_MAIN_WINDOW (window)->workspace, paths[0]);
  bw_workspace_say (BW_MAIN_WINDOW (window)->workspace, FALSE,
                    _ ("New recordings in “%s” will come onto the wall"), name);
}

static void
watch (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (is_named (action, "watch"))
    bw_choose (self, BW_CHOOSE_FOLDER, _ ("Watch a Folder"), NULL, NULL, watch_chosen);
  else
    bw_workspace_watch (BW_MAIN_WINDOW (self)->workspace, NULL);
}

static void
demo (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  bw_workspace_open_demo (BW_MAIN_WINDOW (self)->workspace, BW_DEMO_FINISHED);
}

static void
cancel (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  bw_workspace_cancel (BW_MAIN_WINDOW (self)->workspace);
}

static void
receive (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  bw_main_window_go (self, BW_PLACE_RECEIVE);
  bw_receive_page_start (BW_MAIN_WINDOW (self)->receive);
}

static void
straps (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  bw_straps_dialog_present (self, BW_MAIN_WINDOW (self)->workspace);
}

static void
baseline (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  BwMainWindow *self = data;
  BwReview *review = bw_workspace_get_review (self->workspace);
  g_autoptr (GArray) cells = bw_wall_grid_list_selected (bw_wall_page_get_grid (self->wall));
  BwWallCell first;

  if (!get_current (self, &first))
    return;

  double from_s = bw_cell_window (&first)->start_s;
  double to_s = bw_cell_window (&first)->end_s;
  BwSettings settings = *bw_review_get_settings (review);

  for (guint i = 0; self->place == BW_PLACE_MAIN && i < cells->len; i++)
    if (BW_WALL_CELL (cells, i)->shown == first.shown) {
      from_s = MIN (from_s, bw_cell_window (BW_WALL_CELL (cells, i))->start_s);
      to_s = MAX (to_s, bw_cell_window (BW_WALL_CELL (cells, i))->end_s);
    }
  settings.reference = BW_REFERENCE_BASELINE;

  g_autoptr (GPtrArray) rows = bw_row_set_plan_settings (bw_review_get_row_set (review), &settings);

  g_ptr_array_add (rows, bw_review_make_mark (review, first.shown->recording_id, BW_MARK_BASELINE,
                                              from_s, to_s));
  bw_review_change (review, rows);
  bw_workspace_say (self->workspace, TRUE, _ ("Trends now compare with this resting baseline"));
}

static void
resize_tiles (GSimpleAction *action, GVariant *steps, gpointer self)
{
  GSettings *settings = bw_workspace_get_settings (BW_MAIN_WINDOW (self)->workspace);
  const int width =
      g_settings_get_int (settings, "tile-width") + TILE_WIDTH_STEP * g_variant_get_int32 (steps);
  g_autoptr (GSettingsSchema) schema = NULL;

  g_object_get (settings, "settings-schema", &schema, NULL);

  g_autoptr (GSettingsSchemaKey) key = g_settings_schema_get_key (schema, "tile-width");
  g_autoptr (GVariant) value = g_variant_ref_sink (g_variant_new_int32 (width));

  if (g_settings_schema_key_range_check (key, value))
    g_settings_set_value (settings, "tile-width", value);
}

static void
search (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_search_bar_set_search_mode (BW_MAIN_WINDOW (self)->search_bar, TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (BW_MAIN_WINDOW (self)->search));
}

static void
show_view (GSimpleAction *action, GVariant *name, gpointer self)
{
  adw_view_stack_set_visible_child_name (BW_MAIN_WINDOW (self)->views,
                                         g_variant_get_string (name, NULL));
}

/* Its pictures are of what is chosen in the page in view. */
static void
show_export (BwMainWindow *self, const BwWallCell *cell)
{
  BwExportDialog *dialog = bw_export_dialog_present (GTK_WIDGET (self), self->workspace, cell);
  g_autoptr (GArray) cells = bw_wall_grid_list_selected (bw_wall_page_get_grid (self->wall));
  BwStripView *strip = NULL;

  if (gtk_widget_get_mapped (GTK_WIDGET (self->wall))) {
    bw_export_dialog_set_tiles (dialog, cells);
    strip = bw_wall_page_get_strip (self->wall);
  } else if (gtk_widget_get_mapped (GTK_WIDGET (self->findings))) {
    strip = bw_findings_page_get_strip (self->findings);
  } else if (self->place == BW_PLACE_DETAIL) {
    bw_export_dialog_set_strip (dialog, bw_detail_page_get_strip (self->detail));
  }
  if (strip != NULL)
    bw_export_dialog_set_strip (dialog, bw_strip_view_get_span (strip));
}

static void
show_dialog (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  BwMainWindow *self = data;
  BwWallCell cell;
  const gboolean has_cell = get_current_or_first (self, &cell);
  const gint64 chosen_id = bw_workspace_get_subject (self->workspace);
  const gint64 subject_id = chosen_id == 0 && has_cell ? cell.shown->subject_id : chosen_id;

  if (is_named (action, "preferences"))
    bw_preferences_present (data, self->workspace);
  else if (is_named (action, "history"))
    bw_history_dialog_present (data, self->workspace);
  else if (is_named (action, "problems"))
    bw_problems_dialog_present (data, self->workspace);
  else if (is_named (action, "connect"))
    bw_connect_dialog_present (data, self->workspace, FALSE);
  else if (is_named (action, "subject") && subject_id != 0)
    bw_subject_dialog_present (data, self->workspace, subject_id);
  else if (is_named (action, "export") && has_cell)
    show_export (self, &cell);
  else if (is_named (action, "send") && has_cell)
    bw_send_dialog_present (data, self->workspace, cell.shown);
}

static void
update_actions (BwMainWindow *self)
{
  BwReview *review = bw_workspace_get_review (self->workspace);
  g_autofree char *watched = bw_workspace_dup_watched (self->workspace);
  const char *page = gtk_stack_get_visible_child_name (self->pages);
  const gboolean on_main = g_str_equal (page, "main");
  const gboolean in_detail = self->place == BW_PLACE_DETAIL;
  BwWallCell cell;
  const gboolean filled = get_current_or_first (self, &cell);

  bw_main_window_enable (self, "watch receive straps preferences history connect save-copy",
                         review != NULL);
  bw_main_window_enable (self, "stop-watching", watched != NULL);
  bw_main_window_enable (self, "export send next previous", filled && (on_main || in_detail));
  bw_main_window_enable (self, "subject",
                         (filled || bw_workspace_get_subject (self->workspace) != 0) &&
                             (on_main || in_detail));
  bw_main_window_enable (self, "search view resize-tiles", on_main);
}

/* GTK keeps a window's actions after it has gone, and these would go on telling it of changes. */
static void
remove_actions (BwMainWindow *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (preferences); i++)
    g_action_map_remove_action (G_ACTION_MAP (self), preferences[i]);
}

void
bw_main_window_add_actions (BwMainWindow *self)
{
  static const GActionEntry entries[] = {
    { "open-files", open_files },
    { "open-folder", open_files },
    { "open-review", open_review },
    { "open-recent", open_review, "ay" },
    { "new-review", open_review },
    { "save-copy", open_review },
    { "watch", watch },
    { "stop-watching", watch },
    { "demo", demo },
    { "cancel", cancel },
    { "receive", receive },
    { "straps", straps },
    { "baseline", baseline },
    { "resize-tiles", resize_tiles, "i" },
    { "search", search },
    { "view", show_view, "s" },
    { "preferences", show_dialog },
    { "history", show_dialog },
    { "problems", show_dialog },
    { "connect", show_dialog },
    { "subject", show_dialog },
    { "export", show_dialog },
    { "send", show_dialog },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  for (gsize i = 0; i < G_N_ELEMENTS (preferences); i++) {
    g_autoptr (GAction) action =
        g_settings_create_action (bw_workspace_get_settings (self->workspace), preferences[i]);

    g_action_map_add_action (G_ACTION_MAP (self), action);
  }
  gtk_widget_insert_action_group (GTK_WIDGET (self), "wall", bw_wall_page_get_actions (self->wall));
  bw_main_window_add_review_actions (self);
  g_signal_connect (self, "refreshed", G_CALLBACK (update_actions), NULL);
  g_signal_connect (self, "destroy", G_CALLBACK (remove_actions), NULL);
  update_actions (self);
}
