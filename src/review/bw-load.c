/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "review/bw-load.h"

#include <glib/gi18n.h>

#include "review/bw-cache.h"

BwLoad *
bw_load_new (const char *path, const BwOptions *options, const BwSettings *settings)
{
  BwLoad *self = g_atomic_rc_box_new0 (BwLoad);

  self->path = g_strdup (path);
  self->options = bw_options_copy (options);
  self->settings = *settings;
  self->environment = bw_series_list_new ();
  return self;
}

BwLoad *
bw_load_new_known (const BwLedger *ledger, const BwEntity *recording, const BwSettings *settings)
{
  const BwEntity *subject = bw_ledger_get (ledger, recording->recording.subject_id);
  g_autofree char *path = bw_identity_get_path (recording);
  g_autoptr (BwOptions) options = bw_ledger_get_options (ledger, recording);
  BwLoad *self = bw_load_new (path, options, settings);

  self->known = bw_entity_ref (recording);
  self->for_review = self->for_display = TRUE;
  if (subject != NULL && subject->table == BW_TABLE_SUBJECTS)
    self->logger_path = g_filename_from_uri (subject->subject.logger, NULL, NULL);
  return self;
}

static void
load_clear (gpointer data)
{
  BwLoad *self = data;

  g_free (self->path);
  g_free (self->logger_path);
  g_free (self->kind);
  g_free (self->environment_warning);
  bw_options_free (self->options);
  g_ptr_array_unref (self->environment);
  g_clear_pointer (&self->relinkable, g_ptr_array_unref);
  g_clear_pointer (&self->known, bw_entity_unref);
  g_clear_pointer (&self->identity, bw_entity_unref);
  g_clear_pointer (&self->analysis, bw_analysis_unref);
  g_clear_error (&self->error);
}

BwLoad *
bw_load_ref (BwLoad *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
bw_load_unref (BwLoad *self)
{
  g_atomic_rc_box_release_full (self, load_clear);
}

char *
bw_file_state_explain (BwFileState state)
{
  return g_strdup (state == BW_FILE_MISSING
                       ? _ ("The file is no longer where it was. Add it from its new place, and "
                            "its decisions come back.")
                       : _ ("The file has changed since it was reviewed. Add it again to review "
                            "the new content, or put the original back."));
}

/* The subject's name alters no figure, and a new recording must get the key it will have later. */
static char *
make_key (const BwLoad *self, const BwEntity *recording, BwSpeciesId species)
{
  g_autoptr (BwOptions) options = bw_options_copy (self->options);

  g_clear_pointer (&options->subject, g_free);
  options->species = species;
  return bw_cache_key (recording->recording.content, options, &self->settings);
}

static BwInput *
open_input (BwLoad *self, GCancellable *cancellable)
{
  g_autoptr (BwInput) input =
      bw_input_open (self->path, self->options, &self->settings, cancellable, &self->error);

  if (input == NULL || !input->species_assumed || input->signal == BW_SIGNAL_FETAL)
    return g_steal_pointer (&input);
  if (self->usual_species != BW_SPECIES_UNKNOWN) {
    self->options->species = self->usual_species;
    return bw_input_open (self->path, self->options, &self->settings, cancellable, &self->error);
  }
  if (!self->ask_species)
    return g_steal_pointer (&input);
  self->kind = g_strdup_printf ("%s %d %.0f", input->source->format, input->signal, input->rate_hz);
  bw_set_error (&self->error, BW_ERROR_NEEDS_SPECIES, _ ("The file does not give the species."));
  return NULL;
}

/* A moved file must not be asked about again, and may not even open without its old answers. */
static void
recall_options (BwLoad *self, GCancellable *cancellable)
{
  g_autoptr (GHashTable) contents = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  for (guint i = 0; self->relinkable != NULL && i < self->relinkable->len; i++) {
    const BwLoad *moved = self->relinkable->pdata[i];

    if (!bw_identity_is_at (moved->known, self->path, contents, cancellable))
      continue;

    BwOptions *options = bw_options_copy (moved->options);

    bw_options_merge (options, self->options);
    bw_options_free (self->options);
    self->options = options;
    self->ask_species = FALSE;
    self->usual_species = BW_SPECIES_UNKNOWN;
    return;
  }
}

static void
analyse (BwLoad *self, const BwRun *run)
{
  recall_options (self, run->cancellable);
  g_autoptr (BwInput) input = open_input (self, run->cancellable);

  if (input == NULL)
    return;
  if (self->for_review && self->known == NULL &&
      (self->identity = bw_identity_of (input->original, run->cancellable, &self->error)) == NULL)
    return;
  self->analysis = bw_analyse (input, run, &self->error);
  if (self->analysis == NULL || !self->for_review)
    return;

  g_autofree char *key = self->known != NULL
                             ? make_key (self, self->known, self->options->species)
                             : make_key (self, self->identity, input->original->species);

  bw_cache_store (key, self->analysis);

  BwAnalysis *mapped = bw_cache_load (key);

  if (mapped != NULL) {
    bw_analysis_unref (self->analysis);
    self->analysis = mapped;
  }
}

static void
add_environment (BwLoad *self, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) read = bw_environment_read (path, self->analysis->start, &error);
  g_autofree char *name = g_filename_display_basename (path);

  if (read != NULL && bw_environment_match (self->environment, read, self->analysis->start,
                                            self->analysis->duration_s))
    return;
  g_free (self->environment_warning);
  self->environment_warning =
      read == NULL
          ? g_strdup_printf (_ ("The environment in “%s” was not read. %s"), name, error->message)
          : g_strdup_printf (_ ("“%s” has no reading from this recording’s time. Check both "
                                "clocks, or give the recording a start time."),
                             name);
}

void
bw_load_run (BwLoad *self, BwCrew *crew, GCancellable *cancellable)
{
  const BwRun run = { crew, cancellable, &self->progress, self->for_display || self->for_review };

  if (self->known != NULL) {
    g_autofree char *key = make_key (self, self->known, self->options->species);

    self->file_state = bw_identity_check (self->known, cancellable);
    self->analysis = bw_cache_load (key);
  }
  if (self->analysis == NULL && self->file_state != BW_FILE_SAME) {
    g_autofree char *cause = bw_file_state_explain (self->file_state);

    bw_set_error (&self->error, BW_ERROR_UNREADABLE, "%s", cause);
  } else if (self->analysis == NULL) {
    analyse (self, &run);
  }

  if (self->analysis != NULL && self->for_display) {
    g_autofree char *beside = bw_environment_find_beside (self->path);

    if (beside != NULL)
      add_environment (self, beside);
    if (self->logger_path != NULL)
      add_environment (self, self->logger_path);
  }
  g_atomic_int_set (&self->progress, BW_PROGRESS_DONE);
}

static void
run_in_pool (gpointer data, gpointer crew)
{
  g_autoptr (GTask) task = data;

  if (g_task_return_error_if_cancelled (task))
    return;
  bw_crew_enter (crew);
  bw_load_run (g_task_get_task_data (task), crew, g_task_get_cancellable (task));
  bw_crew_leave (crew);
  g_task_return_boolean (task, TRUE);
}

/* A pool of its own, so that a night's analyses never hold up a save or an export. */
static gpointer
start_pool (gpointer unused)
{
  static BwCrew crew;

  crew.n_free = (int) g_get_num_processors ();
  return g_thread_pool_new (run_in_pool, &crew, crew.n_free, FALSE, NULL);
}

void
bw_load_run_async (BwLoad *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                   gpointer data)
{
  static GOnce pool = G_ONCE_INIT;
  GTask *task = g_task_new (NULL, cancellable, callback, data);

  /* Below drawing and input, so that the window stays lively while results pour in. */
  g_task_set_priority (task, G_PRIORITY_DEFAULT_IDLE);
  g_task_set_task_data (task, bw_load_ref (self), (GDestroyNotify) bw_load_unref);
  g_thread_pool_push (g_once (&pool, start_pool, NULL), task, NULL);
}

BwLoad *
bw_load_run_finish (GAsyncResult *result)
{
  return g_task_propagate_boolean (G_TASK (result), NULL) ? g_task_get_task_data (G_TASK (result))
                                                          : NULL;
}

const BwEntity *
bw_load_get_row (const BwLoad *self)
{
  return self->known != NULL ? self->known : self->identity;
}

void
bw_load_move (BwLoad *self, const char *folder)
{
  g_autofree char *before = bw_identity_get_path (self->identity);
  g_autofree char *name = g_path_get_basename (before);

  g_free (self->path);
  self->path = g_build_filename (folder, name, NULL);
  g_free (self->identity->recording.uri);
  self->identity->recording.uri = g_filename_to_uri (self->path, NULL, NULL);
}

char *
bw_load_describe (const BwLoad *self)
{
  g_autofree char *key = make_key (self, self->known, self->options->species);

  return g_strjoin ("\n", key, self->path, self->known->recording.stamp, self->logger_path, NULL);
}

/* Files that devices name alike for every patient must not end up as one subject. */
static gboolean
is_generic_name (const char *name)
{
  return bw_label_role (name, "") != BW_ROLE_UNKNOWN ||
         g_regex_match_simple (
             "^(data|export|record(ing)?|untitled|signal|output|log|test)?[\\d\\W_]*$", name,
             G_REGEX_CASELESS, 0);
}

static BwEntity *
find_subject (const BwLoad *self, const BwLedger *ledger)
{
  const BwAnalysis *analysis = self->analysis;
  const char *name = self->options->subject != NULL ? self->options->subject : analysis->subject;
  const char *species =
      bw_species_name (analysis->species_assumed ? BW_SPECIES_UNKNOWN : analysis->species.id);
  g_autoptr (GPtrArray) subjects = bw_ledger_list (ledger, BW_TABLE_SUBJECTS);
  g_autofree char *stem = bw_path_stem (self->path);
  const gboolean may_join =
      self->options->subject != NULL || !g_str_equal (stem, name) || !is_generic_name (name);

  for (guint i = 0; may_join && i < subjects->len; i++) {
    const BwEntity *subject = subjects->pdata[i];

    if (g_str_equal (subject->subject.name, name) &&
        (analysis->species_assumed || g_str_equal (subject->subject.species, species)))
      return bw_entity_ref (subject);
  }

  BwEntity *subject = bw_entity_new (BW_TABLE_SUBJECTS);

  bw_entity_set_text (&subject->subject.name, name);
  bw_entity_set_text (&subject->subject.species, species);
  return subject;
}

/* The subject that a known recording goes to: its own, unless the user has named another. */
static BwEntity *
subject_for (const BwLoad *self, const BwLedger *ledger, const BwEntity *known)
{
  const BwEntity *own = known != NULL ? bw_ledger_get (ledger, known->recording.subject_id) : NULL;

  if (own == NULL || own->table != BW_TABLE_SUBJECTS ||
      (self->options->subject != NULL && !g_str_equal (self->options->subject, own->subject.name)))
    return find_subject (self, ledger);

  BwEntity *subject = bw_entity_copy_removed (own, FALSE);

  if (self->options->species != BW_SPECIES_UNKNOWN && self->usual_species == BW_SPECIES_UNKNOWN)
    bw_entity_set_text (&subject->subject.species, bw_species_name (self->options->species));
  return subject;
}

GPtrArray *
bw_load_plan_add (const BwLoad *self, const BwLedger *ledger)
{
  const BwEntity *same = bw_ledger_find_content (ledger, self->identity->recording.content);
  const BwEntity *displaced = bw_ledger_find_path (ledger, self->path);
  g_autoptr (BwOptions) options =
      bw_options_from_string (same != NULL ? same->recording.options : NULL);
  BwEntity *subject = subject_for (self, ledger, same != NULL ? same : displaced);
  BwEntity *recording = bw_entity_copy (self->identity);
  GPtrArray *rows = bw_entity_list_new ();

  /* Who and what species it is belongs to the subject. */
  bw_options_merge (options, self->options);
  g_clear_pointer (&options->subject, g_free);
  options->species = BW_SPECIES_UNKNOWN;
  g_free (recording->recording.options);
  recording->recording.options = bw_options_to_string (options);
  recording->recording.subject_id = subject->id;
  recording->recording.added_us = same != NULL ? same->recording.added_us : g_get_real_time ();
  if (same != NULL) {
    recording->id = same->id;
    bw_entity_set_text (&recording->recording.origin, same->recording.origin);
  }
  if (displaced != NULL && displaced != same)
    g_ptr_array_add (rows, bw_entity_copy_removed (displaced, TRUE));
  g_ptr_array_add (rows, subject);
  g_ptr_array_add (rows, recording);
  return rows;
}
