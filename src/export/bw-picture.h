/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Pictures of some tiles or of a strip, to paste into a record or a message. */

#pragma once

#include "export/report/bw-report-options.h"
#include "review/model/bw-wall.h"

#define BW_MOST_PICTURE_TILES 16

/* Both give a PNG that says whose signal it is, and neither is for the main thread. @cells is an
 * array of BwWallCell. */
GBytes *bw_picture_of_tiles (const GArray *cells, const BwReportOptions *options,
                             GCancellable *cancellable, GError **error);
GBytes *bw_picture_of_strip (BwSnapshot *shown, double from_s, double to_s,
                             const BwReportOptions *options, GCancellable *cancellable,
                             GError **error);
