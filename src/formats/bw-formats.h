/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The table of formats, through which every recording is opened. */

#pragma once

#include "formats/bw-source.h"

/* Opens a recording of any format, which is recognised by its content. A WFDB record opens by any
 * of its files, and @path may lead into an archive. @options, which may be NULL, override what the
 * file says. */
BwSource *bw_source_open (const char *path, const BwOptions *options, GCancellable *cancellable,
                          GError **error);

typedef enum {
  BW_CONTENT_UNKNOWN,
  BW_CONTENT_WFDB_HEADER,
  BW_CONTENT_RECORDING,
  /* Any text; only reading it shows whether it is a recording. */
  BW_CONTENT_TEXT,
  BW_CONTENT_ARCHIVE,
} BwContent;

BwContent bw_content_of (const char *path);
/* Whether a file that was found in a folder may be a recording, and not only lie beside one. */
gboolean bw_path_is_worth_opening (const char *path, BwContent content);
/* Every ending that a recording may have, each a static string with its dot. */
GPtrArray *bw_formats_list_endings (void);
