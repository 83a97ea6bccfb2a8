/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The report's sections of variability, states, trends and the fetal chart. */

#include "export/report/bw-report-charts.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-lanes.h"
#include "charts/bw-trend-charts.h"
#include "charts/bw-variability.h"
#include "export/report/bw-report-table.h"
#include "review/model/bw-stretches.h"

#define MEASURE_COLUMNS 5
#define MEASURE_HEIGHT 38.0
#define GRAPH_HEIGHT 160.0
#define CHART_HEIGHT 180.0
#define FETAL_STRIP_S 1200.0
/* A day and a night touch two dates, and make no trend. */
#define LEAST_TREND_DAYS 3
#define LEAST_TREND_SPAN_S (36 * 3600.0)
#define LEAST_STATES_S (2 * 3600.0)

typedef struct {
  BwTrendView view;
  BwChart charts[3];
  guint n;
} ChartRow;

/* Those that have a value. */
typedef struct {
  BwMeasures measures;
  BwMeasure given[BW_N_MEASURES];
  guint n;
} MeasureGrid;

static void
draw_measures (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const MeasureGrid *grid = data;
  const double width = rect.width / MEASURE_COLUMNS;

  for (guint i = 0; i < grid->n; i++) {
    const BwMeasure measure = grid->given[i];
    const guint row = i / MEASURE_COLUMNS;
    const double x = rect.x + i % MEASURE_COLUMNS * width;
    const double y = rect.y + row * MEASURE_HEIGHT;
    g_autofree char *value = bw_describe_measure (measure, grid->measures.values[measure]);

    bw_canvas_text (canvas, x, y + 10,
                    (BwText){ 10.5, BW_INK_DIM, .most_width = width - BW_REPORT_GAP },
                    _ (bw_measure_info (measure)->title));
    bw_canvas_text (canvas, x, y + 24, BW_BODY_TEXT, value);
  }
}

static void
draw_graphs (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const BwAssessment *assessment = *(const BwAssessment *const *) data;
  g_autoptr (BwIntervals) intervals = bw_intervals_counted (assessment, 0, INFINITY);
  const BwRect room = bw_rect_inset (rect, 0, BW_REPORT_GAP, 0, 0);
  const double side = room.height + BW_GUTTER_LEFT - BW_GUTTER_BELOW;

  bw_draw_poincare (canvas, (BwRect){ room.x, room.y, side, room.height }, assessment, intervals,
                    assessment->low_ms, assessment->high_ms);
  bw_draw_spectrum (canvas, bw_rect_inset (room, side + 4 * BW_REPORT_GAP, 0, 0, 0), assessment,
                    assessment->left_out, 0, assessment->analysis->duration_s);
}

static void
add_stretches (const BwChapter *chapter)
{
  static const BwMeasure columns[] = { BW_MEAN_HR, BW_SDNN, BW_RMSSD, BW_LF_HF, BW_BREATHING };
  g_autoptr (GPtrArray) stretches = bw_snapshot_list_stretches (chapter->shown);
  BwReportTable *table = bw_report_table_new ();

  for (guint i = 0; i < stretches->len; i++) {
    const BwEntity *stretch = stretches->pdata[i];
    const BwSpan span = bw_stretch_span (chapter->shown, stretch);
    const BwMeasures measures = bw_measure (chapter->shown->assessment, span.start_s, span.end_s);

    bw_report_table_add (table, _ ("Stretch"), BW_CELL_TEXT,
                         chapter->options->anonymous ? NULL : g_strdup (stretch->mark.text));
    bw_report_table_add (table, _ ("Time"), BW_CELL_TEXT,
                         bw_stretch_describe_time (chapter->shown, stretch));
    for (gsize k = 0; k < G_N_ELEMENTS (columns); k++)
      bw_report_table_add (table, _ (bw_measure_info (columns[k])->title), BW_CELL_NUMBER,
                           bw_describe_measure (columns[k], measures.values[columns[k]]));
    bw_report_table_end_row (table, FALSE);
  }
  bw_report_table_finish (table, chapter->document);
}

void
bw_report_add_variability (const BwChapter *chapter)
{
  const BwAssessment *assessment = chapter->shown->assessment;
  MeasureGrid grid = { .measures = *chapter->measures };

  if (grid.measures.lacks[BW_SDNN] != BW_LACK_NOTHING)
    return;
  for (BwMeasure measure = 0; measure < BW_N_MEASURES; measure++)
    if (grid.measures.lacks[measure] == BW_LACK_NOTHING)
      grid.given[grid.n++] = measure;
  bw_chapter_add_heading (chapter, 0, _ ("Variability"));
  bw_document_add (chapter->document, ceil ((double) grid.n / MEASURE_COLUMNS) * MEASURE_HEIGHT,
                   BW_BLOCK_KEEP_WITH_NEXT, draw_measures, &grid, sizeof grid);
  for (guint i = 0; i < grid.n; i++) {
    g_autofree char *remark = bw_measures_remark (&grid.measures, grid.given[i]);

    if (remark != NULL)
      bw_chapter_add_text (
          chapter, 0, BW_SMALL_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
          g_strdup_printf ("%s: %s", _ (bw_measure_info (grid.given[i])->title), remark));
  }
  bw_document_add (chapter->document, GRAPH_HEIGHT, 0, draw_graphs, &assessment,
                   sizeof (BwAssessment *));
  add_stretches (chapter);
}

static void
draw_lanes (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  bw_lanes_draw (canvas, data, bw_rect_inset (rect, 0, BW_REPORT_GAP, 0, 0));
}

void
bw_report_add_fetal_chart (const BwChapter *chapter)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (chapter->shown);
  const BwSeries *pressure = bw_snapshot_get_series (chapter->shown, BW_ROLE_UTERINE);

  if (analysis->signal != BW_SIGNAL_FETAL)
    return;
  bw_chapter_add_heading (chapter, 0, _ ("Fetal and maternal rate"));
  for (int row = 0; row * FETAL_STRIP_S < analysis->duration_s; row++) {
    BwLanes lanes = { .shown = chapter->shown,
                      .from_s = row * FETAL_STRIP_S,
                      .to_s = row * FETAL_STRIP_S + MIN (FETAL_STRIP_S, analysis->duration_s) };

    bw_lanes_add (&lanes, (BwLane){ BW_LANE_FETAL_RATE, 3 });
    if (pressure != NULL)
      bw_lanes_add (&lanes, (BwLane){ BW_LANE_SERIES, 1, pressure });
    bw_document_add (chapter->document, pressure != NULL ? 260 : 200, 0, draw_lanes, &lanes,
                     sizeof lanes);
  }
}

static void
draw_charts (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const ChartRow *row = data;
  const double gap = 3 * BW_REPORT_GAP;
  const double width = (rect.width + gap) / row->n - gap;

  for (guint i = 0; i < row->n; i++) {
    const double x = rect.x + i * (width + gap);

    bw_canvas_text (canvas, x, rect.y + 16, (BwText){ 12, BW_INK_TEXT, TRUE, .most_width = width },
                    bw_chart_title (row->charts[i]));
    bw_chart_draw (canvas, (BwRect){ x, rect.y + 30, width, rect.height - 30 }, row->charts[i],
                   &row->view);
  }
}

static void
add_charts (const BwChapter *chapter, BwTrendView view, ChartRow row, BwBlockFlags flags)
{
  row.view = view;
  bw_document_add (chapter->document, CHART_HEIGHT, flags, draw_charts, &row, sizeof row);
}

static gboolean
spans_several_days (const BwTrends *trends)
{
  g_autoptr (GArray) days = bw_trends_group (trends, BW_BY_DAY);
  double first_s = INFINITY;
  double last_s = -INFINITY;

  for (guint i = 0; i < trends->periods->len; i++) {
    first_s = MIN (first_s, BW_PERIOD (trends, i)->moment_s);
    last_s = MAX (last_s, BW_PERIOD (trends, i)->moment_s);
  }
  return days->len >= LEAST_TREND_DAYS && last_s - first_s >= LEAST_TREND_SPAN_S;
}

/* Only periods in sinus rhythm are estimated. */
static double
estimated_s (const BwTrends *trends)
{
  double sum_s = 0;

  for (guint i = 0; i < trends->periods->len; i++)
    if (!isnan (BW_PERIOD (trends, i)->from_mean_ms))
      sum_s += BW_PERIOD (trends, i)->counted_s;
  return sum_s;
}

static gboolean
has_breathing (const BwTrends *trends)
{
  for (guint i = 0; i < trends->nights.nights->len; i++)
    if (!isnan (g_array_index (trends->nights.nights, BwNight, i).bpm))
      return TRUE;
  return FALSE;
}

void
bw_report_add_trends (const BwChapter *chapter)
{
  const BwTrends *trends = chapter->trends;

  if (trends == NULL)
    return;

  GPtrArray *alone =
      bw_document_keep (chapter->document, g_ptr_array_new (), (GDestroyNotify) g_ptr_array_unref);
  const BwTrendView view = { .trends = trends,
                             .grouping = bw_trends_natural_grouping (trends),
                             .compared = alone };

  g_ptr_array_add (alone, (gpointer) trends);
  if (spans_several_days (trends)) {
    bw_chapter_add_heading (chapter, 0, _ ("Trends"));
    if (has_breathing (trends)) {
      bw_chapter_add_text (chapter, 0, BW_BODY_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
                           bw_trends_describe (trends));
      add_charts (chapter, view, (ChartRow){ .charts = { BW_CHART_BREATHING }, .n = 1 }, 0);
    }
    add_charts (chapter, view,
                (ChartRow){ .charts = { BW_CHART_HEART_RATE, BW_CHART_BALANCE }, .n = 2 }, 0);
  }
  if (estimated_s (trends) < LEAST_STATES_S)
    return;
  bw_chapter_add_heading (chapter, 0, _ ("States"));
  bw_document_add_text (chapter->document, 0, BW_SMALL_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
                        bw_states_caveat ());
  add_charts (chapter, view, (ChartRow){ .charts = { BW_CHART_BARS }, .n = 1 }, 0);
  if (spans_several_days (trends))
    add_charts (chapter, view, (ChartRow){ .charts = { BW_CHART_LINES }, .n = 1 }, 0);
  add_charts (chapter, view,
              (ChartRow){ .charts = { BW_CHART_PATH, BW_CHART_RADAR, BW_CHART_PIE }, .n = 3 }, 0);
}
