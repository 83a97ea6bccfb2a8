/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens a table of intervals or of beat times. */

#pragma once

#include "formats/text/bw-table.h"

gboolean bw_text_open_intervals (BwSource *source, const BwTable *table, guint column,
                                 const BwOptions *options, GError **error);
gboolean bw_text_open_beats (BwSource *source, const BwTable *table, guint column,
                             const BwOptions *options, GError **error);
