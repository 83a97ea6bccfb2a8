/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One episode, family or beat on the Findings page. */

#include "app/findings/bw-finding-card.h"

#include <glib/gi18n.h>
#include <math.h>

/* An episode needs several seconds of strip; a beat only its neighbours. */
#define EPISODE_WIDTH 480
#define BEAT_WIDTH 330
#define FAMILY_WIDTH 250
#define DAY_S 86400

struct _BwFindingCard {
  GtkBox parent_instance;

  GtkImage *sign;
  GtkLabel *letter;
  GtkLabel *title;
  GtkLabel *state;
  GtkButton *confirm_button;
  GtkButton *dismiss_button;
  BwStripView *strip;
  BwFamilyView *family;

  BwJudgement judgement;
};

G_DEFINE_FINAL_TYPE (BwFindingCard, bw_finding_card, GTK_TYPE_BOX)

static guint clicked_signal;

/* The button of the judgement that stands takes it back. */
static void
on_button_clicked (BwFindingCard *self, GtkButton *button)
{
  const gboolean confirms = button == self->confirm_button;
  const char *action = confirms ? "win.confirm" : "win.dismiss";

  if (self->judgement == (confirms ? BW_JUDGEMENT_CONFIRMED : BW_JUDGEMENT_DISMISSED))
    action = "win.reopen";
  g_signal_emit (self, clicked_signal, 0, action);
}

static void
show_judgement (BwFindingCard *self, const BwEpisode *episode)
{
  const gboolean confirmed = episode->judgement == BW_JUDGEMENT_CONFIRMED;
  const gboolean dismissed = episode->judgement == BW_JUDGEMENT_DISMISSED;

  self->judgement = episode->judgement;
  bw_image_show_episode (self->sign, episode);
  gtk_button_set_label (self->confirm_button, confirmed ? _ ("Confirmed") : _ ("Confirm"));
  gtk_button_set_label (self->dismiss_button, dismissed ? _ ("Dismissed") : _ ("Dismiss"));
  bw_widget_set_class (self->confirm_button, "chosen", confirmed);
  bw_widget_set_class (self->dismiss_button, "chosen", dismissed);
}

/* The section already names the kind, and with it the figures would not fit beside the buttons. */
static char *
describe_briefly (const BwAnalysis *analysis, const BwEpisode *episode)
{
  const BwMomentFlags date = analysis->duration_s > DAY_S ? BW_MOMENT_DATE : 0;
  g_autofree char *when = bw_describe_moment (analysis, episode->start_s, BW_MOMENT_SECONDS | date);
  g_autofree char *length = bw_describe_duration (episode->end_s - episode->start_s);
  g_autofree char *beats =
      g_strdup_printf (ngettext ("%'u beat", "%'u beats", episode->n_beats), episode->n_beats);
  g_autofree char *rate =
      isnan (episode->bpm) ? NULL : g_strdup_printf (_ ("%.0f bpm"), episode->bpm);
  const gboolean is_run = episode->kind == BW_EPISODE_VENTRICULAR_RUN ||
                          episode->kind == BW_EPISODE_SUPRAVENTRICULAR_RUN;

  return g_strjoin (" · ", when, is_run ? beats : length, rate, NULL);
}

void
bw_finding_card_show (BwFindingCard *self, const BwStripSource *source, const BwFinding *finding)
{
  static const int widths[] = { [BW_FINDING_EPISODE] = EPISODE_WIDTH,
                                [BW_FINDING_FAMILY] = FAMILY_WIDTH,
                                [BW_FINDING_BEAT] = BEAT_WIDTH };

  g_return_if_fail (BW_IS_FINDING_CARD (self));
  if (source == NULL) {
    bw_strip_view_show (self->strip, NULL, (BwSpan){ 0 }, NULL);
    bw_family_view_show (self->family, NULL, NULL);
    return;
  }

  const BwEpisode *episode = finding->episode;
  const gboolean is_family = finding->type == BW_FINDING_FAMILY;
  g_autofree char *title = bw_describe_finding (source->shown, finding);
  g_autofree char *state = bw_describe_finding_state (source->shown, finding);
  g_autofree char *spoken = g_strconcat (title, ", ", state, NULL);

  bw_label_take (self->title, episode != NULL
                                  ? describe_briefly (bw_snapshot_analysis (source->shown), episode)
                                  : g_strdup (title));
  bw_label_take (self->state, g_strdup (state));
  bw_label_take (
      self->letter,
      g_strdup (finding->label != BW_LABEL_ARTEFACT ? bw_label_name (finding->label) : "×"));
  bw_widget_set_class (self->letter, "alerted", finding->label == BW_CLASS_V);
  bw_widget_speak_for_item (self, spoken);
  bw_widget_set_tooltip (self->title, spoken);
  gtk_widget_set_size_request (GTK_WIDGET (self), widths[finding->type], -1);
  gtk_widget_set_visible (GTK_WIDGET (self->sign), episode != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->confirm_button), episode != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->dismiss_button), episode != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->letter), episode == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->state), episode == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->strip), !is_family);
  gtk_widget_set_visible (GTK_WIDGET (self->family), is_family);
  bw_widget_set_class (self, "dismissed",
                       episode != NULL && episode->judgement == BW_JUDGEMENT_DISMISSED);
  if (episode != NULL)
    show_judgement (self, episode);
  bw_family_view_show (self->family, is_family ? source : NULL, finding);
  bw_strip_view_show (self->strip, is_family ? NULL : source, bw_finding_get_span (finding),
                      episode);
}

BwStripView *
bw_finding_card_get_strip (BwFindingCard *self)
{
  g_return_val_if_fail (BW_IS_FINDING_CARD (self), NULL);
  return self->strip;
}

static void
bw_finding_card_class_init (BwFindingCardClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  clicked_signal = g_signal_new ("clicked", BW_TYPE_FINDING_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  g_type_ensure (BW_TYPE_STRIP_VIEW);
  g_type_ensure (BW_TYPE_FAMILY_VIEW);
  gtk_widget_class_set_css_name (widget_class, "finding");
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "finding-card.ui");
  gtk_widget_class_bind_template_child (widget_class, BwFindingCard, sign);
  gtk_widget_class_bind_template_child (widget_class, BwFindingCard, letter);
  gtk_widget_class_bind_template_child (widget_class, BwFindingCard, title);
  gtk_widget_class_bind_template_child (widget_class, BwFindingCard, state);
  gtk_widget_class_bind_template_child (widget_class, BwFindingCard, confirm_button);
  gtk_widget_class_bind_template_child (widget_class, BwFindingCard, dismiss_button);
  gtk_widget_class_bind_template_child (widget_class, BwFindingCard, strip);
  gtk_widget_class_bind_template_child (widget_class, BwFindingCard, family);
  gtk_widget_class_bind_template_callback (widget_class, on_button_clicked);
}

static void
bw_finding_card_init (BwFindingCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
