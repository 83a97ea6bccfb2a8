/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The commands that write files: report and export. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "cli/bw-batch.h"
#include "export/bw-export.h"

static BwExit
run_export (const BwInvocation *invocation, const char *output, const BwExport *chosen)
{
  g_autoptr (GPtrArray) snapshots = bw_snapshot_list_new ();
  g_autoptr (GPtrArray) missing = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) error = NULL;
  const BwExit status =
      bw_batch_collect_all (invocation, chosen->kind <= BW_EXPORT_PNG, snapshots, missing);
  BwExport export = *chosen;

  /* Each file has had its own complaint. */
  if (snapshots->len == 0 && status != BW_EXIT_OK)
    return status;
  export.report.missing = missing;
  return bw_export (output, snapshots, &export, NULL, &error) ? status
                                                              : bw_fail (NULL, error->message);
}

/* The options of report that are not yet as an export wants them. */
typedef struct {
  char *output;
  char *paper;
  char *clinic;
  gboolean wall;
  gboolean no_wall;
} ReportWords;

static void
report_words_clear (ReportWords *self)
{
  g_free (self->output);
  g_free (self->paper);
  g_free (self->clinic);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ReportWords, report_words_clear)

/* Returns what is wrong with them, or NULL. */
static const char *
read_report_words (const ReportWords *words, BwExport *export)
{
  static const char *const papers[] = { "a4", "letter" };
  const gboolean pdf = words->output != NULL && bw_path_has_ending (words->output, ".pdf");
  const gboolean strip = !isnan (export->from_s) || !isnan (export->to_s);
  const int paper = words->paper != NULL
                        ? bw_name_index (papers, G_N_ELEMENTS (papers), words->paper)
                        : (int) bw_paper_default ();

  if (!pdf && (words->output == NULL || !bw_path_has_ending (words->output, ".png")))
    return _ ("Name a file that ends in .pdf or .png with -o.");
  if (paper < 0)
    return _ ("--paper takes a4 or letter.");
  if (words->wall && words->no_wall)
    return _ ("Give --wall or --no-wall, not both.");
  if (!pdf && (words->wall || export->report.full_disclosure))
    return _ ("--wall and --full-disclosure go with a .pdf.");
  if (strip && pdf)
    return _ ("--from and --to make a picture of a strip. Name a file that ends in .png.");
  if (strip && !(export->from_s >= 0 && export->to_s > export->from_s))
    return _ ("Give --from and a later --to, in seconds from the start.");
  export->kind = pdf ? BW_EXPORT_PDF : BW_EXPORT_PNG;
  if (strip)
    export->kind = BW_EXPORT_STRIP;
  export->report.paper = paper;
  if (words->wall || words->no_wall)
    export->report.wall = words->wall ? BW_WALL_ALWAYS : BW_WALL_NEVER;
  return NULL;
}

BwExit
bw_command_report (char **arguments)
{
  g_auto (ReportWords) words = { 0 };
  BwExport export = { .from_s = NAN, .to_s = NAN };
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &words.output,
      N_ ("The file to write, ending in .pdf or .png"), "OUT" },
    { "paper", 0, 0, G_OPTION_ARG_STRING, &words.paper, N_ ("The paper size"), "a4|letter" },
    { "clinic", 0, 0, G_OPTION_ARG_FILENAME, &words.clinic, N_ ("Clinic’s name, for reports"),
      "NAME" },
    { "de-identify", 0, 0, G_OPTION_ARG_NONE, &export.report.anonymous,
      N_ ("Leave out names, dates, notes and file names") },
    { "force", 0, 0, G_OPTION_ARG_NONE, &export.replace,
      N_ ("Replace a file that Beatwall did not write") },
    { "wall", 0, 0, G_OPTION_ARG_NONE, &words.wall,
      N_ ("Include the wall, even of more than two hours") },
    { "no-wall", 0, 0, G_OPTION_ARG_NONE, &words.no_wall, N_ ("Leave out the wall") },
    { "full-disclosure", 0, 0, G_OPTION_ARG_NONE, &export.report.full_disclosure,
      N_ ("Every beat, in compressed rows") },
    { "outline", 0, 0, G_OPTION_ARG_NONE, &export.report.outlined,
      N_ ("Outline bad spans instead of shading them") },
    { "from", 0, 0, G_OPTION_ARG_DOUBLE, &export.from_s,
      N_ ("Where the stretch starts, in seconds"), "S" },
    { "to", 0, 0, G_OPTION_ARG_DOUBLE, &export.to_s, N_ ("Where the stretch ends, in seconds"),
      "S" },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  const BwExit status = bw_invocation_init (&invocation, arguments, "-o OUT PATH…", entries,
                                            BW_TAKES_RECORDINGS | BW_TAKES_REVIEW);

  if (status != BW_EXIT_OK)
    return status;

  const char *problem = read_report_words (&words, &export);
  g_autofree char *clinic = words.clinic != NULL ? g_utf8_make_valid (words.clinic, -1) : NULL;

  if (problem != NULL)
    return bw_fail_usage (&invocation, problem);
  export.report.clinic = clinic;
  return run_export (&invocation, words.output, &export);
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
