/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Analyses one recording or takes it from the cache, and finds its environment. */

#pragma once

#include "review/import/bw-claim.h"
#include "review/import/bw-known-files.h"
#include "rhythm/bw-pipeline.h"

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

  /* Only open the file, to learn its claim and its start. */
  gboolean only_look;

  /* The recordings that a new file may be. It is then read with their options. May be NULL. */
  BwKnownFiles *known_files;
  /* The subject that the import page showed for it; else NULL. */
  BwEntity *subject;

  int progress;
  /* The results. A recording whose file is missing or changed may still come from the cache. */
  BwAnalysis *analysis;
  BwEntity *identity;
  /* Whose the file is said to be. NULL if the analysis came from the cache. */
  BwClaim *claim;
  /* The species that @options had before any default was put in. */
  BwSpeciesId asked_species;
  /* Recordings among @known_files, or 0: the one that the file is; the same if its file is no
   * longer where it was; and the one that it is with more at its end. */
  gint64 same_id;
  gint64 lost_id;
  gint64 continued_id;
  /* With @only_look: the files that it consists of, and its start. Either may be NULL. */
  GPtrArray *files;
  GDateTime *start;
  /* Never BW_FILE_GROWN: such a file is the same, and @grown says that its row is behind. */
  BwFileState file_state;
  gboolean grown;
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
/* The finished load @before, with the @analysis of its file now that it is longer. */
BwLoad *bw_load_new_grown (const BwLoad *before, BwAnalysis *analysis);
BwLoad *bw_load_ref (BwLoad *self);
void bw_load_unref (BwLoad *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwLoad, bw_load_unref)

/* Sets either the analysis or the error; with @only_look, at most the error. */
void bw_load_run (BwLoad *self, BwThreadBudget *budget, GCancellable *cancellable);

/* The recording as it was when it was loaded; NULL outside a review. */
const BwEntity *bw_load_get_row (const BwLoad *self);
/* Notes that a newly loaded recording's files are now in @folder. */
void bw_load_move (BwLoad *self, const char *folder);

/* Differs whenever loading again could give another result. */
char *bw_load_describe (const BwLoad *self);
/* Says that a file is missing or changed, and what to do. */
char *bw_file_state_explain (BwFileState state);
