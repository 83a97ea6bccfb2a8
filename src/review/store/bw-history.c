/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Undo and redo. */

#include "review/store/bw-history.h"

struct _BwHistory {
  /* For each step, the rows that undo it and the rows that redo it. */
  GPtrArray *rows[2];
  guint n_done;
};

BwHistory *
bw_history_new (void)
{
  BwHistory *self = g_new0 (BwHistory, 1);

  for (int direction = BW_UNDO; direction <= BW_REDO; direction++)
    self->rows[direction] = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  return self;
}

void
bw_history_free (BwHistory *self)
{
  g_ptr_array_unref (self->rows[BW_UNDO]);
  g_ptr_array_unref (self->rows[BW_REDO]);
  g_free (self);
}

void
bw_history_record (BwHistory *self, const BwRowSet *row_set, const GPtrArray *rows)
{
  GPtrArray *undo = bw_entity_list_new ();
  GPtrArray *redo = bw_entity_list_new ();

  for (guint i = 0; i < rows->len; i++) {
    const BwEntity *row = rows->pdata[i];
    const BwEntity *before = bw_row_set_get (row_set, row->id);

    g_ptr_array_add (undo, before != NULL ? bw_entity_copy_removed (before, before->removed != 0)
                                          : bw_entity_copy_removed (row, TRUE));
    g_ptr_array_add (redo, bw_entity_ref (row));
  }
  g_ptr_array_set_size (self->rows[BW_UNDO], (int) self->n_done);
  g_ptr_array_set_size (self->rows[BW_REDO], (int) self->n_done++);
  g_ptr_array_add (self->rows[BW_UNDO], undo);
  g_ptr_array_add (self->rows[BW_REDO], redo);
}

gboolean
bw_history_can_step (const BwHistory *self, BwDirection direction)
{
  return direction == BW_UNDO ? self->n_done > 0 : self->n_done < self->rows[BW_REDO]->len;
}

GPtrArray *
bw_history_step (BwHistory *self, BwDirection direction)
{
  if (!bw_history_can_step (self, direction))
    return NULL;
  return direction == BW_UNDO ? self->rows[BW_UNDO]->pdata[--self->n_done]
                              : self->rows[BW_REDO]->pdata[self->n_done++];
}

static gboolean
step_writes (const BwHistory *self, guint step, gint64 id)
{
  const GPtrArray *rows = self->rows[BW_REDO]->pdata[step];

  for (guint i = 0; i < rows->len; i++)
    if (id == 0 || ((const BwEntity *) rows->pdata[i])->id == id)
      return TRUE;
  return FALSE;
}

void
bw_history_forget (BwHistory *self, gint64 id)
{
  guint first = self->n_done;
  guint end = self->n_done;

  while (first > 0 && !step_writes (self, first - 1, id))
    first--;
  while (end < self->rows[BW_REDO]->len && !step_writes (self, end, id))
    end++;
  for (int direction = BW_UNDO; direction <= BW_REDO; direction++) {
    g_ptr_array_set_size (self->rows[direction], (int) end);
    g_ptr_array_remove_range (self->rows[direction], 0, first);
  }
  self->n_done -= first;
}
