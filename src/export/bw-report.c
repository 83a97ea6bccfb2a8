/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Puts the sections of the report in order. */

#include "export/bw-report.h"

#include <glib/gi18n.h>

#include "export/report/bw-full-disclosure.h"
#include "export/report/bw-letterhead.h"
#include "export/report/bw-report-charts.h"
#include "export/report/bw-report-quality.h"
#include "export/report/bw-report-strips.h"
#include "export/report/bw-report-tables.h"
#include "export/report/bw-report-wall.h"
#include "export/report/bw-single-page.h"
#include "export/report/bw-summary-page.h"

/* Of more recordings than this, the earlier ones that are uneventful get only a row of figures. */
#define MOST_FULL_RECORDINGS 3

typedef enum {
  /* The subject's latest recording, which carries what is said of them all. */
  PLACE_LATEST = 1 << 0,
  /* It starts the report. */
  PLACE_FIRST = 1 << 1,
} Place;

char *
bw_report_alias (guint index)
{
  return g_strdup_printf ("S%u", index + 1);
}

static gboolean
wants_wall (const BwChapter *chapter)
{
  if (chapter->options->wall == BW_WALL_IF_SHORT)
    return bw_snapshot_analysis (chapter->shown)->duration_s <= BW_LONGEST_WALL_S;
  return chapter->options->wall == BW_WALL_ALWAYS;
}

static void
add_sections (const BwChapter *chapter, Place place)
{
  bw_document_break_page (chapter->document);
  if (place & PLACE_LATEST)
    bw_report_add_comparison (chapter);
  bw_report_add_fetal_chart (chapter);
  bw_report_add_hours (chapter);
  bw_report_add_episodes (chapter);
  bw_report_add_strips (chapter);
  bw_report_add_variability (chapter);
  if (place & PLACE_LATEST)
    bw_report_add_trends (chapter);
  if (wants_wall (chapter))
    bw_report_add_wall (chapter);
  bw_report_add_bad_signal (chapter);
  bw_report_add_settings (chapter);
  if (chapter->options->full_disclosure)
    bw_full_disclosure_add (chapter);
}

/* A loose page must say whose it is, and of which recording. */
static void
set_section (const BwChapter *chapter)
{
  const gboolean identified = !chapter->options->anonymous && *chapter->shown->identifier != '\0' &&
                              strstr (chapter->name, chapter->shown->identifier) == NULL;
  g_autofree char *recording = bw_chapter_name_recording (chapter, chapter->shown);
  g_autofree char *who =
      g_strjoin (" · ", chapter->name, identified ? chapter->shown->identifier : NULL, NULL);
  g_autofree char *section = g_strjoin (" · ", who, recording, NULL);

  bw_document_set_section (chapter->document, section);
}

static void
add_recording (BwChapter chapter, BwSnapshot *shown, Place place)
{
  const double duration_s = bw_snapshot_analysis (shown)->duration_s;
  const BwSummary summary = *bw_snapshot_get_summary (shown);
  const BwMeasures measures = bw_measure (shown->assessment, 0, duration_s);
  const gboolean single = bw_single_page_suits (shown);
  g_autoptr (BwExcerptReader) reader = bw_excerpt_reader_new (shown);

  chapter.shown = shown;
  chapter.summary = &summary;
  chapter.measures = &measures;
  chapter.reader = reader;
  set_section (&chapter);
  bw_document_set_landscape (chapter.document, single);
  bw_letterhead_add_subject (&chapter);
  if (place & PLACE_LATEST)
    bw_letterhead_add_history (&chapter);
  if (place & PLACE_FIRST)
    bw_letterhead_add_missing (&chapter);
  if (single)
    bw_single_page_add (&chapter);
  else
    bw_summary_page_add (&chapter);
  bw_document_set_landscape (chapter.document, FALSE);
  if (chapter.options->summary_only)
    return;
  if (!single)
    add_sections (&chapter, place);
  else if (place & PLACE_LATEST)
    bw_report_add_comparison (&chapter);
}

/* It has a finding, or someone has had something to say of it. */
static gboolean
is_eventful (const BwSnapshot *shown)
{
  g_autofree char *findings = bw_describe_findings (bw_snapshot_get_summary (shown));
  const BwMarkKind remarks[] = { BW_MARK_NOTE, BW_MARK_MOMENT, BW_MARK_STRIP, BW_MARK_CONCLUSION };

  for (gsize i = 0; i < G_N_ELEMENTS (remarks); i++)
    if (bw_marks_find (shown->marks, remarks[i], -1, G_MAXDOUBLE) != NULL)
      return TRUE;
  return *findings != '\0';
}

/* Those without a clock keep their order, before the others. */
static int
compare_starts (gconstpointer a, gconstpointer b)
{
  GDateTime *first = bw_snapshot_analysis (*(BwSnapshot *const *) a)->start;
  GDateTime *second = bw_snapshot_analysis (*(BwSnapshot *const *) b)->start;

  if (first == NULL || second == NULL)
    return (first != NULL) - (second != NULL);
  return g_date_time_compare (first, second);
}

/* @own, and those of the options' others that are the same subject's and no later. */
static GPtrArray *
list_recordings (const BwChapter *chapter, GPtrArray *own)
{
  const GPtrArray *others = chapter->options->others;
  GPtrArray *recordings = bw_snapshot_list_new ();

  g_ptr_array_sort (own, compare_starts);
  for (guint i = 0; others != NULL && i < others->len; i++)
    if (bw_snapshot_same_subject (others->pdata[i], own->pdata[0]) &&
        compare_starts (&others->pdata[i], &own->pdata[own->len - 1]) <= 0)
      g_ptr_array_add (recordings, bw_snapshot_ref (others->pdata[i]));
  for (guint i = 0; i < own->len; i++)
    g_ptr_array_add (recordings, bw_snapshot_ref (own->pdata[i]));
  g_ptr_array_sort (recordings, compare_starts);
  return bw_document_keep (chapter->document, recordings, (GDestroyNotify) g_ptr_array_unref);
}

static BwChapter
gather_subject (BwChapter chapter, GPtrArray *own, guint index)
{
  const BwSnapshot *first = own->pdata[0];

  chapter.name = bw_document_keep (
      chapter.document,
      chapter.options->anonymous ? bw_report_alias (index) : g_strdup (first->subject), g_free);
  chapter.recordings = list_recordings (&chapter, own);
  if (bw_snapshot_analysis (first)->signal != BW_SIGNAL_FETAL)
    chapter.trends = bw_document_keep (
        chapter.document, bw_snapshot_list_trends (chapter.recordings, chapter.cancellable),
        (GDestroyNotify) bw_trends_unref);
  return chapter;
}

/* The latest recording is the news, so it comes first. */
static void
add_subject (BwChapter chapter, const GPtrArray *own, Place place)
{
  add_recording (chapter, own->pdata[own->len - 1], place | PLACE_LATEST);
  for (guint i = own->len - 1; i-- > 0 && !chapter.options->summary_only &&
                               !g_cancellable_is_cancelled (chapter.cancellable);)
    if (own->len <= MOST_FULL_RECORDINGS || chapter.options->full_disclosure ||
        chapter.options->wall == BW_WALL_ALWAYS || is_eventful (own->pdata[i]))
      add_recording (chapter, own->pdata[i], 0);
}

BwDocument *
bw_report_new (GPtrArray *snapshots, const BwReportOptions *options, GCancellable *cancellable)
{
  g_return_val_if_fail (snapshots != NULL && options != NULL, NULL);

  const BwChapter chapter = { .document = bw_chapter_new_document (options),
                              .options = options,
                              .cancellable = cancellable };
  GPtrArray *subjects = bw_document_keep (chapter.document, bw_snapshot_list_by_subject (snapshots),
                                          (GDestroyNotify) g_ptr_array_unref);
  g_autoptr (GArray) chapters = g_array_new (FALSE, FALSE, sizeof (BwChapter));

  for (guint i = 0; i < subjects->len; i++) {
    const BwChapter subject = gather_subject (chapter, subjects->pdata[i], i);

    g_array_append_val (chapters, subject);
  }
  if (subjects->len == 1) {
    add_subject (g_array_index (chapters, BwChapter, 0), subjects->pdata[0], PLACE_FIRST);
    return chapter.document;
  }
  bw_document_set_section (chapter.document, _ ("Ward summary"));
  bw_letterhead_add (&chapter, _ ("Ward summary"));
  bw_letterhead_add_missing (&chapter);
  bw_report_add_ward (&chapter, chapters);
  for (guint i = 0;
       i < subjects->len && !options->summary_only && !g_cancellable_is_cancelled (cancellable);
       i++)
    add_subject (g_array_index (chapters, BwChapter, i), subjects->pdata[i], 0);
  return chapter.document;
}
