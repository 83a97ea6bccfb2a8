/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The selected tile's event on ECG paper, beside the wall, with the buttons that decide it. */

#include "app/wall/bw-event-panel.h"

#include <glib/gi18n.h>

#include "review/model/bw-findings.h"

struct _BwEventPanel {
  GtkBox parent_instance;

  GtkImage *sign;
  GtkLabel *title;
  GtkLabel *state;
  GtkWidget *confirm_button;
  GtkWidget *dismiss_button;
  GtkButton *confirm_rest_button;
  GtkButton *dismiss_rest_button;
  GtkWidget *keep_button;
  GtkWidget *exclude_button;
  GtkButton *keep_rest_button;
  GtkWidget *reopen_button;
  BwStripView *strip;

  BwStripSource source;
};

G_DEFINE_FINAL_TYPE (BwEventPanel, bw_event_panel, GTK_TYPE_BOX)

static guint
count_unjudged (const BwSnapshot *shown, const BwEpisode *event)
{
  const BwEpisodeCount *count = &bw_snapshot_get_summary (shown)->episodes[event->kind];

  return count->n - count->n_confirmed;
}

static guint
count_bad_windows (const BwSnapshot *shown)
{
  guint n = 0;

  for (guint i = 0; i < shown->causes->len; i++)
    if (bw_cause_is_plain_signal (BW_CAUSE (shown->causes, i)))
      n += BW_CAUSE (shown->causes, i)->n;
  return n;
}

static char *
describe_state (const BwWallCell *cell, const BwEpisode *event, gboolean folded)
{
  const BwCause *cause = folded ? bw_causes_at (cell->shown->causes, cell->window) : NULL;

  if (event != NULL)
    return bw_describe_judgement (cell->shown, event);
  if (cause != NULL && cause->ominous)
    return g_strdup (
        _ ("The beats are lost here. Make sure that it is the signal, and not the heart."));
  if (cause != NULL && cause->n > 1)
    return g_strdup_printf (ngettext ("The worst of a stretch of %u window, decided together",
                                      "The worst of a stretch of %u windows, decided together",
                                      cause->n),
                            cause->n);
  return bw_describe_decision (cell->shown, bw_cell_window (cell));
}

static void
show_words (BwEventPanel *self, const BwWallCell *cell, const BwEpisode *event, gboolean folded)
{
  const BwAssessment *assessment = cell->shown->assessment;
  const BwWindow *window = bw_cell_window (cell);
  g_autofree char *when = bw_describe_moment (
      assessment->analysis, event != NULL ? event->start_s : window->start_s, BW_MOMENT_SECONDS);
  const BwEpisode *named = event;

  if (event == NULL && window->verdict == BW_VERDICT_OK)
    named = bw_window_get_pattern (assessment, window);

  g_autofree char *what =
      named != NULL ? bw_describe_episode (named) : bw_describe_signal (assessment, window);
  g_autofree char *state = describe_state (cell, event, folded);

  bw_label_take (self->title,
                 *what != '\0' ? g_strdup (what) : bw_describe_rate (assessment, window));
  bw_label_take (self->state, g_strjoin (" · ", cell->shown->subject, when, state, NULL));
  gtk_widget_set_visible (GTK_WIDGET (self->sign), event != NULL);
  if (event != NULL)
    bw_image_show_episode (self->sign, event);
}

static void
show_buttons (BwEventPanel *self, const BwWallCell *cell, const BwEpisode *event)
{
  const BwWindow *window = bw_cell_window (cell);
  const gboolean judging = event != NULL && event->judgement == BW_JUDGEMENT_NONE;
  const gboolean decided = window->decision != BW_DECISION_NONE;
  const guint n_bad = !judging && window->to_review ? count_bad_windows (cell->shown) : 0;
  g_autofree char *keep_rest = g_strdup_printf (_ ("Keep All %'u"), n_bad);

  gtk_widget_set_visible (self->confirm_button, judging);
  gtk_widget_set_visible (self->dismiss_button, judging);
  bw_buttons_show_rest (self->confirm_rest_button, self->dismiss_rest_button,
                        judging ? count_unjudged (cell->shown, event) : 0);
  gtk_widget_set_visible (self->keep_button,
                          !judging && (window->to_review || !bw_window_is_shown (window)));
  gtk_widget_set_visible (self->exclude_button, !judging && !decided);
  gtk_widget_set_visible (GTK_WIDGET (self->keep_rest_button), n_bad > 1);
  gtk_button_set_label (self->keep_rest_button, keep_rest);
  gtk_widget_set_visible (self->reopen_button, !judging && (decided || event != NULL));
}

void
bw_event_panel_show (BwEventPanel *self, const BwWallCell *cell, gboolean folded, BwTheme theme)
{
  g_return_if_fail (BW_IS_EVENT_PANEL (self));
  if (cell == NULL) {
    bw_strip_view_show (self->strip, NULL, (BwSpan){ 0 }, NULL);
    bw_strip_source_set (&self->source, NULL);
    return;
  }

  const BwAssessment *assessment = cell->shown->assessment;
  const BwWindow *window = bw_cell_window (cell);
  const BwEpisode *event = bw_window_get_event (assessment, window);

  bw_strip_source_set (&self->source, cell->shown);
  self->source.theme = theme;
  bw_strip_view_show (self->strip, &self->source, bw_window_get_focus (assessment, window), event);
  show_words (self, cell, event, folded);
  show_buttons (self, cell, event);
}

BwStripView *
bw_event_panel_get_strip (BwEventPanel *self)
{
  g_return_val_if_fail (BW_IS_EVENT_PANEL (self), NULL);
  return self->source.shown != NULL ? self->strip : NULL;
}

static void
bw_event_panel_finalize (GObject *object)
{
  bw_strip_source_set (&BW_EVENT_PANEL (object)->source, NULL);
  G_OBJECT_CLASS (bw_event_panel_parent_class)->finalize (object);
}

static void
bw_event_panel_class_init (BwEventPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = bw_event_panel_finalize;
  g_type_ensure (BW_TYPE_STRIP_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "event-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, sign);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, title);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, state);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, confirm_button);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, dismiss_button);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, confirm_rest_button);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, dismiss_rest_button);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, keep_button);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, exclude_button);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, keep_rest_button);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, reopen_button);
  gtk_widget_class_bind_template_child (widget_class, BwEventPanel, strip);
}

static void
bw_event_panel_init (BwEventPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
