/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests opening and exporting from the window. */

#include <glib/gstdio.h>

#include "app/bw-driver.h"
#include "support/bw-disk.h"

static guint
count_recordings (BwMainWindow *window)
{
  return bw_review_get_recordings (bw_driver_review (window))->len;
}

static void
test_unreadable_file_is_listed (void)
{
  bw_test_write_dog ("ward/Rex.edf", 1);
  bw_test_write ("ward/<b>&.edf", "\1\2\3");
  bw_test_write ("ward/notes.txt", "Fed at six.\n");

  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_path ("ward")));

  g_assert_cmpuint (count_recordings (window), ==, 1);
  BW_WAIT_TO_READ (window, "1 file needs attention");
  bw_driver_click (window->status, "Show");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "<b>&.edf\nThe file is damaged");
  bw_driver_click (bw_driver_dialog (window), "Dismiss");
  BW_ASSERT_LACKS (bw_driver_text (window), "attention");
  bw_driver_close (window);
}

static void
test_import_page_asks_once (void)
{
  for (guint32 seed = 1; seed <= 3; seed++) {
    g_autoptr (BwSource) source = bw_test_source ((BwHeartPlan){ seed, 60, 90 }, BW_TEST_ECG);
    g_autoptr (GArray) samples = bw_test_samples (source);
    g_autoptr (GString) text = g_string_new ("ECG\n");

    for (guint i = 0; i < samples->len; i++)
      g_string_append_printf (text, "%.3f\n", g_array_index (samples, float, i));
    bw_test_write (bw_test_printf ("ward/dog %u.csv", seed), text->str);
  }

  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_path ("ward")));

  BW_WAIT_TO_READ (window, "Do the same for 2 similar files");
  gtk_editable_set_text (bw_driver_find (window, "rate"), "125");
  BW_WAIT_TO_READ (window, "2 min · 45 bpm");
  adw_combo_row_set_selected (bw_driver_find (window, "species"),
                              BW_SPECIES_DOG - BW_SPECIES_HUMAN);
  gtk_editable_set_text (bw_driver_find (window, "rate"), "250");
  BW_WAIT_TO_READ (window, "90 bpm");
  bw_driver_click (window, "Open");
  bw_driver_settle (window);
  bw_driver_close (window);

  window = bw_driver_open (NULL);
  g_assert_cmpuint (count_recordings (window), ==, 3);
  g_assert_cmpint (bw_driver_assessment (window, 2)->analysis->species.id, ==, BW_SPECIES_DOG);
  BW_ASSERT_NEAR (bw_driver_assessment (window, 2)->windows[0].mean_hr_bpm, 90, 0.1);

  bw_driver_press (window, "F2");
  gtk_widget_activate_action (bw_driver_find (bw_driver_dialog (window), "BwSubjectDialog"),
                              "subject.read-again", "x",
                              bw_test_snapshot (bw_driver_review (window), 0)->recording_id);
  BW_WAIT_TO_READ (window, "90 bpm");
  gtk_editable_set_text (bw_driver_find (window, "rate"), "125");
  BW_WAIT_TO_READ (window, "45 bpm");
  bw_driver_click (window, "Open");
  bw_driver_settle (window);
  g_assert_cmpuint (count_recordings (window), ==, 3);
  BW_ASSERT_NEAR (bw_driver_assessment (window, 0)->analysis->rate_hz, 125, 0);
  BW_ASSERT_NEAR (bw_driver_assessment (window, 1)->analysis->rate_hz, 250, 0);
  bw_driver_close (window);
}

static void
test_species_goes_only_to_like_files (void)
{
  for (guint32 seed = 1; seed <= 3; seed++)
    bw_test_write_edf (
        bw_test_printf ("%u.edf", seed), BW_SPECIES_UNKNOWN,
        bw_test_source ((BwHeartPlan){ seed, 60, 90 },
                        (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", seed < 3 ? 250 : 1000, 1, 0.01 }));

  BwMainWindow *window = bw_driver_open (
      BW_WORDS (bw_test_path ("1.edf"), bw_test_path ("2.edf"), bw_test_path ("3.edf")));

  BW_WAIT_TO_READ (window, "Do the same for 1 similar file");
  bw_driver_close (window);
}

static void
test_dropped_files (void)
{
  BwMainWindow *window = bw_driver_open (NULL);
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (window));
  g_autoptr (GFile) file = g_file_new_for_path (bw_test_write_dog ("Rex.edf", 1));
  g_auto (GValue) value = G_VALUE_INIT;
  gboolean taken = FALSE;

  g_value_take_boxed (g_value_init (&value, GDK_TYPE_FILE_LIST),
                      gdk_file_list_new_from_array (&file, 1));
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

    if (GTK_IS_DROP_TARGET (controller))
      g_signal_emit_by_name (controller, "drop", &value, 0.0, 0.0, &taken);
  }
  bw_driver_settle (window);
  g_assert_cmpuint (count_recordings (window), ==, 1);
  bw_driver_close (window);
}

static void
test_cancelling (void)
{
  BwMainWindow *window = bw_driver_open (NULL);

  bw_main_window_open (window, BW_WORDS (bw_test_write_dog ("Rex.edf", 1)), NULL);
  BW_ASSERT_HAS (bw_driver_text (window), "Analysing 1 recording");
  bw_driver_click (window, "Cancel");
  bw_main_window_open (window, BW_WORDS (bw_test_write_dog ("Sora.edf", 2)), NULL);
  bw_driver_settle (window);
  BW_ASSERT_LACKS (bw_driver_tiles (window), "Rex");
  bw_driver_close (window);
}

static void
test_watched_folder (void)
{
  BwMainWindow *window = bw_driver_open (NULL);

  bw_test_write_dog ("ward/Rex.edf", 1);
  bw_workspace_watch (window->workspace, bw_test_path ("ward"));
  BW_WAIT_FOR (count_recordings (window) == 1);
  bw_driver_close (window);

  window = bw_driver_open (NULL);
  bw_test_write_clean_dog ("ward/Sora.edf", 2);
  BW_WAIT_FOR (count_recordings (window) == 2);
  bw_driver_close (window);
}

static void
test_rename_move_and_remove (void)
{
  BwMainWindow *window = bw_driver_open (
      BW_WORDS (bw_test_write_dog ("Rex.edf", 1), bw_test_write_clean_dog ("Sora.edf", 2)));
  const gint64 recording_id = bw_test_snapshot (bw_driver_review (window), 0)->recording_id;
  const gint64 sora_id = bw_test_snapshot (bw_driver_review (window), 1)->subject_id;

  bw_driver_press (window, "F2");
  gtk_editable_set_text (bw_driver_find (bw_driver_dialog (window), "name"), "<b>& ポチ");
  gtk_window_close (bw_driver_dialog (window));
  BW_WAIT_TO_READ (window->sidebar, "<b>& ポチ");
  bw_driver_press (window, "F2");
  gtk_widget_activate_action (bw_driver_find (bw_driver_dialog (window), "BwSubjectDialog"),
                              "subject.move", "(xx)", recording_id, sora_id);
  BW_WAIT_TO_READ (window->sidebar, "Dog · 2 recordings");
  bw_driver_press (window, "F2");
  bw_driver_click (bw_driver_dialog (window), "Remove From Review");
  BW_WAIT_TO_READ (window, "Try the Synthetic Demo");
  bw_driver_press (window, "ctrl+z ctrl+z ctrl+z");
  bw_driver_settle (window);
  BW_ASSERT_HAS (bw_driver_tiles (window), "Rex4 Sora0");
  bw_driver_close (window);
}

static void
test_failed_save_is_shown_and_made_up (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_dog ("Rex.edf", 1)));

  bw_driver_press (window, "n");
  bw_saver_flush (bw_review_get_saver (bw_driver_review (window)));
  bw_test_limit_disk (0);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.exclude", NULL);
  BW_WAIT_TO_READ (window, "Your changes are not saved");
  gtk_window_close (GTK_WINDOW (window));
  bw_test_limit_disk (-1);
  bw_driver_click (bw_driver_dialog (window), "Cancel");
  BW_WAIT_FOR (strstr (bw_driver_text (window), "not saved") == NULL);
  g_assert_cmpstr (
      bw_test_json_string (BW_CLI ("analyze", "--json", "--review", bw_test_path ("r.beatwall")),
                           "windows.1.decision"),
      ==, "exclude");
  bw_driver_close (window);
}

static void
test_new_recent_and_damaged_reviews (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_dog ("Rex.edf", 1)));

  bw_workspace_open (window->workspace, bw_test_path ("new.beatwall"), BW_OPEN_OR_MAKE);
  bw_driver_settle (window);
  g_assert_cmpuint (count_recordings (window), ==, 0);
  g_assert_cmpint (g_menu_model_get_n_items (G_MENU_MODEL (window->recent_menu)), ==, 2);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.open-recent", "^ay",
                              bw_test_path ("r.beatwall"));
  bw_driver_settle (window);
  bw_main_window_open (window, BW_WORDS (bw_test_write ("bad.beatwall", "Not a database at all\n")),
                       NULL);
  BW_WAIT_TO_READ (bw_driver_dialog (window), "is damaged");
  g_assert_cmpuint (count_recordings (window), ==, 1);
  bw_driver_close (window);
}

/* As through a portal, where a file that was chosen by itself lies in an empty folder. */
static void
test_lone_environment_leads_to_its_folder (void)
{
  const char *table = "time (s),temperature\n0,20\n100,21\n300,22\n";
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write ("alone/Rex.env.csv", table)));

  bw_driver_click (window->status, "Show");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "Open the Folder…");
  bw_test_write ("ward/Rex.env.csv", table);
  bw_test_write_dog ("ward/Rex.edf", 1);
  bw_main_window_open (window, BW_WORDS (bw_test_path ("ward")), NULL);
  bw_driver_settle (window);
  BW_ASSERT_LACKS (bw_driver_text (window), "attention");
  g_assert_nonnull (bw_snapshot_get_series (bw_test_snapshot (bw_driver_review (window), 0),
                                            BW_ROLE_TEMPERATURE));
  bw_driver_close (window);
}

static void
test_missing_file_leads_to_its_folder (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_dog ("Rex.edf", 1)));

  bw_driver_close (window);
  g_rename (bw_test_path ("Rex.edf"), bw_test_path ("archive/Rex.edf"));
  window = bw_driver_open (NULL);
  bw_driver_click (window->status, "Show");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "Open the Folder…");
  bw_main_window_open (window, BW_WORDS (bw_test_path ("archive")), NULL);
  bw_driver_settle (window);
  BW_ASSERT_LACKS (bw_driver_text (window), "attention");
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/files/unreadable-file-is-listed", test_unreadable_file_is_listed);
  g_test_add_func ("/files/import-page-asks-once", test_import_page_asks_once);
  g_test_add_func ("/files/species-goes-only-to-like-files", test_species_goes_only_to_like_files);
  g_test_add_func ("/files/dropped-files", test_dropped_files);
  g_test_add_func ("/files/cancelling", test_cancelling);
  g_test_add_func ("/files/watched-folder", test_watched_folder);
  g_test_add_func ("/files/rename-move-and-remove", test_rename_move_and_remove);
  g_test_add_func ("/files/failed-save-is-shown-and-made-up",
                   test_failed_save_is_shown_and_made_up);
  g_test_add_func ("/files/new-recent-and-damaged-reviews", test_new_recent_and_damaged_reviews);
  g_test_add_func ("/files/lone-environment-leads-to-its-folder",
                   test_lone_environment_leads_to_its_folder);
  g_test_add_func ("/files/missing-file-leads-to-its-folder",
                   test_missing_file_leads_to_its_folder);
  return bw_test_run ();
}
