/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the sections of a report share while one recording is being laid out. */

#include "export/report/bw-chapter.h"

#include <glib/gi18n.h>
#include <math.h>

#define DAY_S 86400.0

BwDocument *
bw_chapter_new_document (const BwReportOptions *options)
{
  const BwTheme theme =
      (options->outlined ? BW_THEME_OUTLINED : 0) | (options->anonymous ? BW_THEME_UNDATED : 0);

  return bw_document_new (options->paper, theme,
                          _ ("Beatwall is a review aid, not a diagnostic device."));
}

void
bw_chapter_add_text (const BwChapter *self, double space, BwText style, BwBlockFlags flags,
                     char *text)
{
  if (text != NULL)
    bw_document_add_text (self->document, space, style, flags, text);
  g_free (text);
}

void
bw_chapter_add_heading (const BwChapter *self, BwBlockFlags flags, const char *text)
{
  bw_document_add_text (self->document, flags & BW_BLOCK_NEW_PAGE ? 0 : 16, BW_HEADING_TEXT,
                        flags | BW_BLOCK_KEEP_WITH_NEXT, text);
}

char *
bw_chapter_describe_moment (const BwChapter *self, double time_s)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);
  BwMomentFlags flags = BW_MOMENT_SECONDS;

  if (self->options->anonymous)
    flags |= BW_MOMENT_ELAPSED;
  if (analysis->duration_s > DAY_S)
    flags |= BW_MOMENT_DATE;
  return bw_describe_moment (analysis, time_s, flags);
}

char *
bw_chapter_name_recording (const BwChapter *self, const BwSnapshot *shown)
{
  guint index = 0;

  if (self->options->anonymous) {
    g_ptr_array_find ((GPtrArray *) self->recordings, shown, &index);
    return g_strdup_printf (_ ("Recording %u"), index + 1);
  }
  if (bw_snapshot_analysis (shown)->start != NULL)
    return bw_describe_date_time (bw_snapshot_analysis (shown)->start);
  return g_filename_display_basename (shown->load->path);
}

char *
bw_report_format_count (double count)
{
  return g_strdup_printf ("%'.0f", count);
}

char *
bw_report_format_number (double value, int decimals)
{
  return isfinite (value) ? g_strdup_printf ("%.*f", decimals, value) : g_strdup ("–");
}

char *
bw_report_describe_confirmed (guint n_confirmed, guint n)
{
  if (n_confirmed == 0)
    return g_strdup (_ ("Not confirmed"));
  if (n_confirmed == n)
    return g_strdup (_ ("Confirmed"));
  return g_strdup_printf (_ ("%u of %u confirmed"), n_confirmed, n);
}
