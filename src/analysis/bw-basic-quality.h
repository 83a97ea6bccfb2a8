/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-input.h"

/* The basic rule, which judges each second of the first lead by its peak and its variance. It
 * replaces all of @bad_spans but the gaps, and puts the seconds at its skip level in @hopeless. */
gboolean bw_basic_quality_judge (const BwInput *input, GArray *bad_spans, GArray *hopeless,
                                 GCancellable *cancellable, GError **error);
