/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the window with a server. */

#include "app/bw-desktop.h"
#include "app/bw-driver.h"
#include "support/bw-test-server.h"

static void
start_keyring (void)
{
  static GSubprocess *keyring;

  if (keyring != NULL)
    return;
  keyring = g_subprocess_new (G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                                  G_SUBPROCESS_FLAGS_STDERR_SILENCE,
                              NULL, "gnome-keyring-daemon", "--foreground", "--unlock",
                              "--components=secrets", NULL);
  g_output_stream_write_all (g_subprocess_get_stdin_pipe (keyring), "test", 4, NULL, NULL, NULL);
  g_output_stream_close (g_subprocess_get_stdin_pipe (keyring), NULL, NULL);
  BW_WAIT_FOR (bw_test_spawn (BW_WORDS ("gdbus", "introspect", "--session", "--dest",
                                        "org.freedesktop.secrets", "--object-path", "/"))
                   .status == 0);
}

/* Slowly enough to stay within the server's limit. */
static const char *
poll_server (const BwTestServer *server, const char *route)
{
  g_usleep (G_USEC_PER_SEC / 25);
  return bw_test_get (server, route);
}

static void
fill_in (GtkWindow *dialog, const char *url, const char *token)
{
  gtk_editable_set_text (bw_driver_find (dialog, "url"), url);
  gtk_editable_set_text (bw_driver_find (dialog, "token"), token);
  bw_driver_click (dialog, "Connect");
}

static void
connect_as (BwMainWindow *window, const BwTestServer *server, const char *token)
{
  gtk_widget_activate_action (GTK_WIDGET (window), "win.connect", NULL);
  fill_in (bw_driver_dialog (window), server->url, "wrong");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "does not accept the token");
  fill_in (bw_driver_dialog (window), server->url, token);
  BW_WAIT_TO_READ (window, "Connected");
}

static void
wait_for_keyring (const char *token)
{
  BW_WAIT_FOR (strstr (bw_test_spawn (BW_WORDS ("secret-tool", "search", "--all", "xdg:schema",
                                                "io.github.beatwall.Beatwall.Token"))
                           .out,
                       token) != NULL);
}

static void
test_send_only_on_confirmation (void)
{
  const char *path = bw_test_write_dog ("Rex.edf", 1);
  BwMainWindow *window = bw_driver_open (BW_WORDS (path));
  g_auto (BwTestServer) server = { 0 };

  start_keyring ();
  bw_test_server_start (&server, NULL);
  connect_as (window, &server, server.sender);
  wait_for_keyring (server.sender);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.send", NULL);
  BW_WAIT_TO_READ (bw_driver_dialog (window), "good signal");
  g_assert_cmpuint (bw_test_json_length (poll_server (&server, "recordings"), "recordings"), ==, 0);
  bw_test_server_stop (&server, SIGTERM);
  bw_driver_click (bw_driver_dialog (window), "Send");
  BW_WAIT_TO_READ (window, "1 recording waits to be sent");
  bw_driver_close (window);

  bw_test_server_start (&server, NULL);
  window = bw_driver_open_review ("r.beatwall", NULL);
  BW_WAIT_FOR (bw_test_json_length (poll_server (&server, "recordings"), "recordings") == 1);
  g_assert_cmpstr (
      bw_test_ask (&server, server.reviewer,
                   bw_test_printf ("recordings/%.0f/file",
                                   bw_test_json_number (poll_server (&server, "recordings"),
                                                        "recordings.0.id")),
                   NULL)
          .checksum,
      ==, bw_test_checksum (path));
  bw_driver_close (window);
}

static void
test_review_with_another_and_offline (void)
{
  BwMainWindow *window = bw_driver_open (NULL);
  g_auto (BwTestServer) server = { 0 };

  start_keyring ();
  bw_test_server_start (&server, NULL);

  const char *route = bw_test_upload (&server, bw_test_write_dog ("Rex.edf", 1));
  const char *decisions = bw_test_printf ("%s/decisions", route);

  connect_as (window, &server, server.reviewer);
  BW_WAIT_FOR (g_str_equal (bw_driver_tiles (window), "Rex0 Rex1 Rex2 Rex3 Rex4") &&
               strstr (bw_desktop_notifications (), "1 has a rhythm alert") != NULL);
  bw_driver_settle (window);
  bw_driver_press (window, "n k");
  BW_WAIT_FOR (bw_test_json_length (poll_server (&server, decisions), "decisions") == 1);
  bw_test_ask (
      &server, bw_test_server_add_token (&server, "Day desk", "reviewer"), decisions,
      bw_test_write ("body", "{\"from_s\": 60, \"to_s\": 120, \"decision\": \"exclude\"}"));
  BW_WAIT_FOR (g_str_equal (bw_driver_tiles (window), "Rex0 Rex2 Rex3 Rex4"));

  bw_test_server_stop (&server, SIGTERM);
  bw_driver_press (window, "n x");
  BW_WAIT_TO_READ (window, "will be sent later");
  bw_test_server_start (&server, NULL);
  BW_WAIT_FOR (g_strcmp0 (bw_test_json_string (poll_server (&server, route), "windows.3.decision"),
                          "exclude") == 0);
  bw_driver_press (window, "ctrl+z");
  BW_WAIT_FOR (bw_test_json_string (poll_server (&server, route), "windows.3.decision") == NULL);
  bw_driver_press (window, "c");
  BW_WAIT_FOR (
      g_strcmp0 (bw_test_json_string (poll_server (&server, route), "episodes.0.judgement"),
                 "confirmed") == 0);
  bw_test_ask (&server, server.reviewer, decisions,
               bw_test_write ("label", "{\"from_s\": 10, \"to_s\": 20, \"decision\": \"label\", "
                                       "\"text\": \"S\"}"));
  BW_WAIT_FOR (
      bw_snapshot_get_summary (bw_test_snapshot (bw_driver_review (window), 0))->s.n_beats > 5);
  bw_driver_press (window, "ctrl+h");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "Day desk");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "Night desk");
  bw_driver_close (window);
}

int
main (int argc, char **argv)
{
  bw_driver_init (&argc, &argv);
  g_test_add_func ("/clinic/send-only-on-confirmation", test_send_only_on_confirmation);
  g_test_add_func ("/clinic/review-with-another-and-offline", test_review_with_another_and_offline);
  return bw_test_run ();
}
