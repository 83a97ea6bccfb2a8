/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What a file, and whoever adds it, say about whose recording it is. */

#include "review/import/bw-claim.h"

#include "formats/bw-patient-fields.h"

static char *
display_stem (const char *path)
{
  g_autofree char *stem = bw_path_stem (path);

  return g_filename_display_name (stem);
}

static char *
folder_name (const char *path)
{
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autofree char *folder = g_path_get_dirname (absolute);

  return g_filename_display_basename (folder);
}

char *
bw_path_prefix (const char *path)
{
  /* A date, year first or last, with or without a time; else a number. Something must be left. */
  static const char pattern[] = "^(.*?[^-_. (])[-_. (]*(?<!\\d)"
                                "(?:(?:\\d{4}[-_.]?\\d\\d[-_.]?\\d\\d|\\d\\d[-_.]\\d\\d[-_.]\\d{4})"
                                "(?:[-_. T]*\\d\\d(?:[-_.:h]?\\d\\d){1,2}Z?)?|\\d+)\\)?$";
  g_autofree char *stem = display_stem (path);
  g_autoptr (GRegex) regex = g_regex_new (pattern, 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *prefix =
      g_regex_match (regex, stem, 0, &match) ? g_match_info_fetch (match, 1) : NULL;

  /* A name that is only a date has no prefix, and its year must not pass for one. */
  if (prefix == NULL || g_regex_match_simple ("^\\d{4}[-_.]\\d\\d[-_.]\\d\\d", stem, 0, 0))
    return g_steal_pointer (&stem);
  return g_steal_pointer (&prefix);
}

/* Recorders write “unknown” or “0” for every patient alike, and that must join nobody. */
static char *
dup_meaningful (const char *text)
{
  if (text == NULL || bw_text_is_placeholder (text))
    return g_strdup ("");
  return g_strstrip (g_utf8_make_valid (text, -1));
}

BwClaim *
bw_claim_new (const char *path, const BwSource *source)
{
  static const char *const sexes[] = {
    [BW_SEX_UNKNOWN] = "", [BW_SEX_FEMALE] = "female", [BW_SEX_MALE] = "male"
  };
  static const BwSource silent = { 0 };
  const BwSource *said = source != NULL ? source : &silent;
  g_autofree char *stem = display_stem (source != NULL ? source->path : path);
  const gboolean named = said->subject_stated || g_strcmp0 (said->subject, stem) != 0;
  BwClaim *self = g_new0 (BwClaim, 1);

  self->name_in_file = dup_meaningful (named ? said->subject : NULL);
  self->identifier_in_file = dup_meaningful (said->identifier);
  self->identifier = g_strdup (self->identifier_in_file);
  if (*self->name_in_file != '\0') {
    self->name = g_strdup (self->name_in_file);
    self->named_by = said->subject_stated ? BW_NAMED_BY_PERSON : BW_NAMED_IN_FILE;
  } else {
    self->name = g_steal_pointer (&stem);
  }
  self->birth_date = dup_meaningful (said->birth_date);
  self->sex = g_strdup (sexes[said->sex]);
  self->species = said->species;
  self->folder = folder_name (path);
  self->sender = g_strdup ("");
  return self;
}

static const gsize texts[] = {
  G_STRUCT_OFFSET (BwClaim, name),         G_STRUCT_OFFSET (BwClaim, identifier),
  G_STRUCT_OFFSET (BwClaim, name_in_file), G_STRUCT_OFFSET (BwClaim, identifier_in_file),
  G_STRUCT_OFFSET (BwClaim, birth_date),   G_STRUCT_OFFSET (BwClaim, sex),
  G_STRUCT_OFFSET (BwClaim, folder),       G_STRUCT_OFFSET (BwClaim, sender),
};

BwClaim *
bw_claim_copy (const BwClaim *self)
{
  BwClaim *copy = g_memdup2 (self, sizeof *self);

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    G_STRUCT_MEMBER (char *, copy, texts[i]) = g_strdup (G_STRUCT_MEMBER (char *, copy, texts[i]));
  return copy;
}

void
bw_claim_free (BwClaim *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (G_STRUCT_MEMBER (char *, self, texts[i]));
  g_free (self);
}

static char *
name_from_options (const char *path, const BwOptions *options)
{
  if (options->subject != NULL)
    return g_strdup (options->subject);
  switch (options->subject_from) {
  case BW_SUBJECT_FROM_FILE:
    return display_stem (path);
  case BW_SUBJECT_FROM_FOLDER:
    return folder_name (path);
  case BW_SUBJECT_FROM_PREFIX:
    return bw_path_prefix (path);
  default:
    return g_strdup ("");
  }
}

void
bw_claim_apply_options (BwClaim *self, const char *path, const BwOptions *options)
{
  g_autofree char *name = name_from_options (path, options);
  g_autofree char *identifier = g_strdup (options->identifier != NULL ? options->identifier : "");

  if (*g_strstrip (name) != '\0') {
    bw_entity_set_text (&self->name, name);
    self->named_by = BW_NAMED_BY_PERSON;
    self->name_asked = TRUE;
  }
  if (*g_strstrip (identifier) != '\0') {
    bw_entity_set_text (&self->identifier, identifier);
    self->identifier_asked = TRUE;
  }
}

BwOptions *
bw_claim_strip_options (const BwOptions *options)
{
  BwOptions *copy = bw_options_copy (options);

  g_clear_pointer (&copy->subject, g_free);
  g_clear_pointer (&copy->identifier, g_free);
  copy->subject_from = BW_SUBJECT_FROM_UNKNOWN;
  return copy;
}
