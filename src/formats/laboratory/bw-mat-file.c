/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The variables of a MAT file of version 5, as MathWorks' “MAT-File Format” lays them out. */

#include "formats/laboratory/bw-mat-file.h"

#include <glib/gi18n.h>

#include "formats/bw-limits.h"
#include "formats/bw-reader.h"
#include "formats/bw-scratch.h"

#define HEADER_BYTES 128
#define AT_VERSION 124
#define AT_BYTE_ORDER 126
#define VERSION_5 0x0100
#define TAG_BYTES 8
#define FLAG_COMPLEX 0x800
#define LONGEST_TEXT 256

enum {
  DATA_MATRIX = 14,
  DATA_COMPRESSED = 15,
  DATA_UTF8 = 16,
};

enum {
  CLASS_CELL = 1,
  CLASS_STRUCT = 2,
  CLASS_CHAR = 4,
  CLASS_DOUBLE = 6,
  CLASS_UINT64 = 15,
};

typedef struct {
  guint type;
  gint64 offset;
  gint64 size;
  gint64 next;
} Element;

/* Where a matrix stands. Inside a structure or a cell it has no name of its own. */
typedef struct {
  const char *name;
  guint index;
  int depth;
} Place;

typedef struct {
  BwCursor cursor;
  GArray *arrays;
  guint n_matrices;
} Parser;

static void read_matrix (Parser *self, const Element *matrix, Place place);

static Element
read_tag (BwCursor *cursor, gint64 at)
{
  const guint32 first = bw_cursor_unsigned_at (cursor, at, 4);
  /* Up to four bytes of data may share the tag's eight. */
  Element element = {
    .type = first & 0xffff, .size = first >> 16, .offset = at + 4, .next = at + TAG_BYTES
  };

  if (element.size == 0) {
    element.size = bw_cursor_unsigned (cursor, 4);
    element.offset = at + TAG_BYTES;
    element.next = element.offset +
                   (element.type == DATA_COMPRESSED ? element.size : (element.size + 7) / 8 * 8);
  }
  if (!bw_cursor_has (cursor, element.size))
    cursor->failed = TRUE;
  return element;
}

static BwSampleType
type_of_data (guint code)
{
  static const BwSampleType types[] = {
    [1] = BW_SAMPLE_INT8,
    BW_SAMPLE_UINT8,
    BW_SAMPLE_INT16,
    BW_SAMPLE_UINT16,
    BW_SAMPLE_INT32,
    BW_SAMPLE_UINT32,
    BW_SAMPLE_FLOAT,
    [9] = BW_SAMPLE_DOUBLE,
    [12] = BW_SAMPLE_INT64,
    BW_SAMPLE_UINT64,
    [DATA_UTF8] = BW_SAMPLE_UINT8,
    BW_SAMPLE_UINT16,
    BW_SAMPLE_UINT32,
  };

  return code < G_N_ELEMENTS (types) ? types[code] : BW_SAMPLE_NONE;
}

static void
read_values (Parser *self, gint64 at, BwMatArray array, const Place *place)
{
  const Element data = read_tag (&self->cursor, at);
  const gint64 n_values = array.n_rows * array.n_columns;

  array.type = type_of_data (data.type);
  if (self->cursor.failed || array.type == BW_SAMPLE_NONE || n_values == 0)
    return;
  if (data.size / bw_sample_type_get_size (array.type) < n_values) {
    self->cursor.failed = TRUE;
    return;
  }
  array.name = g_strdup (place->name);
  array.index = place->index;
  array.is_utf8 = data.type == DATA_UTF8 && data.size > n_values;
  array.file = self->cursor.file;
  array.offset = data.offset;
  array.size = data.size;
  array.big_endian = self->cursor.big_endian;
  g_array_append_val (self->arrays, array);
}

static void
read_cells (Parser *self, gint64 at, gint64 end, const Place *place)
{
  for (guint i = 0; at < end && !self->cursor.failed; i++) {
    const Element cell = read_tag (&self->cursor, at);

    read_matrix (self, &cell,
                 (Place){ .name = place->name, .index = i, .depth = place->depth + 1 });
    at = cell.next;
  }
}

static void
read_fields (Parser *self, gint64 at, gint64 end, const Place *place)
{
  BwCursor *cursor = &self->cursor;
  const Element width = read_tag (cursor, at);
  const gint64 name_bytes = bw_cursor_unsigned (cursor, 4);
  const Element names = read_tag (cursor, width.next);
  const gint64 n_fields = name_bytes > 0 ? names.size / name_bytes : 0;

  at = names.next;
  for (gint64 i = 0; at < end && n_fields > 0 && !cursor->failed; i++) {
    cursor->at = names.offset + i % n_fields * name_bytes;

    g_autofree char *name = bw_cursor_text (cursor, MIN (name_bytes, LONGEST_TEXT), NULL);
    const Element field = read_tag (cursor, at);

    /* A cell of structures counts as an array of them does. */
    read_matrix (self, &field,
                 (Place){ .name = name,
                          .index = place->index + (guint) (i / n_fields),
                          .depth = place->depth + 1 });
    at = field.next;
  }
}

static void
read_matrix (Parser *self, const Element *matrix, Place place)
{
  BwCursor *cursor = &self->cursor;

  if (place.depth > BW_MAX_ELEMENT_DEPTH || ++self->n_matrices > BW_MAX_ELEMENTS)
    cursor->failed = TRUE;
  if (cursor->failed || matrix->type != DATA_MATRIX || matrix->size == 0)
    return;

  const Element flags = read_tag (cursor, matrix->offset);
  const guint bits = bw_cursor_unsigned (cursor, 4);
  const guint class = bits & 0xff;

  /* Objects, such as tables, are laid out in ways that MathWorks does not publish. */
  if (class > CLASS_UINT64 || (bits & FLAG_COMPLEX) != 0)
    return;

  const Element dimensions = read_tag (cursor, flags.next);
  BwMatArray array = { .is_text = class == CLASS_CHAR,
                       .n_rows = bw_cursor_unsigned (cursor, 4) & G_MAXINT32 };

  array.n_columns = bw_cursor_unsigned (cursor, 4) & G_MAXINT32;

  const Element name = read_tag (cursor, dimensions.next);
  g_autofree char *own_name = bw_cursor_text (cursor, MIN (name.size, LONGEST_TEXT), NULL);

  if (place.name == NULL)
    place.name = own_name;
  if (class == CLASS_CELL)
    read_cells (self, name.next, matrix->offset + matrix->size, &place);
  else if (class == CLASS_STRUCT)
    read_fields (self, name.next, matrix->offset + matrix->size, &place);
  else if ((array.is_text || class >= CLASS_DOUBLE) && dimensions.size == 8 && *place.name != '\0')
    read_values (self, name.next, array, &place);
}

static void
array_clear (gpointer data)
{
  BwMatArray *array = data;

  g_free (array->name);
}

GArray *
bw_mat_file_read (BwSource *source, GCancellable *cancellable, GError **error)
{
  const BwFile *file = bw_leads_keep_file (source, bw_file_open (source->path, error));
  g_autoptr (GArray) arrays = g_array_new (FALSE, FALSE, sizeof (BwMatArray));
  BwFile *unpacked = NULL;

  if (file == NULL)
    return NULL;

  BwCursor top = { .file = file, .end = file->size };
  Parser self = { .arrays = arrays };

  g_array_set_clear_func (arrays, array_clear);
  top.big_endian = bw_cursor_unsigned_at (&top, AT_BYTE_ORDER, 1) == 'M';
  if (bw_cursor_unsigned_at (&top, AT_VERSION, 2) != VERSION_5 && !top.failed) {
    bw_set_error (error, BW_ERROR_UNREADABLE,
                  _ ("MAT files of version 7.3 cannot be read. Save the file again with -v7."));
    return NULL;
  }
  for (gint64 at = HEADER_BYTES;
       at + TAG_BYTES <= file->size && !top.failed && !self.cursor.failed;) {
    Element element = read_tag (&top, at);

    at = element.next;
    self.cursor = top;
    if (element.type == DATA_COMPRESSED && !top.failed) {
      if (unpacked == NULL &&
          (unpacked = bw_leads_keep_file (source, bw_scratch_file_new (NULL, error))) == NULL)
        return NULL;

      const gint64 start = unpacked->size;

      if (!bw_scratch_inflate (unpacked, file, element.offset, element.size,
                               G_ZLIB_COMPRESSOR_FORMAT_ZLIB, bw_scratch_get_allowance (file->size),
                               cancellable, error))
        return NULL;
      self.cursor =
          (BwCursor){ .file = unpacked, .end = unpacked->size, .big_endian = top.big_endian };
      element = read_tag (&self.cursor, start);
    }
    read_matrix (&self, &element, (Place){ 0 });
  }
  if (top.failed || self.cursor.failed) {
    bw_reader_set_damaged (source, error);
    return NULL;
  }
  return g_steal_pointer (&arrays);
}

BwCursor
bw_mat_array_get_cursor (const BwMatArray *self, gint64 index)
{
  return (BwCursor){
    .file = self->file,
    .at = self->offset + index * bw_sample_type_get_size (self->type),
    .end = self->offset + self->size,
    .big_endian = self->big_endian,
  };
}

char *
bw_mat_array_get_text (const BwMatArray *self, gint64 row)
{
  BwCursor cursor = bw_mat_array_get_cursor (self, 0);
  g_autoptr (GString) text = g_string_new (NULL);

  if (self->is_utf8)
    return bw_cursor_text (&cursor, self->n_rows == 1 ? self->size : 0, NULL);
  for (gint64 i = 0; row < self->n_rows && i < MIN (self->n_columns, LONGEST_TEXT); i++) {
    cursor.at = self->offset + (i * self->n_rows + row) * bw_sample_type_get_size (self->type);

    const double code = bw_cursor_sample (&cursor, self->type);

    if (code > 0 && code <= G_MAXUINT16 && g_unichar_validate ((gunichar) code))
      g_string_append_unichar (text, (gunichar) code);
  }
  return bw_label_from_bytes (text->str, text->len);
}
