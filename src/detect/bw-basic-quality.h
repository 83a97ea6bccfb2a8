/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The basic rule for bad signal, which judges each second by its peak and variance. */

#pragma once

#include "detect/bw-input.h"

/* The basic rule, which judges each second of the first lead by its peak and its variance. It
 * replaces all of @bad_spans but the gaps, and puts the seconds at its skip level in @hopeless. */
gboolean bw_basic_quality_judge (const BwInput *input, GArray *bad_spans, GArray *hopeless,
                                 GCancellable *cancellable, GError **error);
