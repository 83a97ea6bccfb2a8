/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The measures and the note beside the detail page's graphs. */

#include "app/detail/bw-measures-panel.h"

#include <glib/gi18n.h>

#include "app/detail/bw-measure-groups.h"
#include "app/detail/bw-stretch-bar.h"
#include "review/model/bw-describe.h"

typedef struct {
  BwSnapshot *shown;
  /* NULL for a stretch that is no window. */
  const BwWindow *window;
  BwSpan span;
} Request;

struct _BwMeasuresPanel {
  BwPage parent_instance;

  GtkEditable *note;
  BwStretchBar *bar;
  BwMeasureGroups *groups;
  GtkLabel *remarks;

  BwWallCell cell;
  /* The note as it was put in the field. */
  char *shown_note;
  /* What is shown, or being measured. One worker runs at a time, so scrolling piles up none. */
  Request request;
  gboolean measuring;
};

G_DEFINE_FINAL_TYPE (BwMeasuresPanel, bw_measures_panel, BW_TYPE_PAGE)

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
  g_autofree char *check =
      window != NULL ? bw_describe_cross_check (shown->assessment, window) : NULL;
  g_autofree char *recording = bw_describe_recording (analysis);
  g_autofree char *spectrum = bw_bands_describe (&analysis->species, &shown->assessment->settings);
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

static Request
wanted_request (BwMeasuresPanel *self)
{
  Request request = { .shown = self->cell.shown };

  if (request.shown != NULL && !bw_stretch_bar_get_span (self->bar, &request.span))
    request.window = bw_cell_window (&self->cell);
  return request;
}

static gboolean
is_wanted (BwMeasuresPanel *self)
{
  const Request wanted = wanted_request (self);

  return wanted.shown == self->request.shown && wanted.window == self->request.window &&
         wanted.span.start_s == self->request.span.start_s &&
         wanted.span.end_s == self->request.span.end_s;
}

static void
measure (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Request *request = data;
  const BwAssessment *assessment = request->shown->assessment;

  g_task_return_pointer (
      task,
      request->window != NULL
          ? bw_variability_new_for_window (assessment, request->window)
          : bw_variability_new (assessment, request->span.start_s, request->span.end_s),
      (GDestroyNotify) bw_variability_free);
}

static void start_measuring (BwMeasuresPanel *self);

static void
on_measured (GObject *object, GAsyncResult *result, gpointer data)
{
  BwMeasuresPanel *self = BW_MEASURES_PANEL (object);
  g_autoptr (BwVariability) variability = g_task_propagate_pointer (G_TASK (result), NULL);

  self->measuring = FALSE;
  if (!is_wanted (self)) {
    g_clear_pointer (&self->request.shown, bw_snapshot_unref);
    start_measuring (self);
    return;
  }
  bw_label_take (self->remarks,
                 list_remarks (self->request.shown, self->request.window, &variability->measures));
  bw_measure_groups_take (self->groups, self->request.shown, g_steal_pointer (&variability));
}

static void
start_measuring (BwMeasuresPanel *self)
{
  if (self->measuring || is_wanted (self))
    return;
  g_clear_pointer (&self->request.shown, bw_snapshot_unref);
  self->request = wanted_request (self);
  if (self->request.shown == NULL)
    return;

  g_autoptr (GTask) task = g_task_new (self, NULL, on_measured, NULL);

  self->measuring = TRUE;
  bw_snapshot_ref (self->request.shown);
  g_task_set_task_data (task, &self->request, NULL);
  g_task_run_in_thread (task, measure);
}

static void
bw_measures_panel_attach (BwPage *page)
{
  bw_page_set_workspace (BW_MEASURES_PANEL (page)->bar, bw_page_get_workspace (page));
  bw_page_set_workspace (BW_MEASURES_PANEL (page)->groups, bw_page_get_workspace (page));
}

static void
bw_measures_panel_refresh (BwPage *page)
{
  start_measuring (BW_MEASURES_PANEL (page));
}

void
bw_measures_panel_set_view (BwMeasuresPanel *self, BwSignalView *view)
{
  bw_stretch_bar_set_view (self->bar, view);
}

void
bw_measures_panel_show (BwMeasuresPanel *self, const BwWallCell *cell)
{
  const gboolean same_recording = cell != NULL && self->cell.shown != NULL &&
                                  cell->shown->recording_id == self->cell.shown->recording_id;
  const gboolean same_window = same_recording && cell->window == self->cell.window;

  if (same_window && cell->shown == self->cell.shown)
    return;

  const BwWallCell next = { cell != NULL ? bw_snapshot_ref (cell->shown) : NULL,
                            cell != NULL ? cell->window : 0 };

  if (!same_window)
    bw_measures_panel_save_note (self);
  g_clear_pointer (&self->cell.shown, bw_snapshot_unref);
  self->cell = next;
  if (!same_recording) {
    bw_measure_groups_take (self->groups, NULL, NULL);
    gtk_label_set_text (self->remarks, "");
  }
  bw_stretch_bar_set_snapshot (self->bar, next.shown);
  start_measuring (self);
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
}

static void
bw_measures_panel_dispose (GObject *object)
{
  g_clear_pointer (&BW_MEASURES_PANEL (object)->cell.shown, bw_snapshot_unref);
  g_clear_pointer (&BW_MEASURES_PANEL (object)->shown_note, g_free);
  G_OBJECT_CLASS (bw_measures_panel_parent_class)->dispose (object);
}

/* Not before, since a worker may be reading the request. */
static void
bw_measures_panel_finalize (GObject *object)
{
  g_clear_pointer (&BW_MEASURES_PANEL (object)->request.shown, bw_snapshot_unref);
  G_OBJECT_CLASS (bw_measures_panel_parent_class)->finalize (object);
}

static void
bw_measures_panel_class_init (BwMeasuresPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_measures_panel_dispose;
  G_OBJECT_CLASS (klass)->finalize = bw_measures_panel_finalize;
  BW_PAGE_CLASS (klass)->attach = bw_measures_panel_attach;
  BW_PAGE_CLASS (klass)->refresh = bw_measures_panel_refresh;

  g_type_ensure (BW_TYPE_STRETCH_BAR);
  g_type_ensure (BW_TYPE_MEASURE_GROUPS);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "measures-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, bar);
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, groups);
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, note);
  gtk_widget_class_bind_template_child (widget_class, BwMeasuresPanel, remarks);
  gtk_widget_class_bind_template_callback (widget_class, bw_measures_panel_save_note);
  gtk_widget_class_bind_template_callback (widget_class, start_measuring);
}

static void
bw_measures_panel_init (BwMeasuresPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
