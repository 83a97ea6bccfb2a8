/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The end of a recording's report: its bad signal, and the settings that were used. */

#include "export/report/bw-report-quality.h"

#include <glib/gi18n.h>

#include "config.h"
#include "export/report/bw-report-table.h"

#define MOST_STRETCHES 8

/* Neighbouring windows that were flagged for their signal and decided alike are one stretch. So is
 * excluded time. A span's kind is the index of its first window. */
static GArray *
list_stretches (const BwAssessment *assessment)
{
  GArray *stretches = bw_spans_new ();

  for (guint i = 0; i < assessment->n_windows; i++) {
    const BwWindow *window = &assessment->windows[i];
    BwSpan *last = stretches->len > 0 ? BW_SPAN (stretches, stretches->len - 1) : NULL;
    const BwSpan span = { .start_s = window->start_s, .end_s = window->end_s, .kind = (int) i };
    const gboolean faulty =
        window->verdict != BW_VERDICT_OK && (window->bad_fraction > 0 || window->invalid);

    if (!faulty && window->decision != BW_DECISION_EXCLUDE)
      continue;
    if (last != NULL && last->end_s == window->start_s &&
        assessment->windows[last->kind].decision == window->decision &&
        (window->decision == BW_DECISION_EXCLUDE ||
         assessment->windows[last->kind].verdict == window->verdict))
      last->end_s = window->end_s;
    else
      g_array_append_val (stretches, span);
  }
  return stretches;
}

static double
lost_s (const BwAssessment *assessment, const BwSpan *span)
{
  return bw_spans_cover (assessment->left_out, span->start_s, span->end_s, BW_ANY_KIND);
}

static int
compare_loss (gconstpointer a, gconstpointer b, gpointer assessment)
{
  const double first_s = lost_s (assessment, a);
  const double second_s = lost_s (assessment, b);

  return (first_s < second_s) - (first_s > second_s);
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  return ((const BwSpan *) a)->kind - ((const BwSpan *) b)->kind;
}

/* The reason that covers the most of it. */
static char *
describe_reason (const BwAssessment *assessment, const BwSpan *span)
{
  const char *reason = NULL;
  double most_s = 0;

  for (BwReason kind = 0; kind < BW_N_REASONS; kind++) {
    const double covered_s =
        bw_spans_cover (assessment->bad_spans, span->start_s, span->end_s, kind);

    if (covered_s > most_s) {
      most_s = covered_s;
      reason = bw_describe_reason (kind);
    }
  }
  if (reason == NULL)
    return bw_describe_cause (assessment, &assessment->windows[span->kind]);
  return g_strdup (reason);
}

static void
add_stretch (const BwChapter *chapter, BwReportTable *table, const BwSpan *span)
{
  const BwAssessment *assessment = chapter->shown->assessment;
  const BwWindow *window = &assessment->windows[span->kind];

  bw_report_table_add (table, _ ("From"), BW_CELL_TEXT,
                       bw_chapter_describe_moment (chapter, span->start_s));
  bw_report_table_add (table, _ ("To"), BW_CELL_TEXT,
                       bw_chapter_describe_moment (chapter, span->end_s));
  bw_report_table_add (table, _ ("Not analysed"), BW_CELL_NUMBER,
                       bw_describe_duration (lost_s (assessment, span)));
  bw_report_table_add (table, _ ("Cause"), BW_CELL_TEXT, describe_reason (assessment, span));
  bw_report_table_add (table, _ ("Review"), BW_CELL_TEXT,
                       chapter->options->anonymous ? g_strdup (bw_describe_status (window))
                                                   : bw_describe_decision (chapter->shown, window));
  bw_report_table_end_row (table, FALSE);
}

void
bw_report_add_bad_signal (const BwChapter *chapter)
{
  BwAssessment *assessment = chapter->shown->assessment;
  g_autoptr (GArray) stretches = list_stretches (assessment);
  g_autofree char *warnings = bw_describe_warnings (assessment->analysis);
  const guint n = stretches->len;

  if (n == 0 && *warnings == '\0')
    return;

  BwReportTable *table = bw_report_table_new ();

  g_array_sort_with_data (stretches, compare_loss, assessment);
  g_array_set_size (stretches, MIN (n, MOST_STRETCHES));
  g_array_sort (stretches, compare_starts);
  for (guint i = 0; i < stretches->len; i++)
    add_stretch (chapter, table, BW_SPAN (stretches, i));
  bw_chapter_add_heading (chapter, 0, n > 0 ? _ ("Bad signal") : _ ("Signal"));
  if (n > MOST_STRETCHES)
    bw_chapter_add_text (
        chapter, 0, BW_SMALL_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
        g_strdup_printf (_ ("The longest %d of %u stretches."), MOST_STRETCHES, n));
  bw_report_table_finish (table, chapter->document);
  bw_document_add_text (chapter->document, 4, BW_SMALL_TEXT, 0, warnings);
}

/* The settings that are not the standard ones, as the command line takes them. */
static char *
list_changed_settings (const BwSettings *settings)
{
  GString *text = g_string_new (NULL);
  const BwSetting *setting;

  for (guint i = 0; (setting = bw_setting_at (i)) != NULL; i++) {
    g_autofree char *value = bw_settings_spell (settings, setting);

    if (bw_settings_get (settings, setting) != setting->standard)
      g_string_append_printf (text, "--%s %s ", setting->key, value);
  }
  return g_string_free (text, FALSE);
}

void
bw_report_add_settings (const BwChapter *chapter)
{
  const BwAssessment *assessment = chapter->shown->assessment;
  const BwSettings *settings = &assessment->settings;
  const BwAlertLimits *limits = bw_alert_limits (assessment->analysis, settings);
  g_autofree char *changed = list_changed_settings (settings);

  bw_chapter_add_heading (chapter, 0, _ ("Settings"));
  bw_chapter_add_text (
      chapter, 0, BW_SMALL_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
      g_strdup_printf (_ ("Windows of %g s, flagged from %g%% bad and skipped from %g%%. Alerts: a "
                          "pause of %g s, above %g bpm, below %g bpm. pNN threshold: %g ms."),
                       settings->window_s, settings->flag_above_percent,
                       settings->skip_above_percent, limits->pause_s, limits->fast_bpm,
                       limits->slow_bpm, assessment->analysis->species.pnn_ms));
  bw_chapter_add_text (chapter, 0, BW_SMALL_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
                       bw_bands_describe (&assessment->analysis->species, settings));
  if (*changed != '\0')
    bw_chapter_add_text (chapter, 0, BW_SMALL_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
                         g_strdup_printf (_ ("Changed from the standard: %s"), changed));
  bw_chapter_add_text (
      chapter, 0, BW_SMALL_TEXT, 0,
      g_strdup_printf (_ ("Over a strip: N usual beat, S supraventricular, V ventricular, P paced, "
                          "Q unsure, and the intervals in ms. Hatched or boxed stretches are bad "
                          "signal. Made with Beatwall %s."),
                       PACKAGE_VERSION));
}
