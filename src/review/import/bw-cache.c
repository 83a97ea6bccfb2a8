/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps analyses on disk. */

#include "review/import/bw-cache.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <utime.h>

#include "base/bw-output.h"
#include "config.h"
#include "formats/archives/bw-archive.h"
#include "review/store/bw-entity.h"

/* Raise this with any change to a reader or a front end that can alter an analysis. */
#define ANALYSIS_VERSION 5
#define MOST_BYTES (G_GINT64_CONSTANT (4) << 30)

static char *
cache_path (const char *key)
{
  return g_build_filename (g_get_user_cache_dir (), "beatwall", "analyses", key, NULL);
}

/* A time without a zone is read in the computer's, whose name is not always to be had. */
static char *
describe_time_zone (void)
{
  static const gint64 seasons_unix_s[] = { 1736899200, 1752537600 };
  g_autoptr (GTimeZone) zone = g_time_zone_new_local ();
  GString *text = g_string_new (g_time_zone_get_identifier (zone));

  for (gsize i = 0; i < G_N_ELEMENTS (seasons_unix_s); i++)
    g_string_append_printf (
        text, " %d",
        g_time_zone_get_offset (
            zone, g_time_zone_find_interval (zone, G_TIME_TYPE_UNIVERSAL, seasons_unix_s[i])));
  return g_string_free (text, FALSE);
}

/* Each key begins with this, so that all of a recording's analyses can be found. */
static char *
key_prefix (const char *content)
{
  return g_strdup_printf ("%013" G_GINT64_MODIFIER "x-", (guint64) bw_id_from_text (content));
}

char *
bw_cache_key (const char *content, const BwOptions *options, const BwSettings *settings)
{
  g_autofree char *query = bw_options_to_string (options);
  g_autofree char *signature = bw_settings_signature (settings);
  g_autofree char *zone = describe_time_zone ();
  /* Warnings are stored translated, and any message tells the languages apart. */
  g_autofree char *all = g_strdup_printf ("%s %d %s %s %s %s %s", PACKAGE_VERSION, ANALYSIS_VERSION,
                                          content, query, signature, zone, _ ("Heart rate"));
  g_autofree char *prefix = key_prefix (content);
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, all, -1);

  return g_strconcat (prefix, hash, NULL);
}

void
bw_cache_erase (const char *content)
{
  g_autofree char *folder = cache_path (NULL);
  g_autofree char *prefix = key_prefix (content);
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *path = cache_path (name);

    /* An earlier version's key, or a file that was left half written, could be anyone's. */
    if (g_str_has_prefix (name, prefix) || name[0] == '.' || strchr (name, '-') == NULL)
      g_unlink (path);
  }
}

BwAnalysis *
bw_cache_load (const char *key)
{
  g_autofree char *path = cache_path (key);
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);

  if (file == NULL)
    return NULL;

  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);

  g_utime (path, NULL);
  return bw_analysis_new (g_variant_new_from_bytes (G_VARIANT_TYPE_VARDICT, bytes, FALSE));
}

void
bw_cache_store (const char *key, const BwAnalysis *analysis)
{
  g_autofree char *folder = cache_path (NULL);
  g_autofree char *path = cache_path (key);

  if (bw_make_folder (folder, NULL))
    bw_output_save (path, g_variant_get_data (analysis->packed),
                    g_variant_get_size (analysis->packed), NULL);
}

void
bw_cache_clear (void)
{
  g_autofree char *folder = cache_path (NULL);

  bw_remove_folder (folder);
  bw_archive_clear ();
}

typedef struct {
  gint64 used_s;
  gint64 size;
  char key[80];
} Entry;

static int
compare_recency (gconstpointer a, gconstpointer b)
{
  return (((const Entry *) a)->used_s < ((const Entry *) b)->used_s) -
         (((const Entry *) a)->used_s > ((const Entry *) b)->used_s);
}

void
bw_cache_trim (void)
{
  g_autofree char *folder = cache_path (NULL);
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  gint64 total = 0;
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *path = cache_path (name);
    GStatBuf status;

    if (g_stat (path, &status) != 0)
      continue;

    Entry entry = { status.st_mtime, status.st_size };

    g_strlcpy (entry.key, name, sizeof entry.key);
    g_array_append_val (entries, entry);
  }
  g_array_sort (entries, compare_recency);
  for (guint i = 0; i < entries->len; i++) {
    g_autofree char *path = cache_path (g_array_index (entries, Entry, i).key);

    total += g_array_index (entries, Entry, i).size;
    if (total > MOST_BYTES)
      g_unlink (path);
  }
}
