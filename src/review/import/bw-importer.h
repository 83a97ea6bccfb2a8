/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Brings files and folders into an open review. */

#pragma once

#include "review/model/bw-review.h"

/* Brings files and folders into a review. A file that fails, or needs an answer, waits in a list
 * while the others go on.
 *
 * Signals: “changed”, when the progress or that list has; “added” with a recording's rows from
 * bw_load_plan_add(), and whether it came by itself from the watched folder. */
#define BW_TYPE_IMPORTER (bw_importer_get_type ())
G_DECLARE_FINAL_TYPE (BwImporter, bw_importer, BW, IMPORTER, GObject)

BwImporter *bw_importer_new (BwReview *review);

/* The species of a file that gives none; if that is unknown, the file waits for an answer. */
void bw_importer_set_usual_species (BwImporter *self, BwSpeciesId species);

/* @options may be NULL. */
void bw_importer_add (BwImporter *self, const char *const *paths, const BwOptions *options);
/* One file, for the subject that the import page showed. It emits nothing until it has loaded. */
void bw_importer_add_previewed (BwImporter *self, const char *path, const BwOptions *options,
                                BwKnownFiles *known_files, const BwEntity *subject);
/* Adds from a folder that was looked through before: what was removed, dismissed or is still
 * being written is passed over. */
void bw_importer_add_news (BwImporter *self, const char *folder);
void bw_importer_cancel (BwImporter *self);
/* The number of jobs under way, and how much of them is done, in jobs. */
guint bw_importer_count_running (BwImporter *self, double *done);

/* The loads that ended in an error, in the order of their paths. */
const GPtrArray *bw_importer_get_failed (BwImporter *self);
/* Makes a question of a recording that is already in the review. */
void bw_importer_ask_again (BwImporter *self, const BwEntity *recording);
/* The first that only needs an answer, or NULL. */
BwLoad *bw_importer_get_question (BwImporter *self);
/* How many wait for the same answer as @question, with it: same cause, kind, ending and folder. */
guint bw_importer_count_alike (BwImporter *self, const BwLoad *question);
/* Loads again with @answer, or dismisses if that is NULL. */
void bw_importer_answer (BwImporter *self, BwLoad *question, const BwOptions *answer,
                         gboolean and_alike);
