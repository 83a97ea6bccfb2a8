/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Holds the readers of hospital, watch and laboratory formats to real files. */

#include "support/bw-opening.h"

/* In the last 0.2 s of the compressed AcqKnowledge copy, its writer has mixed two channels. */
#define COMPARED_S 61

static const char *
real_file (const char *name)
{
  return bw_test_data (bw_test_printf ("clinical-formats/%s", name));
}

static void
assert_case (const char *line)
{
  static const struct {
    const char *key;
    const char *found_at;
    double share;
  } figures[] = { { "rate_hz", "rate_hz", 0.003 },
                  { "duration_s", "duration_s", 0.01 },
                  { "mean_hr_bpm", "summary.mean_hr_bpm", 0.05 } };
  const char *words[16] = { "analyze", "--json", real_file (bw_test_json_string (line, "file")) };

  for (guint i = 0; i < bw_test_json_length (line, "args"); i++)
    words[3 + i] = bw_test_json_string (line, bw_test_printf ("args.%u", i));
  g_test_message ("%s", words[2]);

  const BwOutcome outcome = bw_test_cli (words);

  if (strstr (line, "\"error\"") != NULL) {
    BW_ASSERT_HAS (outcome.err, bw_test_json_string (line, "error"));
    return;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (figures); i++)
    if (strstr (line, figures[i].key) != NULL)
      BW_ASSERT_NEAR (bw_test_json_number (bw_test_output (outcome), figures[i].found_at) /
                          bw_test_json_number (line, figures[i].key),
                      1, figures[i].share);
  for (const char *const *key = BW_WORDS ("start", "signal", "species"); *key != NULL; key++)
    if (strstr (line, bw_test_printf ("\"%s\"", *key)) != NULL)
      BW_ASSERT_HAS (bw_test_json_string (outcome.out, *key), bw_test_json_string (line, *key));
}

static void
test_every_file_is_read_right (void)
{
  const char *cases = real_file ("cases.jsonl");

  if (cases == NULL)
    return;

  g_autofree char *text = g_strstrip (g_strdup (bw_test_read (cases)));
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);

  g_assert_cmpuint (g_strv_length (lines), >=, 25);
  for (char **line = lines; *line != NULL; line++)
    assert_case (*line);
}

static void
assert_same_samples (const char *first_name, const char *second_name, guint n_channels)
{
  g_autoptr (BwSource) first = bw_test_open (real_file (first_name), "");
  g_autoptr (BwSource) second = bw_test_open (real_file (second_name), "");
  guint n_compared = 0;

  for (guint k = 0; k < first->channels->len * second->channels->len; k++) {
    const guint a = k / second->channels->len;
    const guint b = k % second->channels->len;

    if (!g_str_equal (BW_CHANNEL (first, a)->label, BW_CHANNEL (second, b)->label))
      continue;

    gssize n[2];
    g_autofree float *x = bw_source_read_span (first, a, 0, COMPARED_S, &n[0], NULL, NULL);
    g_autofree float *y = bw_source_read_span (second, b, 0, COMPARED_S, &n[1], NULL, NULL);

    g_assert_cmpint (n[0], ==, n[1]);
    for (gssize i = 0; i < n[0]; i++)
      BW_ASSERT_NEAR (x[i], y[i], 1e-6);
    n_compared++;
  }
  g_assert_cmpuint (n_compared, ==, n_channels);
  g_assert_cmpstr (first->identifier, ==, second->identifier);
  g_assert_cmpstr (first->birth_date, ==, second->birth_date);
}

static void
test_one_recording_in_several_formats (void)
{
  if (real_file ("cases.jsonl") == NULL)
    return;
  assert_same_samples ("aecg-hl7-example.xml", "dicom-toolkit.dcm", 12);
  assert_same_samples ("aecg-hl7-example.xml", "scp-toolkit.scp", 12);
  assert_same_samples ("aecg-hl7-example.xml", "zip-hl7.zip", 12);
  assert_same_samples ("acq-nojournal-3.9.1-c.acq", "acq-nojournal-5.0.1.acq", 3);
}

/* A wrong scale is out by a factor of ten at least. */
static void
test_amplitudes_are_those_of_hearts (void)
{
  if (real_file ("cases.jsonl") == NULL)
    return;
  for (const char *const *name =
           BW_WORDS ("aecg-cvrg.xml", "dicom-mortara.dcm", "mfer-monitor.MWF", "muse-egm.xml",
                     "scp-PFE105-high.scp", "scp-raw.scp", "scp-welch-allyn.SCP", "sierra-103.xml",
                     "sierra-104.xml");
       *name != NULL; name++) {
    g_autoptr (BwSource) source = bw_test_open (real_file (*name), "");
    gssize n;
    g_autofree float *x = bw_source_read_span (source, 1, 0, 10, &n, NULL, NULL);
    float low = INFINITY;
    float high = -INFINITY;

    for (gssize i = 0; i < n; i++) {
      low = fminf (low, x[i]);
      high = fmaxf (high, x[i]);
    }
    g_test_message ("%s: %.2f mV", *name, high - low);
    g_assert_cmpstr (BW_CHANNEL (source, 1)->unit, ==, "mV");
    g_assert_cmpfloat (high - low, >, 0.3);
    g_assert_cmpfloat (high - low, <, 3);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/clinical-files/every-file-is-read-right", test_every_file_is_read_right);
  g_test_add_func ("/clinical-files/one-recording-in-several-formats",
                   test_one_recording_in_several_formats);
  g_test_add_func ("/clinical-files/amplitudes-are-those-of-hearts",
                   test_amplitudes_are_those_of_hearts);
  return bw_test_run ();
}
