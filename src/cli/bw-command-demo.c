/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The demo command. */

#include <glib/gi18n.h>

#include "cli/bw-rounds.h"
#include "demo/bw-demo.h"
#include "demo/bw-playback.h"

#define MOST_SPEED 1000

static gboolean
play (const char *folder, double hours, double speed, GError **error)
{
  GCancellable *stopping = bw_catch_stop_signals ();
  g_autoptr (BwPlayback) playback = bw_playback_new (folder, hours, stopping, error);

  return playback != NULL && bw_playback_run (playback, speed, stopping, error);
}

BwExit
bw_command_demo (char **arguments)
{
  double hours = -1;
  double speed = 1;
  gboolean live = FALSE;
  const GOptionEntry entries[] = {
    { "hours", 0, 0, G_OPTION_ARG_DOUBLE, &hours, N_ ("The length of the night"), "N" },
    { "live", 0, 0, G_OPTION_ARG_NONE, &live, N_ ("Write the ward’s recordings as they happen") },
    { "speed", 0, 0, G_OPTION_ARG_DOUBLE, &speed, N_ ("How many times faster than life"), "N" },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GError) error = NULL;
  const BwExit status =
      bw_invocation_init (&invocation, arguments, "FOLDER", entries, BW_TAKES_NOTHING);

  if (status != BW_EXIT_OK)
    return status;
  if (hours == -1)
    hours = live ? BW_DEMO_LIVE_HOURS : BW_DEMO_HOURS;
  if (invocation.paths[1] != NULL || !(hours >= 0.01 && hours <= 48))
    return bw_fail_usage (&invocation, _ ("Name one folder, and from 0.01 to 48 hours."));
  if (!(speed >= 1 && speed <= MOST_SPEED))
    return bw_fail_usage (&invocation, _ ("Give a --speed from 1 to 1000."));
  return (live ? play (invocation.paths[0], hours, speed, &error)
               : bw_demo_write (invocation.paths[0], hours, NULL, &error))
             ? BW_EXIT_OK
             : bw_fail (NULL, error->message);
}
