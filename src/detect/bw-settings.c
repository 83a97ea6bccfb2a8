/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The settings that change figures, each with its option and its range. */

#include "detect/bw-settings.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-error.h"
#include "base/bw-number.h"

static const BwChoice axes[] = { { "identity", N_ ("Identity line") },
                                 { "principal", N_ ("Principal axes") },
                                 { NULL } };
static const BwChoice corrections[] = { { "auto", N_ ("Leave out abnormal beats") },
                                        { "off", N_ ("Take every interval as normal") },
                                        { NULL } };
static const BwChoice spectra[] = { { "welch", N_ ("Welch") },
                                    { "lomb", N_ ("Lomb-Scargle") },
                                    { "ar", N_ ("Autoregressive") },
                                    { NULL } };
static const BwChoice rules[] = { { "beats", N_ ("Trust in the beats") },
                                  { "basic", N_ ("Basic: flatness and variance") },
                                  { NULL } };
static const BwChoice decoders[] = { { "quadrature", N_ ("Quadrature") },
                                     { "peaks", N_ ("Peak count") },
                                     { NULL } };
static const BwChoice methods[] = { { "auto", N_ ("Automatic") },
                                    { "peak", N_ ("Spectral peak, by ratio") },
                                    { "share", N_ ("Spectral peak, by share") },
                                    { "count", N_ ("Count of maxima at rest") },
                                    { NULL } };
static const BwChoice references[] = { { "previous", N_ ("Previous period") },
                                       { "mean", N_ ("The day’s mean") },
                                       { "baseline", N_ ("Resting baseline") },
                                       { NULL } };
static const BwChoice estimators[] = {
  { "off", N_ ("Off") }, { "raw", N_ ("Raw") }, { "threshold", N_ ("Thresholded") }, { NULL }
};

#define AT(field) G_STRUCT_OFFSET (BwSettings, field)
/* clang-format off */
#define LIMITS(name, index, pause, fast, slow, v_share, v_count) \
  { name "-pause", N_("Pause, s"), BW_SETTING_LIMITS, AT (limits[index].pause_s), pause, 0.1, 30, 0.1 }, \
  { name "-fast", N_("Fast, bpm"), BW_SETTING_LIMITS, AT (limits[index].fast_bpm), fast, 30, 1500, 5 }, \
  { name "-slow", N_("Slow, bpm"), BW_SETTING_LIMITS, AT (limits[index].slow_bpm), slow, 0, 800, 5 }, \
  { name "-v-percent", N_("Ventricular beats, percent of all (0 for no limit)"), BW_SETTING_LIMITS, \
    AT (limits[index].v_percent), v_share, 0, 100, 1 }, \
  { name "-v-per-day", N_("Ventricular beats a day (0 for no limit)"), BW_SETTING_LIMITS, \
    AT (limits[index].v_per_day), v_count, 0, 100000, 50 }
/* clang-format on */

static const BwSetting settings[] = {
  { "window", N_ ("Window length, s"), BW_SETTING_WINDOWS, AT (window_s), 60, 10, 3600, 10 },
  { "flag-above", N_ ("Flag a window from this share bad, %"), BW_SETTING_WINDOWS,
    AT (flag_above_percent), 5, 0, 100, 1 },
  { "skip-above", N_ ("Skip a window from this share bad, %"), BW_SETTING_WINDOWS,
    AT (skip_above_percent), 80, 0, 100, 1 },
  { "correction", N_ ("Correction"), BW_SETTING_VARIABILITY, AT (correction),
    .choices = corrections },
  { "detrend", N_ ("Detrending, λ (0 for none)"), BW_SETTING_VARIABILITY, AT (detrend_lambda), 0, 0,
    100000, 100 },
  { "spectrum", N_ ("Spectrum"), BW_SETTING_VARIABILITY, AT (spectrum), .choices = spectra },
  { "segment", N_ ("Segment of the spectrum, s (0 for the species’ own)"), BW_SETTING_VARIABILITY,
    AT (segment_s), 0, 0, 3600, 10 },
  { "poincare-axes", N_ ("Poincaré spread along"), BW_SETTING_VARIABILITY, AT (axes),
    .choices = axes },
  { "quality", N_ ("Quality rule"), BW_SETTING_SIGNAL, AT (quality), .choices = rules },
  { "strictness", N_ ("Strictness of trust in the beats"), BW_SETTING_SIGNAL, AT (strictness), 1,
    0.5, 2, 0.1 },
  { "basic-flat", N_ ("Basic rule: flat up to, counts"), BW_SETTING_SIGNAL, AT (basic_flat_counts),
    30, 0, 255, 1 },
  /* xgettext:no-c-format */
  { "basic-flat-percent", N_ ("Basic rule: flat up to, % of the usual peak"), BW_SETTING_SIGNAL,
    AT (basic_flat_percent), 20, 0, 100, 1 },
  { "basic-variance", N_ ("Basic rule: noisy above this variance ratio"), BW_SETTING_SIGNAL,
    AT (basic_variance_ratio), 1, 0.5, 20, 0.1 },
  { "decoder", N_ ("Decoder for ECG sent as sound"), BW_SETTING_SIGNAL, AT (decoder),
    .choices = decoders },
  { "custom-rate", N_ ("Typical rate of the custom species, bpm"), BW_SETTING_SIGNAL,
    AT (custom_bpm), 100, 20, 1000, 5 },
  { "breathing", N_ ("Breathing method"), BW_SETTING_BREATHING, AT (breathing),
    .choices = methods },
  { "breathing-ratio", N_ ("Least ratio to the second peak"), BW_SETTING_BREATHING,
    AT (breathing_ratio), 3, 1, 20, 0.5 },
  { "breathing-share", N_ ("Least share of the power, %"), BW_SETTING_BREATHING,
    AT (breathing_share_percent), 40, 0, 100, 5 },
  { "cross-check", N_ ("Most difference in the cross-check, a minute"), BW_SETTING_BREATHING,
    AT (cross_check_bpm), 3, 0.5, 30, 0.5 },
  { "period", N_ ("Period, s"), BW_SETTING_TRENDS, AT (period_s), 300, 10, 21600, 300 },
  { "reference", N_ ("Compare each period with"), BW_SETTING_TRENDS, AT (reference),
    .choices = references },
  { "lf-hf", N_ ("LF/HF as a second estimator"), BW_SETTING_TRENDS, AT (lf_hf),
    .choices = estimators },
  { "other-signal", N_ ("Skin conductance or breathing as a further estimator"), BW_SETTING_TRENDS,
    AT (other_signal), .choices = estimators },
  LIMITS ("human", BW_SPECIES_HUMAN, 3, 150, 40, 10, 0),
  LIMITS ("child", BW_SPECIES_CHILD, 2, 180, 50, 10, 0),
  LIMITS ("infant", BW_SPECIES_INFANT, 1.5, 220, 80, 10, 0),
  LIMITS ("dog", BW_SPECIES_DOG, 4, 220, 25, 0, 300),
  LIMITS ("cat", BW_SPECIES_CAT, 2, 260, 90, 0, 0),
  LIMITS ("horse", BW_SPECIES_HORSE, 6, 100, 20, 0, 0),
  LIMITS ("rabbit", BW_SPECIES_RABBIT, 1.5, 380, 120, 0, 0),
  LIMITS ("rat", BW_SPECIES_RAT, 1, 550, 200, 0, 0),
  LIMITS ("mouse", BW_SPECIES_MOUSE, 0.8, 850, 250, 0, 0),
  LIMITS ("custom", BW_SPECIES_CUSTOM, 3, 220, 40, 0, 0),
  LIMITS ("fetus", BW_LIMITS_FETUS, 2, 180, 100, 0, 0),
};

const BwSetting *
bw_setting_at (guint index)
{
  return index < G_N_ELEMENTS (settings) ? &settings[index] : NULL;
}

const BwSetting *
bw_setting_find (const char *key)
{
  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++)
    if (g_str_equal (settings[i].key, key))
      return &settings[i];
  return NULL;
}

/* The bit of a limit that can follow the custom species' rate; 0 for any other setting. */
static guint
custom_limit_bit (const BwSetting *setting)
{
  static const gsize offsets[] = { AT (limits[BW_SPECIES_CUSTOM].pause_s),
                                   AT (limits[BW_SPECIES_CUSTOM].fast_bpm),
                                   AT (limits[BW_SPECIES_CUSTOM].slow_bpm) };

  for (guint i = 0; i < G_N_ELEMENTS (offsets); i++)
    if (setting->offset == offsets[i])
      return 1U << i;
  return 0;
}

/* Power laws through the standard limits at 100 bpm, which pass near the horse's and the mouse's.
 */
static void
follow_custom_rate (BwSettings *self)
{
  BwAlertLimits *limits = &self->limits[BW_SPECIES_CUSTOM];
  double *const fields[] = { &limits->pause_s, &limits->fast_bpm, &limits->slow_bpm };
  const double speed = pow (self->custom_bpm / 100, 0.75);
  const double values[] = { round (30 / speed) / 10, round (220 * speed),
                            round (0.4 * self->custom_bpm) };

  for (guint i = 0; i < G_N_ELEMENTS (fields); i++)
    if (!(self->fixed_custom_limits & 1U << i))
      *fields[i] = values[i];
}

BwSettings
bw_settings_standard (void)
{
  BwSettings self = { 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++)
    bw_settings_set (&self, &settings[i], settings[i].standard);
  self.fixed_custom_limits = 0;
  return self;
}

double
bw_settings_get (const BwSettings *self, const BwSetting *setting)
{
  gconstpointer field = (const char *) self + setting->offset;

  return setting->choices != NULL ? *(const int *) field : *(const double *) field;
}

void
bw_settings_set (BwSettings *self, const BwSetting *setting, double value)
{
  if (setting->choices != NULL)
    G_STRUCT_MEMBER (int, self, setting->offset) = (int) value;
  else
    G_STRUCT_MEMBER (double, self, setting->offset) = value;
  self->fixed_custom_limits |= custom_limit_bit (setting);
  if (setting->offset == AT (custom_bpm))
    follow_custom_rate (self);
}

char *
bw_settings_spell (const BwSettings *self, const BwSetting *setting)
{
  const double value = bw_settings_get (self, setting);

  if (custom_limit_bit (setting) & ~self->fixed_custom_limits)
    return g_strdup ("auto");
  return setting->choices != NULL ? g_strdup (setting->choices[(int) value].name)
                                  : bw_number_to_string (value, 6);
}

static gboolean
parse_choice (BwSettings *self, const BwSetting *setting, const char *value, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (int i = 0; setting->choices[i].name != NULL; i++) {
    if (g_ascii_strcasecmp (setting->choices[i].name, value) == 0) {
      bw_settings_set (self, setting, i);
      return TRUE;
    }
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", setting->choices[i].name);
  }
  return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("“%s” is no choice for --%s. Use one of: %s."),
                  value, setting->key, names->str);
}

gboolean
bw_settings_parse (BwSettings *self, const char *key, const char *value, GError **error)
{
  const BwSetting *setting = bw_setting_find (key);
  double number;

  if (setting == NULL)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("There is no option “%s”. Check its spelling."),
                    key);
  if (setting->choices != NULL)
    return parse_choice (self, setting, value, error);
  if (custom_limit_bit (setting) != 0 && g_ascii_strcasecmp (value, "auto") == 0) {
    self->fixed_custom_limits &= ~custom_limit_bit (setting);
    follow_custom_rate (self);
    return TRUE;
  }
  if (!bw_number_parse (value, &number) || number < setting->least || number > setting->most)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("--%s takes a number from %g to %g, not “%s”."),
                    key, setting->least, setting->most, value);
  bw_settings_set (self, setting, number);
  return TRUE;
}

gboolean
bw_settings_equal (const BwSettings *a, const BwSettings *b)
{
  const BwSetting *setting;

  for (guint i = 0; (setting = bw_setting_at (i)) != NULL; i++)
    if (bw_settings_get (a, setting) != bw_settings_get (b, setting))
      return FALSE;
  return TRUE;
}

char *
bw_settings_signature (const BwSettings *self)
{
  GString *signature = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++)
    if (settings[i].group == BW_SETTING_SIGNAL) {
      bw_number_append (signature, bw_settings_get (self, &settings[i]), 6);
      g_string_append_c (signature, ' ');
    }
  return g_string_free (signature, FALSE);
}
