/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps a recording's snapshot in step with the review. */

#include "review/model/bw-recording.h"

#include <glib/gi18n.h>

#include "review/import/bw-load-pool.h"

struct _BwRecording {
  GObject parent_instance;

  BwEntity *row;
  BwSnapshot *shown;
  /* The last load that ended, the one under way, and the description of the later of them. */
  BwLoad *finished;
  BwLoad *running;
  char *wanted;
  GCancellable *cancellable;
  gboolean cancelled;
};

G_DEFINE_FINAL_TYPE (BwRecording, bw_recording, G_TYPE_OBJECT)

static guint loaded_signal;

static void
stop_loading (BwRecording *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_pointer (&self->running, bw_load_unref);
}

static void
on_loaded (GObject *object, GAsyncResult *result, gpointer data)
{
  /* A load is cancelled before its recording goes, so @data is alive if it was not. */
  if (bw_load_run_finish (result) == NULL)
    return;

  BwRecording *self = data;

  g_clear_pointer (&self->finished, bw_load_unref);
  self->finished = g_steal_pointer (&self->running);
  g_clear_object (&self->cancellable);
  g_signal_emit (self, loaded_signal, 0);
}

/* Whether the load that added the recording is what loading it from the row set would give. */
static gboolean
can_adopt (const BwLoad *finished, const BwLoad *wanted)
{
  g_autoptr (BwOptions) used = bw_claim_strip_options (finished->options);
  g_autofree char *had = bw_settings_signature (&finished->settings);
  g_autofree char *has = bw_settings_signature (&wanted->settings);

  used->species =
      finished->analysis->species_assumed ? BW_SPECIES_UNKNOWN : finished->analysis->species.id;

  g_autofree char *used_query = bw_options_to_string (used);
  g_autofree char *wanted_query = bw_options_to_string (wanted->options);

  return g_str_equal (used_query, wanted_query) && g_str_equal (had, has) &&
         wanted->logger_path == NULL;
}

static void
load_if_needed (BwRecording *self, const BwRowSet *row_set, const BwSettings *settings)
{
  g_autoptr (BwLoad) load = bw_load_new_known (row_set, self->row, settings);
  g_autofree char *description = bw_load_describe (load);
  const gboolean adopted =
      self->wanted == NULL && self->finished != NULL && can_adopt (self->finished, load);

  if (g_strcmp0 (description, self->wanted) == 0)
    return;
  g_free (self->wanted);
  self->wanted = g_steal_pointer (&description);
  self->cancelled = FALSE;
  stop_loading (self);
  if (adopted)
    return;
  self->cancellable = g_cancellable_new ();
  self->running = g_steal_pointer (&load);
  bw_load_run_async (self->running, self->cancellable, on_loaded, self);
}

static gboolean
is_current (const BwRecording *self, const BwRowSet *row_set, const BwSettings *settings)
{
  const BwSnapshot *shown = self->shown;
  const BwEntity *subject = bw_row_set_get (row_set, self->row->recording.subject_id);

  return shown != NULL && shown->load == self->finished &&
         shown->marks == bw_row_set_get_marks (row_set, self->row->id) &&
         shown->subject_id == subject->id &&
         g_str_equal (shown->subject, bw_row_set_get_label (row_set, subject)) &&
         shown->named_by == subject->subject.named_by &&
         g_str_equal (shown->birth_date, subject->subject.birth_date) &&
         g_str_equal (shown->sex, subject->subject.sex) &&
         g_str_equal (shown->identifier, subject->subject.identifier) &&
         bw_settings_equal (&shown->assessment->settings, settings);
}

void
bw_recording_update (BwRecording *self, const BwRowSet *row_set, const BwSettings *settings)
{
  BwEntity *row = bw_entity_ref (bw_row_set_get (row_set, self->row->id));

  bw_entity_unref (self->row);
  self->row = row;
  load_if_needed (self, row_set, settings);
  if (is_current (self, row_set, settings))
    return;
  g_clear_pointer (&self->shown, bw_snapshot_unref);
  if (self->finished != NULL && self->finished->analysis != NULL)
    self->shown = bw_snapshot_new (self->finished, row_set, self->row, settings);
}

void
bw_recording_show (BwRecording *self, BwLoad *load)
{
  g_clear_pointer (&self->finished, bw_load_unref);
  self->finished = bw_load_ref (load);
  if (self->shown == NULL)
    return;

  g_autoptr (BwSnapshot) earlier = self->shown;

  self->shown = bw_snapshot_new_grown (earlier, load);
}

void
bw_recording_cancel (BwRecording *self)
{
  if (self->running == NULL)
    return;
  stop_loading (self);
  /* What was loaded before was for other options, and must not pass for the result. */
  g_clear_pointer (&self->finished, bw_load_unref);
  self->cancelled = TRUE;
}

void
bw_recording_invalidate (BwRecording *self)
{
  g_free (self->wanted);
  self->wanted = g_strdup ("");
}

const BwEntity *
bw_recording_get_row (BwRecording *self)
{
  return self->row;
}

BwSnapshot *
bw_recording_get_snapshot (BwRecording *self)
{
  return self->shown;
}

double
bw_recording_get_progress (BwRecording *self)
{
  return self->running != NULL
             ? (double) g_atomic_int_get (&self->running->progress) / BW_PROGRESS_DONE
             : -1;
}

char *
bw_recording_dup_problem (BwRecording *self)
{
  if (self->cancelled)
    return g_strdup (_ ("Its analysis was cancelled. Try again to see it on the wall."));
  if (self->running != NULL || self->finished == NULL)
    return NULL;
  if (self->finished->file_state != BW_FILE_SAME)
    return bw_file_state_explain (self->finished->file_state);
  return g_strdup (self->finished->error != NULL ? self->finished->error->message
                                                 : self->finished->environment_warning);
}

BwFileState
bw_recording_get_file_state (BwRecording *self)
{
  return self->finished != NULL ? self->finished->file_state : BW_FILE_SAME;
}

BwRecording *
bw_recording_new (const BwEntity *row, BwLoad *finished)
{
  BwRecording *self = g_object_new (BW_TYPE_RECORDING, NULL);

  self->row = bw_entity_ref (row);
  self->finished = finished != NULL ? bw_load_ref (finished) : NULL;
  return self;
}

static void
bw_recording_finalize (GObject *object)
{
  BwRecording *self = BW_RECORDING (object);

  stop_loading (self);
  bw_entity_unref (self->row);
  g_clear_pointer (&self->shown, bw_snapshot_unref);
  g_clear_pointer (&self->finished, bw_load_unref);
  g_free (self->wanted);
  G_OBJECT_CLASS (bw_recording_parent_class)->finalize (object);
}

static void
bw_recording_class_init (BwRecordingClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_recording_finalize;
  loaded_signal = g_signal_new ("loaded", BW_TYPE_RECORDING, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
}

static void
bw_recording_init (BwRecording *self)
{
}
