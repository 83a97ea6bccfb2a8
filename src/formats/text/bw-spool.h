/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps a table's numbers in memory, or on disk when they are many. */

#pragma once

#include <glib.h>

/* The numbers of a parsed table. They are kept in memory while they are few, and beyond that in a
 * nameless temporary file, so that a table of any length costs little memory. */
typedef struct _BwSpool BwSpool;

BwSpool *bw_spool_new (guint n_columns);
void bw_spool_free (BwSpool *self);

gboolean bw_spool_append (BwSpool *self, const double *row, GError **error);
gint64 bw_spool_get_n_rows (const BwSpool *self);
void bw_spool_drop_first (BwSpool *self);
/* Several threads may read at once, when no more is appended. */
gboolean bw_spool_read (const BwSpool *self, guint column, gint64 first, gssize n, double *out,
                        GError **error);
