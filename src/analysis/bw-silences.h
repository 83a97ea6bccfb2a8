/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-front-end.h"

/* Decides what the stretches without real beats are: a pause, a flat signal, or the rest of a
 * chaotic episode. That takes the whole recording, and no chunk can do it. */
void bw_silences_settle (BwChunk *whole, const BwInput *input);
