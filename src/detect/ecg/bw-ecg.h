/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The ECG front end. */

#pragma once

#include "detect/bw-chunk.h"

BwDetectFunc bw_ecg_detect;
