/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The real window with 40 subjects of 24 hours, drawn in software. */

#include <sys/resource.h>

#include "app/bw-driver.h"
#include "app/bw-widgets.h"
#include "app/wall/bw-wall-stepping.h"
#include "charts/bw-tile.h"
#include "dsp/bw-stats.h"

#define N_SUBJECTS 40
#define N_TRIES 40

typedef struct {
  GTimer *timer;
  double painting_s;
  gboolean painted;
} Frames;

static void
on_before_paint (Frames *frames)
{
  g_timer_start (frames->timer);
}

static void
on_after_paint (Frames *frames)
{
  frames->painting_s = g_timer_elapsed (frames->timer, NULL);
  frames->painted = TRUE;
}

static void
wait_for_paint (Frames *frames)
{
  frames->painted = FALSE;
  while (!frames->painted)
    g_main_context_iteration (NULL, TRUE);
}

static void
write_ward (void)
{
  BwHeartPlan plan = { 1, 86400, 70, 15, 0.2, 0.04 };

  for (int i = 0; i < BW_MAX_EVENTS; i++)
    plan.events[i] = (BwEvent){ BW_EVENT_SCRATCHING, 130 + 420 * i, 12 };

  const char *path = bw_test_write_edf (
      "first.edf", BW_SPECIES_DOG,
      bw_test_source (plan, (BwSensor){ BW_SENSOR_ECG, "ECG", "mV", 200, 1, 0.012, 0.045 }));

  for (int i = 0; i < N_SUBJECTS; i++)
    BW_CLI ("add", "--review", bw_test_path ("r.beatwall"), "--subject",
            bw_test_printf ("Dog %d", i + 1), bw_test_copy_edf (path, i));
}

static void
report (const char *what, float *times_ms)
{
  g_test_message ("wall: %s %.1f ms at the median, %.1f ms at worst", what,
                  bw_quantile (times_ms, N_TRIES, 0.5), bw_max (times_ms, N_TRIES));
}

static void
time_scrolling (BwMainWindow *window, Frames *frames)
{
  GtkAdjustment *adjustment = bw_wall_grid_get_adjustment (bw_wall_page_get_grid (window->wall));
  float times_ms[N_TRIES];

  for (int i = 0; i < N_TRIES; i++) {
    g_autoptr (GTimer) timer = g_timer_new ();

    gtk_adjustment_set_value (adjustment, gtk_adjustment_get_value (adjustment) +
                                              gtk_adjustment_get_page_size (adjustment));
    g_timer_stop (timer);
    wait_for_paint (frames);
    times_ms[i] = (float) (1000 * (g_timer_elapsed (timer, NULL) + frames->painting_s));
    bw_driver_settle (window);
  }
  report ("a whole frame with a new screenful takes", times_ms);
}

static void
time_drawing (BwMainWindow *window)
{
  BwWallModel *model = bw_wall_grid_get_model (bw_wall_page_get_grid (window->wall));
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 1120, 760);
  cairo_t *cr = cairo_create (surface);
  float times_ms[N_TRIES];

  for (int i = 0; i < N_TRIES; i++) {
    g_autoptr (GTimer) timer = g_timer_new ();

    for (int k = 0; k < 16; k++) {
      const BwWallCell *cell = BW_WALL_CELL (bw_wall_model_get_cells (model), 1440 * i + k);
      const int row = k / 4;
      g_auto (BwCanvas) canvas = { 0 };

      bw_canvas_init_for_widget (&canvas, cr, GTK_WIDGET (window),
                                 bw_workspace_get_settings (window->workspace));
      bw_tile_draw (&canvas, (BwRect){ 280 * (k % 4), 190 * row, 275, 182 }, cell,
                    &(BwTileStyle){ .low_ms = 500, .high_ms = 1300 });
    }
    times_ms[i] = (float) (1000 * g_timer_elapsed (timer, NULL));
  }
  report ("drawing a screenful of 16 tiles takes", times_ms);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

static void
time_deciding (BwMainWindow *window)
{
  float times_ms[N_TRIES];

  bw_wall_page_step (window->wall, 1);
  for (int i = 0; i < N_TRIES; i++) {
    bw_driver_settle (window);

    g_autoptr (GTimer) timer = g_timer_new ();

    gtk_widget_activate_action (GTK_WIDGET (window), i % 2 ? "win.keep" : "win.exclude", NULL);
    times_ms[i] = (float) (1000 * g_timer_elapsed (timer, NULL));
  }
  report ("a decision takes", times_ms);
}

static void
bench_ward (void)
{
  write_ward ();

  g_autoptr (GTimer) timer = g_timer_new ();
  BwMainWindow *window = bw_driver_open (NULL);
  Frames frames = { timer };
  struct rusage usage;

  g_test_message ("wall: %u tiles reopened in %.2f s, window included",
                  g_list_model_get_n_items (
                      G_LIST_MODEL (bw_wall_grid_get_model (bw_wall_page_get_grid (window->wall)))),
                  g_timer_elapsed (timer, NULL));
  g_signal_connect_swapped (gtk_widget_get_frame_clock (GTK_WIDGET (window)), "before-paint",
                            G_CALLBACK (on_before_paint), &frames);
  g_signal_connect_swapped (gtk_widget_get_frame_clock (GTK_WIDGET (window)), "after-paint",
                            G_CALLBACK (on_after_paint), &frames);
  time_drawing (window);
  time_scrolling (window, &frames);
  time_deciding (window);
  getrusage (RUSAGE_SELF, &usage);
  g_test_message ("wall: peak %ld MB", usage.ru_maxrss / 1024);
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/wall/ward", bench_ward);
  return bw_test_run ();
}
