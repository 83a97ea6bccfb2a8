/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Unpacks zip, gzip and tar files into a scratch folder, within the limits. */

#pragma once

#include "formats/bw-reader.h"
#include "formats/bw-scratch.h"

typedef enum {
  BW_PACKING_NONE,
  BW_PACKING_ZIP,
  BW_PACKING_GZIP,
  BW_PACKING_TAR,
  /* A zip file that is one office document, such as a workbook. */
  BW_PACKING_DOCUMENT,
} BwPacking;

BwPacking bw_packing_of_head (const BwHead *head);
BwPacking bw_packing_of (const char *path);

/* Only plain files are made, and only in the folder returned. Hidden files are left out, and an
 * archive inside the archive becomes a folder of its name. @size, if given, gets the bytes written.
 */
BwScratchFolder *bw_unpack (const char *path, gint64 *size, GCancellable *cancellable,
                            GError **error);
