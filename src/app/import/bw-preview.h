/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording's trace and quality, before it is kept or sent. */

#pragma once

#include "app/bw-page.h"

/* A recording's trace with its beats, and its length and quality: what to see before opening,
 * keeping or sending it. */
#define BW_TYPE_PREVIEW (bw_preview_get_type ())
G_DECLARE_FINAL_TYPE (BwPreview, bw_preview, BW, PREVIEW, BwPage)

/* Shows the whole recording, or the first good stretch of @most_s. */
void bw_preview_show (BwPreview *self, BwSnapshot *shown, double most_s);
/* Shows only a text. */
void bw_preview_say (BwPreview *self, const char *text);
