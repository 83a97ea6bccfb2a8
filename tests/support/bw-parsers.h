/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Each parser as something that takes any bytes, for the fuzzers and for replaying what they found.
 */

#pragma once

#include <glib.h>

/* Ends in NULL. */
extern const char *const bw_parser_names[];

/* Valid inputs to start from, as GBytes. */
GPtrArray *bw_parser_make_seeds (const char *name);

/* Writes its files in @folder, and returns whether the parser accepted them. For WFDB, a NUL parts
 * the header from the signal file. Some recordings are analysed too, or with @always all short
 * ones. */
gboolean bw_parser_feed (const char *name, const char *folder, const guint8 *bytes, gsize size,
                         gboolean always);
