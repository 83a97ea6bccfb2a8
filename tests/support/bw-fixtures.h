/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Files of each format, laid out from its specification without the product's own writers. Sample
 * i of signal k is always bw_fixture_count (i, k). */

#pragma once

#include <glib.h>

/* From -100 to 100, so that every encoding holds it and its steps. */
int bw_fixture_count (gint64 index, int signal);

/* Two signals of @n_frames in a WFDB format. */
GByteArray *bw_fixture_wfdb_samples (int format, int n_frames);
/* For the signal file “r.dat”, at 250 Hz and 200 counts a millivolt. */
char *bw_fixture_wfdb_header (const char *format, int n_frames);
/* Five beats a second apart at 250 Hz, among a rhythm mark with a text and a long skip. */
GByteArray *bw_fixture_annotations (void);

typedef enum {
  BW_FIXTURE_EDF = 0,
  BW_FIXTURE_BDF = 1 << 0,
  /* EDF+D, whose third record starts 3 s late. */
  BW_FIXTURE_GAP = 1 << 1,
  BW_FIXTURE_UNCOUNTED = 1 << 2,
} BwFixtureEdf;

/* Four records of 2 s: breathing at 12.5 Hz as signal 0, and ECG at 100 Hz and 0.01 mV a count. */
GByteArray *bw_fixture_edf (BwFixtureEdf flags);

/* These hold 600 samples of two leads at 300 Hz and 0.005 mV a count. */
GByteArray *bw_fixture_ishne (int n_claimed);
GByteArray *bw_fixture_atc (void);
/* 16-bit, with the counts as they are. */
GByteArray *bw_fixture_wav (void);

#define BW_FIXTURE_HRM                                                                             \
  "[Params]\r\nVersion=106\r\nDate=20250304\r\nStartTime=22:00:00.0\r\nInterval=238\r\n\r\n["      \
  "HRData]\r\n800\r\n810\r\n790\r\n805\r\n"
