/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A review's rows in memory, and the questions that can be asked of them. */

#include "review/store/bw-row-set.h"

#include "formats/bw-folder.h"
#include "review/store/bw-namesakes.h"
#include "review/store/bw-rhythm-marks.h"

struct _BwRowSet {
  /* Both are keyed by a pointer to an id. Marks are many, so they are also listed by recording. */
  GHashTable *entities;
  GHashTable *others;
  GHashTable *marks;
  /* For each BwIndex, the rows that have a text. The lists borrow their rows. */
  GHashTable *indexes[BW_N_INDEXES];
  /* The subjects' labels by id, made when first asked for, which may be on any thread. */
  GHashTable *labels;
  GMutex labels_lock;
};

static GHashTable *
new_table (GDestroyNotify free_key, GDestroyNotify free_value)
{
  return g_hash_table_new_full (g_int64_hash, g_int64_equal, free_key, free_value);
}

BwRowSet *
bw_row_set_new (void)
{
  BwRowSet *self = g_new0 (BwRowSet, 1);

  self->entities = new_table (NULL, (GDestroyNotify) bw_entity_unref);
  self->labels = new_table (g_free, g_free);
  self->others = new_table (NULL, NULL);
  self->marks = new_table (g_free, (GDestroyNotify) g_ptr_array_unref);
  for (int i = 0; i < BW_N_INDEXES; i++)
    self->indexes[i] =
        g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  return self;
}

void
bw_row_set_free (BwRowSet *self)
{
  for (int i = 0; i < BW_N_INDEXES; i++)
    g_hash_table_unref (self->indexes[i]);
  g_hash_table_unref (self->labels);
  g_mutex_clear (&self->labels_lock);
  g_hash_table_unref (self->others);
  g_hash_table_unref (self->entities);
  g_hash_table_unref (self->marks);
  g_free (self);
}

static int
compare_numbers (gint64 a, gint64 b)
{
  return (a > b) - (a < b);
}

static int
compare_entities (gconstpointer first, gconstpointer second)
{
  const BwEntity *a = *(const BwEntity *const *) first;
  const BwEntity *b = *(const BwEntity *const *) second;
  int order = 0;

  if (a->table == BW_TABLE_SUBJECTS)
    order = g_str_equal (a->subject.name, b->subject.name)
                ? compare_numbers (a->subject.added_us, b->subject.added_us)
                : bw_name_compare (a->subject.name, b->subject.name);
  else if (a->table == BW_TABLE_EVENTS)
    order = compare_numbers (a->event.at_us, b->event.at_us);
  else if (a->table == BW_TABLE_RECORDINGS)
    order = compare_numbers (a->recording.added_us, b->recording.added_us);
  else if (a->table == BW_TABLE_MARKS)
    order = compare_numbers (a->mark.at_us, b->mark.at_us);
  return order != 0 ? order : compare_numbers (a->id, b->id);
}

/* Makes a recording's new list from the marks that have just come and those of the old that stand.
 */
static void
renew_marks (BwRowSet *self, gint64 recording_id, const GPtrArray *arrivals)
{
  const GPtrArray *lists[] = { bw_row_set_get_marks (self, recording_id), arrivals };
  GPtrArray *marks = bw_entity_list_new ();

  for (gsize k = 0; k < G_N_ELEMENTS (lists); k++)
    for (guint i = 0; lists[k] != NULL && i < lists[k]->len; i++) {
      const BwEntity *mark = lists[k]->pdata[i];

      if (bw_row_set_get (self, mark->id) == mark)
        g_ptr_array_add (marks, bw_entity_ref (mark));
    }
  g_ptr_array_sort (marks, compare_entities);
  g_hash_table_replace (self->marks, g_memdup2 (&recording_id, sizeof recording_id), marks);
}

char *
bw_name_fold (const char *name)
{
  g_autofree char *valid = g_utf8_make_valid (name, -1);
  g_autofree char *normal = g_utf8_normalize (valid, -1, G_NORMALIZE_NFKC);

  return g_strstrip (g_utf8_casefold (normal, -1));
}

/* NULL for a row that is not in the index. */
static char *
index_key (const BwEntity *row, BwIndex index)
{
  if (row->table == BW_TABLE_SUBJECTS && index == BW_INDEX_NAME)
    return bw_name_fold (row->subject.name);
  if (row->table == BW_TABLE_SUBJECTS && index == BW_INDEX_IDENTIFIER &&
      *row->subject.identifier != '\0')
    return g_strdup (row->subject.identifier);
  if (row->table != BW_TABLE_RECORDINGS)
    return NULL;
  if (index == BW_INDEX_SUBJECT)
    return g_strdup_printf ("%" G_GINT64_FORMAT, row->recording.subject_id);
  if (index == BW_INDEX_CONTENT)
    return g_strdup (row->recording.content);
  return index == BW_INDEX_URI ? g_strdup (row->recording.uri) : NULL;
}

static void
set_indexed (BwRowSet *self, const BwEntity *row, gboolean indexed)
{
  for (int index = 0; index < BW_N_INDEXES; index++) {
    g_autofree char *key = index_key (row, index);

    if (key == NULL)
      continue;

    GPtrArray *rows = g_hash_table_lookup (self->indexes[index], key);

    if (rows == NULL) {
      rows = g_ptr_array_new ();
      g_hash_table_insert (self->indexes[index], g_steal_pointer (&key), rows);
    }
    if (indexed)
      g_ptr_array_add (rows, (gpointer) row);
    else
      g_ptr_array_remove (rows, (gpointer) row);
  }
}

/* Marks are erased only together with their recording, and so with its whole list. */
static void
erase (BwRowSet *self, const BwEntity *row)
{
  const gint64 id = row->id;

  if (row->table == BW_TABLE_MARKS)
    g_hash_table_remove (self->marks, &row->mark.recording_id);
  g_hash_table_remove (self->others, &id);
  g_hash_table_remove (self->entities, &id);
}

gboolean
bw_row_set_put (BwRowSet *self, const GPtrArray *entities)
{
  g_autoptr (GHashTable) arrivals = new_table (NULL, (GDestroyNotify) g_ptr_array_unref);
  gboolean changed = FALSE;
  GHashTableIter iter;
  gpointer key;
  gpointer value;

  for (guint i = 0; i < entities->len; i++) {
    BwEntity *entity = entities->pdata[i];
    const BwEntity *before = bw_row_set_get (self, entity->id);

    if (bw_entity_equal (before, entity) || (before != NULL && before->table != entity->table))
      continue;
    changed = TRUE;
    if (entity->table == BW_TABLE_SUBJECTS)
      g_hash_table_remove_all (self->labels);
    if (before != NULL)
      set_indexed (self, before, FALSE);
    if (entity->removed == BW_ERASED) {
      if (before != NULL)
        erase (self, before);
      continue;
    }
    if (entity->table != BW_TABLE_MARKS) {
      set_indexed (self, entity, TRUE);
      g_hash_table_replace (self->others, &entity->id, entity);
    } else {
      if (!g_hash_table_contains (arrivals, &entity->mark.recording_id))
        g_hash_table_insert (arrivals, &entity->mark.recording_id, g_ptr_array_new ());
      g_ptr_array_add (g_hash_table_lookup (arrivals, &entity->mark.recording_id), entity);
    }
    g_hash_table_replace (self->entities, &entity->id, bw_entity_ref (entity));
  }
  g_hash_table_iter_init (&iter, arrivals);
  while (g_hash_table_iter_next (&iter, &key, &value))
    renew_marks (self, *(gint64 *) key, value);
  return changed;
}

gboolean
bw_row_set_drop_absent (BwRowSet *self, const GPtrArray *all)
{
  if (g_hash_table_size (self->entities) <= all->len)
    return FALSE;

  g_autoptr (GHashTable) present = new_table (NULL, NULL);
  g_autoptr (GPtrArray) held = bw_row_set_list_all (self);
  g_autoptr (GPtrArray) erased = bw_entity_list_new ();

  for (guint i = 0; i < all->len; i++)
    g_hash_table_add (present, &((BwEntity *) all->pdata[i])->id);
  for (guint i = 0; i < held->len; i++)
    if (!g_hash_table_contains (present, &((const BwEntity *) held->pdata[i])->id))
      g_ptr_array_add (erased, bw_entity_copy_removed (held->pdata[i], BW_ERASED));
  return bw_row_set_put (self, erased);
}

const BwEntity *
bw_row_set_get_in (const BwRowSet *self, BwTableId table, gint64 id)
{
  const BwEntity *row = bw_row_set_get (self, id);

  return row != NULL && row->table == table ? row : NULL;
}

const BwEntity *
bw_row_set_get (const BwRowSet *self, gint64 id)
{
  return g_hash_table_lookup (self->entities, &id);
}

static GPtrArray *
list_values (GHashTable *entities, BwTableId table, gboolean with_removed)
{
  GPtrArray *list = bw_entity_list_new ();
  GHashTableIter iter;
  gpointer value;

  g_hash_table_iter_init (&iter, entities);
  while (g_hash_table_iter_next (&iter, NULL, &value)) {
    const BwEntity *entity = value;

    if ((table == BW_N_TABLES || entity->table == table) && (with_removed || !entity->removed))
      g_ptr_array_add (list, bw_entity_ref (entity));
  }
  return list;
}

GPtrArray *
bw_row_set_list_all (const BwRowSet *self)
{
  return list_values (self->entities, BW_N_TABLES, TRUE);
}

GPtrArray *
bw_row_set_list (const BwRowSet *self, BwTableId table)
{
  GPtrArray *list =
      list_values (table == BW_TABLE_MARKS ? self->entities : self->others, table, FALSE);

  g_ptr_array_sort (list, compare_entities);
  return list;
}

GPtrArray *
bw_row_set_get_marks (const BwRowSet *self, gint64 recording_id)
{
  return g_hash_table_lookup (self->marks, &recording_id);
}

BwEntity *
bw_row_set_make_mark (const BwRowSet *self, gint64 recording_id, BwMarkKind kind, double from_s,
                      double to_s, const char *author)
{
  const GPtrArray *marks = bw_row_set_get_marks (self, recording_id);
  const BwEntity *latest = marks != NULL && marks->len > 0 ? marks->pdata[marks->len - 1] : NULL;
  BwEntity *entity = bw_entity_new (BW_TABLE_MARKS);

  entity->mark.recording_id = recording_id;
  entity->mark.from_s = from_s;
  entity->mark.to_s = to_s;
  /* A clock that is set back must not let an old decision override a new one. */
  entity->mark.at_us = MAX (g_get_real_time (), latest != NULL ? latest->mark.at_us + 1 : 0);
  bw_entity_set_text (&entity->mark.kind, bw_mark_kind_name (kind));
  bw_entity_set_text (&entity->mark.author, author);
  return entity;
}

BwEdits *
bw_marks_to_edits (const GPtrArray *marks)
{
  BwEdits *edits = bw_edits_new ();

  for (guint i = 0; marks != NULL && i < marks->len; i++) {
    const BwEntity *entity = marks->pdata[i];
    const BwMarkRow *mark = &entity->mark;
    const BwMarkKind kind = entity->removed ? BW_N_MARK_KINDS : bw_mark_kind_from_name (mark->kind);
    const BwBeatEdit beat = { mark->from_s, kind == BW_MARK_ADD_BEAT };

    if (kind == BW_MARK_KEEP || kind == BW_MARK_EXCLUDE)
      bw_spans_paint (edits->decisions, mark->from_s, mark->to_s,
                      kind == BW_MARK_KEEP ? BW_DECISION_KEEP : BW_DECISION_EXCLUDE);
    else if (kind == BW_MARK_REOPEN)
      bw_spans_erase (edits->decisions, mark->from_s, mark->to_s);
    else if (kind == BW_MARK_BAD || kind == BW_MARK_CLEAR)
      bw_spans_paint (edits->spans, mark->from_s, mark->to_s,
                      kind == BW_MARK_BAD ? BW_SPAN_MARKED : BW_SPAN_CLEARED);
    else if (kind == BW_MARK_ADD_BEAT || kind == BW_MARK_DELETE_BEAT)
      g_array_append_val (edits->beats, beat);
  }
  bw_rhythm_marks_apply (marks, edits);
  return edits;
}

const BwEntity *
bw_marks_find (const GPtrArray *marks, BwMarkKind kind, double from_s, double to_s)
{
  for (guint i = marks != NULL ? marks->len : 0; i-- > 0;) {
    const BwEntity *entity = marks->pdata[i];

    if (entity->removed || entity->mark.from_s >= to_s || entity->mark.to_s <= from_s)
      continue;

    const BwMarkKind found = bw_mark_kind_from_name (entity->mark.kind);

    if (found == kind || (kind == BW_MARK_KEEP && found == BW_MARK_EXCLUDE))
      return entity;
  }
  return NULL;
}

const char *
bw_row_set_get_setting (const BwRowSet *self, const char *key)
{
  g_autoptr (BwEntity) probe = bw_setting_row_new (key, "");
  const BwEntity *entity = bw_row_set_get (self, probe->id);

  return entity != NULL && entity->table == BW_TABLE_SETTINGS && !entity->removed
             ? entity->setting.value
             : "";
}

BwSettings
bw_row_set_get_settings (const BwRowSet *self)
{
  g_autoptr (GPtrArray) rows = list_values (self->others, BW_TABLE_SETTINGS, FALSE);
  BwSettings settings = bw_settings_standard ();

  for (guint i = 0; i < rows->len; i++) {
    const BwSettingRow *row = &((const BwEntity *) rows->pdata[i])->setting;

    bw_settings_parse (&settings, row->key, row->value, NULL);
  }
  return settings;
}

GPtrArray *
bw_row_set_plan_settings (const BwRowSet *self, const BwSettings *wanted)
{
  const BwSettings present = bw_row_set_get_settings (self);
  GPtrArray *rows = bw_entity_list_new ();
  const BwSetting *setting;

  for (guint i = 0; (setting = bw_setting_at (i)) != NULL; i++) {
    g_autofree char *value = bw_settings_spell (wanted, setting);
    g_autofree char *before = bw_settings_spell (&present, setting);

    if (!g_str_equal (value, before))
      g_ptr_array_add (rows, bw_setting_row_new (setting->key, value));
  }
  return rows;
}

GPtrArray *
bw_row_set_look_up (const BwRowSet *self, BwIndex index, const char *text)
{
  g_autofree char *key = index == BW_INDEX_NAME ? bw_name_fold (text) : g_strdup (text);
  GPtrArray *indexed = g_hash_table_lookup (self->indexes[index], key);
  GPtrArray *rows = bw_entity_list_new ();

  if (indexed != NULL)
    g_ptr_array_extend (rows, indexed, (GCopyFunc) (GCallback) bw_entity_ref, NULL);
  g_ptr_array_sort (rows, compare_entities);
  return rows;
}

GPtrArray *
bw_row_set_list_recordings (const BwRowSet *self, gint64 subject_id, gboolean with_removed)
{
  g_autofree char *key = g_strdup_printf ("%" G_GINT64_FORMAT, subject_id);
  GPtrArray *rows = bw_row_set_look_up (self, BW_INDEX_SUBJECT, key);

  for (guint i = rows->len; !with_removed && i-- > 0;)
    if (((const BwEntity *) rows->pdata[i])->removed)
      g_ptr_array_remove_index (rows, i);
  return rows;
}

static void
label_namesakes (const BwRowSet *self, const char *name)
{
  g_autoptr (GPtrArray) namesakes = bw_row_set_look_up (self, BW_INDEX_NAME, name);

  for (guint i = namesakes->len; i-- > 0;)
    if (((const BwEntity *) namesakes->pdata[i])->removed)
      g_ptr_array_remove_index (namesakes, i);

  g_auto (GStrv) labels = bw_namesakes_label (namesakes);

  for (guint i = 0; i < namesakes->len; i++)
    g_hash_table_insert (self->labels,
                         g_memdup2 (&((BwEntity *) namesakes->pdata[i])->id, sizeof (gint64)),
                         g_strdup (labels[i]));
}

const char *
bw_row_set_get_label (const BwRowSet *self, const BwEntity *subject)
{
  const BwEntity *held = bw_row_set_get_in (self, BW_TABLE_SUBJECTS, subject->id);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new ((GMutex *) &self->labels_lock);

  if (held == NULL || held->removed)
    return subject->subject.name;
  if (!g_hash_table_contains (self->labels, &held->id))
    label_namesakes (self, held->subject.name);
  return g_hash_table_lookup (self->labels, &held->id);
}

const BwEntity *
bw_row_set_find_label (const BwRowSet *self, const char *label)
{
  g_autofree char *name = g_strdup (label);

  for (char *bracket; (bracket = g_strrstr (name, " (")) != NULL;) {
    *bracket = '\0';

    g_autoptr (GPtrArray) namesakes = bw_row_set_look_up (self, BW_INDEX_NAME, name);

    for (guint i = 0; i < namesakes->len; i++)
      if (g_str_equal (bw_row_set_get_label (self, namesakes->pdata[i]), label))
        return namesakes->pdata[i];
  }
  return NULL;
}

const BwEntity *
bw_row_set_follow_merges (const BwRowSet *self, const BwEntity *subject)
{
  /* Two programs that merge in opposite directions at once can leave a circle. */
  for (guint i = 0; subject->removed && i < g_hash_table_size (self->others); i++) {
    const BwEntity *next =
        bw_row_set_get_in (self, BW_TABLE_SUBJECTS, subject->subject.merged_into);

    if (next == NULL)
      break;
    subject = next;
  }
  return subject;
}

/* The latest, and a removed one only if there is no other. */
static const BwEntity *
find_recording (const BwRowSet *self, BwIndex index, const char *text, gboolean or_removed)
{
  g_autoptr (GPtrArray) rows = bw_row_set_look_up (self, index, text);

  for (guint i = rows->len; i-- > 0;)
    if (!((const BwEntity *) rows->pdata[i])->removed)
      return rows->pdata[i];
  return or_removed && rows->len > 0 ? rows->pdata[rows->len - 1] : NULL;
}

const BwEntity *
bw_row_set_find_content (const BwRowSet *self, const char *content)
{
  return find_recording (self, BW_INDEX_CONTENT, content, TRUE);
}

const BwEntity *
bw_row_set_find_path (const BwRowSet *self, const char *path)
{
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autofree char *uri = g_filename_to_uri (absolute, NULL, NULL);

  return find_recording (self, BW_INDEX_URI, uri, FALSE);
}

BwOptions *
bw_row_set_get_options (const BwRowSet *self, const BwEntity *recording)
{
  const BwEntity *subject = bw_row_set_get (self, recording->recording.subject_id);
  BwOptions *options = bw_options_from_string (recording->recording.options);

  if (subject != NULL && subject->table == BW_TABLE_SUBJECTS)
    options->species = bw_species_from_name (subject->subject.species);
  return options;
}
