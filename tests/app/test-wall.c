/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the wall. */

#include "app/bw-driver.h"
#include "app/wall/bw-tile-view.h"
#include "review/model/bw-describe.h"

#define ASSERT_TILES(window, wanted) g_assert_cmpstr (bw_driver_tiles (window), ==, (wanted))
#define ASSERT_SELECTED(window, wanted) g_assert_cmpstr (bw_driver_selected (window), ==, (wanted))

static BwMainWindow *
open_ward (void)
{
  return bw_driver_open (
      BW_WORDS (bw_test_write_dog ("Rex.edf", 1), bw_test_write_clean_dog ("Sora.edf", 2)));
}

static void
export_as (BwMainWindow *window, const char *action, const char *name)
{
  bw_driver_press (window, "ctrl+e");

  gpointer dialog = bw_driver_dialog (window);

  g_object_add_weak_pointer (dialog, &dialog);
  gtk_widget_activate_action (bw_driver_find (dialog, "BwExportDialog"), action, "^ay",
                              bw_test_path (name));
  BW_WAIT_FOR (dialog == NULL);
}

static void
test_late_recordings_leave_the_wall_at_its_top (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_clean_dog ("Sora.edf", 2)));
  BwWallGrid *grid = bw_driver_find (window, "BwWallGrid");

  for (int i = 8; i > 0; i--) {
    g_autoptr (BwImporter) importer = bw_importer_new (bw_driver_review (window));

    bw_importer_add (importer,
                     BW_WORDS (bw_test_write_clean_dog (bw_test_printf ("Dog %d.edf", i), 2 + i)),
                     NULL);
    BW_WAIT_FOR (bw_importer_count_running (importer, NULL) == 0);
    bw_driver_settle (window);
  }
  g_assert_cmpfloat (gtk_adjustment_get_upper (bw_wall_grid_get_adjustment (grid)), >,
                     gtk_widget_get_height (GTK_WIDGET (grid)));
  g_assert_cmpfloat (gtk_adjustment_get_value (bw_wall_grid_get_adjustment (grid)), ==, 0);
  bw_driver_close (window);
}

static void
test_open_flag_keep_exclude_undo_export (void)
{
  BwMainWindow *window = bw_driver_open (NULL);

  BW_WAIT_TO_READ (window, "Try the Synthetic Demo");
  bw_main_window_open (window, BW_WORDS (bw_test_write_dog ("Rex.edf", 1)), NULL);
  bw_driver_settle (window);
  ASSERT_TILES (window, "Rex0 Rex1 Rex2 Rex3 Rex4");
  BW_WAIT_TO_READ (window, "RMSSD");

  const char *figures = bw_driver_text (bw_driver_find (window, "figures"));

  bw_driver_press (window, "n");
  ASSERT_SELECTED (window, "Rex1");
  bw_driver_press (window, "k");
  g_assert_cmpint (bw_driver_assessment (window, 0)->windows[1].decision, ==, BW_DECISION_KEEP);
  ASSERT_SELECTED (window, "Rex3");
  bw_driver_press (window, "x");
  ASSERT_TILES (window, "Rex0 Rex1 Rex2 Rex4");
  BW_WAIT_FOR (bw_driver_text (bw_driver_find (window, "figures")) != figures);
  bw_driver_click (window->toasts, "Undo");
  ASSERT_TILES (window, "Rex0 Rex1 Rex2 Rex3 Rex4");
  ASSERT_SELECTED (window, "Rex3");
  BW_WAIT_FOR (bw_driver_text (bw_driver_find (window, "figures")) == figures);
  bw_driver_press (window, "ctrl+shift+z");

  export_as (window, "export.to", "report.pdf");
  export_as (window, "export.print-to", "printed.pdf");
  for (const char *const *name = BW_WORDS ("report.pdf", "printed.pdf"); *name != NULL; name++) {
    g_autofree char *rmssd = bw_describe_measure (
        BW_RMSSD, bw_test_summary (bw_driver_assessment (window, 0)).values[BW_RMSSD]);

    BW_ASSERT_HAS (bw_test_pdf_text (bw_test_path (*name)), "Excluded by");
    BW_ASSERT_HAS (bw_test_pdf_text (bw_test_path (*name)), rmssd);
  }
  bw_driver_close (window);

  window = bw_driver_open (NULL);
  ASSERT_TILES (window, "Rex0 Rex1 Rex2 Rex4");
  bw_driver_press (window, "1");
  BW_WAIT_TO_READ (window, "All Reviewed");
  bw_driver_close (window);
}

static void
test_buttons_and_multiple_selection (void)
{
  BwMainWindow *window = open_ward ();

  bw_driver_drag (window, bw_driver_find (window->wall, "exclude_button"), 1, 0.5, 0.5);
  BW_ASSERT_HAS (bw_driver_tiles (window), "Rex0 Rex2 Rex3");
  ASSERT_SELECTED (window, "Rex3");
  bw_driver_press (window, "shift+Right shift+Right");
  ASSERT_SELECTED (window, "Rex3 Rex4 Sora0");
  bw_driver_press (window, "Delete 4");
  ASSERT_TILES (window, "Rex1 Rex3 Rex4 Sora0");
  bw_driver_press (window, "ctrl+z");
  ASSERT_TILES (window, "Rex1");
  bw_driver_close (window);
}

static void
test_filters_order_and_search (void)
{
  BwMainWindow *window = open_ward ();

  g_assert_cmpstr (bw_driver_text (bw_driver_find (window, "to_review_count")), ==, "2\n");
  bw_driver_press (window, "1");
  ASSERT_TILES (window, "Rex1 Rex3");
  bw_driver_press (window, "w");
  ASSERT_TILES (window, "Rex3 Rex1");
  bw_driver_press (window, "w 3");
  ASSERT_TILES (window, "Rex5");
  bw_driver_drag (window, bw_driver_find (window->wall, "keep_button"), 1, 0.5, 0.5);
  bw_driver_press (window, "2");
  BW_ASSERT_HAS (bw_driver_tiles (window), "Rex5 Sora0");

  /* The letters that are shortcuts elsewhere are only text here. */
  bw_driver_press (window, "ctrl+f p a u s e");
  BW_WAIT_FOR (g_str_equal (bw_driver_tiles (window), "Rex3"));
  bw_driver_press (window, "Return");
  ASSERT_SELECTED (window, "Rex3");
  bw_driver_close (window);
}

static void
test_by_subject_and_overview (void)
{
  BwMainWindow *window = open_ward ();

  bw_driver_press (window, "s");
  ASSERT_TILES (window, "Rex0 Sora0");
  bw_driver_press (window, "bracketright bracketright");
  ASSERT_TILES (window, "Rex2 Sora2");
  bw_driver_press (window, "n");
  ASSERT_SELECTED (window, "Rex3");
  bw_driver_press (window, "p");
  ASSERT_SELECTED (window, "Rex1");
  bw_driver_drag (window, bw_driver_find (window, "marker"), 1, 0.76, 0.76);
  ASSERT_TILES (window, "Rex4 Sora4");
  bw_driver_press (window, "t");
  bw_driver_drag (window, bw_driver_find (window->sidebar, "Sora"), 1, 0.2, 0.2);
  ASSERT_TILES (window, "Sora0 Sora1 Sora2 Sora3 Sora4 Sora5");
  bw_driver_close (window);
}

static void
test_flagged_tile_moves_no_other_and_speaks (void)
{
  BwMainWindow *window = open_ward ();
  GtkWidget *plain = bw_driver_find (window, "BwTileView");
  GtkWidget *flagged =
      gtk_widget_get_ancestor (bw_driver_find (window->wall, "keep_button"), BW_TYPE_TILE_VIEW);
  const BwWallCell *cell = &(BwWallCell){ bw_test_snapshot (bw_driver_review (window), 0), 1 };
  g_autofree char *spoken = bw_describe_spoken (cell->shown, bw_cell_window (cell));
  const int height = gtk_widget_get_height (plain);

  for (const char *const *part = BW_WORDS ("Rex", "22:01", "bpm", "To review", "Noise");
       *part != NULL; part++)
    BW_ASSERT_HAS (spoken, *part);
  gtk_test_accessible_assert_property (gtk_widget_get_parent (flagged),
                                       GTK_ACCESSIBLE_PROPERTY_LABEL, spoken);
  for (const char *const *style = BW_WORDS ("overlaid", "marked", "paired"); *style != NULL;
       style++) {
    gtk_widget_activate_action (plain, "win.flag-style", "s", *style);
    bw_driver_press (window, "n");
    g_assert_cmpint (gtk_widget_get_height (flagged), ==, height);
    g_assert_cmpint (gtk_widget_get_height (plain), ==, height);
  }
  bw_driver_press (window, "ctrl+plus");
  g_assert_cmpint (gtk_widget_get_height (bw_driver_find (window, "BwTileView")), >, height);
  bw_driver_close (window);
}

static void
test_threshold_leaves_decisions (void)
{
  BwMainWindow *window = open_ward ();

  bw_driver_press (window, "n n x 1 ctrl+comma");

  GtkWindow *preferences = bw_driver_dialog (window);

  ASSERT_TILES (window, "Rex1");
  gtk_spin_button_set_value (bw_driver_find (preferences, "flag-above"), 50);
  ASSERT_TILES (window, "");
  gtk_spin_button_set_value (bw_driver_find (preferences, "window"), 30);
  gtk_widget_activate_action (GTK_WIDGET (window), "wall.filter", "s", "excluded");
  ASSERT_TILES (window, "Rex6 Rex7");
  bw_driver_close (window);
}

static void
test_trends_follow_and_lead_to_the_wall (void)
{
  BwMainWindow *window = open_ward ();
  const gint64 rex = bw_test_snapshot (bw_driver_review (window), 0)->subject_id;
  BwTrendCache *cache = bw_workspace_get_trends (window->workspace);

  bw_workspace_set_subject (window->workspace, rex);
  bw_driver_press (window, "alt+3");
  bw_driver_find (window->trends, "heading");

  const double counted_s = BW_PERIOD (bw_trend_cache_get (cache, rex), 0)->counted_s;

  bw_driver_settle (window);
  bw_driver_drag (window, gtk_grid_get_child_at (bw_driver_find (window->trends, "grid"), 0, 1), 1,
                  0.14, 0.14);
  BW_WAIT_TO_READ (window, "Showing");
  ASSERT_TILES (window, "Rex0 Rex1 Rex2 Rex3 Rex4");
  bw_driver_press (window, "n x");
  BW_WAIT_FOR (BW_PERIOD (bw_trend_cache_get (cache, rex), 0)->counted_s < counted_s - 30);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.baseline", NULL);
  g_assert_cmpint (bw_review_get_settings (bw_driver_review (window))->reference, ==,
                   BW_REFERENCE_BASELINE);
  bw_driver_close (window);
}

static void
test_each_page_fits_800_pixels (void)
{
  BwMainWindow *window = open_ward ();

  gtk_window_set_default_size (GTK_WINDOW (window), 800, 600);
  for (const char *const *keys = BW_WORDS ("n", "Return", "Escape s", "t n n", "alt+2", "n",
                                           "bracketright", "bracketright", "alt+3");
       *keys != NULL; keys++) {
    int least;

    adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                        strlen (*keys) % 2 ? ADW_COLOR_SCHEME_FORCE_DARK
                                                           : ADW_COLOR_SCHEME_DEFAULT);
    bw_driver_press (window, *keys);
    gtk_widget_measure (GTK_WIDGET (window->toasts), GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL,
                        NULL, NULL);
    g_assert_cmpint (least, <=, 780);
  }
  gtk_widget_activate_action (GTK_WIDGET (window), "win.show-help-overlay", NULL);
  BW_WAIT_TO_READ (bw_driver_dialog (window), "Reviewing");
  bw_driver_close (window);
}

static void
test_real_dogs (void)
{
  if (bw_test_data ("dog-ecg") == NULL)
    return;

  BwMainWindow *window = bw_driver_open (NULL);

  bw_main_window_open (window, BW_WORDS (bw_test_data ("dog-ecg")), &(BwOptions){ BW_SPECIES_DOG });
  BW_WAIT_TO_READ (window, "2 recordings · 2 subjects");
  g_signal_emit_by_name (bw_driver_find (window, "import_button"), "clicked");
  bw_driver_settle (window);
  bw_driver_press (window, "1");
  ASSERT_TILES (window, "Dog_172");
  BW_ASSERT_NEAR (
      bw_spans_cover (bw_driver_assessment (window, 1)->bad_spans, 137, 152, BW_REASON_NOISE), 15,
      3);
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/wall/late-recordings-leave-the-wall-at-its-top",
                   test_late_recordings_leave_the_wall_at_its_top);
  g_test_add_func ("/wall/open-flag-keep-exclude-undo-export",
                   test_open_flag_keep_exclude_undo_export);
  g_test_add_func ("/wall/buttons-and-multiple-selection", test_buttons_and_multiple_selection);
  g_test_add_func ("/wall/filters-order-and-search", test_filters_order_and_search);
  g_test_add_func ("/wall/by-subject-and-overview", test_by_subject_and_overview);
  g_test_add_func ("/wall/flagged-tile-moves-no-other-and-speaks",
                   test_flagged_tile_moves_no_other_and_speaks);
  g_test_add_func ("/wall/threshold-leaves-decisions", test_threshold_leaves_decisions);
  g_test_add_func ("/wall/trends-follow-and-lead-to-the-wall",
                   test_trends_follow_and_lead_to_the_wall);
  g_test_add_func ("/wall/each-page-fits-800-pixels", test_each_page_fits_800_pixels);
  g_test_add_func ("/wall/real-dogs", test_real_dogs);
  return bw_test_run ();
}
