/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What users of other tools complain of. Those about the window are in app/test-detail.c. */

#include "support/bw-hearts.h"

static const char *
write_column (const char *name, const char *head, BwSource *source)
{
  g_autoptr (GArray) samples = bw_test_samples (source);
  g_autoptr (GString) text = g_string_new (head);

  for (guint i = 0; i < samples->len; i++)
    g_string_append_printf (text, "%.4f\n", g_array_index (samples, float, i));
  bw_source_unref (source);
  return bw_test_write (name, text->str);
}

/* Two minutes that alternate about 800 ms, and then two about 1000 ms. */
static const char *
write_two_halves (void)
{
  g_autoptr (GString) text = g_string_new ("RR (ms)\n");

  for (int i = 0; i < 270; i++)
    g_string_append_printf (text, "%d\n", (i < 150 ? 790 : 990) + 20 * (i % 2));
  return bw_test_write ("halves.csv", text->str);
}

static const char *
analyse_without (const char *from, const char *to)
{
  const char *path = write_two_halves ();

  BW_CLI ("add", "--review", bw_test_path ("r.beatwall"), "--species", "dog", path);
  BW_CLI ("exclude", "--review", bw_test_path ("r.beatwall"), "--from", from, "--to", to, path);
  return BW_CLI ("analyze", "--json", "--review", bw_test_path ("r.beatwall"));
}

static void
test_excluding_changes_the_numbers (void)
{
  BW_ASSERT_NEAR (
      bw_test_json_number (BW_CLI ("analyze", "--json", "--species", "dog", write_two_halves ()),
                           "summary.mean_hr_bpm"),
      67.5, 0.01);
  BW_ASSERT_NEAR (bw_test_json_number (analyse_without ("0", "120"), "summary.mean_hr_bpm"), 60,
                  0.02);
}

static void
test_no_difference_across_a_hole (void)
{
  BW_ASSERT_NEAR (bw_test_json_number (analyse_without ("118", "122"), "summary.rmssd_ms"), 20,
                  0.001);
}

static void
test_rate_and_unit_are_never_assumed (void)
{
  const char *path =
      write_column ("ecg.csv", "", bw_test_source ((BwHeartPlan){ 1, 30, 60 }, BW_TEST_ECG));

  BW_ASSERT_HAS (bw_test_cli (BW_WORDS ("analyze", path)).err, "--rate");
  BW_ASSERT_NEAR (bw_test_json_number (BW_CLI ("analyze", "--json", "--rate", "250", path),
                                       "summary.mean_hr_bpm"),
                  60, 0.1);
  BW_ASSERT_HAS (
      bw_test_cli (BW_WORDS ("analyze", bw_test_write ("rr.csv", "RR (s)\n800\n810\n790\n"))).err,
      "--unit");
}

static void
test_rates_are_no_waveform (void)
{
  BW_ASSERT_HAS (
      bw_test_cli (BW_WORDS ("analyze",
                             bw_test_write ("hr.txt", "Phone timestamp;HR "
                                                      "[bpm]\n2025-03-04T10:00:00;71\n2025-03-"
                                                      "04T10:00:01;72\n2025-03-04T10:00:02;74\n")))
          .err,
      "heart rates");
  BW_ASSERT_HAS (
      bw_test_cli (BW_WORDS ("analyze", bw_test_write ("bare.txt", "71\n72\n74\n73\n70\n"))).err,
      "heart rates");
  g_assert_cmpstr (
      bw_test_json_string (BW_CLI ("analyze", "--json", write_two_halves ()), "signal"), ==, "rr");
}

static void
test_every_route_gives_one_rmssd (void)
{
  const char *path = bw_test_write_clean_dog ("Rex.edf", 1);
  const char *json = BW_CLI ("analyze", "--json", "--window", "360", path);
  const double rmssd_ms = bw_test_json_number (json, "summary.rmssd_ms");
  const char *intervals =
      bw_test_write ("again.csv", BW_CLI ("analyze", "--csv", "--intervals", path));

  BW_CLI ("report", "-o", bw_test_path ("a.pdf"), path);
  BW_ASSERT_NEAR (bw_test_json_number (json, "windows.0.rmssd_ms"), rmssd_ms, 0);
  BW_ASSERT_HAS (BW_CLI ("analyze", path), bw_test_printf ("%.1f ms", rmssd_ms));
  BW_ASSERT_HAS (BW_CLI ("analyze", "--csv", "--window", "360", path),
                 bw_test_printf (",%.10g,", rmssd_ms));
  BW_ASSERT_HAS (bw_test_pdf_text (bw_test_path ("a.pdf")), bw_test_printf ("%.1f ms", rmssd_ms));
  BW_ASSERT_HAS (bw_test_pdf_text (bw_test_path ("a.pdf")), "Hann");
  BW_ASSERT_NEAR (bw_test_json_number (BW_CLI ("analyze", "--json", "--species", "dog", intervals),
                                       "summary.rmssd_ms"),
                  rmssd_ms, 0.01);
}

static void
test_flat_and_noise_are_honest (void)
{
  for (const char *const *signal = BW_WORDS ("ecg", "ppg", "pcg", "surface"); *signal != NULL;
       signal++)
    for (int noise = 0; noise <= 1; noise++) {
      const char *path =
          write_column ("nothing.csv", "",
                        bw_test_source ((BwHeartPlan){ 1, 60, 60 },
                                        (BwSensor){ BW_SENSOR_ECG, "", "", 1000, 0, noise }));
      const char *json =
          BW_CLI ("analyze", "--json", "--beats", "--rate", "1000", "--signal", *signal, path);

      g_test_message ("%s, noise %d", *signal, noise);
      g_assert_cmpstr (bw_test_json_string (json, "windows.0.verdict"), !=, "ok");
      g_assert_cmpstr (bw_test_json_string (json, "bad_spans.0.reason"), ==,
                       noise ? "noise" : "flat");
      /* A body surface's beat is so faint that stretches of noise can pass for it. */
      g_assert_true (isnan (bw_test_json_number (json, "summary.mean_hr_bpm")) ||
                     (noise && g_str_equal (*signal, "surface")));
      g_assert_true (noise || bw_test_json_length (json, "beats_s") == 0);
      BW_CLI ("report", "-o", bw_test_path ("a.pdf"), "--rate", "1000", "--signal", *signal, path);
      BW_ASSERT_LACKS (bw_test_pdf_text (bw_test_path ("a.pdf")), "nan");
    }
}

static void
test_animals_are_not_humans (void)
{
  const BwHeartPlan plan = { 1, 30, 600, 150, 0.02, 0.02 };
  const char *path = write_column (
      "mouse.csv", "ECG\n",
      bw_test_source (plan, (BwSensor){ BW_SENSOR_ECG, "", "", 1000, -1, 0.01, 0.008 }));
  const char *assumed = BW_CLI ("analyze", "--json", "--rate", "1000", path);

  BW_ASSERT_HAS (assumed, "--species");
  BW_ASSERT_NEAR (bw_test_json_number (
                      BW_CLI ("analyze", "--json", "--rate", "1000", "--species", "mouse", path),
                      "summary.mean_hr_bpm"),
                  600, 25);
}

static void
test_tall_t_waves (void)
{
  const BwHeartPlan plan = { 1, 60, 60 };
  g_autoptr (BwSource) source = bw_test_source (plan, BW_TEST_ECG);
  g_autoptr (GArray) samples = bw_test_samples (source);

  /* Beats come on each half second, and these waves are half as tall again. */
  for (guint i = 0; i < samples->len; i++)
    g_array_index (samples, float, i) += (float) (1.5 * exp (-pow ((i % 250 - 190.0) / 12, 2) / 2));

  g_autoptr (BwAssessment) assessment =
      bw_test_assess (bw_source_new_from_samples ("ECG", "mV", 250, samples), NULL, NULL);

  BW_ASSERT_NEAR (bw_test_f1 (plan, &assessment->beats, 0.005), 1, 0);
}

static void
test_odd_header_field_blocks_nothing (void)
{
  const char *path = bw_test_write_clean_dog ("Rex.edf", 1);
  g_autofree char *bytes = NULL;
  gsize size;

  /* The date, the time and the header's own length. */
  g_file_get_contents (path, &bytes, &size, NULL);
  memset (bytes + 168, '?', 24);
  BW_ASSERT_NEAR (bw_test_json_number (
                      BW_CLI ("analyze", "--json", bw_test_write_bytes ("odd.edf", bytes, size)),
                      "summary.sdnn_ms"),
                  bw_test_json_number (BW_CLI ("analyze", "--json", path), "summary.sdnn_ms"), 0);
}

static void
test_short_strips_give_reasons (void)
{
  for (int length_s = 10; length_s <= 30; length_s += 10) {
    const char *json =
        BW_CLI ("analyze", "--json",
                bw_test_write_edf ("strip.edf", BW_SPECIES_HUMAN,
                                   bw_test_source ((BwHeartPlan){ 1, length_s, 70, 15, 0.04, 0.02 },
                                                   BW_TEST_ECG)));

    BW_ASSERT_NEAR (bw_test_json_number (json, "summary.mean_hr_bpm"), 70, 4);
    g_assert_cmpfloat (bw_test_json_number (json, "summary.rmssd_ms"), >, 0);
    g_assert_true (isnan (bw_test_json_number (json, "summary.lf_ms2")));
    g_assert_cmpstr (bw_test_json_string (json, "summary.missing.lf_ms2"), ==, "too_short");
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/complaints/excluding-changes-the-numbers", test_excluding_changes_the_numbers);
  g_test_add_func ("/complaints/no-difference-across-a-hole", test_no_difference_across_a_hole);
  g_test_add_func ("/complaints/rate-and-unit-are-never-assumed",
                   test_rate_and_unit_are_never_assumed);
  g_test_add_func ("/complaints/rates-are-no-waveform", test_rates_are_no_waveform);
  g_test_add_func ("/complaints/every-route-gives-one-rmssd", test_every_route_gives_one_rmssd);
  g_test_add_func ("/complaints/flat-and-noise-are-honest", test_flat_and_noise_are_honest);
  g_test_add_func ("/complaints/animals-are-not-humans", test_animals_are_not_humans);
  g_test_add_func ("/complaints/tall-t-waves", test_tall_t_waves);
  g_test_add_func ("/complaints/odd-header-field-blocks-nothing",
                   test_odd_header_field_blocks_nothing);
  g_test_add_func ("/complaints/short-strips-give-reasons", test_short_strips_give_reasons);
  return bw_test_run ();
}
