/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Takes a patient's details from a file, leaving out blanks and placeholders. */

#include "formats/bw-patient-fields.h"

#define LONGEST_FIELD_CHARACTERS 128
/* Anonymisers and empty forms give the first day of 1900, or an earlier year. */
#define FIRST_BIRTH_YEAR 1900
#define LAST_BIRTH_YEAR 2200
/* Fewer may be somebody's number. */
#define LEAST_FILLER_NINES 4

/* In lower case, without spaces or punctuation. */
static const char *const placeholders[] = {
  "anon",      "anonym",      "anonyme",   "anonymous",    "anonymised",   "anonymized",
  "anonimo",   "blank",       "default",   "deidentified", "demo",         "empty",
  "firstname", "id",          "janedoe",   "johndoe",      "doejane",      "doejohn",
  "lastname",  "na",          "name",      "nan",          "nil",          "nn",
  "noid",      "noname",      "none",      "nopid",        "notavailable", "notset",
  "null",      "patient",     "patientid", "patientname",  "redacted",     "removed",
  "test",      "unbekannt",   "undefined", "unidentified", "unk",          "unknown",
  "unnamed",   "unspecified", "inconnu",   "不明",         "匿名",         "なし",
  NULL,
};

static char *
fold (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);
  GString *folded = g_string_new (NULL);

  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char (at))
    if (g_unichar_isalnum (g_utf8_get_char (at)))
      g_string_append_unichar (folded, g_unichar_tolower (g_utf8_get_char (at)));
  return g_string_free (folded, FALSE);
}

gboolean
bw_text_is_placeholder (const char *text)
{
  g_autofree char *folded = fold (text);
  gsize length = strlen (folded);

  if (length >= LEAST_FILLER_NINES && strspn (folded, "9") == length)
    return TRUE;
  /* “ANON0000” is nobody, but “ANON0017” is a pseudonym. */
  while (length > 0 && folded[length - 1] == '0')
    folded[--length] = '\0';
  return strspn (folded, "x") == length || g_strv_contains (placeholders, folded);
}

/* One trimmed line of modest length. */
static char *
tidy (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  for (char *at = valid; *at != '\0'; at++)
    if (g_ascii_iscntrl (*at))
      *at = ' ';
  g_strstrip (valid);
  return g_strchomp (
      g_utf8_substring (valid, 0, MIN (g_utf8_strlen (valid, -1), LONGEST_FIELD_CHARACTERS)));
}

static char *
tidy_name_part (const char *part)
{
  g_autofree char *folded = fold (part);

  /* Beside a real name, “Na” is one too. */
  if (bw_text_is_placeholder (part) && !g_str_equal (folded, "na"))
    return g_strdup ("");
  return tidy (part);
}

void
bw_source_set_name (BwSource *self, const char *given, const char *family)
{
  g_return_if_fail (self != NULL);

  g_autofree char *first = tidy_name_part (given);
  g_autofree char *last = tidy_name_part (family);
  g_autofree char *name = g_strstrip (g_strjoin (" ", first, last, NULL));

  if (bw_text_is_placeholder (name) ||
      (bw_text_is_placeholder (given) && bw_text_is_placeholder (family)))
    return;
  g_free (self->subject);
  self->subject = g_steal_pointer (&name);
}

void
bw_source_set_identifier (BwSource *self, const char *identifier)
{
  g_return_if_fail (self != NULL);

  if (bw_text_is_placeholder (identifier))
    return;
  g_free (self->identifier);
  self->identifier = tidy (identifier);
}

void
bw_source_set_birth_date (BwSource *self, int year, int month, int day)
{
  g_return_if_fail (self != NULL);

  if (year < FIRST_BIRTH_YEAR || year > LAST_BIRTH_YEAR || month < 1 || month > 12 || day < 1 ||
      day > 31 || !g_date_valid_dmy (day, month, year) ||
      (year == FIRST_BIRTH_YEAR && month == 1 && day == 1))
    return;
  g_free (self->birth_date);
  self->birth_date = g_strdup_printf ("%04d-%02d-%02d", year, month, day);
}

void
bw_source_set_sex (BwSource *self, const char *word)
{
  g_return_if_fail (self != NULL);

  g_autofree char *folded = fold (word);

  if (g_str_equal (folded, "f") || g_str_equal (folded, "female"))
    self->sex = BW_SEX_FEMALE;
  else if (g_str_equal (folded, "m") || g_str_equal (folded, "male"))
    self->sex = BW_SEX_MALE;
}
