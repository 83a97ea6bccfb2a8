/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws the members of a family of beats over one another. */

#include "charts/bw-family-chart.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-stats.h"
#include "review/model/bw-findings.h"

#define MOST_MEMBERS 24
#define MOST_LEADS 2
/* From before the P wave to after the T wave, at a human's pace. */
#define BEFORE_S 0.3
#define AFTER_S 0.5
/* The scale holds this share of the members whole, so that one artefact does not dwarf the rest. */
#define FITTED_SHARE 0.9
#define LEAD_SPACING 8

static void
centre (BwSamples *samples, double beat_s)
{
  g_autofree float *known = g_new (float, samples->n + 1);
  gssize n = 0;

  for (gssize i = 0; i < samples->n; i++)
    if (!isnan (samples->values[i]))
      known[n++] = samples->values[i];

  const float baseline = n > 0 ? bw_quantile_in_place (known, n, 0.5) : 0;

  for (gssize i = 0; i < samples->n; i++)
    samples->values[i] -= baseline;
  samples->first_s -= beat_s;
}

GPtrArray *
bw_family_chart_read (BwExcerptReader *reader, const BwAnalysis *analysis, guint family,
                      GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) times_s = bw_family_list_times (analysis, family);
  g_autoptr (GPtrArray) members =
      g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  const guint n = MIN (times_s->len, MOST_MEMBERS);

  for (guint i = 0; i < n; i++) {
    const double time_s = g_array_index (times_s, double, (guint) ((i + 0.5) * times_s->len / n));
    const BwExcerpt excerpt = { .from_s = time_s - BEFORE_S / analysis->species.pace,
                                .to_s = time_s + AFTER_S / analysis->species.pace,
                                .leads = BW_LEADS_ANALYSED,
                                .unfiltered = TRUE };
    GPtrArray *traces = bw_excerpt_read (reader, excerpt, cancellable, error);

    if (traces == NULL)
      return NULL;
    for (guint lead = 0; lead < traces->len; lead++)
      centre (traces->pdata[lead], time_s);
    if (traces->len > 0)
      g_ptr_array_add (members, traces);
    else
      g_ptr_array_unref (traces);
  }
  return g_steal_pointer (&members);
}

static const BwSamples *
trace_of (const GPtrArray *members, guint member, guint lead)
{
  return ((const GPtrArray *) members->pdata[member])->pdata[lead];
}

static void
fit (BwPlot *plot, const BwFamilyShapes *shapes, const GPtrArray *members, guint n_leads)
{
  float lows[MOST_MEMBERS];
  float highs[MOST_MEMBERS];
  float low = 0;
  float high = 0;

  /* The commonest family sets the least scale, so that a small shape looks small. */
  bw_extremes (shapes->shapes, (gssize) shapes->length * MIN (shapes->n_leads, n_leads), &low,
               &high);
  for (guint lead = 0; lead < n_leads; lead++) {
    for (guint i = 0; i < members->len; i++)
      bw_extremes (trace_of (members, i, lead)->values, trace_of (members, i, lead)->n, &lows[i],
                   &highs[i]);
    low = fminf (low, bw_quantile_in_place (lows, members->len, 1 - FITTED_SHARE));
    high = fmaxf (high, bw_quantile_in_place (highs, members->len, FITTED_SHARE));
  }
  bw_plot_fit (plot, low, high, 0);
}

static void
add_line (BwCanvas *canvas, const BwPlot *plot, const BwSamples *samples)
{
  const gssize stride = MAX ((gssize) ((double) samples->n / (2 * plot->area.width)), 1);

  cairo_new_sub_path (canvas->cr);
  for (gssize i = 0; i < samples->n; i += stride)
    if (isnan (samples->values[i]))
      cairo_new_sub_path (canvas->cr);
    else
      cairo_line_to (canvas->cr, bw_plot_x (plot, samples->first_s + (double) i / samples->rate_hz),
                     bw_plot_y (plot, samples->values[i]));
}

static void
draw_lead (BwCanvas *canvas, const BwPlot *plot, const GPtrArray *members, guint lead, BwInk ink)
{
  const double alpha = CLAMP (1.3 / sqrt (members->len), 0.3, 1);

  bw_canvas_rule (canvas, plot->area.x, bw_plot_y (plot, 0), plot->area.width, 0, BW_INK_GRID);
  bw_canvas_rule (canvas, bw_plot_x (plot, 0), plot->area.y, 0, plot->area.height, BW_INK_GRID);
  bw_canvas_clip (canvas, plot->area);
  for (guint i = 0; i < members->len; i++) {
    add_line (canvas, plot, trace_of (members, i, lead));
    bw_canvas_stroke (canvas, ink, alpha, 1);
  }
  cairo_restore (canvas->cr);
  bw_canvas_text (canvas, plot->area.x, plot->area.y + 7,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .most_width = plot->area.width / 3 },
                  trace_of (members, 0, lead)->label);
}

/* A bar as long as a wide QRS complex or a little less, by which widths can be judged. */
static void
draw_time_bar (BwCanvas *canvas, const BwPlot *plot)
{
  const double length_ms = bw_nice_step (1000 * (plot->right - plot->left), 8);
  const double width = bw_plot_x (plot, length_ms / 1000) - bw_plot_x (plot, 0);
  const double right = plot->area.x + plot->area.width;
  const double y = plot->area.y + plot->area.height + BW_GUTTER_BELOW / 2;

  bw_canvas_rule (canvas, right - width, y, width, 2, BW_INK_DIM);
  bw_canvas_printf (canvas, right - width - 4, y,
                    (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1 }, _ ("%.0f ms"),
                    length_ms);
}

void
bw_family_chart_draw (BwCanvas *canvas, BwRect rect, const BwAnalysis *analysis,
                      const GPtrArray *members, BwInk ink)
{
  if (members == NULL || members->len == 0)
    return;

  const guint n_leads = MIN (((const GPtrArray *) members->pdata[0])->len, MOST_LEADS);
  BwPlot plot = { .area = bw_rect_inset (rect, 0, 0, 0, BW_GUTTER_BELOW),
                  .left = -BEFORE_S / analysis->species.pace,
                  .right = AFTER_S / analysis->species.pace };

  plot.area.width = (rect.width - LEAD_SPACING * (n_leads - 1)) / n_leads;
  fit (&plot, &analysis->families, members, n_leads);
  for (guint lead = 0; lead < n_leads; lead++) {
    plot.area.x = rect.x + lead * (plot.area.width + LEAD_SPACING);
    draw_lead (canvas, &plot, members, lead, ink);
  }
  draw_time_bar (canvas, &plot);
}
