/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lays out the bytes of synthetic files: numbers of either order, zlib streams and archives. */

#include "support/bw-packing.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>

void
bw_put (GByteArray *out, gint64 value, int size, gboolean big_endian)
{
  for (int i = 0; i < size; i++)
    g_byte_array_append (out, &(guint8){ (guint64) value >> 8 * (big_endian ? size - 1 - i : i) },
                         1);
}

void
bw_put_double (GByteArray *out, double value, gboolean big_endian)
{
  gint64 bits;

  memcpy (&bits, &value, sizeof bits);
  bw_put (out, bits, sizeof bits, big_endian);
}

void
bw_pad (GByteArray *out, gsize size)
{
  const guint before = out->len;

  if (size > before) {
    g_byte_array_set_size (out, size);
    memset (out->data + before, 0, size - before);
  }
}

void
bw_put_text (GByteArray *out, const char *text, gsize size)
{
  const gsize end = out->len + size;

  g_byte_array_append (out, (const guint8 *) text, strlen (text));
  bw_pad (out, end);
}

void
bw_put_part (GByteArray *out, GByteArray *part)
{
  g_byte_array_append (out, part->data, part->len);
  g_byte_array_unref (part);
}

GByteArray *
bw_bytes_of_text (const char *text)
{
  return g_byte_array_append (g_byte_array_new (), (const guint8 *) text, strlen (text));
}

GByteArray *
bw_deflate (GByteArray *plain, GZlibCompressorFormat format)
{
  g_autoptr (GZlibCompressor) compressor = g_zlib_compressor_new (format, -1);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (GOutputStream) stream =
      g_converter_output_stream_new (memory, G_CONVERTER (compressor));

  g_assert_true (g_output_stream_write_all (stream, plain->data, plain->len, NULL, NULL, NULL));
  g_assert_true (g_output_stream_close (stream, NULL, NULL));
  g_byte_array_unref (plain);
  return g_bytes_unref_to_array (
      g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (memory)));
}

static la_ssize_t
append_block (struct archive *archive, void *out, const void *block, size_t size)
{
  g_byte_array_append (out, block, size);
  return (la_ssize_t) size;
}

GByteArray *
bw_pack (BwPack kind, const BwMember *members)
{
  locale_t utf8 = newlocale (LC_CTYPE_MASK, "C.UTF-8", NULL);
  locale_t before = uselocale (utf8);
  GByteArray *out = g_byte_array_new ();
  struct archive *archive = archive_write_new ();

  archive_write_set_format (archive,
                            kind == BW_PACK_TAR ? ARCHIVE_FORMAT_TAR_USTAR : ARCHIVE_FORMAT_ZIP);
  archive_write_set_bytes_in_last_block (archive, 1);
  if (kind == BW_PACK_STORED_ZIP)
    archive_write_set_options (archive, "zip:compression=store");
  if (kind == BW_PACK_LOCKED_ZIP) {
    archive_write_set_options (archive, "zip:encryption=traditional");
    archive_write_set_passphrase (archive, "synthetic");
  }
  g_assert_cmpint (archive_write_open (archive, out, NULL, append_block, NULL), ==, ARCHIVE_OK);
  for (; members->name != NULL; members++) {
    g_autoptr (GByteArray) bytes = members->bytes != NULL ? members->bytes : g_byte_array_new ();
    struct archive_entry *entry = archive_entry_new ();

    archive_entry_set_pathname (entry, members->name);
    archive_entry_set_mode (entry, (members->link != NULL ? AE_IFLNK : AE_IFREG) | 0644);
    archive_entry_set_symlink (entry, members->link);
    archive_entry_set_size (entry, bytes->len);
    g_assert_cmpint (archive_write_header (archive, entry), ==, ARCHIVE_OK);
    if (bytes->len > 0)
      archive_write_data (archive, bytes->data, bytes->len);
    archive_entry_free (entry);
  }
  archive_write_free (archive);
  uselocale (before);
  freelocale (utf8);
  return out;
}
