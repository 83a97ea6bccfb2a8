/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Every beat of a recording, in compressed rows. */

#include "export/report/bw-full-disclosure.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-ecg-paper.h"
#include "dsp/bw-stats.h"

/* A row is a minute of a heart whose paper runs at 25 mm/s, and less of a faster one. */
#define ROW_PAPER_MM 1500.0
#define ROW_HEIGHT 33.0
#define LETTER_HEIGHT 7.0
#define LABEL_WIDTH 54.0
#define N_COLUMNS 1200
/* Rows are read, and scaled alike, so many at a time. */
#define ROWS_AT_ONCE 10
/* A column that swings less than this share of the scale is drawn as one point. */
#define FLAT_SHARE 0.04

typedef struct {
  const BwAssessment *assessment;
  double from_s;
  double to_s;
  /* The value at the row's middle, and how far the row reaches to either side. */
  float middle;
  float reach;
  /* The extremes of each column, in the order in which they came; NaN in a gap. */
  float extremes[N_COLUMNS][2];
} Row;

static void
fill_row (Row *row, const BwSamples *samples)
{
  const double column_s = (row->to_s - row->from_s) / N_COLUMNS;

  for (int column = 0; column < N_COLUMNS; column++) {
    const double start_s = row->from_s + column * column_s - samples->first_s;
    const gssize first = MAX (lround (start_s * samples->rate_hz), 0);
    const gssize end = MAX (lround ((start_s + column_s) * samples->rate_hz), first + 1);
    gssize least = -1;
    gssize greatest = -1;

    for (gssize i = first; i < MIN (end, samples->n); i++) {
      if (isnan (samples->values[i]))
        continue;
      if (least < 0 || samples->values[i] < samples->values[least])
        least = i;
      if (greatest < 0 || samples->values[i] > samples->values[greatest])
        greatest = i;
    }
    row->extremes[column][0] = least >= 0 ? samples->values[MIN (least, greatest)] : NAN;
    row->extremes[column][1] = least >= 0 ? samples->values[MAX (least, greatest)] : NAN;
  }
}

/* The usual swing within a few seconds sets the scale, so that an artefact does not. */
static void
scale_rows (Row *rows, guint n_rows)
{
  enum {
    N_PARTS = 20
  };
  float lows[ROWS_AT_ONCE * N_PARTS];
  float highs[ROWS_AT_ONCE * N_PARTS];
  gssize n = 0;

  for (guint i = 0; i < n_rows; i++)
    for (gsize part = 0; part < N_PARTS; part++) {
      bw_extremes ((const float *) rows[i].extremes + part * (2 * N_COLUMNS / N_PARTS),
                   2 * N_COLUMNS / N_PARTS, &lows[n], &highs[n]);
      n += lows[n] < highs[n];
    }

  const float low = n > 0 ? bw_quantile_in_place (lows, n, 0.2) : -1;
  const float high = n > 0 ? bw_quantile_in_place (highs, n, 0.8) : 1;

  for (guint i = 0; i < n_rows; i++) {
    rows[i].middle = (low + high) / 2;
    rows[i].reach = MAX (0.55F * (high - low), 1e-9F);
  }
}

static void
draw_trace (BwCanvas *canvas, const BwPlot *plot, const Row *row)
{
  const float low = row->middle - 1.4F * row->reach;
  const float high = row->middle + 1.4F * row->reach;

  for (int column = 0; column < N_COLUMNS; column++) {
    const float *pair = row->extremes[column];
    const double x = plot->area.x + column * plot->area.width / N_COLUMNS;

    if (isnan (pair[0])) {
      cairo_new_sub_path (canvas->cr);
      continue;
    }
    cairo_line_to (canvas->cr, x, bw_plot_y (plot, CLAMP (pair[0], low, high)));
    if (fabsf (pair[1] - pair[0]) > 2 * FLAT_SHARE * row->reach)
      cairo_line_to (canvas->cr, x + plot->area.width / N_COLUMNS / 2,
                     bw_plot_y (plot, CLAMP (pair[1], low, high)));
  }
  bw_canvas_stroke (canvas, BW_INK_TEXT, 1, 0.4);
}

/* Without a waveform each beat is a stroke. */
static void
draw_beats (BwCanvas *canvas, const BwPlot *plot, const BwAssessment *assessment)
{
  const BwBeats *beats = &assessment->beats;

  for (gssize i = bw_lower_bound (beats->time_s, beats->n, plot->left);
       i < beats->n && beats->time_s[i] < plot->right; i++) {
    const double x = bw_plot_x (plot, beats->time_s[i]);
    const char letter[] = { BW_CLASS_LETTERS[beats->classes[i]], '\0' };

    if (!bw_analysis_has_waveform (assessment->analysis))
      bw_canvas_box (canvas, (BwRect){ x, plot->area.y + 3, 0.6, plot->area.height - 8 },
                     BW_INK_TEXT, 1);
    if (bw_class_is_ectopic (beats->classes[i]))
      bw_canvas_text (canvas, x, plot->area.y - LETTER_HEIGHT / 2,
                      (BwText){ LETTER_HEIGHT, BW_INK_ALERT, TRUE, 0.5 }, letter);
  }
}

static void
draw_row (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const Row *row = data;
  const BwPlot plot = { .area = bw_rect_inset (rect, LABEL_WIDTH, LETTER_HEIGHT, 0, 0),
                        .left = row->from_s,
                        .right = row->to_s,
                        .low = row->middle - row->reach,
                        .high = row->middle + row->reach };
  const BwMomentFlags flags = BW_MOMENT_SECONDS |
                              (canvas->theme & BW_THEME_UNDATED ? BW_MOMENT_ELAPSED : 0) |
                              (row->assessment->analysis->duration_s > 86400 ? BW_MOMENT_DATE : 0);
  g_autofree char *time = bw_describe_moment (row->assessment->analysis, row->from_s, flags);

  bw_canvas_text (canvas, rect.x, plot.area.y + 8,
                  (BwText){ 9, BW_INK_DIM, .most_width = LABEL_WIDTH - 4, .wrap = TRUE }, time);
  bw_layer_spans (canvas, &plot, row->assessment);
  draw_trace (canvas, &plot, row);
  draw_beats (canvas, &plot, row->assessment);
}

void
bw_full_disclosure_add (const BwChapter *chapter)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (chapter->shown);
  const double row_s = ROW_PAPER_MM / bw_ecg_paper_speed (&analysis->species);
  const guint n_rows = (guint) ceil (analysis->duration_s / row_s);
  float gap = NAN;
  const BwSamples nothing = { .values = &gap, .rate_hz = 1 };
  g_autofree Row *rows = g_new0 (Row, ROWS_AT_ONCE);
  g_autofree char *length = bw_describe_duration (row_s);

  bw_chapter_add_heading (chapter, BW_BLOCK_NEW_PAGE, _ ("Full disclosure"));
  bw_chapter_add_text (
      chapter, 0, BW_SMALL_TEXT, 0,
      g_strdup_printf (_ ("%s in each row. The height is not calibrated."), length));
  for (guint first = 0; first < n_rows; first += ROWS_AT_ONCE) {
    const guint n = MIN (n_rows - first, ROWS_AT_ONCE);
    const BwExcerpt excerpt = { first * row_s, (first + n) * row_s, BW_LEADS_MAIN };
    g_autoptr (GPtrArray) traces =
        bw_excerpt_read (chapter->reader, excerpt, chapter->cancellable, NULL);

    if (traces == NULL) {
      bw_document_add_text (chapter->document, BW_REPORT_GAP, BW_STRONG_TEXT, 0,
                            _ ("The signal could not be read."));
      return;
    }
    for (guint i = 0; i < n; i++) {
      rows[i].assessment = chapter->shown->assessment;
      rows[i].from_s = (first + i) * row_s;
      rows[i].to_s = rows[i].from_s + row_s;
      fill_row (&rows[i], traces->len > 0 ? traces->pdata[0] : &nothing);
    }
    scale_rows (rows, n);
    for (guint i = 0; i < n; i++)
      bw_document_add (chapter->document, ROW_HEIGHT, 0, draw_row, &rows[i], sizeof (Row));
  }
}
