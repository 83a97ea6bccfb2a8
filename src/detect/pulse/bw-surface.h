/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The front end for radar, depth cameras and bed sensors. */

#pragma once

#include "detect/bw-chunk.h"

BwDetectFunc bw_surface_detect;
