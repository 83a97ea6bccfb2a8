/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The end of a recording, as a recording of its own. */

#pragma once

#include "formats/bw-source.h"

/* All of @whole from @from_s on, with times counted from there. Each channel begins with its
 * nearest sample. */
BwSource *bw_slice_new (BwSource *whole, double from_s);
