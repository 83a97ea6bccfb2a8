/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The sheets of an Excel workbook (ECMA-376), with their shared strings and serial dates. */

#include "formats/workbooks/bw-sheets.h"

#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-limits.h"
#include "formats/bw-scratch.h"
#include "formats/bw-xml-tree.h"
#include "formats/bw-xml.h"

#define MOST_COLUMNS 16384
/* Julian days, as GDate counts them, of serial 0 in the two date systems. */
#define EPOCH_1900 693594
#define EPOCH_1904 695056
#define LAST_SERIAL_DAY 2900000
/* A serial date holds no finer time. */
#define TICKS_A_SECOND 100000
#define TICKS_A_DAY ((gint64) 86400 * TICKS_A_SECOND)

typedef enum {
  SHOWN_AS_NUMBER,
  SHOWN_AS_DATE,
  SHOWN_AS_TIME,
} Shown;

typedef struct {
  GPtrArray *sheet_paths;
  /* A Shown for each cell style. */
  GByteArray *styles;
  guint epoch;
  /* The shared strings end to end, each with its NUL, and where each begins (guint). */
  GString *strings;
  GArray *string_starts;

  BwGrid *grid;
  GString *cell;
  gboolean in_value;
  gboolean in_reading_aid;
  gint64 row;
  gint64 column;
  char type[16];
  guint64 style;
} Xlsx;

static void
xlsx_free (gpointer data)
{
  Xlsx *self = data;

  g_ptr_array_unref (self->sheet_paths);
  g_byte_array_unref (self->styles);
  g_string_free (self->strings, TRUE);
  g_array_unref (self->string_starts);
  g_string_free (self->cell, TRUE);
  g_free (self);
}

static guint64
whole_number (const char *text)
{
  return text != NULL ? MIN (g_ascii_strtoull (text, NULL, 10), G_MAXINT32) : 0;
}

/* Letters count only outside quotes, and in brackets only as in [h]. */
static Shown
shown_by_code (const char *code)
{
  Shown shown = SHOWN_AS_NUMBER;

  for (const char *at = code; at != NULL && *at != '\0'; at++) {
    const char letter = g_ascii_tolower (*at);

    if (letter == 'y' || letter == 'd')
      return SHOWN_AS_DATE;
    if (letter == 'h' || letter == 's')
      shown = SHOWN_AS_TIME;
    else if (letter == '"')
      at = strchr (at + 1, '"');
    else if (letter == '[' && g_ascii_tolower (at[1]) != 'h')
      at = strchr (at, ']');
    else if (strchr ("\\_*", letter) != NULL && at[1] != '\0')
      at++;
    if (at == NULL)
      break;
  }
  return shown;
}

static Shown
shown_by_builtin (guint64 id)
{
  if ((id >= 18 && id <= 21) || id == 32 || id == 33 || (id >= 45 && id <= 47))
    return SHOWN_AS_TIME;
  if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58))
    return SHOWN_AS_DATE;
  return SHOWN_AS_NUMBER;
}

static gboolean
read_styles (Xlsx *self, const char *path, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwXml) root = bw_xml_read (path, cancellable, error);
  g_autoptr (GHashTable) custom = g_hash_table_new (g_str_hash, g_str_equal);

  for (const BwXml *format = bw_xml_find (root, "numFmts/numFmt"); format != NULL;
       format = bw_xml_next (format))
    g_hash_table_insert (custom, (gpointer) bw_xml_get (format, "@numFmtId"),
                         GINT_TO_POINTER (shown_by_code (bw_xml_get (format, "@formatCode"))));
  for (const BwXml *style = bw_xml_find (root, "cellXfs/xf"); style != NULL;
       style = bw_xml_next (style)) {
    const char *id = bw_xml_get (style, "@numFmtId");
    gpointer shown = GINT_TO_POINTER (shown_by_builtin (whole_number (id)));

    if (g_hash_table_contains (custom, id))
      shown = g_hash_table_lookup (custom, id);
    g_byte_array_append (self->styles, &(guint8){ GPOINTER_TO_INT (shown) }, 1);
  }
  return root != NULL;
}

static void
start_cell (Xlsx *self, const char *const *attributes)
{
  const char *place = bw_xml_lookup (attributes, "r");
  const char *type = bw_xml_lookup (attributes, "t");
  gint64 number = 0;

  for (; place != NULL && g_ascii_isupper (*place) && number <= MOST_COLUMNS; place++)
    number = 26 * number + *place - 'A' + 1;
  self->column = number > 0 ? number - 1 : self->column + 1;
  self->style = whole_number (bw_xml_lookup (attributes, "s"));
  g_strlcpy (self->type, type != NULL ? type : "n", sizeof self->type);
  g_string_truncate (self->cell, 0);
}

static gboolean
on_start (gpointer data, const char *name, const char *const *attributes, GError **error)
{
  Xlsx *self = data;

  self->in_value = g_str_equal (name, "v") || g_str_equal (name, "t");
  if (g_str_equal (name, "c")) {
    start_cell (self, attributes);
  } else if (g_str_equal (name, "si")) {
    g_string_truncate (self->cell, 0);
  } else if (g_str_equal (name, "rPh")) {
    self->in_reading_aid = TRUE;
  } else if (g_str_equal (name, "row") && self->grid != NULL) {
    const gint64 n_left_out =
        MAX ((gint64) whole_number (bw_xml_lookup (attributes, "r")) - self->row - 1, 0);

    self->row += n_left_out + 1;
    self->column = -1;
    return bw_grid_end_row (self->grid, n_left_out, error);
  }
  return TRUE;
}

static gboolean
on_text (gpointer data, const char *text, gsize size, GError **error)
{
  Xlsx *self = data;

  if (self->in_value && !self->in_reading_aid)
    bw_cell_append (self->cell, text, size);
  return TRUE;
}

static void
spell_serial_date (Xlsx *self, double serial, Shown shown)
{
  const gint64 ticks = llround (serial * (double) TICKS_A_DAY);
  const gint64 days = ticks / TICKS_A_DAY;
  const int seconds = (int) (ticks % TICKS_A_DAY / TICKS_A_SECOND);
  /* A whole moment is often shown as its time alone; a time that runs past midnight is small. */
  const gboolean has_date = days > BW_MAX_DURATION_DAYS;
  GDate date;

  g_date_clear (&date, 1);
  g_date_set_julian (&date, self->epoch + (guint) days);
  g_string_truncate (self->cell, 0);
  if (has_date)
    g_string_append_printf (self->cell, "%04d-%02d-%02d ", g_date_get_year (&date),
                            g_date_get_month (&date), g_date_get_day (&date));
  if (has_date && shown == SHOWN_AS_DATE && ticks % TICKS_A_DAY == 0)
    g_string_truncate (self->cell, self->cell->len - 1);
  else
    g_string_append_printf (self->cell, "%02d:%02d:%02d.%05d", seconds / 3600, seconds / 60 % 60,
                            seconds % 60, (int) (ticks % TICKS_A_SECOND));
}

static const char *
spell_cell (Xlsx *self)
{
  const Shown shown =
      self->style < self->styles->len ? self->styles->data[self->style] : SHOWN_AS_NUMBER;
  double serial;

  if (g_str_equal (self->type, "s") && self->cell->len > 0) {
    const guint64 index = whole_number (self->cell->str);

    return index < self->string_starts->len
               ? self->strings->str + g_array_index (self->string_starts, guint, index)
               : "";
  }
  if (g_str_equal (self->type, "e"))
    return "";
  if (g_str_equal (self->type, "n") && shown != SHOWN_AS_NUMBER &&
      bw_number_parse (self->cell->str, &serial) && serial >= 0 && serial < LAST_SERIAL_DAY)
    spell_serial_date (self, serial, shown);
  return self->cell->str;
}

static gboolean
on_end (gpointer data, const char *name, GError **error)
{
  Xlsx *self = data;

  self->in_value = FALSE;
  if (g_str_equal (name, "rPh")) {
    self->in_reading_aid = FALSE;
  } else if (self->grid == NULL && g_str_equal (name, "si")) {
    g_array_append_vals (self->string_starts, &(guint){ self->strings->len }, 1);
    g_string_append_len (self->strings, self->cell->str, (gssize) self->cell->len + 1);
    return bw_scratch_check_size (
        (gint64) (self->strings->len + sizeof (guint) * self->string_starts->len),
        BW_MAX_XML_TEXT_BYTES, error);
  } else if (self->grid != NULL && g_str_equal (name, "c")) {
    return bw_grid_put (self->grid, self->column, 1, spell_cell (self), error);
  } else if (self->grid != NULL && g_str_equal (name, "row")) {
    return bw_grid_end_row (self->grid, 1, error);
  }
  return TRUE;
}

static const BwXmlHandlers handlers = { .start = on_start, .text = on_text, .end = on_end };

/* Taken from the root, no target can lead out of @folder. */
static char *
find_target (const char *folder, const BwXml *relation)
{
  g_autofree char *inside = g_canonicalize_filename (bw_xml_get (relation, "@Target"), "/xl");

  return g_build_filename (folder, inside, NULL);
}

static gboolean
read_parts (Xlsx *self, const char *folder, const BwXml *book, GPtrArray *names,
            GCancellable *cancellable, GError **error)
{
  g_autofree char *relations_path =
      g_build_filename (folder, "xl", "_rels", "workbook.xml.rels", NULL);
  g_autoptr (BwXml) relations = bw_xml_read (relations_path, cancellable, error);
  g_autoptr (GHashTable) sheets = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_autofree char *styles = NULL;
  g_autofree char *strings = NULL;

  for (const BwXml *relation = bw_xml_find (relations, "Relationship"); relation != NULL;
       relation = bw_xml_next (relation)) {
    const char *type = bw_xml_get (relation, "@Type");

    if (g_str_has_suffix (type, "/worksheet"))
      g_hash_table_insert (sheets, (gpointer) bw_xml_get (relation, "@Id"),
                           find_target (folder, relation));
    else if (g_str_has_suffix (type, "/styles") && styles == NULL)
      styles = find_target (folder, relation);
    else if (g_str_has_suffix (type, "/sharedStrings") && strings == NULL)
      strings = find_target (folder, relation);
  }
  for (const BwXml *sheet = bw_xml_find (book, "sheets/sheet"); sheet != NULL;
       sheet = bw_xml_next (sheet)) {
    const char *path = g_hash_table_lookup (sheets, bw_xml_get (sheet, "@id"));

    if (path != NULL) {
      g_ptr_array_add (names, g_strdup (bw_xml_get (sheet, "@name")));
      g_ptr_array_add (self->sheet_paths, g_strdup (path));
    }
  }
  return relations != NULL && (styles == NULL || read_styles (self, styles, cancellable, error)) &&
         (strings == NULL || !g_file_test (strings, G_FILE_TEST_EXISTS) ||
          bw_xml_stream (strings, &handlers, self, cancellable, error));
}

static gpointer
open_book (const char *folder, GPtrArray *names, GCancellable *cancellable, GError **error)
{
  g_autofree char *path = g_build_filename (folder, "xl", "workbook.xml", NULL);
  g_autoptr (BwXml) book = bw_xml_read (path, cancellable, error);
  const char *from_1904 = bw_xml_get (book, "workbookPr@date1904");
  Xlsx *self = g_new (Xlsx, 1);

  *self = (Xlsx){
    .sheet_paths = g_ptr_array_new_with_free_func (g_free),
    .styles = g_byte_array_new (),
    .epoch =
        g_str_equal (from_1904, "1") || g_str_equal (from_1904, "true") ? EPOCH_1904 : EPOCH_1900,
    .strings = g_string_new (NULL),
    .string_starts = g_array_new (FALSE, FALSE, sizeof (guint)),
    .cell = g_string_new (NULL),
  };
  if (book == NULL || !read_parts (self, folder, book, names, cancellable, error))
    g_clear_pointer (&self, xlsx_free);
  return self;
}

static gboolean
read_sheet (gpointer book, guint index, BwGrid *grid, GCancellable *cancellable, GError **error)
{
  Xlsx *self = book;

  self->grid = grid;
  self->row = 0;
  return bw_xml_stream (self->sheet_paths->pdata[index], &handlers, self, cancellable, error);
}

const BwSheetReader bw_xlsx_reader = { .open = open_book,
                                       .read_sheet = read_sheet,
                                       .free = xlsx_free };
