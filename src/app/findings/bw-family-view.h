/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A family's members overlaid, which it reads on a worker. */

#pragma once

#include "app/bw-strip-view.h"
#include "review/model/bw-findings.h"

#define BW_TYPE_FAMILY_VIEW (bw_family_view_get_type ())
G_DECLARE_FINAL_TYPE (BwFamilyView, bw_family_view, BW, FAMILY_VIEW, GtkWidget)

/* A NULL @source empties it. */
void bw_family_view_show (BwFamilyView *self, const BwStripSource *source, const BwFinding *family);
/* How many members are drawn; 0 until they have been read. */
guint bw_family_view_count_drawn (BwFamilyView *self);
