/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The one rule for whose a recording is. */

#include "review/import/bw-subject-rule.h"

#include <glib/gi18n.h>

/* The subjects that an identifier or a name leads to. */
typedef struct {
  /* Those that the recording could join. */
  GPtrArray *fitting;
  /* One that it cannot, or NULL. */
  const BwEntity *unfitting;
} Candidates;

static void
candidates_clear (Candidates *self)
{
  g_clear_pointer (&self->fitting, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Candidates, candidates_clear)

void
bw_ruling_clear (BwRuling *self)
{
  g_clear_pointer (&self->subject, bw_entity_unref);
  g_clear_pointer (&self->doubt, g_free);
}

static gboolean
differ (const char *a, const char *b)
{
  return *a != '\0' && *b != '\0' && !g_str_equal (a, b);
}

static gboolean
same_name (const char *a, const char *b)
{
  g_autofree char *first = bw_name_fold (a);
  g_autofree char *second = bw_name_fold (b);

  return g_str_equal (first, second);
}

static gboolean
is_other_patient (const BwClaim *claim, const BwSubjectRow *subject)
{
  return (!claim->species_yields && differ (bw_species_name (claim->species), subject->species)) ||
         differ (claim->birth_date, subject->birth_date) || differ (claim->sex, subject->sex);
}

gboolean
bw_subject_rule_contradicts (const BwClaim *claim, const BwEntity *subject)
{
  return differ (claim->identifier, subject->subject.identifier) ||
         is_other_patient (claim, &subject->subject);
}

gboolean
bw_subject_rule_agrees (const BwRowSet *row_set, const BwClaim *claim, const BwEntity *subject)
{
  return (!claim->identifier_asked ||
          g_str_equal (claim->identifier, subject->subject.identifier)) &&
         (!claim->name_asked || same_name (claim->name, subject->subject.name) ||
          g_str_equal (claim->name, bw_row_set_get_label (row_set, subject)));
}

/* A sender reaches only its own subjects. A person at the review itself may ask for any. */
static gboolean
is_within_reach (const BwClaim *claim, const BwEntity *subject, BwIndex index)
{
  const gboolean asked = index == BW_INDEX_NAME ? claim->name_asked : claim->identifier_asked;

  return g_str_equal (claim->sender, subject->subject.sender) || (asked && *claim->sender == '\0');
}

/* A subject without an identifier may have been given a recording that came with one. */
static gboolean
holds_other_identifier (const BwRowSet *row_set, const BwClaim *claim, const BwEntity *subject)
{
  if (*claim->identifier == '\0' || *subject->subject.identifier != '\0')
    return differ (claim->identifier, subject->subject.identifier);

  g_autoptr (GPtrArray) recordings = bw_row_set_list_recordings (row_set, subject->id, TRUE);

  for (guint i = 0; i < recordings->len; i++)
    if (differ (claim->identifier, ((const BwEntity *) recordings->pdata[i])->recording.identifier))
      return TRUE;
  return FALSE;
}

/* A subject that was merged still answers to its identifier and name, for the one that it went
 * into, unless a standing subject does. */
static void
gather (Candidates *found, const BwRowSet *row_set, const BwClaim *claim, BwIndex index,
        const GPtrArray *entries)
{
  found->fitting = g_ptr_array_new ();
  for (int merged = FALSE; merged <= TRUE && found->fitting->len == 0; merged++)
    for (guint i = 0; i < entries->len; i++) {
      const BwEntity *entry = entries->pdata[i];
      const BwEntity *subject = bw_row_set_follow_merges (row_set, entry);
      const gboolean by_name = index == BW_INDEX_NAME;

      if (subject->removed || (subject != entry) != merged)
        continue;
      if (!is_within_reach (claim, entry, index) || is_other_patient (claim, &subject->subject) ||
          (by_name && holds_other_identifier (row_set, claim, subject)) ||
          (by_name && !claim->name_asked && entry->subject.named_by != BW_NAMED_BY_PERSON))
        found->unfitting = subject;
      else if (!g_ptr_array_find (found->fitting, subject, NULL))
        g_ptr_array_add (found->fitting, (gpointer) subject);
    }
}

/* Of several with one identifier, the one with the name; of several with one name, the one that
 * like the recording has no identifier. NULL if that leaves a choice. */
static const BwEntity *
single_out (const GPtrArray *fitting, const BwClaim *claim, BwIndex index)
{
  const BwEntity *found = NULL;
  guint n = 0;

  for (guint i = 0; i < fitting->len; i++) {
    const BwEntity *subject = fitting->pdata[i];
    const gboolean closer =
        index == BW_INDEX_NAME
            ? *subject->subject.identifier == '\0'
            : claim->named_by != BW_NAMED_BY_PATH && same_name (claim->name, subject->subject.name);

    if (closer || fitting->len == 1) {
      found = subject;
      n++;
    }
  }
  return n == 1 ? found : NULL;
}

static void
fill_blank (char **field, const char *text)
{
  if (**field == '\0')
    bw_entity_set_text (field, text);
}

BwEntity *
bw_subject_rule_complete (const BwEntity *known, const BwClaim *claim)
{
  BwEntity *subject = bw_entity_copy_removed (known, FALSE);
  BwSubjectRow *row = &subject->subject;

  fill_blank (&row->identifier, claim->identifier);
  fill_blank (&row->species, bw_species_name (claim->species));
  fill_blank (&row->birth_date, claim->birth_date);
  fill_blank (&row->sex, claim->sex);
  if (claim->named_by > row->named_by &&
      (row->named_by == BW_NAMED_BY_PATH || same_name (claim->name, row->name))) {
    bw_entity_set_text (&row->name, claim->name);
    row->named_by = claim->named_by;
  }
  return subject;
}

static BwRuling
choose_new (const BwClaim *claim)
{
  g_autoptr (BwEntity) blank = bw_entity_new (BW_TABLE_SUBJECTS);

  bw_entity_set_text (&blank->subject.name, claim->name);
  bw_entity_set_text (&blank->subject.sender, claim->sender);
  /* An upload's folder is the server's own, and says nothing. */
  bw_entity_set_text (&blank->subject.folder, *claim->sender == '\0' ? claim->folder : "");
  blank->subject.added_us = g_get_real_time ();
  return (BwRuling){ .subject = bw_subject_rule_complete (blank, claim), .is_new = TRUE };
}

static const char *
why_apart (const BwClaim *claim, const BwEntity *other)
{
  if (differ (claim->identifier, other->subject.identifier))
    return _ ("Their identifiers differ.");
  if (is_other_patient (claim, &other->subject))
    return _ ("Their species, dates of birth or sexes differ.");
  if (!g_str_equal (claim->sender, other->subject.sender))
    return _ ("They come from different senders. Merge them if they are one.");
  return _ ("Nothing shows that they are the same. Merge them if they are one.");
}

static BwRuling
choose_apart (const BwRowSet *row_set, const BwClaim *claim, const Candidates *found)
{
  BwRuling choice = choose_new (claim);

  if (found->fitting->len > 1) {
    choice.doubt = g_strdup (_ ("It could belong to several subjects, so it has one of its own. "
                                "Merge that with the right one."));
  } else if (found->unfitting != NULL) {
    choice.doubt = g_strdup_printf (_ ("Its subject was kept apart from “%s”. %s"),
                                    bw_row_set_get_label (row_set, found->unfitting),
                                    why_apart (claim, found->unfitting));
    choice.other_subject_id = found->unfitting->id;
  }
  return choice;
}

static BwRuling
choose_by_identifier (const BwRowSet *row_set, const BwClaim *claim, const BwEntity *subject)
{
  BwRuling choice = { .subject = bw_subject_rule_complete (subject, claim) };

  if (claim->named_by != BW_NAMED_BY_PATH && !same_name (claim->name, choice.subject->subject.name))
    choice.doubt = g_strdup_printf (
        _ ("It is named “%s”, but its identifier, %s, is that of “%s”, and decides."), claim->name,
        claim->identifier, bw_row_set_get_label (row_set, subject));
  return choice;
}

static BwRuling
choose_by_name (const BwRowSet *row_set, const BwClaim *claim, const Candidates *by_identifier)
{
  const BwEntity *labelled =
      claim->name_asked ? bw_row_set_find_label (row_set, claim->name) : NULL;
  g_autoptr (GPtrArray) namesakes = bw_row_set_look_up (row_set, BW_INDEX_NAME, claim->name);
  g_auto (Candidates) found = { .unfitting = by_identifier->unfitting };

  if (labelled != NULL && is_within_reach (claim, labelled, BW_INDEX_NAME) &&
      !bw_subject_rule_contradicts (claim, labelled)) {
    g_autoptr (BwClaim) nameless = bw_claim_copy (claim);

    nameless->named_by = BW_NAMED_BY_PATH;
    return (BwRuling){ .subject = bw_subject_rule_complete (labelled, nameless) };
  }
  gather (&found, row_set, claim, BW_INDEX_NAME, namesakes);
  if (claim->named_by != BW_NAMED_BY_PERSON && found.fitting->len > 0) {
    found.unfitting = found.fitting->pdata[0];
    g_ptr_array_set_size (found.fitting, 0);
  }

  const BwEntity *subject = single_out (found.fitting, claim, BW_INDEX_NAME);

  if (subject == NULL)
    return choose_apart (row_set, claim, &found);

  BwRuling choice = { .subject = bw_subject_rule_complete (subject, claim) };

  if (found.fitting->len > 1)
    choice.doubt = g_strdup_printf (_ ("Several subjects have its name. It went to “%s”, the one "
                                       "without an identifier."),
                                    bw_row_set_get_label (row_set, subject));
  return choice;
}

static BwRuling
choose (const BwRowSet *row_set, const BwClaim *claim)
{
  g_autoptr (GPtrArray) holders =
      bw_row_set_look_up (row_set, BW_INDEX_IDENTIFIER, claim->identifier);
  g_auto (Candidates) found = { 0 };

  gather (&found, row_set, claim, BW_INDEX_IDENTIFIER, holders);

  const BwEntity *subject = single_out (found.fitting, claim, BW_INDEX_IDENTIFIER);

  if (subject != NULL)
    return choose_by_identifier (row_set, claim, subject);
  if (found.fitting->len > 1)
    return choose_apart (row_set, claim, &found);
  return choose_by_name (row_set, claim, &found);
}

static void
note_overruling (BwRuling *choice, const BwClaim *claim)
{
  g_autofree char *before = g_steal_pointer (&choice->doubt);
  g_autofree char *overruled = NULL;

  if (differ (claim->identifier, claim->identifier_in_file))
    overruled = g_strdup_printf (_ ("The file gives the identifier %s, but %s was asked for."),
                                 claim->identifier_in_file, claim->identifier);
  else if (*claim->identifier_in_file == '\0' && *claim->name_in_file != '\0' &&
           !same_name (claim->name, claim->name_in_file))
    overruled = g_strdup_printf (_ ("The file gives the name “%s”, but “%s” was asked for."),
                                 claim->name_in_file, claim->name);
  choice->doubt = overruled != NULL ? g_strjoin (" ", overruled, before, NULL) : g_strdup (before);
}

BwRuling
bw_subject_rule_choose (const BwRowSet *row_set, const BwClaim *claim, const BwEntity *own)
{
  g_return_val_if_fail (row_set != NULL && claim != NULL, (BwRuling){ 0 });

  const BwEntity *present = own != NULL ? bw_row_set_follow_merges (row_set, own) : NULL;
  const gboolean stays = present != NULL && (bw_subject_rule_agrees (row_set, claim, present) ||
                                             bw_subject_rule_agrees (row_set, claim, own));

  if (stays && !present->removed)
    return (BwRuling){ .subject = bw_entity_copy (present) };

  g_autoptr (BwClaim) whole = bw_claim_copy (claim);

  /* Giving a recording an identifier does not take its subject's name away. */
  if (present != NULL && !claim->name_asked && claim->named_by == BW_NAMED_BY_PATH) {
    bw_entity_set_text (&whole->name, present->subject.name);
    whole->named_by = MIN (present->subject.named_by, BW_NAMED_IN_FILE);
  }

  BwRuling choice = choose (row_set, whole);

  /* A subject that was removed comes back with its recording, unless another has taken its place.
   */
  if (stays && choice.is_new) {
    bw_ruling_clear (&choice);
    return (BwRuling){ .subject = bw_entity_copy_removed (present, FALSE) };
  }
  note_overruling (&choice, claim);
  return choice;
}
