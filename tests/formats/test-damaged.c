/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests damaged files. */

#include "support/bw-parsers.h"
#include "support/bw-test.h"

/* None of these may crash, hang or trip a sanitizer. */

static void
damage (GByteArray *bytes, GRand *random)
{
  const guint at = g_rand_int_range (random, 0, (int) MIN (bytes->len, 1100));

  if (g_rand_int_range (random, 0, 8) == 0)
    g_byte_array_set_size (bytes, at + 1);
  else
    bytes->data[at] = g_rand_boolean (random)
                          ? g_rand_int (random)
                          : (guint8) "0919-e.,; \n"[g_rand_int_range (random, 0, 11)];
}

static void
test_seeds_and_their_mutations (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (const char *const *name = bw_parser_names; *name != NULL; name++) {
    g_autoptr (GPtrArray) seeds = bw_parser_make_seeds (*name);

    g_assert_cmpuint (seeds->len, >, 0);
    for (guint round = 0; round < 150; round++) {
      g_autoptr (GByteArray) bytes =
          g_bytes_unref_to_array (g_bytes_ref (seeds->pdata[round % seeds->len]));

      for (int i = 0; round >= seeds->len && i < 4; i++)
        damage (bytes, random);
      if (!bw_parser_feed (*name, bw_test_path ("."), bytes->data, bytes->len, TRUE) &&
          round < seeds->len)
        g_error ("The %s parser refuses its seed %u", *name, round);
    }
  }
}

/* Each is named for its parser, and then for what it did. */
static void
test_inputs_that_fuzzers_found (void)
{
  const char *folder = g_test_get_filename (G_TEST_DIST, "fuzz", "found", NULL);
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  guint n = 0;

  for (const char *name; listing != NULL && (name = g_dir_read_name (listing)) != NULL; n++) {
    g_autofree char *parser = g_strndup (name, strcspn (name, "-"));
    g_autofree char *bytes = NULL;
    gsize size;

    g_assert_true (g_strv_contains (bw_parser_names, parser));
    g_assert_true (
        g_file_get_contents (bw_test_printf ("%s/%s", folder, name), &bytes, &size, NULL));
    bw_parser_feed (parser, bw_test_path ("."), (const guint8 *) bytes, size, TRUE);
  }
  g_assert_cmpuint (n, >, 0);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/damaged/seeds-and-their-mutations", test_seeds_and_their_mutations);
  g_test_add_func ("/damaged/inputs-that-fuzzers-found", test_inputs_that_fuzzers_found);
  return bw_test_run ();
}
