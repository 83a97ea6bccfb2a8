/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Unpacks zip, gzip and tar files into a scratch folder, within the limits. */

#include "formats/archives/bw-unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <locale.h>
#include <unistd.h>

#include "formats/bw-limits.h"

#define BLOCK_BYTES (1 << 16)
#define AT_ZIP_FIRST_NAME 30
#define AT_TAR_SIGNATURE 257

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Archive, archive_read_free)

/* One allowance serves an archive and all those inside it. */
typedef struct {
  gint64 allowance;
  gint64 n_bytes;
  gint64 n_entries;
  gboolean is_document;
  GCancellable *cancellable;
} Unpacking;

static gboolean unpack_into (Unpacking *self, const BwFile *file, const char *folder, int depth,
                             GError **error);

BwPacking
bw_packing_of_head (const BwHead *head)
{
  static const char *const document_parts[] = { "[Content_Types].xml", "_rels/", "docProps/", "xl/",
                                                "mimetype" };

  if (memcmp (head->bytes, "\x1f\x8b\x08", 3) == 0)
    return BW_PACKING_GZIP;
  if (memcmp (head->bytes + AT_TAR_SIGNATURE, "ustar", 5) == 0 &&
      memchr (head->bytes, 0, AT_TAR_SIGNATURE) != NULL)
    return BW_PACKING_TAR;
  if (memcmp (head->bytes, "PK\3\4", 4) != 0 && memcmp (head->bytes, "PK\5\6", 4) != 0)
    return BW_PACKING_NONE;
  for (gsize i = 0; i < G_N_ELEMENTS (document_parts); i++)
    if (g_str_has_prefix ((const char *) head->bytes + AT_ZIP_FIRST_NAME, document_parts[i]))
      return BW_PACKING_DOCUMENT;
  if (bw_path_has_ending (head->path, ".xlsx") || bw_path_has_ending (head->path, ".ods"))
    return BW_PACKING_DOCUMENT;
  return BW_PACKING_ZIP;
}

static BwPacking
packing_of_file (const BwFile *file)
{
  g_autofree BwHead *head = g_new0 (BwHead, 1);

  head->path = file->path;
  head->size = MIN (file->size, BW_HEAD_SIZE);
  if (!bw_file_read (file, 0, (gint64) head->size, head->bytes, NULL))
    return BW_PACKING_NONE;
  return bw_packing_of_head (head);
}

BwPacking
bw_packing_of (const char *path)
{
  g_autoptr (BwFile) file = bw_file_open (path, NULL);

  return file != NULL ? packing_of_file (file) : BW_PACKING_NONE;
}

static gboolean
fail_damaged (Archive *archive, GError **error)
{
  const char *cause = archive_error_string (archive);
  g_autofree char *valid = g_utf8_make_valid (cause != NULL ? cause : "?", -1);

  return BW_FAIL (error, BW_ERROR_UNREADABLE,
                  _ ("The archive cannot be unpacked (%s). Copy it again, or unpack it yourself."),
                  g_strstrip (valid));
}

static gboolean
count_entries (Unpacking *self, gint64 n, GError **error)
{
  self->n_entries += n;
  if (self->n_entries <= BW_MAX_ARCHIVE_ENTRIES)
    return TRUE;
  return BW_FAIL (error, BW_ERROR_LIMIT,
                  _ ("The archive passes the limit of %d files and folders. Unpack it yourself, "
                     "and open the folder."),
                  BW_MAX_ARCHIVE_ENTRIES);
}

static gboolean
check_depth (int depth, int most, GError **error)
{
  if (depth <= most)
    return TRUE;
  return BW_FAIL (error, BW_ERROR_LIMIT,
                  _ ("The archive passes the limit of %d levels of nesting. Unpack it yourself, "
                     "and open the folder."),
                  most);
}

/* The folders and the name of an entry, none of which leads upwards. NULL if it is not wanted. */
static GStrv
split_name (struct archive_entry *entry)
{
  const char *stored = archive_entry_pathname (entry);
  g_autofree char *name =
      stored != NULL ? bw_label_from_bytes (stored, strlen (stored)) : g_strdup ("unnamed");
  g_auto (GStrv) parts = g_strsplit_set (name, "/\\", -1);
  g_autoptr (GStrvBuilder) kept = g_strv_builder_new ();
  gboolean any = FALSE;

  if (archive_entry_filetype (entry) != AE_IFREG || archive_entry_hardlink (entry) != NULL)
    return NULL;
  for (char **part = parts; *part != NULL; part++) {
    if (strspn (*part, ".") == strlen (*part))
      continue;
    if (**part == '.' || g_str_equal (*part, "__MACOSX"))
      return NULL;
    g_strv_builder_add (kept, *part);
    any = TRUE;
  }
  return any ? g_strv_builder_end (kept) : NULL;
}

/* Makes the folders, which count as entries. Of two files with one name, neither is lost. */
static BwFile *
create_member (Unpacking *self, const char *folder, GStrv parts, GError **error)
{
  const guint n_parts = g_strv_length (parts);
  g_autoptr (GString) path = g_string_new (folder);

  if (!check_depth ((int) n_parts - 1, BW_MAX_ARCHIVE_FOLDER_DEPTH, error))
    return NULL;
  for (guint i = 0; i + 1 < n_parts; i++) {
    g_string_append_printf (path, "/%s", parts[i]);
    if (g_mkdir (path->str, 0700) == 0 && !count_entries (self, 1, error))
      return NULL;
  }

  const gsize folder_length = path->len;

  g_string_append_printf (path, "/%s", parts[n_parts - 1]);
  if (g_file_test (path->str, G_FILE_TEST_EXISTS)) {
    g_string_truncate (path, folder_length);
    g_string_append_printf (path, "/(%d) %s", (int) self->n_entries, parts[n_parts - 1]);
  }
  return bw_scratch_file_new (path->str, error);
}

static gboolean
unpack_if_archive (Unpacking *self, const BwFile *member, int depth, GError **error)
{
  const BwPacking packing = packing_of_file (member);

  if (self->is_document || packing == BW_PACKING_NONE || packing == BW_PACKING_DOCUMENT)
    return TRUE;

  g_autoptr (BwScratchFolder) folder = bw_scratch_folder_new (error);
  g_autoptr (GError) failure = NULL;

  if (folder == NULL)
    return FALSE;
  if (unpack_into (self, member, folder, depth + 1, &failure)) {
    g_unlink (member->path);
    g_rename (folder, member->path);
    return TRUE;
  }
  /* A damaged one stays a file, which says so when it is opened, and spoils none of the others. */
  if (g_error_matches (failure, BW_ERROR, BW_ERROR_UNREADABLE))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
copy_data (Unpacking *self, Archive *archive, BwFile *member, GError **error)
{
  g_autofree guint8 *block = g_malloc (BLOCK_BYTES);
  gssize size;

  while ((size = archive_read_data (archive, block, BLOCK_BYTES)) > 0) {
    self->n_bytes += size;
    if (g_cancellable_set_error_if_cancelled (self->cancellable, error) ||
        !bw_scratch_check_size (self->n_bytes, self->allowance, error) ||
        !bw_scratch_append (member, block, size, error))
      return FALSE;
  }
  return size == 0 || fail_damaged (archive, error);
}

static gboolean
extract_entry (Unpacking *self, Archive *archive, struct archive_entry *entry, const char *folder,
               int depth, GError **error)
{
  g_auto (GStrv) parts = split_name (entry);

  if (parts == NULL)
    return TRUE;

  g_autoptr (BwFile) member = create_member (self, folder, parts, error);

  return member != NULL && copy_data (self, archive, member, error) &&
         unpack_if_archive (self, member, depth, error);
}

/* With no @folder, only adds up what the entries say of themselves. */
static gboolean
walk_entries (Unpacking *self, const BwFile *file, const char *folder, int depth, GError **error)
{
  g_autoptr (Archive) archive = archive_read_new ();
  struct archive_entry *entry;
  int status;

  archive_read_support_format_zip (archive);
  archive_read_support_format_tar (archive);
  lseek (file->descriptor, 0, SEEK_SET);
  if (archive_read_open_fd (archive, file->descriptor, BLOCK_BYTES) != ARCHIVE_OK)
    return fail_damaged (archive, error);
  while ((status = archive_read_next_header (archive, &entry)) == ARCHIVE_OK ||
         status == ARCHIVE_WARN) {
    if (archive_entry_is_encrypted (entry))
      return BW_FAIL (
          error, BW_ERROR_UNREADABLE,
          _ ("The archive is locked with a password. Unpack it yourself, and open the folder."));
    if (!count_entries (self, 1, error))
      return FALSE;
    if (folder == NULL)
      self->n_bytes += CLAMP (archive_entry_size (entry), 0, self->allowance + 1);
    else if (!extract_entry (self, archive, entry, folder, depth, error))
      return FALSE;
    if (!bw_scratch_check_size (self->n_bytes, self->allowance, error))
      return FALSE;
  }
  return status == ARCHIVE_EOF || fail_damaged (archive, error);
}

/* GIO does this, because libarchive does not compare gzip's checksum. */
static gboolean
unpack_gzip (Unpacking *self, const BwFile *file, const char *folder, int depth, GError **error)
{
  g_autofree char *name = g_path_get_basename (file->path);

  if (bw_path_has_ending (name, ".gz"))
    name[strlen (name) - strlen (".gz")] = '\0';

  const char *visible = name + strspn (name, ".");
  g_autofree char *path = g_build_filename (folder, *visible != '\0' ? visible : "unnamed", NULL);
  g_autoptr (BwFile) member = bw_scratch_file_new (path, error);

  if (member == NULL)
    return FALSE;

  const gboolean inflated =
      bw_scratch_inflate (member, file, 0, file->size, G_ZLIB_COMPRESSOR_FORMAT_GZIP,
                          self->allowance - self->n_bytes, self->cancellable, error);

  self->n_bytes += member->size;
  if (!inflated)
    return FALSE;
  if (packing_of_file (member) != BW_PACKING_TAR)
    return unpack_if_archive (self, member, depth, error);
  g_unlink (path);
  return unpack_into (self, member, folder, depth, error);
}

static gboolean
unpack_into (Unpacking *self, const BwFile *file, const char *folder, int depth, GError **error)
{
  Unpacking promised = *self;

  if (!check_depth (depth, BW_MAX_ARCHIVE_NESTING, error))
    return FALSE;
  if (packing_of_file (file) == BW_PACKING_GZIP)
    return unpack_gzip (self, file, folder, depth, error);
  /* An honest archive is refused before anything is written, and a lying one as it passes. */
  return walk_entries (&promised, file, NULL, depth, error) &&
         walk_entries (self, file, folder, depth, error);
}

BwScratchFolder *
bw_unpack (const char *path, gint64 *size, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autoptr (BwFile) file = bw_file_open (path, error);
  g_autoptr (BwScratchFolder) folder = file != NULL ? bw_scratch_folder_new (error) : NULL;

  if (folder == NULL)
    return NULL;

  Unpacking self = {
    .allowance = bw_scratch_get_allowance (file->size),
    .is_document = packing_of_file (file) == BW_PACKING_DOCUMENT,
    .cancellable = cancellable,
  };
  /* libarchive spells names in the locale's encoding, and a review must find them in any locale. */
  locale_t utf8 = newlocale (LC_CTYPE_MASK, "C.UTF-8", NULL);
  locale_t before = uselocale (utf8);
  const gboolean unpacked = unpack_into (&self, file, folder, 1, error);

  uselocale (before);
  if (utf8 != NULL)
    freelocale (utf8);
  if (size != NULL)
    *size = self.n_bytes;
  return unpacked ? g_steal_pointer (&folder) : NULL;
}
