/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording's first page, which can be filed by itself. */

#include "export/report/bw-summary-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-rate-chart.h"
#include "export/report/bw-letterhead.h"
#include "export/report/bw-report-table.h"

#define PANELS_IN_ROW 3
#define MOST_PANELS 6
#define MOST_LINES 8
#define PANEL_GAP 22.0
#define PANEL_HEAD_HEIGHT 31.0
#define LINE_HEIGHT 16.0
#define LEAST_CHART_HEIGHT 60.0
#define MOST_CHART_HEIGHT 200.0
/* Less than this is too little to scale up to a day, and less than nearly a day is said to be. */
#define LEAST_SCALED_S 600.0
#define NEARLY_A_DAY_S (20 * 3600.0)

typedef struct {
  const char *label;
  const char *value;
} Line;

typedef struct {
  const BwChapter *chapter;
  const char *title;
  Line lines[MOST_LINES];
  guint n;
  /* Said under the lines; may be NULL. */
  const char *remark;
} Panel;

typedef struct {
  Panel panels[PANELS_IN_ROW];
  guint n;
} PanelRow;

static void
add_finding (BwReportTable *table, const char *name, guint n, char *length, char *worst, char *time,
             char *review)
{
  bw_report_table_add (table, _ ("Finding"), BW_CELL_TEXT, g_strdup (name));
  bw_report_table_add (table, _ ("Number"), BW_CELL_NUMBER, bw_report_format_count (n));
  bw_report_table_add (table, _ ("In all"), BW_CELL_NUMBER, length);
  bw_report_table_add (table, _ ("The worst"), BW_CELL_TEXT, worst);
  bw_report_table_add (table, _ ("At"), BW_CELL_NUMBER, time);
  bw_report_table_add (table, _ ("Review"), BW_CELL_TEXT, review);
}

static char *
describe_size (const BwEpisode *episode)
{
  g_autofree char *length = bw_describe_duration (episode->end_s - episode->start_s);

  if (episode->kind == BW_EPISODE_VENTRICULAR_RUN ||
      episode->kind == BW_EPISODE_SUPRAVENTRICULAR_RUN)
    return g_strdup_printf (
        ngettext ("%u beat at %.0f bpm", "%u beats at %.0f bpm", episode->n_beats),
        episode->n_beats, episode->bpm);
  if (isnan (episode->bpm))
    return g_steal_pointer (&length);
  /* Translators: a length of time, and a rate. */
  return g_strdup_printf (_ ("%s at %.0f bpm"), length, episode->bpm);
}

static void
add_findings (const BwChapter *chapter)
{
  const BwSummary *summary = chapter->summary;
  BwReportTable *table = bw_report_table_new ();
  gboolean alerted = summary->v_burden_high;

  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++) {
    const BwEpisodeKind kind = bw_episode_kind_by_gravity (rank);
    const BwEpisodeCount *count = &summary->episodes[kind];

    if (count->n == 0)
      continue;
    add_finding (table, bw_describe_episode_kind (kind), count->n,
                 bw_describe_duration (count->total_s), describe_size (count->worst),
                 bw_chapter_describe_moment (chapter, count->worst->start_s),
                 bw_report_describe_confirmed (count->n_confirmed, count->n));
    bw_report_table_end_row (table, bw_episode_kind_alerts (kind));
    alerted = alerted || bw_episode_kind_alerts (kind);
  }
  if (summary->v_burden_high) {
    add_finding (table, _ ("Frequent ventricular beats"), summary->v.n_beats, NULL,
                 g_strdup_printf (_ ("%.1f%% of all beats"), summary->v.percent), NULL, NULL);
    bw_report_table_end_row (table, TRUE);
  }
  if (!alerted)
    bw_document_add_text (chapter->document, BW_REPORT_GAP, BW_STRONG_TEXT, 0,
                          isnan (summary->mean_bpm)
                              ? _ ("Too little could be analysed to say anything of the rhythm.")
                              : _ ("No alerts in the analysed time."));
  bw_report_table_finish (table, chapter->document);
}

static void
add_line (Panel *panel, const char *label, char *value)
{
  panel->lines[panel->n++] =
      (Line){ label, bw_document_keep (panel->chapter->document, value, g_free) };
}

/* Takes over @value. */
static void
add_timed_line (Panel *panel, const char *label, char *value, double time_s)
{
  g_autofree char *figure = value;
  g_autofree char *time = bw_chapter_describe_moment (panel->chapter, time_s);

  add_line (panel, label, g_strjoin (" · ", figure, time, NULL));
}

static void
add_rate (Panel *panel, const char *label, BwRateAt rate)
{
  if (isnan (rate.bpm))
    add_line (panel, label, g_strdup ("–"));
  else if (isnan (rate.time_s))
    add_line (panel, label, g_strdup_printf (_ ("%.0f bpm"), rate.bpm));
  else
    add_timed_line (panel, label, g_strdup_printf (_ ("%.0f bpm"), rate.bpm), rate.time_s);
}

static Panel
rate_panel (const BwChapter *chapter)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (chapter->shown);
  const BwSummary *summary = chapter->summary;
  const gboolean fetal = analysis->signal == BW_SIGNAL_FETAL;
  Panel panel = { .chapter = chapter, .title = fetal ? _ ("Fetal heart rate") : _ ("Heart rate") };

  add_line (&panel, _ ("Beats"), bw_report_format_count (summary->n_beats));
  add_rate (&panel, _ ("Least"), summary->least);
  add_rate (&panel, _ ("Mean"), (BwRateAt){ summary->mean_bpm, NAN });
  add_rate (&panel, _ ("Greatest"), summary->greatest);
  if (fetal)
    add_rate (&panel, _ ("Mother"),
              (BwRateAt){ bw_maternal_bpm (analysis, 0, analysis->duration_s), NAN });
  return panel;
}

static Panel
ectopy_panel (const BwChapter *chapter, const char *title, const BwEctopy *ectopy)
{
  const double analysed_s = chapter->summary->analysed_s;
  g_autofree char *count = bw_report_format_count (ectopy->n_beats);
  Panel panel = { .chapter = chapter, .title = title };

  if (ectopy->n_beats > 0 && ectopy->percent < 0.05)
    add_line (&panel, _ ("In all"), g_strdup_printf ("%s (< %.1f%%)", count, 0.1));
  else
    add_line (&panel, _ ("In all"), g_strdup_printf ("%s (%.1f%%)", count, ectopy->percent));
  if (analysed_s >= LEAST_SCALED_S)
    add_line (&panel, analysed_s < NEARLY_A_DAY_S ? _ ("Scaled to 24 h") : _ ("Per 24 h"),
              bw_report_format_count (ectopy->per_day));
  add_line (&panel, _ ("Singles"), bw_report_format_count (ectopy->n_singles));
  add_line (&panel, _ ("Couplets"), bw_report_format_count (ectopy->n_couplets));
  add_line (&panel, _ ("Runs"), bw_report_format_count (ectopy->n_runs));
  if (ectopy->longest_run != NULL) {
    const guint n = ectopy->longest_run->n_beats;

    add_timed_line (&panel, _ ("Longest run"),
                    g_strdup_printf (ngettext ("%u beat", "%u beats", n), n),
                    ectopy->longest_run->start_s);
    add_rate (&panel, _ ("Fastest run"),
              (BwRateAt){ ectopy->fastest_run->bpm, ectopy->fastest_run->start_s });
  }
  return panel;
}

static Panel
rhythm_panel (const BwChapter *chapter)
{
  const BwSummary *summary = chapter->summary;
  const BwEpisodeCount *pauses = &summary->episodes[BW_EPISODE_PAUSE];
  const double irregular_s = summary->episodes[BW_EPISODE_IRREGULAR].total_s;
  g_autofree char *irregular = bw_describe_duration (irregular_s);
  Panel panel = { .chapter = chapter, .title = _ ("Rhythm") };

  add_line (&panel, _ ("Irregular time"),
            g_strdup_printf ("%s (%.0f%%)", irregular, 100 * summary->irregular_fraction));
  add_line (&panel, _ ("Pauses"), bw_report_format_count (pauses->n));
  if (pauses->n > 0)
    add_timed_line (&panel, _ ("Longest pause"), bw_describe_duration (summary->longest_pause_s),
                    pauses->worst->start_s);
  else if (!isnan (summary->longest_pause_s))
    add_line (&panel, _ ("Longest interval"),
              g_strdup_printf (_ ("%.2f s"), summary->longest_pause_s));
  if (summary->n_paced > 0)
    add_line (&panel, _ ("Paced beats"), bw_report_format_count (summary->n_paced));
  add_line (&panel, summary->has_classes ? _ ("Unsure beats") : _ ("Ectopic beats"),
            bw_report_format_count (summary->n_unsure));
  if (!summary->has_classes)
    panel.remark = _ ("This signal cannot tell ventricular from supraventricular beats.");
  return panel;
}

static Panel
variability_panel (const BwChapter *chapter)
{
  static const BwMeasure main_measures[] = { BW_SDNN, BW_RMSSD, BW_PNN, BW_LF_HF, BW_BREATHING };
  const BwMeasures *measures = chapter->measures;
  Panel panel = { .chapter = chapter, .title = _ ("Variability") };

  for (gsize i = 0; i < G_N_ELEMENTS (main_measures); i++)
    if (measures->lacks[main_measures[i]] == BW_LACK_NOTHING)
      add_line (&panel, _ (bw_measure_info (main_measures[i])->title),
                bw_describe_measure (main_measures[i], measures->values[main_measures[i]]));
  if (measures->lacks[BW_SDNN] != BW_LACK_NOTHING)
    panel.remark = bw_lack_explain (measures->lacks[BW_SDNN]);
  else if (chapter->shown->assessment->not_sinus->len > 0)
    panel.remark = _ ("Of the time in sinus rhythm only.");
  return panel;
}

static Panel
signal_panel (const BwChapter *chapter)
{
  const BwTimeShares shares = bw_assessment_time_shares (chapter->shown->assessment);
  Panel panel = { .chapter = chapter, .title = _ ("Signal") };

  add_line (&panel, _ ("Analysed"), bw_describe_duration (shares.counted_s));
  add_line (&panel, _ ("Bad signal"), bw_describe_duration (shares.bad_s));
  add_line (&panel, _ ("Skipped"), bw_describe_duration (shares.skipped_s));
  add_line (&panel, _ ("Excluded"), bw_describe_duration (shares.excluded_s));
  return panel;
}

static double
panel_width (double width)
{
  return (width + PANEL_GAP) / PANELS_IN_ROW - PANEL_GAP;
}

static BwText
remark_style (double width)
{
  return (BwText){ 10.5, BW_INK_DIM, .most_width = width, .wrap = TRUE };
}

static void
draw_panel (BwCanvas *canvas, double x, double y, double width, const Panel *panel)
{
  bw_canvas_text (canvas, x, y + 19, (BwText){ 13, BW_INK_TEXT, TRUE, .most_width = width },
                  panel->title);
  bw_canvas_box (canvas, (BwRect){ x, y + PANEL_HEAD_HEIGHT - 2, width, 0.6 }, BW_INK_TEXT, 1);
  y += PANEL_HEAD_HEIGHT + LINE_HEIGHT / 2;
  for (guint i = 0; i < panel->n; i++) {
    const BwRect taken =
        bw_canvas_text (canvas, x + width, y + i * LINE_HEIGHT,
                        (BwText){ 12, BW_INK_TEXT, .align = 1 }, panel->lines[i].value);

    bw_canvas_text (canvas, x, y + i * LINE_HEIGHT,
                    (BwText){ 12, BW_INK_DIM, .most_width = width - taken.width - 4 },
                    panel->lines[i].label);
  }
  if (panel->remark != NULL)
    bw_canvas_text (canvas, x, y + panel->n * LINE_HEIGHT, remark_style (width), panel->remark);
}

static void
draw_panels (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const PanelRow *row = data;
  const double width = panel_width (rect.width);

  for (guint i = 0; i < row->n; i++)
    draw_panel (canvas, rect.x + i * (width + PANEL_GAP), rect.y, width, &row->panels[i]);
}

static void
add_panels (const BwChapter *chapter)
{
  const BwText style = remark_style (panel_width (bw_document_get_width (chapter->document)));
  Panel panels[MOST_PANELS];
  guint n = 0;

  /* Counts of nought would read as a clean recording. */
  if (chapter->summary->n_beats > 0) {
    panels[n++] = rate_panel (chapter);
    if (chapter->summary->has_classes) {
      panels[n++] = ectopy_panel (chapter, _ ("Ventricular beats"), &chapter->summary->v);
      panels[n++] = ectopy_panel (chapter, _ ("Supraventricular beats"), &chapter->summary->s);
    }
    panels[n++] = rhythm_panel (chapter);
    panels[n++] = variability_panel (chapter);
  }
  panels[n++] = signal_panel (chapter);
  for (guint first = 0; first < n; first += PANELS_IN_ROW) {
    PanelRow row = { .n = MIN (n - first, PANELS_IN_ROW) };
    double height = 0;

    for (guint i = 0; i < row.n; i++) {
      const Panel *panel = &panels[first + i];
      double needed = PANEL_HEAD_HEIGHT + panel->n * LINE_HEIGHT;

      if (panel->remark != NULL)
        needed += bw_document_measure (chapter->document, style, panel->remark).height;
      height = MAX (height, needed);
      row.panels[i] = *panel;
    }
    bw_document_add (chapter->document, height, 0, draw_panels, &row, sizeof row);
  }
}

static void
draw_rate_chart (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  bw_rate_chart_draw (canvas, bw_rect_inset (rect, 0, 2 * BW_REPORT_GAP, 0, 0),
                      *(const BwRateChart *const *) data);
}

/* The chart gives way, so that the conclusion stays on the page. */
static void
add_rate_chart (const BwChapter *chapter)
{
  BwRateChart *chart = bw_document_keep (
      chapter->document, bw_rate_chart_new (chapter->shown->assessment, chapter->summary),
      (GDestroyNotify) bw_rate_chart_free);
  const double fixed = bw_rate_chart_get_foot_height (chart) + 2 * BW_REPORT_GAP;
  const double room =
      bw_document_get_room (chapter->document) - bw_letterhead_measure_conclusion (chapter) - fixed;

  bw_document_add (chapter->document,
                   floor (fixed + CLAMP (room, LEAST_CHART_HEIGHT, MOST_CHART_HEIGHT)), 0,
                   draw_rate_chart, &chart, sizeof (BwRateChart *));
}

void
bw_summary_page_add (const BwChapter *chapter)
{
  add_findings (chapter);
  add_panels (chapter);
  if (!isnan (chapter->summary->mean_bpm))
    add_rate_chart (chapter);
  bw_letterhead_add_conclusion (chapter);
}
