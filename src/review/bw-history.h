/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "review/bw-ledger.h"

/* Undo and redo. A step is the rows that a change wrote, and those that they replaced. */
typedef struct _BwHistory BwHistory;

typedef enum {
  BW_UNDO,
  BW_REDO
} BwDirection;

BwHistory *bw_history_new (void);
void bw_history_free (BwHistory *self);

/* Call it before @rows go into @ledger. */
void bw_history_record (BwHistory *self, const BwLedger *ledger, const GPtrArray *rows);
gboolean bw_history_can_step (const BwHistory *self, BwDirection direction);
/* The rows to write to take the step, or NULL if there is none. */
GPtrArray *bw_history_step (BwHistory *self, BwDirection direction);
