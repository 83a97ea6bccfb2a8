/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The measures of a stretch in groups, each with its graph. */

#pragma once

#include "app/bw-page.h"
#include "measures/bw-measures.h"

#define BW_TYPE_MEASURE_GROUPS (bw_measure_groups_get_type ())
G_DECLARE_FINAL_TYPE (BwMeasureGroups, bw_measure_groups, BW, MEASURE_GROUPS, BwPage)

/* Takes over @variability, which is of @shown. NULL for both lets go of them. */
void bw_measure_groups_take (BwMeasureGroups *self, BwSnapshot *shown, BwVariability *variability);
