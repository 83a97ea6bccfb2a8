/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The routes that draw: the wall for a plain display, and the report. */

#include "base/bw-number.h"
#include "charts/bw-tile.h"
#include "export/bw-report.h"
#include "review/model/bw-missing.h"
#include "server/bw-routes.h"

#define WALL_WIDTH 1920
#define WALL_HEIGHT 1080
#define WALL_COLUMNS 6
#define WALL_ROWS 5
#define WALL_TILES (WALL_COLUMNS * WALL_ROWS)
#define GAP 10
#define HEAD_HEIGHT 40
#define REPORT_RECORDINGS 20

typedef struct {
  GPtrArray *snapshots;
  GArray *cells;
  GPtrArray *missing;
  guint page;
  guint n_pages;
} Picture;

static void
picture_free (Picture *self)
{
  g_ptr_array_unref (self->snapshots);
  g_clear_pointer (&self->cells, g_array_unref);
  g_clear_pointer (&self->missing, g_ptr_array_unref);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Picture, picture_free)

static Picture *
picture_new (const BwRequest *request)
{
  const char *subject = bw_request_get (request, "subject");
  Picture *self = g_new0 (Picture, 1);

  self->snapshots = bw_review_list_snapshots (request->service->review, 0);
  self->page = 1;
  for (guint i = subject != NULL ? self->snapshots->len : 0; i-- > 0;)
    if (!bw_request_wants_subject (request,
                                   ((const BwSnapshot *) self->snapshots->pdata[i])->subject_id))
      g_ptr_array_remove_index (self->snapshots, i);
  return self;
}

static gboolean
choose_page (Picture *self, BwRequest *request, guint n_items, guint per_page)
{
  self->n_pages = MAX ((n_items + per_page - 1) / per_page, 1);

  g_autofree char *count = g_strdup_printf ("%u", self->n_pages);

  soup_message_headers_replace (soup_server_message_get_response_headers (request->message),
                                "X-Page-Count", count);
  return bw_request_get_count (request, "page", 1, self->n_pages, &self->page);
}

static GBytes *
render_wall (gpointer data, GError **error)
{
  const Picture *self = data;
  const double width = (double) (WALL_WIDTH - GAP) / WALL_COLUMNS;
  const double height = (double) (WALL_HEIGHT - HEAD_HEIGHT) / WALL_ROWS;
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, WALL_WIDTH, WALL_HEIGHT);
  cairo_t *cr = cairo_create (surface);
  g_auto (BwCanvas) canvas = { 0 };
  guint counts[BW_N_FILTERS];

  bw_wall_count (self->snapshots, counts);
  bw_canvas_init (&canvas, cr, NULL, 0);
  canvas.pixels_per_unit = 1;
  bw_canvas_box (&canvas, (BwRect){ 0, 0, WALL_WIDTH, WALL_HEIGHT }, BW_INK_PAPER, 1);
  bw_canvas_printf (&canvas, GAP, HEAD_HEIGHT / 2.0, (BwText){ 16, BW_INK_TEXT, TRUE },
                    "%u to review · %u skipped · %u excluded", counts[BW_FILTER_TO_REVIEW],
                    counts[BW_FILTER_SKIPPED], counts[BW_FILTER_EXCLUDED]);
  bw_canvas_printf (&canvas, WALL_WIDTH - GAP, HEAD_HEIGHT / 2.0,
                    (BwText){ 16, BW_INK_DIM, .align = 1 }, "Page %u of %u", self->page,
                    self->n_pages);
  for (guint i = 0; i < WALL_TILES && (self->page - 1) * WALL_TILES + i < self->cells->len; i++) {
    const BwWallCell *cell =
        &g_array_index (self->cells, BwWallCell, (self->page - 1) * WALL_TILES + i);
    const guint row = i / WALL_COLUMNS;
    BwTileStyle style = { .framed = TRUE,
                          .with_date = bw_tile_needs_date (self->snapshots, cell->shown) };

    bw_wall_scale (self->snapshots, cell->shown, &style.low_ms, &style.high_ms);
    bw_tile_draw (&canvas,
                  (BwRect){ GAP + (int) (i % WALL_COLUMNS * width),
                            HEAD_HEIGHT + (int) (row * height), (int) width - GAP,
                            (int) height - GAP },
                  cell, &style);
  }
  cairo_destroy (cr);
  return bw_surface_to_png (surface, error);
}

void
bw_route_wall (BwRequest *request)
{
  static const char *const filters[BW_N_FILTERS] = { "all", "to_review", "skipped", "excluded" };
  const int filter = bw_request_get (request, "filter") != NULL
                         ? bw_name_index (filters, BW_N_FILTERS, bw_request_get (request, "filter"))
                         : BW_FILTER_ALL;

  if (filter < 0) {
    bw_request_fail (request, SOUP_STATUS_BAD_REQUEST,
                     "filter takes all, to_review, skipped or excluded.");
    return;
  }
  if (bw_request_wait_for_loads (request, bw_route_wall))
    return;

  g_autoptr (Picture) self = picture_new (request);

  self->cells = bw_wall_list (
      self->snapshots,
      &(BwWallQuery){ filter, g_strcmp0 (bw_request_get (request, "order"), "worst") == 0 });
  if (choose_page (self, request, self->cells->len, WALL_TILES))
    bw_request_answer_later (request, "image/png", render_wall, g_steal_pointer (&self),
                             (GDestroyNotify) picture_free);
}

static GBytes *
render_report (gpointer data, GError **error)
{
  const Picture *self = data;
  const BwReportOptions options = { .paper = BW_PAPER_A4, .missing = self->missing };
  g_autoptr (BwDocument) document = bw_report_new (self->snapshots, &options, NULL);

  return bw_document_to_pdf (document, NULL, error);
}

void
bw_route_report (BwRequest *request)
{
  if (bw_request_wait_for_loads (request, bw_route_report))
    return;

  g_autoptr (Picture) self = picture_new (request);

  if (self->snapshots->len == 0) {
    bw_request_fail (request, SOUP_STATUS_NOT_FOUND,
                     "There is no recording to report on. Check the subject’s name.");
  } else if (choose_page (self, request, self->snapshots->len, REPORT_RECORDINGS)) {
    const BwSnapshot *first = self->snapshots->pdata[0];

    self->missing = bw_review_list_missing (
        request->service->review,
        bw_request_get (request, "subject") != NULL ? first->subject_id : 0);
    g_ptr_array_remove_range (self->snapshots, 0, (self->page - 1) * REPORT_RECORDINGS);
    g_ptr_array_set_size (self->snapshots, (int) MIN (self->snapshots->len, REPORT_RECORDINGS));
    bw_request_answer_later (request, "application/pdf", render_report, g_steal_pointer (&self),
                             (GDestroyNotify) picture_free);
  }
}
