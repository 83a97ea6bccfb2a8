/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides whether a stretch without beats is a pause or a flat signal. */

#pragma once

#include "detect/bw-chunk.h"

/* Decides what the stretches without real beats are: a pause, a flat signal, or the rest of a
 * chaotic episode. That takes the whole recording, and no chunk can do it. */
void bw_silences_settle (BwChunk *whole, const BwInput *input);
