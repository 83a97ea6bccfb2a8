/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The review's SQLite file, and its migrations. */

#pragma once

#include "review/store/bw-entity.h"

/* The review's SQLite file. One thread at a time may use a store; any number of processes may have
 * the same file open. */
typedef struct _BwStore BwStore;

/* A file that is damaged, of a later version, or no review is refused and left as it is. */
BwStore *bw_store_open (const char *path, gboolean create, GError **error);
void bw_store_free (BwStore *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwStore, bw_store_free)

/* Every row, removed ones too. */
GPtrArray *bw_store_read (BwStore *self, GError **error);
GPtrArray *bw_store_read_table (BwStore *self, BwTableId table, GError **error);
/* From now on, fails at once where it would wait for another's lock. */
void bw_store_stop_waiting (BwStore *self);
/* Keeps other writers out until the next bw_store_write(), so that what is read meanwhile is still
 * true then. */
gboolean bw_store_lock (BwStore *self, GError **error);
/* Writes all of @entities or none, and returns once they are on disk. */
gboolean bw_store_write (BwStore *self, const GPtrArray *entities, GError **error);
/* Whether another process has written since the last bw_store_read(). */
gboolean bw_store_has_news (BwStore *self);
