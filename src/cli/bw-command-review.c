/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The add command. */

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
