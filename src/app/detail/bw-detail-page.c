/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One recording close up. */

#include "app/detail/bw-detail-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/bw-compat.h"
#include "app/detail/bw-cursor-words.h"
#include "app/detail/bw-measures-panel.h"
#include "app/detail/bw-notes-button.h"
#include "app/detail/bw-signal-input.h"
#include "measures/bw-causes.h"
#include "review/model/bw-describe.h"

/* A recording of no more paper than this is opened whole. */
#define WHOLE_STRIP_MM 300.0

struct _BwDetailPage {
  BwPage parent_instance;

  AdwWindowTitle *title;
  GtkWidget *split_view;
  GtkToggleButton *panel_button;
  BwSignalView *view;
  GtkAdjustment *position;
  GtkDropDown *leads;
  GtkWidget *use_button;
  GtkWidget *judge_box;
  BwNotesButton *notes;
  GtkLabel *place;
  GtkLabel *hint;
  BwMeasuresPanel *panel;

  GActionGroup *actions;
  /* The look whose labels the list of leads holds. */
  BwSampleLoader *listed;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (BwDetailPage, bw_detail_page, BW_TYPE_PAGE)

gboolean
bw_detail_page_get_current (BwDetailPage *self, BwWallCell *cell)
{
  cell->shown = bw_signal_view_get_snapshot (self->view);
  if (cell->shown == NULL)
    return FALSE;
  cell->window =
      bw_assessment_window_at (cell->shown->assessment, bw_signal_view_get_focus (self->view));
  return TRUE;
}

const BwEpisode *
bw_detail_page_get_episode (BwDetailPage *self)
{
  BwWallCell cell;

  if (!bw_detail_page_get_current (self, &cell))
    return NULL;

  const BwEpisode *episode =
      bw_signal_view_get_focus (self->view) == bw_signal_view_get_state (self->view).cursor_s
          ? bw_episode_at (cell.shown->assessment, bw_signal_view_get_focus (self->view))
          : NULL;

  return episode != NULL ? episode
                         : bw_window_get_event (cell.shown->assessment, bw_cell_window (&cell));
}

BwSpan
bw_detail_page_get_strip (BwDetailPage *self)
{
  return bw_signal_view_get_strip (self->view);
}

/* What the calipers or the cursor are on; NULL if neither is in view. */
static char *
describe_place (BwDetailPage *self, const BwSnapshot *shown)
{
  const BwViewState state = bw_signal_view_get_state (self->view);

  if (fabs (state.anchor_s - state.cursor_s) > 0)
    return bw_describe_calipers (&shown->assessment->beats, MIN (state.anchor_s, state.cursor_s),
                                 MAX (state.anchor_s, state.cursor_s));
  if (bw_signal_view_get_focus (self->view) == state.cursor_s)
    return bw_describe_cursor (shown, state.cursor_s);
  return NULL;
}

static void
show_title (BwDetailPage *self, const BwWallCell *cell)
{
  const BwWindow *window = bw_cell_window (cell);
  g_autofree char *time = bw_describe_window_time (cell->shown->assessment, window, BW_MOMENT_DATE);
  g_autofree char *title = g_strjoin (" · ", cell->shown->subject, time, NULL);
  g_autofree char *decision = bw_describe_decision (cell->shown, window);
  g_autofree char *cause = bw_describe_cause (cell->shown->assessment, window);
  g_autofree char *subtitle = g_strjoin (" · ", decision, *cause != '\0' ? cause : NULL, NULL);
  g_autofree char *spoken = bw_describe_spoken (cell->shown, window);
  g_autofree char *place = describe_place (self, cell->shown);

  adw_window_title_set_title (self->title, title);
  adw_window_title_set_subtitle (self->title, subtitle);
  gtk_accessible_update_property (
      GTK_ACCESSIBLE (self->view), GTK_ACCESSIBLE_PROPERTY_LABEL, place != NULL ? place : spoken,
      GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, place != NULL ? spoken : "", -1);
  gtk_label_set_text (self->place, place != NULL ? place : "");
  gtk_widget_set_visible (self->judge_box, bw_detail_page_get_episode (self) != NULL);
}

static void
show_leads (BwDetailPage *self, const BwViewState *state)
{
  BwSampleLoader *look = bw_signal_view_get_look (self->view);
  const char *const *labels = bw_sample_loader_get_labels (look);
  const int analysed = bw_sample_loader_get_analysed (look);
  const int choice = state->choice >= 0 ? state->choice : bw_sample_loader_get_usual (look);

  if (labels != NULL && look != self->listed) {
    g_autoptr (GtkStringList) list = gtk_string_list_new (labels);

    gtk_drop_down_set_model (self->leads, G_LIST_MODEL (list));
    g_set_weak_pointer (&self->listed, look);
  }
  if (labels != NULL)
    gtk_drop_down_set_selected (self->leads, MAX (choice, 0));
  gtk_widget_set_visible (GTK_WIDGET (self->leads),
                          labels != NULL && labels[0] != NULL && labels[1] != NULL);
  gtk_widget_set_visible (self->use_button, labels != NULL && choice != analysed &&
                                                !bw_sample_loader_is_all_leads (look, choice));
}

static const char *
hint_for (BwDetailPage *self, const BwViewState *state)
{
  BwSampleLoader *look = bw_signal_view_get_look (self->view);
  g_autoptr (GVariant) tool = g_action_group_get_action_state (self->actions, "tool");

  if (bw_sample_loader_get_failure (look) != NULL)
    return bw_sample_loader_get_failure (look);
  if (state->choice >= 0 && state->choice != bw_sample_loader_get_analysed (look) &&
      bw_signal_view_get_traces (self->view) == NULL)
    return _ ("This is the analysed trace. Zoom in to see the chosen one.");
  if (g_str_equal (g_variant_get_string (tool, NULL), "beats"))
    return _ ("Click to add a beat, drag one to move it, or right-click one to delete it.");
  if (g_str_equal (g_variant_get_string (tool, NULL), "calipers"))
    return _ ("Drag across a stretch to measure it, and then name it, mark it bad or clear it.");
  return _ ("Drag to move, and scroll to zoom. The arrow keys step from beat to beat.");
}

static void
on_view_changed (BwDetailPage *self)
{
  const BwViewState state = bw_signal_view_get_state (self->view);
  const double length_s = state.to_s - state.from_s;
  BwWallCell cell;

  if (self->updating || !bw_detail_page_get_current (self, &cell))
    return;
  self->updating = TRUE;
  show_title (self, &cell);
  show_leads (self, &state);
  gtk_label_set_text (self->hint, hint_for (self, &state));
  gtk_adjustment_configure (self->position, state.from_s, 0,
                            MAX (bw_snapshot_analysis (cell.shown)->duration_s, length_s),
                            length_s / 10, length_s, length_s);
  bw_measures_panel_show (self->panel, &cell);
  self->updating = FALSE;
}

static void
on_scrolled (BwDetailPage *self)
{
  BwViewState state = bw_signal_view_get_state (self->view);

  if (self->updating)
    return;
  state.to_s += gtk_adjustment_get_value (self->position) - state.from_s;
  state.from_s = gtk_adjustment_get_value (self->position);
  bw_signal_view_set_state (self->view, state);
}

static void
on_lead_chosen (BwDetailPage *self)
{
  BwViewState state = bw_signal_view_get_state (self->view);

  if (self->updating)
    return;
  state.choice = (int) gtk_drop_down_get_selected (self->leads);
  bw_signal_view_set_state (self->view, state);
}

static void
on_use_clicked (BwDetailPage *self)
{
  const BwSnapshot *shown = bw_signal_view_get_snapshot (self->view);
  const int choice = bw_signal_view_get_state (self->view).choice;
  BwReview *review = bw_page_get_review (self);
  BwEntity *row =
      bw_entity_copy (bw_row_set_get (bw_review_get_row_set (review), shown->recording_id));
  g_autoptr (BwOptions) options = bw_options_from_string (row->recording.options);

  if (bw_snapshot_analysis (shown)->signal == BW_SIGNAL_FETAL) {
    options->component = MAX (choice - BW_LOOK_FIRST_COMPONENT + 1, 0);
  } else {
    g_free (options->channel);
    options->channel = g_strdup_printf ("%d", choice + 1);
    options->signal = BW_SIGNAL_UNKNOWN;
  }
  g_free (row->recording.options);
  row->recording.options = bw_options_to_string (options);
  bw_review_change_row (review, row);
  bw_workspace_say (bw_page_get_workspace (self), TRUE, _ ("The beats are being found again"));
}

static void
bw_detail_page_refresh (BwPage *page)
{
  BwDetailPage *self = BW_DETAIL_PAGE (page);
  const BwSnapshot *before = bw_signal_view_get_snapshot (self->view);
  BwSnapshot *shown = before != NULL ? bw_workspace_find_snapshot (bw_page_get_workspace (self),
                                                                   before->recording_id)
                                     : NULL;

  if (before != NULL && shown == NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "win.back", NULL);
  if (shown == NULL)
    return;
  bw_signal_view_set_snapshot (self->view, shown);
  bw_signal_view_set_state (self->view, bw_signal_view_get_state (self->view));
}

static void
open_window (BwDetailPage *self, const BwWallCell *cell)
{
  const BwSnapshot *before = bw_signal_view_get_snapshot (self->view);
  const gboolean same = before != NULL && before->recording_id == cell->shown->recording_id;
  const BwWindow *window = bw_cell_window (cell);
  const BwViewState state = { .from_s = window->start_s,
                              .to_s = window->end_s,
                              .cursor_s = NAN,
                              .anchor_s = NAN,
                              .choice = same ? bw_signal_view_get_state (self->view).choice : -1,
                              .middle_s = NAN };

  bw_signal_view_set_snapshot (self->view, cell->shown);
  bw_signal_view_set_state (self->view, state);
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

void
bw_detail_page_open_at (BwDetailPage *self, const BwWallCell *cell, BwSpan focus)
{
  g_return_if_fail (BW_IS_DETAIL_PAGE (self) && cell != NULL);

  const BwAnalysis *analysis = bw_snapshot_analysis (cell->shown);

  open_window (self, cell);
  if (bw_analysis_has_waveform (analysis) && analysis->signal != BW_SIGNAL_FETAL &&
      analysis->duration_s * bw_ecg_paper_speed (&analysis->species) > WHOLE_STRIP_MM) {
    bw_signal_view_show_paper (self->view, 0, focus);
    return;
  }

  /* A short strip is best seen whole, and of the others the rate's curve tells more. */
  BwViewState state = bw_signal_view_get_state (self->view);

  state.cursor_s = focus.start_s;
  bw_signal_view_set_state (self->view, state);
}

void
bw_detail_page_open (BwDetailPage *self, const BwWallCell *cell)
{
  g_return_if_fail (BW_IS_DETAIL_PAGE (self) && cell != NULL);

  const BwAssessment *assessment = cell->shown->assessment;

  /* Bad signal is kept or excluded by the window, so all of that is shown. */
  if (bw_window_get_event (assessment, bw_cell_window (cell)) != NULL)
    bw_detail_page_open_at (self, cell, bw_window_get_focus (assessment, bw_cell_window (cell)));
  else
    open_window (self, cell);
}

static void
write_note (GtkWidget *widget, const char *action, GVariant *parameter)
{
  bw_notes_button_open (BW_DETAIL_PAGE (widget)->notes);
}

void
bw_detail_page_close (BwDetailPage *self)
{
  /* Or a stray click in the next tile would add a beat. */
  g_action_group_activate_action (self->actions, "tool", g_variant_new_string ("pan"));
  bw_measures_panel_show (self->panel, NULL);
  bw_signal_view_set_snapshot (self->view, NULL);
}

static void
bw_detail_page_attach (BwPage *page)
{
  BwDetailPage *self = BW_DETAIL_PAGE (page);

  bw_signal_view_set_settings (self->view, bw_page_get_settings (self));
  bw_page_set_workspace (self->panel, bw_page_get_workspace (self));
  bw_page_set_workspace (self->notes, bw_page_get_workspace (self));
  self->actions = bw_signal_input_attach (self->view, bw_page_get_workspace (self));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "signal", self->actions);
  g_signal_connect_object (self->actions, "action-state-changed", G_CALLBACK (on_view_changed),
                           self, G_CONNECT_SWAPPED);
}

static void
bw_detail_page_dispose (GObject *object)
{
  g_clear_weak_pointer (&BW_DETAIL_PAGE (object)->listed);
  G_OBJECT_CLASS (bw_detail_page_parent_class)->dispose (object);
}

static void
bw_detail_page_class_init (BwDetailPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_detail_page_dispose;
  BW_PAGE_CLASS (klass)->attach = bw_detail_page_attach;
  BW_PAGE_CLASS (klass)->refresh = bw_detail_page_refresh;
  BW_PAGE_CLASS (klass)->always_fresh = TRUE;

  g_type_ensure (BW_TYPE_SIGNAL_VIEW);
  g_type_ensure (BW_TYPE_MEASURES_PANEL);
  g_type_ensure (BW_TYPE_NOTES_BUTTON);
  gtk_widget_class_install_action (widget_class, "detail.note", NULL, write_note);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "detail-page.ui");
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, title);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, split_view);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, panel_button);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, view);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, position);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, leads);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, use_button);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, judge_box);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, notes);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, place);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, hint);
  gtk_widget_class_bind_template_child (widget_class, BwDetailPage, panel);
  gtk_widget_class_bind_template_callback (widget_class, on_view_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_scrolled);
  gtk_widget_class_bind_template_callback (widget_class, on_lead_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_use_clicked);
}

static void
bw_detail_page_init (BwDetailPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  bw_measures_panel_set_view (self->panel, self->view);
  bw_notes_button_set_view (self->notes, self->view);
  bw_split_view_bind (self->split_view, self->panel_button);
}
