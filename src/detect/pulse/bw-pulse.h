/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The pulse-wave front end. */

#pragma once

#include "detect/bw-chunk.h"

BwDetectFunc bw_pulse_detect;
