/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Plans the marks that judge episodes and label beats. */

#include "review/model/bw-judging.h"

#include "dsp/bw-stats.h"

/* A label finds its beat again if a new analysis moves it by this share of the refractory time. */
#define REACH_SHARE 0.25
/* A range keeps the beats at its ends when its times are rounded on the way to a server. */
#define ROUNDING_S 1e-4
/* An alert of which this much lies within a run or chaos has the same cause. */
#define SAME_CAUSE_SHARE 0.75

/* The marks of one step share their time, by which the history knows them for one entry. */
static BwEntity *
add_mark (GPtrArray *rows, const BwMarker *marker, BwMarkKind kind, double from_s, double to_s,
          const char *text)
{
  BwEntity *mark = bw_row_set_make_mark (marker->row_set, marker->shown->recording_id, kind,
                                         MAX (from_s, 0), to_s, marker->author);

  if (rows->len > 0)
    mark->mark.at_us = ((const BwEntity *) rows->pdata[0])->mark.at_us;
  bw_entity_set_text (&mark->mark.text, text);
  g_ptr_array_add (rows, mark);
  return mark;
}

static void
confirm_those_within (GPtrArray *rows, const BwMarker *marker, const GPtrArray *confirmed)
{
  const GArray *episodes = marker->shown->assessment->episodes;
  g_autoptr (GArray) spans = bw_spans_new ();
  g_autoptr (GHashTable) done = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < confirmed->len; i++) {
    const BwEpisode *episode = confirmed->pdata[i];

    g_hash_table_add (done, confirmed->pdata[i]);
    if (episode->kind == BW_EPISODE_VENTRICULAR_RUN || episode->kind == BW_EPISODE_CHAOTIC)
      bw_spans_paint (spans, episode->start_s, episode->end_s, 0);
  }
  for (guint i = 0; spans->len > 0 && i < episodes->len; i++) {
    const BwEpisode *episode = BW_EPISODE (episodes, i);

    if (episode->kind == BW_EPISODE_FAST && episode->judgement == BW_JUDGEMENT_NONE &&
        !g_hash_table_contains (done, episode) &&
        bw_spans_cover (spans, episode->start_s, episode->end_s, BW_ANY_KIND) >=
            SAME_CAUSE_SHARE * (episode->end_s - episode->start_s))
      add_mark (rows, marker, BW_MARK_CONFIRM, episode->start_s, episode->end_s,
                bw_episode_kind_name (episode->kind));
  }
}

GPtrArray *
bw_plan_judgement (const BwMarker *marker, const GPtrArray *episodes, BwJudgement judgement)
{
  static const BwMarkKind kinds[] = {
    [BW_JUDGEMENT_NONE] = BW_MARK_UNJUDGE,
    [BW_JUDGEMENT_CONFIRMED] = BW_MARK_CONFIRM,
    [BW_JUDGEMENT_DISMISSED] = BW_MARK_DISMISS,
  };

  g_return_val_if_fail (judgement < G_N_ELEMENTS (kinds), NULL);

  GPtrArray *rows = bw_entity_list_new ();

  for (guint i = 0; i < episodes->len; i++) {
    const BwEpisode *episode = episodes->pdata[i];

    if (episode->judgement != judgement)
      add_mark (rows, marker, kinds[judgement], episode->start_s, episode->end_s,
                bw_episode_kind_name (episode->kind));
  }
  if (judgement == BW_JUDGEMENT_CONFIRMED)
    confirm_those_within (rows, marker, episodes);
  return rows;
}

static double
reach_of (const BwMarker *marker)
{
  return REACH_SHARE * bw_snapshot_analysis (marker->shown)->species.refractory_s;
}

GPtrArray *
bw_plan_label (const BwMarker *marker, double from_s, double to_s, BwLabel label)
{
  g_return_val_if_fail (to_s >= from_s && label != BW_NO_LABEL, NULL);

  GPtrArray *rows = bw_entity_list_new ();
  const double reach_s = to_s > from_s ? ROUNDING_S : reach_of (marker);

  add_mark (rows, marker, BW_MARK_LABEL, from_s - reach_s, to_s + reach_s, bw_label_name (label));
  return rows;
}

GPtrArray *
bw_plan_label_beats (const BwMarker *marker, const GArray *times_s, BwLabel label)
{
  g_return_val_if_fail (label != BW_NO_LABEL, NULL);

  GPtrArray *rows = bw_entity_list_new ();

  for (guint done = 0; done < times_s->len;) {
    BwEntity *mark = add_mark (rows, marker, BW_MARK_LABEL_BEATS, 0, 0, "");

    /* Marks of one time go by their ids, and are applied quickest in the order of their beats. */
    mark->id = rows->len == 1 ? mark->id / 2 + 1 : ((BwEntity *) rows->pdata[0])->id + rows->len;
    done += bw_mark_list_beats (mark, label, &g_array_index (times_s, double, done),
                                times_s->len - done, reach_of (marker));
  }
  return rows;
}

GPtrArray *
bw_episodes_touching (const BwAssessment *assessment, double from_s, double to_s,
                      BwEpisodeKind kind)
{
  GPtrArray *found = g_ptr_array_new ();

  for (guint i = 0;
       i < assessment->episodes->len && BW_EPISODE (assessment->episodes, i)->start_s < to_s; i++) {
    BwEpisode *episode = BW_EPISODE (assessment->episodes, i);

    if (episode->end_s > from_s && (kind == BW_N_EPISODE_KINDS || episode->kind == kind))
      g_ptr_array_add (found, episode);
  }
  return found;
}

GPtrArray *
bw_episodes_unjudged (const BwAssessment *assessment, BwEpisodeKind kind)
{
  GPtrArray *found = g_ptr_array_new ();

  for (guint i = 0; i < assessment->episodes->len; i++) {
    BwEpisode *episode = BW_EPISODE (assessment->episodes, i);

    if (episode->kind == kind && episode->judgement == BW_JUDGEMENT_NONE && !episode->excluded)
      g_ptr_array_add (found, episode);
  }
  return found;
}

const BwEntity *
bw_snapshot_find_judgement (const BwSnapshot *shown, const BwEpisode *episode)
{
  const BwMarkKind kind =
      episode->judgement == BW_JUDGEMENT_CONFIRMED ? BW_MARK_CONFIRM : BW_MARK_DISMISS;

  if (episode->judgement == BW_JUDGEMENT_NONE || shown->marks == NULL)
    return NULL;
  for (guint i = shown->marks->len; i-- > 0;) {
    const BwEntity *entity = shown->marks->pdata[i];

    if (!entity->removed && entity->mark.from_s < episode->end_s &&
        entity->mark.to_s > episode->start_s &&
        bw_mark_kind_from_name (entity->mark.kind) == kind &&
        bw_mark_get_episode_kind (entity) == episode->kind)
      return entity;
  }
  return NULL;
}

static guint
count_beats (const BwBeats *beats, const BwMarkRow *mark)
{
  return (guint) (bw_lower_bound (beats->time_s, beats->n, mark->to_s) -
                  bw_lower_bound (beats->time_s, beats->n, mark->from_s));
}

guint
bw_snapshot_count_labelled (const BwSnapshot *shown, const BwEntity *mark)
{
  /* Beats that were called artefact are only in the analysis, and added ones are not in it. */
  return MAX (count_beats (&shown->assessment->beats, &mark->mark),
              count_beats (&bw_snapshot_analysis (shown)->beats, &mark->mark));
}
