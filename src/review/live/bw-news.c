/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Picks out the episodes of a growing recording that have not been told yet. */

#include "review/live/bw-news.h"

/* A beat this near the end of the data may be cut in half, and then missed or mistaken. */
#define UNSURE_END_S 0.5

struct _BwNews {
  double since_s;
  GArray *told[BW_N_EPISODE_KINDS];
};

BwNews *
bw_news_new (double since_s)
{
  BwNews *self = g_new0 (BwNews, 1);

  self->since_s = since_s;
  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    self->told[kind] = bw_spans_new ();
  return self;
}

void
bw_news_free (BwNews *self)
{
  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    g_array_unref (self->told[kind]);
  g_free (self);
}

static gboolean
hangs_on_the_end (const BwAssessment *assessment, const BwEpisode *episode)
{
  const BwAnalysis *analysis = assessment->analysis;
  const double sure_s = analysis->duration_s - UNSURE_END_S;

  if (episode->end_s <= sure_s || !bw_analysis_has_waveform (analysis))
    return FALSE;
  if (episode->kind == BW_EPISODE_PAUSE)
    return sure_s - episode->start_s < bw_alert_limits (analysis, &assessment->settings)->pause_s;
  return episode->n_beats > 0 && episode->n_beats <= 3;
}

GArray *
bw_news_take (BwNews *self, const BwAssessment *assessment, gboolean finished)
{
  GArray *news = g_array_new (FALSE, FALSE, sizeof (BwEpisode));

  for (guint i = 0; i < assessment->episodes->len; i++) {
    const BwEpisode *episode = BW_EPISODE (assessment->episodes, i);
    GArray *told = self->told[episode->kind];
    const double told_s = bw_spans_cover (told, episode->start_s, episode->end_s, BW_ANY_KIND);

    if (episode->end_s < self->since_s || !bw_episode_stands (episode) ||
        (!finished && hangs_on_the_end (assessment, episode)))
      continue;
    if (told_s == 0)
      g_array_append_vals (news, episode, 1);
    if (told_s < episode->end_s - episode->start_s)
      bw_spans_paint (told, episode->start_s, episode->end_s, 0);
  }
  return news;
}
