/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Works out the rows that put a loaded recording in a review. */

#include "review/import/bw-filing.h"

#include <glib/gi18n.h>

#include "review/import/bw-subject-rule.h"
#include "review/store/bw-subject-plans.h"

typedef struct {
  const BwLoad *load;
  const BwRowSet *row_set;
  const char *author;
  /* The row that has this content already, or the start of it; else NULL. */
  const BwEntity *same;
  BwEntity *recording;
  GPtrArray *rows;
} Filing;

/* Takes over @sentence. What has been told before is not listed a second time. */
static void
tell (const Filing *self, gint64 other_subject_id, char *sentence)
{
  g_autofree char *name = g_filename_display_basename (self->load->path);
  BwEntity *event = bw_event_row_new (self->recording->recording.subject_id, other_subject_id,
                                      self->recording->id, self->author,
                                      g_strdup_printf ("%s: %s", name, sentence));
  g_autofree char *key = g_strconcat (self->recording->recording.content, event->event.text, NULL);

  event->id = bw_id_from_text (key);
  g_ptr_array_add (self->rows, event);
  g_free (sentence);
}

static const BwEntity *
subject_of (const Filing *self, const BwEntity *recording)
{
  if (recording == NULL)
    return NULL;
  return bw_row_set_get_in (self->row_set, BW_TABLE_SUBJECTS, recording->recording.subject_id);
}

/* Two programs that add one file at the same moment then write the same rows, not two sets. */
static void
derive_id (const Filing *self, BwEntity *row)
{
  g_autofree char *key = g_strjoin (" ", bw_table_name (row->table), self->load->claim->sender,
                                    self->load->identity->recording.content, NULL);

  if (bw_row_set_get (self->row_set, bw_id_from_text (key)) == NULL)
    row->id = bw_id_from_text (key);
}

static BwEntity *
make_recording (const Filing *self)
{
  const BwLoad *load = self->load;
  const BwRecordingRow *found = &load->identity->recording;
  BwEntity *recording =
      bw_entity_copy_removed (self->same != NULL ? self->same : load->identity, FALSE);
  BwRecordingRow *row = &recording->recording;
  g_autoptr (BwOptions) options = bw_options_from_string (row->options);
  g_autoptr (BwOptions) given = bw_claim_strip_options (load->options);

  /* The species belongs to the subject. */
  given->species = BW_SPECIES_UNKNOWN;
  bw_options_merge (options, given);
  g_free (row->options);
  row->options = bw_options_to_string (options);
  if (self->same != NULL && self->same->id == load->continued_id)
    bw_identity_pass_on (load->identity, recording);
  if (self->same == NULL) {
    derive_id (self, recording);
    row->added_us = g_get_real_time ();
    bw_entity_set_text (&row->sender, load->claim->sender);
  } else if (self->same->removed || self->same->id == load->lost_id ||
             g_str_equal (row->uri, found->uri)) {
    bw_entity_set_text (&row->uri, found->uri);
    bw_entity_set_text (&row->parts, found->parts);
    bw_entity_set_text (&row->stamp, found->stamp);
    bw_entity_set_text (&row->ends, found->ends);
  }
  if (self->same == NULL || load->claim->identifier_asked)
    bw_entity_set_text (&row->identifier, load->claim->identifier);
  return recording;
}

static BwRuling
choose_subject (const Filing *self)
{
  const BwLoad *load = self->load;
  const BwEntity *previewed = load->subject;

  if (previewed == NULL) {
    BwRuling choice =
        bw_subject_rule_choose (self->row_set, load->claim, subject_of (self, self->same));

    if (choice.is_new)
      derive_id (self, choice.subject);
    return choice;
  }

  /* What the import page showed stands, unless the subject has since become someone else. */
  const BwEntity *held = bw_row_set_get_in (self->row_set, BW_TABLE_SUBJECTS, previewed->id);
  const BwEntity *present =
      held != NULL ? bw_row_set_follow_merges (self->row_set, held) : previewed;

  if (present->removed || bw_subject_rule_contradicts (load->claim, present))
    return bw_subject_rule_choose (self->row_set, load->claim, subject_of (self, self->same));
  return (BwRuling){ .subject = bw_subject_rule_complete (present, load->claim),
                     .is_new = held == NULL };
}

static void
tell_of_place (const Filing *self)
{
  const BwRecordingRow *before = &self->same->recording;
  g_autofree char *path = bw_identity_get_path (self->same);
  g_autofree char *name = g_filename_display_name (path);

  /* A server's paths are its own affair. */
  if (self->same->removed || *self->load->claim->sender != '\0' ||
      g_str_equal (before->uri, self->load->identity->recording.uri))
    return;
  if (g_str_equal (before->uri, self->recording->recording.uri))
    tell (self, 0, g_strdup_printf (_ ("It is a copy of “%s”, which stays in use."), name));
  else
    tell (self, 0, g_strdup_printf (_ ("It takes the place of “%s”, which has gone."), name));
}

static void
refile (const Filing *self, BwEntity *subject)
{
  const BwEntity *own = subject_of (self, self->same);
  const BwSpeciesId species = self->load->asked_species;
  g_autoptr (BwOptions) before = bw_options_from_string (self->same->recording.options);
  const char *start = self->load->options->start;

  tell_of_place (self);
  if (start != NULL && g_strcmp0 (start, before->start) != 0)
    tell (self, 0, g_strdup_printf (_ ("Its start was set to %s."), start));
  if (own == NULL)
    return;
  if (bw_row_set_follow_merges (self->row_set, own)->id != subject->id) {
    self->recording->recording.merged_from = 0;
    tell (self, own->id,
          g_strdup_printf (_ ("It was moved from “%s” to “%s”."),
                           bw_row_set_get_label (self->row_set, own),
                           bw_row_set_get_label (self->row_set, subject)));
    g_ptr_array_add (self->rows, bw_entity_ref (self->recording));
    bw_plan_drop_if_empty (self->rows, self->row_set, own->id);
    g_ptr_array_remove (self->rows, self->recording);
  } else if (species != BW_SPECIES_UNKNOWN &&
             species != bw_species_from_name (subject->subject.species)) {
    bw_entity_set_text (&subject->subject.species, bw_species_name (species));
    tell (self, 0,
          g_strdup_printf (_ ("The species of “%s” is now: %s."),
                           bw_row_set_get_label (self->row_set, subject),
                           bw_species_title (species)));
  }
}

/* Another subject's recording is never removed for having lost its file. */
static void
displace_others (const Filing *self)
{
  const BwRecordingRow *row = &self->recording->recording;
  g_autoptr (GPtrArray) others = bw_row_set_look_up (self->row_set, BW_INDEX_URI, row->uri);

  for (guint i = 0; i < others->len; i++) {
    const BwEntity *other = others->pdata[i];
    const BwEntity *subject = subject_of (self, other);

    if (other->removed || other->id == self->recording->id || subject == NULL)
      continue;
    if (subject->id == row->subject_id) {
      g_ptr_array_add (self->rows, bw_entity_copy_removed (other, TRUE));
      tell (self, 0,
            g_strdup (_ ("The file has changed. The decisions on its old content were set "
                         "aside, and come back with it.")));
    } else if (self->same == NULL) {
      tell (self, subject->id,
            g_strdup_printf (_ ("It has overwritten a recording of “%s”, and nothing shows that it "
                                "is of the same subject. That recording stays in the review, "
                                "without its file."),
                             bw_row_set_get_label (self->row_set, subject)));
    }
  }
}

GPtrArray *
bw_load_plan_add (const BwLoad *self, const BwRowSet *row_set, const char *author)
{
  g_return_val_if_fail (self->identity != NULL && self->claim != NULL, NULL);

  Filing filing = {
    .load = self,
    .row_set = row_set,
    .author = author,
    .same = bw_row_set_find_content (row_set, self->identity->recording.content),
    .rows = bw_entity_list_new (),
  };

  if (filing.same == NULL)
    filing.same = bw_row_set_get_in (row_set, BW_TABLE_RECORDINGS, self->continued_id);

  g_auto (BwRuling) choice = choose_subject (&filing);

  filing.recording = make_recording (&filing);
  filing.recording->recording.subject_id = choice.subject->id;
  if (filing.same != NULL)
    refile (&filing, choice.subject);
  displace_others (&filing);
  if (choice.doubt != NULL)
    tell (&filing, choice.other_subject_id, g_steal_pointer (&choice.doubt));
  g_ptr_array_add (filing.rows, bw_entity_ref (choice.subject));
  g_ptr_array_add (filing.rows, filing.recording);
  return filing.rows;
}
