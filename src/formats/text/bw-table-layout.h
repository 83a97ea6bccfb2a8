/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds how a text table is written. */

#pragma once

#include "formats/text/bw-table.h"

/* @sample is the file's first lines. */
gboolean bw_table_find_layout (BwTable *self, const GPtrArray *sample, const BwOptions *options,
                               GError **error);
