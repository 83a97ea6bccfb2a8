/* SPDX-License-Identifier: GPL-3.0-or-later */

/* No recording of an animal's arrhythmia is at hand, so these splice changes into real animals'
 * beats. */

#include <math.h>

#include "demo/bw-synthetic-heart.h"
#include "dsp/bw-stats.h"
#include "formats/bw-formats.h"
#include "measures/bw-summary.h"
#include "support/bw-trials.h"

#define RUN_BEATS 5
#define FIBRILLATION_S 60

static void
test_healthy_animals_have_no_findings (void)
{
  static const char *const sets[] = { "dog-ecg", "rabbit-ecg", "mouse-ecg", "dog-beats" };

  for (gsize k = 0; k < G_N_ELEMENTS (sets); k++) {
    g_auto (BwTrials) set = { 0 };

    for (guint i = 0, n = bw_trials_load (&set, sets[k]) ? set.trials->len : 0; i < n; i++) {
      const BwSummary summary = bw_summarise (BW_TRIAL (&set, i)->found, 0, INFINITY);

      g_assert_cmpuint (summary.episodes[BW_EPISODE_IRREGULAR].n, ==, 0);
      g_assert_cmpuint (summary.v.n_runs, ==, 0);
      g_assert_false (summary.v_burden_high);
    }
  }
}

/* Puts the animal's own complex, upside down and twice as wide, in place of @n_beats of its beats'
 * time. */
static void
splice_run (GArray *samples, const BwAssessment *found, gssize after, int n_beats)
{
  const double rate_hz = found->analysis->rate_hz;
  const double *time_s = found->beats.time_s + after;
  const long interval = lround (0.62 * (time_s[0] - time_s[-8]) / 8 * rate_hz);
  const long reach = interval / 4;
  const long model = lround (time_s[0] * rate_hz);
  const long first = model + interval / 2;
  float *values = (float *) samples->data;
  const float rest = bw_quantile (values + model - interval, 2 * interval, 0.5);
  const float *complex = values + model;

  for (long i = first; i < first + (n_beats + 1) * interval; i++) {
    const long place = (i - first) % interval - interval / 2;
    const double taper = cos (G_PI / 2 * (double) place / (double) (2 * reach + 1));

    values[i] = rest;
    if (i < first + n_beats * interval)
      values[i] -= (float) (1.3 * taper) * (complex[place / 2] - rest);
  }
}

static void
test_spliced_ventricular_beats (void)
{
  static const char *const sets[] = { "dog-ecg", "rabbit-ecg", "mouse-ecg" };
  double n_runs[2] = { 0 };
  double n_singles[2] = { 0 };

  for (gsize k = 0; k < G_N_ELEMENTS (sets); k++) {
    g_auto (BwTrials) set = { 0 };

    if (!bw_trials_load (&set, sets[k]))
      return;
    for (const BwTrial *trial = BW_TRIAL (&set, 0); trial < BW_TRIAL (&set, set.trials->len);
         trial++) {
      const BwAssessment *found = trial->found;
      g_autoptr (BwSource) source =
          bw_source_open (bw_test_printf ("%s/%s", bw_test_data (sets[k]),
                                          json_object_get_string_member (trial->truth, "file")),
                          NULL, NULL, NULL);
      g_autoptr (GArray) samples = bw_test_samples (source);
      const gssize stride = found->beats.n / 11;

      for (gssize i = 1; i <= 10; i++)
        splice_run (samples, found, i * stride, i % 2 == 0 ? RUN_BEATS : 1);

      g_autoptr (BwAssessment) spliced = bw_test_assess (
          bw_source_new_from_samples ("ECG", "mV", found->analysis->rate_hz, samples),
          bw_test_printf ("species=%s", bw_species_name (found->analysis->species.id)), NULL);

      for (gssize i = 1; i <= 10; i++) {
        const BwSummary summary = bw_summarise (spliced, found->beats.time_s[i * stride],
                                                found->beats.time_s[i * stride + RUN_BEATS + 1]);

        if (i % 2 == 0)
          n_runs[summary.v.n_runs > 0]++;
        else
          n_singles[summary.v.n_beats > 0]++;
      }
    }
  }
  bw_hold ("Spliced runs found, %", 100 * n_runs[1] / (n_runs[0] + n_runs[1]), 100, 100);
  bw_hold ("Spliced single beats found, %", 100 * n_singles[1] / (n_singles[0] + n_singles[1]), 100,
           100);
}

/* A dog in fibrillation beats at about 180 bpm. */
static void
test_spliced_fibrillation (void)
{
  g_auto (BwTrials) set = { 0 };
  double found_s = 0;
  double all_s = 0;

  if (!bw_trials_load (&set, "dog-beats"))
    return;
  for (guint k = 0; k < set.trials->len; k++) {
    const BwBeats *beats = &BW_TRIAL (&set, k)->found->beats;
    const double start_s = beats->time_s[beats->n / 2];
    BwSource *source = bw_source_new ("spliced");
    double time_s = start_s;

    source->signal = BW_SIGNAL_BEATS;
    for (gssize i = 0; i < beats->n / 2; i++)
      bw_source_add_beat (source, beats->time_s[i]);
    for (int i = 0; time_s < start_s + FIBRILLATION_S; i++) {
      bw_source_add_beat (source, time_s);
      time_s += 0.19 + 0.13 * exp (0.45 * bw_noise (k, i));
    }
    for (gssize i = beats->n / 2; i < beats->n; i++)
      bw_source_add_beat (source, beats->time_s[i] - start_s + time_s);

    g_autoptr (BwAssessment) spliced = bw_test_assess (source, "species=dog", NULL);
    const GArray *irregular = spliced->alerts[BW_EPISODE_IRREGULAR];

    found_s += bw_spans_cover (irregular, start_s, start_s + FIBRILLATION_S, BW_ANY_KIND);
    all_s += bw_spans_cover (irregular, 0, G_MAXDOUBLE, BW_ANY_KIND);
  }
  bw_hold ("Spliced fibrillation found, %", 100 * found_s / (FIBRILLATION_S * set.trials->len), 89,
           100);
  bw_hold ("Irregular time that is spliced fibrillation, %", 100 * found_s / all_s, 99, 100);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/real-animals/healthy-animals-have-no-findings",
                   test_healthy_animals_have_no_findings);
  g_test_add_func ("/real-animals/spliced-ventricular-beats", test_spliced_ventricular_beats);
  g_test_add_func ("/real-animals/spliced-fibrillation", test_spliced_fibrillation);
  return bw_test_run ();
}
