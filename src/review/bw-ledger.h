/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/bw-edits.h"
#include "analysis/bw-settings.h"
#include "review/bw-entity.h"

/* A review's rows in memory, and the questions that can be asked of them. Lists hold references
 * and leave out removed rows. */
typedef struct _BwLedger BwLedger;

BwLedger *bw_ledger_new (void);
void bw_ledger_free (BwLedger *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwLedger, bw_ledger_free)

/* Takes in each row, in place of any with its id. Returns whether that changed anything. */
gboolean bw_ledger_put (BwLedger *self, const GPtrArray *entities);
/* Finds removed rows too. */
const BwEntity *bw_ledger_get (const BwLedger *self, gint64 id);
/* Every row, removed ones too. */
GPtrArray *bw_ledger_list_all (const BwLedger *self);
/* Subjects by name; recordings in the order they were added. */
GPtrArray *bw_ledger_list (const BwLedger *self, BwTableId table);

/* A recording's marks, oldest first, with the removed ones. The list is replaced, never changed, so
 * it can be kept and compared by address. NULL if there are none. */
GPtrArray *bw_ledger_get_marks (const BwLedger *self, gint64 recording_id);
/* A new mark, later than all that the recording has. */
BwEntity *bw_ledger_make_mark (const BwLedger *self, gint64 recording_id, BwMarkKind kind,
                               double from_s, double to_s, const char *author);
BwEdits *bw_marks_to_edits (const GPtrArray *marks);
/* The latest standing mark of a kind that overlaps a stretch, or NULL. For keep, exclude counts
 * too. */
const BwEntity *bw_marks_find (const GPtrArray *marks, BwMarkKind kind, double from_s, double to_s);

/* "" if it is not set. */
const char *bw_ledger_get_setting (const BwLedger *self, const char *key);
BwSettings bw_ledger_get_settings (const BwLedger *self);
/* The rows that would make the settings @wanted. */
GPtrArray *bw_ledger_plan_settings (const BwLedger *self, const BwSettings *wanted);

/* A removed recording is found by its content only if no other has it. */
const BwEntity *bw_ledger_find_content (const BwLedger *self, const char *content);
const BwEntity *bw_ledger_find_path (const BwLedger *self, const char *path);
/* What to read a recording with: its own options, and its subject's species. */
BwOptions *bw_ledger_get_options (const BwLedger *self, const BwEntity *recording);
