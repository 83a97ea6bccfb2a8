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
