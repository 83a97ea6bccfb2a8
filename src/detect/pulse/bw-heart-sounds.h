/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The heart-sound front end. */

#pragma once

#include "detect/bw-chunk.h"

BwDetectFunc bw_heart_sounds_detect;
