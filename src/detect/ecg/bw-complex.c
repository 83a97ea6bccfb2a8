/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Samples, averages and compares heartbeats' shapes. */

#include "detect/ecg/bw-complex.h"

#include <math.h>

#include "dsp/bw-hot.h"

/* In QRS widths: for a human, the P wave is looked for from 300 to 90 ms before the centre, and the
 * T wave from 125 to 365 ms after it. */
#define P_FROM (-4.3)
#define P_STEP 0.2
#define T_FROM 1.8
#define T_STEP 0.23
/* A shift may explain this much of a complex, squared. More is another shape. */
#define MOST_SHIFT_POWER 0.15F
/* At length 1, the ends of a perfect step are 0.35 apart, and its slope is in one place. */
#define STEP_END_POINTS 8
#define LEAST_STEP_JUMP 0.3F
#define MOST_STEP_SPREAD 1.0F
#define TINY 1e-20F

static const BwEight first_places = { 0, 1, 2, 3, 4, 5, 6, 7 };

static inline __attribute__ ((always_inline)) void
take_off_mean (float *points, int n)
{
  BwEight sums = { 0 };

  for (int i = 0; i < n; i += 8)
    sums += BW_EIGHT_AT (points + i);

  const float mean = BW_EIGHT_SUM (sums) / (float) n;

  for (int i = 0; i < n; i++)
    points[i] -= mean;
}

static inline float
normalise (float *points)
{
  const float size = sqrtf (bw_points_dot (points, points, BW_QRS_POINTS) + TINY);
  const float scale = 1 / size;

  for (int i = 0; i < BW_QRS_POINTS; i++)
    points[i] *= scale;
  return size;
}

/* Each point is the mean of three samples, as these waves are slow and faint. */
static inline __attribute__ ((always_inline)) void
sample_wave (float *restrict points, const float *restrict values, float first, float step)
{
  int places[BW_WAVE_POINTS];

  for (int i = 0; i < BW_WAVE_POINTS; i++)
    places[i] = (int) (first + step * (float) i + 0.5F);
  for (int i = 0; i < BW_WAVE_POINTS; i++)
    points[i] = (values[places[i] - 1] + values[places[i]] + values[places[i] + 1]) * (1 / 3.0F);
  take_off_mean (points, BW_WAVE_POINTS);
}

static inline __attribute__ ((always_inline)) void
take_off_slope (float *points)
{
  const float middle = (BW_WAVE_POINTS - 1) / 2.0F;
  const float squares = BW_WAVE_POINTS * (BW_WAVE_POINTS * BW_WAVE_POINTS - 1) / 12.0F;
  BwEight moments = { 0 };

  for (int i = 0; i < BW_WAVE_POINTS; i += 8)
    moments += BW_EIGHT_AT (points + i) * (first_places + ((float) i - middle));

  const float slope = BW_EIGHT_SUM (moments) / squares;

  for (int i = 0; i < BW_WAVE_POINTS; i++)
    points[i] -= slope * ((float) i - middle);
}

BW_HOT void
bw_complex_lead_sample (BwComplexLead *self, const float *values, gssize n, double centre,
                        double width)
{
  const gssize first = (gssize) (centre + P_FROM * width) - 3;
  const gssize end = (gssize) (centre + (T_FROM + T_STEP * BW_WAVE_POINTS) * width) + 3;
  g_autofree float *padded = first < 0 || end > n ? g_new (float, end - first) : NULL;
  const float *around = padded != NULL ? padded : values + first;
  const float at = (float) (centre - (double) first);
  const float step = (float) (BW_QRS_STEP * width);

  for (gssize i = first; padded != NULL && i < end; i++)
    padded[i - first] = values[CLAMP (i, 0, n - 1)];
  for (int i = 0; i < BW_QRS_POINTS; i++) {
    const float position = at + step * ((float) i - (BW_QRS_POINTS - 1) / 2.0F);
    const int before = (int) position;

    self->qrs[i] =
        around[before] + (position - (float) before) * (around[before + 1] - around[before]);
  }
  take_off_mean (self->qrs, BW_QRS_POINTS);
  self->size = normalise (self->qrs);
  sample_wave (self->p, around, at + (float) (P_FROM * width), (float) (P_STEP * width));
  take_off_slope (self->p);
  sample_wave (self->t, around, at + (float) (T_FROM * width), (float) (T_STEP * width));
}

static inline void
find_slope (const float *restrict qrs, float *restrict slope)
{
  slope[0] = slope[BW_QRS_POINTS - 1] = 0;
  for (int i = 1; i + 1 < BW_QRS_POINTS; i++)
    slope[i] = (qrs[i + 1] - qrs[i - 1]) / 2;
}

BW_HOT BwWidth
bw_complex_lead_width (const BwComplexLead *self)
{
  BwEight sums[3] = { 0 };

  /* The last eight overlap those before, so that they end inside the complex. */
  for (int i = 1; i < BW_QRS_POINTS - 1; i += 8) {
    const int at = MIN (i, BW_QRS_POINTS - 9);
    const BwEight places = first_places + (float) at;
    const BwEight slope = (BW_EIGHT_AT (self->qrs + at + 1) - BW_EIGHT_AT (self->qrs + at - 1)) / 2;
    const BwEight powers = BW_EIGHT_CHOOSE (places >= (float) i, slope * slope, (BwEight){ 0 });

    sums[0] += powers;
    sums[1] += powers * places;
    sums[2] += powers * places * places;
  }

  const float power = BW_EIGHT_SUM (sums[0]) + TINY;
  const float middle = BW_EIGHT_SUM (sums[1]) / power;
  const float variance = BW_EIGHT_SUM (sums[2]) / power - middle * middle;

  return (BwWidth){ .bluntness = -bw_rough_log (MAX (power, 1e-3F)) / 2,
                    .spread = bw_rough_log (MAX (variance, 1)) / 2 };
}

BwWidth
bw_complex_width (const BwComplex *self)
{
  BwWidth width = { 0 };

  for (guint k = 0; k < self->n_leads; k++) {
    const BwComplexLead *lead = &self->leads[k];
    const BwWidth own = bw_complex_lead_width (lead);
    float power = TINY;
    float moment = 0;

    for (int i = 1; i + 1 < BW_QRS_POINTS; i++) {
      const float bend = lead->qrs[i - 1] - 2 * lead->qrs[i] + lead->qrs[i + 1];

      power += bend * bend * bend * bend;
      moment += bend * bend * bend * bend * (2 * (float) i / (BW_QRS_POINTS - 1) - 1);
    }
    width.bluntness += lead->weight * own.bluntness;
    width.spread += lead->weight * own.spread;
    width.sharpness += lead->weight * sqrtf (sqrtf (power));
    width.sharpest_at += lead->weight * moment / power;
  }
  return width;
}

gboolean
bw_complex_is_step (const BwComplex *self)
{
  float jump = 0;

  for (guint k = 0; k < self->n_leads; k++) {
    const float *qrs = self->leads[k].qrs;
    float difference = 0;

    for (int i = 0; i < STEP_END_POINTS; i++)
      difference += qrs[BW_QRS_POINTS - 1 - i] - qrs[i];
    jump += self->leads[k].weight * fabsf (difference) / STEP_END_POINTS;
  }
  return jump > LEAST_STEP_JUMP && bw_complex_width (self).spread < MOST_STEP_SPREAD;
}

BW_HOT void
bw_template_add (BwTemplate *self, const BwComplex *member, guint n_members)
{
  const guint before = self->n_members;

  self->sum.n_leads = member->n_leads;
  for (guint k = 0; k < member->n_leads; k++) {
    const BwComplexLead *restrict lead = &member->leads[k];
    BwComplexLead *restrict sum = &self->sum.leads[k];
    const float weight = lead->weight * (float) n_members;

    for (int i = 0; i < BW_QRS_POINTS; i++)
      sum->qrs[i] += weight * lead->qrs[i];
    for (int i = 0; i < BW_WAVE_POINTS; i++) {
      sum->p[i] += weight * lead->p[i];
      sum->t[i] += weight * lead->t[i];
    }
    sum->size += weight * lead->size;
    sum->weight += weight;
  }
  self->n_members += n_members;
  /* The mean moves less and less, so it is worked out again each time the members double. */
  if ((before ^ self->n_members) > before)
    bw_template_settle (self);
}

BW_HOT void
bw_template_settle (BwTemplate *self)
{
  self->mean = self->sum;
  for (guint k = 0; k < self->mean.n_leads; k++) {
    BwComplexLead *lead = &self->mean.leads[k];
    const float scale = 1 / (lead->weight + TINY);

    for (int i = 0; i < BW_QRS_POINTS; i++)
      lead->qrs[i] *= scale;
    for (int i = 0; i < BW_WAVE_POINTS; i++) {
      lead->p[i] *= scale;
      lead->t[i] *= scale;
    }
    lead->size = lead->size * scale + TINY;
    lead->weight /= (float) self->n_members;
    normalise (lead->qrs);
    find_slope (lead->qrs, self->slopes[k]);
    normalise (self->slopes[k]);
  }
}

BW_HOT float
bw_template_match (const BwTemplate *self, const BwComplex *other, float *leads)
{
  float sum = 0;
  float total = TINY;

  for (guint k = 0; k < other->n_leads; k++) {
    const float *qrs = other->leads[k].qrs;
    const float along = bw_points_dot (qrs, self->mean.leads[k].qrs, BW_QRS_POINTS);
    const float shifted = bw_points_dot (qrs, self->slopes[k], BW_QRS_POINTS);
    const float weight = MIN (other->leads[k].weight, self->mean.leads[k].weight);
    const float match =
        along * sqrtf (1 + MIN (shifted * shifted / (along * along + TINY), MOST_SHIFT_POWER));

    if (leads != NULL)
      leads[k] = MIN (match, 1);
    sum += weight * match;
    total += weight;
  }
  return MIN (sum / total, 1);
}

float
bw_template_size_ratio (const BwTemplate *self, const BwComplex *other)
{
  float sum = 0;

  for (guint k = 0; k < other->n_leads; k++)
    sum += other->leads[k].weight * bw_rough_log (other->leads[k].size / self->mean.leads[k].size);
  return sum;
}
