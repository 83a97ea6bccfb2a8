/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Parses a text file into a table. */

#pragma once

#include "formats/text/bw-table.h"

/* What the file says about itself, and any warnings, go to @source. */
BwTable *bw_table_read (BwSource *source, const BwOptions *options, GCancellable *cancellable,
                        GError **error);
