/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An ECG sent as a tone becomes a source like any other, which decodes what is read from it. */

#pragma once

#include "detect/bw-chunk.h"
#include "dsp/bw-fm.h"

#define BW_TONE_LEAST_RATE_HZ 5000

BwPrepareFunc bw_tone_prepare;
gboolean bw_tone_is_present (const BwSource *source, guint channel);
/* Keeps a reference to @sound. */
BwSource *bw_tone_source_new (BwSource *sound, guint channel, const BwFm *fm);
