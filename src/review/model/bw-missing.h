/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Names the recordings of a review that a report cannot include. */

#pragma once

#include "review/model/bw-review.h"

/* A line with the name and the cause for each recording of a subject, or of all for 0, that has no
 * snapshot. */
GPtrArray *bw_review_list_missing (BwReview *review, gint64 subject_id);
/* One such line. */
char *bw_describe_missing (const char *path, const char *cause);
