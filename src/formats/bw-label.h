/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells from a channel's label and unit what it holds. */

#pragma once

#include <glib.h>

#include "base/bw-role.h"

BwRole bw_label_role (const char *label, const char *unit);
/* Whether @label says only “pulse”, which may be a rate or a wave. */
gboolean bw_label_says_pulse (const char *label);
gboolean bw_role_is_environment (BwRole role);

/* Takes the unit off “ECG (mV)”, “ecg [uV]” or “rr_ms”. Returns "" if there is none. */
char *bw_label_unit (const char *label);
/* How many seconds @unit is, or 0 if it is no unit of time. */
double bw_unit_seconds (const char *unit);
/* How many millivolts @unit is, or 0 if it is no voltage. */
double bw_unit_millivolts (const char *unit);

/* Header text of any encoding as trimmed UTF-8. */
char *bw_label_from_bytes (const void *bytes, gsize size);
