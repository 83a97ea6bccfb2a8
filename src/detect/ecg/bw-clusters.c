/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Leader clustering of QRS complexes, and the forms of each beat. */

#include "detect/ecg/bw-clusters.h"

#include <math.h>

#include "dsp/bw-hot.h"
#include "dsp/bw-stats.h"

#define MOST_CLUSTERS 24
/* A beat joins the most alike cluster from this correlation on, within this logarithm of its size.
 */
#define SAME_SHAPE 0.91F
#define SAME_SIZE 0.5F
/* From here on no better one is looked for. */
#define SURELY_SAME_SHAPE 0.965F
/* What a width or an earliness, as logarithms, cost in the logarithm of a group's share of time. */
#define WIDTH_COST 3.0F
#define EARLINESS_COST 1.5F
/* A lead with less weight than this is too noisy to say which lead differs most. */
#define LEAST_LEAD_WEIGHT 0.12F
/* A pacing spike comes this many QRS widths before the centre of the beat that it causes. */
#define SPIKE_EARLIEST 2.4
#define TINY 1e-20F

G_STATIC_ASSERT (BW_QRS_MAX_LEADS == BW_COMPLEX_LEADS);

typedef struct {
  BwTemplate templates[MOST_CLUSTERS];
  /* The first member of each, and the clusters' places from the largest down. */
  guint founders[MOST_CLUSTERS];
  int order[MOST_CLUSTERS];
  int n;
} Clusters;

void
bw_group_timing_add (BwGroupTiming *self, double before_s, double after_s)
{
  const float lateness = bw_rough_log ((float) (before_s / after_s));

  self->time_s += (float) MIN (before_s, 2 * after_s);
  self->lateness += CLAMP (lateness, -0.7F, 0.3F);
  self->n_beats++;
}

float
bw_group_normality (const BwGroupTiming *timing, const BwComplex *shape)
{
  const BwWidth width = bw_complex_width (shape);

  return logf (timing->time_s + TINY) - WIDTH_COST * (width.bluntness + width.spread) / 2 +
         EARLINESS_COST * timing->lateness / (float) MAX (timing->n_beats, 1);
}

/* The place in the order of the cluster that @complex belongs to, or -1. */
static int
find_nearest (const Clusters *self, const BwComplex *complex)
{
  float best = SAME_SHAPE;
  int nearest = -1;

  for (int i = 0; i < self->n && best < SURELY_SAME_SHAPE; i++) {
    const BwTemplate *template = &self->templates[self->order[i]];
    const float match = bw_template_match (template, complex, NULL);

    if (match > best && fabsf (bw_template_size_ratio (template, complex)) < SAME_SIZE) {
      best = match;
      nearest = i;
    }
  }
  return nearest;
}

static void
add_beat (Clusters *self, GArray *found, guint index, const BwComplex *complex)
{
  int place = find_nearest (self, complex);

  if (place < 0) {
    if (self->n < MOST_CLUSTERS) {
      self->order[self->n] = self->n;
      self->n++;
    } else if (self->templates[self->order[self->n - 1]].n_members == 1) {
      /* Noise makes shapes that never recur. The oldest of them gives way. */
      BW_QRS (found, self->founders[self->order[self->n - 1]])->beat.cluster = -1;
    } else {
      BW_QRS (found, index)->beat.cluster = -1;
      return;
    }
    place = self->n - 1;
    self->templates[self->order[place]] = (BwTemplate){ 0 };
    self->founders[self->order[place]] = index;
  }

  const int cluster = self->order[place];

  bw_template_add (&self->templates[cluster], complex, 1);
  BW_QRS (found, index)->beat.cluster = cluster;
  for (; place > 0 &&
         self->templates[self->order[place - 1]].n_members <= self->templates[cluster].n_members;
       place--)
    self->order[place] = self->order[place - 1];
  self->order[place] = cluster;
}

static int
choose_reference (const Clusters *self, const GArray *found)
{
  BwGroupTiming timings[MOST_CLUSTERS] = { 0 };
  float normalities[MOST_CLUSTERS];

  for (guint i = 1; i + 1 < found->len; i++) {
    const BwBeat *beat = &BW_QRS (found, i)->beat;

    if (beat->cluster >= 0)
      bw_group_timing_add (&timings[beat->cluster],
                           beat->time_s - BW_QRS (found, i - 1)->beat.time_s,
                           BW_QRS (found, i + 1)->beat.time_s - beat->time_s);
  }
  for (int i = 0; i < self->n; i++)
    normalities[i] = bw_group_normality (&timings[i], &self->templates[i].mean);
  return (int) bw_argmax (normalities, self->n);
}

/* Products of two waves over all leads, each lead relative to its own QRS complex. */
typedef struct {
  float own;
  float other;
  float both;
} Products;

static inline void
add_products (Products *self, const float *own, const float *other, float weight)
{
  self->own += weight * bw_points_dot (own, own, BW_WAVE_POINTS);
  self->other += weight * bw_points_dot (other, other, BW_WAVE_POINTS);
  self->both += weight * bw_points_dot (own, other, BW_WAVE_POINTS);
}

static inline float
correlation_of (const Products *self)
{
  return self->both / sqrtf (self->own * self->other + TINY);
}

static inline float
change_of (const Products *self)
{
  return 2 + bw_rough_log (MAX (self->own + self->other - 2 * self->both, 0) + 1e-4F) / 2;
}

BW_HOT static void
compare_with_reference (const BwTemplate *reference, const BwWidth *widths,
                        const BwComplex *complex, const BwComplex *last, float *form)
{
  float matches[BW_COMPLEX_LEADS];
  float least = 1;
  float most = -1;
  float like_last = 0;
  Products t = { 0 };
  Products p = { 0 };
  Products p_last = { 0 };

  form[BW_FORM_UNLIKE] = bw_unlikeness (bw_template_match (reference, complex, matches));
  for (guint k = 0; k < complex->n_leads; k++) {
    const BwComplexLead *lead = &complex->leads[k];
    const BwComplexLead *usual = &reference->mean.leads[k];
    const BwWidth width = bw_complex_lead_width (lead);
    const float size = bw_rough_log (lead->size / usual->size);
    const float weight =
        lead->weight / MAX (usual->size * usual->size, 1e-12F * lead->size * lead->size + TINY);

    if (lead->weight >= LEAST_LEAD_WEIGHT) {
      least = MIN (least, matches[k]);
      most = MAX (most, matches[k]);
    }
    form[BW_FORM_SIZE] += 2 * lead->weight * size;
    form[BW_FORM_SIZE_CHANGE] += 2 * lead->weight * fabsf (size);
    form[BW_FORM_BLUNTNESS] += 4 * lead->weight * (width.bluntness - widths[k].bluntness);
    form[BW_FORM_SPREAD] += 4 * lead->weight * (width.spread - widths[k].spread);
    like_last += lead->weight * bw_points_dot (lead->qrs, last->leads[k].qrs, BW_QRS_POINTS);
    add_products (&t, lead->t, usual->t, weight);
    add_products (&p, lead->p, usual->p, weight);
    add_products (&p_last, lead->p, last->leads[k].p, weight);
  }
  form[BW_FORM_UNLIKE_LEAST] = bw_unlikeness (most);
  form[BW_FORM_UNLIKE_MOST] = bw_unlikeness (least);
  form[BW_FORM_UNLIKE_LAST] = bw_unlikeness (like_last);
  form[BW_FORM_T_CHANGE] = change_of (&t);
  form[BW_FORM_T_LIKE] = correlation_of (&t);
  form[BW_FORM_P_CHANGE] = change_of (&p);
  form[BW_FORM_P_LIKE] = correlation_of (&p);
  form[BW_FORM_P_SHARE] = CLAMP (p.both / (p.other + TINY), -1, 2);
  form[BW_FORM_P_LIKE_LAST] = correlation_of (&p_last);
}

static gboolean
follows_spike (const BwTrace *traces, guint n_leads, double centre_s, double qrs_s)
{
  for (guint k = 0; k < n_leads; k++) {
    const GArray *spikes = traces[k].spikes_s;

    if (spikes == NULL)
      continue;

    const gssize at = bw_lower_bound ((const double *) spikes->data, spikes->len,
                                      centre_s - SPIKE_EARLIEST * qrs_s);

    if (at < spikes->len && g_array_index (spikes, double, at) < centre_s)
      return TRUE;
  }
  return FALSE;
}

BW_HOT static void
store_form (BwQrs *qrs, float *form)
{
  form[BW_FORM_NOISE] = 4 * qrs->noise;
  form[BW_FORM_RIVAL] = MIN (2 * qrs->rival, 2);
  form[BW_FORM_HEIGHT] = bw_rough_log (qrs->height);
  form[BW_FORM_UNKNOWN] = bw_unlikeness (qrs->likeness);
  for (int i = 0; i < BW_N_FORMS; i++) {
    /* Written so that NaN, from a lead beyond single precision, becomes the lowest step. */
    const float steps =
        form[i] / BW_FORM_STEP > -G_MAXINT8 ? MIN (form[i] / BW_FORM_STEP, G_MAXINT8) : -G_MAXINT8;

    qrs->beat.form[i] = (gint8) ((int) (steps + 128.5F) - 128);
  }
}

void
bw_clusters_find (GArray *found, const BwTrace *traces, guint n_leads, const BwSpecies *species,
                  BwChunk *chunk)
{
  g_return_if_fail (n_leads > 0 && n_leads <= BW_COMPLEX_LEADS);
  if (found->len == 0)
    return;

  g_autofree BwComplex *complexes = g_new (BwComplex, found->len);
  g_autofree Clusters *self = g_new (Clusters, 1);
  BwWidth widths[BW_COMPLEX_LEADS] = { 0 };
  gboolean is_step[MOST_CLUSTERS] = { 0 };

  self->n = 0;
  for (guint i = 0; i < found->len; i++) {
    complexes[i].n_leads = n_leads;
    for (guint k = 0; k < n_leads; k++) {
      bw_complex_lead_sample (&complexes[i].leads[k], traces[k].values, traces[k].n,
                              BW_QRS (found, i)->centre, species->qrs_s * traces[k].rate_hz);
      complexes[i].leads[k].weight = BW_QRS (found, i)->weights[k];
    }
    add_beat (self, found, i, &complexes[i]);
  }
  for (int i = 0; i < self->n; i++) {
    bw_template_settle (&self->templates[i]);
    is_step[i] = bw_complex_is_step (&self->templates[i].mean);
  }

  const int reference = choose_reference (self, found);

  for (guint k = 0; k < n_leads; k++)
    widths[k] = bw_complex_lead_width (&self->templates[reference].mean.leads[k]);
  for (guint i = 0; i < found->len; i++) {
    BwQrs *qrs = BW_QRS (found, i);
    const int own = qrs->beat.cluster;
    float form[BW_N_FORMS] = { 0 };

    compare_with_reference (&self->templates[reference], widths, &complexes[i],
                            &complexes[MAX (i, 1) - 1], form);
    form[BW_FORM_UNLIKE_OWN] = form[BW_FORM_UNLIKE];
    if (own >= 0 && own != reference)
      form[BW_FORM_UNLIKE_OWN] =
          bw_unlikeness (bw_template_match (&self->templates[own], &complexes[i], NULL));
    form[BW_FORM_SPIKE] = (float) follows_spike (
        traces, n_leads, bw_trace_time (traces, qrs->centre), species->qrs_s);
    if (own >= 0 && is_step[own])
      qrs->likeness = 0;
    store_form (qrs, form);
  }
  for (int i = 0; i < self->n; i++) {
    const BwCluster cluster = { .mean = self->templates[i].mean,
                                .n_members = self->templates[i].n_members,
                                .reference = reference };

    g_array_append_val (chunk->clusters, cluster);
  }
}
