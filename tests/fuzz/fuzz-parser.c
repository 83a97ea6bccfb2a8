/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The libFuzzer target, built once for each parser. It works in the current folder. */

#include <stdint.h>

#include "support/bw-parsers.h"

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const uint8_t *bytes, size_t size);

/* libFuzzer reads the corpus after this, so the seeds can be put there now. */
int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  g_autoptr (GPtrArray) seeds = bw_parser_make_seeds (BW_PARSER);

  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  g_mkdir_with_parents ("corpus", 0700);
  for (guint i = 0; i < seeds->len; i++) {
    g_autofree char *path = g_strdup_printf ("corpus/seed-%u", i);

    g_file_set_contents (path, g_bytes_get_data (seeds->pdata[i], NULL),
                         (gssize) g_bytes_get_size (seeds->pdata[i]), NULL);
  }
  return 0;
}

int
LLVMFuzzerTestOneInput (const uint8_t *bytes, size_t size)
{
  bw_parser_feed (BW_PARSER, ".", bytes, size, FALSE);
  return 0;
}
