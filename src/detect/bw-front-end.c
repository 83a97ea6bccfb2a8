/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The table of sensors. */

#include "detect/bw-front-end.h"

#include <glib/gi18n.h>
#include <math.h>

#include "detect/acoustic/bw-tone.h"
#include "detect/ecg/bw-ecg.h"
#include "detect/fetal/bw-fetal.h"
#include "detect/pulse/bw-heart-sounds.h"
#include "detect/pulse/bw-pulse.h"
#include "detect/pulse/bw-surface.h"

/* Keeps a chunk of sound at a high rate within a few tens of megabytes. */
#define MOST_CHUNK_SAMPLES 3e6

static const BwFrontEnd front_ends[BW_N_SIGNALS] = {
  [BW_SIGNAL_UNKNOWN] = { N_ ("Unknown") },
  [BW_SIGNAL_ECG] = { N_ ("ECG"), N_ ("ECG"), BW_ROLE_ECG, 1, 3, 25, 300, bw_ecg_detect },
  [BW_SIGNAL_PPG] = { N_ ("Pulse wave"), N_ ("Pulse"), BW_ROLE_PPG, 1, 1, 10, 300,
                      bw_pulse_detect },
  [BW_SIGNAL_PCG] = { N_ ("Heart sounds"), N_ ("Sound"), BW_ROLE_PCG, 1, 1, 300, 40,
                      bw_heart_sounds_detect },
  [BW_SIGNAL_SURFACE] = { N_ ("Body surface"), N_ ("Surface"), BW_ROLE_SURFACE, 1, 2, 8, 300,
                          bw_surface_detect },
  [BW_SIGNAL_FETAL] = { N_ ("Fetal ECG"), N_ ("Fetal"), BW_ROLE_ABDOMINAL, 3, BW_MAX_LEADS, 200,
                        110, bw_fetal_detect },
  [BW_SIGNAL_ACOUSTIC] = { N_ ("ECG sent as sound"), N_ ("ECG"), BW_ROLE_UNKNOWN, 1, 1,
                           BW_TONE_LEAST_RATE_HZ, 300, bw_ecg_detect, bw_tone_prepare },
  [BW_SIGNAL_RR] = { N_ ("Intervals") },
  [BW_SIGNAL_BEATS] = { N_ ("Beat times") },
};

const BwFrontEnd *
bw_front_end_for (BwSignal signal)
{
  return &front_ends[signal];
}

double
bw_chunk_length_s (const BwInput *input)
{
  const double length_s = front_ends[input->signal].chunk_s / bw_species_pace (&input->species);

  return ceil (MIN (length_s, MOST_CHUNK_SAMPLES / bw_input_channel (input, 0)->rate_hz));
}

guint
bw_chunk_count (const BwInput *input)
{
  return MAX ((guint) (input->source->duration_s / bw_chunk_length_s (input) + 0.5), 1);
}
