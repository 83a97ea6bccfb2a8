/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A strip of ECG paper around an event, which reads its own samples on a worker. */

#include "app/bw-strip-view.h"

/* A little under life size: shapes can still be read, and more of the rhythm is in view. */
#define UNITS_PER_MM 3.3
#define PAPER_MM 40
#define LEAST_WIDTH 240
/* The paper shrinks by up to this much to show the whole of an event with the beats around it. */
#define MOST_SHRINKING 1.8
#define EVENT_SHARE 0.7
#define PAN_SHARE 0.75
/* A second lead tells an artefact from a beat; more would leave each too little height. */
#define MOST_LEADS 2

struct _BwStripView {
  GtkWidget parent_instance;

  BwStripSource source;
  BwSpan focus;
  const BwEpisode *episode;
  double shift_s;
  /* What was asked of the reader last, and what came. */
  BwExcerpt asked;
  GCancellable *reading;
  GPtrArray *traces;
  char *failure;
};

G_DEFINE_FINAL_TYPE (BwStripView, bw_strip_view, GTK_TYPE_WIDGET)

void
bw_strip_source_set (BwStripSource *self, BwSnapshot *shown)
{
  G_GNUC_UNUSED g_autoptr (BwSnapshot) before = self->shown;

  self->shown = shown != NULL ? bw_snapshot_ref (shown) : NULL;
  if (self->reader != NULL && (shown == NULL || !bw_excerpt_reader_suits (self->reader, shown)))
    g_clear_pointer (&self->reader, bw_excerpt_reader_unref);
  if (self->reader == NULL && shown != NULL)
    self->reader = bw_excerpt_reader_new (shown);
}

void
bw_strip_source_copy (BwStripSource *self, const BwStripSource *other)
{
  BwStripSource before = *self;

  *self = (BwStripSource){ .shown = bw_snapshot_ref (other->shown),
                           .reader = bw_excerpt_reader_ref (other->reader),
                           .theme = other->theme };
  bw_strip_source_set (&before, NULL);
}

static BwStrip
frame (BwStripView *self)
{
  const int width = MAX (gtk_widget_get_width (GTK_WIDGET (self)), LEAST_WIDTH);
  const double usual_s = bw_strip_length_s (self->source.shown, width, UNITS_PER_MM, 0);
  const double whole_s = (self->focus.end_s - self->focus.start_s) / EVENT_SHARE;
  const double length_s = whole_s <= MOST_SHRINKING * usual_s ? MAX (whole_s, usual_s) : usual_s;
  BwStrip strip = { .shown = self->source.shown,
                    .traces = self->traces,
                    .failure = self->failure,
                    .episode = self->episode };

  if (self->focus.end_s == self->focus.start_s)
    strip.moment_s = self->focus.start_s;
  bw_strip_frame (&strip, self->focus.start_s + self->shift_s, self->focus.end_s + self->shift_s,
                  length_s);
  return strip;
}

static void
forget_samples (BwStripView *self)
{
  g_cancellable_cancel (self->reading);
  g_clear_object (&self->reading);
  g_clear_pointer (&self->traces, g_ptr_array_unref);
  g_clear_pointer (&self->failure, g_free);
  self->asked = (BwExcerpt){ 0 };
}

static void
on_read (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  GPtrArray *traces = bw_excerpt_read_finish (result, &error);

  /* A read is cancelled before its view goes, so @data is alive if it was not. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  BwStripView *self = data;

  g_clear_object (&self->reading);
  g_clear_pointer (&self->traces, g_ptr_array_unref);
  g_free (self->failure);
  self->traces = traces;
  self->failure = error != NULL ? g_strdup (error->message) : NULL;
  if (traces != NULL && traces->len > MOST_LEADS)
    g_ptr_array_set_size (traces, MOST_LEADS);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

/* Reading waits for drawing, since a grid makes many more views than are on screen. */
static void
read_if_needed (BwStripView *self, const BwStrip *strip)
{
  if (self->asked.from_s == strip->from_s && self->asked.to_s == strip->to_s)
    return;
  g_cancellable_cancel (self->reading);
  g_clear_object (&self->reading);
  self->reading = g_cancellable_new ();
  self->asked =
      (BwExcerpt){ .from_s = strip->from_s, .to_s = strip->to_s, .leads = BW_LEADS_ANALYSED };
  bw_excerpt_read_async (self->source.reader, self->asked, self->reading, on_read, self);
}

static void
speak (BwStripView *self)
{
  const BwStrip strip = frame (self);
  g_autofree char *spoken = bw_strip_describe (&strip);

  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, spoken, -1);
}

void
bw_strip_view_show (BwStripView *self, const BwStripSource *source, BwSpan focus,
                    const BwEpisode *episode)
{
  g_return_if_fail (BW_IS_STRIP_VIEW (self));

  const gboolean same_place = source != NULL && source->reader == self->source.reader &&
                              focus.start_s == self->focus.start_s &&
                              focus.end_s == self->focus.end_s;

  if (same_place && source->shown == self->source.shown && source->theme == self->source.theme &&
      episode == self->episode)
    return;
  if (!same_place) {
    forget_samples (self);
    self->shift_s = 0;
  }
  self->focus = focus;
  self->episode = episode;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  if (source == NULL) {
    bw_strip_source_set (&self->source, NULL);
    return;
  }
  bw_strip_source_copy (&self->source, source);
  speak (self);
}

const BwSnapshot *
bw_strip_view_get_snapshot (BwStripView *self)
{
  g_return_val_if_fail (BW_IS_STRIP_VIEW (self), NULL);
  return self->source.shown;
}

BwSpan
bw_strip_view_get_span (BwStripView *self)
{
  g_return_val_if_fail (BW_IS_STRIP_VIEW (self) && self->source.shown != NULL, (BwSpan){ 0 });

  const BwStrip strip = frame (self);

  return (BwSpan){ .start_s = strip.from_s, .end_s = strip.to_s };
}

void
bw_strip_view_pan (BwStripView *self, int direction)
{
  g_return_if_fail (BW_IS_STRIP_VIEW (self));
  if (self->source.shown == NULL)
    return;

  const BwStrip before = frame (self);
  const double step_s = direction * PAN_SHARE * (before.to_s - before.from_s);

  self->shift_s += step_s;
  /* At the recording's end there is nowhere to go. */
  if (frame (self).from_s == before.from_s)
    self->shift_s -= step_s;
  speak (self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gboolean
bw_strip_view_is_ready (BwStripView *self)
{
  g_return_val_if_fail (BW_IS_STRIP_VIEW (self), FALSE);
  return self->traces != NULL && self->reading == NULL;
}

static void
bw_strip_view_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                       int *natural, int *minimum_baseline, int *natural_baseline)
{
  *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL
                            ? LEAST_WIDTH
                            : (int) bw_strip_height (PAPER_MM, UNITS_PER_MM);
}

static void
bw_strip_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  BwStripView *self = BW_STRIP_VIEW (widget);
  g_auto (BwCanvas) canvas = { 0 };

  if (self->source.shown == NULL)
    return;

  const BwStrip strip = frame (self);
  const BwRect rect = bw_canvas_init_for_snapshot (&canvas, snapshot, widget, self->source.theme);

  read_if_needed (self, &strip);
  bw_strip_draw (&canvas, rect, &strip);
  cairo_destroy (canvas.cr);
}

static void
bw_strip_view_dispose (GObject *object)
{
  forget_samples (BW_STRIP_VIEW (object));
  bw_strip_source_set (&BW_STRIP_VIEW (object)->source, NULL);
  G_OBJECT_CLASS (bw_strip_view_parent_class)->dispose (object);
}

static void
bw_strip_view_class_init (BwStripViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_strip_view_dispose;
  widget_class->measure = bw_strip_view_measure;
  widget_class->snapshot = bw_strip_view_snapshot;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
bw_strip_view_init (BwStripView *self)
{
}
