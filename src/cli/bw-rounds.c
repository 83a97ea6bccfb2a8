/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Looks at growing files again and again, until the program is told to stop. */

#include "cli/bw-rounds.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

#include "base/bw-wait.h"
#include "formats/bw-folder.h"
#include "formats/bw-formats.h"
#include "review/live/bw-follower.h"
#include "review/live/bw-stall.h"

#define ROUND_INTERVAL_US (2L * G_USEC_PER_SEC)

typedef struct {
  char *path;
  gboolean found;
  /* NULL until the file can be read. */
  BwGrowth *growth;
  gpointer item;
  BwStall stall;
  gboolean stalled;
  /* The last thing said of it, which is not said again. */
  char *complaint;
} File;

static int stop_signal;

static gboolean
on_interrupt (gpointer stopping)
{
  g_atomic_int_set (&stop_signal, SIGINT);
  g_cancellable_cancel (stopping);
  return G_SOURCE_REMOVE;
}

static gboolean
on_terminate (gpointer stopping)
{
  g_cancellable_cancel (stopping);
  return G_SOURCE_REMOVE;
}

static gpointer
await_signals (gpointer context)
{
  while (TRUE)
    g_main_context_iteration (context, TRUE);
  return NULL;
}

/* On a thread of its own, so that a signal cuts short whatever the program is waiting for. */
static gpointer
catch_signals (gpointer unused)
{
  GCancellable *stopping = g_cancellable_new ();
  GMainContext *context = g_main_context_new ();
  g_autoptr (GSource) interrupt = g_unix_signal_source_new (SIGINT);
  g_autoptr (GSource) terminate = g_unix_signal_source_new (SIGTERM);

  g_source_set_callback (interrupt, on_interrupt, stopping, NULL);
  g_source_set_callback (terminate, on_terminate, stopping, NULL);
  g_source_attach (interrupt, context);
  g_source_attach (terminate, context);
  g_thread_unref (g_thread_new ("signals", await_signals, context));
  return stopping;
}

GCancellable *
bw_catch_stop_signals (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, catch_signals, NULL);
}

static void
let_go (const BwRounds *self, File *file)
{
  g_clear_pointer (&file->growth, bw_growth_free);
  if (file->item != NULL)
    self->end (g_steal_pointer (&file->item));
}

static gboolean
has_path (gconstpointer file, gconstpointer path)
{
  return g_str_equal (((const File *) file)->path, path);
}

static void
find_files (const BwInvocation *invocation, GPtrArray *files)
{
  g_autoptr (GArray) entries = bw_folder_expand ((const char *const *) invocation->paths, NULL);

  for (guint i = 0; i < entries->len; i++) {
    const BwEntry *entry = &g_array_index (entries, BwEntry, i);

    if (!g_file_test (entry->path, G_FILE_TEST_IS_DIR) &&
        !g_ptr_array_find_with_equal_func (files, entry->path, has_path, NULL))
      g_ptr_array_add (files,
                       g_memdup2 (&(File){ g_strdup (entry->path), entry->found }, sizeof (File)));
  }
}

static BwRound
take_up (const BwRounds *self, const BwInvocation *invocation, File *file)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (BwSource) source = bw_source_open (file->path, invocation->options, NULL, &error);

  if (source == NULL) {
    g_autofree char *waiting =
        g_strdup_printf (_ ("Waiting until it can be read. %s"), error->message);

    if (g_strcmp0 (waiting, file->complaint) != 0 &&
        bw_entry_error_matters (&(BwEntry){ file->path, file->found }, error))
      bw_fail (file->path, waiting);
    bw_entity_set_text (&file->complaint, waiting);
    return BW_ROUND_QUIET;
  }
  file->growth = bw_growth_new (source->files);
  file->stall = (BwStall){ .grown_us = g_get_real_time () };
  file->stalled = FALSE;
  if (file->growth != NULL)
    file->item = self->begin (file->path, source, self->data);
  return bw_follower_takes_format (source->format) ? BW_ROUND_GROWN : BW_ROUND_CLOSED;
}

static BwRound
look (const BwRounds *self, const BwInvocation *invocation, File *file)
{
  const BwGrowthChange change =
      file->growth != NULL ? bw_growth_look (file->growth) : BW_GROWTH_NONE;

  if (change == BW_GROWTH_BROKEN) {
    bw_fail (file->path, _ ("The file has gone or was overwritten. What comes now is taken as "
                            "another recording."));
    let_go (self, file);
  }
  if (file->growth == NULL)
    return take_up (self, invocation, file);
  if (change != BW_GROWTH_NONE) {
    if (file->stalled && change == BW_GROWTH_MORE)
      bw_fail (file->path, _ ("Data is coming again."));
    bw_stall_note_growth (&file->stall, g_get_real_time ());
    file->stalled = FALSE;
    return change == BW_GROWTH_CLOSED ? BW_ROUND_CLOSED : BW_ROUND_GROWN;
  }
  if (file->stalled || !bw_stall_is_due (&file->stall, g_get_real_time (), BW_STALL_LEAST_S))
    return BW_ROUND_QUIET;
  bw_fail (file->path, _ ("No more data is coming. If it should be, check the sensor."));
  file->stalled = TRUE;
  return BW_ROUND_STALLED;
}

BwExit
bw_rounds_run (const BwRounds *self, const BwInvocation *invocation)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_free);
  GCancellable *stopping = bw_catch_stop_signals ();
  gboolean good = TRUE;

  for (gboolean last = FALSE; good && !last;) {
    const gint64 next_us = g_get_monotonic_time () + ROUND_INTERVAL_US;

    last = g_cancellable_is_cancelled (stopping);
    find_files (invocation, files);
    for (guint i = 0; i < files->len && good; i++) {
      File *file = files->pdata[i];
      BwRound round = look (self, invocation, file);

      file->stalled |= round == BW_ROUND_CLOSED;
      if (last && round != BW_ROUND_CLOSED)
        round =
            g_atomic_int_get (&stop_signal) == SIGINT ? BW_ROUND_INTERRUPTED : BW_ROUND_TERMINATED;
      good = file->item == NULL || self->step (file->item, round, last ? NULL : stopping);
    }
    if (good)
      bw_wait_until (next_us, stopping);
  }
  for (guint i = 0; i < files->len; i++) {
    File *file = files->pdata[i];

    let_go (self, file);
    g_free (file->path);
    g_free (file->complaint);
  }
  return good ? BW_EXIT_OK : BW_EXIT_FAILED;
}
