/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A source with the kind of its signal and the channels to analyse. */

#pragma once

#include "detect/bw-settings.h"
#include "detect/bw-species.h"
#include "formats/bw-source.h"

#define BW_MAX_LEADS 16

/* A recording ready to analyse: its source, what kind of signal it is, and in which channels. */
typedef struct {
  /* The file's own channels, or for a tone the ECG decoded from it. */
  BwSource *source;
  BwSource *original;
  /* The rate of the channel in the file; NaN for a list of beats. */
  double rate_hz;
  BwSignal signal;
  guint channels[BW_MAX_LEADS];
  guint n_channels;
  /* Of the heart that is followed: for abdominal leads, the fetus's. */
  BwSpecies species;
  /* Neither the file nor the user named the species, or the kind of signal. */
  gboolean species_assumed;
  gboolean signal_assumed;
  BwSettings settings;
  /* The fetal component that the reviewer picked, from 1; else 0. */
  int component;
} BwInput;

BwInput *bw_input_ref (BwInput *self);
void bw_input_unref (BwInput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwInput, bw_input_unref)

static inline const BwChannel *
bw_input_channel (const BwInput *self, guint lead)
{
  return BW_CHANNEL (self->source, self->channels[lead]);
}
