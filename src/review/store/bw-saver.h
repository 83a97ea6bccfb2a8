/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes rows to the store on a thread, and tries again after a failure. */

#pragma once

#include <gio/gio.h>

#include "review/store/bw-store.h"

/* Writes rows to a store in the order given, on a thread, and watches for other processes' rows.
 * Rows that cannot be written are kept, and tried again until they can.
 *
 * Signals: “changed” when the failure comes or goes; “news” with all the store's rows. */
#define BW_TYPE_SAVER (bw_saver_get_type ())
G_DECLARE_FINAL_TYPE (BwSaver, bw_saver, BW, SAVER, GObject)

/* Takes over @store. */
BwSaver *bw_saver_new (BwStore *store);

void bw_saver_save (BwSaver *self, const GPtrArray *entities);
/* Tries what is waiting, and looks for news, without waiting for the next round. */
void bw_saver_poke (BwSaver *self);
/* Blocks until all is on disk, or has failed once more. */
gboolean bw_saver_flush (BwSaver *self);
/* Why the last attempt failed, or NULL. */
const char *bw_saver_get_failure (BwSaver *self);
