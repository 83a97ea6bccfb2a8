/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Starts beatwall-cli, and finds the command. */

#include <glib/gi18n.h>

#include "base/bw-program-setup.h"
#include "cli/bw-command-straps.h"
#include "cli/bw-invocation.h"
#include "config.h"

static const struct {
  const char *name;
  BwCommandFunc *run;
  const char *summary;
} commands[] = {
  { "analyze", bw_command_analyze, N_ ("Print the figures of recordings") },
  { "report", bw_command_report, N_ ("Write a PDF or PNG report") },
  { "trends", bw_command_trends, N_ ("Print states and resting breathing by day") },
  { "follow", bw_command_follow, N_ ("Print windows and episodes as recordings grow") },
  { "add", bw_command_add, N_ ("Put recordings in a review") },
  { "keep", bw_command_decide, N_ ("Keep a stretch of a recording") },
  { "exclude", bw_command_decide, N_ ("Exclude a stretch of a recording") },
  { "confirm", bw_command_judge, N_ ("Confirm the episodes in a stretch") },
  { "dismiss", bw_command_judge, N_ ("Dismiss the episodes in a stretch as false alarms") },
  { "label", bw_command_label, N_ ("Set the class of the beats in a stretch") },
  { "conclude", bw_command_conclude, N_ ("Store the conclusion for a recording’s report") },
  { "baseline", bw_command_decide, N_ ("Make a stretch the subject’s resting baseline") },
  { "stretch", bw_command_decide, N_ ("Name a stretch of a recording") },
  { "subjects", bw_command_subjects, N_ ("List a review’s subjects") },
  { "edit", bw_command_edit, N_ ("Change a subject’s name, identifier or details") },
  { "merge", bw_command_merge, N_ ("Make one subject of two") },
  { "split", bw_command_split, N_ ("Give recordings a subject of their own") },
  { "remove", bw_command_remove, N_ ("Take recordings out of a review") },
  { "erase", bw_command_erase, N_ ("Erase a subject for good") },
  { "export", bw_command_export,
    N_ ("Write a recording as EDF+, or its beats as WFDB annotations") },
  { "demo", bw_command_demo, N_ ("Write the synthetic demo recordings") },
  { "straps", bw_command_straps, N_ ("List the Bluetooth heart-rate straps in reach") },
  { "record", bw_command_record, N_ ("Record from Bluetooth heart-rate straps") },
  { "send", bw_command_send, N_ ("Send a recording to a clinic’s server") },
};

static void
print_usage (FILE *stream)
{
  (void) fputs (_ ("Usage: beatwall-cli COMMAND [OPTION…] [PATH…]\n\n"), stream);
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    (void) fprintf (stream, "  %-10s %s\n", commands[i].name, _ (commands[i].summary));
  (void) fputs (_ ("\n“beatwall-cli COMMAND --help” lists a command’s options.\n"), stream);
}

static BwExit
run (char **arguments)
{
  for (gsize i = 0; *arguments != NULL && i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (*arguments, commands[i].name))
      return commands[i].run (arguments);
  if (g_strcmp0 (*arguments, "--version") == 0)
    return puts ("beatwall-cli " PACKAGE_VERSION) < 0;

  const gboolean asked =
      *arguments != NULL &&
      g_strv_contains ((const char *const[]){ "--help", "-h", "help", NULL }, *arguments);

  if (!asked && *arguments != NULL)
    bw_fail (*arguments, _ ("There is no such command."));
  print_usage (asked ? stdout : stderr);
  return asked ? BW_EXIT_OK : BW_EXIT_USAGE;
}

int
main (int argc, char **argv)
{
  bw_program_setup ("beatwall-cli");

  const BwExit status = run (argv + MIN (argc, 1));

  if (fflush (stdout) != 0 || ferror (stdout))
    return bw_fail (NULL, _ ("The output could not be written. Check that its disk has room."));
  return status;
}
