/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Records an ECG tone from live sound. */

#pragma once

#include "formats/bw-source.h"

/* Listens to live sound for an ECG tone: it starts once a tone has lasted a second, and ends when
 * that has been gone for a while. */
typedef struct _BwReception BwReception;

typedef enum {
  BW_RECEPTION_WAITING,
  BW_RECEPTION_RECEIVING,
  BW_RECEPTION_ENDED,
} BwReceptionState;

BwReception *bw_reception_new (double rate_hz, gboolean by_peaks);
void bw_reception_free (BwReception *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwReception, bw_reception_free)

BwReceptionState bw_reception_feed (BwReception *self, const float *sound, gssize n);
/* The last few seconds, decoded; empty until a tone has started. */
const float *bw_reception_peek (const BwReception *self, gssize *n, double *rate_hz);
double bw_reception_get_duration_s (const BwReception *self);
/* The ECG received so far, from the tone's start to its end; NULL if none has started. */
BwSource *bw_reception_finish (BwReception *self);
