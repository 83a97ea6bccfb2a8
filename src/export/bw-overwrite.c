/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides whether an export may replace the file that has its name. */

#include "export/bw-overwrite.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/bw-output.h"
#include "detect/bw-input-open.h"
#include "formats/bw-formats.h"

#define CSV_START                                                                                  \
  "\xef\xbb\xbf"                                                                                   \
  "file,subject,"
#define PDF_CREATOR "/Creator (Beatwall"

/* An empty file, named by a hash: it holds neither a name nor a path. */
static char *
receipt_for (GBytes *bytes)
{
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes);

  return g_build_filename (g_get_user_cache_dir (), "beatwall", "exported", hash, NULL);
}

static GBytes *
map (const char *path)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);

  return file != NULL ? g_mapped_file_get_bytes (file) : NULL;
}

static gboolean
starts_with (GBytes *bytes, const char *start)
{
  return g_bytes_get_size (bytes) >= strlen (start) &&
         memcmp (g_bytes_get_data (bytes, NULL), start, strlen (start)) == 0;
}

static gboolean
is_own (GBytes *bytes)
{
  g_autofree char *receipt = receipt_for (bytes);

  return g_file_test (receipt, G_FILE_TEST_EXISTS) || starts_with (bytes, CSV_START) ||
         (starts_with (bytes, "%PDF") &&
          memmem (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), PDF_CREATOR,
                  strlen (PDF_CREATOR)) != NULL);
}

static gboolean
is_recording (const char *path)
{
  const BwContent content = bw_content_of (path);
  const gboolean damaged = content == BW_CONTENT_UNKNOWN && !bw_path_has_ending (path, ".csv") &&
                           bw_path_is_worth_opening (path, content);

  if (content == BW_CONTENT_RECORDING || content == BW_CONTENT_WFDB_HEADER ||
      content == BW_CONTENT_ARCHIVE || damaged || bw_path_has_ending (path, ".edf"))
    return TRUE;

  const BwSettings settings = bw_settings_standard ();
  const BwOptions options = { .rate_hz = 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (BwInput) input = bw_input_open (path, &options, &settings, NULL, &error);

  return input != NULL || bw_error_is_question (error);
}

gboolean
bw_overwrite_check (const char *path, gboolean agreed, GError **error)
{
  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return TRUE;

  g_autofree char *name = g_filename_display_basename (path);
  g_autoptr (GBytes) bytes = map (path);

  /* A file chooser may leave an empty file. An EDF+ export has become a recording. */
  if (bytes != NULL &&
      (g_bytes_get_size (bytes) == 0 || (!bw_path_has_ending (path, ".edf") && is_own (bytes))))
    return TRUE;
  if ((bytes != NULL && starts_with (bytes, "SQLite format")) || is_recording (path))
    return BW_FAIL (
        error, BW_ERROR_BAD_OPTION,
        _ ("“%s” is a recording or a review, and is never written over. Choose another name."),
        name);
  return agreed || BW_FAIL (error, BW_ERROR_BAD_OPTION,
                            _ ("“%s” was not written by Beatwall, and was left as it is. Choose "
                               "another name, or give --force."),
                            name);
}

void
bw_overwrite_note (const char *path)
{
  g_autoptr (GBytes) bytes = bw_path_has_ending (path, ".edf") ? NULL : map (path);
  g_autofree char *receipt = bytes != NULL ? receipt_for (bytes) : NULL;
  g_autofree char *folder = receipt != NULL ? g_path_get_dirname (receipt) : NULL;

  if (folder != NULL && bw_make_folder (folder, NULL))
    bw_output_save (receipt, "", 0, NULL);
}
