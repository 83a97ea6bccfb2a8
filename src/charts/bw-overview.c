/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws the rate over a whole night or month. */

#include "charts/bw-overview.h"

#include <glib/gi18n.h>
#include <math.h>

#include "review/model/bw-describe.h"
#include "review/model/bw-wall.h"

#define MARKS_HEIGHT 9.0
/* With more subjects than this, lines would only cover one another; their range is drawn. */
#define MOST_LINES 3

/* Where windows share a pixel, the later kind here is the one that shows. */
typedef enum {
  MARK_NONE,
  MARK_EXCLUDED,
  MARK_SKIPPED,
  MARK_NOISE,
  MARK_ALERT
} Mark;

void
bw_overview_init (BwOverview *self, const GPtrArray *snapshots, gboolean by_clock)
{
  *self = (BwOverview){ snapshots, FALSE, g_new (double, snapshots->len + 1), INFINITY, -INFINITY };
  for (guint i = 0; by_clock && i < snapshots->len; i++)
    self->by_clock |= bw_snapshot_analysis (snapshots->pdata[i])->start != NULL;
  for (guint i = 0; i < snapshots->len; i++) {
    self->origins_s[i] = bw_wall_origin (snapshots, i, self->by_clock);
    self->from_s = MIN (self->from_s, self->origins_s[i]);
    self->to_s = MAX (self->to_s,
                      self->origins_s[i] + bw_snapshot_analysis (snapshots->pdata[i])->duration_s);
  }
  if (snapshots->len == 0) {
    self->from_s = 0;
    self->to_s = 1;
  }
}

void
bw_overview_clear (BwOverview *self)
{
  g_clear_pointer (&self->origins_s, g_free);
}

static gboolean
is_on_strip (const BwOverview *self, guint index)
{
  return self->origins_s[index] <= self->to_s &&
         self->origins_s[index] + bw_snapshot_analysis (self->snapshots->pdata[index])->duration_s >
             self->from_s;
}

BwOverview
bw_overview_around (const BwOverview *self, double moment_s)
{
  BwOverview part = { self->snapshots, self->by_clock, self->origins_s, moment_s, moment_s };
  double before_s;

  do {
    before_s = part.to_s - part.from_s;
    for (guint i = 0; i < self->snapshots->len; i++)
      if (is_on_strip (&part, i)) {
        part.from_s = MIN (part.from_s, self->origins_s[i]);
        part.to_s =
            MAX (part.to_s,
                 self->origins_s[i] + bw_snapshot_analysis (self->snapshots->pdata[i])->duration_s);
      }
  } while (part.to_s - part.from_s > before_s);
  return part.to_s > part.from_s ? part : *self;
}

BwPlot
bw_overview_plot (const BwOverview *self, BwRect rect)
{
  return (BwPlot){ bw_rect_inset (rect, BW_GUTTER_LEFT, 0, 0, BW_GUTTER_BELOW), self->from_s,
                   self->to_s, 0, 1 };
}

/* Stands in for one recording that spans the strip, so that times are written as everywhere else.
 */
static BwAnalysis
whole_strip (const BwOverview *self)
{
  BwAnalysis strip = { .duration_s = self->to_s - self->from_s };

  for (guint i = 0; self->by_clock && i < self->snapshots->len && strip.start == NULL; i++)
    if (self->origins_s[i] == self->from_s)
      strip.start = bw_snapshot_analysis (self->snapshots->pdata[i])->start;
  return strip;
}

char *
bw_overview_describe (const BwOverview *self, double moment_s)
{
  const BwAnalysis strip = whole_strip (self);

  return bw_describe_moment (&strip, moment_s - self->from_s, BW_MOMENT_DATE | BW_MOMENT_SECONDS);
}

static Mark
mark_of (const BwWindow *window)
{
  if (window->to_review)
    return window->alerts != 0 ? MARK_ALERT : MARK_NOISE;
  if (window->decision == BW_DECISION_EXCLUDE)
    return MARK_EXCLUDED;
  return bw_window_is_shown (window) ? MARK_NONE : MARK_SKIPPED;
}

/* Each kind has its own height, so that they differ without colour. */
static void
draw_marks (BwCanvas *canvas, const BwOverview *self, const BwPlot *plot)
{
  static const struct {
    BwInk ink;
    double height;
  } looks[] = { [MARK_EXCLUDED] = { BW_INK_TEXT, 2 },
                [MARK_SKIPPED] = { BW_INK_DIM, 4 },
                [MARK_NOISE] = { BW_INK_BAD, 6 },
                [MARK_ALERT] = { BW_INK_ALERT, MARKS_HEIGHT + 2 } };
  const int width = (int) plot->area.width + 1;
  const double scale = plot->area.width / (plot->right - plot->left);
  g_autofree guint8 *marks = g_new0 (guint8, width);

  for (guint i = 0; i < self->snapshots->len; i++) {
    const BwAssessment *assessment = ((const BwSnapshot *) self->snapshots->pdata[i])->assessment;

    for (guint w = 0; w < assessment->n_windows && is_on_strip (self, i); w++) {
      const BwWindow *window = &assessment->windows[w];
      const Mark mark = mark_of (window);
      const int first = (int) ((self->origins_s[i] + window->start_s - plot->left) * scale);
      const int end = mark == MARK_NONE
                          ? 0
                          : first + MAX ((int) ((window->end_s - window->start_s) * scale), 2);

      for (int x = first; x < MIN (end, width); x++)
        marks[x] = MAX (marks[x], mark);
    }
  }
  for (int first = 0, end = 0; first < width; first = end) {
    const double height = looks[marks[first]].height;

    while (end < width && marks[end] == marks[first])
      end++;
    if (height > 0)
      bw_canvas_box (canvas,
                     (BwRect){ plot->area.x + first, plot->area.y + plot->area.height - height,
                               end - first, height },
                     looks[marks[first]].ink, 1);
  }
}

static void
add_rates (BwColumns *columns, const BwAssessment *assessment, double origin_s)
{
  for (guint w = 0; w < assessment->n_windows; w++) {
    const BwWindow *window = &assessment->windows[w];
    const float before = w > 0 ? assessment->windows[w - 1].mean_hr_bpm : NAN;

    if (isnan (window->mean_hr_bpm))
      continue;
    bw_columns_add (columns, origin_s + window->start_s, origin_s + window->end_s,
                    window->mean_hr_bpm, window->mean_hr_bpm);
    bw_columns_add (columns, origin_s + window->start_s, origin_s + window->start_s,
                    fminf (before, window->mean_hr_bpm), fmaxf (before, window->mean_hr_bpm));
  }
}

static void
draw_rates (BwCanvas *canvas, const BwOverview *self, BwPlot plot)
{
  g_autoptr (GPtrArray) subjects = bw_snapshot_list_by_subject (self->snapshots);
  const gboolean as_range = subjects->len > MOST_LINES;
  float low = INFINITY;
  float high = -INFINITY;
  BwColumns columns;

  for (guint i = 0; i < self->snapshots->len; i++) {
    const BwAssessment *assessment = ((const BwSnapshot *) self->snapshots->pdata[i])->assessment;

    for (guint w = 0; w < assessment->n_windows && is_on_strip (self, i); w++) {
      low = MIN (assessment->windows[w].mean_hr_bpm, low);
      high = MAX (assessment->windows[w].mean_hr_bpm, high);
    }
  }
  if (low > high)
    return;
  plot.area.height -= MARKS_HEIGHT;
  bw_plot_fit (&plot, low, high, 20);
  bw_plot_draw_levels (canvas, &plot);
  for (guint i = 0; i < self->snapshots->len; i++) {
    if (i == 0 || !as_range)
      bw_columns_init (&columns, canvas, &plot);
    if (is_on_strip (self, i))
      add_rates (&columns, ((const BwSnapshot *) self->snapshots->pdata[i])->assessment,
                 self->origins_s[i]);
    if (i + 1 == self->snapshots->len || !as_range)
      bw_columns_finish (&columns, canvas, BW_INK_CURVE, as_range ? 0.35 : 1);
  }
}

void
bw_overview_draw (BwCanvas *canvas, const BwOverview *self, BwRect rect)
{
  const BwAnalysis strip = whole_strip (self);
  BwPlot plot = bw_overview_plot (self, rect);

  draw_rates (canvas, self, plot);
  draw_marks (canvas, self, &plot);
  bw_canvas_rule (canvas, plot.area.x, plot.area.y + plot.area.height, plot.area.width, 0,
                  BW_INK_GRID);
  bw_canvas_text (canvas, plot.area.x + plot.area.width, plot.area.y + 6,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1, .backed = TRUE }, _ ("bpm"));
  plot.left = 0;
  plot.right = strip.duration_s;
  bw_plot_draw_times (canvas, &plot, &strip);
}
