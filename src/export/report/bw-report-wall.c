/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tiles of the wall, on a report's pages or in a picture. */

#include "export/report/bw-report-wall.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-tile.h"

#define WALL_COLUMNS 4
#define WALL_TILE_HEIGHT 104.0
#define WALL_FLAGGED_HEIGHT 160.0
#define LARGE_COLUMNS 2
#define LARGE_TILE_HEIGHT 215.0

typedef struct {
  BwWallCell cells[WALL_COLUMNS];
  guint n;
  guint n_columns;
  BwTileStyle style;
} TileRow;

static void
draw_tiles (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const TileRow *row = data;
  const double width = floor ((rect.width + BW_REPORT_GAP) / row->n_columns - BW_REPORT_GAP);

  for (guint i = 0; i < row->n; i++)
    bw_tile_draw (canvas,
                  (BwRect){ rect.x + i * (width + BW_REPORT_GAP), rect.y + BW_REPORT_GAP, width,
                            rect.height - BW_REPORT_GAP },
                  &row->cells[i], &row->style);
}

static void
add_rows (const BwChapter *chapter, const GArray *windows, guint n_columns, gboolean large)
{
  BwSnapshot *shown = chapter->shown;
  TileRow row = { .n_columns = n_columns,
                  .style = { .evidence = BW_EVIDENCE_SIGNAL,
                             .explain = large,
                             .framed = TRUE,
                             .title = "",
                             .with_date = bw_tile_needs_date (chapter->recordings, shown) } };
  double height = WALL_TILE_HEIGHT;

  bw_wall_scale (chapter->recordings, shown, &row.style.low_ms, &row.style.high_ms);
  for (guint i = 0; i < windows->len; i++) {
    const BwWallCell cell = { shown, g_array_index (windows, guint, i) };

    row.cells[row.n++] = cell;
    if (bw_cell_window (&cell)->to_review || bw_cell_window (&cell)->alerts != 0)
      height = WALL_FLAGGED_HEIGHT;
    if (row.n < n_columns && i + 1 < windows->len)
      continue;
    bw_document_add (chapter->document, large ? LARGE_TILE_HEIGHT : height, 0, draw_tiles, &row,
                     sizeof row);
    row.n = 0;
    height = WALL_TILE_HEIGHT;
  }
}

void
bw_report_add_wall (const BwChapter *chapter)
{
  const BwAssessment *assessment = chapter->shown->assessment;
  g_autoptr (GArray) windows = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < assessment->n_windows; i++)
    if (bw_window_is_shown (&assessment->windows[i]))
      g_array_append_val (windows, i);
  /* One tile says nothing that the first page does not. */
  if (windows->len < 2)
    return;
  bw_chapter_add_heading (chapter, 0, _ ("The wall"));
  add_rows (chapter, windows, WALL_COLUMNS, FALSE);
}

void
bw_report_add_tiles (const BwChapter *chapter, const GArray *windows)
{
  add_rows (chapter, windows, MIN (windows->len, LARGE_COLUMNS), TRUE);
}
