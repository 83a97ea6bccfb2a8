/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* What a channel or a column holds, going by its label. */
typedef enum {
  /* The label says nothing. */
  BW_ROLE_UNKNOWN,
  BW_ROLE_ECG,
  BW_ROLE_ABDOMINAL,
  BW_ROLE_PPG,
  BW_ROLE_PCG,
  BW_ROLE_SURFACE,
  BW_ROLE_RESPIRATION,
  BW_ROLE_UTERINE,
  BW_ROLE_TEMPERATURE,
  BW_ROLE_HUMIDITY,
  BW_ROLE_SOUND_LEVEL,
  BW_ROLE_HEART_RATE,
  BW_ROLE_INTERVAL,
  BW_ROLE_BEAT,
  BW_ROLE_TIME,
  BW_ROLE_INDEX,
  /* Not zero where the device distrusts its own reading. */
  BW_ROLE_DOUBT,
  BW_ROLE_OTHER,
} BwRole;

BwRole bw_label_role (const char *label, const char *unit);
gboolean bw_role_is_environment (BwRole role);

/* Takes the unit off “ECG (mV)”, “ecg [uV]” or “rr_ms”. Returns "" if there is none. */
char *bw_label_unit (const char *label);
/* How many seconds @unit is, or 0 if it is no unit of time. */
double bw_unit_seconds (const char *unit);
/* How many millivolts @unit is, or 0 if it is no voltage. */
double bw_unit_millivolts (const char *unit);

/* Header text of any encoding as trimmed UTF-8. */
char *bw_label_from_bytes (const void *bytes, gsize size);
