/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests tiles and reports as they are drawn. */

#include "charts/bw-lanes.h"
#include "charts/bw-tile.h"
#include "charts/bw-trend-charts.h"
#include "demo/bw-demo.h"
#include "support/bw-hearts.h"

enum {
  WIDTH = 300,
  HEIGHT = 200
};

typedef void DrawFunc (BwCanvas *canvas, gconstpointer what, gconstpointer how);

static cairo_surface_t *
paint (BwTheme theme, DrawFunc *draw, gconstpointer what, gconstpointer how)
{
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (surface);
  g_auto (BwCanvas) canvas = { 0 };

  bw_canvas_init (&canvas, cr, NULL, theme);
  draw (&canvas, what, how);
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_flush (surface);
  return surface;
}

/* Takes over @surface. Only where there is ink counts, not its colour. */
static const char *
shape_of (cairo_surface_t *surface)
{
  const guint32 *pixels = (const guint32 *) cairo_image_surface_get_data (surface);
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_MD5);

  for (int i = 0; i < WIDTH * HEIGHT; i++)
    g_checksum_update (sum, &(guchar){ pixels[i] >> 24 > 60 }, 1);
  cairo_surface_destroy (surface);
  return g_intern_string (g_checksum_get_string (sum));
}

static void
draw_tile (BwCanvas *canvas, gconstpointer cell, gconstpointer style)
{
  bw_tile_draw (canvas, (BwRect){ 0, 0, WIDTH, HEIGHT }, cell, style);
}

static BwSnapshot *
load_snapshot (const char *path)
{
  const BwSettings settings = bw_settings_standard ();
  g_autoptr (BwLoad) load = bw_load_new (path, NULL, &settings);

  load->for_display = TRUE;
  bw_load_run (load, NULL, NULL);
  g_assert_no_error (load->error);
  return bw_snapshot_new (load, NULL, NULL, &settings);
}

static void
test_each_style_differs_without_colour (void)
{
  static const BwTileStyle styles[] = {
    { BW_GRAPH_INTERVALS },
    { BW_GRAPH_SIGNAL },
    { BW_GRAPH_POINCARE },
    { BW_GRAPH_SPECTRUM },
    { .flag_style = BW_FLAG_OVERLAID },
    { .flag_style = BW_FLAG_MARKED },
    { .evidence = BW_EVIDENCE_ENVIRONMENT },
    { .evidence = BW_EVIDENCE_BOTH },
  };
  g_autoptr (BwSnapshot) shown = load_snapshot (bw_test_write_dog ("Rex.edf", 1));
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  const BwWallCell flagged = { shown, 1 };
  BwTileStyle style;

  for (gsize i = 0; i < 2 * G_N_ELEMENTS (styles); i++) {
    style = styles[i / 2];
    style.low_ms = 500;
    style.high_ms = 1300;
    g_assert_true (g_hash_table_add (
        seen,
        (gpointer) shape_of (paint (i % 2 * BW_THEME_OUTLINED, draw_tile, &flagged, &style))));
  }
  /* A marked tile opens to the pair when it is selected. */
  style = (BwTileStyle){
    .flag_style = BW_FLAG_MARKED, .selected = TRUE, .low_ms = 500, .high_ms = 1300
  };
  g_assert_true (g_hash_table_contains (seen, shape_of (paint (0, draw_tile, &flagged, &style))));
}

static void
draw_curve (BwCanvas *canvas, gconstpointer data, gconstpointer plot)
{
  const BwAssessment *assessment = data;

  bw_layer_intervals (canvas, plot, &assessment->beats, assessment->bad_spans, BW_AS_INTERVALS,
                      BW_INK_CURVE);
}

static void
test_curve_never_crosses_a_bad_span (void)
{
  g_autoptr (BwSnapshot) shown = load_snapshot (bw_test_write_dog ("Rex.edf", 1));
  const BwSpan *span = BW_SPAN (shown->assessment->bad_spans, 0);
  const BwPlot plot = { { 0, 0, WIDTH, HEIGHT }, 60, 120, 0, 2000 };
  cairo_surface_t *surface = paint (0, draw_curve, shown->assessment, &plot);
  const guint32 *pixels = (const guint32 *) cairo_image_surface_get_data (surface);

  for (int x = 0; x < WIDTH; x++) {
    const double inside_s = MIN (bw_plot_value_at (&plot, x) - span->start_s,
                                 span->end_s - bw_plot_value_at (&plot, x));
    guint32 ink = 0;

    for (int y = 0; y < HEIGHT; y++)
      ink |= pixels[y * WIDTH + x];
    if (inside_s > 0.5 || inside_s < -2)
      g_assert_cmpint (ink != 0, ==, inside_s < 0);
  }
  cairo_surface_destroy (surface);
}

static void
test_lanes_share_one_time_axis (void)
{
  g_autoptr (BwSnapshot) shown = load_snapshot (bw_test_write_dog ("Rex.edf", 1));
  BwLanes lanes = { shown, 60, 120, 500, 1300 };

  bw_lanes_add (&lanes, (BwLane){ BW_LANE_INTERVALS, 1 });
  bw_lanes_add (&lanes, (BwLane){ BW_LANE_SIGNAL, 2 });
  g_assert_true (bw_lanes_add_environment (&lanes, FALSE, 1));
  for (guint i = 1; i < lanes.n; i++) {
    const BwPlot above = bw_lanes_plot (&lanes, (BwRect){ 0, 0, WIDTH, HEIGHT }, i - 1);
    const BwPlot below = bw_lanes_plot (&lanes, (BwRect){ 0, 0, WIDTH, HEIGHT }, i);

    BW_ASSERT_NEAR (bw_plot_x (&below, 83.3), bw_plot_x (&above, 83.3), 0);
    g_assert_cmpfloat (below.area.y, >=, above.area.y + above.area.height);
  }
}

static void
test_pdf_and_png (void)
{
  const char *path = bw_test_write_dog ("Rex.edf", 1);

  BW_CLI ("report", "-o", bw_test_path ("a.pdf"), "--paper", "letter", path);
  BW_CLI ("report", "-o", bw_test_path ("a.png"), path);

  const char *text = bw_test_pdf_text (bw_test_path ("a.pdf"));
  cairo_surface_t *picture = cairo_image_surface_create_from_png (bw_test_path ("a.png"));

  for (const char *const *part =
           BW_WORDS ("Rex", "Rex.edf", "RMSSD", "Pause 5.0 s", "Noise", "22:03", "still to review",
                     "Page 1 of", "not a diagnostic device", "Welch");
       *part != NULL; part++)
    BW_ASSERT_HAS (text, *part);
  BW_ASSERT_HAS (bw_test_output (bw_test_spawn (BW_WORDS ("pdfinfo", bw_test_path ("a.pdf")))),
                 "(letter)");
  g_assert_cmpint (cairo_image_surface_get_height (picture), >, 1000);
  cairo_surface_destroy (picture);
}

static void
test_names_stay_text (void)
{
  const char *path = bw_test_write_dog ("Rex.edf", 1);

  for (const char *const *name = BW_WORDS ("<b>&", "=1+1", "ポチ", "a,\"b\" %s"); *name != NULL;
       name++) {
    BW_CLI ("report", "-o", bw_test_path ("a.pdf"), "--no-wall", "--subject", *name, path);
    BW_ASSERT_HAS (bw_test_pdf_text (bw_test_path ("a.pdf")), *name);
    g_assert_cmpstr (
        bw_test_json_string (BW_CLI ("analyze", "--json", "--subject", *name, path), "subject"), ==,
        *name);
  }
  BW_ASSERT_HAS (BW_CLI ("analyze", "--csv", "--subject", "=1+1", path), "'=1+1");
  BW_ASSERT_HAS (BW_CLI ("analyze", "--csv", "--subject", "a,\"b\"", path), ",\"a,\"\"b\"\"\",");
}

static void
test_de_identified (void)
{
  const char *path = bw_test_write_dog ("Rex.edf", 1);
  const char *review_path = bw_test_path ("r.beatwall");

  BW_CLI ("add", "--review", review_path, path);
  BW_CLI ("keep", "--review", review_path, "--from", "60", "--to", "120", "--author", "Night desk",
          path);

  g_autoptr (BwReview) review = bw_test_open_review (review_path);
  BwEntity *note = bw_review_make_mark (review, bw_test_snapshot (review, 0)->recording_id,
                                        BW_MARK_NOTE, 60, 120);

  bw_entity_set_text (&note->mark.text, "Owner phoned");
  bw_review_change_row (review, note);
  bw_saver_flush (bw_review_get_saver (review));
  BW_CLI ("report", "-o", bw_test_path ("named.pdf"), "--review", review_path);
  BW_CLI ("report", "-o", bw_test_path ("a.pdf"), "--review", review_path, "--de-identify");
  BW_CLI ("export", "-o", bw_test_path ("a.edf"), "--review", review_path, "--de-identify");
  for (const char *const *secret = BW_WORDS ("Rex", "2025", "22:0", "Owner phoned", "Night desk");
       *secret != NULL; secret++) {
    BW_ASSERT_HAS (bw_test_pdf_text (bw_test_path ("named.pdf")), *secret);
    BW_ASSERT_LACKS (bw_test_pdf_text (bw_test_path ("a.pdf")), *secret);
    BW_ASSERT_LACKS (BW_CLI ("analyze", "--csv", "--de-identify", "--review", review_path),
                     *secret);
    BW_ASSERT_LACKS (bw_test_read (bw_test_path ("a.edf")), *secret);
  }
}

/* The demo has one recording of each kind. */
static void
test_report_of_each_sensor (void)
{
  g_assert_true (bw_demo_write (bw_test_path ("demo"), 0.05, NULL, NULL));
  BW_CLI ("report", "-o", bw_test_path ("a.pdf"), "--no-wall", bw_test_path ("demo"));

  const char *text = bw_test_pdf_text (bw_test_path ("a.pdf"));

  for (const char *const *part = BW_WORDS ("Pulse wave", "Heart sounds", "Body surface",
                                           "Fetal and maternal rate", "Synthetic", "Toby");
       *part != NULL; part++)
    BW_ASSERT_HAS (text, *part);
  /* The month of nights has trends. */
  BW_ASSERT_HAS (text, bw_chart_title (BW_CHART_BREATHING));
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/charts/each-style-differs-without-colour",
                   test_each_style_differs_without_colour);
  g_test_add_func ("/charts/curve-never-crosses-a-bad-span", test_curve_never_crosses_a_bad_span);
  g_test_add_func ("/charts/lanes-share-one-time-axis", test_lanes_share_one_time_axis);
  g_test_add_func ("/charts/pdf-and-png", test_pdf_and_png);
  g_test_add_func ("/charts/names-stay-text", test_names_stay_text);
  g_test_add_func ("/charts/de-identified", test_de_identified);
  g_test_add_func ("/charts/report-of-each-sensor", test_report_of_each_sensor);
  return bw_test_run ();
}
