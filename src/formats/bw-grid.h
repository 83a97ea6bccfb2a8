/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Cells from a workbook or a matrix, which are opened as a text table would be. */

#pragma once

#include "formats/bw-source.h"

/* The cells go into a scratch file, with tabs between, so they cost no memory. */
typedef struct _BwGrid BwGrid;

BwGrid *bw_grid_new (const BwSource *source, GError **error);
void bw_grid_free (BwGrid *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwGrid, bw_grid_free)

/* Puts @text in @n_columns cells of the open row from @column on, which counts from 0 and rises. */
gboolean bw_grid_put (BwGrid *self, gint64 column, gint64 n_columns, const char *text,
                      GError **error);
/* Closes the open row, which stands for @n_rows alike. */
gboolean bw_grid_end_row (BwGrid *self, gint64 n_rows, GError **error);

/* Fills in @source, or leaves it as it was. */
gboolean bw_grid_open (BwGrid *self, BwSource *source, const BwOptions *options,
                       GCancellable *cancellable, GError **error);
