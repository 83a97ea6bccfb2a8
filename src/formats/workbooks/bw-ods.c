/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The sheets of an OpenDocument spreadsheet, whose rows and cells may each stand for many. */

#include "formats/workbooks/bw-sheets.h"

#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-limits.h"
#include "formats/bw-xml.h"

typedef struct {
  char *path;
  /* Set while the sheets are being listed, and then @grid while one is read. */
  GPtrArray *names;
  BwGrid *grid;
  guint wanted;
  guint n_begun;
  /* A cell may hold a comment, a chart or even a table, whose text is not its own. */
  int table_depth;
  int comment_depth;
  gboolean takes_text;
  GString *cell;
  gint64 column;
  gint64 n_columns;
  gint64 n_rows;
} Ods;

static void
ods_free (gpointer data)
{
  Ods *self = data;

  g_free (self->path);
  g_string_free (self->cell, TRUE);
  g_free (self);
}

static gint64
repeats (const char *const *attributes, const char *name)
{
  const char *text = bw_xml_lookup (attributes, name);
  const guint64 number = text != NULL ? g_ascii_strtoull (text, NULL, 10) : 1;

  return (gint64) CLAMP (number, 1, G_MAXINT32);
}

/* From a duration such as PT22H05M01.5S. */
static void
spell_time (GString *cell, const char *duration)
{
  g_auto (GStrv) parts = g_strsplit_set (duration, "THMS", -1);
  double hours;

  if (g_strv_length (parts) == 5 && bw_number_parse (parts[1], &hours))
    g_string_printf (cell, "%02.0f:%.2s:%.16s", fmod (hours, 24), parts[2], parts[3]);
}

static void
start_cell (Ods *self, const char *const *attributes)
{
  const char *value = bw_xml_lookup (attributes, "value");
  const char *date = bw_xml_lookup (attributes, "date-value");
  const char *time = bw_xml_lookup (attributes, "time-value");

  self->n_columns = repeats (attributes, "number-columns-repeated");
  g_string_truncate (self->cell, 0);
  /* The text is what is shown, which may be rounded. */
  if (value != NULL)
    bw_cell_append (self->cell, value, strlen (value));
  else if (date != NULL)
    bw_cell_append (self->cell, date, strlen (date));
  else if (time != NULL)
    spell_time (self->cell, time);
  self->takes_text = self->cell->len == 0;
}

static gboolean
is_reading (const Ods *self)
{
  return self->grid != NULL && self->table_depth == 1 && self->n_begun == self->wanted + 1 &&
         self->comment_depth == 0;
}

static gboolean
on_start (gpointer data, const char *name, const char *const *attributes, GError **error)
{
  Ods *self = data;

  if (g_str_equal (name, "annotation"))
    self->comment_depth++;
  if (g_str_equal (name, "table") && self->table_depth++ == 0) {
    const char *title = bw_xml_lookup (attributes, "name");

    self->n_begun++;
    if (self->names != NULL && self->names->len <= BW_MAX_SHEETS)
      g_ptr_array_add (self->names, g_strdup (title != NULL ? title : ""));
  }
  if (!is_reading (self))
    return TRUE;
  if (g_str_equal (name, "table-row")) {
    self->n_rows = repeats (attributes, "number-rows-repeated");
    self->column = 0;
  } else if (g_str_has_suffix (name, "table-cell")) {
    start_cell (self, attributes);
  } else if (self->takes_text && self->cell->len > 0 &&
             (g_str_equal (name, "p") || g_str_equal (name, "s"))) {
    bw_cell_append (self->cell, " ", 1);
  }
  return TRUE;
}

static gboolean
on_text (gpointer data, const char *text, gsize size, GError **error)
{
  Ods *self = data;

  if (self->takes_text && is_reading (self))
    bw_cell_append (self->cell, text, size);
  return TRUE;
}

static gboolean
on_end (gpointer data, const char *name, GError **error)
{
  Ods *self = data;

  self->comment_depth -= g_str_equal (name, "annotation");
  self->table_depth -= g_str_equal (name, "table");
  if (!is_reading (self))
    return TRUE;
  if (g_str_equal (name, "table-row"))
    return bw_grid_end_row (self->grid, self->n_rows, error);
  if (!g_str_has_suffix (name, "table-cell"))
    return TRUE;
  self->takes_text = FALSE;
  self->column += self->n_columns;
  return bw_grid_put (self->grid, self->column - self->n_columns, self->n_columns,
                      g_strstrip (self->cell->str), error);
}

static const BwXmlHandlers handlers = { .start = on_start, .text = on_text, .end = on_end };

static gpointer
open_book (const char *folder, GPtrArray *names, GCancellable *cancellable, GError **error)
{
  Ods *self = g_new (Ods, 1);

  *self = (Ods){ .path = g_build_filename (folder, "content.xml", NULL),
                 .names = names,
                 .cell = g_string_new (NULL) };
  if (!bw_xml_stream (self->path, &handlers, self, cancellable, error))
    g_clear_pointer (&self, ods_free);
  return self;
}

static gboolean
read_sheet (gpointer book, guint index, BwGrid *grid, GCancellable *cancellable, GError **error)
{
  const Ods *self = book;
  Ods reading = { .grid = grid, .wanted = index, .cell = self->cell };

  return bw_xml_stream (self->path, &handlers, &reading, cancellable, error);
}

const BwSheetReader bw_ods_reader = { .open = open_book,
                                      .read_sheet = read_sheet,
                                      .free = ods_free };
