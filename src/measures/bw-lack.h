/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Why a measure has no value. */

#pragma once

#include <glib.h>

/* Why a measure has no value. */
typedef enum {
  BW_LACK_NOTHING,
  BW_LACK_INTERVALS,
  BW_LACK_NEIGHBOURS,
  BW_LACK_LENGTH,
  BW_LACK_VARIATION,
  BW_LACK_BREATHING,
  /* The rhythm is irregular, paced or a run, so its intervals say nothing of the sinus node. */
  BW_LACK_NOT_SINUS,
  /* Too many early beats are doubtful for the rest to be trusted. */
  BW_LACK_ECTOPY,
  BW_LACK_V_BEATS,
} BwLack;

const char *bw_lack_name (BwLack lack);
/* Translated. */
const char *bw_lack_explain (BwLack lack);
