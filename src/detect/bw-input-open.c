/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the kind of signal and the channels to analyse. */

#include "detect/bw-input-open.h"

#include <glib/gi18n.h>
#include <math.h>

#include "detect/bw-front-end.h"
#include "detect/bw-recognise.h"
#include "formats/bw-formats.h"

/* Slower channels are a monitor's readings, not waveforms. */
#define LEAST_WAVEFORM_HZ 8

static BwSignal
signal_of_role (BwRole role)
{
  for (BwSignal signal = BW_SIGNAL_ECG; signal < BW_SIGNAL_RR; signal++)
    if (role != BW_ROLE_UNKNOWN && bw_front_end_for (signal)->role == role)
      return signal;
  return BW_SIGNAL_UNKNOWN;
}

static gboolean
fail_with_channels (const BwSource *source, const char *cause, GError **error)
{
  g_autofree char *list = bw_source_list_channels (source);

  return BW_FAIL (error, BW_ERROR_NEEDS_CHANNEL, _ ("%s Choose one with --channel: %s."), cause,
                  list);
}

/* A whole label is the best match, then a number, then the label without its unit. */
static int
find_channel (const BwSource *source, const char *name)
{
  guint64 number;

  for (guint i = 0; i < source->channels->len; i++)
    if (g_ascii_strcasecmp (BW_CHANNEL (source, i)->label, name) == 0)
      return (int) i;
  if (g_ascii_string_to_unsigned (name, 10, 1, MAX (source->channels->len, 1), &number, NULL))
    return (int) number - 1;
  for (guint i = 0; i < source->channels->len; i++) {
    const char *label = BW_CHANNEL (source, i)->label;

    if (g_ascii_strncasecmp (label, name, strlen (name)) == 0 &&
        strchr (" ([", label[strlen (name)]) != NULL)
      return (int) i;
  }
  return -1;
}

static gboolean
take_named (BwInput *self, const char *names, GError **error)
{
  g_auto (GStrv) list =
      g_strsplit (names, ",", find_channel (self->source, names) >= 0 ? 1 : BW_MAX_LEADS);

  for (char **name = list; *name != NULL; name++) {
    const int channel = find_channel (self->source, g_strstrip (*name));
    g_autofree char *cause = g_strdup_printf (_ ("There is no channel “%s”."), *name);

    if (channel < 0)
      return fail_with_channels (self->source, cause, error);
    self->channels[self->n_channels++] = channel;
  }
  return TRUE;
}

static gboolean
take_role (BwInput *self, BwRole role)
{
  for (guint i = 0; i < self->source->channels->len && self->n_channels < BW_MAX_LEADS; i++) {
    const BwChannel *channel = BW_CHANNEL (self->source, i);

    if (channel->role == role && channel->rate_hz >= LEAST_WAVEFORM_HZ)
      self->channels[self->n_channels++] = i;
  }
  return self->n_channels > 0;
}

static gboolean
take_by_label (BwInput *self)
{
  /* Abdominal leads come first, because such files often have a chest lead too. */
  static const BwRole heart_roles[] = { BW_ROLE_ABDOMINAL, BW_ROLE_ECG, BW_ROLE_PPG, BW_ROLE_PCG,
                                        BW_ROLE_SURFACE };

  if (self->signal != BW_SIGNAL_UNKNOWN) {
    const gboolean electric = self->signal == BW_SIGNAL_ECG || self->signal == BW_SIGNAL_FETAL;

    /* Radar's I and Q, and abdominal leads, may be labelled as if they were chest leads. */
    if (self->signal == BW_SIGNAL_SURFACE && self->source->channels->len == 2 &&
        take_named (self, "I,Q", NULL))
      return TRUE;
    self->n_channels = 0;
    return take_role (self, bw_front_end_for (self->signal)->role) ||
           (electric && (take_role (self, BW_ROLE_ECG) || take_role (self, BW_ROLE_ABDOMINAL)));
  }
  if (self->source->channels->len == 2 && take_named (self, "I,Q", NULL)) {
    self->signal = BW_SIGNAL_SURFACE;
    return TRUE;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (heart_roles); i++) {
    self->n_channels = 0;
    /* One belt round the abdomen measures breathing. */
    if (take_role (self, heart_roles[i]) &&
        self->n_channels >= bw_front_end_for (signal_of_role (heart_roles[i]))->least_channels)
      return TRUE;
  }
  self->n_channels = 0;
  return FALSE;
}

static gboolean
choose_channels (BwInput *self, const BwOptions *options, GError **error)
{
  const BwSource *source = self->source;
  double fastest_hz = 0;

  if (options->channel != NULL)
    return take_named (self, options->channel, error);
  if (take_by_label (self) || take_role (self, BW_ROLE_UNKNOWN))
    return TRUE;

  /* The user has said what the only channel is, whatever its label. */
  self->n_channels = self->signal != BW_SIGNAL_UNKNOWN && source->channels->len == 1;
  self->channels[0] = 0;
  if (self->n_channels > 0)
    return TRUE;

  for (guint i = 0; i < source->channels->len; i++)
    fastest_hz = MAX (fastest_hz, BW_CHANNEL (source, i)->rate_hz);
  if (fastest_hz < LEAST_WAVEFORM_HZ || bw_path_has_ending (source->path, "ACC.csv") ||
      bw_path_has_ending (source->path, "ACC.txt"))
    return BW_FAIL (
        error, BW_ERROR_SIDE_FILE,
        _ ("The file holds only readings such as heart rate or temperature, and no waveform of the "
           "heart. Open the waveform’s file, or name a channel with --channel."));
  return fail_with_channels (source, _ ("No channel is labelled as a heart signal."), error);
}

static gboolean
settle_waveform (BwInput *self, const BwOptions *options, GError **error)
{
  if (!choose_channels (self, options, error))
    return FALSE;

  const gboolean unlabelled =
      signal_of_role (bw_input_channel (self, 0)->role) == BW_SIGNAL_UNKNOWN;

  if (self->signal == BW_SIGNAL_UNKNOWN)
    self->signal = signal_of_role (bw_input_channel (self, 0)->role);
  if (self->signal == BW_SIGNAL_UNKNOWN && !bw_recognise_signal (self, error))
    return FALSE;
  if (unlabelled && options->channel == NULL)
    bw_recognise_channels (self);
  else if (options->channel == NULL &&
           self->n_channels > bw_front_end_for (self->signal)->most_channels)
    bw_recognise_dead_channels (self);

  const BwFrontEnd *front_end = bw_front_end_for (self->signal);
  /* A complex must hold a sample. */
  const double least_rate_hz =
      MAX (front_end->least_rate_hz,
           self->signal == BW_SIGNAL_ECG ? round (1 / self->species.qrs_s) : 0);
  guint n_kept = 0;

  /* Leads are analysed sample by sample together. */
  self->rate_hz = bw_input_channel (self, 0)->rate_hz;
  for (guint i = 0; i < self->n_channels && n_kept < front_end->most_channels; i++)
    if (bw_input_channel (self, i)->rate_hz == self->rate_hz &&
        bw_input_channel (self, i)->n_samples == bw_input_channel (self, 0)->n_samples)
      self->channels[n_kept++] = self->channels[i];
  self->n_channels = n_kept;

  if (self->n_channels < front_end->least_channels)
    return BW_FAIL (error, BW_ERROR_NEEDS_SIGNAL,
                    _ ("This kind of signal needs %u leads or more, and there are %u. Name them "
                       "with --channel, or choose another --signal."),
                    front_end->least_channels, self->n_channels);
  if (self->rate_hz < least_rate_hz)
    return BW_FAIL (error, BW_ERROR_NEEDS_RATE,
                    _ ("At %g Hz the signal is too coarse to find beats in; %g Hz is the least. "
                       "Check --rate and --signal."),
                    self->rate_hz, least_rate_hz);
  if (self->signal == BW_SIGNAL_FETAL)
    self->species = bw_species_fetus ();
  return front_end->prepare == NULL || front_end->prepare (self, options, error);
}

BwInput *
bw_input_new (BwSource *source, const BwOptions *options, const BwSettings *settings,
              GError **error)
{
  g_autoptr (BwInput) self = g_atomic_rc_box_new0 (BwInput);

  self->source = bw_source_ref (source);
  self->original = bw_source_ref (source);
  self->settings = *settings;
  self->species = bw_species_get (source->species, settings->custom_bpm);
  self->species_assumed = source->species == BW_SPECIES_UNKNOWN;
  self->component = (int) options->component;
  self->signal = source->signal != BW_SIGNAL_UNKNOWN ? source->signal : options->signal;
  self->rate_hz = NAN;

  if (source->channels->len == 0)
    return g_steal_pointer (&self);
  if (self->signal == BW_SIGNAL_RR || self->signal == BW_SIGNAL_BEATS) {
    bw_set_error (error, BW_ERROR_NEEDS_SIGNAL,
                  _ ("This file holds a waveform, not intervals or beat times. Leave out --signal, "
                     "or choose another."));
    return NULL;
  }
  return settle_waveform (self, options, error) ? g_steal_pointer (&self) : NULL;
}

BwInput *
bw_input_open (const char *path, const BwOptions *options, const BwSettings *settings,
               GCancellable *cancellable, GError **error)
{
  if (g_file_test (path, G_FILE_TEST_IS_DIR)) {
    bw_set_error (
        error, BW_ERROR_UNREADABLE,
        _ ("There are no recordings in this folder. Choose one with EDF, WFDB, WAV or CSV files."));
    return NULL;
  }

  g_autoptr (BwSource) source = bw_source_open (path, options, cancellable, error);

  return source != NULL ? bw_input_new (source, options, settings, error) : NULL;
}
