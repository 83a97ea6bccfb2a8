/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens synthetic files, and checks what they hold or why they are refused. */

#include "support/bw-opening.h"

#include "support/bw-fixtures.h"

/* So that reads begin and end at every place in a frame. */
#define BLOCK_SAMPLES 7

const char *
bw_test_save (const char *name, GByteArray *bytes)
{
  g_autoptr (GByteArray) owned = bytes;

  return bw_test_write_bytes (name, owned->data, owned->len);
}

const char *
bw_test_replace (const char *text, const char *old, const char *new)
{
  g_autoptr (GString) changed = g_string_new (text);
  const guint n_replaced = g_string_replace (changed, old, new, 0);

  g_assert_cmpuint (n_replaced, >, 0);
  return bw_test_printf ("%s", changed->str);
}

BwSource *
bw_test_open (const char *path, const char *options)
{
  g_autoptr (BwOptions) said = bw_options_from_string (options);
  g_autoptr (GError) error = NULL;
  BwSource *source = bw_source_open (path, said, NULL, &error);

  g_assert_no_error (error);
  return source;
}

void
bw_test_assert_refused (const char *path, BwError code, const char *words)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (BwSource) source = bw_source_open (path, NULL, NULL, &error);

  g_assert_error (error, BW_ERROR, (int) code);
  BW_ASSERT_HAS (error->message, words);
}

void
bw_test_assert_counts (const BwSource *source, guint channel, int signal, gint64 n, double scale)
{
  float block[BLOCK_SAMPLES];

  g_assert_cmpint (BW_CHANNEL (source, channel)->n_samples, ==, n);
  for (gint64 i = 0; i < n; i++) {
    if (i % BLOCK_SAMPLES == 0)
      g_assert_true (bw_source_read (source, channel, i, BLOCK_SAMPLES, block, NULL));
    BW_ASSERT_NEAR (block[i % BLOCK_SAMPLES], bw_fixture_count (i, signal) * scale, scale / 100);
  }
}

float
bw_test_sample (const BwSource *source, guint channel, gint64 index)
{
  float sample;

  g_assert_true (bw_source_read (source, channel, index, 1, &sample, NULL));
  return sample;
}

const char *
bw_test_warnings (const BwSource *source)
{
  const char *all = "";

  for (guint i = 0; i < source->warnings->len; i++)
    all = bw_test_printf ("%s%s\n", all, (const char *) source->warnings->pdata[i]);
  return all;
}

const char *
bw_test_start (const BwSource *source)
{
  g_autofree char *text =
      source->start != NULL ? g_date_time_format (source->start, "%F %T") : NULL;

  return bw_test_printf ("%s", text != NULL ? text : "none");
}
