/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A table whose columns are as wide as their texts, and whose head repeats on each page. */

#include "export/report/bw-report-table.h"

#include <math.h>

#define TEXT_SIZE 12.0
#define TITLE_SIZE 10.5
#define COLUMN_GAP 12.0
#define ROW_PADDING 3.0
#define SPACE_ABOVE 4.0
/* A longer title wraps rather than widen its column. */
#define MOST_TITLE_WIDTH 62.0
#define LEAST_TITLE_WIDTH 48.0
/* A longer text is cut short, so that a row always fits on a page. */
#define MOST_CELL_CHARS 400

typedef struct {
  char *title;
  BwCellKind kind;
  double x;
  /* 0 if it is left out. */
  double width;
  /* What its texts need, without its title. */
  double text_width;
} Column;

struct _BwReportTable {
  GArray *columns;
  GPtrArray *cells;
  /* A gboolean for each row. */
  GArray *bold;
};

typedef struct {
  const BwReportTable *table;
  /* -1 for the head. */
  int index;
} Row;

#define COLUMN(self, i) (&g_array_index ((self)->columns, Column, (i)))

BwReportTable *
bw_report_table_new (void)
{
  BwReportTable *self = g_new (BwReportTable, 1);

  *self = (BwReportTable){ .columns = g_array_new (FALSE, FALSE, sizeof (Column)),
                           .cells = g_ptr_array_new_with_free_func (g_free),
                           .bold = g_array_new (FALSE, FALSE, sizeof (gboolean)) };
  return self;
}

static void
table_free (gpointer data)
{
  BwReportTable *self = data;

  for (guint i = 0; i < self->columns->len; i++)
    g_free (COLUMN (self, i)->title);
  g_array_unref (self->columns);
  g_ptr_array_unref (self->cells);
  g_array_unref (self->bold);
  g_free (self);
}

void
bw_report_table_add (BwReportTable *self, const char *title, BwCellKind kind, char *text)
{
  if (self->bold->len == 0) {
    const Column column = { .title = g_strdup (title), .kind = kind };

    g_array_append_val (self->columns, column);
  }
  if (text != NULL && g_utf8_strlen (text, -1) > MOST_CELL_CHARS) {
    g_autofree char *whole = text;

    *g_utf8_offset_to_pointer (whole, MOST_CELL_CHARS) = '\0';
    text = g_strconcat (whole, "…", NULL);
  }
  g_ptr_array_add (self->cells, text);
}

void
bw_report_table_end_row (BwReportTable *self, gboolean bold)
{
  g_return_if_fail (self->cells->len == (self->bold->len + 1) * self->columns->len);
  g_array_append_val (self->bold, bold);
}

static const char *
text_at (Row row, guint column)
{
  if (row.index < 0)
    return COLUMN (row.table, column)->title;
  return row.table->cells->pdata[row.index * row.table->columns->len + column];
}

static BwText
style_at (Row row, guint index)
{
  const Column *column = COLUMN (row.table, index);
  BwText style = { TITLE_SIZE, BW_INK_DIM, .align = column->kind == BW_CELL_NUMBER,
                   .most_width = column->width, .wrap = TRUE };

  if (row.index >= 0) {
    style.size = TEXT_SIZE;
    style.ink = BW_INK_TEXT;
    style.bold = g_array_index (row.table->bold, gboolean, row.index);
  }
  return style;
}

static double
natural_width (BwReportTable *self, BwDocument *document, guint column)
{
  double width = 0;

  for (Row row = { self, 0 }; row.index < (int) self->bold->len; row.index++)
    if (text_at (row, column) != NULL)
      width = MAX (
          width,
          bw_document_measure (document, style_at (row, column), text_at (row, column)).width + 1);
  COLUMN (self, column)->text_width = width;
  if (width == 0)
    return 0;

  const Row head = { self, -1 };
  const double title_width =
      bw_document_measure (document, style_at (head, column), text_at (head, column)).width + 1;

  return ceil (MAX (width, MIN (title_width, MOST_TITLE_WIDTH)));
}

/* Titles wrap before texts do. */
static Column *
column_to_narrow (BwReportTable *self)
{
  Column *widest = COLUMN (self, 0);

  for (guint i = 0; i < self->columns->len; i++) {
    Column *column = COLUMN (self, i);

    if (column->width - 1 >= MAX (column->text_width, LEAST_TITLE_WIDTH))
      return column;
    if (column->width > widest->width)
      widest = column;
  }
  return widest;
}

/* If the columns are too wide together, some wrap. If not, they share what is spare. */
static void
fit_columns (BwReportTable *self, BwDocument *document)
{
  const double room = bw_document_get_width (document);
  double used = -COLUMN_GAP;
  guint n_shown = 0;

  for (guint i = 0; i < self->columns->len; i++) {
    COLUMN (self, i)->width = natural_width (self, document, i);
    if (COLUMN (self, i)->width > 0) {
      used += COLUMN (self, i)->width + COLUMN_GAP;
      n_shown++;
    }
  }
  for (int excess = (int) ceil (used - room); excess > 0; excess--)
    column_to_narrow (self)->width--;

  const double spare = MAX (room - used, 0) / MAX (n_shown, 1);
  BwCellKind before = BW_CELL_TEXT;
  double x = 0;

  for (guint i = 0; i < self->columns->len; i++) {
    Column *column = COLUMN (self, i);
    /* Text would otherwise run into the number before it. */
    const double indent = before == BW_CELL_NUMBER && column->kind == BW_CELL_TEXT ? spare / 2 : 0;

    if (column->width == 0)
      continue;
    column->x = x + indent;
    column->width += spare - indent;
    x = column->x + column->width + COLUMN_GAP;
    before = column->kind;
  }
}

static void
draw_row (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const Row row = *(const Row *) data;

  if (row.index < 0)
    rect = bw_rect_inset (rect, 0, SPACE_ABOVE, 0, 0);
  for (guint i = 0; i < row.table->columns->len; i++) {
    const Column *column = COLUMN (row.table, i);
    const BwText style = style_at (row, i);

    if (column->width == 0 || text_at (row, i) == NULL)
      continue;
    bw_canvas_text (canvas, rect.x + column->x + style.align * column->width,
                    rect.y + ROW_PADDING / 2 + 0.6 * style.size, style, text_at (row, i));
  }
  bw_canvas_box (canvas, (BwRect){ rect.x, rect.y + rect.height - 0.6, rect.width, 0.6 },
                 row.index < 0 ? BW_INK_TEXT : BW_INK_GRID, 1);
}

/* By lines and not by the font's own height, which is far greater for Japanese. */
static double
row_height (Row row, BwDocument *document)
{
  double height = 1.2 * TEXT_SIZE;

  for (guint i = 0; i < row.table->columns->len; i++) {
    const BwText style = style_at (row, i);

    if (style.most_width == 0 || text_at (row, i) == NULL)
      continue;

    const double needed = bw_document_measure (document, style, text_at (row, i)).height;

    if (needed > 2 * style.size)
      height = MAX (height, needed);
  }
  return height + ROW_PADDING;
}

void
bw_report_table_finish (BwReportTable *self, BwDocument *document)
{
  const int n_rows = (int) self->bold->len;

  bw_document_keep (document, self, table_free);
  fit_columns (self, document);
  for (Row row = { self, -1 }; n_rows > 0 && row.index < n_rows; row.index++) {
    BwBlockFlags flags = row.index < 0 ? BW_BLOCK_HEAD : BW_BLOCK_ROW;

    /* No row stands alone at either end of a page. */
    if (row.index + 1 < n_rows && (row.index < 1 || row.index + 2 == n_rows))
      flags |= BW_BLOCK_KEEP_WITH_NEXT;
    bw_document_add (document, row_height (row, document) + (row.index < 0 ? SPACE_ABOVE : 0),
                     flags, draw_row, &row, sizeof row);
  }
}
