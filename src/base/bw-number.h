/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Numbers in files, read and written the same in every locale. */

#pragma once

#include <glib.h>

/* Reads all of [@text, @end) as a finite number whose decimal mark is @mark. */
gboolean bw_number_parse_range (const char *text, const char *end, char mark, double *value);
/* The same for a string, with spaces around it and either decimal mark. */
gboolean bw_number_parse (const char *text, double *value);

/* Appends @value with at most @decimals decimals and no trailing zeros. */
void bw_number_append (GString *out, double value, int decimals);
char *bw_number_to_string (double value, int decimals);

/* Whether JSON from outside is one shallow object. Else it is not safe for json-glib, which
 * recurses as deep as it nests, and leaks all but the last of several values. */
gboolean bw_json_is_plain_object (const char *text, gsize size);

/* The index of @name among the @n @names, in any letter case, or -1. */
int bw_name_index (const char *const *names, int n, const char *name);
