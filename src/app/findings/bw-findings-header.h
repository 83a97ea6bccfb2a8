/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The top of the Findings page: a recording's main figures, and a button for each section. */

#pragma once

#include "app/bw-widgets.h"
#include "review/model/bw-snapshot.h"

/* A BwEpisodeKind, or one of these. */
typedef int BwSection;
enum {
  BW_SECTION_FAMILIES = BW_N_EPISODE_KINDS,
  BW_SECTION_HOURS,
  BW_N_SECTIONS,
};

/* The sections in the order of their buttons, the gravest kind at @place 0. */
BwSection bw_section_at (guint place);
/* Whether the recording has anything to list there. */
gboolean bw_section_is_filled (BwSection section, const BwAssessment *assessment);

/* The buttons activate findings.section with a BwSection. */
#define BW_TYPE_FINDINGS_HEADER (bw_findings_header_get_type ())
G_DECLARE_FINAL_TYPE (BwFindingsHeader, bw_findings_header, BW, FINDINGS_HEADER, GtkBox)

void bw_findings_header_show (BwFindingsHeader *self, const BwSnapshot *shown);
