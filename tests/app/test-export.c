/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the export dialog. */

#include "app/bw-driver.h"
#include "export/bw-export.h"
#include "review/model/bw-remarks.h"

static GtkWindow *
open_dialog (BwMainWindow *window)
{
  bw_driver_press (window, "ctrl+e");
  return bw_driver_dialog (window);
}

static const char *
finish (gpointer dialog, const char *action, const char *name)
{
  g_object_add_weak_pointer (dialog, &dialog);
  if (action != NULL)
    gtk_widget_activate_action (bw_driver_find (dialog, "BwExportDialog"), action, "^ay",
                                bw_test_path (name));
  else
    gtk_window_close (dialog);
  BW_WAIT_FOR (dialog == NULL);
  return bw_test_path (name);
}

static void
choose (GtkWindow *dialog, const char *row, guint index)
{
  adw_combo_row_set_selected (bw_driver_find (dialog, row), index);
}

static void
test_conclusion_and_clinic (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_clean_dog ("Sora.edf", 2)));
  GtkWindow *dialog = open_dialog (window);

  g_settings_set_string (bw_workspace_get_settings (window->workspace), "clinic-name", "Hill Vets");
  gtk_text_buffer_set_text (gtk_text_view_get_buffer (bw_driver_find (dialog, "text_view")),
                            "Sinus arrhythmia only.", -1);
  gtk_editable_set_text (bw_driver_find (dialog, "reviewer"), "Duty vet");
  finish (dialog, NULL, "");
  bw_driver_settle (window);
  g_assert_cmpstr (
      bw_snapshot_get_conclusion (bw_test_snapshot (bw_driver_review (window), 0))->mark.author, ==,
      "Duty vet");

  dialog = open_dialog (window);
  choose (dialog, "paper", BW_PAPER_LETTER);
  gtk_text_buffer_insert_at_cursor (gtk_text_view_get_buffer (bw_driver_find (dialog, "text_view")),
                                    " No treatment.", -1);

  const char *path = finish (dialog, "export.print-to", "printed.pdf");

  for (const char *const *part = BW_WORDS ("Hill Vets", "Sinus arrhythmia only. No treatment.",
                                           "Duty vet", "Review finished");
       *part != NULL; part++)
    BW_ASSERT_HAS (bw_test_pdf_text (path), *part);
  BW_ASSERT_LACKS (bw_test_pdf_text (path), "Shrunk");
  BW_ASSERT_HAS (bw_test_output (bw_test_spawn (BW_WORDS ("pdfinfo", path))), "(letter)");

  bw_driver_settle (window);
  bw_wall_grid_select (bw_wall_page_get_grid (window->wall), 0);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.exclude", NULL);
  dialog = open_dialog (window);
  gtk_check_button_set_active (bw_driver_find (dialog, "still_holds"), TRUE);
  path = finish (dialog, "export.print-to", "renewed.pdf");
  BW_ASSERT_HAS (bw_test_pdf_text (path), "Excluded by");
  BW_ASSERT_HAS (bw_test_pdf_text (path), "Review finished");
  bw_driver_close (window);
}

static void
test_options_are_remembered (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_dog ("Rex.edf", 1)));
  GtkWindow *dialog = open_dialog (window);

  choose (dialog, "wall", BW_WALL_NEVER);
  gtk_switch_set_active (bw_driver_find (dialog, "disclosure"), TRUE);
  gtk_switch_set_active (bw_driver_find (dialog, "anonymous"), TRUE);
  choose (dialog, "format", BW_EXPORT_EPISODES);
  BW_ASSERT_HAS (bw_test_read (finish (dialog, "export.to", "a.csv")), ",S1,pause,,");
  bw_driver_settle (window);

  dialog = open_dialog (window);
  g_assert_cmpuint (adw_combo_row_get_selected (bw_driver_find (dialog, "format")), ==,
                    BW_EXPORT_EPISODES);
  choose (dialog, "format", BW_EXPORT_PDF);

  const char *text = bw_test_pdf_text (finish (dialog, "export.to", "a.pdf"));

  BW_ASSERT_HAS (text, "Full disclosure");
  BW_ASSERT_LACKS (text, "The wall");
  BW_ASSERT_LACKS (text, "Rex");
  bw_driver_close (window);
}

static int
export_picture (BwMainWindow *window, BwExportKind kind)
{
  GtkWindow *dialog = open_dialog (window);

  choose (dialog, "format", kind);

  cairo_surface_t *picture =
      cairo_image_surface_create_from_png (finish (dialog, "export.to", "a.png"));
  const int height = cairo_image_surface_get_height (picture);

  cairo_surface_destroy (picture);
  bw_driver_settle (window);
  return height;
}

static void
test_pictures (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_dog ("Rex.edf", 1)));
  const int page = export_picture (window, BW_EXPORT_PNG);
  const int tile = export_picture (window, BW_EXPORT_TILES);
  const int strip = export_picture (window, BW_EXPORT_STRIP);

  g_assert_true (page > 1000 && page < 2000);
  g_assert_true (tile > 300 && tile < 600);
  g_assert_true (strip > 200 && strip < tile);
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/export/conclusion-and-clinic", test_conclusion_and_clinic);
  g_test_add_func ("/export/options-are-remembered", test_options_are_remembered);
  g_test_add_func ("/export/pictures", test_pictures);
  return bw_test_run ();
}
