/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Signs of arousal in other signals than the heart's: skin conductance, and breathing. */

#pragma once

#include "measures/bw-assessment.h"

/* In the order of preference. */
typedef enum {
  BW_SIGN_SKIN,
  BW_SIGN_BREATHING,
  BW_N_SIGNS,
} BwSign;

/* Responses or breaths a minute; NaN unless the recording has that channel, and it works for half
 * of the stretch. */
double bw_sign_measure (BwSign sign, const BwAssessment *assessment, double start_s, double end_s);
/* From 0 to 1, and a half at the subject's own median. */
double bw_sign_scale (BwSign sign, double per_minute, double median_per_minute);
const char *bw_sign_name (BwSign sign);
