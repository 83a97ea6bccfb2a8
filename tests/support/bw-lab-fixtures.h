/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Synthetic files of watches, laboratories and spreadsheets, laid out from their specifications. */

#pragma once

#include "support/bw-packing.h"

typedef enum {
  BW_FIT_BIG_ENDIAN = 1 << 0,
  /* The timer rests for 20 s after the thirtieth interval. */
  BW_FIT_PAUSE = 1 << 1,
  /* The thirty-first interval lasts 6 s. */
  BW_FIT_DROPOUT = 1 << 2,
  BW_FIT_NO_INTERVALS = 1 << 3,
} BwFitFixture;

/* Sixty intervals of 1 s from 2025-03-04 22:00:00 UTC, with compressed times and a developer's
 * field. */
GByteArray *bw_fixture_fit (BwFitFixture flags);

/* At 5 µV a count: ECG, 203 samples at 500 Hz; “Débit”, 50 doubles at 125 Hz; and EDA, 407 samples
 * at 1 kHz. Revisions from 61 are big-endian. */
GByteArray *bw_fixture_acq (int revision, gboolean compressed);

typedef enum {
  BW_MAT_BIG_ENDIAN = 1 << 0,
  BW_MAT_COMPRESSED = 1 << 1,
  /* Leads in rows, not columns. */
  BW_MAT_WIDE = 1 << 2,
  /* Only “ecg”, with no rate. */
  BW_MAT_BARE = 1 << 3,
  /* Beats at every 400th sample. */
  BW_MAT_PEAKS = 1 << 4,
  /* BIOPAC's variables instead, for ECG in millivolts and EDA. */
  BW_MAT_BIOPAC = 1 << 5,
} BwMatFixture;

/* PhysioZoo's variables: a dog's leads I and II, 200 samples at 500 Hz and 1 µV a count. */
GByteArray *bw_fixture_mat (BwMatFixture flags);

/* Three sheets: “Notes”; “Rest & sleep”, 40 intervals of 1 s that end at 22:00:01 on 2025-03-04 and
 * each second after; and “Run”, 40 of 0.5 s. */
GByteArray *bw_fixture_xlsx (BwPack kind, gboolean from_1904);
GByteArray *bw_fixture_ods (BwPack kind);
/* Workbooks whose first sheet, or whose whole content, is the XML given. */
GByteArray *bw_fixture_xlsx_around (GByteArray *sheet);
GByteArray *bw_fixture_ods_around (GByteArray *content);
char *bw_fixture_xlsx_sheet (gboolean from_1904);
char *bw_fixture_ods_content (void);
