/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Merges clusters of like shape, and finds the family of the conducted beat. */

#include "rhythm/bw-families.h"

#include <math.h>

#include "detect/ecg/bw-clusters.h"
#include "dsp/bw-stats.h"

/* Looser than within a chunk, since a shape changes with posture over a day. */
#define SAME_FAMILY 0.88F
#define SAME_SIZE 0.7F
#define MOST_FAMILIES BW_NO_FAMILY
#define LEAST_MEMBERS 2
/* A pacemaker's intervals agree within this share, even from a tape that flutters. */
#define STEADY_SHARE 0.06
/* A conducted shape has this many beats, is no earlier than this logarithm, and has at least this
 * share of the reference's interval. */
#define LEAST_CONDUCTED_BEATS 5
#define MOST_CONDUCTED_EARLINESS 0.06F
#define LEAST_CONDUCTED_INTERVAL 0.72F
/* Correlations: of the reference's beats with its P wave, and of the two shapes' P waves. */
#define CLEAR_P_WAVE 0.5F
#define NO_P_WAVE 0.2F
#define SAME_P_WAVE 0.7F
#define MOST_P_SHIFT 2
/* A ventricle can keep pace with the P waves for a while, so a shape 40% blunter needs a family
 * with this share of all beats. */
#define LASTING_SHARE 0.2F
/* An ordinary rate is at most this many times the typical one. */
#define ORDINARY_RATE 1.35
#define MOST_CONDUCTED_BLUNTING 0.34F

typedef struct {
  BwGroupTiming timing;
  float p_like;
  float steadiness;
  double example_s;
  float n_spikes;
  /* Its place among the merged families, before they are put in order; or -1. */
  int family;
} Tally;

typedef struct {
  BwTemplate template;
  BwGroupTiming timing;
  /* It is the reference of some chunk. */
  gboolean has_led;
  guint8 rank;
} Family;

#define FAMILY(families, i) (&g_array_index ((families), Family, (i)))

static Tally *
tally_clusters (const BwChunk *whole)
{
  Tally *tallies = g_new0 (Tally, whole->clusters->len + 1);
  const guint n = whole->beats->len;

  for (guint i = 0; i < n; i++) {
    const BwBeat *beat = BW_BEAT (whole->beats, i);
    const double before_s = i > 0 ? beat->time_s - beat[-1].time_s : NAN;
    const double after_s = i + 1 < n ? beat[1].time_s - beat->time_s : NAN;

    if (beat->cluster < 0)
      continue;

    Tally *tally = &tallies[beat->cluster];

    bw_group_timing_add (&tally->timing, i > 0 ? before_s : fmin (after_s, 1),
                         i + 1 < n ? after_s : fmin (before_s, 1));
    tally->p_like += bw_beat_form (beat, BW_FORM_P_LIKE);
    tally->steadiness += fabs (after_s - before_s) < STEADY_SHARE * before_s ? 1 : 0;
    tally->example_s = beat->time_s;
    tally->n_spikes += bw_beat_form (beat, BW_FORM_SPIKE);
  }
  return tallies;
}

static int
compare_members (gconstpointer a, gconstpointer b, gpointer data)
{
  const Tally *tallies = data;
  const guint first = tallies[*(const guint *) a].timing.n_beats;
  const guint second = tallies[*(const guint *) b].timing.n_beats;

  return (first < second) - (first > second);
}

static int
find_family (const GArray *families, const BwComplex *shape)
{
  float best = SAME_FAMILY;
  int nearest = -1;

  for (guint i = 0; i < families->len; i++) {
    const float match = bw_template_match (&FAMILY (families, i)->template, shape, NULL);

    if (match > best &&
        fabsf (bw_template_size_ratio (&FAMILY (families, i)->template, shape)) < SAME_SIZE) {
      best = match;
      nearest = (int) i;
    }
  }
  return nearest;
}

/* The largest clusters come first, so that clean shapes found the families. */
static GArray *
merge (const GArray *clusters, Tally *tallies)
{
  GArray *families = g_array_new (FALSE, TRUE, sizeof (Family));
  g_autoptr (GArray) order = g_array_sized_new (FALSE, FALSE, sizeof (guint), clusters->len);

  for (guint i = 0; i < clusters->len; i++)
    g_array_append_val (order, i);
  g_array_sort_with_data (order, compare_members, tallies);
  for (guint i = 0; i < order->len; i++) {
    const guint index = g_array_index (order, guint, i);
    const BwComplex *shape = &BW_CLUSTER (clusters, index)->mean;
    Tally *tally = &tallies[index];

    tally->family = tally->timing.n_beats > 0 ? find_family (families, shape) : -1;
    if (tally->family < 0 && tally->timing.n_beats > 0 && families->len < MOST_FAMILIES)
      tally->family = (int) g_array_set_size (families, families->len + 1)->len - 1;
    if (tally->family < 0)
      continue;

    Family *family = FAMILY (families, tally->family);

    bw_template_add (&family->template, shape, tally->timing.n_beats);
    family->has_led |= BW_CLUSTER (clusters, index)->reference == (int) index;
    family->timing.time_s += tally->timing.time_s;
    family->timing.lateness += tally->timing.lateness;
    family->timing.n_beats += tally->timing.n_beats;
  }
  return families;
}

static void
rank_families (GArray *families, const BwSpecies *species, BwFamilyShapes *shapes)
{
  const guint n_leads = families->len > 0 ? FAMILY (families, 0)->template.sum.n_leads : 0;
  float *values = g_new0 (float, (gsize) families->len *n_leads *BW_QRS_POINTS + 1);

  *shapes = (BwFamilyShapes){ .n_leads = n_leads,
                              .length = BW_QRS_POINTS,
                              .rate_hz = 1 / (BW_QRS_STEP * species->qrs_s),
                              .before_s = (BW_QRS_POINTS - 1) / 2.0 * BW_QRS_STEP * species->qrs_s,
                              .shapes = values };
  for (guint i = 0; i < families->len; i++) {
    Family *family = FAMILY (families, i);
    guint rank = 0;

    bw_template_settle (&family->template);
    for (guint k = 0; k < families->len; k++)
      rank += FAMILY (families, k)->timing.n_beats + (k < i) > family->timing.n_beats;
    family->rank = family->timing.n_beats >= LEAST_MEMBERS ? rank : BW_NO_FAMILY;
    shapes->n += family->rank != BW_NO_FAMILY;
    for (guint k = 0; k < n_leads; k++)
      for (guint j = 0; j < BW_QRS_POINTS; j++)
        values[(rank * n_leads + k) * BW_QRS_POINTS + j] =
            family->template.mean.leads[k].qrs[j] * family->template.mean.leads[k].size;
  }
}

static const BwTemplate *
find_usual (const GArray *families)
{
  float normalities[MOST_FAMILIES];

  for (guint i = 0; i < families->len; i++)
    normalities[i] =
        bw_group_normality (&FAMILY (families, i)->timing, &FAMILY (families, i)->template.mean);
  return &FAMILY (families, bw_argmax (normalities, families->len))->template;
}

static float
unlikeness (const BwTemplate *template, const BwComplex *shape)
{
  return bw_unlikeness (bw_template_match (template, shape, NULL));
}

static float
mean_of (float sum, const BwGroupTiming *timing)
{
  return sum / (float) MAX (timing->n_beats, 1);
}

static void
compare_with_reference (float *traits, const BwCluster *cluster, const Tally *tally,
                        const BwCluster *reference)
{
  const BwWidth width = bw_complex_width (&cluster->mean);
  const BwWidth reference_width = bw_complex_width (&reference->mean);
  BwTemplate template = { 0 };

  bw_template_add (&template, &reference->mean, 1);
  traits[BW_GROUP_IS_REFERENCE] = (float) (cluster == reference);
  traits[BW_GROUP_SHARE] =
      (float) cluster->n_members / (float) (cluster->n_members + reference->n_members);
  traits[BW_GROUP_MEMBERS] = 1 / sqrtf ((float) cluster->n_members);
  traits[BW_GROUP_UNLIKE] = unlikeness (&template, &cluster->mean);
  traits[BW_GROUP_SIZE] = CLAMP (bw_template_size_ratio (&template, &cluster->mean), -2, 2);
  traits[BW_GROUP_BLUNTER] = width.bluntness - reference_width.bluntness;
  traits[BW_GROUP_WIDER] = width.spread - reference_width.spread;
  traits[BW_GROUP_LATENESS] = mean_of (tally->timing.lateness, &tally->timing);
  traits[BW_GROUP_P_LIKE] = mean_of (tally->p_like, &tally->timing);
}

/* The best correlation of two mean P waves, at a shift that another width of complex can cause. */
static float
match_p_waves (const BwComplex *shape, const BwComplex *reference)
{
  float best = 0;

  for (int shift = -MOST_P_SHIFT; shift <= MOST_P_SHIFT; shift++) {
    float both = 0;
    float apart = FLT_MIN;

    for (guint k = 0; k < shape->n_leads; k++) {
      const BwComplexLead *usual = &reference->leads[k];

      for (int i = MAX (-shift, 0); i < BW_WAVE_POINTS - MAX (shift, 0); i++) {
        const float own = shape->leads[k].p[i + shift] / usual->size;
        const float other = usual->p[i] / usual->size;

        both += usual->weight * own * other;
        apart += usual->weight * (own * own + other * other) / 2;
      }
    }
    best = MAX (best, both / apart);
  }
  return best;
}

/* The usual beat of other minutes, at an ordinary rate: an electrode was moved within this chunk.
 */
static gboolean
is_new_view (const Family *family, const Tally *tally, const BwSpecies *species)
{
  return family != NULL && family->has_led && tally->timing.n_beats >= LEAST_CONDUCTED_BEATS &&
         60 / mean_of (tally->timing.time_s, &tally->timing) < ORDINARY_RATE * species->typical_bpm;
}

static gboolean
lacks_p_wave (const Tally *tally, const Tally *reference)
{
  return tally->timing.n_beats >= LEAST_CONDUCTED_BEATS &&
         mean_of (tally->p_like, &tally->timing) < NO_P_WAVE &&
         mean_of (reference->p_like, &reference->timing) >= CLEAR_P_WAVE;
}

/* A shape that comes early elsewhere in the recording is ventricular here too. */
static gboolean
may_be_conducted (const float *traits)
{
  return traits[BW_GROUP_FAMILY_LATENESS] > -MOST_CONDUCTED_EARLINESS &&
         (traits[BW_GROUP_BLUNTER] < MOST_CONDUCTED_BLUNTING ||
          traits[BW_GROUP_FAMILY_SHARE] >= sqrtf (LASTING_SHARE));
}

static gboolean
is_conducted (const BwCluster *cluster, const Tally *tally, const BwCluster *reference,
              const Tally *reference_tally)
{
  const BwGroupTiming *timing = &tally->timing;
  const BwGroupTiming *usual = &reference_tally->timing;

  if (cluster == reference || timing->n_beats < LEAST_CONDUCTED_BEATS ||
      mean_of (reference_tally->p_like, usual) < CLEAR_P_WAVE)
    return FALSE;
  return mean_of (timing->lateness, timing) > -MOST_CONDUCTED_EARLINESS &&
         mean_of (timing->time_s, timing) >
             LEAST_CONDUCTED_INTERVAL * mean_of (usual->time_s, usual) &&
         match_p_waves (&cluster->mean, &reference->mean) > SAME_P_WAVE;
}

static void
describe_pacing (BwGroup *group, const Tally *tally, const BwWidth *width, const BwSpecies *species)
{
  const BwGroupTiming *timing = &tally->timing;
  const float pace = mean_of (timing->time_s, timing) * (float) species->typical_bpm / 60;
  const float traits[BW_N_PACING_TRAITS] = {
    width->bluntness,
    width->spread,
    width->sharpness,
    width->sharpest_at,
    mean_of (tally->steadiness, timing),
    mean_of (timing->lateness, timing),
    CLAMP (pace, 0.5F, 1),
  };

  memcpy (group->pacing_traits, traits, sizeof traits);
  group->n_beats = timing->n_beats;
  group->example_s = tally->example_s;
  group->spike_share = mean_of (tally->n_spikes, timing);
}

BwFamilies *
bw_families_new (const BwChunk *whole, const BwSpecies *species)
{
  const GArray *clusters = whole->clusters;
  BwFamilies *self = g_new0 (BwFamilies, 1);
  g_autofree Tally *tallies = tally_clusters (whole);
  g_autoptr (GArray) families = merge (clusters, tallies);

  self->n_groups = clusters->len;
  self->groups = g_new0 (BwGroup, clusters->len + 1) + 1;
  /* What a lone beat in noise is like. */
  self->groups[-1] = (BwGroup){ .traits = { [BW_GROUP_MEMBERS] = 1,
                                            [BW_GROUP_UNLIKE] = 1,

                                            [BW_GROUP_UNLIKE_USUAL] = 1 },
                                .family = BW_NO_FAMILY };
  rank_families (families, species, &self->shapes);
  for (guint i = 0; i < clusters->len; i++)
    self->groups[i] = self->groups[-1];
  if (families->len == 0)
    return self;

  const BwTemplate *usual = find_usual (families);
  const BwWidth usual_width = bw_complex_width (&usual->mean);

  for (guint i = 0; i < clusters->len; i++) {
    const BwCluster *cluster = BW_CLUSTER (clusters, i);
    const Family *family = tallies[i].family >= 0 ? FAMILY (families, tallies[i].family) : NULL;
    const BwGroupTiming *timing = family != NULL ? &family->timing : &tallies[i].timing;
    const BwWidth width = bw_complex_width (&cluster->mean);
    float *traits = self->groups[i].traits;

    compare_with_reference (traits, cluster, &tallies[i],
                            BW_CLUSTER (clusters, cluster->reference));
    traits[BW_GROUP_FAMILY_SHARE] = sqrtf ((float) timing->n_beats / (float) whole->beats->len);
    traits[BW_GROUP_FAMILY_LATENESS] = mean_of (timing->lateness, timing);
    traits[BW_GROUP_UNLIKE_USUAL] = unlikeness (usual, &cluster->mean);
    traits[BW_GROUP_BLUNTER_THAN_USUAL] = width.bluntness - usual_width.bluntness;
    traits[BW_GROUP_WIDER_THAN_USUAL] = width.spread - usual_width.spread;
    describe_pacing (&self->groups[i], &tallies[i], &width, species);
    self->groups[i].is_conducted =
        may_be_conducted (traits) &&
        ((cluster->reference != (int) i && is_new_view (family, &tallies[i], species)) ||
         is_conducted (cluster, &tallies[i], BW_CLUSTER (clusters, cluster->reference),
                       &tallies[cluster->reference]));
    self->groups[i].lacks_p_wave = lacks_p_wave (&tallies[i], &tallies[cluster->reference]);
    self->groups[i].is_step = bw_complex_is_step (&cluster->mean);
    self->groups[i].family = family != NULL ? family->rank : BW_NO_FAMILY;
  }
  return self;
}

void
bw_families_free (BwFamilies *self)
{
  g_free (self->groups - 1);
  g_free ((float *) self->shapes.shapes);
  g_free (self);
}
