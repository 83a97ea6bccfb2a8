/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Many files on their way into a review: whose each would be, before any is added. */

#pragma once

#include "review/import/bw-import-row.h"
#include "review/import/bw-importer.h"

/* Files are opened, but not analysed. Each edit of a row is tried against the review at once.
 *
 * Signal: “changed”, when files have been looked at or the preview has changed. */
#define BW_TYPE_IMPORT_TABLE (bw_import_table_get_type ())
G_DECLARE_FINAL_TYPE (BwImportTable, bw_import_table, BW, IMPORT_TABLE, GObject)

BwImportTable *bw_import_table_new (BwReview *review, BwImporter *importer);

/* A file by itself, or files that leave nothing open, go straight on to the importer. @options may
 * be NULL. */
void bw_import_table_add (BwImportTable *self, const char *const *paths, const BwOptions *options);
/* How many calls of bw_import_table_add() are still looking at their files. */
guint bw_import_table_count_looking (BwImportTable *self);

/* Of BwImportRow. It is empty unless the table waits for the user. */
GListModel *bw_import_table_get_rows (BwImportTable *self);
/* For each file that is not among the rows, its name and the reason. */
const GPtrArray *bw_import_table_get_passed_over (BwImportTable *self);

typedef struct {
  guint n_recordings;
  guint n_subjects;
  guint n_without_species;
  guint n_invalid;
} BwImportCounts;

BwImportCounts bw_import_table_get_counts (BwImportTable *self);

/* Names every row's subject: all as @name, or if that is NULL by @from. */
void bw_import_table_group (BwImportTable *self, BwSubjectFrom from, const char *name);
/* For the files that give no species, and join no subject that has one. */
void bw_import_table_set_species (BwImportTable *self, BwSpeciesId species);

/* Each of these empties the table. */
void bw_import_table_commit (BwImportTable *self);
void bw_import_table_cancel (BwImportTable *self);
