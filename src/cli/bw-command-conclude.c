/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The command that stores the reviewer's conclusion on a recording. */

#include <glib/gi18n.h>

#include "cli/bw-batch.h"

BwExit
bw_command_conclude (char **arguments)
{
  g_autofree char *text = NULL;
  g_autofree char *author = NULL;
  const GOptionEntry entries[] = {
    { "text", 0, 0, G_OPTION_ARG_FILENAME, &text, N_ ("The conclusion; empty to take it back"),
      "TEXT" },
    { "author", 0, 0, G_OPTION_ARG_FILENAME, &author, N_ ("Who decides"), "NAME" },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  const BwExit status =
      bw_invocation_init (&invocation, arguments, "--review FILE --text TEXT FILE", entries,
                          BW_TAKES_RECORDINGS | BW_NEEDS_REVIEW);

  if (status != BW_EXIT_OK)
    return status;
  if (text == NULL)
    return bw_fail_usage (&invocation, _ ("Give the conclusion with --text."));
  if (invocation.paths[1] != NULL)
    return bw_fail_usage (&invocation, _ ("Name one recording."));
  if (bw_batch_find (&invocation, invocation.paths[0]) == NULL)
    return bw_fail (invocation.paths[0],
                    _ ("It is not in the review. Put it there with “beatwall-cli add”."));

  g_autoptr (GPtrArray) snapshots = bw_snapshot_list_new ();

  if (bw_batch_collect (&invocation, FALSE, snapshots) != BW_EXIT_OK)
    return BW_EXIT_FAILED;

  const BwSnapshot *shown = snapshots->pdata[0];
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  BwEntity *mark = bw_row_set_make_mark (
      invocation.row_set, shown->recording_id, BW_MARK_CONCLUSION, 0,
      bw_snapshot_analysis (shown)->duration_s, author != NULL ? author : bw_author_default ());

  bw_entity_set_text (&mark->mark.text, g_strstrip (text));
  g_ptr_array_add (rows, mark);
  return bw_invocation_write (&invocation, rows);
}
