/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs the command line in the background, with its output in files. */

#include "support/bw-background.h"

GSubprocess *
bw_background_start (const char *name, const char *const *arguments)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  /* If the test fails, the program goes with it. */
  g_strv_builder_add_many (builder, "setpriv", "--pdeathsig", "KILL", g_getenv ("BEATWALL_CLI"),
                           NULL);
  g_strv_builder_addv (builder, (const char **) arguments);
  g_subprocess_launcher_set_stdout_file_path (launcher,
                                              bw_test_write (bw_test_printf ("%s.out", name), ""));
  g_subprocess_launcher_set_stderr_file_path (launcher,
                                              bw_test_write (bw_test_printf ("%s.err", name), ""));

  g_auto (GStrv) argv = g_strv_builder_end (builder);

  return g_subprocess_launcher_spawnv (launcher, (const char *const *) argv, NULL);
}

const char *
bw_background_read (const char *name, const char *ending)
{
  return bw_test_read (bw_test_path (bw_test_printf ("%s.%s", name, ending)));
}

int
bw_background_stop (GSubprocess *process, int signal)
{
  g_autoptr (GSubprocess) owned = process;

  g_subprocess_send_signal (owned, signal);
  g_subprocess_wait (owned, NULL, NULL);
  return g_subprocess_get_if_exited (owned) ? g_subprocess_get_exit_status (owned) : -1;
}
