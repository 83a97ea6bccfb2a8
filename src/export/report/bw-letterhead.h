/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The head and the foot of a summary page: whose it is, how far the review has come, and who signs.
 */

#pragma once

#include "export/report/bw-chapter.h"

/* Starts a page with the clinic's name and @title. */
void bw_letterhead_add (const BwChapter *chapter, const char *title);
/* The same for the chapter's subject, with the facts of the recording and the state of its review.
 */
void bw_letterhead_add_subject (const BwChapter *chapter);
/* What the subject's other recordings show, which a clean page must not hide. */
void bw_letterhead_add_history (const BwChapter *chapter);
/* Names the recordings that could not be included, if there are any. */
void bw_letterhead_add_missing (const BwChapter *chapter);

/* The conclusion, the reviewer's name and a line to sign on; and the height that they take. */
void bw_letterhead_add_conclusion (const BwChapter *chapter);
double bw_letterhead_measure_conclusion (const BwChapter *chapter);
