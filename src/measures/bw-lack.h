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
} BwLack;

const char *bw_lack_name (BwLack lack);
/* Translated. */
const char *bw_lack_explain (BwLack lack);
