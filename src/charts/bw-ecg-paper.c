/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The squared paper of an ECG, with its customary speeds and gains. */

#include "charts/bw-ecg-paper.h"

#include <math.h>

#define STANDARD_MM_PER_S 25.0
#define FASTEST_MM_PER_S 200.0
/* The speed is doubled until a typical beat takes this much paper. */
#define LEAST_BEAT_MM 12.0
#define LEAST_MM_PER_MV 1.25
#define MOST_MM_PER_MV 40.0
/* Smaller beats than this are enlarged. */
#define LEAST_SWING_MM 4.0
/* Closer than this many pixels, the small squares would only be a tint. */
#define LEAST_SQUARE_PIXELS 2.8

double
bw_ecg_paper_speed (const BwSpecies *species)
{
  double mm_per_s = STANDARD_MM_PER_S;

  while (mm_per_s < FASTEST_MM_PER_S && mm_per_s * 60 / species->typical_bpm < LEAST_BEAT_MM)
    mm_per_s *= 2;
  return mm_per_s;
}

double
bw_ecg_paper_gain (double swing_mv, double room_mm)
{
  double mm_per_mv = BW_STANDARD_MM_PER_MV;

  while (mm_per_mv > LEAST_MM_PER_MV && swing_mv * mm_per_mv > room_mm)
    mm_per_mv /= 2;
  while (mm_per_mv < MOST_MM_PER_MV && swing_mv > 0 && swing_mv * mm_per_mv < LEAST_SWING_MM &&
         2 * mm_per_mv <= room_mm)
    mm_per_mv *= 2;
  return mm_per_mv;
}

/* On a screen a line takes whole pixels. In a document it lies exactly where it belongs. */
static void
add_lines (const BwCanvas *canvas, BwRect area, double origin_x, double step, double width)
{
  const gboolean on_pixels = canvas->pixels_per_unit <= 1;
  const double first_x = origin_x + ceil ((area.x - origin_x) / step - 1e-6) * step;

  for (int i = 0; first_x + i * step <= area.x + area.width + 1e-3; i++) {
    const double x = first_x + i * step - width / 2;

    cairo_rectangle (canvas->cr, on_pixels ? round (x) : x, area.y, width, area.height);
  }
  for (int i = 0; i * step <= area.height + 1e-3; i++) {
    const double y = area.y + i * step - width / 2;

    cairo_rectangle (canvas->cr, area.x, on_pixels ? round (y) : y, area.width, width);
  }
}

void
bw_ecg_paper_draw (BwCanvas *canvas, BwRect area, double origin_x, double mm)
{
  g_return_if_fail (mm > 0);

  const gboolean on_pixels = canvas->pixels_per_unit <= 1;

  if (mm * canvas->pixels_per_unit >= LEAST_SQUARE_PIXELS) {
    add_lines (canvas, area, origin_x, mm, on_pixels ? 1 : 0.3);
    bw_canvas_fill (canvas, BW_INK_ALERT, on_pixels ? 0.07 : 0.25);
  }
  if (5 * mm * canvas->pixels_per_unit >= LEAST_SQUARE_PIXELS) {
    add_lines (canvas, area, origin_x, 5 * mm, on_pixels ? 1 : 0.6);
    bw_canvas_fill (canvas, BW_INK_ALERT, on_pixels ? 0.2 : 0.4);
  }
}

void
bw_ecg_paper_draw_calibration (BwCanvas *canvas, double x, double y, double mm, double mm_per_mv)
{
  cairo_move_to (canvas->cr, x + 0.5 * mm, y);
  cairo_rel_line_to (canvas->cr, mm, 0);
  cairo_rel_line_to (canvas->cr, 0, -mm_per_mv * mm);
  cairo_rel_line_to (canvas->cr, 5 * mm, 0);
  cairo_rel_line_to (canvas->cr, 0, mm_per_mv * mm);
  cairo_rel_line_to (canvas->cr, mm, 0);
  bw_canvas_stroke (canvas, BW_INK_TRACE, 1, 1.1);
}
