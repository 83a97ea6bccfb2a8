/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Puts one piece of a growing file on disk. */

#pragma once

#include <glib.h>

typedef enum {
  BW_PIECE_STORED,
  /* It starts beyond the end of the file. */
  BW_PIECE_LEAVES_GAP,
  /* It differs from what is there. */
  BW_PIECE_DIFFERS,
  BW_PIECE_FAILED,
} BwPieceResult;

/* Returns once the piece would survive a power cut, and sets @size to the file's. A repeat changes
 * nothing but the lengths in a header. Any number of threads may call it. */
BwPieceResult bw_piece_store (const char *path, gint64 offset, GBytes *piece, gint64 *size);
