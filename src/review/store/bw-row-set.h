/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A review's rows in memory, and the questions that can be asked of them. */

#pragma once

#include "detect/bw-settings.h"
#include "review/store/bw-entity.h"
#include "rhythm/bw-edits.h"

/* A review's rows in memory, and the questions that can be asked of them. Lists hold references
 * and leave out removed rows. */
typedef struct _BwRowSet BwRowSet;

BwRowSet *bw_row_set_new (void);
void bw_row_set_free (BwRowSet *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwRowSet, bw_row_set_free)

/* Takes in each row, in place of any with its id. Returns whether that changed anything. */
gboolean bw_row_set_put (BwRowSet *self, const GPtrArray *entities);
/* Given @all the rows that the store has, forgets those that another process has erased. */
gboolean bw_row_set_drop_absent (BwRowSet *self, const GPtrArray *all);
/* These find removed rows too; the first gives NULL for a row of another table. */
const BwEntity *bw_row_set_get_in (const BwRowSet *self, BwTableId table, gint64 id);
const BwEntity *bw_row_set_get (const BwRowSet *self, gint64 id);
/* Every row, removed ones too. */
GPtrArray *bw_row_set_list_all (const BwRowSet *self);
/* Subjects by name; recordings in the order they were added. */
GPtrArray *bw_row_set_list (const BwRowSet *self, BwTableId table);

/* A recording's marks, oldest first, with the removed ones. The list is replaced, never changed, so
 * it can be kept and compared by address. NULL if there are none. */
GPtrArray *bw_row_set_get_marks (const BwRowSet *self, gint64 recording_id);
/* A new mark, later than all that the recording has. */
BwEntity *bw_row_set_make_mark (const BwRowSet *self, gint64 recording_id, BwMarkKind kind,
                                double from_s, double to_s, const char *author);
BwEdits *bw_marks_to_edits (const GPtrArray *marks);
/* The latest standing mark of a kind that overlaps a stretch, or NULL. For keep, exclude counts
 * too. */
const BwEntity *bw_marks_find (const GPtrArray *marks, BwMarkKind kind, double from_s, double to_s);

/* "" if it is not set. */
const char *bw_row_set_get_setting (const BwRowSet *self, const char *key);
BwSettings bw_row_set_get_settings (const BwRowSet *self);
/* The rows that would make the settings @wanted. */
GPtrArray *bw_row_set_plan_settings (const BwRowSet *self, const BwSettings *wanted);

typedef enum {
  /* Of subjects. Names are compared as bw_name_fold() gives them. */
  BW_INDEX_NAME,
  BW_INDEX_IDENTIFIER,
  /* Of recordings. */
  BW_INDEX_SUBJECT,
  BW_INDEX_CONTENT,
  BW_INDEX_URI,
  BW_N_INDEXES,
} BwIndex;

/* The rows that have @text, removed ones too, in the order of bw_row_set_list(). */
GPtrArray *bw_row_set_look_up (const BwRowSet *self, BwIndex index, const char *text);
GPtrArray *bw_row_set_list_recordings (const BwRowSet *self, gint64 subject_id,
                                       gboolean with_removed);
/* What to call a subject: its name, with what tells it from any other of that name. The text lasts
 * until the next bw_row_set_put(). */
const char *bw_row_set_get_label (const BwRowSet *self, const BwEntity *subject);
/* The subject whose label is @label and more than its name, or NULL. */
const BwEntity *bw_row_set_find_label (const BwRowSet *self, const char *label);
/* The subject that @subject has been merged into, or else itself. */
const BwEntity *bw_row_set_follow_merges (const BwRowSet *self, const BwEntity *subject);
/* The same for names that differ only in case or width. */
char *bw_name_fold (const char *name);

/* A removed recording is found by its content only if no other has it. */
const BwEntity *bw_row_set_find_content (const BwRowSet *self, const char *content);
const BwEntity *bw_row_set_find_path (const BwRowSet *self, const char *path);
/* What to read a recording with: its own options, and its subject's species. */
BwOptions *bw_row_set_get_options (const BwRowSet *self, const BwEntity *recording);
