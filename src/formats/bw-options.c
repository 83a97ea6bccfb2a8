/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the user can say about a recording that its file does not. */

#include "formats/bw-options.h"

#include <glib/gi18n.h>

#include "base/bw-error.h"
#include "base/bw-number.h"
#include "formats/bw-limits.h"

static const char *const signal_names[] = { "",      "ecg",      "ppg", "pcg",   "surface",
                                            "fetal", "acoustic", "rr",  "beats", NULL };
static const char *const species_names[] = { "",      "human",  "dog", "cat",    "horse", "rabbit",
                                             "mouse", "custom", "rat", "infant", "child", NULL };
static const char *const order_names[] = { "", "dmy", "mdy", "ymd", NULL };
static const char *const decimal_names[] = { "", "point", "comma", NULL };
static const char *const subject_from_names[] = { "", "file", "folder", "prefix", NULL };
static const char *const unit_names[] = { "", "s", "ms", "us", "1/1024", NULL };

/* An option is a choice if it has names, else a number if it has a limit, else text. */
typedef struct {
  BwOptionInfo info;
  gsize offset;
  const char *const *names;
  double most;
} Option;

#define AT(field) G_STRUCT_OFFSET (BwOptions, field)

static const Option options[] = {
  { { "species", "NAME",
      N_ ("human, child, infant, dog, cat, horse, rabbit, rat, mouse or custom") },
    AT (species),
    species_names },
  { { "signal", "KIND",
      N_ ("ecg, ppg, pcg, surface, fetal, acoustic, rr (intervals) or beats (beat times)") },
    AT (signal),
    signal_names },
  { { "channel", "NAME[,NAME]", N_ ("The channels to analyse, by name or number") }, AT (channel) },
  { { "rate", "HZ", N_ ("The sampling rate") }, AT (rate_hz), NULL, BW_MAX_RATE_HZ },
  { { "subject", "NAME", N_ ("Whose recording it is") }, AT (subject) },
  { { "identifier", "ID", N_ ("The subject’s identifier") }, AT (identifier) },
  { { "subject-from", "PART", N_ ("file, folder or prefix: what tells whose each recording is") },
    AT (subject_from),
    subject_from_names },
  { { "sheet", "NAME", N_ ("The sheet of a workbook, by name or number") }, AT (sheet) },
  { { "start", "ISO8601", N_ ("When the recording began") }, AT (start) },
  { { "date-order", "ORDER", N_ ("dmy, mdy or ymd, for dates such as 03/04/2025") },
    AT (date_order),
    order_names },
  { { "decimal", "MARK", N_ ("point or comma, for numbers such as 812,500") },
    AT (decimal),
    decimal_names },
  { { "unit", "UNIT", N_ ("s, ms, us or 1/1024, for intervals and times in a table") },
    AT (unit),
    unit_names },
  { { "annotations", "ENDING",
      N_ ("Take the beats from the WFDB annotation file with this ending") },
    AT (annotations) },
  { { "component", "N", N_ ("The separated component that holds the fetal beat") },
    AT (component),
    NULL,
    16 },
  { { "hz-per-mv", "HZ", N_ ("The scale of an ECG sent as sound") }, AT (hz_per_mv), NULL, 10000 },
};

static gboolean
is_text (const Option *option)
{
  return option->names == NULL && option->most == 0;
}

const BwOptionInfo *
bw_option_info (guint index)
{
  return index < G_N_ELEMENTS (options) ? &options[index].info : NULL;
}

BwOptions *
bw_options_new (void)
{
  return g_new0 (BwOptions, 1);
}

BwOptions *
bw_options_copy (const BwOptions *self)
{
  BwOptions *copy = bw_options_new ();

  bw_options_merge (copy, self);
  return copy;
}

void
bw_options_free (BwOptions *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (options); i++)
    if (is_text (&options[i]))
      g_free (G_STRUCT_MEMBER (char *, self, options[i].offset));
  g_free (self);
}

static gboolean
set_choice (const Option *option, int *field, const char *value, GError **error)
{
  const int index =
      bw_name_index (option->names, (int) g_strv_length ((char **) option->names), value);

  if (index < 0) {
    g_autofree char *choices = g_strjoinv (", ", (char **) option->names + 1);

    return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("“%s” is no choice for --%s. Use one of: %s."),
                    value, option->info.key, choices);
  }
  *field = index;
  return TRUE;
}

static gboolean
set_number (const Option *option, double *field, const char *value, GError **error)
{
  double number = 0;

  if (*value != '\0' && !(bw_number_parse (value, &number) && number > 0 && number <= option->most))
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("--%s takes a number above 0 and up to %g, not “%s”."), option->info.key,
                    option->most, value);
  *field = number;
  return TRUE;
}

static gboolean
set_text (const Option *option, char **field, const char *value, GError **error)
{
  if (option->offset == AT (start) && *value != '\0') {
    g_autoptr (GDateTime) start = bw_clock_parse (value);

    if (start == NULL)
      return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                      _ ("--start takes a date and time such as 2025-03-04T21:00:00, not “%s”."),
                      value);
  }
  g_free (*field);
  *field = *value != '\0' ? g_utf8_make_valid (value, -1) : NULL;
  return TRUE;
}

gboolean
bw_options_set (BwOptions *self, const char *key, const char *value, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (options); i++) {
    const Option *option = &options[i];
    gpointer field = G_STRUCT_MEMBER_P (self, option->offset);

    if (!g_str_equal (option->info.key, key))
      continue;
    if (option->names != NULL)
      return set_choice (option, field, value, error);
    return is_text (option) ? set_text (option, field, value, error)
                            : set_number (option, field, value, error);
  }
  return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("There is no option “%s”. Check its spelling."),
                  key);
}

/* NULL if the option is not set. */
static char *
spell (const BwOptions *self, const Option *option)
{
  gconstpointer field = (const char *) self + option->offset;

  if (is_text (option))
    return g_strdup (*(char *const *) field);
  if (option->names != NULL)
    return *(const int *) field > 0 ? g_strdup (option->names[*(const int *) field]) : NULL;
  return *(const double *) field > 0 ? bw_number_to_string (*(const double *) field, 9) : NULL;
}

void
bw_options_merge (BwOptions *self, const BwOptions *other)
{
  for (gsize i = 0; other != NULL && i < G_N_ELEMENTS (options); i++) {
    g_autofree char *value = spell (other, &options[i]);

    if (value != NULL)
      bw_options_set (self, options[i].info.key, value, NULL);
  }
}

char *
bw_options_to_string (const BwOptions *self)
{
  GString *query = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (options); i++) {
    g_autofree char *value = spell (self, &options[i]);

    if (value == NULL)
      continue;
    g_string_append_printf (query, "%s%s=", query->len > 0 ? "&" : "", options[i].info.key);
    g_string_append_uri_escaped (query, value, NULL, FALSE);
  }
  return g_string_free (query, FALSE);
}

BwOptions *
bw_options_from_string (const char *query)
{
  BwOptions *self = bw_options_new ();
  GUriParamsIter iter;
  char *key;
  char *value;

  g_uri_params_iter_init (&iter, query != NULL ? query : "", -1, "&", G_URI_PARAMS_NONE);
  while (g_uri_params_iter_next (&iter, &key, &value, NULL)) {
    bw_options_set (self, key, value, NULL);
    g_free (key);
    g_free (value);
  }
  return self;
}

const char *
bw_signal_name (BwSignal signal)
{
  return signal_names[signal];
}

const char *
bw_species_name (BwSpeciesId species)
{
  return species_names[species];
}

BwSpeciesId
bw_species_from_name (const char *name)
{
  return MAX (bw_name_index (species_names, BW_N_SPECIES, name), BW_SPECIES_UNKNOWN);
}
