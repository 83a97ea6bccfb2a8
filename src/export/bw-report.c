/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lays out the report. */

#include "export/bw-report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-lanes.h"
#include "charts/bw-overview.h"
#include "charts/bw-tile.h"
#include "charts/bw-trend-charts.h"
#include "charts/bw-variability.h"
#include "config.h"
#include "review/model/bw-describe.h"

#define GAP 8.0
#define MEASURE_COLUMNS 5
#define MEASURE_HEIGHT 52.0
#define WALL_COLUMNS 4
#define WALL_TILE_HEIGHT 104.0
#define WALL_FLAGGED_HEIGHT 160.0
#define EVIDENCE_HEIGHT 215.0
#define CHART_HEIGHT 190.0
#define FETAL_STRIP_S 1200.0
/* Trends need this many periods to show anything. */
#define LEAST_TREND_PERIODS 3
#define LEAST_OVERVIEW_SUBJECTS 4

static const BwText title_text = { 26, BW_INK_TEXT, TRUE };
static const BwText heading_text = { 15, BW_INK_TEXT, TRUE };
static const BwText body_text = { 13, BW_INK_TEXT };
static const BwText strong_text = { 13, BW_INK_TEXT, TRUE };
static const BwText small_text = { 11.5, BW_INK_DIM };

typedef struct {
  BwDocument *document;
  const BwReportOptions *options;
  /* The subject being written. */
  GPtrArray *snapshots;
} Report;

typedef struct {
  BwWallCell cells[WALL_COLUMNS];
  guint n;
  BwTileStyle style;
} TileRow;

typedef struct {
  BwTrendView view;
  BwChart charts[2];
  guint n;
} ChartRow;

static void
add_text (const Report *self, double space, BwText style, BwBlockFlags flags, char *text)
{
  if (text != NULL)
    bw_document_add_text (self->document, space, style, flags, text);
  g_free (text);
}

static void
add_heading (const Report *self, BwBlockFlags flags, const char *text)
{
  bw_document_add_text (self->document, 18, heading_text, flags | BW_BLOCK_KEEP_WITH_NEXT, text);
}

static void
draw_measures (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const BwMeasures *measures = data;
  const double width = rect.width / MEASURE_COLUMNS;

  for (int i = 0; i < BW_N_MEASURES; i++) {
    const int row = i / MEASURE_COLUMNS;
    const double x = rect.x + i % MEASURE_COLUMNS * width;
    const double y = rect.y + GAP + row * MEASURE_HEIGHT;
    g_autofree char *value = bw_describe_measure (i, measures->values[i]);
    g_autofree char *remark = bw_measures_remark (measures, i);
    const gboolean given = measures->lacks[i] == BW_LACK_NOTHING;

    bw_canvas_rule (canvas, x, y, width, 0, BW_INK_GRID);
    bw_canvas_text (canvas, x, y + 13, (BwText){ 11, BW_INK_DIM, .most_width = width - GAP },
                    _ (bw_measure_info (i)->title));
    if (given)
      bw_canvas_text (canvas, x, y + 28, heading_text, value);
    if (remark != NULL)
      bw_canvas_text (canvas, x, y + (given ? 42 : 28),
                      (BwText){ 9.5, BW_INK_TEXT, .most_width = width - 2 }, remark);
  }
}

static void
draw_summary_graphs (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  BwSnapshot *shown = *(BwSnapshot *const *) data;
  const BwAssessment *assessment = shown->assessment;
  g_autoptr (BwIntervals) intervals = bw_intervals_counted (assessment, 0, INFINITY);
  g_autoptr (GPtrArray) alone = g_ptr_array_new ();
  g_auto (BwOverview) overview = { 0 };
  const BwRect room = bw_rect_inset (rect, 0, GAP, 0, 0);
  const double side = room.height + BW_GUTTER_LEFT - BW_GUTTER_BELOW;

  g_ptr_array_add (alone, shown);
  bw_overview_init (&overview, alone, TRUE);
  bw_overview_draw (canvas, &overview, bw_rect_inset (room, 0, 0, 2.3 * side + 2 * GAP, 0));
  bw_draw_poincare (canvas,
                    (BwRect){ room.x + room.width - 2.3 * side - GAP, room.y, side, room.height },
                    assessment, intervals, assessment->low_ms, assessment->high_ms);
  bw_draw_spectrum (canvas, bw_rect_inset (room, room.width - 1.3 * side, 0, 0, 0), assessment,
                    assessment->left_out, 0, assessment->analysis->duration_s);
}

static void
draw_lanes (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  bw_lanes_draw (canvas, data, bw_rect_inset (rect, 0, GAP, 0, 0));
}

static void
draw_tiles (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const TileRow *row = data;
  const double width =
      row->style.explain ? rect.width : floor ((rect.width + GAP) / WALL_COLUMNS - GAP);

  for (guint i = 0; i < row->n; i++)
    bw_tile_draw (canvas,
                  (BwRect){ rect.x + i * (width + GAP), rect.y + GAP, width, rect.height - GAP },
                  &row->cells[i], &row->style);
}

static void
draw_charts (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const ChartRow *row = data;
  const double width = (rect.width + 3 * GAP) / row->n - 3 * GAP;

  for (guint i = 0; i < row->n; i++) {
    const double x = rect.x + i * (width + 3 * GAP);

    bw_canvas_text (canvas, x, rect.y + 20, (BwText){ 12, BW_INK_TEXT, TRUE },
                    bw_chart_title (row->charts[i]));
    bw_chart_draw (canvas, (BwRect){ x, rect.y + 34, width, rect.height - 34 }, row->charts[i],
                   &row->view);
  }
}

static BwTileStyle
tile_style (const Report *self, const BwSnapshot *shown)
{
  BwTileStyle style = { .evidence = BW_EVIDENCE_SIGNAL,
                        .framed = TRUE,
                        .title = "",
                        .with_date = bw_tile_needs_date (self->snapshots, shown) };

  bw_wall_scale (self->snapshots, shown, &style.low_ms, &style.high_ms);
  return style;
}

static void
add_fetal_chart (const Report *self, const BwSnapshot *shown)
{
  const double duration_s = bw_snapshot_analysis (shown)->duration_s;
  const BwSeries *pressure = bw_snapshot_get_series (shown, BW_ROLE_UTERINE);

  add_heading (self, 0, _ ("Fetal and maternal rate"));
  for (int strip = 0; strip * FETAL_STRIP_S < duration_s; strip++) {
    BwLanes lanes = { shown, strip * FETAL_STRIP_S,
                      strip * FETAL_STRIP_S + MIN (FETAL_STRIP_S, duration_s) };

    bw_lanes_add (&lanes, (BwLane){ BW_LANE_FETAL_RATE, 3 });
    if (pressure != NULL)
      bw_lanes_add (&lanes, (BwLane){ BW_LANE_SERIES, 1, pressure });
    bw_document_add (self->document, pressure != NULL ? 260 : 200, 0, draw_lanes, &lanes,
                     sizeof lanes);
  }
}

static void
add_flagged (const Report *self, BwSnapshot *shown)
{
  TileRow row = { { { shown } }, 1, tile_style (self, shown) };
  guint n = 0;

  row.style.explain = TRUE;
  row.style.evidence = BW_EVIDENCE_BOTH;
  for (guint i = 0; i < shown->assessment->n_windows; i++) {
    const BwWindow *window = &shown->assessment->windows[i];

    if (window->verdict != BW_VERDICT_FLAGGED)
      continue;
    if (n++ == 0)
      add_heading (self, 0, _ ("Flagged windows"));
    row.cells[0].window = i;
    bw_document_add (self->document, EVIDENCE_HEIGHT, BW_BLOCK_KEEP_WITH_NEXT, draw_tiles, &row,
                     sizeof row);
    add_text (self, 4, body_text, 0,
              self->options->anonymous ? g_strdup (bw_describe_status (window))
                                       : bw_describe_decision (shown, window));
    add_text (self, 0, small_text, 0, bw_describe_cross_check (shown->assessment, window));
  }
}

static char *
name_stretch (const Report *self, const BwAnalysis *analysis, double from_s, double to_s)
{
  const BwMomentFlags flags =
      BW_MOMENT_SECONDS | (self->options->anonymous ? BW_MOMENT_ELAPSED : 0);
  g_autofree char *from = bw_describe_moment (analysis, from_s, flags);
  g_autofree char *to = bw_describe_moment (analysis, to_s, flags);

  return g_strdup_printf ("%s–%s", from, to);
}

/* What is off the wall is listed, so that the reader knows that it was left out. */
static void
add_left_out (const Report *self, const BwSnapshot *shown)
{
  const BwAssessment *assessment = shown->assessment;
  g_autoptr (GArray) skipped = bw_spans_new ();
  const struct {
    const char *title;
    const GArray *spans;
  } lists[] = { { _ ("Excluded"), assessment->decisions }, { _ ("Skipped"), skipped } };

  for (guint i = 0; i < assessment->n_windows; i++)
    if (assessment->windows[i].verdict == BW_VERDICT_SKIPPED &&
        assessment->windows[i].decision == BW_DECISION_NONE)
      bw_spans_append (skipped, assessment->windows[i].start_s, assessment->windows[i].end_s,
                       BW_DECISION_EXCLUDE, 0);
  for (gsize k = 0; k < G_N_ELEMENTS (lists); k++) {
    g_autoptr (GString) text = g_string_new (NULL);

    for (guint i = 0; i < lists[k].spans->len; i++) {
      const BwSpan *span = BW_SPAN (lists[k].spans, i);
      g_autofree char *stretch =
          name_stretch (self, assessment->analysis, span->start_s, span->end_s);

      if (span->kind == BW_DECISION_EXCLUDE)
        g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", stretch);
    }
    if (text->len > 0)
      add_text (self, 4, small_text, 0, g_strdup_printf ("%s: %s", lists[k].title, text->str));
  }
}

static void
add_notes (const Report *self, const BwSnapshot *shown)
{
  guint n = 0;

  for (guint i = 0; shown->marks != NULL && i < shown->marks->len; i++) {
    const BwEntity *entity = shown->marks->pdata[i];

    if (entity->removed || bw_mark_kind_from_name (entity->mark.kind) != BW_MARK_NOTE)
      continue;

    g_autofree char *stretch =
        name_stretch (self, bw_snapshot_analysis (shown), entity->mark.from_s, entity->mark.to_s);

    if (n++ == 0)
      add_heading (self, 0, _ ("Notes"));
    add_text (self, 6, small_text, BW_BLOCK_KEEP_WITH_NEXT,
              g_strdup_printf ("%s · %s", stretch, entity->mark.author));
    bw_document_add_text (self->document, 0, body_text, 0, entity->mark.text);
  }
}

static void
add_wall (const Report *self, BwSnapshot *shown)
{
  const BwAssessment *assessment = shown->assessment;
  TileRow row = { .style = tile_style (self, shown) };
  double height = WALL_TILE_HEIGHT;
  guint n_rows = 0;

  for (guint i = 0; i < assessment->n_windows; i++) {
    if (bw_window_is_shown (&assessment->windows[i]))
      row.cells[row.n++] = (BwWallCell){ shown, i };
    if (assessment->windows[i].to_review)
      height = WALL_FLAGGED_HEIGHT;
    if (row.n == 0 || (row.n < WALL_COLUMNS && i + 1 < assessment->n_windows))
      continue;
    if (n_rows++ == 0)
      add_heading (self, BW_BLOCK_OPTIONAL, _ ("The wall"));
    bw_document_add (self->document, height, BW_BLOCK_OPTIONAL, draw_tiles, &row, sizeof row);
    row.n = 0;
    height = WALL_TILE_HEIGHT;
  }
}

static void
add_recording (const Report *self, BwSnapshot *shown)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (shown);
  const gboolean anonymous = self->options->anonymous;
  const BwMeasures measures = bw_measure (shown->assessment, 0, analysis->duration_s);
  const int n_measure_rows = (BW_N_MEASURES + MEASURE_COLUMNS - 1) / MEASURE_COLUMNS;
  g_autofree char *name =
      anonymous ? g_strdup (_ ("Recording")) : g_filename_display_basename (shown->load->path);
  g_autofree char *start =
      analysis->start != NULL && !anonymous ? bw_describe_date_time (analysis->start) : NULL;
  g_autofree char *heading = g_strjoin (" · ", name, start, NULL);

  add_heading (self, 0, heading);
  add_text (self, 0, body_text, BW_BLOCK_KEEP_WITH_NEXT, bw_describe_recording (analysis));
  add_text (self, 0, body_text, BW_BLOCK_KEEP_WITH_NEXT,
            bw_describe_time_shares (shown->assessment));
  add_text (self, 4, strong_text, BW_BLOCK_KEEP_WITH_NEXT, bw_describe_rhythm (shown->assessment));
  bw_document_add (self->document, n_measure_rows * MEASURE_HEIGHT + GAP, 0, draw_measures,
                   &measures, sizeof measures);
  bw_document_add (self->document, 150, 0, draw_summary_graphs, &shown, sizeof (BwSnapshot *));
  add_left_out (self, shown);
  /* A warning that quotes may quote a file's name, or a line of it. */
  for (const char **warning = analysis->warnings; *warning != NULL; warning++)
    if (!anonymous || (strstr (*warning, "“") == NULL && strstr (*warning, "「") == NULL))
      add_text (self, 4, small_text, 0, bw_describe_without_options (*warning));
  if (analysis->signal == BW_SIGNAL_FETAL)
    add_fetal_chart (self, shown);
  if (!anonymous)
    add_notes (self, shown);
  add_flagged (self, shown);
}

static void
add_trends (const Report *self, GCancellable *cancellable)
{
  static const ChartRow rows[] = { { .charts = { BW_CHART_BREATHING }, 1 },
                                   { .charts = { BW_CHART_HEART_RATE, BW_CHART_BALANCE }, 2 },
                                   { .charts = { BW_CHART_BARS }, 1 },
                                   { .charts = { BW_CHART_LINES }, 1 },
                                   { .charts = { BW_CHART_RADAR, BW_CHART_PIE }, 2 },
                                   { .charts = { BW_CHART_PATH }, 1 } };
  BwTrends *trends =
      bw_document_keep (self->document, bw_snapshot_list_trends (self->snapshots, cancellable),
                        (GDestroyNotify) bw_trends_unref);
  GPtrArray *alone =
      bw_document_keep (self->document, g_ptr_array_new (), (GDestroyNotify) g_ptr_array_unref);

  if (trends->periods->len < LEAST_TREND_PERIODS ||
      bw_snapshot_analysis (self->snapshots->pdata[0])->signal == BW_SIGNAL_FETAL)
    return;
  g_ptr_array_add (alone, trends);
  add_heading (self, 0, _ ("Trends"));
  add_text (self, 0, body_text, BW_BLOCK_KEEP_WITH_NEXT, bw_trends_describe (trends));
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    ChartRow row = rows[i];

    row.view = (BwTrendView){ trends, bw_trends_natural_grouping (trends), alone };
    bw_document_add (self->document, CHART_HEIGHT, 0, draw_charts, &row, sizeof row);
  }
  bw_document_add_text (self->document, GAP, small_text, 0, bw_states_caveat ());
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

static void
add_settings (const Report *self)
{
  const BwAssessment *assessment = ((const BwSnapshot *) self->snapshots->pdata[0])->assessment;
  const BwSettings *settings = &assessment->settings;
  const BwAlertLimits *limits = bw_alert_limits (assessment->analysis, settings);
  g_autofree char *changed = list_changed_settings (settings);

  add_heading (self, 0, _ ("Settings"));
  add_text (
      self, 0, small_text, 0,
      g_strdup_printf (_ ("Windows of %g s, flagged from %g%% bad and skipped from %g%%. Alerts: a "
                          "pause of %g s, above %g bpm, below %g bpm. pNN threshold: %g ms."),
                       settings->window_s, settings->flag_above_percent,
                       settings->skip_above_percent, limits->pause_s, limits->fast_bpm,
                       limits->slow_bpm, assessment->analysis->species.pnn_ms));
  add_text (self, 0, small_text, 0, bw_bands_describe (&assessment->analysis->species, settings));
  if (*changed != '\0')
    add_text (self, 0, small_text, 0,
              g_strdup_printf (_ ("Changed from the standard: %s"), changed));
  add_text (self, 0, small_text, 0,
            g_strdup_printf (_ ("Hatched or boxed stretches are bad signal, and brackets mark "
                                "alerts. Made with Beatwall %s."),
                             PACKAGE_VERSION));
}

char *
bw_report_alias (guint index)
{
  return g_strdup_printf ("S%u", index + 1);
}

static char *
name_subject (const Report *self, const GPtrArray *snapshots, guint index)
{
  return self->options->anonymous ? bw_report_alias (index)
                                  : g_strdup (((const BwSnapshot *) snapshots->pdata[0])->subject);
}

/* Each subject's latest recording, and any other that has an alert. */
static void
add_overview (const Report *self, const GPtrArray *subjects)
{
  bw_document_set_section (self->document, _ ("Overview"));
  bw_document_add_text (self->document, 0, title_text, BW_BLOCK_NEW_PAGE, _ ("Overview"));
  for (guint i = 0; i < subjects->len; i++) {
    const GPtrArray *snapshots = subjects->pdata[i];

    add_text (self, 12, heading_text, BW_BLOCK_KEEP_WITH_NEXT, name_subject (self, snapshots, i));
    for (guint k = 0; k < snapshots->len; k++) {
      const BwSnapshot *shown = snapshots->pdata[k];
      gboolean alerted = FALSE;

      for (int alert = 0; alert < BW_N_ALERTS; alert++)
        alerted = alerted || shown->assessment->alerts[alert]->len > 0;
      if (!alerted && k + 1 < snapshots->len)
        continue;
      if (snapshots->len > 1 && !self->options->anonymous)
        add_text (self, 0, small_text, BW_BLOCK_KEEP_WITH_NEXT,
                  g_filename_display_basename (shown->load->path));
      add_text (self, 0, body_text, BW_BLOCK_KEEP_WITH_NEXT,
                bw_describe_rhythm (shown->assessment));
      add_text (self, 0, small_text, BW_BLOCK_KEEP_WITH_NEXT,
                bw_describe_recording (bw_snapshot_analysis (shown)));
      add_text (self, 0, small_text, 0, bw_describe_time_shares (shown->assessment));
    }
  }
}

static void
add_subject (const Report *self, guint index, GCancellable *cancellable)
{
  const BwSnapshot *first = self->snapshots->pdata[0];
  const gboolean anonymous = self->options->anonymous;
  g_autofree char *name = name_subject (self, self->snapshots, index);
  g_autofree char *species =
      g_strdup_printf (bw_snapshot_analysis (first)->species_assumed ? _ ("%s (assumed)") : "%s",
                       bw_species_title (bw_snapshot_analysis (first)->species.id));

  bw_document_set_section (self->document, name);
  bw_document_add_text (self->document, 0, title_text, BW_BLOCK_NEW_PAGE, name);
  add_text (self, 0, body_text, 0,
            g_strjoin (" · ", _ ("Heartbeat review"), species,
                       anonymous || *first->identifier == '\0' ? NULL : first->identifier, NULL));
  /* Over several recordings the trend is the news, so it comes first. */
  if (self->snapshots->len > 1)
    add_trends (self, cancellable);
  for (guint i = 0; i < self->snapshots->len && !g_cancellable_is_cancelled (cancellable); i++) {
    add_recording (self, self->snapshots->pdata[i]);
    if (!self->options->without_wall)
      add_wall (self, self->snapshots->pdata[i]);
  }
  if (self->snapshots->len == 1)
    add_trends (self, cancellable);
  add_settings (self);
}

BwDocument *
bw_report_new (GPtrArray *snapshots, const BwReportOptions *options, GCancellable *cancellable)
{
  const BwTheme theme =
      (options->outlined ? BW_THEME_OUTLINED : 0) | (options->anonymous ? BW_THEME_UNDATED : 0);
  Report self = { bw_document_new (options->paper, theme,
                                   _ ("Beatwall is a review aid, not a diagnostic device.")),
                  options };
  GPtrArray *subjects = bw_document_keep (self.document, bw_snapshot_list_by_subject (snapshots),
                                          (GDestroyNotify) g_ptr_array_unref);

  if (subjects->len >= LEAST_OVERVIEW_SUBJECTS)
    add_overview (&self, subjects);
  for (guint i = 0; i < subjects->len; i++) {
    self.snapshots = subjects->pdata[i];
    add_subject (&self, i, cancellable);
  }
  return self.document;
}
