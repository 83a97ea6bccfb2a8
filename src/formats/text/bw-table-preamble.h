/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads what devices write above their tables. */

#pragma once

#include "formats/text/bw-table.h"

/* @sample is the file's first lines. */
gboolean bw_table_read_preamble (BwTable *self, const GPtrArray *sample, BwSource *source,
                                 GError **error);
