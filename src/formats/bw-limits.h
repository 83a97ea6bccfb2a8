/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The largest recordings that are opened. */

#pragma once

#include "base/bw-series.h"

/* Far above real use; docs/formats.md states them. Past them a file is refused at once. */
#define BW_MAX_CHANNELS 512
#define BW_MAX_RATE_HZ 384000.0
#define BW_MAX_DURATION_DAYS 100
#define BW_MAX_DURATION_S (BW_MAX_DURATION_DAYS * 86400.0)
#define BW_MAX_LINE_BYTES 65536
#define BW_MAX_SEGMENTS 100000
/* Gaps cost time but no bytes, so a small file may claim only so many missing samples. */
#define BW_MAX_MISSING_SAMPLES 1e9
/* For formats whose samples must be decoded into memory, over all leads. */
#define BW_MAX_DECODED_SAMPLES 50000000

#define BW_MAX_FIT_INTERVALS 5000000
#define BW_MAX_SHEETS 1000

#define BW_MEBIBYTE ((gint64) 1 << 20)
/* What one compressed file may unpack to, with all the archives inside it. */
#define BW_MAX_UNPACKED_BYTES (4096 * BW_MEBIBYTE)
#define BW_MAX_PACKING_RATIO 100
#define BW_UNPACKED_BYTES_AT_ANY_RATIO (128 * BW_MEBIBYTE)
#define BW_MAX_ARCHIVE_ENTRIES 20000
#define BW_MAX_ARCHIVE_NESTING 3
#define BW_MAX_ARCHIVE_FOLDER_DEPTH 32

/* For the elements of XML, DICOM and MAT files that are held in memory. */
#define BW_MAX_ELEMENTS 500000
#define BW_MAX_ELEMENT_DEPTH 64
#define BW_MAX_XML_TEXT_BYTES (128 * BW_MEBIBYTE)
