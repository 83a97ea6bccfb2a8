/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Analyses one recording or takes it from the cache, and finds its environment. */

#pragma once

#include "detect/bw-pipeline.h"
#include "review/import/bw-identity.h"
#include "review/store/bw-row-set.h"

/* All the slow work for one recording: identify, analyse or take from the cache, and find its
 * environment. It holds all that it needs, so any thread can run it. */
typedef struct {
  char *path;
  BwOptions *options;
  BwSettings settings;
  /* The row of a recording that is already in the review; else NULL. */
  BwEntity *known;
  char *logger_path;
  /* For a review: identify a new recording, and use the cache. */
  gboolean for_review;
  gboolean for_display;
  /* Ask for a species that nobody gave, or take this one, instead of assuming a human. */
  gboolean ask_species;
  BwSpeciesId usual_species;

  /* Loads of known recordings that this file may be, moved. It is then read with their options. */
  GPtrArray *relinkable;

  int progress;
  /* The results. A recording whose file is missing or changed may still come from the cache. */
  BwAnalysis *analysis;
  BwEntity *identity;
  BwFileState file_state;
  /* BwSeries from files beside the recording and from the logger, and what was wrong with them. */
  GPtrArray *environment;
  char *environment_warning;
  GError *error;
  /* If only the species is wanted: the same for files that probably came from one recorder. */
  char *kind;
} BwLoad;

BwLoad *bw_load_new (const char *path, const BwOptions *options, const BwSettings *settings);
BwLoad *bw_load_new_known (const BwRowSet *row_set, const BwEntity *recording,
                           const BwSettings *settings);
BwLoad *bw_load_ref (BwLoad *self);
void bw_load_unref (BwLoad *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwLoad, bw_load_unref)

/* Sets either the analysis or the error. */
void bw_load_run (BwLoad *self, BwThreadBudget *budget, GCancellable *cancellable);

/* The recording as it was when it was loaded; NULL outside a review. */
const BwEntity *bw_load_get_row (const BwLoad *self);
/* Notes that a newly loaded recording's files are now in @folder. */
void bw_load_move (BwLoad *self, const char *folder);

/* Differs whenever loading again could give another result. */
char *bw_load_describe (const BwLoad *self);
/* Says that a file is missing or changed, and what to do. */
char *bw_file_state_explain (BwFileState state);
