/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Turns lines such as “ECG:393,Resp:12”, which serial plotters take, into a table. */

#pragma once

#include <glib.h>

typedef struct _BwNamedValues BwNamedValues;

/* NULL unless the file whose first lines are @sample is written that way. */
BwNamedValues *bw_named_values_detect (const GPtrArray *sample);
void bw_named_values_free (BwNamedValues *self);

/* Takes the file's next line, or NULL at its end. Returns FALSE for one that is to stand as it is.
 */
gboolean bw_named_values_feed (BwNamedValues *self, const char *line);
/* The next finished line of the table, labels first, or NULL if there is none yet. */
const char *bw_named_values_next (BwNamedValues *self);
