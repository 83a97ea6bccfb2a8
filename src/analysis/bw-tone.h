/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "dsp/bw-fm.h"
#include "formats/bw-source.h"

/* An ECG sent as a tone becomes a source like any other, which decodes what is read from it. */

gboolean bw_tone_is_present (const BwSource *source, guint channel);
/* Keeps a reference to @sound. */
BwSource *bw_tone_source_new (BwSource *sound, guint channel, const BwFm *fm);
