/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Many files on their way into a review: whose each would be, before any is added. */

#include "review/import/bw-import-table.h"

#include <glib/gi18n.h>

#include "formats/archives/bw-archive.h"
#include "formats/bw-folder.h"
#include "review/import/bw-subject-rule.h"
#include "review/model/bw-describe.h"

struct _BwImportTable {
  GObject parent_instance;

  BwReview *review;
  BwImporter *importer;
  GCancellable *cancellable;
  guint n_looking;
  GListStore *rows;
  GPtrArray *passed_over;
  BwSpeciesId species;
  BwImportCounts counts;
  /* The table itself is filling the rows, so their changes are not the user's. */
  gboolean previewing;
};

G_DEFINE_FINAL_TYPE (BwImportTable, bw_import_table, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct {
  GStrv paths;
  BwOptions *options;
  BwSettings settings;
  BwKnownFiles *known_files;
  GPtrArray *looks;
  GPtrArray *passed_over;
  /* There is something for the user to decide or to see. */
  gboolean open;
} Survey;

static void
survey_free (gpointer data)
{
  Survey *survey = data;

  g_strfreev (survey->paths);
  bw_options_free (survey->options);
  bw_known_files_unref (survey->known_files);
  g_ptr_array_unref (survey->looks);
  g_ptr_array_unref (survey->passed_over);
  g_free (survey);
}

static void
pass_over (Survey *survey, const char *path, const char *reason)
{
  g_autofree char *name = g_filename_display_basename (path);

  g_ptr_array_add (survey->passed_over, g_strdup_printf ("%s: %s", name, reason));
}

static void
look_at (Survey *survey, const BwEntry *entry, GCancellable *cancellable)
{
  g_autoptr (BwLoad) look = bw_load_new (entry->path, survey->options, &survey->settings);

  look->only_look = look->ask_species = TRUE;
  look->known_files = bw_known_files_ref (survey->known_files);
  bw_load_run (look, NULL, cancellable);
  if (look->error != NULL && !bw_error_is_question (look->error)) {
    survey->open |= bw_entry_error_matters (entry, look->error);
    pass_over (survey, entry->path, look->error->message);
    return;
  }

  const gboolean said = look->claim->named_by == BW_NAMED_BY_PERSON ||
                        *look->claim->identifier != '\0' || survey->options->subject != NULL ||
                        survey->options->identifier != NULL;

  survey->open |= look->same_id == 0 && (!said || look->error != NULL);
  g_ptr_array_add (survey->looks, g_steal_pointer (&look));
}

/* @used gives a reason for each file that was looked at or read with another; "" for none. */
static void
list_unused (Survey *survey, const char *folder, GHashTable *used)
{
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *path = g_canonicalize_filename (name, folder);
    const char *reason = g_hash_table_lookup (used, path);

    if (name[0] == '.' || g_strcmp0 (reason, "") == 0)
      continue;
    if (reason != NULL)
      pass_over (survey, path, reason);
    else if (g_file_test (path, G_FILE_TEST_IS_DIR) && g_file_test (path, G_FILE_TEST_IS_SYMLINK))
      pass_over (survey, path, _ ("It is a link to a folder. Open it by itself."));
    else if (g_file_test (path, G_FILE_TEST_IS_DIR))
      list_unused (survey, path, used);
    else if (bw_path_has_ending (path, ".env.csv"))
      pass_over (survey, path, _ ("It is read together with its recording."));
    else
      pass_over (survey, path, _ ("It is not a recording."));
  }
}

static void
survey_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Survey *survey = data;
  g_autoptr (GArray) entries = bw_folder_expand ((const char *const *) survey->paths, cancellable);
  g_autoptr (GHashTable) used = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0;
       entries->len > 1 && i < entries->len && !g_cancellable_is_cancelled (cancellable); i++)
    look_at (survey, &g_array_index (entries, BwEntry, i), cancellable);
  for (guint i = 0; i < survey->looks->len; i++) {
    const GPtrArray *files = ((const BwLoad *) survey->looks->pdata[i])->files;

    for (guint k = 1; files != NULL && k < files->len; k++)
      g_hash_table_insert (used, g_canonicalize_filename (files->pdata[k], NULL),
                           _ ("It is read together with its recording."));
  }
  for (guint i = 0; i < entries->len; i++) {
    g_autofree char *holder = bw_archive_find_holder (g_array_index (entries, BwEntry, i).path);

    g_hash_table_insert (used, g_canonicalize_filename (holder, NULL), (gpointer) "");
  }
  for (char **path = survey->paths; survey->open && *path != NULL; path++) {
    g_autofree char *absolute = g_canonicalize_filename (*path, NULL);

    list_unused (survey, absolute, used);
  }
  g_task_return_boolean (task, TRUE);
}

static guint
count_rows (BwImportTable *self)
{
  return g_list_model_get_n_items (G_LIST_MODEL (self->rows));
}

/* The store keeps it alive. */
static BwImportRow *
row_at (BwImportTable *self, guint index)
{
  g_autoptr (BwImportRow) row = g_list_model_get_item (G_LIST_MODEL (self->rows), index);

  return row;
}

static BwClaim *
claim_of (BwImportTable *self, BwImportRow *row)
{
  BwClaim *claim = bw_claim_copy (row->look->claim);

  bw_claim_apply_options (claim, row->look->path, row->said);
  if (row->said->species != BW_SPECIES_UNKNOWN) {
    claim->species = row->said->species;
    claim->species_yields = FALSE;
  } else if (claim->species == BW_SPECIES_UNKNOWN) {
    claim->species = self->species;
    claim->species_yields = TRUE;
  }
  return claim;
}

static char *
describe_row (BwImportTable *self, BwImportRow *row, const BwRuling *choice)
{
  const BwRowSet *row_set = bw_review_get_row_set (self->review);
  const BwEntity *present = bw_row_set_get_in (row_set, BW_TABLE_SUBJECTS, choice->subject->id);
  const BwEntity *same = bw_row_set_get (row_set, row->look->same_id);
  const GError *question = row->look->error;

  if (!bw_import_row_is_valid (row))
    return g_strdup (_ ("Give the start as a date and time, such as 2025-03-04 21:00."));
  if (choice->doubt != NULL)
    return g_strdup (choice->doubt);
  if (question != NULL && question->code != BW_ERROR_NEEDS_SPECIES) {
    g_autofree char *cause = bw_describe_without_options (question->message);

    return g_strdup_printf (_ ("Will be asked about. %s"), cause);
  }
  if (same != NULL && !same->removed && same->recording.subject_id == choice->subject->id)
    return g_strdup (_ ("Already in the review"));
  if (present != NULL)
    return g_strdup_printf (_ ("Joins “%s”"), bw_row_set_get_label (row_set, present));
  return g_strdup (choice->is_new ? _ ("New subject") : _ ("With a file above"));
}

/* @trial is the review as it would be with the rows above. */
static void
preview_row (BwImportTable *self, BwImportRow *row, BwRowSet *trial)
{
  const BwEntity *known =
      bw_row_set_get_in (trial, BW_TABLE_RECORDINGS,
                         row->look->same_id != 0 ? row->look->same_id : row->look->continued_id);
  const BwEntity *own =
      known != NULL ? bw_row_set_get_in (trial, BW_TABLE_SUBJECTS, known->recording.subject_id)
                    : NULL;
  g_autoptr (BwClaim) claim = claim_of (self, row);
  g_auto (BwRuling) choice = bw_subject_rule_choose (trial, claim, own);
  g_autofree char *note =
      row->included ? describe_row (self, row, &choice) : g_strdup (_ ("Left out"));
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();

  g_clear_pointer (&row->planned, bw_entity_unref);
  g_object_set (row, "note", note, NULL);
  if (!row->included)
    return;
  row->planned = bw_entity_ref (choice.subject);
  g_ptr_array_add (rows, bw_entity_ref (choice.subject));
  bw_row_set_put (trial, rows);
}

/* A cell that is being typed in is left as it is. */
static void
show_row (BwImportRow *row, const BwRowSet *trial, const BwImportRow *edited)
{
  const BwEntity *subject = row->planned != NULL ? bw_row_set_get (trial, row->planned->id) : NULL;

  if (subject == NULL)
    return;
  /* A later file may have filled in more of the subject. */
  bw_entity_unref (row->planned);
  row->planned = bw_entity_ref (subject);
  g_object_set (row, "species", (guint) bw_species_from_name (subject->subject.species), NULL);
  if (row != edited)
    g_object_set (row, "subject", subject->subject.name, "identifier", subject->subject.identifier,
                  NULL);
}

static void
preview (BwImportTable *self, const BwImportRow *edited)
{
  g_autoptr (GPtrArray) all = bw_row_set_list_all (bw_review_get_row_set (self->review));
  g_autoptr (BwRowSet) trial = bw_row_set_new ();
  g_autoptr (GHashTable) subjects = g_hash_table_new (NULL, NULL);

  self->previewing = TRUE;
  self->counts = (BwImportCounts){ 0 };
  bw_row_set_put (trial, all);
  for (guint i = 0; i < count_rows (self); i++)
    preview_row (self, row_at (self, i), trial);
  for (guint i = 0; i < count_rows (self); i++) {
    BwImportRow *row = row_at (self, i);

    show_row (row, trial, edited);
    if (row->planned == NULL)
      continue;
    self->counts.n_recordings++;
    self->counts.n_subjects += g_hash_table_add (subjects, row->planned);
    self->counts.n_without_species +=
        row->species == BW_SPECIES_UNKNOWN && row->look->error != NULL;
    self->counts.n_invalid += !bw_import_row_is_valid (row);
  }
  self->previewing = FALSE;
  g_signal_emit (self, changed_signal, 0);
}

static void
on_row_edited (BwImportTable *self, GParamSpec *spec, BwImportRow *row)
{
  if (self->previewing)
    return;
  if (g_str_equal (spec->name, "subject"))
    bw_options_set (row->said, "subject", row->subject, NULL);
  else if (g_str_equal (spec->name, "identifier"))
    bw_options_set (row->said, "identifier", row->identifier, NULL);
  else if (g_str_equal (spec->name, "start"))
    bw_options_set (row->said, "start", row->start, NULL);
  else if (g_str_equal (spec->name, "species"))
    row->said->species = row->species;
  preview (self, row);
}

static void
on_surveyed (GObject *object, GAsyncResult *result, gpointer data)
{
  const Survey *survey = g_task_get_task_data (G_TASK (result));

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;

  BwImportTable *self = data;

  if (!survey->open || survey->looks->len < 2) {
    bw_importer_add (self->importer, (const char *const *) survey->paths, survey->options);
  } else {
    g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_object_unref);

    for (guint i = 0; i < survey->looks->len; i++) {
      BwImportRow *row = bw_import_row_new (survey->looks->pdata[i]);

      bw_options_merge (row->said, survey->options);
      g_signal_connect_object (row, "notify", G_CALLBACK (on_row_edited), self, G_CONNECT_SWAPPED);
      g_ptr_array_add (rows, row);
    }
    g_list_store_splice (self->rows, count_rows (self), 0, rows->pdata, rows->len);
    g_ptr_array_extend (self->passed_over, survey->passed_over, (GCopyFunc) (GCallback) g_strdup,
                        NULL);
    bw_names_sort (self->passed_over);
  }
  self->n_looking--;
  preview (self, NULL);
}

void
bw_import_table_add (BwImportTable *self, const char *const *paths, const BwOptions *options)
{
  g_return_if_fail (BW_IS_IMPORT_TABLE (self) && paths != NULL);

  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_surveyed, self);
  const Survey survey = {
    .paths = g_strdupv ((char **) paths),
    .options = bw_options_copy (options),
    .settings = *bw_review_get_settings (self->review),
    .known_files = bw_known_files_new (bw_review_get_row_set (self->review)),
    .looks = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_load_unref),
    .passed_over = g_ptr_array_new_with_free_func (g_free),
  };

  self->n_looking++;
  g_task_set_task_data (task, g_memdup2 (&survey, sizeof survey), survey_free);
  g_task_run_in_thread (task, survey_in_thread);
  g_signal_emit (self, changed_signal, 0);
}

guint
bw_import_table_count_looking (BwImportTable *self)
{
  return self->n_looking;
}

GListModel *
bw_import_table_get_rows (BwImportTable *self)
{
  return G_LIST_MODEL (self->rows);
}

const GPtrArray *
bw_import_table_get_passed_over (BwImportTable *self)
{
  return self->passed_over;
}

BwImportCounts
bw_import_table_get_counts (BwImportTable *self)
{
  return self->counts;
}

void
bw_import_table_group (BwImportTable *self, BwSubjectFrom from, const char *name)
{
  for (guint i = 0; i < count_rows (self); i++) {
    row_at (self, i)->said->subject_from = from;
    bw_options_set (row_at (self, i)->said, "subject", name != NULL ? name : "", NULL);
  }
  preview (self, NULL);
}

void
bw_import_table_set_species (BwImportTable *self, BwSpeciesId species)
{
  if (self->species == species)
    return;
  self->species = species;
  preview (self, NULL);
}

static void
empty (BwImportTable *self)
{
  g_list_store_remove_all (self->rows);
  g_ptr_array_set_size (self->passed_over, 0);
  self->counts = (BwImportCounts){ 0 };
  g_signal_emit (self, changed_signal, 0);
}

void
bw_import_table_commit (BwImportTable *self)
{
  g_autoptr (BwKnownFiles) known_files = bw_known_files_new (bw_review_get_row_set (self->review));

  for (guint i = 0; i < count_rows (self); i++) {
    const BwImportRow *row = row_at (self, i);

    if (row->planned != NULL)
      bw_importer_add_previewed (self->importer, row->look->path, row->said, known_files,
                                 row->planned);
  }
  empty (self);
}

void
bw_import_table_cancel (BwImportTable *self)
{
  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  self->cancellable = g_cancellable_new ();
  self->n_looking = 0;
  empty (self);
}

BwImportTable *
bw_import_table_new (BwReview *review, BwImporter *importer)
{
  BwImportTable *self = g_object_new (BW_TYPE_IMPORT_TABLE, NULL);

  self->review = g_object_ref (review);
  self->importer = g_object_ref (importer);
  return self;
}

static void
bw_import_table_finalize (GObject *object)
{
  BwImportTable *self = BW_IMPORT_TABLE (object);

  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  g_list_store_remove_all (self->rows);
  g_object_unref (self->rows);
  g_ptr_array_unref (self->passed_over);
  g_object_unref (self->importer);
  g_object_unref (self->review);
  G_OBJECT_CLASS (bw_import_table_parent_class)->finalize (object);
}

static void
bw_import_table_class_init (BwImportTableClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_import_table_finalize;
  changed_signal = g_signal_new ("changed", BW_TYPE_IMPORT_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
bw_import_table_init (BwImportTable *self)
{
  self->cancellable = g_cancellable_new ();
  self->rows = g_list_store_new (BW_TYPE_IMPORT_ROW);
  self->passed_over = g_ptr_array_new_with_free_func (g_free);
}
