/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws one window as a tile. */

#include "charts/bw-tile.h"

#include <glib/gi18n.h>

#include "charts/bw-lanes.h"
#include "charts/bw-variability.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-findings.h"

#define PADDING 10.0
#define HEAD_HEIGHT 28.0
#define TITLE_SIZE 13.0
#define CAUSE_SIZE 12.0
#define LEAST_CAUSE_SIZE 9.0
#define REMARK_SIZE 11.0
#define BARE_FOOT_HEIGHT 5.0
#define LINE_HEIGHT 17.0
#define SIGN_WIDTH 19.0
#define PARTS_APART " · "

gboolean
bw_tile_is_doubtful (const BwWindow *window)
{
  return window->to_review || !bw_window_is_shown (window);
}

gboolean
bw_tile_needs_date (const GPtrArray *snapshots, const BwSnapshot *one)
{
  GDateTime *start = bw_snapshot_analysis (one)->start;

  for (guint i = 0; start != NULL && i < snapshots->len; i++) {
    const BwAnalysis *other = bw_snapshot_analysis (snapshots->pdata[i]);

    if (bw_snapshot_same_subject (one, snapshots->pdata[i]) && other->start != NULL &&
        (double) ABS (g_date_time_difference (other->start, start)) / G_USEC_PER_SEC +
                other->duration_s >
            86400 + 60)
      return TRUE;
  }
  return FALSE;
}

static void
draw_tick (const BwCanvas *canvas, double x, double y)
{
  cairo_move_to (canvas->cr, x - 9, y);
  cairo_rel_line_to (canvas->cr, 3, 3.5);
  cairo_rel_line_to (canvas->cr, 6, -7.5);
  bw_canvas_stroke (canvas, BW_INK_GOOD, 1, 1.8);
}

static void
draw_note_sign (const BwCanvas *canvas, double x, double y)
{
  for (int line = -1; line <= 1; line++)
    cairo_rectangle (canvas->cr, x - 9, y + 3 * line - 1, line < 1 ? 9 : 5, 1.5);
  bw_canvas_fill (canvas, BW_INK_EDIT, 1);
}

/* An alert has a triangle and noise a circle, so that they differ without colour. */
static void
draw_warning_sign (const BwCanvas *canvas, double x, double y, BwInk ink)
{
  if (ink == BW_INK_ALERT)
    bw_canvas_pointer (canvas, x, y - 7, -13);
  else
    bw_canvas_dot (canvas, x, y, 6.5);
  bw_canvas_fill (canvas, ink, 1);
  cairo_rectangle (canvas->cr, x - 1, y - 3, 2, 4.5);
  cairo_rectangle (canvas->cr, x - 1, y + 2.5, 2, 1.8);
  bw_canvas_fill (canvas, BW_INK_PAPER, 1);
}

static void
draw_head (BwCanvas *canvas, BwRect rect, const BwWallCell *cell, const BwTileStyle *style)
{
  const BwWindow *window = bw_cell_window (cell);
  const char *title = style->title != NULL ? style->title : cell->shown->subject;
  const BwMomentFlags flags = canvas->theme & BW_THEME_UNDATED
                                  ? BW_MOMENT_ELAPSED
                                  : (style->with_date ? BW_MOMENT_DATE : 0);
  g_autofree char *time = bw_describe_window_time (cell->shown->assessment, window, flags);
  g_autofree char *rate = bw_describe_rate (cell->shown->assessment, window);
  const double y = rect.y + HEAD_HEIGHT / 2 + 2;
  double right = bw_canvas_text (canvas, rect.x + rect.width - PADDING, y,
                                 (BwText){ TITLE_SIZE, BW_INK_TEXT, .align = 1 }, rate)
                     .x -
                 6;
  double left = rect.x + PADDING;

  if (window->decision == BW_DECISION_KEEP) {
    draw_tick (canvas, right, y);
    right -= 15;
  }
  if (bw_marks_find (cell->shown->marks, BW_MARK_NOTE, window->start_s, window->end_s) != NULL) {
    draw_note_sign (canvas, right, y);
    right -= 15;
  }

  const double time_width = 0.56 * TITLE_SIZE * (double) g_utf8_strlen (time, -1) + 8;

  if (*title != '\0')
    left += bw_canvas_text (canvas, left, y,
                            (BwText){ TITLE_SIZE, BW_INK_TEXT, TRUE,
                                      .most_width = MAX (right - left - time_width, 24) },
                            title)
                .width +
            6;
  bw_canvas_text (canvas, left, y,
                  (BwText){ TITLE_SIZE, *title != '\0' ? BW_INK_DIM : BW_INK_TEXT, *title == '\0' },
                  time);
}

static BwInk
ink_of (const BwWallCell *cell)
{
  const BwWindow *window = bw_cell_window (cell);

  if (bw_window_get_event (cell->shown->assessment, window) != NULL)
    return BW_INK_ALERT;
  return window->decision == BW_DECISION_EXCLUDE ? BW_INK_DIM : BW_INK_BAD;
}

/* What a tile says below its graphs: the main thing whole, and as much of the rest as fits. */
typedef struct {
  char *headline;
  GPtrArray *remarks;
  BwInk ink;
  gboolean has_sign;
  double height;
} Foot;

static void
foot_clear (Foot *foot)
{
  g_free (foot->headline);
  g_clear_pointer (&foot->remarks, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Foot, foot_clear)

static void
list_causes (Foot *foot, const BwWallCell *cell, const BwTileStyle *style)
{
  const BwAssessment *assessment = cell->shown->assessment;
  const BwWindow *window = bw_cell_window (cell);
  const BwEpisode *event = bw_window_get_event (assessment, window);
  const BwCause *cause = style->folded ? bw_causes_at (cell->shown->causes, cell->window) : NULL;
  g_autofree char *all = event == NULL && window->to_review
                             ? bw_describe_signal (assessment, window)
                             : bw_describe_cause (assessment, window);
  g_auto (GStrv) parts = g_strsplit (all, PARTS_APART, -1);

  if (event != NULL)
    foot->headline = bw_describe_episode (event);
  else
    foot->headline = g_strdup (parts[0] != NULL ? parts[0] : bw_describe_status (window));
  if (cause != NULL && cause->n > 1 && cause->episode == event)
    g_ptr_array_add (foot->remarks, g_strdup_printf (_ ("Worst of %'u"), cause->n));
  if (event != NULL && !window->to_review)
    g_ptr_array_add (foot->remarks, bw_describe_judgement (NULL, event));
  for (char **part = parts; *part != NULL; part++)
    if (!g_str_equal (*part, foot->headline))
      g_ptr_array_add (foot->remarks, g_strdup (*part));
}

static double
width_of (BwCanvas *canvas, double size, gboolean bold, const char *text)
{
  return bw_canvas_measure (canvas, (BwText){ .size = size, .bold = bold }, text).width;
}

static Foot
plan_foot (BwCanvas *canvas, BwRect rect, const BwWallCell *cell, const BwTileStyle *style)
{
  const BwWindow *window = bw_cell_window (cell);
  const gboolean warns = bw_tile_is_doubtful (window) || style->explain || window->alerts != 0;
  const BwEpisode *pattern = warns ? NULL : bw_window_get_pattern (cell->shown->assessment, window);
  Foot foot = { .remarks = g_ptr_array_new_with_free_func (g_free),
                .ink = BW_INK_DIM,
                .height = BARE_FOOT_HEIGHT };

  if (pattern != NULL) {
    foot.headline = bw_describe_episode (pattern);
    foot.height = BARE_FOOT_HEIGHT + LINE_HEIGHT;
  }
  if (!warns)
    return foot;
  list_causes (&foot, cell, style);
  foot.ink = ink_of (cell);
  foot.has_sign = TRUE;
  foot.height = BW_TILE_FOOT_HEIGHT;
  if (foot.remarks->len > 0 || (style->buttons_width > 0 &&
                                width_of (canvas, CAUSE_SIZE, TRUE, foot.headline) >
                                    rect.width - 2 * PADDING - SIGN_WIDTH - style->buttons_width))
    foot.height += style->buttons_width > 0 ? LINE_HEIGHT : LINE_HEIGHT / 2;
  return foot;
}

/* Whole remarks only, and then how many were left out. */
static char *
fit_remarks (BwCanvas *canvas, const GPtrArray *remarks, double width)
{
  for (guint n = remarks->len;; n--) {
    GString *text = g_string_new (NULL);

    for (guint i = 0; i < n; i++)
      g_string_append_printf (text, "%s%s", i > 0 ? PARTS_APART : "", (char *) remarks->pdata[i]);
    if (n < remarks->len)
      g_string_append_printf (text, n > 0 ? PARTS_APART "+%u" : _ ("and %u more"),
                              remarks->len - n);
    if (n == 0 || width_of (canvas, REMARK_SIZE, FALSE, text->str) <= width)
      return g_string_free (text, FALSE);
    g_string_free (text, TRUE);
  }
}

static void
draw_foot (BwCanvas *canvas, BwRect rect, const Foot *foot, const BwTileStyle *style)
{
  const gboolean one_line = foot->height == BW_TILE_FOOT_HEIGHT;
  const double bottom = rect.y + rect.height;
  const double y =
      one_line ? bottom - BW_TILE_FOOT_HEIGHT / 2 - 2 : bottom - foot->height + LINE_HEIGHT / 2;
  const double left = rect.x + PADDING + (foot->has_sign ? SIGN_WIDTH : 0);
  const double room = rect.x + rect.width - PADDING - left;
  const double natural = width_of (canvas, CAUSE_SIZE, foot->has_sign, foot->headline);
  const double size = CLAMP (0.98 * CAUSE_SIZE * room / natural, LEAST_CAUSE_SIZE, CAUSE_SIZE);
  g_autofree char *remarks = fit_remarks (canvas, foot->remarks, room - style->buttons_width);

  if (foot->has_sign)
    draw_warning_sign (canvas, rect.x + PADDING + 7, y, foot->ink);
  bw_canvas_text (canvas, left, y, (BwText){ size, foot->ink, foot->has_sign, .most_width = room },
                  foot->headline);
  if (*remarks != '\0')
    bw_canvas_text (canvas, left, (y + bottom) / 2 + 1, (BwText){ REMARK_SIZE, BW_INK_TEXT },
                    remarks);
}

/* Returns FALSE if the recording has nothing on a time axis to set beside its intervals. */
static gboolean
add_evidence (BwLanes *lanes, const BwWindow *window, const BwTileStyle *style)
{
  const gboolean has_signal = bw_analysis_has_waveform (bw_snapshot_analysis (lanes->shown));
  BwLanes probe = { lanes->shown };
  const gboolean with_room = (style->evidence != BW_EVIDENCE_SIGNAL || !has_signal) &&
                             bw_lanes_add_environment (&probe, TRUE, 1);

  if (style->graph == BW_GRAPH_SIGNAL && has_signal)
    bw_lanes_add (lanes, (BwLane){ BW_LANE_INTERVALS, 1 });
  else if (has_signal && (style->evidence != BW_EVIDENCE_ENVIRONMENT || !with_room) &&
           !(window->invalid && window->bad_fraction == 0))
    bw_lanes_add (lanes, (BwLane){ BW_LANE_SIGNAL, 1 });
  if (window->invalid)
    bw_lanes_add (lanes, (BwLane){ BW_LANE_BREATHING, 1.2 });
  else if (with_room)
    bw_lanes_add_environment (lanes, style->evidence == BW_EVIDENCE_BOTH && has_signal, 0.7);
  return has_signal || with_room;
}

static void
draw_timeless (BwCanvas *canvas, BwRect rect, const BwWallCell *cell, BwGraph graph,
               const BwTileStyle *style)
{
  const BwAssessment *assessment = cell->shown->assessment;
  const BwWindow *window = bw_cell_window (cell);
  g_autoptr (BwIntervals) intervals =
      bw_intervals_new (&assessment->beats, assessment->bad_spans, window->start_s, window->end_s);

  if (graph == BW_GRAPH_POINCARE)
    bw_draw_poincare (canvas, rect, assessment, intervals, style->low_ms, style->high_ms);
  else
    bw_draw_spectrum (canvas, rect, assessment, assessment->bad_spans, window->start_s,
                      window->end_s);
}

static void
draw_body (BwCanvas *canvas, BwRect rect, const BwWallCell *cell, const BwTileStyle *style,
           gboolean with_evidence)
{
  const BwWindow *window = bw_cell_window (cell);
  const gboolean timeless = style->graph == BW_GRAPH_POINCARE || style->graph == BW_GRAPH_SPECTRUM;
  const gboolean signal_first = style->graph == BW_GRAPH_SIGNAL &&
                                bw_analysis_has_waveform (bw_snapshot_analysis (cell->shown));
  BwLanes lanes = {
    cell->shown,    window->start_s,
    window->end_s,  style->low_ms,
    style->high_ms, .overlaid = with_evidence && style->flag_style == BW_FLAG_OVERLAID,
    .brief = TRUE
  };
  BwGraph beside = timeless ? style->graph : BW_GRAPH_INTERVALS;

  if (timeless && !with_evidence) {
    draw_timeless (canvas, rect, cell, style->graph, style);
    return;
  }
  bw_lanes_add (&lanes, (BwLane){ signal_first ? BW_LANE_SIGNAL : BW_LANE_INTERVALS, 1 });
  if (with_evidence && !add_evidence (&lanes, window, style) && !timeless)
    beside = BW_GRAPH_POINCARE;
  if (beside != BW_GRAPH_INTERVALS) {
    const double width =
        (int) MIN (rect.height + BW_GUTTER_LEFT - BW_GUTTER_BELOW, 0.45 * rect.width);

    rect.width -= width;
    draw_timeless (canvas, (BwRect){ rect.x + rect.width, rect.y, width, rect.height }, cell,
                   beside, style);
  }
  bw_lanes_draw (canvas, &lanes, rect);
}

void
bw_tile_draw (BwCanvas *canvas, BwRect rect, const BwWallCell *cell, const BwTileStyle *style)
{
  const BwWindow *window = bw_cell_window (cell);
  const gboolean doubtful = bw_tile_is_doubtful (window) || style->explain;
  g_auto (Foot) foot = plan_foot (canvas, rect, cell, style);

  if (style->framed) {
    bw_canvas_rounded (canvas, bw_rect_inset (rect, 0.5, 0.5, 0.5, 0.5), 8);
    bw_canvas_stroke (canvas, foot.has_sign ? foot.ink : BW_INK_GRID, 1, doubtful ? 1.6 : 1);
  }
  draw_head (canvas, rect, cell, style);
  if (foot.headline != NULL)
    draw_foot (canvas, rect, &foot, style);
  draw_body (canvas, bw_rect_inset (rect, 4, HEAD_HEIGHT + 2, PADDING, foot.height), cell, style,
             doubtful && (style->flag_style != BW_FLAG_MARKED || style->selected));
}
