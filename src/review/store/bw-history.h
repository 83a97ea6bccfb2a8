/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Undo and redo. */

#pragma once

#include "review/store/bw-row-set.h"

/* Undo and redo. A step is the rows that a change wrote, and those that they replaced. */
typedef struct _BwHistory BwHistory;

typedef enum {
  BW_UNDO,
  BW_REDO
} BwDirection;

BwHistory *bw_history_new (void);
void bw_history_free (BwHistory *self);

/* Call it before @rows go into @row_set. */
void bw_history_record (BwHistory *self, const BwRowSet *row_set, const GPtrArray *rows);
/* Forgets every step that wrote the row with @id, and those that lie beyond it, because stepping
 * over it would lose what has happened since. With 0, forgets all. */
void bw_history_forget (BwHistory *self, gint64 id);
gboolean bw_history_can_step (const BwHistory *self, BwDirection direction);
/* The rows to write to take the step, or NULL if there is none. */
GPtrArray *bw_history_step (BwHistory *self, BwDirection direction);
