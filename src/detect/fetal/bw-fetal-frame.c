/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the fetal beats in one frame, by independent components. */

#include "detect/fetal/bw-fetal-frame.h"

#include <math.h>

#include "detect/fetal/bw-maternal.h"
#include "dsp/bw-filter.h"
#include "dsp/bw-stats.h"

#define ENERGY_BLUR_S 0.012
#define SHORTEST_PERIOD_S 0.28
#define LONGEST_PERIOD_S 0.8
#define PACE_WINDOW_S 8.0
/* The pace may be taken for half of what it is, and a tachycardia may be beyond the range. Either
 * shows as peaks of this share halfway between beats. */
#define HALFWAY_SHARE 0.7F
#define HALFWAY_WITHIN 0.04
/* The threshold is the energy's moving mean, over this long either way, plus this many of its
 * standard deviations. The picker lowers it where a beat is due. */
#define THRESHOLD_REACH_S 0.65
#define THRESHOLD_DEVIATIONS 0.6F
#define HIGHEST_PEAK 3.0F
#define REGULARITY 40.0F
#define MOST_INTERVAL_COST 2.5F
/* An interval within this share of the one before counts as steady. */
#define STEADY_WITHIN 0.05
/* An output is periodic from this share of steady intervals, and needs no rival from the second. */
#define LEAST_STEADY_SHARE 0.45
#define PLAINLY_STEADY_SHARE 0.95
/* A mean period within this share of the mother's, or of a half or twice hers, may be her own. */
#define CLOSE_PERIOD_WITHIN 0.15
/* From this share of steady intervals, an output with a period of its own comes before any other.
 * At 0.7 it lost 0.1 of F1 on set A of the Challenge 2013. */
#define CONVINCING_STEADY_SHARE 0.85
/* With more of its beats at one distance from the mother's, an output is what is left of hers. */
#define MOST_LOCKED_SHARE 0.4
#define MOST_RESTARTS 2
#define TEMPLATE_REACH_S 0.022
#define N_REFINEMENTS 2

typedef struct {
  GArray *beats;
  double steady_share;
  /* Its mean period sets it apart from the mother. */
  gboolean has_own_period;
  double row[BW_ICA_MAX];
} Trial;

/* How many deviations @curve stands above its moving mean. */
static void
standardise (const BwCurve *curve)
{
  const gssize reach = lround (THRESHOLD_REACH_S * curve->rate_hz);
  g_autofree float *mean = g_new (float, 2 * curve->n);
  float *squares = mean + curve->n;

  bw_filter_mean (curve->values, curve->n, reach, mean);
  for (gssize i = 0; i < curve->n; i++) {
    curve->values[i] -= mean[i];
    squares[i] = curve->values[i] * curve->values[i];
  }
  bw_filter_mean (squares, curve->n, reach, mean);
  for (gssize i = 0; i < curve->n; i++)
    curve->values[i] /= sqrtf (MAX (mean[i], 1e-20F));
}

static gboolean
has_own_period (const BwFrame *frame, const GArray *beats)
{
  if (beats->len < 2)
    return FALSE;

  const double *maternal_s = (const double *) frame->maternal_s->data;
  const double from_s = BW_CANDIDATE (beats, 0)->time_s;
  const double to_s = BW_CANDIDATE (beats, beats->len - 1)->time_s;
  const gssize first = bw_lower_bound (maternal_s, frame->maternal_s->len, from_s);
  const gssize last = bw_lower_bound (maternal_s, frame->maternal_s->len, to_s) - 1;

  if (last <= first)
    return FALSE;

  const double octaves = log2 ((to_s - from_s) / (beats->len - 1) * (double) (last - first) /
                               (maternal_s[last] - maternal_s[first]));

  return fabs (octaves - round (octaves)) > log2 (1 + CLOSE_PERIOD_WITHIN);
}

/* The share of the frame that steady intervals fill. It is 0 for beats whose phase follows the
 * mother's, which alone tells them from hers where the periods are close. */
static double
judge (const BwFrame *frame, const GArray *beats)
{
  g_autofree double *times_s = g_new (double, beats->len + 1);
  double steady_s = 0;

  for (guint i = 0; i < beats->len; i++) {
    times_s[i] = BW_CANDIDATE (beats, i)->time_s;

    const double interval_s = i > 0 ? times_s[i] - times_s[i - 1] : 0;

    if (i >= 2 && interval_s < 1.2 * LONGEST_PERIOD_S &&
        fabs (interval_s / (times_s[i - 1] - times_s[i - 2]) - 1) < STEADY_WITHIN)
      steady_s += interval_s;
  }
  if (beats->len < 4 || bw_maternal_lock (frame->maternal_s, times_s, beats->len) >
                            MOST_LOCKED_SHARE + 1.0 / beats->len)
    return 0;
  return steady_s / ((double) frame->n / frame->rate_hz) * (beats->len + 1) / (beats->len - 2);
}

/* Whether most intervals have a peak like their beats' in the middle. */
static gboolean
skips_beats (const BwCurve *curve, const GArray *beats)
{
  guint n_halved = 0;

  for (guint i = 1; i < beats->len; i++) {
    const BwCandidate *beat = BW_CANDIDATE (beats, i);
    const double length = (beat->time_s - beat[-1].time_s) * curve->rate_hz;
    const double middle = (beat->time_s - curve->first_s) * curve->rate_hz - length / 2;
    const gssize reach = lround (HALFWAY_WITHIN * length);

    n_halved += bw_max (curve->values + lround (middle) - reach, 2 * reach + 1) >
                HALFWAY_SHARE * MIN (beat->height, beat[-1].height);
  }
  return beats->len > 4 && n_halved > 0.6 * beats->len;
}

static Trial
track (const BwFrame *frame, const BwCurve *curve, const double *row)
{
  const BwPeriodRange range = { SHORTEST_PERIOD_S, LONGEST_PERIOD_S, PACE_WINDOW_S };
  const BwPickRules rules = { 0.85 * SHORTEST_PERIOD_S, MOST_INTERVAL_COST, 1, 0 };

  standardise (curve);

  g_autoptr (GArray) paces = bw_curve_follow_pace (curve, &range);
  Trial trial = { bw_curve_find_peaks (curve, 0) };

  for (guint i = 0; i < trial.beats->len; i++) {
    BwCandidate *peak = BW_CANDIDATE (trial.beats, i);

    *peak = (BwCandidate){ peak->time_s, MIN (peak->height, HIGHEST_PEAK) - THRESHOLD_DEVIATIONS,
                           peak->height,
                           (float) bw_pace_at (paces, curve, &range, peak->time_s).period_s,
                           REGULARITY };
  }

  g_autoptr (GArray) peaks = g_array_copy (trial.beats);

  bw_curve_pick (trial.beats, &rules, 2);
  if (skips_beats (curve, trial.beats)) {
    const BwPickRules fast = { rules.refractory_s / 2, MOST_INTERVAL_COST, 1, 0 };

    for (guint i = 0; i < peaks->len; i++)
      BW_CANDIDATE (peaks, i)->expected_s /= 2;
    bw_curve_pick (peaks, &fast, 2);
    g_array_unref (trial.beats);
    trial.beats = g_steal_pointer (&peaks);
  }
  trial.has_own_period = has_own_period (frame, trial.beats);
  trial.steady_share = judge (frame, trial.beats);
  memcpy (trial.row, row, sizeof trial.row);
  return trial;
}

static void
keep_better (Trial *best, Trial trial, double allowance)
{
  const gboolean better =
      trial.steady_share > best->steady_share - allowance && trial.steady_share > 0;

  g_array_unref (better ? best->beats : trial.beats);
  if (better)
    *best = trial;
}

static gboolean
comes_first (const Trial *trial)
{
  return trial->has_own_period && trial->steady_share >= CONVINCING_STEADY_SHARE;
}

static gboolean
needs_no_rival (const Trial *trial)
{
  return trial->has_own_period && trial->steady_share >= PLAINLY_STEADY_SHARE;
}

static void
try_output (const BwFrame *frame, const double *row, Trial *best)
{
  g_autofree float *output = g_new (float, 2 * frame->n);
  const BwCurve energy = { output + frame->n, frame->n, frame->first_s, frame->rate_hz };

  bw_unmix (row, frame->leads, frame->n_leads, frame->n, output);
  for (gssize i = 0; i < frame->n; i++)
    output[i] *= output[i];
  bw_filter_blur (output, frame->n, ENERGY_BLUR_S * frame->rate_hz, energy.values);
  for (gssize i = 0; i < frame->n; i++)
    energy.values[i] = sqrtf (energy.values[i]);

  const Trial trial = track (frame, &energy, row);

  /* An allowance of 1 outweighs any difference in steadiness. */
  keep_better (best, trial, comes_first (&trial) - comes_first (best));
}

/* The median beat of one channel. */
static void
find_template (const BwFrame *frame, const float *channel, const GArray *beats, gssize reach,
               float *template)
{
  g_autofree float *column = g_new (float, beats->len);

  for (gssize k = -reach; k <= reach; k++) {
    for (guint i = 0; i < beats->len; i++) {
      const gssize at =
          lround ((BW_CANDIDATE (beats, i)->time_s - frame->first_s) * frame->rate_hz) + k;

      column[i] = channel[CLAMP (at, 0, frame->n - 1)];
    }
    template[k + reach] = bw_quantile_in_place (column, beats->len, 0.5);
  }
}

/* Beats that are mostly right show what the fetal beat looks like in every direction. Matching all
 * directions against that lifts it further out of the noise than any one component does. */
static Trial
refine (const BwFrame *frame, const BwUnmixing *directions, const GArray *beats)
{
  const gssize reach = lround (TEMPLATE_REACH_S * frame->rate_hz);
  const gssize length = 2 * reach + 1;
  g_autofree float *channel = g_new (float, frame->n);
  g_autofree float *match = g_new0 (float, frame->n);
  g_autofree float *templates = g_new0 (float, length *BW_ICA_MAX + length);
  float *strengths = templates + length * BW_ICA_MAX;
  const BwCurve curve = { match, frame->n, frame->first_s, frame->rate_hz };
  double row[BW_ICA_MAX] = { 0 };

  for (int k = 0; k < directions->n_components; k++) {
    float *template = templates + k * length;

    bw_unmix (directions->rows[k], frame->leads, frame->n_leads, frame->n, channel);
    find_template (frame, channel, beats, reach, template);
    for (gssize tap = 0; tap < length; tap++) {
      const float weight = template[tap];

      strengths[tap] += weight * weight;
      for (gssize i = reach; i < frame->n - reach; i++)
        match[i] += weight * channel[i + tap - reach];
    }
  }

  /* The trace to show is the direction in which the beat's peak points. */
  const gssize peak = bw_argmax (strengths, length);

  for (int k = 0; k < directions->n_components; k++)
    for (int lead = 0; lead < frame->n_leads; lead++)
      row[lead] +=
          templates[k * length + peak] * directions->rows[k][lead] / MAX (strengths[peak], 1e-12F);

  Trial trial = track (frame, &curve, row);

  for (guint i = 0; i < trial.beats->len; i++)
    BW_CANDIDATE (trial.beats, i)->time_s += (double) (peak - reach) / frame->rate_hz;
  return trial;
}

static void
try_components (const BwFrame *frame, const BwUnmixing *unmixing, Trial *best)
{
  for (int k = 0; k < unmixing->n_components && !needs_no_rival (best); k++)
    if (frame->component == 0 || frame->component == k + 1)
      try_output (frame, unmixing->rows[k], best);
}

static void
try_everything (const BwFrame *frame, BwFetalMemory *memory, Trial *best)
{
  try_output (frame, memory->row, best);
  try_components (frame, &memory->unmixing, best);
  for (int lead = 0; lead < frame->n_leads && !needs_no_rival (best); lead++) {
    double row[BW_ICA_MAX] = { 0 };

    row[lead] = 1;
    try_output (frame, row, best);
  }
  for (int restart = 1; restart <= MOST_RESTARTS && best->steady_share < LEAST_STEADY_SHARE;
       restart++) {
    const BwUnmixing fresh =
        bw_ica (frame->leads, frame->n_leads, frame->n, BW_FETAL_MAX_COMPONENTS, NULL, restart);

    try_components (frame, &fresh, best);
  }
}

GArray *
bw_fetal_frame_find (const BwFrame *frame, BwFetalMemory *memory, gboolean *periodic)
{
  Trial best = { g_array_new (FALSE, FALSE, sizeof (BwCandidate)) };
  BwUnmixing directions = bw_whiten (frame->leads, frame->n_leads, frame->n);

  memory->unmixing = bw_ica (frame->leads, frame->n_leads, frame->n, BW_FETAL_MAX_COMPONENTS,
                             memory->unmixing.n_components > 0 ? &memory->unmixing : NULL, 0);
  if (frame->component == 0) {
    try_everything (frame, memory, &best);
  } else {
    /* The reviewer's choice is shown even where it holds no beats. */
    if (frame->component <= memory->unmixing.n_components)
      memcpy (best.row, memory->unmixing.rows[frame->component - 1], sizeof best.row);
    try_components (frame, &memory->unmixing, &best);
    directions.n_components = 1;
    memcpy (directions.rows[0], best.row, sizeof best.row);
  }
  /* The refined beats are better timed, so they stand unless they are clearly less steady. */
  for (int i = 0; i < N_REFINEMENTS && best.beats->len > 0; i++)
    keep_better (&best, refine (frame, &directions, best.beats), 0.1);

  memcpy (memory->row, best.row, sizeof best.row);
  *periodic = best.steady_share >= LEAST_STEADY_SHARE;
  return best.beats;
}
