/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What all tests share. A test program has a home folder of its own, and each test a folder in it.
 */

#pragma once

#include <json-glib/json-glib.h>
#include <math.h>

#include "demo/bw-synthetic-source.h"
#include "measures/bw-assessment.h"

void bw_test_init (int *argc, char ***argv);
int bw_test_run (void);

/* Paths and texts that are returned as const last until the program ends. */
const char *bw_test_path (const char *name);
const char *bw_test_printf (const char *format, ...) G_GNUC_PRINTF (1, 2);
const char *bw_test_write (const char *name, const char *text);
const char *bw_test_write_bytes (const char *name, gconstpointer bytes, gsize size);
const char *bw_test_read (const char *path);
const char *bw_test_checksum (const char *path);
/* A file of the real recordings; NULL, with the test skipped, if BEATWALL_DATA is not set. */
const char *bw_test_data (const char *name);

typedef struct {
  int status;
  const char *out;
  const char *err;
} BwOutcome;

#define BW_WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

BwOutcome bw_test_spawn (const char *const *argv);
BwOutcome bw_test_cli (const char *const *arguments);
/* The output of a program that must succeed. */
const char *bw_test_output (BwOutcome outcome);
#define BW_CLI(...) bw_test_output (bw_test_cli (BW_WORDS (__VA_ARGS__)))
const char *bw_test_pdf_text (const char *path);

/* The node at a path such as “windows.2.verdict” in the first line of @json, which must have it. */
JsonNode *bw_test_json (const char *json, const char *path);
/* NaN for null. */
double bw_test_json_number (const char *json, const char *path);
const char *bw_test_json_string (const char *json, const char *path);
guint bw_test_json_length (const char *json, const char *path);
guint bw_test_count (const char *text, const char *part);

#define BW_ASSERT_HAS(text, part) bw_test_assert_has ((text), (part), TRUE, G_STRLOC)
#define BW_ASSERT_LACKS(text, part) bw_test_assert_has ((text), (part), FALSE, G_STRLOC)
void bw_test_assert_has (const char *text, const char *part, gboolean wanted, const char *place);

#define BW_ASSERT_NEAR(value, wanted, tolerance)                                                   \
  bw_test_assert_near ((value), (wanted), (tolerance), G_STRLOC ": " #value)
void bw_test_assert_near (double value, double wanted, double tolerance, const char *place);

/* Runs the main loop until the condition holds. The limit only turns a hang into a failure. */
#define BW_WAIT_FOR(condition)                                                                     \
  for (const gint64 since = g_get_monotonic_time ();                                               \
       bw_test_turn_unless ((condition), since, G_STRLOC ": " #condition);)                        \
  continue
gboolean bw_test_turn_unless (gboolean done, gint64 since_us, const char *what);

/* Pearson's correlation; 0 if either is constant. */
float bw_test_correlation (const float *a, const float *b, gssize n);
