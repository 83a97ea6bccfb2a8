/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Holds variability to a Kubios report, and tests it on real hearts with beats taken out. */

#include "support/bw-hearts.h"

#define N_RUNS 100
#define REMOVED_SHARE 0.02

static BwAssessment *
load (const char *path, const char *query, const BwSettings *settings)
{
  g_autoptr (BwOptions) options = bw_options_from_string (query);
  g_autoptr (BwLoad) loaded = bw_load_new (path, options, settings);

  bw_load_run (loaded, NULL, NULL);
  g_assert_no_error (loaded->error);
  return bw_assess (loaded->analysis, NULL, settings);
}

/* The figures are those of the Kubios HRV 3.1 report that the intervals come from. */
static void
test_kubios_report (void)
{
  static const struct {
    BwMeasure measure;
    double value;
    double share;
  } reported[] = {
    { BW_MEAN_HR, 84.8004, 1e-4 },   { BW_SDNN, 92.7945, 1e-4 },   { BW_RMSSD, 56.8586, 1e-4 },
    { BW_SD1, 40.253428, 1e-4 },     { BW_SD2, 124.983623, 1e-3 }, { BW_VLF, 4076.6279, 0.01 },
    { BW_LF, 5673.0207, 0.01 },      { BW_HF, 1873.5143, 0.01 },   { BW_TOTAL, 11628.2511, 0.01 },
    { BW_LF_NU, 75.1232, 0.01 },     { BW_HF_NU, 24.8094, 0.01 },  { BW_LF_PEAK, 0.086667, 0.01 },
    { BW_HF_PEAK, 0.196667, 0.01 },  { BW_STRESS, 7.7198, 0.01 },  { BW_TRIANGULAR, 11.75, 1e-9 },
    { BW_APEN, 0.8479, 0.01 },       { BW_SAMPEN, 0.7436, 0.01 },  { BW_DFA_ALPHA1, 1.3137, 0.01 },
    { BW_DFA_ALPHA2, 0.8112, 0.01 },
  };
  const char *path = bw_test_data ("kubios/rr.txt");
  BwSettings settings = bw_settings_standard ();

  if (path == NULL)
    return;

  g_autoptr (BwAssessment) usual = load (path, "species=human&signal=rr", &settings);

  BW_ASSERT_NEAR (bw_test_summary (usual).values[BW_LF] / 5673.0207, 1, 0.2);
  settings.correction = BW_CORRECTION_OFF;
  settings.segment_s = 300;

  g_autoptr (BwAssessment) alike = bw_assess (usual->analysis, NULL, &settings);
  const BwMeasures measures = bw_measure_all (alike, 0, alike->analysis->duration_s);

  for (gsize i = 0; i < G_N_ELEMENTS (reported); i++) {
    g_test_message ("%s: %g", bw_measure_info (reported[i].measure)->key,
                    measures.values[reported[i].measure]);
    BW_ASSERT_NEAR (measures.values[reported[i].measure] / reported[i].value, 1, reported[i].share);
  }
}

/* The first five minutes of @beats as a list, each beat missed with the chance @share. */
static BwMeasures
measure_thinned (const BwBeats *beats, double share, GRand *random)
{
  BwSource *source = bw_source_new ("thinned");

  source->signal = BW_SIGNAL_RR;
  for (gssize i = 0; i < beats->n && beats->time_s[i] <= 300; i++)
    if (g_rand_double (random) >= share)
      bw_source_add_beat (source, beats->time_s[i]);

  g_autoptr (BwAssessment) assessment = bw_test_assess (source, "species=human", NULL);

  return bw_test_summary (assessment);
}

/* Of N_RUNS, those in which both bands stay within 15%. */
static int
count_steady_runs (const char *name, const char *query)
{
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (BwAssessment) found = load (bw_test_data (name), query, &settings);
  const BwMeasures whole = measure_thinned (&found->beats, 0, random);
  int n_steady = 0;

  for (int run = 0; run < N_RUNS; run++) {
    const BwMeasures thinned = measure_thinned (&found->beats, REMOVED_SHARE, random);

    n_steady += fabs (thinned.values[BW_LF] / whole.values[BW_LF] - 1) < 0.15 &&
                fabs (thinned.values[BW_HF] / whole.values[BW_HF] - 1) < 0.15;
  }
  g_test_message ("%s: %d of %d", name, n_steady, N_RUNS);
  return n_steady;
}

static void
test_missed_beats_leave_the_spectrum (void)
{
  static const int records[] = { 16265, 16273, 16483, 16773, 16795, 17453, 18184, 19090, 19140 };

  if (bw_test_data ("healthy-ecg") == NULL)
    return;
  /* Much of this one's power is in a few lone long intervals, which nothing can restore. */
  g_assert_cmpint (count_steady_runs ("kubios/rr.txt", "species=human&signal=rr"), >=, 70);
  for (gsize i = 0; i < G_N_ELEMENTS (records); i++)
    g_assert_cmpint (
        count_steady_runs (bw_test_printf ("healthy-ecg/%d.hea", records[i]), "species=human"), >=,
        90);
}

/* The tapes of these records were played back with a wow of 10 cycles a minute. 102 is paced. */
static void
test_tape_wow_is_no_breathing (void)
{
  static const int records[] = { 100, 101, 102, 103, 105, 107, 109 };
  const BwSettings settings = bw_settings_standard ();

  if (bw_test_data ("human-ecg") == NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (records); i++) {
    g_autoptr (BwAssessment) found = load (
        bw_test_data (bw_test_printf ("human-ecg/%d.hea", records[i])), "species=human", &settings);

    g_assert_false (fabs (bw_test_summary (found).values[BW_BREATHING] - 10) < 0.3);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/real-variability/kubios-report", test_kubios_report);
  g_test_add_func ("/real-variability/missed-beats-leave-the-spectrum",
                   test_missed_beats_leave_the_spectrum);
  g_test_add_func ("/real-variability/tape-wow-is-no-breathing", test_tape_wow_is_no_breathing);
  return bw_test_run ();
}
