/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording's trace and quality, before it is kept or sent. */

#include "app/import/bw-preview.h"

#include <math.h>

#include "app/detail/bw-sample-loader.h"
#include "charts/bw-lanes.h"
#include "review/model/bw-describe.h"

struct _BwPreview {
  BwPage parent_instance;

  GtkDrawingArea *chart;
  GtkLabel *caption;
  GtkLabel *warnings;

  BwSnapshot *shown;
  BwSampleLoader *look;
  double from_s;
  double to_s;
};

G_DEFINE_FINAL_TYPE (BwPreview, bw_preview, BW_TYPE_PAGE)

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  BwPreview *self = data;
  g_auto (BwCanvas) canvas = { 0 };

  if (self->shown == NULL)
    return;

  const GPtrArray *traces = bw_sample_loader_get (
      self->look, bw_sample_loader_get_analysed (self->look), FALSE, self->from_s, self->to_s);
  BwLanes lanes = { self->shown, self->from_s, self->to_s, self->shown->assessment->low_ms,
                    self->shown->assessment->high_ms };

  bw_lanes_add (&lanes, (BwLane){ BW_LANE_INTERVALS, 1 });
  if (bw_analysis_has_waveform (bw_snapshot_analysis (self->shown)))
    bw_lanes_add (&lanes, (BwLane){ BW_LANE_SIGNAL, 2.2, NULL,
                                    traces != NULL && traces->len > 0 ? traces->pdata[0] : NULL });
  bw_canvas_init_for_widget (&canvas, cr, GTK_WIDGET (area), bw_page_get_settings (self));
  bw_lanes_draw (&canvas, &lanes, bw_rect_inset ((BwRect){ 0, 0, width, height }, 8, 12, 12, 6));
}

static void
bw_preview_refresh (BwPage *page)
{
  gtk_widget_queue_draw (GTK_WIDGET (BW_PREVIEW (page)->chart));
}

static void
let_go (BwPreview *self)
{
  g_clear_pointer (&self->shown, bw_snapshot_unref);
  g_clear_object (&self->look);
}

void
bw_preview_say (BwPreview *self, const char *text)
{
  let_go (self);
  gtk_label_set_text (self->caption, "");
  gtk_label_set_text (self->warnings, text);
  bw_preview_refresh (BW_PAGE (self));
}

/* The start of the first stretch of @length_s that has no bad span; else 0. */
static double
find_good_stretch (const BwAssessment *assessment, double length_s)
{
  double start_s = 0;

  for (guint i = 0; i < assessment->bad_spans->len &&
                    BW_SPAN (assessment->bad_spans, i)->start_s < start_s + length_s;
       i++)
    start_s = ceil (BW_SPAN (assessment->bad_spans, i)->end_s);
  return start_s + length_s <= assessment->analysis->duration_s ? start_s : 0;
}

void
bw_preview_show (BwPreview *self, BwSnapshot *shown, double most_s)
{
  g_autofree char *warnings = bw_describe_warnings (bw_snapshot_analysis (shown));

  bw_preview_say (self, warnings);
  self->shown = bw_snapshot_ref (shown);
  self->look = bw_sample_loader_new (shown);
  self->from_s = find_good_stretch (shown->assessment, most_s);
  self->to_s = MIN (bw_snapshot_analysis (shown)->duration_s, self->from_s + most_s);
  g_signal_connect_object (self->look, "changed", G_CALLBACK (bw_preview_refresh), self,
                           G_CONNECT_SWAPPED);
  bw_label_take (self->caption, bw_describe_quality (shown->assessment));
}

static void
bw_preview_dispose (GObject *object)
{
  let_go (BW_PREVIEW (object));
  G_OBJECT_CLASS (bw_preview_parent_class)->dispose (object);
}

static void
bw_preview_class_init (BwPreviewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_preview_dispose;
  BW_PAGE_CLASS (klass)->refresh = bw_preview_refresh;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "preview.ui");
  gtk_widget_class_bind_template_child (widget_class, BwPreview, chart);
  gtk_widget_class_bind_template_child (widget_class, BwPreview, caption);
  gtk_widget_class_bind_template_child (widget_class, BwPreview, warnings);
}

static void
bw_preview_init (BwPreview *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (self->chart, draw, self, NULL);
}
