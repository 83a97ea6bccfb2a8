/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the strips of a report, and lays them out at true size. */

#pragma once

#include "charts/bw-strip.h"
#include "export/report/bw-chapter.h"

/* The worst of each kind of episode, the extremes of the rate, and then the reviewer's own. */
void bw_report_add_strips (const BwChapter *chapter);
/* The reviewer's notes alone, as text. */
void bw_report_add_notes (const BwChapter *chapter);
/* A stretch in as many rows as it takes, up to about a page. */
void bw_report_add_stretch (const BwChapter *chapter, double from_s, double to_s);

/* A strip from @from_s with its samples read, which the document keeps. @leads is a BwLeads. */
BwStrip bw_report_read_strip (const BwChapter *chapter, double from_s, double to_s, int leads);
/* Adds @strip at true size, on @paper_mm of paper. */
void bw_report_add_strip (const BwChapter *chapter, const BwStrip *strip, double paper_mm,
                          BwBlockFlags flags);
