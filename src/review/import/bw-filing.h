/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides whose a new recording is, and which rows add it to a review. */

#pragma once

#include "review/import/bw-load.h"

/* The rows that put a newly loaded recording in the review, the recording's own last. One that is
 * known by its content is relinked or brought back; one that took another's path replaces it. */
GPtrArray *bw_load_plan_add (const BwLoad *self, const BwRowSet *row_set);
