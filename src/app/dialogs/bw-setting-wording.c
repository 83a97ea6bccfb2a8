/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the preferences call each setting. */

#include "app/dialogs/bw-setting-wording.h"

#include <glib/gi18n.h>

static const struct {
  /* A setting's key, in which “*” stands for a species. */
  const char *pattern;
  const char *title;
  const char *explanation;
} wordings[] = {
  { "window", N_ ("Length of a Tile"), N_ ("In seconds") },
  { "flag-above", N_ ("Flag a Tile"), N_ ("When at least this percentage of it is bad signal") },
  { "skip-above", N_ ("Skip a Tile"),
    N_ ("When at least this percentage of it is bad signal, and it has no alert") },
  { "correction", N_ ("Abnormal Beats"),
    N_ ("Whether ectopic and missed beats count in variability") },
  { "detrend", N_ ("Remove Slow Trends"),
    N_ ("The smoothing parameter λ, as in Kubios. With 0, trends stay in") },
  { "segment", N_ ("Length of a Spectrum’s Segments"),
    N_ ("In seconds. With 0, the species decides") },
  { "poincare-axes", N_ ("Axes of the Poincaré Plot"),
    N_ ("The directions in which SD1 and SD2 are measured") },
  { "quality", N_ ("How Bad Signal Is Found"),
    N_ ("The basic rule is there to match other systems") },
  { "strictness", N_ ("Strictness"),
    N_ ("Above 1, more of the signal is called bad; below 1, less") },
  { "basic-flat", N_ ("Flat Signal, by Height"),
    N_ ("Under the basic rule, a second is flat if its peak is no higher than this, on a scale of "
        "0 to 255") },
  { "basic-flat-percent", N_ ("Flat Signal, by Comparison"),
    N_ ("Under the basic rule, a second is flat if its peak is no more than this percentage of the "
        "usual one") },
  { "basic-variance", N_ ("Noisy Signal"),
    N_ ("Under the basic rule, a second is noisy if it varies this many times as much as the last "
        "15 seconds") },
  { "custom-rate", N_ ("Heart Rate of the Custom Species"),
    N_ ("Its typical rate at rest, in beats a minute") },
  { "breathing", N_ ("How Breathing Is Found"),
    N_ ("From the way that the beats swing with each breath") },
  { "breathing-ratio", N_ ("Clear Peak, by Ratio"),
    N_ ("Breathing must stand this many times above the spectrum’s next peak") },
  { "breathing-share", N_ ("Clear Peak, by Share"),
    N_ ("Breathing must hold at least this percentage of the spectrum’s power") },
  { "cross-check", N_ ("Agreement With a Breathing Sensor"),
    N_ ("Flag a tile when the two rates differ by more breaths a minute than this") },
  { "*-pause", N_ ("Pause"), N_ ("At least this many seconds without a beat") },
  { "*-fast", N_ ("Fast Rate"), N_ ("Above this many beats a minute") },
  { "*-slow", N_ ("Slow Rate"), N_ ("Below this many beats a minute") },
  { "*-v-percent", N_ ("Frequent Ventricular Beats, by Share"),
    N_ ("At least this percentage of all beats. With 0, there is no limit") },
  { "*-v-per-day", N_ ("Frequent Ventricular Beats, by Number"),
    N_ ("At least this many in 24 hours. With 0, there is no limit") },
};

BwWording
bw_setting_get_wording (const BwSetting *setting)
{
  g_return_val_if_fail (setting != NULL, (BwWording){ 0 });
  for (gsize i = 0; i < G_N_ELEMENTS (wordings); i++)
    if (g_pattern_match_simple (wordings[i].pattern, setting->key))
      return (BwWording){ .title = _ (wordings[i].title),
                          .explanation = _ (wordings[i].explanation) };
  return (BwWording){ .title = _ (setting->title), .explanation = "" };
}
