/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lets SQLite work on a file that the document portal hands over. */

#pragma once

#include <glib.h>

/* The id of the portal's document that is or holds @path; else NULL. Reads no file. */
char *bw_portal_find_document (const char *path);

/* Older portals refuse to open a file without following links, and none has locks that work.
 * For other files this changes nothing. */
void bw_portal_adapt_sqlite (void);
