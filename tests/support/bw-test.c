/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What all tests share. */

#include "support/bw-test.h"

#include <glib/gstdio.h>
#include <sys/wait.h>

#include "base/bw-output.h"
#include "base/bw-program-setup.h"
#include "dsp/bw-stats.h"

#define PATIENCE_S 120

static char *home;
static GPtrArray *nodes;

void
bw_test_init (int *argc, char ***argv)
{
  static const char *const folders[] = { "HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME",
                                         "XDG_DATA_HOME", "XDG_RUNTIME_DIR" };

  home = g_dir_make_tmp ("beatwall-test-XXXXXX", NULL);
  nodes = g_ptr_array_new_with_free_func ((GDestroyNotify) json_node_unref);
  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++) {
    const char *folder = bw_test_printf ("%s/%s", home, folders[i]);

    g_assert_cmpint (g_mkdir (folder, 0700), ==, 0);
    g_setenv (folders[i], folder, TRUE);
  }
  g_setenv ("LC_ALL", "C.UTF-8", TRUE);
  g_setenv ("TZ", "Europe/Berlin", TRUE);
  g_unsetenv ("LANGUAGE");
  g_test_init (argc, argv, NULL);
  bw_program_setup ("beatwall-test");
}

int
bw_test_run (void)
{
  const int status = g_test_run ();

  bw_remove_folder (home);
  g_free (home);
  g_ptr_array_unref (nodes);
  return status;
}

const char *
bw_test_printf (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return g_intern_string (text);
}

const char *
bw_test_path (const char *name)
{
  const char *path = bw_test_printf ("%s%s/%s", home, g_test_get_path (), name);
  g_autofree char *folder = g_path_get_dirname (path);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  return path;
}

const char *
bw_test_write_bytes (const char *name, gconstpointer bytes, gsize size)
{
  g_assert_true (g_file_set_contents_full (bw_test_path (name), bytes, (gssize) size,
                                           G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
  return bw_test_path (name);
}

const char *
bw_test_write (const char *name, const char *text)
{
  return bw_test_write_bytes (name, text, strlen (text));
}

const char *
bw_test_read (const char *path)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return g_intern_string (text);
}

const char *
bw_test_checksum (const char *path)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);
  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);
  g_autofree char *sum = g_compute_checksum_for_bytes (G_CHECKSUM_MD5, bytes);

  return g_intern_string (sum);
}

const char *
bw_test_data (const char *name)
{
  if (g_getenv ("BEATWALL_DATA") != NULL)
    return bw_test_printf ("%s/%s", g_getenv ("BEATWALL_DATA"), name);
  g_test_skip ("BEATWALL_DATA names no folder of real recordings");
  return NULL;
}

BwOutcome
bw_test_spawn (const char *const *argv)
{
  g_autofree char *out = NULL;
  g_autofree char *err = NULL;
  g_autoptr (GError) error = NULL;
  int status;

  g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out, &err, &status,
                &error);
  g_assert_no_error (error);
  if (!WIFEXITED (status))
    g_error ("%s crashed: %s", argv[0], err);
  return (BwOutcome){ WEXITSTATUS (status), g_intern_string (out), g_intern_string (err) };
}

BwOutcome
bw_test_cli (const char *const *arguments)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  g_strv_builder_add (builder, g_getenv ("BEATWALL_CLI"));
  g_strv_builder_addv (builder, (const char **) arguments);

  g_auto (GStrv) argv = g_strv_builder_end (builder);

  return bw_test_spawn ((const char *const *) argv);
}

const char *
bw_test_output (BwOutcome outcome)
{
  if (outcome.status != 0)
    g_error ("Exit status %d: %s%s", outcome.status, outcome.out, outcome.err);
  return outcome.out;
}

const char *
bw_test_pdf_text (const char *path)
{
  return bw_test_output (bw_test_spawn (BW_WORDS ("pdftotext", "-layout", path, "-")));
}

JsonNode *
bw_test_json (const char *json, const char *path)
{
  g_autofree char *line = g_strndup (json, strcspn (json, "\n"));
  g_auto (GStrv) steps = g_strsplit (path, ".", -1);
  JsonNode *node = json_from_string (line, NULL);

  g_assert_nonnull (node);
  g_ptr_array_add (nodes, node);
  for (char **step = steps; *step != NULL && node != NULL; step++)
    node = JSON_NODE_HOLDS_ARRAY (node)
               ? json_array_get_element (json_node_get_array (node),
                                         g_ascii_strtoull (*step, NULL, 10))
               : json_object_get_member (json_node_get_object (node), *step);
  if (node == NULL)
    g_error ("There is no %s in %s", path, line);
  return node;
}

double
bw_test_json_number (const char *json, const char *path)
{
  JsonNode *node = bw_test_json (json, path);

  return JSON_NODE_HOLDS_NULL (node) ? NAN : json_node_get_double (node);
}

const char *
bw_test_json_string (const char *json, const char *path)
{
  return json_node_get_string (bw_test_json (json, path));
}

guint
bw_test_json_length (const char *json, const char *path)
{
  return json_array_get_length (json_node_get_array (bw_test_json (json, path)));
}

guint
bw_test_count (const char *text, const char *part)
{
  guint n = 0;

  for (text = strstr (text, part); text != NULL; text = strstr (text + 1, part))
    n++;
  return n;
}

void
bw_test_assert_has (const char *text, const char *part, gboolean wanted, const char *place)
{
  if (text == NULL || (strstr (text, part) != NULL) != wanted)
    g_error ("%s: “%s” should %sbe in “%.1500s”", place, part, wanted ? "" : "not ",
             text != NULL ? text : "(nothing)");
}

void
bw_test_assert_near (double value, double wanted, double tolerance, const char *place)
{
  if (!(fabs (value - wanted) <= tolerance))
    g_error ("%s is %.9g, not %.9g ± %g", place, value, wanted, tolerance);
}

gboolean
bw_test_turn_unless (gboolean done, gint64 since_us, const char *what)
{
  const char *given = g_getenv ("BEATWALL_PATIENCE_S");

  if (done)
    return FALSE;

  if (g_get_monotonic_time () - since_us >
      (given != NULL ? g_ascii_strtoll (given, NULL, 10) : PATIENCE_S) * G_TIME_SPAN_SECOND)
    g_error ("Gave up waiting at %s", what);
  if (!g_main_context_iteration (NULL, FALSE))
    g_usleep (1000);
  return TRUE;
}

float
bw_test_correlation (const float *a, const float *b, gssize n)
{
  const float mean_a = bw_mean (a, n);
  const float mean_b = bw_mean (b, n);
  const double spread = sqrt ((double) bw_variance (a, n) * bw_variance (b, n));
  float sum = 0;

#pragma omp simd reduction(+ : sum)
  for (gssize i = 0; i < n; i++)
    sum += (a[i] - mean_a) * (b[i] - mean_b);
  return spread > 0 ? (float) (sum / (spread * (double) n)) : 0;
}
