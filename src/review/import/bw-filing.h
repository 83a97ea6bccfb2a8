/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Works out the rows that put a loaded recording in a review. */

#pragma once

#include "review/import/bw-load.h"

/* The rows that put a newly loaded recording in the review, the recording's own last. Among them
 * is an event for each move, replacement or doubt, which the caller is to tell.
 *
 * One that is known by its content keeps its row, and takes the new path only if its file has gone
 * from the old. One that took another's path replaces it only if both are of one subject. */
GPtrArray *bw_load_plan_add (const BwLoad *self, const BwRowSet *row_set, const char *author);
