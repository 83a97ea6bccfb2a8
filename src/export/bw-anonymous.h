/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Takes all text that came from a file or a user out of what is to be exported. */

#pragma once

#include "review/model/bw-snapshot.h"

/* The same recording and figures, without labels, warnings, notes or authors. Its subject's name
 * and its dates are left to each writer, which has aliases and elapsed times for them. */
BwSnapshot *bw_anonymous_snapshot (const BwSnapshot *shown);
/* Gives every channel a label and a unit from Beatwall's own words. */
void bw_anonymous_relabel (BwSource *source);
