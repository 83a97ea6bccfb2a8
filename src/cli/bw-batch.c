/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Loads the recordings that a command line names. */

#include "cli/bw-batch.h"

#include <glib/gi18n.h>
#include <unistd.h>

#include "formats/bw-folder.h"
#include "formats/wfdb/bw-wfdb-header.h"
#include "review/import/bw-subject-rule.h"
#include "review/model/bw-missing.h"

#define PROGRESS_INTERVAL_US (G_USEC_PER_SEC / 5)

typedef struct {
  BwBatchItem item;
  BwEntry entry;
  const BwEntity *recording;
  gboolean done;
} Slot;

typedef struct {
  const BwBatch *batch;
  const BwInvocation *invocation;
  GArray *slots;
  BwThreadBudget budget;
  /* NULL without a review. */
  BwKnownFiles *known_files;
  /* Guards all below, and the terminal. */
  GMutex lock;
  GCond ended;
  /* The review's subjects, and those that the other files would have if they were added. */
  BwRowSet *subjects;
  guint n_delivered;
  gboolean progress_shown;
  BwExit status;
} Run;

#define SLOT(run, i) (&g_array_index ((run)->slots, Slot, (i)))

static const BwEntity *
find_recording (const BwInvocation *invocation, const BwKnownFiles *known_files, const char *path)
{
  const BwKnownFile *same = bw_known_files_find (known_files, path, NULL, NULL);

  if (same != NULL && !same->row->removed)
    return same->row;

  g_autofree char *header = bw_wfdb_find_header (path);

  return bw_row_set_find_path (
      invocation->row_set, header != NULL && bw_wfdb_header_names (header, path) ? header : path);
}

const BwEntity *
bw_batch_find (const BwInvocation *invocation, const char *path)
{
  g_autoptr (BwKnownFiles) known_files = bw_known_files_new (invocation->row_set);

  return find_recording (invocation, known_files, path);
}

static BwLoad *
load_for (const Run *run, const Slot *slot)
{
  const BwInvocation *invocation = run->invocation;

  if (slot->recording == NULL)
    return bw_load_new (slot->entry.path, invocation->options, &invocation->settings);

  BwLoad *load = bw_load_new_known (invocation->row_set, slot->recording, &invocation->settings);
  g_autofree char *uri = bw_identity_make_uri (slot->entry.path);

  bw_options_merge (load->options, invocation->options);
  /* What was found by its content is read where it is now. */
  if (invocation->paths != NULL && g_strcmp0 (uri, slot->recording->recording.uri) != 0) {
    g_free (load->path);
    load->path = g_strdup (slot->entry.path);
    load->for_review = FALSE;
    g_clear_pointer (&load->known, bw_entity_unref);
  }
  return load;
}

static void
add_slot (Run *run, const BwEntry *entry, const BwEntity *recording)
{
  Slot slot = { .entry = { g_strdup (entry->path), entry->found }, .recording = recording };

  slot.item = (BwBatchItem){ slot.entry.path, load_for (run, &slot), NULL, g_string_new (NULL) };
  slot.item.load->for_display = run->batch->for_display;
  slot.item.load->for_review |= run->batch->to_add;
  if (run->batch->to_add && run->known_files != NULL)
    slot.item.load->known_files = bw_known_files_ref (run->known_files);
  g_array_append_val (run->slots, slot);
}

static void
list_slots (Run *run)
{
  const BwInvocation *invocation = run->invocation;
  g_autoptr (GArray) entries =
      invocation->paths != NULL ? bw_folder_expand ((const char *const *) invocation->paths, NULL)
                                : NULL;
  g_autoptr (GPtrArray) recordings =
      entries == NULL ? bw_row_set_list (invocation->row_set, BW_TABLE_RECORDINGS) : NULL;

  for (guint i = 0; entries != NULL && i < entries->len; i++) {
    const BwEntry *entry = &g_array_index (entries, BwEntry, i);

    add_slot (run, entry,
              run->known_files != NULL && !run->batch->to_add
                  ? find_recording (invocation, run->known_files, entry->path)
                  : NULL);
  }
  for (guint i = 0; recordings != NULL && i < recordings->len; i++) {
    g_autofree char *path = bw_identity_get_path (recordings->pdata[i]);

    add_slot (run, &(BwEntry){ path }, recordings->pdata[i]);
  }
}

static void
hide_progress (Run *run)
{
  if (run->progress_shown)
    (void) fputs ("\r\033[K", stderr);
  run->progress_shown = FALSE;
}

static gpointer
show_progress (gpointer data)
{
  Run *run = data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&run->lock);

  while (run->n_delivered < run->slots->len) {
    double done = run->n_delivered;

    if (g_cond_wait_until (&run->ended, &run->lock, g_get_monotonic_time () + PROGRESS_INTERVAL_US))
      continue;
    for (guint i = run->n_delivered; i < run->slots->len; i++)
      done += (double) g_atomic_int_get (&SLOT (run, i)->item.load->progress) / BW_PROGRESS_DONE;
    hide_progress (run);
    (void) fprintf (stderr, _ ("Analysing… %.0f%%"), 100 * done / run->slots->len);
    run->progress_shown = TRUE;
  }
  hide_progress (run);
  return NULL;
}

/* A file that is in no review has its subject by the same rule as one that is. */
static void
choose_subject (Run *run, Slot *slot)
{
  g_auto (BwRuling) choice = bw_subject_rule_choose (run->subjects, slot->item.load->claim, NULL);
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();

  g_ptr_array_add (rows, bw_entity_ref (choice.subject));
  bw_row_set_put (run->subjects, rows);
  slot->item.shown->subject_id = choice.subject->id;
  if (choice.doubt != NULL && run->batch->by_subject)
    bw_fail (slot->entry.path, choice.doubt);
}

static void
deliver (Run *run, Slot *slot)
{
  const GError *error = slot->item.load->error;

  hide_progress (run);
  if (slot->item.shown != NULL && slot->recording == NULL)
    choose_subject (run, slot);
  if (error == NULL || bw_entry_error_matters (&slot->entry, error)) {
    if (error != NULL)
      run->status = bw_fail (slot->entry.path, error->message);
    if (slot->item.load->environment_warning != NULL)
      bw_fail (slot->entry.path, slot->item.load->environment_warning);
    run->batch->deliver (&slot->item, run->batch->data);
  }
  g_clear_pointer (&slot->item.shown, bw_snapshot_unref);
  bw_load_unref (slot->item.load);
  g_string_free (slot->item.text, TRUE);
  g_free (slot->entry.path);
}

static void
load_slot (guint index, gpointer data)
{
  Run *run = data;
  Slot *slot = SLOT (run, index);
  BwLoad *load = slot->item.load;

  bw_load_run (load, &run->budget, NULL);
  /* The window shows what it remembers of a file that is gone; a program must be told. */
  if (load->error == NULL && load->file_state != BW_FILE_SAME) {
    g_autofree char *cause = bw_file_state_explain (load->file_state);

    bw_set_error (&load->error, BW_ERROR_UNREADABLE, "%s", cause);
  }
  if (load->error == NULL && !run->batch->to_add)
    slot->item.shown = bw_snapshot_new (load, run->invocation->row_set, slot->recording,
                                        &run->invocation->settings);
  if (run->batch->prepare != NULL)
    run->batch->prepare (&slot->item, run->batch->data);

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&run->lock);

  slot->done = TRUE;
  for (; run->n_delivered < run->slots->len && SLOT (run, run->n_delivered)->done;
       run->n_delivered++)
    deliver (run, SLOT (run, run->n_delivered));
  if (run->n_delivered == run->slots->len)
    g_cond_signal (&run->ended);
}

static BwRowSet *
copy_subjects (const BwInvocation *invocation)
{
  BwRowSet *subjects = bw_row_set_new ();

  if (invocation->row_set != NULL) {
    g_autoptr (GPtrArray) rows = bw_row_set_list_all (invocation->row_set);

    bw_row_set_put (subjects, rows);
  }
  return subjects;
}

static BwExit
run_batch (const BwBatch *self, const BwInvocation *invocation, BwRowSet *subjects)
{
  g_autoptr (BwKnownFiles) known_files =
      invocation->row_set != NULL ? bw_known_files_new (invocation->row_set) : NULL;
  g_autoptr (GArray) slots = g_array_new (FALSE, FALSE, sizeof (Slot));
  Run run = { self,        invocation,          slots, { invocation->n_threads - 1 },
              known_files, .subjects = subjects };

  list_slots (&run);

  GThread *progress = isatty (STDERR_FILENO) && !self->asks
                          ? g_thread_new ("bw-progress", show_progress, &run)
                          : NULL;

  bw_thread_budget_run (&run.budget, slots->len, load_slot, &run);
  if (progress != NULL)
    g_thread_join (progress);
  return run.status;
}

BwExit
bw_batch_run (const BwBatch *self, const BwInvocation *invocation)
{
  g_autoptr (BwRowSet) subjects = copy_subjects (invocation);

  return run_batch (self, invocation, subjects);
}

typedef struct {
  GPtrArray *snapshots;
  GPtrArray *missing;
} Collection;

static void
collect (BwBatchItem *item, gpointer data)
{
  const Collection *collection = data;

  if (item->shown != NULL)
    g_ptr_array_add (collection->snapshots, bw_snapshot_ref (item->shown));
  else if (collection->missing != NULL)
    g_ptr_array_add (collection->missing,
                     bw_describe_missing (item->path, item->load->error->message));
}

BwExit
bw_batch_collect (const BwInvocation *invocation, gboolean for_display, GPtrArray *snapshots)
{
  return bw_batch_collect_all (invocation, for_display, snapshots, NULL);
}

BwExit
bw_batch_collect_all (const BwInvocation *invocation, gboolean for_display, GPtrArray *snapshots,
                      GPtrArray *missing)
{
  Collection collection = { .snapshots = snapshots, .missing = missing };
  const BwBatch batch = {
    .for_display = for_display, .by_subject = TRUE, .deliver = collect, .data = &collection
  };
  g_autoptr (BwRowSet) subjects = copy_subjects (invocation);
  const BwExit status = run_batch (&batch, invocation, subjects);

  /* Only now is it known which names need telling apart. */
  for (guint i = 0; i < snapshots->len; i++) {
    BwSnapshot *shown = snapshots->pdata[i];
    const BwEntity *subject = bw_row_set_get_in (subjects, BW_TABLE_SUBJECTS, shown->subject_id);

    if (subject != NULL)
      bw_snapshot_set_subject (shown, subjects, subject);
  }
  return status;
}
