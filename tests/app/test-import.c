/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the table of many files, and what the window does with subjects. */

#include "app/bw-driver.h"

static guint
count_subjects (BwMainWindow *window)
{
  g_autoptr (GPtrArray) subjects =
      bw_row_set_list (bw_review_get_row_set (bw_driver_review (window)), BW_TABLE_SUBJECTS);

  return subjects->len;
}

static void
press_return_on (BwMainWindow *window, const char *button)
{
  BW_WAIT_FOR (gtk_root_get_focus (GTK_ROOT (window)) == bw_driver_find (window, button));
  bw_driver_press (window, "Return");
}

static void
test_table_groups_and_edits (void)
{
  BwMainWindow *window = bw_driver_open (NULL);

  for (int i = 0; i < 6; i++)
    bw_test_write (bw_test_printf ("ward/dog%d-%d.txt", i / 3, i),
                   bw_test_printf ("RR (ms)\n800\n810\n%d\n805\n", 790 + i));
  bw_test_write ("ward/notes.md", "Fed at six.\n");
  bw_main_window_open (window, BW_WORDS (bw_test_path ("ward")), NULL);
  BW_WAIT_TO_READ (window, "6 recordings · 6 subjects");
  BW_WAIT_TO_READ (window, "notes.md: It is not a recording.");
  gtk_drop_down_set_selected (bw_driver_find (window, "grouping"), 1);
  BW_WAIT_TO_READ (window, "6 recordings · 1 subject");
  gtk_drop_down_set_selected (bw_driver_find (window, "grouping"), 2);
  gtk_drop_down_set_selected (bw_driver_find (window, "common_species"), BW_SPECIES_DOG);
  BW_WAIT_TO_READ (window, "6 recordings · 2 subjects");
  gtk_editable_set_text (bw_driver_find (window->table, "subject"), "Aki");
  gtk_editable_set_text (bw_driver_find (window->table, "start"), "2025-03-04 21:00");
  BW_WAIT_TO_READ (window, "6 recordings · 3 subjects");
  g_assert_cmpuint (count_subjects (window), ==, 0);
  press_return_on (window, "import_button");
  bw_driver_settle (window);
  g_assert_cmpuint (count_subjects (window), ==, 3);
  g_assert_cmpstr (bw_test_snapshot (bw_driver_review (window), 0)->subject, ==, "Aki");
  g_assert_nonnull (bw_driver_assessment (window, 0)->analysis->start);
  g_assert_cmpint (bw_driver_assessment (window, 5)->analysis->species.id, ==, BW_SPECIES_DOG);
  bw_driver_close (window);
}

static void
test_return_goes_on (void)
{
  BwMainWindow *window = bw_driver_open (NULL);

  for (int i = 0; i < 6; i++)
    bw_test_write (bw_test_printf ("ward/P%d.txt", i),
                   bw_test_printf ("RR (ms)\n800\n810\n%d\n805\n", 790 + i));
  bw_main_window_open (window, BW_WORDS (bw_test_path ("ward")), NULL);
  BW_WAIT_TO_READ (window, "6 files give no species");
  press_return_on (window, "import_button");
  BW_WAIT_TO_READ (window, "5 similar files");
  press_return_on (window, "open_button");
  BW_WAIT_FOR (count_subjects (window) == 6);
  bw_driver_close (window);
}

static void
test_wall_and_trends_show_nobody_else (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_clean_dog ("Aki.edf", 1)));

  bw_main_window_open (window, BW_WORDS (bw_test_write_clean_dog ("Sora.edf", 2)), NULL);
  bw_driver_settle (window);
  BW_ASSERT_HAS (bw_driver_tiles (window), "Sora0");
  BW_ASSERT_LACKS (bw_driver_tiles (window), "Aki");
  bw_workspace_set_subject (window->workspace, 0);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.view", "s", "trends");
  BW_WAIT_TO_READ (window->trends, "Choose a Subject");
  bw_driver_close (window);
}

static void
test_merge_undo_and_erase (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_clean_dog ("a/Max.edf", 1),
                                                   bw_test_write_clean_dog ("b/Max.edf", 2)));

  BW_WAIT_TO_READ (window->sidebar, "Max (b)");
  bw_driver_press (window, "F2");
  gtk_widget_activate_action (bw_driver_find (bw_driver_dialog (window), "BwSubjectDialog"),
                              "subject.merge", "x",
                              bw_test_snapshot (bw_driver_review (window), 1)->subject_id);
  BW_WAIT_FOR (count_subjects (window) == 1);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.undo", NULL);
  g_assert_cmpuint (count_subjects (window), ==, 2);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.history", NULL);
  BW_WAIT_TO_READ (bw_driver_dialog (window), "was merged into");
  gtk_window_close (bw_driver_dialog (window));
  gtk_widget_activate_action (GTK_WIDGET (window), "win.subject", NULL);
  bw_driver_click (bw_driver_dialog (window), "Erase…");
  bw_driver_click (bw_driver_dialog (bw_driver_dialog (window)), "Erase");
  BW_WAIT_TO_READ (window, "A subject was erased.");
  g_assert_cmpuint (count_subjects (window), ==, 1);
  g_assert_false (bw_review_can_step (bw_driver_review (window), BW_REDO));
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/import/table-groups-and-edits", test_table_groups_and_edits);
  g_test_add_func ("/import/return-goes-on", test_return_goes_on);
  g_test_add_func ("/import/wall-and-trends-show-nobody-else",
                   test_wall_and_trends_show_nobody_else);
  g_test_add_func ("/import/merge-undo-and-erase", test_merge_undo_and_erase);
  return bw_test_run ();
}
