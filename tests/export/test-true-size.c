/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Measures strips on rendered pages, as with a ruler. */

#include <cairo-pdf.h>

#include "charts/bw-ecg-paper.h"
#include "dsp/bw-stats.h"
#include "export/bw-report.h"
#include "support/bw-hearts.h"

/* At 254 pixels to the inch. */
#define PIXELS_PER_MM 10

typedef struct {
  cairo_surface_t *page;
  /* The first sheet of ECG paper on it. */
  int left;
  int right;
  int top;
  int bottom;
} Sheet;

static int
channel_at (const Sheet *self, int x, int y, int shift)
{
  const guchar *row = cairo_image_surface_get_data (self->page) +
                      (gsize) y * cairo_image_surface_get_stride (self->page);

  return (int) (((const guint32 *) row)[x] >> shift & 0xff);
}

static int
redness (const Sheet *self, int x, int y)
{
  return channel_at (self, x, y, 16) - channel_at (self, x, y, 8);
}

/* Paper has a red line in every millimetre, and not the solid red of a frame. */
static gboolean
is_paper (const Sheet *self, int y)
{
  int n = 0;

  for (int x = 1; x < cairo_image_surface_get_width (self->page); x++)
    n += redness (self, x, y) - redness (self, x - 1, y) > 8 && redness (self, x, y) < 100;
  return n > 140;
}

static Sheet
find_sheet (const char *pdf, const char *page)
{
  bw_test_output (bw_test_spawn (BW_WORDS ("pdftoppm", "-r", "254", "-f", page, "-l", page, "-png",
                                           "-singlefile", pdf, bw_test_path ("page"))));

  Sheet self = { .page = cairo_image_surface_create_from_png (bw_test_path ("page.png")) };
  const int height = cairo_image_surface_get_height (self.page);

  while (self.top < height && !is_paper (&self, self.top))
    self.top++;
  g_assert_cmpint (self.top, <, height);
  /* The level lines break it for a few pixels at a time. */
  for (int y = self.bottom = self.top; y < MIN (self.bottom + PIXELS_PER_MM, height); y++)
    if (is_paper (&self, y))
      self.bottom = y;
  for (int x = 0; x < cairo_image_surface_get_width (self.page); x++)
    if (redness (&self, x, self.top - 1) > 8 || redness (&self, x, self.top - 2) > 8) {
      self.left = self.left > 0 ? self.left : x;
      self.right = x;
    }
  return self;
}

/* From the highest to the lowest ink in some columns of pixels, without the line's own width. */
static double
ink_height_mm (const Sheet *self, int from_x, int to_x)
{
  int highest = G_MAXINT;
  int lowest = 0;

  for (int y = self->top; y <= self->bottom; y++)
    for (int x = from_x; x < to_x; x++)
      if (channel_at (self, x, y, 16) < 130) {
        highest = MIN (highest, y);
        lowest = y;
      }
  return lowest > 0 ? (lowest - highest - 1.5) / PIXELS_PER_MM : 0;
}

/* The mean distance between the tall complexes, past the lead's name. */
static double
beat_spacing_mm (const Sheet *self)
{
  int first = 0;
  int last = 0;
  int n = 0;

  for (int x = self->left + 20 * PIXELS_PER_MM; x + 4 < self->right; x++)
    if (x > last + 6 * PIXELS_PER_MM && ink_height_mm (self, x, x + 4) > 4) {
      first = n++ == 0 ? x : first;
      last = x;
    }
  g_assert_cmpint (n, >=, 5);
  return (double) (last - first) / (n - 1) / PIXELS_PER_MM;
}

static void
assert_heavy_line_every_5_mm (const Sheet *self)
{
  const int origin = self->left + (int) BW_CALIBRATION_MM * PIXELS_PER_MM;

  for (int x = origin + 15 * PIXELS_PER_MM; x + 20 < self->right; x += 5 * PIXELS_PER_MM) {
    int on = 0;
    int beside = 0;

    for (int dx = -3; dx <= 3; dx++) {
      on += redness (self, x + dx, self->top + 4);
      beside += redness (self, x + PIXELS_PER_MM + dx, self->top + 4);
    }
    g_assert_cmpint (on, >, beside);
  }
}

static void
assert_true_size (const char *pdf, const char *page, double beat_mm, double swing_mv)
{
  const Sheet sheet = find_sheet (pdf, page);

  assert_heavy_line_every_5_mm (&sheet);
  BW_ASSERT_NEAR (ink_height_mm (&sheet, sheet.left, sheet.left + 7 * PIXELS_PER_MM), 10, 0.2);
  BW_ASSERT_NEAR (beat_spacing_mm (&sheet), beat_mm, 0.1);
  BW_ASSERT_NEAR (ink_height_mm (&sheet, sheet.left + 60 * PIXELS_PER_MM, sheet.right),
                  10 * swing_mv, 0.5);
  cairo_surface_destroy (sheet.page);
}

/* A heart as steady as a clock, in microvolts so that the unit must be heeded. */
static const char *
write_steady (BwSpeciesId species, double duration_s, double bpm, double *swing_mv)
{
  BwSource *source = bw_test_source ((BwHeartPlan){ 1, duration_s, bpm },
                                     (BwSensor){ BW_SENSOR_ECG, "II", "uV", 1000, 1000, 0 });
  g_autoptr (GArray) samples = bw_test_samples (source);
  float least;
  float greatest;

  bw_extremes (&g_array_index (samples, float, 2000), (gssize) (60000 / bpm), &least, &greatest);
  *swing_mv = (greatest - least) / 1000;
  return bw_test_write_edf (bw_test_printf ("%g-%g.edf", duration_s, bpm), species, source);
}

static void
test_on_a4_and_letter (void)
{
  const char *pdf = bw_test_path ("a.pdf");
  double swing_mv;

  for (const char *const *paper = BW_WORDS ("a4", "letter"); *paper != NULL; paper++) {
    BW_CLI ("report", "-o", pdf, "--paper", *paper,
            write_steady (BW_SPECIES_HUMAN, 30, 75, &swing_mv));
    assert_true_size (pdf, "2", 20, swing_mv);
    BW_ASSERT_HAS (bw_test_pdf_text (pdf), "25 mm/s · 10 mm/mV");
    BW_CLI ("report", "-o", pdf, "--paper", *paper,
            write_steady (BW_SPECIES_HUMAN, 10, 60, &swing_mv));
    assert_true_size (pdf, "1", 25, swing_mv);
    g_assert_cmpuint (bw_test_count (bw_test_pdf_text (pdf), "\f"), ==, 1);
  }
}

static void
test_small_hearts_run_faster (void)
{
  const char *pdf = bw_test_path ("a.pdf");
  double swing_mv;

  BW_CLI ("report", "-o", pdf, write_steady (BW_SPECIES_CAT, 15, 150, &swing_mv));
  assert_true_size (pdf, "2", 20, swing_mv);
  BW_ASSERT_HAS (bw_test_pdf_text (pdf), "50 mm/s");
  BW_CLI ("report", "-o", pdf, write_steady (BW_SPECIES_MOUSE, 10, 600, &swing_mv));
  g_assert_cmpuint (bw_test_count (bw_test_pdf_text (pdf), "\f"), ==, 1);
}

static const char *
print_on (BwDocument *document, double width, double height)
{
  cairo_surface_t *surface = cairo_pdf_surface_create (bw_test_path ("printed.pdf"), width, height);
  cairo_t *cr = cairo_create (surface);

  bw_document_draw_page (document, cr, 1, width, height);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  return bw_test_path ("printed.pdf");
}

/* The printer may hold other paper than the report was laid out for. */
static void
test_on_the_wrong_paper (void)
{
  double swing_mv;

  BW_CLI ("add", "--review", bw_test_path ("r.beatwall"),
          write_steady (BW_SPECIES_HUMAN, 30, 75, &swing_mv));

  g_autoptr (BwReview) review = bw_test_open_review (bw_test_path ("r.beatwall"));
  g_autoptr (GPtrArray) snapshots = bw_review_list_snapshots (review, 0);
  g_autoptr (BwDocument) document =
      bw_report_new (snapshots, &(BwReportOptions){ .paper = BW_PAPER_A4 }, NULL);

  bw_document_count_pages (document);
  assert_true_size (print_on (document, 612, 792), "1", 20, swing_mv);
  BW_ASSERT_LACKS (bw_test_pdf_text (bw_test_path ("printed.pdf")), "Shrunk");
  BW_ASSERT_HAS (bw_test_pdf_text (print_on (document, 420, 595)), "Shrunk");
}

static void
test_gain_is_a_customary_one_that_fits (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < 1000; i++) {
    const double swing_mv = pow (10, g_rand_double_range (random, -1.5, 1.1));
    const double room_mm = g_rand_double_range (random, 20, 60);
    const double mm_per_mv = bw_ecg_paper_gain (swing_mv, room_mm);

    BW_ASSERT_NEAR (remainder (log2 (mm_per_mv / 10), 1), 0, 1e-9);
    g_assert_cmpfloat (swing_mv * mm_per_mv, <=, room_mm);
    if (swing_mv >= 0.4 && swing_mv <= 2)
      BW_ASSERT_NEAR (mm_per_mv, 10, 0);
  }
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/true-size/on-a4-and-letter", test_on_a4_and_letter);
  g_test_add_func ("/true-size/small-hearts-run-faster", test_small_hearts_run_faster);
  g_test_add_func ("/true-size/on-the-wrong-paper", test_on_the_wrong_paper);
  g_test_add_func ("/true-size/gain-is-a-customary-one-that-fits",
                   test_gain_is_a_customary_one_that_fits);
  return bw_test_run ();
}
