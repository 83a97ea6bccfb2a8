/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The measures and the note beside the detail page's graphs. */

#include "app/detail/bw-measures-panel.h"

#include <glib/gi18n.h>

#include "charts/bw-variability.h"
#include "review/model/bw-describe.h"

struct _BwMeasuresPanel {
  BwPage parent_instance;

  GtkDrawingArea *poincare;
  GtkDrawingArea *spectrum;
  GtkEditable *note;
  GtkListBox *list;
  GtkLabel *remarks;

  GtkLabel *values[BW_N_MEASURES];
  BwWallCell cell;
  /* The note as it was put in the field. */
  char *shown_note;
};

G_DEFINE_FINAL_TYPE (BwMeasuresPanel, bw_measures_panel, BW_TYPE_PAGE)

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  BwMeasuresPanel *self = data;
  const BwRect rect = bw_rect_inset ((BwRect){ 0, 0, width, height }, 4, 10, 10, 6);
  g_auto (BwCanvas) canvas = { 0 };

  if (self->cell.shown == NULL)
    return;

  const BwAssessment *assessment = self->cell.shown->assessment;
  const BwWindow *window = bw_cell_window (&self->cell);
  g_autoptr (BwIntervals) intervals =
      bw_intervals_new (&assessment->beats, assessment->bad_spans, window->start_s, window->end_s);

  bw_canvas_init_for_widget (&canvas, cr, GTK_WIDGET (area), bw_page_get_settings (self));
  if (area == self->poincare)
    bw_draw_poincare (&canvas, rect, assessment, intervals, assessment->low_ms,
                      assessment->high_ms);
  else
    bw_draw_spectrum (&canvas, rect, assessment, intervals);
}

static const BwEntity *
find_note (BwMeasuresPanel *self)
{
  const BwWindow *window = bw_cell_window (&self->cell);

  return bw_marks_find (self->cell.shown->marks, BW_MARK_NOTE, window->start_s, window->end_s);
}

void
bw_measures_panel_save_note (BwMeasuresPanel *self)
{
  const char *text = self->cell.shown != NULL ? gtk_editable_get_text (self->note) : NULL;
  BwReview *review = bw_page_get_review (self);

  if (text == NULL || g_strcmp0 (text, self->shown_note) == 0 ||
      bw_workspace_find_snapshot (bw_page_get_workspace (self), self->cell.shown->recording_id) ==
          NULL)
    return;

  const BwWindow *window = bw_cell_window (&self->cell);
  const BwEntity *before = find_note (self);
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();

  g_free (self->shown_note);
  self->shown_note = g_strdup (text);
  if (before != NULL)
    g_ptr_array_add (rows, bw_entity_copy_removed (before, TRUE));
  if (*text != '\0') {
    BwEntity *note = bw_review_make_mark (review, self->cell.shown->recording_id, BW_MARK_NOTE,
                                          window->start_s, window->end_s);

    bw_entity_set_text (&note->mark.text, text);
    g_ptr_array_add (rows, note);
  }
  bw_review_change (review, rows);
}

static char *
list_remarks (const BwSnapshot *shown, const BwWindow *window, const BwMeasures *measures)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (shown);
  g_autofree char *check = bw_describe_cross_check (shown->assessment, window);
  g_autofree char *recording = bw_describe_recording (analysis);
  g_autofree char *spectrum = bw_spectrum_describe (&analysis->species);
  GString *text = g_string_new (NULL);

  g_string_append_printf (
      text, ngettext ("%d interval counts", "%d intervals count", measures->n_intervals),
      (int) measures->n_intervals);
  if (measures->n_ectopic > 0)
    g_string_append_printf (g_string_append (text, " · "),
                            ngettext ("%d ectopic beat", "%d ectopic beats", measures->n_ectopic),
                            (int) measures->n_ectopic);
  if (check != NULL)
    g_string_append_printf (text, "\n\n%s", check);
  g_string_append_printf (text, "\n\n%s\n\n%s", recording, spectrum);
  g_autofree char *warnings = bw_describe_warnings (analysis);

  if (*warnings != '\0')
    g_string_append_printf (text, "\n\n%s", warnings);
  return g_string_free (text, FALSE);
}

static void
show_measures (BwMeasuresPanel *self)
{
  const BwWindow *window = bw_cell_window (&self->cell);
  const BwMeasures measures = bw_measure_window (self->cell.shown->assessment, window);

  for (int i = 0; i < BW_N_MEASURES; i++) {
    AdwActionRow *row = ADW_ACTION_ROW (gtk_list_box_get_row_at_index (self->list, i));

    bw_label_take (self->values[i], bw_describe_measure (i, measures.values[i]));
    adw_action_row_set_subtitle (row, measures.lacks[i] != BW_LACK_NOTHING
                                          ? bw_lack_explain (measures.lacks[i])
                                          : _ (bw_measure_info (i)->definition));
  }
  bw_label_take (self->remarks, list_remarks (self->cell.shown, window, &measures));
}

static void
bw_measures_panel_refresh (BwPage *page)
{
  gtk_widget_queue_draw (GTK_WIDGET (BW_MEASURES_PANEL (page)->poincare));
  gtk_widget_queue_draw (GTK_WIDGET (BW_MEASURES_PANEL (page)->spectrum));
}

void
bw_measures_panel_show (BwMeasuresPanel *self, const BwWallCell *cell)
{
  const gboolean same_window = cell != NULL && self->cell.shown != NULL &&
                               cell->window == self->cell.window &&
                               cell->shown->recording_id == self->cell.shown->recording_id;

  if (same_window && cell->shown == self->cell.shown)
    return;

  const BwWallCell next = { cell != NULL ? bw_snapshot_ref (cell->shown) : NULL,
                            cell != NULL ? cell->window : 0 };

  if (!same_window)
    bw_measures_panel_save_note (self);
  g_clear_pointer (&self->cell.shown, bw_snapshot_unref);
  self->cell = next;
  if (cell == NULL)
    return;

  const BwEntity *note = find_note (self);
  const char *text = note != NULL ? note->mark.text : "";

  /* What is being typed stays, unless the stored note itself has changed. */
  if (!same_window || g_strcmp0 (text, self->shown_note) != 0) {
    g_free (self->shown_note);
    self->shown_note = g_strdup (text);
    gtk_editable_set_text (self->note, text);
  }
  show_measures (self);
  bw_measures_panel_refresh (BW_PAGE (self));
}

static void
bw_measures_panel_dispose (GObject *object)
{
  g_clear_pointer (&BW_MEASURES_PANEL (object)->cell.shown, bw_snapshot_unref);
  g_clear_pointer (&BW_MEASURES_PANEL (object)->shown_note, g_free);
  G_OBJECT_CLASS (bw_measures_panel_parent_class)->dispose (object);
}

static void
bw_measures_panel_class_init (BwMeasuresPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_measures_panel_dispose;
  BW_PAGE_CLASS (klass)->refresh = bw_measures_panel_refresh;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "measures-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, poincare);
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, spectrum);
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, note);
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, list);
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, remarks);
  gtk_widget_class_bind_template_callback (widget_class, bw_measures_panel_save_note);
}

static void
bw_measures_panel_init (BwMeasuresPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (self->poincare, draw, self, NULL);
  gtk_drawing_area_set_draw_func (self->spectrum, draw, self, NULL);
  for (int i = 0; i < BW_N_MEASURES; i++) {
    AdwActionRow *row = bw_row_new (_ (bw_measure_info (i)->title), NULL);

    self->values[i] = GTK_LABEL (gtk_label_new (NULL));
    gtk_widget_add_css_class (GTK_WIDGET (self->values[i]), "numeric");
    adw_action_row_add_suffix (row, GTK_WIDGET (self->values[i]));
    gtk_list_box_append (self->list, GTK_WIDGET (row));
  }
}
