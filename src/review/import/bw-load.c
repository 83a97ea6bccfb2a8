/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Analyses one recording or takes it from the cache, and finds its environment. */

#include "review/import/bw-load.h"

#include <glib/gi18n.h>

#include "detect/bw-input-open.h"
#include "formats/bw-environment.h"
#include "formats/bw-formats.h"
#include "formats/bw-growth.h"
#include "review/import/bw-cache.h"
#include "review/import/bw-lent.h"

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
bw_load_new_known (const BwRowSet *row_set, const BwEntity *recording, const BwSettings *settings)
{
  const BwEntity *subject = bw_row_set_get (row_set, recording->recording.subject_id);
  g_autofree char *path = bw_identity_get_path (recording);
  g_autoptr (BwOptions) options = bw_row_set_get_options (row_set, recording);
  BwLoad *self = bw_load_new (path, options, settings);

  self->known = bw_entity_ref (recording);
  self->for_review = self->for_display = TRUE;
  if (subject != NULL && subject->table == BW_TABLE_SUBJECTS)
    self->logger_path = g_filename_from_uri (subject->subject.logger, NULL, NULL);
  return self;
}

BwLoad *
bw_load_new_grown (const BwLoad *before, BwAnalysis *analysis)
{
  BwLoad *self = bw_load_new (before->path, before->options, &before->settings);

  self->known = bw_entity_ref (bw_load_get_row (before));
  self->logger_path = g_strdup (before->logger_path);
  self->for_review = self->for_display = self->grown = TRUE;
  self->progress = BW_PROGRESS_DONE;
  self->analysis = bw_analysis_ref (analysis);
  g_ptr_array_unref (self->environment);
  self->environment = g_ptr_array_ref (before->environment);
  self->environment_warning = g_strdup (before->environment_warning);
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
  g_clear_pointer (&self->known_files, bw_known_files_unref);
  g_clear_pointer (&self->subject, bw_entity_unref);
  g_clear_pointer (&self->claim, bw_claim_free);
  g_clear_pointer (&self->files, g_ptr_array_unref);
  g_clear_pointer (&self->start, g_date_time_unref);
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
  g_autoptr (BwOptions) options = bw_claim_strip_options (self->options);

  options->species = species;
  return bw_cache_key (recording->recording.content, options, &self->settings);
}

/* The file is opened without the subject's options, so that what it says itself is known. */
static BwInput *
open_and_claim (BwLoad *self, GCancellable *cancellable)
{
  g_autoptr (BwOptions) options = bw_claim_strip_options (self->options);
  BwInput *input = bw_input_open (self->path, options, &self->settings, cancellable, &self->error);
  /* A file that needs an answer may still say whose it is. */
  g_autoptr (BwSource) source = NULL;

  if (input != NULL)
    source = bw_source_ref (input->original);
  else if (self->only_look && bw_error_is_question (self->error))
    source = bw_source_open (self->path, options, cancellable, NULL);
  g_clear_pointer (&self->claim, bw_claim_free);
  self->claim = bw_claim_new (self->path, source);
  self->claim->species_yields = self->options->species != self->asked_species;
  if (!self->only_look) {
    bw_claim_apply_options (self->claim, self->path, self->options);
  } else if (source != NULL && self->files == NULL) {
    self->files = g_ptr_array_ref (source->files);
    self->start = source->start != NULL ? g_date_time_ref (source->start) : NULL;
  }
  return input;
}

static BwInput *
open_input (BwLoad *self, GCancellable *cancellable)
{
  g_autoptr (BwInput) input = open_and_claim (self, cancellable);

  if (input == NULL || !input->species_assumed || input->signal == BW_SIGNAL_FETAL)
    return g_steal_pointer (&input);
  if (self->usual_species != BW_SPECIES_UNKNOWN) {
    self->options->species = self->usual_species;
    return open_and_claim (self, cancellable);
  }
  if (!self->ask_species)
    return g_steal_pointer (&input);
  self->kind = g_strdup_printf ("%s %d %.0f", input->source->format, input->signal, input->rate_hz);
  bw_set_error (&self->error, BW_ERROR_NEEDS_SPECIES, _ ("The file does not give the species."));
  return NULL;
}

/* A known file must not be asked about again, and may not even open without its old answers. They
 * go with its bytes, never with its path. */
static void
recall_options (BwLoad *self, GPtrArray *identities, GCancellable *cancellable)
{
  const BwKnownFile *same =
      bw_known_files_find (self->known_files, self->path, identities, cancellable);
  const BwKnownFile *known =
      same != NULL ? same : bw_known_files_find_continued (self->known_files, self->path);

  if (known == NULL)
    return;
  if (same == NULL) {
    self->continued_id = known->row->id;
  } else {
    self->same_id = same->row->id;
    if (!self->only_look && !bw_file_state_is_intact (bw_identity_check (same->row, cancellable)))
      self->lost_id = same->row->id;
  }

  BwOptions *options = bw_options_copy (known->options);

  bw_options_merge (options, self->options);
  bw_options_free (self->options);
  self->options = options;
  self->ask_species = FALSE;
  self->usual_species = BW_SPECIES_UNKNOWN;
}

/* Hashes the files, unless one of @identities is of just these. */
static BwEntity *
identify (BwLoad *self, const GPtrArray *files, const GPtrArray *identities,
          GCancellable *cancellable)
{
  g_autofree char *parts = bw_identity_name_parts (files);

  for (guint i = 0; i < identities->len; i++) {
    const BwEntity *identity = identities->pdata[i];

    if (g_str_equal (identity->recording.parts, parts) && bw_identity_is_untouched (identity))
      return bw_entity_ref (identity);
  }
  return bw_identity_of (files, cancellable, &self->error);
}

/* A file's time may lag the clock by a tick. */
static gboolean
was_written_since (const GPtrArray *files, gint64 time_us)
{
  g_autoptr (BwGrowth) growth = bw_growth_new (files);
  const gint64 modified_us = growth != NULL ? bw_growth_get_modified_us (growth) : 0;

  return modified_us > time_us - 10 * G_TIME_SPAN_MILLISECOND && modified_us <= g_get_real_time ();
}

static void
analyse (BwLoad *self, const BwRun *run)
{
  g_autoptr (GPtrArray) identities = bw_entity_list_new ();

  self->asked_species = self->options->species;
  if (self->known_files != NULL)
    recall_options (self, identities, run->cancellable);

  const gint64 opened_us = g_get_real_time ();
  g_autoptr (BwInput) input = open_input (self, run->cancellable);

  if (input == NULL || self->only_look)
    return;
  if (self->for_review && self->known == NULL &&
      (self->identity = identify (self, input->original->files, identities, run->cancellable)) ==
          NULL)
    return;
  /* The analysis is cached under the identity, and must not lack what was added in between. */
  if (self->identity != NULL && was_written_since (input->original->files, opened_us)) {
    bw_input_unref (input);
    if ((input = open_input (self, run->cancellable)) == NULL)
      return;
  }
  self->analysis = bw_pipeline_run (input, run, &self->error);
  if (self->analysis == NULL || !self->for_review || self->grown)
    return;
  if (self->known == NULL && !bw_lent_keep (&self->identity, run->cancellable, &self->error)) {
    g_clear_pointer (&self->analysis, bw_analysis_unref);
    return;
  }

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
bw_load_run (BwLoad *self, BwThreadBudget *budget, GCancellable *cancellable)
{
  const BwRun run = { budget, cancellable, &self->progress, self->for_display || self->for_review };

  if (self->known != NULL) {
    g_autofree char *key = make_key (self, self->known, self->options->species);

    self->file_state = bw_identity_check (self->known, cancellable);
    self->grown = self->file_state == BW_FILE_GROWN;
    if (self->grown)
      self->file_state = BW_FILE_SAME;
    else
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
