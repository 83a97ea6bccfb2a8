/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Synthetic recordings with known answers. */

#include "support/bw-hearts.h"

#include "detect/bw-input-open.h"
#include "formats/edf/bw-edf-writer.h"
#include "rhythm/bw-pipeline.h"

BwSource *
bw_test_source (BwHeartPlan plan, BwSensor sensor)
{
  return bw_synthetic_source_new (&plan, NULL, &sensor, 1);
}

BwSource *
bw_test_intervals (const double *ms, guint n_given, guint n)
{
  BwSource *source = bw_source_new ("intervals");
  double time_ms = 0;

  source->signal = BW_SIGNAL_RR;
  for (guint i = 0; i <= n; i++) {
    bw_source_add_beat (source, time_ms / 1000);
    time_ms += ms[i % n_given];
  }
  return source;
}

GArray *
bw_test_samples (const BwSource *source)
{
  GArray *samples = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (float)),
                                      BW_CHANNEL (source, 0)->n_samples);

  g_assert_true (bw_source_read (source, 0, 0, samples->len, (float *) samples->data, NULL));
  return samples;
}

BwAssessment *
bw_test_assess (BwSource *source, const char *options, const BwSettings *settings)
{
  const BwSettings used = settings != NULL ? *settings : bw_settings_standard ();
  g_autoptr (BwOptions) said = bw_options_from_string (options);
  g_autoptr (GError) error = NULL;

  if (said->species != BW_SPECIES_UNKNOWN)
    source->species = said->species;

  g_autoptr (BwInput) input = bw_input_new (source, said, &used, &error);
  g_autoptr (BwAnalysis) analysis =
      input != NULL ? bw_pipeline_run (input, &(BwRun){ .for_display = TRUE }, &error) : NULL;

  g_assert_no_error (error);
  bw_source_unref (source);
  return bw_assess (analysis, NULL, &used);
}

BwMeasures
bw_test_summary (const BwAssessment *assessment)
{
  return bw_measure (assessment, 0, assessment->analysis->duration_s);
}

double
bw_test_bad_share (const BwAssessment *assessment)
{
  return bw_assessment_time_shares (assessment).bad_s / assessment->analysis->duration_s;
}

void
bw_test_match (const double *truth_s, gssize n_truth, const BwBeats *found, double tolerance_s,
               GArray *missed, GArray *extra)
{
  for (gssize i = 0, k = 0; i < n_truth || k < found->n;) {
    const double lead_s =
        (k < found->n ? found->time_s[k] : INFINITY) - (i < n_truth ? truth_s[i] : INFINITY);

    if (lead_s > tolerance_s + 1e-9) {
      g_array_append_val (missed, truth_s[i++]);
    } else if (lead_s < -tolerance_s - 1e-9) {
      g_array_append_val (extra, found->time_s[k++]);
    } else {
      i++;
      k++;
    }
  }
}

double
bw_test_f1 (BwHeartPlan plan, const BwBeats *found, double tolerance_s)
{
  g_autoptr (BwHeart) heart = bw_heart_new (&plan);
  g_autoptr (GArray) wrong = g_array_new (FALSE, FALSE, sizeof (double));

  bw_test_match ((const double *) heart->beats_s->data, heart->beats_s->len, found, tolerance_s,
                 wrong, wrong);
  return 1 - wrong->len / (double) (heart->beats_s->len + found->n);
}

const char *
bw_test_write_edf (const char *name, BwSpeciesId species, BwSource *source)
{
  g_autoptr (GError) error = NULL;

  source->species = species;
  source->start = bw_clock_parse (BW_TEST_START);
  bw_edf_write (bw_test_path (name), source, &(BwEdfExport){ 0, source->duration_s }, NULL, &error);
  g_assert_no_error (error);
  bw_source_unref (source);
  return bw_test_path (name);
}

const char *
bw_test_copy_edf (const char *path, int number)
{
  enum {
    END_OF_PATIENT_FIELD = 87
  };
  g_autofree char *bytes = NULL;
  gsize size;

  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  bytes[END_OF_PATIENT_FIELD] = (char) ('0' + number);
  return bw_test_write_bytes (bw_test_printf ("copy-%d.edf", number), bytes, size);
}

static const char *
write_dog (const char *name, const BwHeartPlan *plan)
{
  const BwSensor sensors[] = {
    { BW_SENSOR_ECG, "ECG I", "mV", 200, 1, 0.012, 0.045 },
    { BW_SENSOR_SOUND_LEVEL, "Sound level", "dB", 1 },
  };

  return bw_test_write_edf (name, BW_SPECIES_DOG,
                            bw_synthetic_source_new (plan, NULL, sensors, G_N_ELEMENTS (sensors)));
}

const char *
bw_test_write_dog (const char *name, guint32 seed)
{
  return write_dog (name, &(BwHeartPlan){ seed,
                                          360,
                                          70,
                                          15,
                                          0.2,
                                          0.04,
                                          { { BW_EVENT_SCRATCHING, 80, 12 },
                                            { BW_EVENT_PAUSE, 205, 5 },
                                            { BW_EVENT_LOOSE_ELECTRODE, 303, 90 } } });
}

const char *
bw_test_write_clean_dog (const char *name, guint32 seed)
{
  return write_dog (name, &(BwHeartPlan){ seed, 360, 85, 20, 0.15, 0.04 });
}

static void
keep_review (GObject *object, GAsyncResult *result, gpointer review)
{
  g_autoptr (GError) error = NULL;

  *(BwReview **) review = bw_review_open_finish (result, &error);
  g_assert_no_error (error);
}

BwReview *
bw_test_open_review (const char *path)
{
  BwReview *review = NULL;

  bw_review_open_async (path, TRUE, NULL, NULL, keep_review, &review);
  BW_WAIT_FOR (review != NULL && bw_review_count_loading (review, NULL) == 0);
  return review;
}

BwSnapshot *
bw_test_snapshot (BwReview *review, guint index)
{
  g_assert_cmpuint (index, <, bw_review_get_recordings (review)->len);
  return bw_recording_get_snapshot (bw_review_get_recordings (review)->pdata[index]);
}
