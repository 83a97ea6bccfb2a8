/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lets SQLite work on a file that the document portal hands over. */

#pragma once

/* Lets SQLite work on a file that a sandbox's document portal hands over. Older portals refuse to
 * open a file without following links, and have no locks. Elsewhere this changes nothing. */
void bw_portal_adapt_sqlite (void);
