/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The strip under the wall, with the figures and the rate of the whole time. */

#include "app/wall/bw-overview-strip.h"

#include <glib/gi18n.h>

#include "review/model/bw-describe.h"

struct _BwOverviewStrip {
  BwPage parent_instance;

  GtkLabel *figures;
  GtkDrawingArea *chart;
  GtkDrawingArea *marker;

  GPtrArray *snapshots;
  BwOverview overview;
  /* The part of it that is drawn. */
  BwOverview part;
  BwTheme theme;
  double view_from_s;
  double view_to_s;
  BwSnapshot *current;
  gboolean measuring;
};

G_DEFINE_FINAL_TYPE (BwOverviewStrip, bw_overview_strip, BW_TYPE_PAGE)

static guint picked_signal;

static BwRect
area_of (BwOverviewStrip *self)
{
  return (BwRect){ 0, 2, gtk_widget_get_width (GTK_WIDGET (self->chart)),
                   gtk_widget_get_height (GTK_WIDGET (self->chart)) - 2 };
}

static void
draw_chart (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  BwOverviewStrip *self = data;
  g_auto (BwCanvas) canvas = { 0 };

  bw_canvas_init_for_widget (&canvas, cr, GTK_WIDGET (area), bw_page_get_settings (self));
  bw_overview_draw (&canvas, &self->part, area_of (self));
}

/* The marker has a widget of its own, so that scrolling the wall does not redraw the whole night.
 */
static void
draw_marker (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  BwOverviewStrip *self = data;
  const BwPlot plot = bw_overview_plot (&self->part, area_of (self));
  const BwRect rect = bw_plot_stretch (&plot, self->view_from_s, self->view_to_s);
  const BwCanvas canvas = { cr, .theme = self->theme };

  if (!(self->view_to_s > self->view_from_s))
    return;
  bw_canvas_box (&canvas, rect, BW_INK_TEXT, 0.08);
  cairo_rectangle (cr, rect.x + 0.5, rect.y + 0.5, MAX (rect.width - 1, 1), rect.height - 1);
  bw_canvas_stroke (&canvas, BW_INK_TEXT, 0.55, 1);
}

static void
on_dragged (BwOverviewStrip *self, double dx, double dy, GtkGestureDrag *gesture)
{
  const BwPlot plot = bw_overview_plot (&self->part, area_of (self));
  double x;
  double offset = 0;

  gtk_gesture_drag_get_start_point (gesture, &x, NULL);
  gtk_gesture_drag_get_offset (gesture, &offset, NULL);
  g_signal_emit (self, picked_signal, 0,
                 CLAMP (bw_plot_value_at (&plot, x + offset), plot.left, plot.right - 1e-3));
}

static void
measure (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  static const BwMeasure listed[] = { BW_MEAN_HR, BW_SDNN, BW_RMSSD, BW_BREATHING };
  const BwSnapshot *shown = data;
  const BwMeasures measures =
      bw_measure (shown->assessment, 0, bw_snapshot_analysis (shown)->duration_s);
  g_autofree char *counted =
      bw_describe_duration (bw_assessment_time_shares (shown->assessment).counted_s);
  g_autofree char *whole = bw_describe_duration (bw_snapshot_analysis (shown)->duration_s);
  GString *text = g_string_new (shown->subject);
  g_autofree char *file = g_filename_display_basename (shown->load->path);
  g_autofree char *stem = bw_path_stem (file);

  /* The figures are this recording's, and the subject may have several. */
  if (!g_str_equal (stem, shown->subject))
    g_string_append_printf (text, ", %s", file);
  if (bw_snapshot_analysis (shown)->synthetic)
    g_string_append_printf (text, " (%s)", _ ("synthetic"));
  for (gsize i = 0; i < G_N_ELEMENTS (listed); i++) {
    g_autofree char *value = bw_describe_measure (listed[i], measures.values[listed[i]]);
    g_autofree char *remark = bw_measures_remark (&measures, listed[i]);

    g_string_append_printf (text, "  ·  %s %s", _ (bw_measure_info (listed[i])->title), value);
    /* One reason does for both measures of variability. */
    if (remark != NULL && (listed[i] == BW_RMSSD || measures.lacks[listed[i]] == BW_LACK_NOTHING))
      g_string_append_printf (text, " (%s)", remark);
  }
  g_string_append (text, "  ·  ");
  g_string_append_printf (text, _ ("%s of %s analysed"), counted, whole);
  g_task_return_pointer (task, g_string_free (text, FALSE), g_free);
}

static void start_measuring (BwOverviewStrip *self);

static void
on_measured (GObject *object, GAsyncResult *result, gpointer data)
{
  BwOverviewStrip *self = BW_OVERVIEW_STRIP (object);
  g_autofree char *text = g_task_propagate_pointer (G_TASK (result), NULL);

  self->measuring = FALSE;
  if (self->current == g_task_get_task_data (G_TASK (result)))
    gtk_label_set_text (self->figures, text);
  else
    start_measuring (self);
}

static void
start_measuring (BwOverviewStrip *self)
{
  if (self->measuring || self->current == NULL)
    return;

  g_autoptr (GTask) task = g_task_new (self, NULL, on_measured, NULL);

  self->measuring = TRUE;
  g_task_set_task_data (task, bw_snapshot_ref (self->current), (GDestroyNotify) bw_snapshot_unref);
  g_task_run_in_thread (task, measure);
}

void
bw_overview_strip_set_current (BwOverviewStrip *self, BwSnapshot *shown)
{
  if (shown == self->current ||
      (shown != NULL && self->current != NULL &&
       bw_snapshot_list_is_fresh (&(GPtrArray){ (gpointer *) &self->current, 1 },
                                  &(GPtrArray){ (gpointer *) &shown, 1 })))
    return;
  g_clear_pointer (&self->current, bw_snapshot_unref);
  self->current = shown != NULL ? bw_snapshot_ref (shown) : NULL;
  if (shown == NULL)
    gtk_label_set_text (self->figures, "");
  start_measuring (self);
}

void
bw_overview_strip_set_snapshots (BwOverviewStrip *self, GPtrArray *snapshots, gboolean by_clock)
{
  const gboolean was_by_clock = self->overview.by_clock;
  const gboolean same = bw_snapshot_list_equal (snapshots, self->snapshots);

  g_ptr_array_unref (self->snapshots);
  self->snapshots = g_ptr_array_ref (snapshots);
  bw_overview_clear (&self->overview);
  bw_overview_init (&self->overview, self->snapshots, by_clock);
  self->part.snapshots = self->snapshots;
  self->part.origins_s = self->overview.origins_s;
  if (!same || was_by_clock != self->overview.by_clock)
    gtk_widget_queue_draw (GTK_WIDGET (self->chart));
}

const BwOverview *
bw_overview_strip_get_overview (BwOverviewStrip *self)
{
  return &self->overview;
}

void
bw_overview_strip_set_view (BwOverviewStrip *self, double from_s, double to_s, gboolean narrowed)
{
  const BwOverview part = bw_overview_around (&self->overview, narrowed ? from_s : NAN);

  if (part.from_s != self->part.from_s || part.to_s != self->part.to_s)
    gtk_widget_queue_draw (GTK_WIDGET (self->chart));
  self->part = part;
  self->view_from_s = from_s;
  self->view_to_s = to_s;
  gtk_widget_queue_draw (GTK_WIDGET (self->marker));
}

static void
bw_overview_strip_refresh (BwPage *page)
{
  BwOverviewStrip *self = BW_OVERVIEW_STRIP (page);

  if (self->theme != bw_theme_for (bw_page_get_settings (self)))
    gtk_widget_queue_draw (GTK_WIDGET (self->chart));
  self->theme = bw_theme_for (bw_page_get_settings (self));
}

static void
bw_overview_strip_dispose (GObject *object)
{
  g_clear_pointer (&BW_OVERVIEW_STRIP (object)->current, bw_snapshot_unref);
  G_OBJECT_CLASS (bw_overview_strip_parent_class)->dispose (object);
}

static void
bw_overview_strip_finalize (GObject *object)
{
  bw_overview_clear (&BW_OVERVIEW_STRIP (object)->overview);
  g_ptr_array_unref (BW_OVERVIEW_STRIP (object)->snapshots);
  G_OBJECT_CLASS (bw_overview_strip_parent_class)->finalize (object);
}

static void
bw_overview_strip_class_init (BwOverviewStripClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_overview_strip_dispose;
  G_OBJECT_CLASS (klass)->finalize = bw_overview_strip_finalize;
  BW_PAGE_CLASS (klass)->refresh = bw_overview_strip_refresh;
  picked_signal = g_signal_new ("picked", BW_TYPE_OVERVIEW_STRIP, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);

  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "overview-strip.ui");
  gtk_widget_class_bind_template_child (widget_class, BwOverviewStrip, figures);
  gtk_widget_class_bind_template_child (widget_class, BwOverviewStrip, chart);
  gtk_widget_class_bind_template_child (widget_class, BwOverviewStrip, marker);
  gtk_widget_class_bind_template_callback (widget_class, on_dragged);
}

static void
bw_overview_strip_init (BwOverviewStrip *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->snapshots = bw_snapshot_list_new ();
  bw_overview_init (&self->overview, self->snapshots, FALSE);
  self->part = self->overview;
  gtk_drawing_area_set_draw_func (self->chart, draw_chart, self, NULL);
  gtk_drawing_area_set_draw_func (self->marker, draw_marker, self, NULL);
}
