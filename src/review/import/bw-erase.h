/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Deletes what Beatwall has kept of erased recordings outside the review. */

#pragma once

#include "review/store/bw-entity.h"

/* For each erased recording among @rows: its analyses, what waits in the outbox, and its files if
 * Beatwall made them (uploads, downloads, receptions, unpacked copies). The user's own files stay.
 * Fails if a file could not be deleted, having done the rest. Not for the main thread. */
gboolean bw_erase_copies (const GPtrArray *rows, const char *review_path, GError **error);
