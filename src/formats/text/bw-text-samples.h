/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens a table of samples. */

#pragma once

#include "formats/text/bw-table.h"

/* Takes over @table. */
gboolean bw_text_open_samples (BwSource *source, BwTable *table, const BwOptions *options,
                               GError **error);
