/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The commands that write files: report, export and demo. */

#include <glib/gi18n.h>

#include "base/bw-number.h"
#include "cli/bw-batch.h"
#include "demo/bw-demo.h"
#include "export/bw-export.h"

static BwExit
run_export (const BwInvocation *invocation, const char *output, const BwExport *export)
{
  g_autoptr (GPtrArray) snapshots = bw_snapshot_list_new ();
  g_autoptr (GError) error = NULL;
  const BwExit status = bw_batch_collect (invocation, export->kind <= BW_EXPORT_PNG, snapshots);

  return bw_export (output, snapshots, export, NULL, &error) ? status
                                                             : bw_fail (NULL, error->message);
}

BwExit
bw_command_report (char **arguments)
{
  static const char *const papers[] = { "a4", "letter" };
  g_autofree char *output = NULL;
  g_autofree char *paper = NULL;
  BwExport export = { .report.paper = bw_paper_default () };
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      N_ ("The file to write, ending in .pdf or .png"), "OUT" },
    { "paper", 0, 0, G_OPTION_ARG_STRING, &paper, N_ ("The paper size"), "a4|letter" },
    { "de-identify", 0, 0, G_OPTION_ARG_NONE, &export.report.anonymous,
      N_ ("Leave out names, dates, notes and file names") },
    { "force", 0, 0, G_OPTION_ARG_NONE, &export.replace,
      N_ ("Replace a file that Beatwall did not write") },
    { "no-wall", 0, 0, G_OPTION_ARG_NONE, &export.report.without_wall,
      N_ ("Leave out the windows that were not flagged") },
    { "outline", 0, 0, G_OPTION_ARG_NONE, &export.report.outlined,
      N_ ("Outline bad spans instead of shading them") },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  const BwExit status = bw_invocation_init (&invocation, arguments, "-o OUT PATH…", entries,
                                            BW_TAKES_RECORDINGS | BW_TAKES_REVIEW);

  if (status != BW_EXIT_OK)
    return status;
  if (output == NULL ||
      (!bw_path_has_ending (output, ".pdf") && !bw_path_has_ending (output, ".png")))
    return bw_fail_usage (&invocation, _ ("Name a file that ends in .pdf or .png with -o."));
  if (paper != NULL && bw_name_index (papers, G_N_ELEMENTS (papers), paper) < 0)
    return bw_fail_usage (&invocation, _ ("--paper takes a4 or letter."));
  if (paper != NULL)
    export.report.paper = bw_name_index (papers, G_N_ELEMENTS (papers), paper);
  export.kind = bw_path_has_ending (output, ".pdf") ? BW_EXPORT_PDF : BW_EXPORT_PNG;
  return run_export (&invocation, output, &export);
}

BwExit
bw_command_export (char **arguments)
{
  static const char *const other_endings[] = { ".csv", ".txt", ".json", ".pdf", ".png" };
  g_autofree char *output = NULL;
  gboolean stretches = FALSE;
  BwExport export = { 0 };
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      N_ ("The file to write: EDF+ if it ends in .edf, else WFDB annotations"), "OUT" },
    { "stretches", 0, 0, G_OPTION_ARG_NONE, &stretches,
      N_ ("Write the named stretches as CSV, one to a row") },
    { "from", 0, 0, G_OPTION_ARG_DOUBLE, &export.from_s,
      N_ ("Where the stretch starts, in seconds"), "S" },
    { "to", 0, 0, G_OPTION_ARG_DOUBLE, &export.to_s, N_ ("Where the stretch ends, in seconds"),
      "S" },
    { "de-identify", 0, 0, G_OPTION_ARG_NONE, &export.report.anonymous,
      N_ ("Leave out names, dates, notes and file names") },
    { "force", 0, 0, G_OPTION_ARG_NONE, &export.replace,
      N_ ("Replace a file that Beatwall did not write") },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  const BwExit status = bw_invocation_init (&invocation, arguments, "-o OUT FILE", entries,
                                            BW_TAKES_RECORDINGS | BW_TAKES_REVIEW);

  if (status != BW_EXIT_OK)
    return status;
  if (output == NULL)
    return bw_fail_usage (&invocation, _ ("Name the file to write with -o."));
  if (stretches) {
    export.kind = BW_EXPORT_STRETCHES;
    return run_export (&invocation, output, &export);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (other_endings); i++)
    if (bw_path_has_ending (output, other_endings[i]))
      return bw_fail_usage (&invocation,
                            _ ("This writes EDF+ (.edf) or WFDB annotations (such as .atr). For "
                               "tables use analyze --csv, and for pictures report."));
  if (!(export.from_s >= 0 && (export.to_s == 0 || export.to_s > export.from_s)))
    return bw_fail_usage (&invocation,
                          _ ("Give --from and a later --to, in seconds from the start."));
  export.kind = bw_path_has_ending (output, ".edf") ? BW_EXPORT_EDF : BW_EXPORT_ANNOTATIONS;
  return run_export (&invocation, output, &export);
}

BwExit
bw_command_demo (char **arguments)
{
  double hours = BW_DEMO_HOURS;
  const GOptionEntry entries[] = { { "hours", 0, 0, G_OPTION_ARG_DOUBLE, &hours,
                                     N_ ("The length of the night"), "N" },
                                   G_OPTION_ENTRY_NULL };
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GError) error = NULL;
  const BwExit status =
      bw_invocation_init (&invocation, arguments, "FOLDER", entries, BW_TAKES_NOTHING);

  if (status != BW_EXIT_OK)
    return status;
  if (invocation.paths[1] != NULL || !(hours >= 0.01 && hours <= 48))
    return bw_fail_usage (&invocation, _ ("Name one folder, and from 0.01 to 48 hours."));
  return bw_demo_write (invocation.paths[0], hours, NULL, &error) ? BW_EXIT_OK
                                                                  : bw_fail (NULL, error->message);
}
