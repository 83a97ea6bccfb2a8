/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests receiving from the microphone, and the sound of an alert. */

#include <glib/gstdio.h>

#include "app/bw-driver.h"
#include "formats/bw-sound.h"
#include "review/model/bw-describe.h"

static const BwHeartPlan heart = { 1, 9, 80, 15, 0.04, 0.02 };

/* A sound server of the test's own, whose only microphone hears what is played to a null sink. */
static GSubprocess *
start_sound_server (void)
{
  const char *socket = bw_test_printf ("%s/sound", g_get_user_runtime_dir ());

  g_unlink (socket);

  GSubprocess *server = g_subprocess_new (
      G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "setpriv", "--pdeathsig", "KILL", "pulseaudio", "-n",
      "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "-L",
      "module-null-sink rate=48000 channels=1 norewinds=1", "-L",
      bw_test_printf ("module-native-protocol-unix auth-anonymous=1 socket=%s", socket), NULL);

  BW_WAIT_FOR (bw_test_spawn (BW_WORDS ("pactl", "info")).status == 0);
  return server;
}

static void
stop (GSubprocess *process)
{
  g_subprocess_force_exit (process);
  g_subprocess_wait (process, NULL, NULL);
  g_object_unref (process);
}

static GSubprocess *
receive (BwMainWindow *window, double duration_s)
{
  BwHeartPlan plan = heart;

  plan.duration_s = duration_s;

  g_autoptr (BwSource) tone =
      bw_test_source (plan, (BwSensor){ BW_SENSOR_TONE, "", NULL, 48000, 100, 0.02, .tone_hz = 1900,
                                        .tone_gain = 0.5 });

  g_assert_true (bw_sound_write (bw_test_path ("tone.wav"), tone, NULL));
  gtk_widget_activate_action (GTK_WIDGET (window), "win.receive", NULL);
  BW_WAIT_TO_READ (window, "Hold the recorder");
  BW_WAIT_FOR (*bw_test_spawn (BW_WORDS ("pactl", "list", "short", "source-outputs")).out != '\0');
  return g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "paplay",
                           bw_test_path ("tone.wav"), NULL);
}

static void
keep_and_check (BwMainWindow *window)
{
  BW_WAIT_TO_READ (window, "good signal");

  const char *shown = bw_driver_text (bw_driver_find (window, "caption"));

  bw_driver_click (window, "Keep");
  bw_driver_settle (window);

  g_autofree char *kept = bw_describe_quality (bw_driver_assessment (window, 0));

  g_assert_cmpstr (bw_test_printf ("%s\n", kept), ==, shown);
  BW_ASSERT_NEAR (bw_test_summary (bw_driver_assessment (window, 0)).values[BW_MEAN_HR], heart.bpm,
                  6);
}

static void
test_no_microphone (void)
{
  BwMainWindow *window = bw_driver_open (NULL);

  gtk_widget_activate_action (GTK_WIDGET (window), "win.receive", NULL);
  BW_WAIT_TO_READ (window, "There is no microphone");
  bw_driver_close (window);
}

static void
test_starts_and_stops_by_itself (void)
{
  GSubprocess *server = start_sound_server ();
  BwMainWindow *window = bw_driver_open (NULL);
  GSubprocess *player = receive (window, heart.duration_s);

  BW_WAIT_TO_READ (window, "Receiving");
  g_assert_cmpfloat (gtk_level_bar_get_value (bw_driver_find (window, "level")), >, 0.5);
  keep_and_check (window);
  BW_ASSERT_NEAR (bw_driver_assessment (window, 0)->analysis->duration_s, heart.duration_s, 1.5);
  bw_driver_close (window);
  stop (player);
  stop (server);
}

static void
test_vanishing_microphone_loses_nothing (void)
{
  GSubprocess *server = start_sound_server ();
  BwMainWindow *window = bw_driver_open (NULL);
  GSubprocess *player = receive (window, 40);

  BW_WAIT_FOR (g_regex_match_simple ("Receiving… ([6-9]|\\d\\d)", bw_driver_text (window), 0, 0));
  stop (server);
  BW_WAIT_TO_READ (window, "The microphone has gone");
  keep_and_check (window);
  bw_driver_close (window);
  stop (player);
}

static gboolean
has_sound (const char *path)
{
  g_autofree char *bytes = NULL;
  gsize size = 0;
  gboolean loud = FALSE;

  g_file_get_contents (path, &bytes, &size, NULL);
  for (gsize i = 0; i < size; i++)
    loud |= (guchar) bytes[i] > 160;
  return loud;
}

static void
raise_alert (BwMainWindow *window)
{
  BwSnapshot *shown = bw_test_snapshot (bw_driver_review (window), 0);

  g_signal_emit_by_name (window->workspace, "alert", shown,
                         BW_EPISODE (shown->assessment->episodes, 0));
}

static void
test_alert_chimes (void)
{
  BwMainWindow *window = bw_driver_open (BW_WORDS (bw_test_write_dog ("Rex.edf", 1)));
  GSettings *settings = bw_workspace_get_settings (window->workspace);

  g_settings_set_boolean (settings, "alert-sound", TRUE);
  raise_alert (window);
  BW_WAIT_TO_READ (window, "sound could not be played");

  GSubprocess *server = start_sound_server ();
  GSubprocess *listener =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "parec", "--raw", "--format=u8",
                        "--latency-msec=50", bw_test_path ("heard"), NULL);

  BW_WAIT_FOR (*bw_test_spawn (BW_WORDS ("pactl", "list", "short", "source-outputs")).out != '\0');
  raise_alert (window);
  BW_WAIT_FOR (has_sound (bw_test_path ("heard")));
  BW_WAIT_FOR (*bw_test_spawn (BW_WORDS ("pactl", "list", "short", "sink-inputs")).out == '\0');
  stop (listener);
  stop (server);
  g_settings_reset (settings, "alert-sound");
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_setenv ("PULSE_SERVER", bw_test_printf ("unix:%s/sound", g_get_user_runtime_dir ()), TRUE);
  g_test_add_func ("/receive/no-microphone", test_no_microphone);
  g_test_add_func ("/receive/starts-and-stops-by-itself", test_starts_and_stops_by_itself);
  g_test_add_func ("/receive/vanishing-microphone-loses-nothing",
                   test_vanishing_microphone_loses_nothing);
  g_test_add_func ("/receive/alert-chimes", test_alert_chimes);
  return bw_test_run ();
}
