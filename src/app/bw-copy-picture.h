/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Puts a picture of tiles or of a strip on the clipboard. */

#pragma once

#include "app/bw-workspace.h"

/* Both draw on a worker, and say when it is done or why not. @cells is an array of BwWallCell. */
void bw_copy_tiles (BwWorkspace *workspace, const GArray *cells);
void bw_copy_strip (BwWorkspace *workspace, BwSnapshot *shown, BwSpan span);
