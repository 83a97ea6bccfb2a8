/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One tile of the wall, with its buttons. */

#include "app/wall/bw-tile-view.h"

#include <glib/gi18n.h>

#include "review/model/bw-describe.h"

#define HEIGHT_PER_WIDTH 0.5
#define HEIGHT_OF_TEXT 60
#define BUTTONS_MARGIN 5

struct _BwTileView {
  GtkWidget parent_instance;

  GtkWidget *buttons;
  GtkWidget *keep_button;
  GtkWidget *exclude_button;

  BwWallCell cell;
  BwTileLook look;
  char *spoken;
  gboolean judging;
};

G_DEFINE_FINAL_TYPE (BwTileView, bw_tile_view, GTK_TYPE_WIDGET)

static guint decided_signal;

static void
on_button_clicked (BwTileView *self, GtkWidget *button)
{
  static const char *const actions[2][2] = { { "win.keep", "win.exclude" },
                                             { "win.confirm", "win.dismiss" } };

  g_signal_emit (self, decided_signal, 0, actions[self->judging][button == self->exclude_button]);
}

static void
label_button (GtkWidget *button, const char *label, const char *tooltip)
{
  gtk_button_set_label (GTK_BUTTON (button), label);
  gtk_widget_set_tooltip_text (button, tooltip);
}

/* A rhythm is confirmed or dismissed; a signal is kept or excluded. */
static void
set_judging (BwTileView *self, gboolean judging)
{
  if (judging == self->judging)
    return;
  self->judging = judging;
  if (judging) {
    label_button (self->keep_button, _ ("Confirm"), _ ("Confirm (C)"));
    label_button (self->exclude_button, _ ("Dismiss"), _ ("Dismiss (D)"));
  } else {
    label_button (self->keep_button, _ ("Keep"), _ ("Keep (K)"));
    label_button (self->exclude_button, _ ("Exclude"), _ ("Exclude (X)"));
  }
}

static gboolean
same_look (const BwTileLook *a, const BwTileLook *b)
{
  return a->theme == b->theme && a->width == b->width && a->style.graph == b->style.graph &&
         a->style.flag_style == b->style.flag_style && a->style.evidence == b->style.evidence &&
         a->style.selected == b->style.selected && a->style.low_ms == b->style.low_ms &&
         a->style.high_ms == b->style.high_ms && a->style.with_date == b->style.with_date &&
         a->style.folded == b->style.folded;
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
  bw_widget_speak_for_item (self, self->spoken);
  set_judging (self,
               window->to_review && bw_window_get_event (cell->shown->assessment, window) != NULL);
  gtk_widget_set_visible (self->buttons, bw_tile_is_doubtful (window));
  gtk_widget_set_visible (self->exclude_button, window->decision != BW_DECISION_EXCLUDE);
  bw_widget_set_class (self, "flagged", window->to_review && !self->judging);
  bw_widget_set_class (self, "alerted", self->judging);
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
  BwTileStyle style = self->look.style;
  g_auto (BwCanvas) canvas = { 0 };

  if (self->cell.shown == NULL)
    return;

  const BwRect rect = bw_canvas_init_for_snapshot (&canvas, snapshot, widget, self->look.theme);

  if (gtk_widget_get_visible (self->buttons))
    style.buttons_width = gtk_widget_get_width (self->buttons);
  bw_tile_draw (&canvas, rect, &self->cell, &style);
  cairo_destroy (canvas.cr);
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
                                 NULL, G_TYPE_NONE, 1, G_TYPE_STRING);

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
