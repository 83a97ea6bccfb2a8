/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording of about ten seconds on one page, turned as a cart prints it. */

#include "export/report/bw-single-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "export/report/bw-letterhead.h"
#include "export/report/bw-report-strips.h"

#define MM BW_DOCUMENT_UNITS_PER_MM
#define LONGEST_S 12.0
/* Carts record a few samples more or fewer than their ten seconds. */
#define SLACK_S 0.1
#define CART_MM_PER_S 25.0
#define MOST_ROWS 4
#define MOST_LEAD_MM 35.0
#define LEAST_LEAD_MM 12.0

gboolean
bw_single_page_suits (const BwSnapshot *shown)
{
  return bw_snapshot_analysis (shown)->duration_s <= LONGEST_S;
}

static char *
describe_figures (const BwSummary *summary)
{
  GString *text = g_string_new (NULL);

  if (isnan (summary->mean_bpm))
    return g_string_free (
        g_string_append (text, _ ("Too little could be analysed to say anything of the rhythm.")),
        FALSE);
  g_string_append_printf (text, _ ("%.0f bpm"), summary->mean_bpm);
  g_string_append_printf (g_string_append (text, " · "),
                          ngettext ("%u beat", "%u beats", summary->n_beats), summary->n_beats);
  if (summary->has_classes)
    g_string_append_printf (g_string_append (text, " · "), _ ("V %u, S %u"), summary->v.n_beats,
                            summary->s.n_beats);
  if (summary->n_unsure > 0)
    g_string_append_printf (text, " · %s %u",
                            summary->has_classes ? _ ("Unsure beats") : _ ("Ectopic beats"),
                            summary->n_unsure);

  const gsize before = text->len;

  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++) {
    const BwEpisodeCount *count = &summary->episodes[bw_episode_kind_by_gravity (rank)];

    if (count->n == 0)
      continue;

    g_autofree char *episode = bw_describe_episode (count->worst);
    g_autofree char *judgement = bw_report_describe_confirmed (count->n_confirmed, count->n);

    g_string_append_printf (text, " · %s (%s)", episode, judgement);
  }
  if (text->len == before)
    g_string_append_printf (text, " · %s", _ ("No alerts"));
  return g_string_free (text, FALSE);
}

static guint
count_rows (const BwChapter *chapter, double mm_per_s)
{
  const double row_s =
      bw_strip_length_s (chapter->shown, bw_document_get_width (chapter->document), MM, mm_per_s);

  return (guint) MAX (ceil ((bw_snapshot_analysis (chapter->shown)->duration_s - SLACK_S) / row_s),
                      1);
}

/* The paper for one of @n_rows strips, in whole squares of 5 mm. */
static double
paper_mm_for (double room, guint n_rows, guint n_leads)
{
  const double fitting_mm = (room / n_rows - bw_strip_height (0, MM) - 1) / MM;

  return MAX (5 * floor (MIN (fitting_mm, MAX (n_leads, 1) * MOST_LEAD_MM) / 5), LEAST_LEAD_MM);
}

/* All leads, if they fit in one row; else the main one, in several. */
static void
add_signal (const BwChapter *chapter, double room)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (chapter->shown);
  const double width = bw_document_get_width (chapter->document);
  const double cart_s = bw_strip_length_s (chapter->shown, width, MM, CART_MM_PER_S);
  double mm_per_s = bw_ecg_paper_speed (&analysis->species);
  BwStrip strip =
      bw_report_read_strip (chapter, 0, MIN (analysis->duration_s, cart_s),
                            analysis->signal == BW_SIGNAL_FETAL ? BW_LEADS_ANALYSED : BW_LEADS_ALL);
  guint n_leads = strip.traces != NULL ? strip.traces->len : 0;

  strip.in_columns = bw_strip_has_twelve_leads (strip.traces);
  if (strip.in_columns) {
    n_leads = 4;
    mm_per_s = CART_MM_PER_S;
  }
  while (count_rows (chapter, mm_per_s) > MOST_ROWS)
    mm_per_s /= 2;

  const guint n_rows = count_rows (chapter, mm_per_s);
  const double row_s = bw_strip_length_s (chapter->shown, width, MM, mm_per_s);

  strip.mm_per_s = mm_per_s;
  if (n_rows == 1) {
    bw_report_add_strip (chapter, &strip, paper_mm_for (room, 1, n_leads), 0);
    return;
  }
  for (guint i = 0; i < n_rows; i++) {
    strip = bw_report_read_strip (chapter, i * row_s, (i + 1) * row_s, BW_LEADS_MAIN);
    strip.mm_per_s = mm_per_s;
    bw_report_add_strip (chapter, &strip, paper_mm_for (room, n_rows, 1), 0);
  }
}

void
bw_single_page_add (const BwChapter *chapter)
{
  g_autofree char *warnings = bw_describe_warnings (bw_snapshot_analysis (chapter->shown));

  bw_chapter_add_text (chapter, 6, BW_STRONG_TEXT, 0, describe_figures (chapter->summary));
  bw_document_add_text (chapter->document, 0, BW_SMALL_TEXT, 0, warnings);
  bw_report_add_notes (chapter);
  add_signal (chapter, bw_document_get_room (chapter->document) -
                           bw_letterhead_measure_conclusion (chapter));
  bw_letterhead_add_conclusion (chapter);
}
