/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The commands that change a review: add, and those that mark a stretch of a recording. */

#include <glib/gi18n.h>
#include <math.h>

#include "cli/bw-batch.h"
#include "review/import/bw-filing.h"

typedef struct {
  BwInvocation *invocation;
  BwExit status;
} Adding;

/* Each recording is stored as it comes, so that an interrupted run keeps what it has done. */
static void
add_one (BwBatchItem *item, gpointer data)
{
  Adding *adding = data;

  if (item->load->error != NULL)
    return;
  if (bw_invocation_lock (adding->invocation) != BW_EXIT_OK) {
    adding->status = BW_EXIT_FAILED;
    return;
  }

  g_autoptr (GPtrArray) rows =
      bw_load_plan_add (item->load, adding->invocation->row_set, bw_author_default ());

  if (bw_invocation_write (adding->invocation, rows) != BW_EXIT_OK)
    adding->status = BW_EXIT_FAILED;
}

BwExit
bw_command_add (char **arguments)
{
  g_auto (BwInvocation) invocation = { 0 };
  Adding adding = { &invocation, bw_invocation_init (&invocation, arguments, "--review FILE PATH…",
                                                     NULL, BW_TAKES_RECORDINGS | BW_MAKES_REVIEW) };

  if (adding.status != BW_EXIT_OK)
    return adding.status;

  g_autoptr (GPtrArray) settings =
      bw_row_set_plan_settings (invocation.row_set, &invocation.settings);

  if (settings->len > 0 && bw_invocation_write (&invocation, settings) != BW_EXIT_OK)
    return BW_EXIT_FAILED;

  const BwExit status =
      bw_batch_run (&(BwBatch){ .to_add = TRUE, .deliver = add_one, .data = &adding }, &invocation);

  return MAX (status, adding.status);
}

BwExit
bw_command_decide (char **arguments)
{
  const gboolean naming = g_str_equal (arguments[0], bw_mark_kind_name (BW_MARK_STRETCH));
  g_autofree char *author = NULL;
  g_autofree char *name = NULL;
  double from_s = NAN;
  double to_s = NAN;
  const GOptionEntry entries[] = {
    { "from", 0, 0, G_OPTION_ARG_DOUBLE, &from_s, N_ ("Where the stretch starts, in seconds"),
      "S" },
    { "to", 0, 0, G_OPTION_ARG_DOUBLE, &to_s, N_ ("Where the stretch ends, in seconds"), "S" },
    { "author", 0, 0, G_OPTION_ARG_FILENAME, &author, N_ ("Who decides"), "NAME" },
    { naming ? "name" : NULL, 0, 0, G_OPTION_ARG_FILENAME, &name, N_ ("What to call the stretch"),
      "NAME" },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GPtrArray) snapshots = bw_snapshot_list_new ();
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  const BwExit status =
      bw_invocation_init (&invocation, arguments, "--review FILE --from S --to S FILE", entries,
                          BW_TAKES_RECORDINGS | BW_NEEDS_REVIEW);

  if (status != BW_EXIT_OK)
    return status;
  if (!(from_s >= 0 && to_s > from_s) || isinf (to_s))
    return bw_fail_usage (&invocation,
                          _ ("Give --from and a later --to, in seconds from the start."));
  if (naming && (name == NULL || *g_strstrip (name) == '\0'))
    return bw_fail_usage (&invocation, _ ("Name the stretch with --name."));
  if (invocation.paths[1] != NULL)
    return bw_fail_usage (&invocation, _ ("Name one recording."));

  const char *path = invocation.paths[0];
  const BwEntity *recording = bw_batch_find (&invocation, path);

  if (recording == NULL)
    return bw_fail (path, _ ("It is not in the review. Put it there with “beatwall-cli add”."));
  if (bw_batch_collect (&invocation, FALSE, snapshots) != BW_EXIT_OK)
    return BW_EXIT_FAILED;

  const double duration_s = bw_snapshot_analysis (snapshots->pdata[0])->duration_s;
  g_autofree char *too_late = g_strdup_printf (
      _ ("The recording ends at %.1f s. Choose a stretch before that."), duration_s);

  if (from_s >= duration_s)
    return bw_fail (path, too_late);
  g_ptr_array_add (rows, bw_row_set_make_mark (invocation.row_set, recording->id,
                                               bw_mark_kind_from_name (invocation.command), from_s,
                                               MIN (to_s, duration_s),
                                               author != NULL ? author : bw_author_default ()));
  bw_entity_set_text (&((BwEntity *) rows->pdata[0])->mark.text, name);
  return bw_invocation_write (&invocation, rows);
}
