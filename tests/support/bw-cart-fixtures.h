/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Synthetic files of the hospital formats, laid out from their specifications. */

#pragma once

#include <glib.h>

/* Each holds leads I and II, 200 samples at 500 Hz and 5 µV a count, where sample i of lead k is
 * bw_fixture_count (i, k). The patient is Renée Müller, P-17, female, born on 1970-02-03, and the
 * start is 2025-03-04 22:00:00. Where the format has one, a median beat comes first. */
#define BW_CART_SAMPLES 200

typedef enum {
  BW_DICOM_IMPLICIT = 1 << 0,
  BW_DICOM_BIG_ENDIAN = 1 << 1,
  BW_DICOM_DEFLATED = 1 << 2,
  BW_DICOM_NO_PREAMBLE = 1 << 3,
  BW_DICOM_UNDEFINED_LENGTHS = 1 << 4,
  BW_DICOM_ONLY_MEDIAN = 1 << 5,
  BW_DICOM_MU_LAW = 1 << 6,
  /* A shorter strip, and a second group as long as the rhythm. */
  BW_DICOM_MORE_GROUPS = 1 << 7,
} BwDicomFixture;

GByteArray *bw_fixture_dicom (BwDicomFixture flags);

typedef enum {
  /* The two lowest bits are the order of the differences. */
  BW_SCP_HUFFMAN = 1 << 2,
  BW_SCP_OWN_TABLES = 1 << 3,
  BW_SCP_SUBTRACTED = 1 << 4,
  /* Samples 41 to 80 are kept, and outside them the leads are level at 7 counts. */
  BW_SCP_BIMODAL = 1 << 5,
} BwScpFixture;

GByteArray *bw_fixture_scp (BwScpFixture flags);

typedef enum {
  BW_MFER_LITTLE_ENDIAN = 1 << 0,
  BW_MFER_TWO_BLOCKS = 1 << 1,
  /* Sample 3 of lead I. */
  BW_MFER_MISSING_SAMPLE = 1 << 2,
  BW_MFER_COMPRESSED = 1 << 3,
} BwMferFixture;

/* A pressure at 125 Hz, as signal 2, follows the leads. */
GByteArray *bw_fixture_mfer (BwMferFixture flags);

char *bw_fixture_aecg (void);
char *bw_fixture_muse (void);
/* Version 1.04, with XLI or without. Lead III follows, and all end in a calibration pulse. */
char *bw_fixture_sierra (gboolean compressed);
