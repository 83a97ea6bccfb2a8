/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Classes beats in two rounds: each by itself, and then with its neighbours and its family. */

#include "rhythm/bw-classes.h"

#include <math.h>

/* A beat is plain, and normal unasked, if it is on time, in the reference cluster, and this near
 * its shape. */
#define PLAIN_UNLIKE 0.45F
#define PLAIN_UNLIKE_USUAL 0.6F
#define CONTEXT_REACH 2
/* A cluster of this many beats is paced if this share of them follow a spike, or if it is this
 * likely from its shape. */
#define LEAST_PACED_BEATS 3
#define LEAST_SPIKE_SHARE 0.6F
#define LEAST_PACED_CHANCE 0.5F
/* A beat that is this likely ectopic, though likelier not, stays out of variability. */
#define LEAST_SUSPICION 0.3F
/* Where intervals swing with each breath, an ectopic beat of the usual shape must be this much
 * earlier than any of the beats around. */
#define SWINGING_EARLINESS 0.3F
#define SWINGING_REACH 24
/* A fused beat is within this many of a paced one, has its interval within this logarithm, and has
 * forms within these. */
#define FUSION_REACH 8
#define FUSION_TIMING 0.15F
#define FUSION_UNLIKE 1.4F
#define FUSION_BLUNTNESS (-0.8F)
/* Logarithms: 1.7 times as long, and 10% shorter. */
#define MISSED_LENGTHENING 0.53F
#define ORDINARY_SHORTENING 0.1F

#define N_BEAT_INPUTS (BW_N_TIMING_TRAITS + BW_N_FORMS + BW_N_GROUP_TRAITS)
#define N_CONTEXT_INPUTS (N_BEAT_INPUTS + 2 * CONTEXT_REACH * N_NEIGHBOUR_TRAITS + 6)
#define N_NEIGHBOUR_TRAITS 3

/* The first round's probabilities, in steps of 1/255. */
typedef struct {
  guint8 of[BW_N_ORIGINS];
  gboolean asked : 1;
} Guess;

typedef struct {
  float sums[BW_N_ORIGINS];
  float n;
} Vote;

typedef struct {
  const BwClassing *classing;
  /* With room for CONTEXT_REACH past either end. */
  Guess *guesses;
  /* From index -1, like the groups. */
  Vote *cluster_votes;
  Vote family_votes[BW_NO_FAMILY + 1];
} Rounds;

static gboolean
is_plain (const BwClassing *self, gssize i)
{
  const float *traits = self->families->groups[self->ecg[i].cluster].traits;

  return traits[BW_GROUP_IS_REFERENCE] > 0 && traits[BW_GROUP_UNLIKE_USUAL] < PLAIN_UNLIKE_USUAL &&
         bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE) < PLAIN_UNLIKE &&
         (self->species->swings || bw_timing_is_plain (self->timing, i));
}

static void
describe_beat (const BwClassing *self, gssize i, float *inputs)
{
  bw_timing_describe (self->timing, i, inputs);
  inputs += BW_N_TIMING_TRAITS;
  for (int k = 0; k < BW_N_FORMS; k++)
    inputs[k] = bw_beat_form (&self->ecg[i], k);
  memcpy (inputs + BW_N_FORMS, self->families->groups[self->ecg[i].cluster].traits,
          BW_N_GROUP_TRAITS * sizeof *inputs);
}

static void
guess_all (Rounds *rounds)
{
  const BwClassing *self = rounds->classing;

  for (gssize i = 0; i < self->timing->n; i++) {
    Vote *cluster = &rounds->cluster_votes[self->ecg[i].cluster];
    Vote *family = &rounds->family_votes[self->families->groups[self->ecg[i].cluster].family];
    float inputs[N_BEAT_INPUTS];
    float probabilities[BW_N_ORIGINS];

    cluster->n++;
    family->n++;
    if (self->classes[i] == BW_CLASS_P || is_plain (self, i))
      continue;
    describe_beat (self, i, inputs);
    bw_model_ask (&bw_model_beat, self->observer, self->ecg[i].time_s, inputs, N_BEAT_INPUTS,
                  probabilities);
    rounds->guesses[i].asked = TRUE;
    for (int k = 0; k < BW_N_ORIGINS; k++) {
      rounds->guesses[i].of[k] = (guint8) (255 * MAX (probabilities[k], 0) + 0.5F);
      cluster->sums[k] += probabilities[k];
      family->sums[k] += probabilities[k];
    }
  }
}

/* The mean guess for the group's other beats. With few of them it tends to zero. */
static float
vote_of_others (const Vote *vote, const Guess *own, BwOrigin origin)
{
  return (vote->sums[origin] - (float) own->of[origin] / 255) / vote->n;
}

static void
describe_context (const Rounds *rounds, gssize i, float *inputs)
{
  const BwClassing *self = rounds->classing;
  const Guess *own = &rounds->guesses[i];
  const int cluster = self->ecg[i].cluster;
  const guint8 family = self->families->groups[cluster].family;
  const Vote alone = { .sums = { 0 }, .n = INFINITY };
  const Vote *cluster_vote = cluster >= 0 ? &rounds->cluster_votes[cluster] : &alone;
  const Vote *family_vote = family != BW_NO_FAMILY ? &rounds->family_votes[family] : &alone;

  describe_beat (self, i, inputs);
  inputs += N_BEAT_INPUTS;
  for (int k = -CONTEXT_REACH; k <= CONTEXT_REACH; k++) {
    if (k == 0)
      continue;
    *inputs++ = (float) own[k].of[BW_ORIGIN_SUPRAVENTRICULAR] / 255;
    *inputs++ = (float) own[k].of[BW_ORIGIN_VENTRICULAR] / 255;
    *inputs++ = (float) own[k].of[BW_ORIGIN_ARTEFACT] / 255;
  }
  *inputs++ = vote_of_others (cluster_vote, own, BW_ORIGIN_SUPRAVENTRICULAR);
  *inputs++ = vote_of_others (cluster_vote, own, BW_ORIGIN_VENTRICULAR);
  *inputs++ = vote_of_others (cluster_vote, own, BW_ORIGIN_ARTEFACT);
  *inputs++ = vote_of_others (family_vote, own, BW_ORIGIN_VENTRICULAR);
  *inputs++ = bw_beat_form (&self->ecg[MIN (i + 1, self->timing->n - 1)], BW_FORM_UNLIKE_LAST);
  *inputs = bw_beat_form (&self->ecg[MIN (i + 1, self->timing->n - 1)], BW_FORM_P_LIKE_LAST);
}

static gboolean
is_early_despite_swings (const BwTiming *timing, gssize i)
{
  int n_as_short = 0;

  if (timing->lengths[i] >
      MIN (timing->lengths[i - 1], timing->lengths[i + 1]) - SWINGING_EARLINESS)
    return FALSE;
  for (gssize k = MAX (i - SWINGING_REACH, 1); k < MIN (i + SWINGING_REACH, timing->n); k++)
    n_as_short += timing->lengths[k] < timing->lengths[i] + SWINGING_EARLINESS;
  return n_as_short <= 2;
}

static gboolean
is_paced (const BwClassing *self, const BwGroup *group)
{
  float chances[2];

  if (group->n_beats < LEAST_PACED_BEATS)
    return FALSE;
  if (group->spike_share >= LEAST_SPIKE_SHARE)
    return TRUE;
  /* The model knows only the pacemakers of adults. */
  if (self->species->id != BW_SPECIES_HUMAN)
    return FALSE;
  bw_model_ask (&bw_model_paced, self->observer, group->example_s, group->pacing_traits,
                BW_N_PACING_TRAITS, chances);
  return chances[1] >= LEAST_PACED_CHANCE;
}

/* A small cluster says little by itself, and goes with most of its family. */
static void
class_paced (const BwClassing *self)
{
  const BwGroup *groups = self->families->groups;
  g_autofree gboolean *paced = g_new (gboolean, self->families->n_groups + 1);
  gint64 majorities[BW_NO_FAMILY + 1] = { 0 };

  for (guint i = 0; i < self->families->n_groups; i++) {
    paced[i] = is_paced (self, &groups[i]);
    if (groups[i].family != BW_NO_FAMILY)
      majorities[groups[i].family] +=
          paced[i] ? (gint64) groups[i].n_beats : -(gint64) groups[i].n_beats;
  }
  for (gssize i = 0; i < self->timing->n; i++) {
    const int cluster = self->ecg[i].cluster;

    if (cluster >= 0 && (paced[cluster] || majorities[groups[cluster].family] > 0))
      self->classes[i] = BW_CLASS_P;
  }
}

static void
class_ecg_beat (const Rounds *rounds, gssize i)
{
  const BwClassing *self = rounds->classing;
  float inputs[N_CONTEXT_INPUTS];
  float chances[BW_N_ORIGINS];

  if (self->classes[i] == BW_CLASS_P)
    return;
  if (self->species->swings && is_early_despite_swings (self->timing, i))
    self->classes[i] = BW_CLASS_S;
  if (!rounds->guesses[i].asked)
    return;
  describe_context (rounds, i, inputs);
  bw_model_ask (&bw_model_context, self->observer, self->ecg[i].time_s, inputs, N_CONTEXT_INPUTS,
                chances);

  const float conducted = chances[BW_ORIGIN_NORMAL];
  const float early = self->species->swings ? 0 : chances[BW_ORIGIN_SUPRAVENTRICULAR];
  const float not_ventricular =
      MAX (conducted + chances[BW_ORIGIN_SUPRAVENTRICULAR] - early, early);

  if (chances[BW_ORIGIN_VENTRICULAR] > MAX (not_ventricular, chances[BW_ORIGIN_ARTEFACT]))
    self->classes[i] = BW_CLASS_V;
  else if (chances[BW_ORIGIN_ARTEFACT] > not_ventricular)
    self->classes[i] = BW_CLASS_Q;
  else if (early > conducted)
    self->classes[i] = BW_CLASS_S;
  else if (early + chances[BW_ORIGIN_VENTRICULAR] + chances[BW_ORIGIN_ARTEFACT] >= LEAST_SUSPICION)
    self->flags[i] |= BW_BEAT_SUSPECT;
}

/* A beat that comes when the pacemaker is due, and is wide or half like the paced ones, is paced
 * too: its shape was blurred, or it fused with the heart's own. */
static void
class_fused (const BwClassing *self)
{
  const gssize n = self->timing->n;
  gssize last_paced = -1;

  for (gssize i = 0; i < n; i++) {
    const float length = self->timing->lengths[i];

    if (self->classes[i] == BW_CLASS_P)
      last_paced = i;
    else if (last_paced >= 0 && i - last_paced <= FUSION_REACH &&
             fabsf (length - self->timing->lengths[last_paced]) < FUSION_TIMING &&
             bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE) < FUSION_UNLIKE &&
             (self->classes[i] == BW_CLASS_V ||
              bw_beat_form (&self->ecg[i], BW_FORM_BLUNTNESS) > FUSION_BLUNTNESS) &&
             self->families->groups[self->ecg[i].cluster].traits[BW_GROUP_IS_REFERENCE] == 0)
      self->classes[i] = BW_CLASS_P;
  }
}

/* Beside an interval that spans a missing beat, an ordinary one looks short. */
static gboolean
is_beside_missed (const BwTiming *timing, gssize i)
{
  const float *lengths = timing->lengths + i;

  return MAX (lengths[-1], lengths[1]) - lengths[0] > MISSED_LENGTHENING &&
         lengths[0] > MAX (MIN (bw_timing_before (timing, i), bw_timing_after (timing, i)),
                           bw_timing_pace (timing, i)->median - ORDINARY_SHORTENING) -
                          ORDINARY_SHORTENING;
}

static void
class_by_timing (const BwClassing *self, gssize i)
{
  float inputs[BW_N_TIMING_TRAITS];
  float chances[2];

  if (self->species->swings || bw_timing_is_plain (self->timing, i) ||
      is_beside_missed (self->timing, i))
    return;
  bw_timing_describe (self->timing, i, inputs);
  bw_model_ask (&bw_model_early, self->observer, self->timing->time_s[i], inputs,
                BW_N_TIMING_TRAITS, chances);
  if (chances[1] > chances[0])
    self->classes[i] = BW_CLASS_Q;
  else if (chances[1] >= LEAST_SUSPICION)
    self->flags[i] |= BW_BEAT_SUSPECT;
}

void
bw_classes_find (const BwClassing *classing)
{
  const gssize n = classing->timing->n;

  if (classing->ecg == NULL) {
    for (gssize i = 1; i < n; i++)
      class_by_timing (classing, i);
    return;
  }

  g_autofree Guess *guesses = g_new0 (Guess, n + 2L * CONTEXT_REACH);
  g_autofree Vote *votes = g_new0 (Vote, classing->families->n_groups + 1);
  Rounds rounds = { .classing = classing,
                    .guesses = guesses + CONTEXT_REACH,
                    .cluster_votes = votes + 1 };

  class_paced (classing);
  guess_all (&rounds);
  for (gssize i = 0; i < n; i++)
    class_ecg_beat (&rounds, i);
  class_fused (classing);
}
