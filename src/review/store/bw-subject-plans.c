/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rows that edit, merge, split, remove and erase subjects, and move their recordings. */

#include "review/store/bw-subject-plans.h"

#include <glib/gi18n.h>

#include "base/bw-file.h"

#define SECONDS_A_DAY 86400

static const BwEntity *
subject_of (const BwRowSet *row_set, const BwEntity *recording)
{
  return bw_row_set_get_in (row_set, BW_TABLE_SUBJECTS, recording->recording.subject_id);
}

static char *
file_name_of (const BwEntity *recording)
{
  g_autofree char *path = g_filename_from_uri (recording->recording.uri, NULL, NULL);

  return g_filename_display_basename (path != NULL ? path : recording->recording.uri);
}

gboolean
bw_birth_date_is_valid (const char *text)
{
  if (!g_regex_match_simple ("^\\d{4}-\\d\\d-\\d\\d$", text, G_REGEX_DOLLAR_ENDONLY, 0))
    return FALSE;

  g_autofree char *midnight = g_strconcat (text, "T00:00:00Z", NULL);
  g_autoptr (GDateTime) day = g_date_time_new_from_iso8601 (midnight, NULL);

  return day != NULL &&
         g_date_time_to_unix (day) < g_get_real_time () / G_USEC_PER_SEC + SECONDS_A_DAY;
}

GPtrArray *
bw_plan_edit (const BwRowSet *row_set, const BwEntity *edited, const char *author)
{
  static const struct {
    const char *title;
    gsize offset;
  } fields[] = {
    { N_ ("Name"), G_STRUCT_OFFSET (BwEntity, subject.name) },
    { N_ ("Identifier"), G_STRUCT_OFFSET (BwEntity, subject.identifier) },
    { N_ ("Species"), G_STRUCT_OFFSET (BwEntity, subject.species) },
    { N_ ("Date of birth"), G_STRUCT_OFFSET (BwEntity, subject.birth_date) },
    { N_ ("Sex"), G_STRUCT_OFFSET (BwEntity, subject.sex) },
  };
  const BwEntity *before = bw_row_set_get_in (row_set, BW_TABLE_SUBJECTS, edited->id);

  g_return_val_if_fail (before != NULL, NULL);

  g_autoptr (GString) changes = g_string_new (NULL);
  GPtrArray *rows = bw_entity_list_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++) {
    const char *was = G_STRUCT_MEMBER (const char *, before, fields[i].offset);
    const char *is = G_STRUCT_MEMBER (const char *, edited, fields[i].offset);

    if (!g_str_equal (was, is))
      g_string_append_printf (changes, " · %s: %s → %s", _ (fields[i].title),
                              *was != '\0' ? was : "–", *is != '\0' ? is : "–");
  }
  if (changes->len == 0)
    return rows;

  BwEntity *subject = bw_entity_copy (edited);

  if (!g_str_equal (before->subject.name, edited->subject.name))
    subject->subject.named_by = BW_NAMED_BY_PERSON;
  g_ptr_array_add (rows, subject);
  g_ptr_array_add (rows, bw_event_row_new (subject->id, 0, 0, author,
                                           g_strconcat (bw_row_set_get_label (row_set, before),
                                                        changes->str, NULL)));
  return rows;
}

void
bw_plan_drop_if_empty (GPtrArray *rows, const BwRowSet *row_set, gint64 subject_id)
{
  const BwEntity *subject = bw_row_set_get_in (row_set, BW_TABLE_SUBJECTS, subject_id);
  g_autoptr (GPtrArray) left = bw_row_set_list_recordings (row_set, subject_id, FALSE);

  for (guint i = 0; i < rows->len; i++) {
    const BwEntity *row = rows->pdata[i];

    if (row->table == BW_TABLE_RECORDINGS &&
        (row->removed || row->recording.subject_id != subject_id))
      g_ptr_array_remove (left, (gpointer) bw_row_set_get (row_set, row->id));
  }
  if (subject != NULL && left->len == 0)
    g_ptr_array_add (rows, bw_entity_copy_removed (subject, TRUE));
}

/* What says who a subject is, besides its name. */
static const gsize particulars[] = {
  G_STRUCT_OFFSET (BwEntity, subject.identifier),
  G_STRUCT_OFFSET (BwEntity, subject.species),
  G_STRUCT_OFFSET (BwEntity, subject.birth_date),
  G_STRUCT_OFFSET (BwEntity, subject.sex),
};

gboolean
bw_subjects_differ (const BwEntity *a, const BwEntity *b)
{
  for (gsize i = 0; i < G_N_ELEMENTS (particulars); i++) {
    const char *first = G_STRUCT_MEMBER (const char *, a, particulars[i]);
    const char *second = G_STRUCT_MEMBER (const char *, b, particulars[i]);

    if (*first != '\0' && *second != '\0' && !g_str_equal (first, second))
      return TRUE;
  }
  return FALSE;
}

static BwEntity *
take_blanks_from (const BwEntity *into, const BwEntity *subject)
{
  BwEntity *whole = bw_entity_copy (into);

  for (gsize i = 0; i < G_N_ELEMENTS (particulars); i++)
    if (*G_STRUCT_MEMBER (const char *, whole, particulars[i]) == '\0')
      bw_entity_set_text (G_STRUCT_MEMBER_P (whole, particulars[i]),
                          G_STRUCT_MEMBER (const char *, subject, particulars[i]));
  if (*whole->subject.logger == '\0')
    bw_entity_set_text (&whole->subject.logger, subject->subject.logger);
  return whole;
}

GPtrArray *
bw_plan_merge (const BwRowSet *row_set, const BwEntity *subject, const BwEntity *into,
               const char *author)
{
  g_autoptr (GPtrArray) recordings = bw_row_set_list_recordings (row_set, subject->id, TRUE);
  GPtrArray *rows = bw_entity_list_new ();

  if (subject->id == into->id)
    return rows;

  BwEntity *merged = bw_entity_copy_removed (subject, TRUE);

  merged->subject.merged_into = into->id;
  g_ptr_array_add (rows, merged);
  g_ptr_array_add (rows, take_blanks_from (into, subject));
  for (guint i = 0; i < recordings->len; i++) {
    BwEntity *recording = bw_entity_copy (recordings->pdata[i]);

    recording->recording.subject_id = into->id;
    if (recording->recording.merged_from == 0)
      recording->recording.merged_from = subject->id;
    g_ptr_array_add (rows, recording);
  }
  g_ptr_array_add (rows, bw_event_row_new (into->id, subject->id, 0, author,
                                           g_strdup_printf (_ ("“%s” was merged into “%s”."),
                                                            bw_row_set_get_label (row_set, subject),
                                                            bw_row_set_get_label (row_set, into))));
  return rows;
}

static BwEntity *
make_split_subject (const BwRowSet *row_set, const BwEntity *recording, const BwEntity *from)
{
  const BwEntity *former =
      bw_row_set_get_in (row_set, BW_TABLE_SUBJECTS, recording->recording.merged_from);

  if (former != NULL && former != from) {
    BwEntity *revived = bw_entity_copy_removed (former, FALSE);

    revived->subject.merged_into = 0;
    return revived;
  }

  g_autofree char *name = file_name_of (recording);
  g_autofree char *stem = bw_path_stem (name);
  BwEntity *subject = bw_entity_new (BW_TABLE_SUBJECTS);

  bw_entity_set_text (&subject->subject.name, stem);
  bw_entity_set_text (&subject->subject.species, from->subject.species);
  bw_entity_set_text (&subject->subject.sender, recording->recording.sender);
  if (!g_str_equal (recording->recording.identifier, from->subject.identifier))
    bw_entity_set_text (&subject->subject.identifier, recording->recording.identifier);
  subject->subject.added_us = g_get_real_time ();
  return subject;
}

/* An identifier that came with a merge leaves with its subject, or both would answer to it. */
static void
give_identifier_back (GPtrArray *rows, const BwRowSet *row_set, const BwEntity *from,
                      const GPtrArray *leaving, const BwEntity *to)
{
  g_autoptr (GPtrArray) own = bw_row_set_list_recordings (row_set, from->id, FALSE);
  gboolean in_use = own->len <= leaving->len;

  for (guint i = 0; i < own->len; i++)
    in_use |= !g_ptr_array_find ((GPtrArray *) leaving, own->pdata[i], NULL) &&
              g_str_equal (((const BwEntity *) own->pdata[i])->recording.identifier,
                           from->subject.identifier);
  if (in_use || !g_str_equal (from->subject.identifier, to->subject.identifier))
    return;

  BwEntity *rest = bw_entity_copy (from);

  bw_entity_set_text (&rest->subject.identifier, "");
  g_ptr_array_add (rows, rest);
}

GPtrArray *
bw_plan_move (const BwRowSet *row_set, const GPtrArray *recordings, const BwEntity *into,
              const char *author)
{
  g_return_val_if_fail (recordings->len > 0, NULL);

  const BwEntity *first = recordings->pdata[0];
  const BwEntity *from = subject_of (row_set, first);
  GPtrArray *rows = bw_entity_list_new ();

  if (from == NULL || from == into)
    return rows;

  BwEntity *to = into != NULL ? bw_entity_copy (into) : make_split_subject (row_set, first, from);

  g_ptr_array_add (rows, to);
  if (into == NULL)
    give_identifier_back (rows, row_set, from, recordings, to);
  for (guint i = 0; i < recordings->len; i++) {
    BwEntity *moved = bw_entity_copy (recordings->pdata[i]);

    moved->recording.subject_id = to->id;
    moved->recording.merged_from = 0;
    g_ptr_array_add (rows, moved);
  }
  bw_plan_drop_if_empty (rows, row_set, from->id);
  for (guint i = 0; i < recordings->len; i++) {
    const BwEntity *recording = recordings->pdata[i];
    g_autofree char *name = file_name_of (recording);
    g_autofree char *sentence =
        g_strdup_printf (_ ("It was moved from “%s” to “%s”."),
                         bw_row_set_get_label (row_set, from), bw_row_set_get_label (row_set, to));

    g_ptr_array_add (rows, bw_event_row_new (to->id, from->id, recording->id, author,
                                             g_strdup_printf ("%s: %s", name, sentence)));
  }
  return rows;
}

GPtrArray *
bw_plan_start (const BwRowSet *row_set, const BwEntity *recording, const char *start,
               const char *author, GError **error)
{
  g_autoptr (BwOptions) options = bw_options_from_string (recording->recording.options);
  g_autofree char *name = file_name_of (recording);

  if (g_str_equal (start, options->start != NULL ? options->start : ""))
    return bw_entity_list_new ();
  if (!bw_options_set (options, "start", start, error))
    return NULL;

  g_autofree char *sentence = *start != '\0'
                                  ? g_strdup_printf (_ ("Its start was set to %s."), start)
                                  : g_strdup (_ ("Its start is the file’s own again."));
  BwEntity *dated = bw_entity_copy (recording);
  GPtrArray *rows = bw_entity_list_new ();

  g_free (dated->recording.options);
  dated->recording.options = bw_options_to_string (options);
  g_ptr_array_add (rows, dated);
  g_ptr_array_add (rows, bw_event_row_new (recording->recording.subject_id, 0, recording->id,
                                           author, g_strdup_printf ("%s: %s", name, sentence)));
  return rows;
}

GPtrArray *
bw_plan_remove (const BwRowSet *row_set, const BwEntity *row, const char *author)
{
  const gboolean is_subject = row->table == BW_TABLE_SUBJECTS;
  const gint64 subject_id = is_subject ? row->id : row->recording.subject_id;
  g_autoptr (GPtrArray) recordings = bw_row_set_list_recordings (row_set, subject_id, FALSE);
  g_autofree char *name =
      is_subject ? g_strdup (bw_row_set_get_label (row_set, row)) : file_name_of (row);
  GPtrArray *rows = bw_entity_list_new ();

  for (guint i = 0; i < recordings->len; i++)
    if (is_subject || ((const BwEntity *) recordings->pdata[i])->id == row->id)
      g_ptr_array_add (rows, bw_entity_copy_removed (recordings->pdata[i], TRUE));
  bw_plan_drop_if_empty (rows, row_set, subject_id);
  g_ptr_array_add (
      rows, bw_event_row_new (subject_id, 0, is_subject ? 0 : row->id, author,
                              g_strdup_printf (_ ("“%s” was removed from the review."), name)));
  return rows;
}

/* A hash of the content's hash: it knows the bytes again, and tells nothing of them. */
static char *
erasure_key (const char *content)
{
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, content, -1);

  return g_strconcat ("erased-", hash, NULL);
}

gboolean
bw_row_set_was_erased (const BwRowSet *row_set, const char *content)
{
  g_autofree char *key = erasure_key (content);

  return *bw_row_set_get_setting (row_set, key) != '\0';
}

static gboolean
has_id (GHashTable *ids, gint64 id)
{
  return g_hash_table_contains (ids, &id);
}

static gboolean
tells_of (const BwRowSet *row_set, const BwEntity *row, const BwEntity *subject, GHashTable *ids)
{
  switch (row->table) {
  case BW_TABLE_SUBJECTS: {
    g_autoptr (GPtrArray) recordings = bw_row_set_list_recordings (row_set, row->id, TRUE);
    const BwEntity *present = bw_row_set_follow_merges (row_set, row);

    /* One that a move left empty may bear an earlier name of this one, and nothing needs it. */
    return present == subject || (present == row && row->removed && recordings->len == 0);
  }
  case BW_TABLE_RECORDINGS:
    return has_id (ids, row->recording.subject_id);
  case BW_TABLE_MARKS:
    return has_id (ids, row->mark.recording_id);
  case BW_TABLE_EVENTS:
    return has_id (ids, row->event.subject_id) || has_id (ids, row->event.other_subject_id) ||
           has_id (ids, row->event.recording_id);
  default:
    return FALSE;
  }
}

GPtrArray *
bw_plan_erase (const BwRowSet *row_set, const BwEntity *subject, const char *author)
{
  /* Each refers only to those before it. */
  static const BwTableId order[] = { BW_TABLE_SUBJECTS, BW_TABLE_RECORDINGS, BW_TABLE_MARKS,
                                     BW_TABLE_EVENTS };
  g_autoptr (GHashTable) ids = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autoptr (GPtrArray) all = bw_row_set_list_all (row_set);
  GPtrArray *rows = bw_entity_list_new ();

  for (gsize k = 0; k < G_N_ELEMENTS (order); k++)
    for (guint i = 0; i < all->len; i++) {
      BwEntity *row = all->pdata[i];

      if (row->table != order[k] || !(row == subject || tells_of (row_set, row, subject, ids)))
        continue;
      g_hash_table_add (ids, &row->id);
      g_ptr_array_add (rows, bw_entity_copy_removed (row, BW_ERASED));
      if (row->table == BW_TABLE_RECORDINGS) {
        g_autofree char *key = erasure_key (row->recording.content);

        g_ptr_array_add (rows, bw_setting_row_new (key, "1"));
      }
    }
  g_ptr_array_add (rows,
                   bw_event_row_new (0, 0, 0, author, g_strdup (_ ("A subject was erased."))));
  return rows;
}
