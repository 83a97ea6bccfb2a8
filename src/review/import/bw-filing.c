/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides whose a new recording is, and which rows add it to a review. */

#include "review/import/bw-filing.h"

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
find_subject (const BwLoad *self, const BwRowSet *row_set)
{
  const BwAnalysis *analysis = self->analysis;
  const char *name = self->options->subject != NULL ? self->options->subject : analysis->subject;
  const char *species =
      bw_species_name (analysis->species_assumed ? BW_SPECIES_UNKNOWN : analysis->species.id);
  g_autoptr (GPtrArray) subjects = bw_row_set_list (row_set, BW_TABLE_SUBJECTS);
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
subject_for (const BwLoad *self, const BwRowSet *row_set, const BwEntity *known)
{
  const BwEntity *own =
      known != NULL ? bw_row_set_get (row_set, known->recording.subject_id) : NULL;

  if (own == NULL || own->table != BW_TABLE_SUBJECTS ||
      (self->options->subject != NULL && !g_str_equal (self->options->subject, own->subject.name)))
    return find_subject (self, row_set);

  BwEntity *subject = bw_entity_copy_removed (own, FALSE);

  if (self->options->species != BW_SPECIES_UNKNOWN && self->usual_species == BW_SPECIES_UNKNOWN)
    bw_entity_set_text (&subject->subject.species, bw_species_name (self->options->species));
  return subject;
}

GPtrArray *
bw_load_plan_add (const BwLoad *self, const BwRowSet *row_set)
{
  const BwEntity *same = bw_row_set_find_content (row_set, self->identity->recording.content);
  const BwEntity *displaced = bw_row_set_find_path (row_set, self->path);
  g_autoptr (BwOptions) options =
      bw_options_from_string (same != NULL ? same->recording.options : NULL);
  BwEntity *subject = subject_for (self, row_set, same != NULL ? same : displaced);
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
