/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the sections of a report share while one recording is being laid out. */

#pragma once

#include "charts/bw-excerpt.h"
#include "export/report/bw-report-options.h"
#include "review/model/bw-describe.h"

#define BW_REPORT_GAP 8.0
#define BW_TITLE_TEXT ((BwText){ 24, BW_INK_TEXT, TRUE })
#define BW_HEADING_TEXT ((BwText){ 15, BW_INK_TEXT, TRUE })
#define BW_BODY_TEXT ((BwText){ 13, BW_INK_TEXT })
#define BW_STRONG_TEXT ((BwText){ 13, BW_INK_TEXT, TRUE })
#define BW_SMALL_TEXT ((BwText){ 11, BW_INK_DIM })

typedef struct {
  BwDocument *document;
  const BwReportOptions *options;
  GCancellable *cancellable;
  /* The subject's name or alias, and all of its recordings from the earliest. */
  const char *name;
  const GPtrArray *recordings;
  /* Of all those recordings; NULL for a fetus. */
  const BwTrends *trends;
  /* The recording. */
  BwSnapshot *shown;
  const BwSummary *summary;
  const BwMeasures *measures;
  BwExcerptReader *reader;
} BwChapter;

/* An empty document with the report's paper, look and footer. */
BwDocument *bw_chapter_new_document (const BwReportOptions *options);

/* Takes over @text, and adds nothing if that is NULL. */
void bw_chapter_add_text (const BwChapter *self, double space, BwText style, BwBlockFlags flags,
                          char *text);
void bw_chapter_add_heading (const BwChapter *self, BwBlockFlags flags, const char *text);

/* To the second; with its date in a recording of more than a day; or else de-identified. */
char *bw_chapter_describe_moment (const BwChapter *self, double time_s);
/* Tells one of the subject's recordings from the others: by its start, its file or its number. */
char *bw_chapter_name_recording (const BwChapter *self, const BwSnapshot *shown);

/* With the locale's groups of digits. */
char *bw_report_format_count (double count);
/* A dash for NaN. */
char *bw_report_format_number (double value, int decimals);
/* “Confirmed”, “Not confirmed” or “3 of 7 confirmed”. */
char *bw_report_describe_confirmed (guint n_confirmed, guint n);
