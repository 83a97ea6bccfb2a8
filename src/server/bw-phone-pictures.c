/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The routes that draw one tile or one strip, at a phone's width. */

#include <math.h>

#include "base/bw-number.h"
#include "charts/bw-strip.h"
#include "charts/bw-tile.h"
#include "export/bw-document.h"
#include "server/bw-phone.h"

#define TILE_HEIGHT 150
#define ROW_MM 32
#define MARGIN 4
/* Phones have two or three pixels to each of the page's. */
#define PIXELS_PER_UNIT 3
#define SHORTEST_STRIP_S 0.1
#define LONGEST_STRIP_S 60

typedef struct {
  /* All of the subject's, which share a scale. */
  GPtrArray *snapshots;
  BwWallCell cell;
  BwTheme theme;
  double from_s;
  double to_s;
} Picture;

static void
picture_free (gpointer data)
{
  Picture *self = data;

  g_ptr_array_unref (self->snapshots);
  bw_snapshot_unref (self->cell.shown);
  g_free (self);
}

/* NULL, with the request answered, if the recording has not been read. */
static BwSnapshot *
find_snapshot (BwRequest *request)
{
  BwRecording *recording =
      bw_review_find_recording (request->service->review, request->recording_id);
  BwSnapshot *shown = recording != NULL ? bw_recording_get_snapshot (recording) : NULL;

  if (shown == NULL)
    bw_request_fail (request, SOUP_STATUS_SERVICE_UNAVAILABLE,
                     "The recording has not been read. Ask again later.");
  return shown;
}

static void
answer (BwRequest *request, BwRenderFunc render, Picture picture)
{
  bw_snapshot_ref (picture.cell.shown);
  picture.snapshots =
      bw_review_list_snapshots (request->service->review, picture.cell.shown->subject_id);
  if (g_strcmp0 (bw_request_get (request, "theme"), "dark") == 0)
    picture.theme = BW_THEME_DARK;
  bw_request_answer_later (request, "image/png", render, g_memdup2 (&picture, sizeof picture),
                           picture_free);
}

static cairo_surface_t *
begin (BwCanvas *canvas, double height, BwTheme theme)
{
  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, PIXELS_PER_UNIT * BW_PHONE_WIDTH, (int) (PIXELS_PER_UNIT * height));
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, PIXELS_PER_UNIT, PIXELS_PER_UNIT);
  bw_canvas_init (canvas, cr, NULL, theme);
  canvas->pixels_per_unit = PIXELS_PER_UNIT;
  bw_canvas_box (canvas, (BwRect){ 0, 0, BW_PHONE_WIDTH, height }, BW_INK_PAPER, 1);
  return surface;
}

static GBytes *
render_tile (gpointer data, GError **error)
{
  const Picture *self = data;
  g_auto (BwCanvas) canvas = { 0 };
  cairo_surface_t *surface = begin (&canvas, TILE_HEIGHT, self->theme);
  BwTileStyle style = { .title = "",
                        .with_date = bw_tile_needs_date (self->snapshots, self->cell.shown) };

  bw_wall_scale (self->snapshots, self->cell.shown, &style.low_ms, &style.high_ms);
  bw_tile_draw (&canvas, (BwRect){ 0, 0, BW_PHONE_WIDTH, TILE_HEIGHT }, &self->cell, &style);
  cairo_destroy (canvas.cr);
  return bw_surface_to_png (surface, error);
}

void
bw_route_tile (BwRequest *request)
{
  Picture picture = { .cell.shown = find_snapshot (request) };

  if (picture.cell.shown != NULL &&
      bw_request_get_count (request, "window", 0, picture.cell.shown->assessment->n_windows - 1,
                            &picture.cell.window))
    answer (request, render_tile, picture);
}

static GBytes *
render_strip (gpointer data, GError **error)
{
  const Picture *self = data;
  const gboolean fetal = bw_snapshot_analysis (self->cell.shown)->signal == BW_SIGNAL_FETAL;
  const BwExcerpt excerpt = { .from_s = self->from_s,
                              .to_s = self->to_s,
                              .leads = fetal ? BW_LEADS_ANALYSED : BW_LEADS_MAIN };
  g_autoptr (BwExcerptReader) reader = bw_excerpt_reader_new (self->cell.shown);
  g_autoptr (GError) failure = NULL;
  g_autoptr (GPtrArray) traces = bw_excerpt_read (reader, excerpt, NULL, &failure);
  const BwStrip strip = { .shown = self->cell.shown,
                          .traces = traces,
                          .failure = failure != NULL ? failure->message : NULL,
                          .from_s = self->from_s,
                          .to_s = self->to_s };
  const double height =
      ceil (bw_strip_height (fetal ? 2 * ROW_MM : ROW_MM, BW_PHONE_UNITS_PER_MM)) + 2 * MARGIN;
  g_auto (BwCanvas) canvas = { 0 };
  cairo_surface_t *surface = begin (&canvas, height, self->theme);

  bw_strip_draw (
      &canvas,
      bw_rect_inset ((BwRect){ 0, 0, BW_PHONE_WIDTH, height }, MARGIN, MARGIN, MARGIN, MARGIN),
      &strip);
  cairo_destroy (canvas.cr);
  return bw_surface_to_png (surface, error);
}

static gboolean
get_time (const BwRequest *request, const char *key, double *time_s)
{
  return bw_request_get (request, key) != NULL &&
         bw_number_parse (bw_request_get (request, key), time_s);
}

void
bw_route_strip (BwRequest *request)
{
  Picture picture = { .cell.shown = find_snapshot (request) };

  if (picture.cell.shown == NULL)
    return;
  if (get_time (request, "from_s", &picture.from_s) && get_time (request, "to_s", &picture.to_s) &&
      picture.to_s > 0 && picture.from_s <= bw_snapshot_analysis (picture.cell.shown)->duration_s &&
      picture.to_s - picture.from_s >= SHORTEST_STRIP_S &&
      picture.to_s - picture.from_s <= LONGEST_STRIP_S)
    answer (request, render_strip, picture);
  else
    bw_request_fail (request, SOUP_STATUS_BAD_REQUEST,
                     "Give from_s and to_s, from 0.1 to 60 s apart, within the recording.");
}
