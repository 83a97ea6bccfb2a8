/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the beats whose rhythm looks like atrial fibrillation. */

#pragma once

#include "rhythm/bw-classes.h"

/* Sets BW_BEAT_IRREGULAR. Ventricular beats must have their class already. */
void bw_irregularity_find (const BwClassing *classing);
