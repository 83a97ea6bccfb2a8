/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rows of a review. */

#include "review/store/bw-entity.h"

#include <glib/gi18n.h>

/* Ids stay below 2^53, so that JSON carries them exactly. */
#define ID_MASK ((G_GINT64_CONSTANT (1) << 53) - 1)

/* clang-format off */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a member's name cannot be put in parentheses. */
#define FIELD(row, name, type) { #name, BW_FIELD_##type, G_STRUCT_OFFSET (BwEntity, row.name) }
/* clang-format on */
#define COMMON                                                                                     \
  { "id", BW_FIELD_INTEGER, G_STRUCT_OFFSET (BwEntity, id) },                                      \
  {                                                                                                \
    "removed", BW_FIELD_INTEGER, G_STRUCT_OFFSET (BwEntity, removed)                               \
  }

static const struct {
  const char *name;
  BwField fields[16];
} tables[BW_N_TABLES] = {
  { "subjects",
    { COMMON, FIELD (subject, name, TEXT), FIELD (subject, identifier, TEXT),
      FIELD (subject, species, TEXT), FIELD (subject, logger, TEXT),
      FIELD (subject, birth_date, TEXT), FIELD (subject, sex, TEXT),
      FIELD (subject, named_by, INTEGER), FIELD (subject, sender, TEXT),
      FIELD (subject, folder, TEXT), FIELD (subject, merged_into, INTEGER),
      FIELD (subject, added_us, INTEGER) } },
  { "recordings",
    { COMMON, FIELD (recording, subject_id, INTEGER), FIELD (recording, uri, TEXT),
      FIELD (recording, parts, TEXT), FIELD (recording, content, TEXT),
      FIELD (recording, stamp, TEXT), FIELD (recording, options, TEXT),
      FIELD (recording, origin, TEXT), FIELD (recording, added_us, INTEGER),
      FIELD (recording, identifier, TEXT), FIELD (recording, ends, TEXT),
      FIELD (recording, sender, TEXT), FIELD (recording, said, TEXT),
      FIELD (recording, merged_from, INTEGER) } },
  { "marks",
    { COMMON, FIELD (mark, recording_id, INTEGER), FIELD (mark, kind, TEXT),
      FIELD (mark, from_s, REAL), FIELD (mark, to_s, REAL), FIELD (mark, text, TEXT),
      FIELD (mark, author, TEXT), FIELD (mark, at_us, INTEGER), FIELD (mark, synced, INTEGER) } },
  { "settings", { COMMON, FIELD (setting, key, TEXT), FIELD (setting, value, TEXT) } },
  { "tokens",
    { COMMON, FIELD (token, name, TEXT), FIELD (token, role, TEXT), FIELD (token, hash, TEXT) } },
  { "events",
    { COMMON, FIELD (event, subject_id, INTEGER), FIELD (event, other_subject_id, INTEGER),
      FIELD (event, recording_id, INTEGER), FIELD (event, text, TEXT), FIELD (event, author, TEXT),
      FIELD (event, at_us, INTEGER) } },
};

static const BwMarkKindInfo kinds[BW_N_MARK_KINDS + 1] = {
  [BW_MARK_KEEP] = { "keep", N_ ("Kept"), .shared = TRUE, .decides = TRUE },
  [BW_MARK_EXCLUDE] = { "exclude", N_ ("Excluded"), .shared = TRUE, .decides = TRUE },
  [BW_MARK_REOPEN] = { "reopen", N_ ("Decision taken back"), .shared = TRUE, .decides = TRUE },
  [BW_MARK_ADD_BEAT] = { "add_beat", N_ ("Beat added"), .shared = TRUE, .instant = TRUE },
  [BW_MARK_DELETE_BEAT] = { "delete_beat", N_ ("Beat deleted"), .shared = TRUE, .instant = TRUE },
  [BW_MARK_BAD] = { "mark_bad", N_ ("Marked bad"), .shared = TRUE },
  [BW_MARK_CLEAR] = { "clear_bad", N_ ("Bad span cleared"), .shared = TRUE },
  [BW_MARK_NOTE] = { "note", N_ ("Note") },
  [BW_MARK_BASELINE] = { "baseline", N_ ("Resting baseline") },
  [BW_MARK_STRETCH] = { "stretch", N_ ("Stretch named") },
  [BW_MARK_CONFIRM] = { "confirm", N_ ("Confirmed"), .shared = TRUE, .decides = TRUE },
  [BW_MARK_DISMISS] = { "dismiss", N_ ("Dismissed"), .shared = TRUE, .decides = TRUE },
  [BW_MARK_UNJUDGE] = { "unjudge", N_ ("Judgement taken back"), .shared = TRUE, .decides = TRUE },
  [BW_MARK_LABEL] = { "label", N_ ("Labelled"), .shared = TRUE },
  [BW_MARK_LABEL_BEATS] = { "label_beats", N_ ("Family labelled"), .shared = TRUE,
                            .instant = TRUE },
  [BW_MARK_MOMENT] = { "moment", N_ ("Note"), .instant = TRUE },
  [BW_MARK_STRIP] = { "strip", N_ ("Strip added to the report") },
  [BW_MARK_CONCLUSION] = { "conclusion", N_ ("Conclusion") },
  [BW_N_MARK_KINDS] = { "", N_ ("Unknown") },
};

const char *
bw_table_name (BwTableId table)
{
  return tables[table].name;
}

const BwField *
bw_table_fields (BwTableId table)
{
  return tables[table].fields;
}

BwEntity *
bw_entity_copy (const BwEntity *self)
{
  BwEntity *copy = g_atomic_rc_box_dup (sizeof *self, (gpointer) self);

  for (const BwField *field = tables[self->table].fields; field->name != NULL; field++)
    if (field->type == BW_FIELD_TEXT) {
      char **text = G_STRUCT_MEMBER_P (copy, field->offset);

      *text = g_strdup (*text != NULL ? *text : "");
    }
  return copy;
}

BwEntity *
bw_entity_new (BwTableId table)
{
  BwEntity blank;

  memset (&blank, 0, sizeof blank);
  blank.table = table;
  blank.id = (gint64) ((guint64) g_random_int () << 32 | g_random_int ()) & ID_MASK;
  return bw_entity_copy (&blank);
}

BwEntity *
bw_entity_copy_removed (const BwEntity *self, gboolean removed)
{
  BwEntity *copy = bw_entity_copy (self);

  copy->removed = removed;
  if (copy->table == BW_TABLE_MARKS)
    copy->mark.synced = FALSE;
  return copy;
}

BwEntity *
bw_entity_ref (const BwEntity *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
entity_clear (gpointer data)
{
  BwEntity *self = data;

  for (const BwField *field = tables[self->table].fields; field->name != NULL; field++)
    if (field->type == BW_FIELD_TEXT)
      g_free (G_STRUCT_MEMBER (char *, self, field->offset));
}

void
bw_entity_unref (BwEntity *self)
{
  g_atomic_rc_box_release_full (self, entity_clear);
}

gboolean
bw_entity_equal (const BwEntity *a, const BwEntity *b)
{
  if (a == b || a == NULL || b == NULL || a->table != b->table)
    return a == b;
  for (const BwField *field = tables[a->table].fields; field->name != NULL; field++) {
    gconstpointer first = (const char *) a + field->offset;
    gconstpointer second = (const char *) b + field->offset;

    if (field->type == BW_FIELD_TEXT
            ? !g_str_equal (*(char *const *) first, *(char *const *) second)
            : memcmp (first, second, sizeof (gint64)) != 0)
      return FALSE;
  }
  return TRUE;
}

void
bw_entity_set_text (char **field, const char *text)
{
  char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);

  g_free (*field);
  *field = valid;
}

GPtrArray *
bw_entity_list_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) bw_entity_unref);
}

gint64
bw_id_from_text (const char *text)
{
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, text, -1);

  hash[13] = '\0';
  return g_ascii_strtoll (hash, NULL, 16);
}

BwEntity *
bw_setting_row_new (const char *key, const char *value)
{
  BwEntity *self = bw_entity_new (BW_TABLE_SETTINGS);

  self->id = bw_id_from_text (key);
  bw_entity_set_text (&self->setting.key, key);
  bw_entity_set_text (&self->setting.value, value);
  return self;
}

BwEntity *
bw_event_row_new (gint64 subject_id, gint64 other_subject_id, gint64 recording_id,
                  const char *author, char *text)
{
  BwEntity *self = bw_entity_new (BW_TABLE_EVENTS);

  self->event.subject_id = subject_id;
  self->event.other_subject_id = other_subject_id;
  self->event.recording_id = recording_id;
  self->event.at_us = g_get_real_time ();
  bw_entity_set_text (&self->event.text, text);
  bw_entity_set_text (&self->event.author, author);
  g_free (text);
  return self;
}

const BwMarkKindInfo *
bw_mark_kind_info (BwMarkKind kind)
{
  return &kinds[MIN (kind, BW_N_MARK_KINDS)];
}

const char *
bw_mark_kind_name (BwMarkKind kind)
{
  return bw_mark_kind_info (kind)->name;
}

BwMarkKind
bw_mark_kind_from_name (const char *name)
{
  BwMarkKind kind = 0;

  while (kind < BW_N_MARK_KINDS && g_strcmp0 (kinds[kind].name, name) != 0)
    kind++;
  return kind;
}

const char *
bw_author_default (void)
{
  const char *name = g_get_real_name ();

  return *name != '\0' && !g_str_equal (name, "Unknown") ? name : g_get_user_name ();
}
