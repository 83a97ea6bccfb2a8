/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens synthetic files, and checks what they hold or why they are refused. */

#pragma once

#include "formats/bw-formats.h"
#include "support/bw-packing.h"
#include "support/bw-test.h"

/* Frees @bytes. */
const char *bw_test_save (const char *name, GByteArray *bytes);
/* @text with every @old replaced, of which there must be one. */
const char *bw_test_replace (const char *text, const char *old, const char *new);

/* @options are spelt as a URL's query. */
BwSource *bw_test_open (const char *path, const char *options);
void bw_test_assert_refused (const char *path, BwError code, const char *words);
/* The channel is @n samples of bw_fixture_count() for @signal, each times @scale. */
void bw_test_assert_counts (const BwSource *source, guint channel, int signal, gint64 n,
                            double scale);
float bw_test_sample (const BwSource *source, guint channel, gint64 index);
/* All of them, a line each. */
const char *bw_test_warnings (const BwSource *source);
/* The start by its own clock, to the second. */
const char *bw_test_start (const BwSource *source);
