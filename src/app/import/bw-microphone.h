/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Listens to the microphone on a thread. */

#pragma once

#include "charts/bw-layers.h"
#include "detect/acoustic/bw-reception.h"

/* Listens to the default microphone for an ECG tone, on a thread of its own. */
typedef struct _BwMicrophone BwMicrophone;

typedef struct {
  BwReceptionState state;
  /* The loudest sample of late, from 0 to 1. */
  double level;
  double duration_s;
  /* Why it has stopped listening, or NULL. Translated, and static. */
  const char *failure;
} BwHeard;

BwMicrophone *bw_microphone_new (gboolean by_peaks);
/* How it stands. If @trace is not NULL, it gets a copy of the last few seconds. */
BwHeard bw_microphone_poll (BwMicrophone *self, BwSamples **trace);
/* Stops and frees it, and hands over what was received. */
BwReception *bw_microphone_close (BwMicrophone *self);
