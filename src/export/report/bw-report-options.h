/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the user chooses about a report. */

#pragma once

#include "export/bw-document.h"

/* Up to this length a recording has its wall in the report, unless the options say otherwise. */
#define BW_LONGEST_WALL_S (2 * 3600.0)

typedef enum {
  BW_WALL_IF_SHORT,
  BW_WALL_ALWAYS,
  BW_WALL_NEVER,
} BwWallChoice;

typedef struct {
  BwPaper paper;
  /* Leaves out names, dates, notes and file names. */
  gboolean anonymous;
  gboolean outlined;
  BwWallChoice wall;
  /* Adds every beat, in compressed rows. */
  gboolean full_disclosure;
  /* Only what a picture shows: the first summary. */
  gboolean summary_only;
  /* The rest are borrowed while the report is laid out, and may be NULL. */
  const char *clinic;
  /* A line for each recording that could not be included: its name, and why. */
  const GPtrArray *missing;
  /* More snapshots of the same subjects, which are only compared with. */
  const GPtrArray *others;
} BwReportOptions;
