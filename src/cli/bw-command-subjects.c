/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The commands that list, edit, merge, split and erase subjects, and remove recordings. */

#include <glib/gi18n.h>

#include "base/bw-json.h"
#include "cli/bw-batch.h"
#include "review/import/bw-erase.h"
#include "review/store/bw-subject-plans.h"

/* By its label, else its identifier, else its name. NULL, having said why, unless just one fits. */
static const BwEntity *
find_subject (const BwInvocation *invocation, const char *text, gboolean or_removed)
{
  const BwEntity *found = bw_row_set_find_label (invocation->row_set, text);
  g_autoptr (GPtrArray) fitting =
      bw_row_set_look_up (invocation->row_set, BW_INDEX_IDENTIFIER, text);
  guint n = 0;

  if (found != NULL && !found->removed)
    return found;
  g_ptr_array_extend_and_steal (fitting,
                                bw_row_set_look_up (invocation->row_set, BW_INDEX_NAME, text));
  for (int removed = FALSE; removed <= or_removed && n == 0; removed++)
    for (guint i = 0; i < fitting->len; i++) {
      const BwEntity *subject = fitting->pdata[i];

      if (subject->removed != removed || subject->subject.merged_into != 0)
        continue;
      n += n == 0 || subject != found;
      found = subject;
    }
  if (n == 1)
    return found;
  bw_fail (text, n == 0 ? _ ("There is no such subject. “beatwall-cli subjects” lists them.")
                        : _ ("Several subjects answer to that. Name one as “beatwall-cli subjects” "
                             "lists it."));
  return NULL;
}

static const char *
or_null (const char *text)
{
  return *text != '\0' ? text : NULL;
}

static void
append_json (GString *out, const BwRowSet *row_set, const BwEntity *subject,
             const GPtrArray *recordings)
{
  const BwSubjectRow *row = &subject->subject;

  bw_json_open (out, NULL, '{');
  bw_json_string (out, "subject", bw_row_set_get_label (row_set, subject));
  bw_json_number (out, "subject_id", (double) subject->id, 0);
  bw_json_string (out, "name", row->name);
  bw_json_string (out, "identifier", or_null (row->identifier));
  bw_json_string (out, "species", or_null (row->species));
  bw_json_string (out, "birth_date", or_null (row->birth_date));
  bw_json_string (out, "sex", or_null (row->sex));
  bw_json_string (out, "sender", or_null (row->sender));
  bw_json_open (out, "files", '[');
  for (guint i = 0; i < recordings->len; i++) {
    g_autofree char *path = bw_identity_get_path (recordings->pdata[i]);

    bw_json_string (out, NULL, path);
  }
  g_string_append (out, "]}\n");
}

static void
append_line (GString *out, const BwRowSet *row_set, const BwEntity *subject, guint n_recordings)
{
  const BwSubjectRow *row = &subject->subject;
  const char *const columns[] = { bw_row_set_get_label (row_set, subject), row->identifier,
                                  row->species, row->birth_date, row->sex };

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++) {
    g_autofree char *printable = bw_printable (*columns[i] != '\0' ? columns[i] : "–");

    g_string_append_printf (out, "%s\t", printable);
  }
  g_string_append_printf (out, ngettext ("%u recording", "%u recordings", n_recordings),
                          n_recordings);
  g_string_append_c (out, '\n');
}

BwExit
bw_command_subjects (char **arguments)
{
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, N_ ("Print JSON, one object to a line") },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  const BwExit status = bw_invocation_init (&invocation, arguments, "--review FILE", entries,
                                            BW_NEEDS_REVIEW | BW_TAKES_NO_PATH);

  if (status != BW_EXIT_OK)
    return status;

  g_autoptr (GPtrArray) subjects = bw_row_set_list (invocation.row_set, BW_TABLE_SUBJECTS);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < subjects->len; i++) {
    const BwEntity *subject = subjects->pdata[i];
    g_autoptr (GPtrArray) recordings =
        bw_row_set_list_recordings (invocation.row_set, subject->id, FALSE);

    if (json)
      append_json (text, invocation.row_set, subject, recordings);
    else
      append_line (text, invocation.row_set, subject, recordings->len);
    bw_emit (text);
  }
  return BW_EXIT_OK;
}

/* Parses a command that takes @n_subjects subjects, and locks the review. */
static BwExit
begin (BwInvocation *invocation, char **arguments, const char *parameters,
       const GOptionEntry *entries, guint n_subjects)
{
  const BwExit status = bw_invocation_init (invocation, arguments, parameters, entries,
                                            BW_NEEDS_REVIEW | BW_TAKES_NO_PATH);

  if (status != BW_EXIT_OK)
    return status;
  if (invocation->paths == NULL || g_strv_length (invocation->paths) != n_subjects)
    return bw_fail_usage (
        invocation, n_subjects == 1 ? _ ("Name one subject.")
                                    : _ ("Name the subject to merge, and then the one to keep."));
  return bw_invocation_lock (invocation);
}

static void
set_if_given (char **field, char *text)
{
  if (text != NULL)
    bw_entity_set_text (field, g_strstrip (text));
}

BwExit
bw_command_edit (char **arguments)
{
  g_autofree char *name = NULL;
  g_autofree char *identifier = NULL;
  g_autofree char *species = NULL;
  g_autofree char *birth_date = NULL;
  g_autofree char *sex = NULL;
  const GOptionEntry entries[] = {
    { "name", 0, 0, G_OPTION_ARG_FILENAME, &name, N_ ("Name"), "NAME" },
    { "identifier", 0, 0, G_OPTION_ARG_FILENAME, &identifier, N_ ("Identifier"), "ID" },
    { "species", 0, 0, G_OPTION_ARG_FILENAME, &species, N_ ("Species"), "NAME" },
    { "birth-date", 0, 0, G_OPTION_ARG_FILENAME, &birth_date, N_ ("Date of birth"), "YYYY-MM-DD" },
    { "sex", 0, 0, G_OPTION_ARG_FILENAME, &sex, N_ ("Sex"), "female|male" },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GError) error = NULL;
  const BwExit status = begin (&invocation, arguments, "--review FILE SUBJECT", entries, 1);

  if (status != BW_EXIT_OK)
    return status;
  if (name != NULL && *g_strstrip (name) == '\0')
    return bw_fail_usage (&invocation, _ ("A subject needs a name."));
  if (species != NULL && !bw_options_set (invocation.options, "species", species, &error))
    return bw_fail_usage (&invocation, error->message);
  if (birth_date != NULL && *birth_date != '\0' && !bw_birth_date_is_valid (birth_date))
    return bw_fail_usage (&invocation,
                          _ ("Give the date of birth as a past day, such as 2019-04-30."));
  if (sex != NULL && !g_strv_contains ((const char *const[]){ "", "female", "male", NULL }, sex))
    return bw_fail_usage (&invocation, _ ("--sex takes female or male."));

  const BwEntity *subject = find_subject (&invocation, invocation.paths[0], FALSE);

  if (subject == NULL)
    return BW_EXIT_FAILED;

  g_autoptr (BwEntity) edited = bw_entity_copy (subject);

  set_if_given (&edited->subject.name, name);
  set_if_given (&edited->subject.identifier, identifier);
  set_if_given (&edited->subject.birth_date, birth_date);
  set_if_given (&edited->subject.sex, sex);
  if (species != NULL)
    bw_entity_set_text (&edited->subject.species, bw_species_name (invocation.options->species));

  g_autoptr (GPtrArray) rows = bw_plan_edit (invocation.row_set, edited, bw_author_default ());

  return bw_invocation_write (&invocation, rows);
}

BwExit
bw_command_merge (char **arguments)
{
  gboolean forced = FALSE;
  const GOptionEntry entries[] = {
    { "force", 0, 0, G_OPTION_ARG_NONE, &forced,
      N_ ("Merge even if their identifiers or details differ") },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  const BwExit status = begin (&invocation, arguments, "--review FILE SUBJECT INTO", entries, 2);

  if (status != BW_EXIT_OK)
    return status;

  const BwEntity *subject = find_subject (&invocation, invocation.paths[0], FALSE);
  const BwEntity *into = find_subject (&invocation, invocation.paths[1], FALSE);

  if (subject == NULL || into == NULL)
    return BW_EXIT_FAILED;
  if (subject == into)
    return bw_fail_usage (&invocation, _ ("Name the subject to merge, and then the one to keep."));
  if (!forced && bw_subjects_differ (subject, into))
    return bw_fail (NULL,
                    _ ("Their identifiers, species, dates of birth or sexes differ. If they are "
                       "one patient all the same, give --force."));

  g_autoptr (GPtrArray) rows =
      bw_plan_merge (invocation.row_set, subject, into, bw_author_default ());

  return bw_invocation_write (&invocation, rows);
}

/* Parses a command that takes recordings, locks the review, and adds their rows to @recordings. */
static BwExit
begin_with_recordings (BwInvocation *invocation, char **arguments, GPtrArray *recordings)
{
  BwExit status =
      bw_invocation_init (invocation, arguments, "--review FILE FILE…", NULL, BW_NEEDS_REVIEW);

  if (status == BW_EXIT_OK)
    status = bw_invocation_lock (invocation);
  for (char **path = invocation->paths; status == BW_EXIT_OK && *path != NULL; path++) {
    const BwEntity *recording = bw_batch_find (invocation, *path);

    if (recording == NULL)
      return bw_fail (*path, _ ("It is not in the review. Put it there with “beatwall-cli add”."));
    if (!g_ptr_array_find (recordings, recording, NULL))
      g_ptr_array_add (recordings, bw_entity_ref (recording));
  }
  return status;
}

BwExit
bw_command_split (char **arguments)
{
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GPtrArray) recordings = bw_entity_list_new ();
  const BwExit status = begin_with_recordings (&invocation, arguments, recordings);

  if (status != BW_EXIT_OK)
    return status;
  for (guint i = 1; i < recordings->len; i++)
    if (((const BwEntity *) recordings->pdata[i])->recording.subject_id !=
        ((const BwEntity *) recordings->pdata[0])->recording.subject_id)
      return bw_fail_usage (&invocation, _ ("Name recordings of one subject."));

  g_autoptr (GPtrArray) rows =
      bw_plan_move (invocation.row_set, recordings, NULL, bw_author_default ());

  return bw_invocation_write (&invocation, rows);
}

BwExit
bw_command_remove (char **arguments)
{
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GPtrArray) recordings = bw_entity_list_new ();
  BwExit status = begin_with_recordings (&invocation, arguments, recordings);

  for (guint i = 0; status == BW_EXIT_OK && i < recordings->len; i++) {
    g_autoptr (GPtrArray) rows =
        bw_plan_remove (invocation.row_set, recordings->pdata[i], bw_author_default ());

    status = bw_invocation_write (&invocation, rows);
  }
  return status;
}

BwExit
bw_command_erase (char **arguments)
{
  gboolean confirmed = FALSE;
  const GOptionEntry entries[] = {
    { "yes", 'y', 0, G_OPTION_ARG_NONE, &confirmed,
      N_ ("Erase, knowing that it cannot be undone") },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GError) error = NULL;
  const BwExit status = begin (&invocation, arguments, "--review FILE --yes SUBJECT", entries, 1);

  if (status != BW_EXIT_OK)
    return status;

  const BwEntity *subject = find_subject (&invocation, invocation.paths[0], TRUE);

  if (subject == NULL)
    return BW_EXIT_FAILED;
  if (!confirmed)
    return bw_fail_usage (&invocation, _ ("Erasing cannot be undone. Give --yes to go ahead."));

  g_autoptr (GPtrArray) rows = bw_plan_erase (invocation.row_set, subject, bw_author_default ());

  if (bw_invocation_write (&invocation, rows) != BW_EXIT_OK)
    return BW_EXIT_FAILED;
  return bw_erase_copies (rows, invocation.review_path, &error) ? BW_EXIT_OK
                                                                : bw_fail (NULL, error->message);
}
