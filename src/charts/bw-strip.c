/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A few seconds of signal on ECG paper, with the beats' classes and the episodes. */

#include "charts/bw-strip.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-rhythm-layers.h"
#include "detect/bw-front-end.h"
#include "dsp/bw-stats.h"

#define CAPTION_HEIGHT 14.0
#define BAD_BAND_HEIGHT 11.0
#define N_STANDARD_LEADS 12
#define STANDARD_ROWS 3
#define STANDARD_COLUMNS 4
#define RHYTHM_LEAD 1
/* An event is centred if it takes no more of the strip than this. Else this much comes before it.
 */
#define MOST_CENTRED_SHARE 0.85
#define LEAD_IN_SHARE 0.2
/* As on a cart, tall beats may reach into the next row before the gain is halved. */
#define ROW_OVERLAP 1.3
#define COLUMN_OVERLAP 1.8
#define MOST_SPOKEN_BEATS 40

static const char *const standard_leads[N_STANDARD_LEADS] = { "I",   "II",  "III", "aVR",
                                                              "aVL", "aVF", "V1",  "V2",
                                                              "V3",  "V4",  "V5",  "V6" };

typedef struct {
  const BwStrip *strip;
  /* The paper without the calibration mark's part. */
  BwPlot plot;
  double mm;
  double mm_per_mv;
  gboolean in_columns;
  guint n_rows;
} Layout;

static double
speed_of (const BwSnapshot *shown, double mm_per_s)
{
  return mm_per_s > 0 ? mm_per_s : bw_ecg_paper_speed (&bw_snapshot_analysis (shown)->species);
}

double
bw_strip_length_s (const BwSnapshot *shown, double width, double units_per_mm, double mm_per_s)
{
  g_return_val_if_fail (shown != NULL && units_per_mm > 0, 1);
  return MAX (width / units_per_mm - BW_CALIBRATION_MM, 1) / speed_of (shown, mm_per_s);
}

double
bw_strip_height (double paper_mm, double units_per_mm)
{
  return BW_CLASS_ROW_HEIGHT + paper_mm * units_per_mm + BW_EPISODE_ROW_HEIGHT + CAPTION_HEIGHT;
}

void
bw_strip_frame (BwStrip *self, double start_s, double end_s, double length_s)
{
  g_return_if_fail (self != NULL && self->shown != NULL);

  const double from_s = end_s - start_s <= MOST_CENTRED_SHARE * length_s
                            ? (start_s + end_s - length_s) / 2
                            : start_s - LEAD_IN_SHARE * length_s;

  self->from_s = MAX (MIN (from_s, bw_snapshot_analysis (self->shown)->duration_s - length_s), 0);
  self->to_s = self->from_s + length_s;
}

static double
units_per_mm_of (const BwStrip *self, BwRect rect)
{
  return rect.width /
         (BW_CALIBRATION_MM + (self->to_s - self->from_s) * speed_of (self->shown, self->mm_per_s));
}

BwPlot
bw_strip_plot (const BwStrip *self, BwRect rect)
{
  return (BwPlot){ .area = bw_rect_inset (rect, BW_CALIBRATION_MM * units_per_mm_of (self, rect),
                                          BW_CLASS_ROW_HEIGHT, 0,
                                          BW_EPISODE_ROW_HEIGHT + CAPTION_HEIGHT),
                   .left = self->from_s,
                   .right = self->to_s,
                   .high = 1 };
}

/* A label may have words before the lead's name, as in “ECG aVR”. */
static const BwSamples *
find_standard_lead (const GPtrArray *traces, guint lead)
{
  for (guint i = 0; traces != NULL && i < traces->len; i++) {
    const BwSamples *samples = traces->pdata[i];
    const char *name = samples->label + strlen (samples->label);

    while (name > samples->label && g_ascii_isalnum (name[-1]))
      name--;
    if (g_ascii_strcasecmp (name, standard_leads[lead]) == 0)
      return samples;
  }
  return NULL;
}

gboolean
bw_strip_has_twelve_leads (const GPtrArray *traces)
{
  for (guint lead = 0; lead < N_STANDARD_LEADS; lead++)
    if (find_standard_lead (traces, lead) == NULL)
      return FALSE;
  return TRUE;
}

/* The extremes in the plot's time, outside bad signal unless there is nothing else. */
static void
find_range (const BwAssessment *assessment, const BwPlot *plot, const BwSamples *samples,
            double *low, double *high)
{
  const gssize first = MAX (lround ((plot->left - samples->first_s) * samples->rate_hz), 0);
  const gssize end = MIN (lround ((plot->right - samples->first_s) * samples->rate_hz), samples->n);
  const gssize stride = MAX ((end - first) / 32, 1);

  *low = INFINITY;
  *high = -INFINITY;
  for (int pass = 0; pass < 2 && !(*high > *low); pass++)
    for (gssize i = first; i < end; i += stride) {
      const double start_s = samples->first_s + (double) i / samples->rate_hz;
      float least;
      float greatest;

      if (pass == 0 && bw_spans_touch (assessment->bad_spans, start_s,
                                       start_s + (double) stride / samples->rate_hz))
        continue;
      bw_extremes (samples->values + i, MIN (stride, end - i), &least, &greatest);
      *low = MIN (*low, least);
      *high = MAX (*high, greatest);
    }
}

/* One gain serves all leads, so that they can be compared. */
static double
choose_gain (const Layout *layout)
{
  const BwStrip *strip = layout->strip;
  double room_mm = layout->plot.area.height / layout->n_rows / layout->mm;
  double swing_mv = 0;

  if (strip->traces == NULL || strip->traces->len == 0 ||
      !bw_signal_is_ecg (bw_snapshot_analysis (strip->shown)->signal))
    return 0;
  for (guint i = 0; i < strip->traces->len; i++) {
    const BwSamples *samples = strip->traces->pdata[i];
    const double millivolts = bw_unit_millivolts (samples->unit);
    double low;
    double high;

    if (millivolts <= 0)
      return 0;
    find_range (strip->shown->assessment, &layout->plot, samples, &low, &high);
    swing_mv = MAX (swing_mv, (high - low) * millivolts);
  }
  if (layout->n_rows > 1)
    room_mm *= layout->in_columns ? COLUMN_OVERLAP : ROW_OVERLAP;
  return strip->mm_per_mv > 0 ? strip->mm_per_mv : bw_ecg_paper_gain (swing_mv, room_mm);
}

static Layout
lay_out (const BwStrip *self, BwRect area)
{
  const double length_mm = (self->to_s - self->from_s) * speed_of (self->shown, self->mm_per_s);
  Layout layout = { .strip = self,
                    .plot = { .area = area, .left = self->from_s, .right = self->to_s, .high = 1 },
                    .mm = area.width / length_mm,
                    .in_columns = self->in_columns && bw_strip_has_twelve_leads (self->traces),
                    .n_rows = self->traces != NULL ? MAX (self->traces->len, 1) : 1 };

  if (layout.in_columns)
    layout.n_rows = STANDARD_ROWS + 1;
  layout.mm_per_mv = choose_gain (&layout);
  return layout;
}

double
bw_strip_gain (const BwStrip *self, BwRect rect)
{
  return lay_out (self, bw_strip_plot (self, rect).area).mm_per_mv;
}

/* Gives a plot as tall as the paper, in which the trace lies in the middle of its row. */
static BwPlot
place_trace (const Layout *layout, BwPlot plot, guint row, const BwSamples *samples)
{
  const double row_height = plot.area.height / layout->n_rows;
  double low;
  double high;

  find_range (layout->strip->shown->assessment, &plot, samples, &low, &high);
  if (!(high >= low))
    low = high = 0;

  const double per_unit =
      layout->mm_per_mv > 0
          ? 1 / (layout->mm * layout->mm_per_mv * bw_unit_millivolts (samples->unit))
          : MAX (high - low, 1e-9) / (0.8 * row_height);
  /* Leads side by side share their zero, as far as the paper's edges allow. */
  const double middle = layout->in_columns && samples->high_pass_hz > 0 ? 0 : (low + high) / 2;

  plot.high = MAX (middle + (row + 0.5) * row_height * per_unit, high);
  plot.high = MIN (plot.high, MAX (low + plot.area.height * per_unit, high));
  plot.low = plot.high - plot.area.height * per_unit;
  return plot;
}

static char *
name_trace (const BwStrip *self, guint index)
{
  const BwSamples *samples = self->traces->pdata[index];
  const BwSignal signal = bw_snapshot_analysis (self->shown)->signal;
  const char *kind = _ (bw_front_end_for (signal)->trace);

  for (guint lead = 0; lead < N_STANDARD_LEADS; lead++)
    if (find_standard_lead (self->traces, lead) == samples)
      return g_strdup (standard_leads[lead]);
  /* Separated traces have no unit, and names of our own. */
  if ((!self->numbered || (signal == BW_SIGNAL_FETAL && *samples->unit == '\0')) &&
      samples->label[strspn (samples->label, "0123456789")] != '\0')
    return g_strdup (samples->label);
  return self->traces->len > 1 ? g_strdup_printf ("%s %u", kind, index + 1) : g_strdup (kind);
}

static void
draw_trace (BwCanvas *canvas, const Layout *layout, const BwPlot *part, guint row,
            const BwSamples *samples, const char *name)
{
  const BwPlot plot = place_trace (layout, *part, row, samples);
  const double top = plot.area.y + row * plot.area.height / layout->n_rows;

  bw_layer_samples (canvas, &plot, samples);
  bw_canvas_text (canvas, plot.area.x + 3, top + 9,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_TEXT, TRUE, .most_width = plot.area.width / 3,
                            .backed = TRUE },
                  name);
}

/* Time runs on through the columns, as on a cart's page. */
static void
draw_columns (BwCanvas *canvas, const Layout *layout)
{
  const GPtrArray *traces = layout->strip->traces;

  for (guint lead = 0; lead < N_STANDARD_LEADS; lead++) {
    const guint column = lead / STANDARD_ROWS;
    const double length_s = (layout->plot.right - layout->plot.left) / STANDARD_COLUMNS;
    BwPlot part = layout->plot;

    part.area.width /= STANDARD_COLUMNS;
    part.area.x += column * part.area.width;
    part.left += column * length_s;
    part.right = part.left + length_s;
    if (column > 0 && lead % STANDARD_ROWS == 0)
      bw_canvas_rule (canvas, part.area.x, part.area.y, 0,
                      part.area.height * STANDARD_ROWS / layout->n_rows, BW_INK_DIM);
    draw_trace (canvas, layout, &part, lead % STANDARD_ROWS, find_standard_lead (traces, lead),
                standard_leads[lead]);
  }
  draw_trace (canvas, layout, &layout->plot, STANDARD_ROWS,
              find_standard_lead (traces, RHYTHM_LEAD), standard_leads[RHYTHM_LEAD]);
}

/* Plain strokes, which nobody can take for an ECG. */
static void
draw_beat_times (BwCanvas *canvas, const BwPlot *plot, const BwBeats *beats)
{
  const double bottom = plot->area.y + 0.8 * plot->area.height;

  for (gssize i = bw_lower_bound (beats->time_s, beats->n, plot->left);
       i < beats->n && beats->time_s[i] <= plot->right; i++) {
    cairo_move_to (canvas->cr, bw_plot_x (plot, beats->time_s[i]), bottom);
    cairo_rel_line_to (canvas->cr, 0, -0.6 * plot->area.height);
  }
  bw_canvas_stroke (canvas, BW_INK_CURVE, 1, 1.5);
}

static void
draw_signal (BwCanvas *canvas, const Layout *layout)
{
  const BwStrip *strip = layout->strip;
  const BwRect *area = &layout->plot.area;

  if (!bw_analysis_has_waveform (bw_snapshot_analysis (strip->shown)) || strip->failure != NULL)
    draw_beat_times (canvas, &layout->plot, &strip->shown->assessment->beats);
  if (strip->failure != NULL)
    bw_canvas_text (
        canvas, area->x + area->width / 2, area->y + area->height / 2,
        (BwText){ 11, BW_INK_TEXT, .align = 0.5, .most_width = area->width - 8, .backed = TRUE },
        strip->failure);
  if (layout->in_columns)
    draw_columns (canvas, layout);
  for (guint i = 0; !layout->in_columns && strip->traces != NULL && i < strip->traces->len; i++) {
    g_autofree char *name = name_trace (strip, i);

    draw_trace (canvas, layout, &layout->plot, i, strip->traces->pdata[i], name);
  }
  for (guint row = 0; layout->mm_per_mv > 0 && row < layout->n_rows; row++)
    bw_ecg_paper_draw_calibration (canvas, area->x - BW_CALIBRATION_MM * layout->mm,
                                   area->y + (row + 0.5) * area->height / layout->n_rows +
                                       layout->mm_per_mv * layout->mm / 2,
                                   layout->mm, layout->mm_per_mv);
}

static char *
describe_scale (const Layout *layout)
{
  const BwStrip *strip = layout->strip;
  const BwSamples *first =
      strip->traces != NULL && strip->traces->len > 0 ? strip->traces->pdata[0] : NULL;
  GString *text = g_string_new (NULL);

  if (!bw_analysis_has_waveform (bw_snapshot_analysis (strip->shown)))
    g_string_append_printf (text, "%s · ", _ ("Beat times only"));
  g_string_append_printf (text, _ ("%.0f mm/s"), speed_of (strip->shown, strip->mm_per_s));
  if (layout->mm_per_mv > 0)
    g_string_append_printf (g_string_append (text, " · "), _ ("%g mm/mV"), layout->mm_per_mv);
  else if (first != NULL)
    g_string_append_printf (text, " · %s", _ ("height not calibrated"));
  if (first != NULL && first->high_pass_hz > 0)
    g_string_append_printf (g_string_append (text, " · "), _ ("high-pass %g Hz"),
                            first->high_pass_hz);
  return g_string_free (text, FALSE);
}

static char *
describe_start (const BwStrip *self, gboolean undated)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);
  const gboolean dated = self->with_date || analysis->duration_s > 24 * 3600;

  return bw_describe_moment (analysis, self->from_s,
                             BW_MOMENT_SECONDS | (dated ? BW_MOMENT_DATE : 0) |
                                 (undated ? BW_MOMENT_ELAPSED : 0));
}

static void
draw_caption (BwCanvas *canvas, const Layout *layout, BwRect rect)
{
  const double y = rect.y + rect.height - CAPTION_HEIGHT / 2;
  g_autofree char *start = describe_start (layout->strip, canvas->theme & BW_THEME_UNDATED);
  g_autofree char *scale = describe_scale (layout);
  const BwRect taken = bw_canvas_text (canvas, layout->plot.area.x, y,
                                       (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM }, start);

  bw_canvas_text (canvas, rect.x + rect.width, y,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1,
                            .most_width = rect.x + rect.width - taken.x - taken.width - 8 },
                  scale);
}

/* Only along the paper's foot: what looks like bad signal may be the very thing to be read. */
static void
draw_bad_signal (BwCanvas *canvas, BwPlot plot, const BwAssessment *assessment)
{
  const guint first = bw_spans_find (assessment->bad_spans, plot.left);

  plot.area.y += plot.area.height - BAD_BAND_HEIGHT;
  plot.area.height = BAD_BAND_HEIGHT;
  bw_layer_bad_signal (canvas, &plot, assessment);
  if (!bw_spans_touch (assessment->bad_spans, plot.left, plot.right))
    return;

  const BwSpan *span = BW_SPAN (assessment->bad_spans, first);
  const BwRect rect = bw_plot_stretch (&plot, span->start_s, span->end_s);
  const BwText style = { 9, BW_INK_BAD, TRUE, .backed = TRUE };

  if (bw_canvas_measure (canvas, style, _ ("Bad signal")).width + 8 < rect.width)
    bw_canvas_text (canvas, rect.x + 4, rect.y + rect.height / 2, style, _ ("Bad signal"));
}

void
bw_strip_draw (BwCanvas *canvas, BwRect rect, const BwStrip *self)
{
  g_return_if_fail (self != NULL && self->shown != NULL && self->to_s > self->from_s);

  const BwAssessment *assessment = self->shown->assessment;
  const Layout layout = lay_out (self, bw_strip_plot (self, rect).area);
  const BwRect *area = &layout.plot.area;
  BwPlot above = layout.plot;
  BwPlot below = layout.plot;

  above.area.y -= BW_CLASS_ROW_HEIGHT;
  below.area.height += BW_EPISODE_ROW_HEIGHT;
  bw_ecg_paper_draw (canvas, (BwRect){ rect.x, area->y, rect.width, area->height }, area->x,
                     layout.mm);
  draw_bad_signal (canvas, layout.plot, assessment);
  bw_layer_episodes (canvas, &below, assessment, self->episode);
  draw_signal (canvas, &layout);
  bw_layer_classes (canvas, &above, assessment);
  if (self->moment_s > 0)
    bw_layer_moment (canvas, &layout.plot, self->moment_s, NULL);
  draw_caption (canvas, &layout, rect);
}

void
bw_strip_draw_paper (BwCanvas *canvas, BwRect area, const BwStrip *self)
{
  g_return_if_fail (self != NULL && self->shown != NULL && self->to_s > self->from_s);

  const Layout layout = lay_out (self, area);
  g_autofree char *scale = describe_scale (&layout);

  /* The squares move with the trace. */
  bw_ecg_paper_draw (canvas, area, bw_plot_x (&layout.plot, floor (self->from_s)), layout.mm);
  draw_bad_signal (canvas, layout.plot, self->shown->assessment);
  draw_signal (canvas, &layout);
  bw_canvas_text (canvas, area.x + area.width - 3, area.y + area.height - 8,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1, .backed = TRUE }, scale);
}

char *
bw_strip_describe (const BwStrip *self)
{
  g_return_val_if_fail (self != NULL && self->shown != NULL, NULL);

  const BwBeats *beats = &self->shown->assessment->beats;
  const gssize first = bw_lower_bound (beats->time_s, beats->n, self->from_s);
  const gssize end = bw_lower_bound (beats->time_s, beats->n, self->to_s);
  g_autofree char *start = describe_start (self, FALSE);
  g_autofree char *length = bw_describe_duration (self->to_s - self->from_s);
  g_autofree char *episode = self->episode != NULL ? bw_describe_episode (self->episode) : NULL;
  GString *text = g_string_new (NULL);

  if (episode != NULL)
    g_string_append_printf (text, "%s. ", episode);
  /* Translators: a length and a time. The letters of the beats' classes follow. */
  g_string_append_printf (text, _ ("Strip of %s from %s. Beats:"), length, start);
  for (gssize i = first; i < MIN (end, first + MOST_SPOKEN_BEATS); i++)
    g_string_append_printf (text, " %c", BW_CLASS_LETTERS[beats->classes[i]]);
  if (end == first || end > first + MOST_SPOKEN_BEATS)
    g_string_append (text, end == first ? " –" : " …");
  return g_string_free (text, FALSE);
}
