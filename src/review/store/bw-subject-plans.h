/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rows that edit, merge, split, remove and erase subjects, and move their recordings. */

#pragma once

#include "review/store/bw-row-set.h"

/* Each plan ends in an event that says what was done. One that would change nothing
 * is empty. */

GPtrArray *bw_plan_edit (const BwRowSet *row_set, const BwEntity *edited, const char *author);
/* From then on, what would have joined @subject joins @into. */
GPtrArray *bw_plan_merge (const BwRowSet *row_set, const BwEntity *subject, const BwEntity *into,
                          const char *author);
/* Moves @recordings, all of one subject, to @into. With NULL it splits them off: to the subject
 * that they were merged from, or else to a new one. */
GPtrArray *bw_plan_move (const BwRowSet *row_set, const GPtrArray *recordings, const BwEntity *into,
                         const char *author);
/* An empty @start leaves it to the file again. NULL for one that is no date and time. */
GPtrArray *bw_plan_start (const BwRowSet *row_set, const BwEntity *recording, const char *start,
                          const char *author, GError **error);
/* Of a subject with its recordings, or of one recording. */
GPtrArray *bw_plan_remove (const BwRowSet *row_set, const BwEntity *row, const char *author);
/* Every row that tells of @subject, marked BW_ERASED. */
GPtrArray *bw_plan_erase (const BwRowSet *row_set, const BwEntity *subject, const char *author);

/* Adds the removal of a subject to @rows, if they take all its recordings away. */
void bw_plan_drop_if_empty (GPtrArray *rows, const BwRowSet *row_set, gint64 subject_id);
/* Whether their identifiers, species, dates of birth or sexes speak against a merge. */
gboolean bw_subjects_differ (const BwEntity *a, const BwEntity *b);
/* Whether a recording was erased, and so must not come back unasked. */
gboolean bw_row_set_was_erased (const BwRowSet *row_set, const char *content);
/* Whether @text is a day, not in the future, as YYYY-MM-DD. */
gboolean bw_birth_date_is_valid (const char *text);
