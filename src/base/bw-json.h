/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Appends JSON to a string. json-glib would print each number with seventeen digits and build a
 * tree of a day's beats first. A @key is NULL inside an array. */

#pragma once

#include <glib.h>

void bw_json_open (GString *out, const char *key, char bracket);
void bw_json_close (GString *out, char bracket);
/* NULL is null, and so is a number that is not finite. */
void bw_json_string (GString *out, const char *key, const char *value);
void bw_json_number (GString *out, const char *key, double value, int decimals);
void bw_json_boolean (GString *out, const char *key, gboolean value);
