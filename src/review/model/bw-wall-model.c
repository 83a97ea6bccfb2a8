/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The wall as a list model. */

#include "review/model/bw-wall-model.h"

struct _BwWallItem {
  GObject parent_instance;

  gint64 recording_id;
  guint window;
};

G_DEFINE_FINAL_TYPE (BwWallItem, bw_wall_item, G_TYPE_OBJECT)

static void
bw_wall_item_class_init (BwWallItemClass *klass)
{
}

static void
bw_wall_item_init (BwWallItem *self)
{
}

struct _BwWallModel {
  GObject parent_instance;

  GPtrArray *snapshots;
  GArray *cells;
};

static GType
get_item_type (GListModel *model)
{
  return BW_TYPE_WALL_ITEM;
}

static guint
get_n_items (GListModel *model)
{
  return BW_WALL_MODEL (model)->cells->len;
}

static gpointer
get_item (GListModel *model, guint position)
{
  const GArray *cells = BW_WALL_MODEL (model)->cells;

  if (position >= cells->len)
    return NULL;

  BwWallItem *item = g_object_new (BW_TYPE_WALL_ITEM, NULL);

  item->recording_id = BW_WALL_CELL (cells, position)->shown->recording_id;
  item->window = BW_WALL_CELL (cells, position)->window;
  return item;
}

static void
list_model_init (GListModelInterface *iface)
{
  iface->get_item_type = get_item_type;
  iface->get_n_items = get_n_items;
  iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (BwWallModel, bw_wall_model, G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init))

static gboolean
same_window (const BwWallCell *a, const BwWallCell *b)
{
  return a->window == b->window && a->shown->recording_id == b->shown->recording_id;
}

void
bw_wall_model_set (BwWallModel *self, GPtrArray *snapshots, GArray *cells)
{
  /* The old cells borrow from the old snapshots. */
  G_GNUC_UNUSED g_autoptr (GPtrArray) old_snapshots = self->snapshots;
  g_autoptr (GArray) old = self->cells;
  const guint shorter = MIN (old->len, cells->len);
  guint head = 0;
  guint tail = 0;

  while (head < shorter && same_window (BW_WALL_CELL (old, head), BW_WALL_CELL (cells, head)))
    head++;
  while (head + tail < shorter && same_window (BW_WALL_CELL (old, old->len - 1 - tail),
                                               BW_WALL_CELL (cells, cells->len - 1 - tail)))
    tail++;
  self->snapshots = snapshots;
  self->cells = cells;
  if (head + tail < MAX (old->len, cells->len))
    g_list_model_items_changed (G_LIST_MODEL (self), head, old->len - head - tail,
                                cells->len - head - tail);
}

const GPtrArray *
bw_wall_model_get_snapshots (BwWallModel *self)
{
  return self->snapshots;
}

const GArray *
bw_wall_model_get_cells (BwWallModel *self)
{
  return self->cells;
}

gboolean
bw_wall_model_resolve (BwWallModel *self, BwWallItem *item, BwWallCell *cell)
{
  for (guint i = 0; i < self->snapshots->len; i++) {
    *cell = (BwWallCell){ self->snapshots->pdata[i], item->window };
    if (cell->shown->recording_id == item->recording_id)
      return item->window < cell->shown->assessment->n_windows;
  }
  return FALSE;
}

gboolean
bw_wall_model_find (BwWallModel *self, gint64 recording_id, double time_s, guint *position)
{
  for (*position = 0; *position < self->cells->len; ++*position) {
    const BwWallCell *cell = BW_WALL_CELL (self->cells, *position);

    if (cell->shown->recording_id == recording_id &&
        cell->window == bw_assessment_window_at (cell->shown->assessment, time_s))
      return TRUE;
  }
  return FALSE;
}

BwWallModel *
bw_wall_model_new (void)
{
  return g_object_new (BW_TYPE_WALL_MODEL, NULL);
}

static void
bw_wall_model_finalize (GObject *object)
{
  g_array_unref (BW_WALL_MODEL (object)->cells);
  g_ptr_array_unref (BW_WALL_MODEL (object)->snapshots);
  G_OBJECT_CLASS (bw_wall_model_parent_class)->finalize (object);
}

static void
bw_wall_model_class_init (BwWallModelClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_wall_model_finalize;
}

static void
bw_wall_model_init (BwWallModel *self)
{
  self->snapshots = bw_snapshot_list_new ();
  self->cells = g_array_new (FALSE, FALSE, sizeof (BwWallCell));
}
