/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The name, unit and definition of each measure. */

#include "measures/bw-measure-info.h"

#include <glib/gi18n.h>

static const BwMeasureInfo infos[BW_N_ALL_MEASURES] = {
  [BW_MEAN_HR] = { "mean_hr_bpm", N_ ("Heart rate"), N_ ("bpm"), 1, BW_GROUP_MAIN,
                   N_ ("60,000 divided by the mean interval in ms") },
  [BW_SDNN] = { "sdnn_ms", N_ ("SDNN"), N_ ("ms"), 1, BW_GROUP_MAIN,
                N_ ("Standard deviation of the normal intervals") },
  [BW_RMSSD] = { "rmssd_ms", N_ ("RMSSD"), N_ ("ms"), 1, BW_GROUP_MAIN,
                 N_ ("Root mean square of the changes between neighbours") },
  [BW_PNN] = { "pnn_percent", N_ ("pNN"), N_ ("%"), 1, BW_GROUP_TIME,
               N_ ("Share of the changes between neighbours above the species’ threshold") },
  [BW_SD1] = { "sd1_ms", N_ ("SD1"), N_ ("ms"), 1, BW_GROUP_POINCARE,
               N_ ("Spread of the Poincaré plot across its long axis") },
  [BW_SD2] = { "sd2_ms", N_ ("SD2"), N_ ("ms"), 1, BW_GROUP_POINCARE,
               N_ ("Spread of the Poincaré plot along its long axis") },
  [BW_SD_PRODUCT] = { "sd1_sd2_product_ms2", N_ ("SD1 × SD2"), N_ ("ms²"), 0, BW_GROUP_POINCARE,
                      N_ ("Grows with the area of the Poincaré plot") },
  [BW_BALANCE] = { "balance_ms", N_ ("Autonomic balance"), N_ ("ms"), 1, BW_GROUP_POINCARE,
                   N_ ("Root of SD1 × SD2; higher at rest") },
  [BW_SD_RATIO] = { "sd1_sd2_ratio", N_ ("SD1 / SD2"), "", 2, BW_GROUP_POINCARE,
                    N_ ("Short-term against long-term variability") },
  [BW_POINT_STEP] = { "poincare_step_ms", N_ ("Point distance"), N_ ("ms"), 1, BW_GROUP_POINCARE,
                      N_ ("Mean distance between successive Poincaré points") },
  [BW_VLF] = { "vlf_ms2", N_ ("VLF"), N_ ("ms²"), 0, BW_GROUP_SPECTRUM,
               N_ ("Power of the very slow swings") },
  [BW_LF] = { "lf_ms2", N_ ("LF"), N_ ("ms²"), 0, BW_GROUP_SPECTRUM,
              N_ ("Power of the slow swings") },
  [BW_HF] = { "hf_ms2", N_ ("HF"), N_ ("ms²"), 0, BW_GROUP_SPECTRUM,
              N_ ("Power of the swings at the pace of breathing") },
  [BW_LF_HF] = { "lf_hf", N_ ("LF / HF"), "", 2, BW_GROUP_SPECTRUM,
                 N_ ("Slow against fast power") },
  [BW_BREATHING] = { "resp_bpm", N_ ("Breathing rate"), N_ ("/min"), 1, BW_GROUP_MAIN,
                     N_ ("Median of the minutes in which the beats show it") },
  [BW_BRIDGED] = { "bridged_percent", N_ ("Bridged"), N_ ("%"), 1, BW_GROUP_SPECTRUM,
                   N_ ("Share of the spectrum’s time that is interpolated across gaps") },
  [BW_BREATHING_MINUTES] = { "resp_minutes", N_ ("Minutes with breathing"), N_ ("min"), 0,
                             BW_GROUP_TIME, N_ ("How many minutes the breathing rate rests on") },
  [BW_TOTAL] = { "total_ms2", N_ ("Total power"), N_ ("ms²"), 0, BW_GROUP_SPECTRUM,
                 N_ ("VLF, LF and HF together") },
  [BW_LF_NU] = { "lf_nu", N_ ("LF, normalised"), N_ ("n.u."), 1, BW_GROUP_SPECTRUM,
                 N_ ("100 × LF / (LF + HF)") },
  [BW_HF_NU] = { "hf_nu", N_ ("HF, normalised"), N_ ("n.u."), 1, BW_GROUP_SPECTRUM,
                 N_ ("100 × HF / (LF + HF)") },
  [BW_LF_PEAK] = { "lf_peak_hz", N_ ("LF peak"), N_ ("Hz"), 3, BW_GROUP_SPECTRUM,
                   N_ ("Where the spectrum is highest in the LF band") },
  [BW_HF_PEAK] = { "hf_peak_hz", N_ ("HF peak"), N_ ("Hz"), 3, BW_GROUP_SPECTRUM,
                   N_ ("Where the spectrum is highest in the HF band") },
  [BW_TRIANGULAR] = { "triangular_index", N_ ("Triangular index"), "", 1, BW_GROUP_HISTOGRAM,
                      N_ ("Number of intervals over the tallest bin of 1/128 s") },
  [BW_TINN] = { "tinn_ms", N_ ("TINN"), N_ ("ms"), 0, BW_GROUP_HISTOGRAM,
                N_ ("Base of the triangle that best fits the histogram") },
  [BW_SDANN] = { "sdann_ms", N_ ("SDANN"), N_ ("ms"), 1, BW_GROUP_TIME,
                 N_ ("Standard deviation of the five-minute means") },
  [BW_SDNN_INDEX] = { "sdnn_index_ms", N_ ("SDNN index"), N_ ("ms"), 1, BW_GROUP_TIME,
                      N_ ("Mean of the five-minute standard deviations") },
  [BW_STRESS] = { "stress_index", N_ ("Stress index"), "", 1, BW_GROUP_HISTOGRAM,
                  N_ ("Root of Baevsky’s index; higher when the histogram is tall and narrow") },
  [BW_APEN] = { "apen", N_ ("Approximate entropy"), "", 2, BW_GROUP_COMPLEXITY,
                N_ ("How seldom two like intervals are followed by a third like one, self-matches "
                    "included") },
  [BW_SAMPEN] = { "sampen", N_ ("Sample entropy"), "", 2, BW_GROUP_COMPLEXITY,
                  N_ ("How seldom two like intervals are followed by a third like one, without "
                      "self-matches") },
  [BW_DFA_ALPHA1] = { "dfa_alpha1", N_ ("DFA α1"), "", 2, BW_GROUP_COMPLEXITY,
                      N_ ("Growth of the fluctuation over 4 to 12 beats; 0.5 is random") },
  [BW_DFA_ALPHA2] = { "dfa_alpha2", N_ ("DFA α2"), "", 2, BW_GROUP_COMPLEXITY,
                      N_ ("Growth of the fluctuation over 13 to 64 beats") },
  [BW_DECELERATION] = { "deceleration_capacity_ms", N_ ("Deceleration capacity"), N_ ("ms"), 1,
                        BW_GROUP_TIME, N_ ("Mean slowing around the intervals that lengthen") },
  [BW_TURBULENCE_ONSET] = { "turbulence_onset_percent", N_ ("Turbulence onset"), N_ ("%"), 2,
                            BW_GROUP_TIME,
                            N_ ("Change from the two intervals before a ventricular beat to the "
                                "two after its pause") },
  [BW_TURBULENCE_SLOPE] = { "turbulence_slope_ms", N_ ("Turbulence slope"), N_ ("ms"), 1,
                            BW_GROUP_TIME,
                            N_ ("Steepest rise per beat over five of the 15 intervals after that "
                                "pause") },
};

const BwMeasureInfo *
bw_measure_info (BwMeasure measure)
{
  g_assert (measure < BW_N_ALL_MEASURES);
  return &infos[measure];
}

const char *
bw_measure_group_title (BwMeasureGroup group)
{
  static const char *const titles[BW_N_MEASURE_GROUPS] = {
    [BW_GROUP_MAIN] = N_ ("Main Measures"),
    [BW_GROUP_POINCARE] = N_ ("Poincaré Plot"),
    [BW_GROUP_SPECTRUM] = N_ ("Spectrum"),
    [BW_GROUP_HISTOGRAM] = N_ ("Histogram"),
    [BW_GROUP_COMPLEXITY] = N_ ("Fluctuation and Entropy"),
    [BW_GROUP_TIME] = N_ ("Further Measures"),
  };

  g_return_val_if_fail (group < BW_N_MEASURE_GROUPS, NULL);
  return _ (titles[group]);
}
