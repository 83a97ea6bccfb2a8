/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the likeliest sequence of beats among candidates, by dynamic programming. */

#include "detect/bw-beat-picker.h"

#include <math.h>

#include "dsp/bw-stats.h"

/* Past this many expected intervals the cost has reached its limit, or as good as. */
#define FAR_INTERVALS 2.5

static float
interval_cost (const BwCandidate *from, const BwCandidate *to, const BwPickRules *rules)
{
  const float interval_s = (float) (to->time_s - from->time_s);
  /* Within a few percent of the logarithm of the ratio, and much cheaper. */
  const float departure = 2 * (interval_s - to->expected_s) / (interval_s + to->expected_s);
  const float lower =
      1 - MIN (to->height, from->height) / MAX (MAX (to->height, from->height), 1e-6F);
  const float soon = MAX (1 - interval_s / (float) rules->echo_s, 0);

  return MIN (to->regularity * departure * departure, rules->most_cost) +
         (soon > 0 ? rules->echo_cost * lower * MIN (4 * soon, 1) : 0);
}

GArray *
bw_pick_beats (const BwCandidate *candidates, guint n, const BwPickRules *rules)
{
  GArray *chosen = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autofree double *total = g_new0 (double, n + 1);
  /* The candidate before each in its best sequence, and the best end up to each; -1 for none. */
  g_autofree int *before = g_new0 (int, n + 1);
  g_autofree int *best_until = g_new0 (int, n + 1);

  for (int i = 0; i < (int) n; i++) {
    const BwCandidate *to = &candidates[i];
    const double far_s = MAX (FAR_INTERVALS * to->expected_s, rules->echo_s);
    double best = 0;
    int k = i - 1;

    before[i] = -1;
    for (; k >= 0; k--) {
      const double interval_s = to->time_s - candidates[k].time_s;
      const int from = interval_s > far_s ? best_until[k] : k;
      const gboolean twins = to->shape > 0 && to->shape == candidates[k].shape;
      const double value = interval_s < rules->refractory_s - (twins ? rules->leeway_s : 0)
                               ? -INFINITY
                               : total[from] - interval_cost (&candidates[from], to, rules);

      if (value > best) {
        best = value;
        before[i] = from;
      }
      if (interval_s > far_s)
        break;
    }
    total[i] = best + to->evidence;
    best_until[i] = i > 0 && total[best_until[i - 1]] >= total[i] ? best_until[i - 1] : i;
  }

  for (int i = n > 0 && total[best_until[n - 1]] > 0 ? best_until[n - 1] : -1; i >= 0;
       i = before[i])
    g_array_append_val (chosen, i);
  for (guint i = 0; i < chosen->len / 2; i++) {
    const guint held = g_array_index (chosen, guint, i);

    g_array_index (chosen, guint, i) = g_array_index (chosen, guint, chosen->len - 1 - i);
    g_array_index (chosen, guint, chosen->len - 1 - i) = held;
  }
  return chosen;
}

gboolean
bw_pick_expect (BwCandidate *candidates, guint n, const GArray *chosen, gssize reach)
{
  const guint *index = (const guint *) chosen->data;
  const gssize n_intervals = (gssize) chosen->len - 1;

  if (n_intervals < 2)
    return FALSE;

  g_autofree float *intervals = g_new (float, n_intervals);
  g_autofree float *medians = g_new (float, n_intervals);
  gssize at = 0;

  for (gssize i = 0; i < n_intervals; i++)
    intervals[i] = (float) (candidates[index[i + 1]].time_s - candidates[index[i]].time_s);
  bw_running_quantile (intervals, n_intervals, reach, 0.5, medians);
  for (guint i = 0; i < n; i++) {
    while (at + 1 < n_intervals && index[at + 1] < i)
      at++;
    candidates[i].expected_s = medians[at];
  }
  return TRUE;
}
