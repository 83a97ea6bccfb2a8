/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Draws the members of a family of beats over one another. */

#pragma once

#include "charts/bw-excerpt.h"

/* Reads beats from all through the family. Returns a list of traces (BwSamples) for each, with its
 * beat at time 0 and its baseline at 0. Not for the main thread. */
GPtrArray *bw_family_chart_read (BwExcerptReader *reader, const BwAnalysis *analysis, guint family,
                                 GCancellable *cancellable, GError **error);
/* The leads lie side by side, at a scale that the recording's families share where they fit. While
 * @members is NULL nothing is drawn. */
void bw_family_chart_draw (BwCanvas *canvas, BwRect rect, const BwAnalysis *analysis,
                           const GPtrArray *members, BwInk ink);
