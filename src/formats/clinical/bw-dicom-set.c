/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A DICOM data set (PS3.5): where the elements that matter to a waveform lie in the file. */

#include "formats/clinical/bw-dicom-set.h"

#include "base/bw-number.h"
#include "formats/bw-limits.h"
#include "formats/bw-reader.h"
#include "formats/bw-scratch.h"

#define PREAMBLE_BYTES 128
#define META_GROUP 0x0002
#define DELIMITER_GROUP 0xfffe
#define UNDEFINED_LENGTH 0xffffffffU
#define TAG_TRANSFER_SYNTAX 0x00020010U
#define TAG_ITEM 0xfffee000U
#define TAG_ITEM_END 0xfffee00dU
#define TAG_SEQUENCE_END 0xfffee0ddU
#define TAG_PIXEL_DATA 0x7fe00010U
#define SYNTAX_BIG_ENDIAN "1.2.840.10008.1.2.2"
#define SYNTAX_DEFLATED "1.2.840.10008.1.2.1.99"
#define SHORTEST_HEADER_BYTES 8

typedef struct {
  BwCursor cursor;
  guint n_nodes;
} Parser;

/* Implicit VR does not say what is a sequence. These are those that a waveform needs. */
static gboolean
is_wanted_sequence (guint32 tag)
{
  return tag == 0x54000100 || tag == 0x003a0200 || tag == 0x003a0208 || tag == 0x003a0211;
}

static BwDicomNode *
node_new (const BwCursor *cursor, guint32 tag, gint64 size)
{
  BwDicomNode *self = g_new (BwDicomNode, 1);

  *self = (BwDicomNode){
    .tag = tag,
    .file = cursor->file,
    .offset = cursor->at,
    .size = MIN (size, cursor->end - cursor->at),
    .big_endian = cursor->big_endian,
    .children = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_dicom_node_free),
  };
  return self;
}

void
bw_dicom_node_free (BwDicomNode *self)
{
  g_ptr_array_unref (self->children);
  g_free (self);
}

/* Reads up to the value. @vr is left empty where the file gives none. */
static guint32
read_header (BwCursor *cursor, gboolean explicit_vr, char vr[3], guint32 *length)
{
  const guint32 group = bw_cursor_unsigned (cursor, 2);
  const guint32 tag = group << 16 | bw_cursor_unsigned (cursor, 2);
  int length_bytes = 4;

  memset (vr, 0, 3);
  if (explicit_vr && group != DELIMITER_GROUP) {
    bw_cursor_read (cursor, vr, 2);
    if (strstr ("OB OD OF OL OV OW SQ SV UC UN UR UT UV", vr) != NULL)
      bw_cursor_skip (cursor, 2);
    else
      length_bytes = 2;
  }
  *length = bw_cursor_unsigned (cursor, length_bytes);
  return tag;
}

/* Reads up to @end, or to a delimiter. */
static void
read_children (Parser *self, BwDicomNode *parent, gint64 end, gboolean explicit_vr, int depth)
{
  BwCursor *cursor = &self->cursor;

  while (cursor->at < end && bw_cursor_has (cursor, SHORTEST_HEADER_BYTES)) {
    char vr[3];
    guint32 length;
    const guint32 tag = read_header (cursor, explicit_vr, vr, &length);

    if (tag == TAG_ITEM_END || tag == TAG_SEQUENCE_END)
      return;
    if (depth > BW_MAX_ELEMENT_DEPTH || ++self->n_nodes > BW_MAX_ELEMENTS)
      cursor->failed = TRUE;
    if (cursor->failed)
      return;

    BwDicomNode *node = node_new (cursor, tag, length);

    g_ptr_array_add (parent->children, node);
    if (tag == TAG_PIXEL_DATA && depth == 0)
      return;
    /* What a sequence of unknown VR holds is always implicit. */
    if (length == UNDEFINED_LENGTH || tag == TAG_ITEM || is_wanted_sequence (tag)) {
      if (parent->tag != TAG_PIXEL_DATA)
        read_children (self, node, node->offset + node->size,
                       explicit_vr && !g_str_equal (vr, "UN"), depth + 1);
    }
    if (length != UNDEFINED_LENGTH)
      cursor->at = node->offset + node->size;
  }
}

/* Passes over the preamble and the meta group, where there are any, and gives the syntax. */
static char *
read_transfer_syntax (BwCursor *cursor)
{
  g_autofree char *syntax = g_strdup ("");
  char signature[4] = "";

  if (bw_file_read (cursor->file, PREAMBLE_BYTES, sizeof signature, signature, NULL) &&
      memcmp (signature, "DICM", sizeof signature) == 0)
    cursor->at = PREAMBLE_BYTES + sizeof signature;
  while (bw_cursor_has (cursor, SHORTEST_HEADER_BYTES)) {
    const gint64 start = cursor->at;
    const guint32 group = bw_cursor_unsigned (cursor, 2);
    char vr[3];
    guint32 length;

    cursor->at = start;
    if (group != META_GROUP)
      break;
    if (read_header (cursor, TRUE, vr, &length) == TAG_TRANSFER_SYNTAX) {
      g_free (syntax);
      syntax = bw_cursor_text (cursor, length, NULL);
    } else {
      bw_cursor_skip (cursor, length);
    }
  }
  return g_steal_pointer (&syntax);
}

/* Some writers name one syntax and use the other, so the first element decides. */
static gboolean
starts_with_explicit_vr (const BwCursor *cursor)
{
  char vr[2];

  return bw_file_read (cursor->file, cursor->at + 4, sizeof vr, vr, NULL) &&
         g_ascii_isupper (vr[0]) && g_ascii_isupper (vr[1]);
}

BwDicomNode *
bw_dicom_read (BwSource *source, GCancellable *cancellable, GError **error)
{
  const BwFile *file = bw_leads_keep_file (source, bw_file_open (source->path, error));

  if (file == NULL)
    return NULL;

  Parser self = { .cursor = { .file = file, .end = file->size } };
  g_autofree char *syntax = read_transfer_syntax (&self.cursor);

  if (!self.cursor.failed && g_str_equal (syntax, SYNTAX_DEFLATED)) {
    BwFile *inflated = bw_leads_keep_file (source, bw_scratch_file_new (NULL, error));

    if (inflated == NULL ||
        !bw_scratch_inflate (inflated, file, self.cursor.at, file->size - self.cursor.at,
                             G_ZLIB_COMPRESSOR_FORMAT_RAW, bw_scratch_get_allowance (file->size),
                             cancellable, error))
      return NULL;
    self.cursor = (BwCursor){ .file = inflated, .end = inflated->size };
  }
  self.cursor.big_endian = g_str_equal (syntax, SYNTAX_BIG_ENDIAN);

  g_autoptr (BwDicomNode) top = node_new (&self.cursor, 0, self.cursor.end);

  read_children (&self, top, self.cursor.end, starts_with_explicit_vr (&self.cursor), 0);
  if (self.cursor.failed) {
    bw_reader_set_damaged (source, error);
    return NULL;
  }
  return g_steal_pointer (&top);
}

const BwDicomNode *
bw_dicom_find (const BwDicomNode *item, guint32 tag)
{
  for (guint i = 0; item != NULL && i < item->children->len; i++)
    if (((const BwDicomNode *) item->children->pdata[i])->tag == tag)
      return item->children->pdata[i];
  return NULL;
}

const BwDicomNode *
bw_dicom_first_item (const BwDicomNode *item, guint32 tag)
{
  return bw_dicom_find (bw_dicom_find (item, tag), TAG_ITEM);
}

char *
bw_dicom_text (const BwDicomNode *item, guint32 tag, const char *encoding)
{
  const BwDicomNode *node = bw_dicom_find (item, tag);

  if (node == NULL)
    return g_strdup ("");

  BwCursor cursor = { .file = node->file, .at = node->offset, .end = node->offset + node->size };

  return bw_cursor_text (&cursor, node->size, encoding);
}

double
bw_dicom_decimal (const BwDicomNode *item, guint32 tag, double fallback)
{
  g_autofree char *text = bw_dicom_text (item, tag, NULL);
  double value;

  return bw_number_parse (text, &value) ? value : fallback;
}

double
bw_dicom_binary (const BwDicomNode *item, guint32 tag, BwSampleType type, double fallback)
{
  const BwDicomNode *node = bw_dicom_find (item, tag);
  const int size = bw_sample_type_get_size (type);
  guint8 bytes[sizeof (double)];

  if (node == NULL || node->size < size ||
      !bw_file_read (node->file, node->offset, size, bytes, NULL))
    return fallback;
  return bw_sample_decode (bytes, type, node->big_endian);
}
