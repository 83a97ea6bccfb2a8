/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One tile of the wall, with its buttons. */

#include "app/wall/bw-tile-view.h"

#include "review/model/bw-describe.h"

#define HEIGHT_PER_WIDTH 0.5
#define HEIGHT_OF_TEXT 52
#define BUTTONS_MARGIN 5

struct _BwTileView {
  GtkWidget parent_instance;

  GtkWidget *buttons;
  GtkWidget *keep_button;
  GtkWidget *exclude_button;

  BwWallCell cell;
  BwTileLook look;
  char *spoken;
};

G_DEFINE_FINAL_TYPE (BwTileView, bw_tile_view, GTK_TYPE_WIDGET)

static guint decided_signal;

static void
on_button_clicked (BwTileView *self, GtkWidget *button)
{
  g_signal_emit (self, decided_signal, 0,
                 button == self->keep_button ? BW_MARK_KEEP : BW_MARK_EXCLUDE);
}

static void
set_class (BwTileView *self, const char *name, gboolean wanted)
{
  if (wanted)
    gtk_widget_add_css_class (GTK_WIDGET (self), name);
  else
    gtk_widget_remove_css_class (GTK_WIDGET (self), name);
}

static gboolean
same_look (const BwTileLook *a, const BwTileLook *b)
{
  return a->theme == b->theme && a->width == b->width && a->style.graph == b->style.graph &&
         a->style.flag_style == b->style.flag_style && a->style.evidence == b->style.evidence &&
         a->style.selected == b->style.selected && a->style.low_ms == b->style.low_ms &&
         a->style.high_ms == b->style.high_ms && a->style.with_date == b->style.with_date;
}

/* The grid gives the focus to the tile's parent, so that is what a screen reader speaks. */
static void
speak (BwTileView *self)
{
  GtkWidget *parent = gtk_widget_get_parent (GTK_WIDGET (self));

  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  self->spoken, -1);
  if (parent != NULL)
    gtk_accessible_update_property (GTK_ACCESSIBLE (parent), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                    self->spoken, -1);
}

void
bw_tile_view_show (BwTileView *self, const BwWallCell *cell, const BwTileLook *look)
{
  if (cell != NULL && cell->shown == self->cell.shown && cell->window == self->cell.window &&
      same_look (look, &self->look))
    return;

  g_autoptr (BwSnapshot) before = g_steal_pointer (&self->cell.shown);

  if (cell == NULL)
    return;
  if (look->width != self->look.width)
    gtk_widget_queue_resize (GTK_WIDGET (self));
  self->cell = (BwWallCell){ bw_snapshot_ref (cell->shown), cell->window };
  self->look = *look;

  const BwWindow *window = bw_cell_window (cell);

  g_free (self->spoken);
  self->spoken = bw_describe_spoken (cell->shown, window);
  speak (self);
  gtk_widget_set_visible (self->buttons, bw_tile_is_doubtful (window));
  gtk_widget_set_visible (self->exclude_button, window->decision != BW_DECISION_EXCLUDE);
  set_class (self, "flagged", window->to_review && window->alerts == 0);
  set_class (self, "alerted", window->to_review && window->alerts != 0);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
bw_tile_view_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                      int *natural, int *minimum_baseline, int *natural_baseline)
{
  const int width = BW_TILE_VIEW (widget)->look.width;

  *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL
                            ? width
                            : (int) (HEIGHT_PER_WIDTH * width) + HEIGHT_OF_TEXT;
}

static void
bw_tile_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  BwTileView *self = BW_TILE_VIEW (widget);
  GtkRequisition size;

  if (!gtk_widget_get_visible (self->buttons))
    return;
  gtk_widget_get_preferred_size (self->buttons, &size, NULL);
  gtk_widget_size_allocate (self->buttons,
                            &(GtkAllocation){ width - size.width - BUTTONS_MARGIN,
                                              height - size.height - BUTTONS_MARGIN, size.width,
                                              size.height },
                            -1);
}

static void
bw_tile_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  BwTileView *self = BW_TILE_VIEW (widget);
  const BwRect rect = { 0, 0, gtk_widget_get_width (widget), gtk_widget_get_height (widget) };
  BwTileStyle style = self->look.style;
  g_auto (BwCanvas) canvas = { 0 };

  if (self->cell.shown == NULL)
    return;

  cairo_t *cr = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) rect.width, (float) rect.height));

  style.buttons_width = gtk_widget_get_width (self->buttons);
  bw_canvas_init (&canvas, cr, gtk_widget_get_pango_context (widget), self->look.theme);
  canvas.pixels_per_unit = gtk_widget_get_scale_factor (widget);
  bw_tile_draw (&canvas, rect, &self->cell, &style);
  cairo_destroy (cr);
  gtk_widget_snapshot_child (widget, self->buttons, snapshot);
}

static gboolean
bw_tile_view_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard,
                            GtkTooltip *tooltip)
{
  BwTileView *self = BW_TILE_VIEW (widget);

  gtk_tooltip_set_text (tooltip, self->spoken);
  return self->cell.shown != NULL && (bw_cell_window (&self->cell)->verdict != BW_VERDICT_OK ||
                                      bw_cell_window (&self->cell)->decision != BW_DECISION_NONE);
}

static void
bw_tile_view_dispose (GObject *object)
{
  BwTileView *self = BW_TILE_VIEW (object);

  gtk_widget_dispose_template (GTK_WIDGET (self), BW_TYPE_TILE_VIEW);
  g_clear_pointer (&self->cell.shown, bw_snapshot_unref);
  g_clear_pointer (&self->spoken, g_free);
  G_OBJECT_CLASS (bw_tile_view_parent_class)->dispose (object);
}

static void
bw_tile_view_class_init (BwTileViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_tile_view_dispose;
  widget_class->measure = bw_tile_view_measure;
  widget_class->size_allocate = bw_tile_view_size_allocate;
  widget_class->snapshot = bw_tile_view_snapshot;
  widget_class->query_tooltip = bw_tile_view_query_tooltip;
  decided_signal = g_signal_new ("decided", BW_TYPE_TILE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_INT);

  gtk_widget_class_set_css_name (widget_class, "tile");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "tile-view.ui");
  gtk_widget_class_bind_template_child (widget_class, BwTileView, buttons);
  gtk_widget_class_bind_template_child (widget_class, BwTileView, keep_button);
  gtk_widget_class_bind_template_child (widget_class, BwTileView, exclude_button);
  gtk_widget_class_bind_template_callback (widget_class, on_button_clicked);
}

static void
bw_tile_view_init (BwTileView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
