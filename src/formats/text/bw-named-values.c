/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Turns lines such as “ECG:393,Resp:12”, which serial plotters take, into a table. */

#include "formats/text/bw-named-values.h"

#include "base/bw-number.h"
#include "formats/text/bw-row.h"

#define MOST_NAMES 16
#define LEAST_LINES 10
#define BETWEEN_PAIRS " \t,;|>"
/* Arduino's serial monitor puts the time and this before each line. */
#define AFTER_TIME " -> "

typedef struct {
  BwCell name;
  BwCell value;
} Pair;

struct _BwNamedValues {
  GPtrArray *names;
  /* The row being filled, since its values may come on a line each. */
  char *values[MOST_NAMES];
  gboolean started;
  GQueue finished;
  char *given;
};

/* Returns the number of pairs, which is 0 unless the line holds nothing else. */
static guint
split_pairs (const char *line, Pair *pairs)
{
  static const char time_name[] = "time";
  const char *arrow = strstr (line, AFTER_TIME);
  guint n = 0;

  if (arrow != NULL && g_ascii_isdigit (*line)) {
    pairs[n++] = (Pair){ { time_name, time_name + strlen (time_name) }, { line, arrow } };
    line = arrow + strlen (AFTER_TIME);
  }
  for (line += strspn (line, BETWEEN_PAIRS); *line != '\0' && n < MOST_NAMES; n++) {
    const gboolean bare = arrow != NULL && strpbrk (line, ":=") == NULL;
    const char *colon = bare ? line : line + strcspn (line, ":=,;\t");
    double number;

    if (!bare &&
        ((*colon != ':' && *colon != '=') || !(g_ascii_isalpha (*line) || (guchar) *line >= 0x80)))
      return 0;

    const char *value = colon + strspn (colon, ":= \t");

    pairs[n] = (Pair){ { line, colon }, { value, value + strcspn (value, BETWEEN_PAIRS) } };
    if (value == pairs[n].value.end ||
        bw_cell_read_number (pairs[n].value, '.', &number) == BW_CELL_TEXT)
      return 0;
    line = pairs[n].value.end + strspn (pairs[n].value.end, BETWEEN_PAIRS);
  }
  return n;
}

static int
find_name (const GPtrArray *names, BwCell name)
{
  const gsize length = name.end - name.start;

  for (guint i = 0; i < names->len; i++)
    if (strlen (names->pdata[i]) == length && memcmp (names->pdata[i], name.start, length) == 0)
      return (int) i;
  return -1;
}

BwNamedValues *
bw_named_values_detect (const GPtrArray *sample)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  guint counts[MOST_NAMES] = { 0 };
  guint commonest = 0;
  guint n_lines = 0;
  guint n_named = 0;
  Pair pairs[MOST_NAMES];

  for (guint line = sample->len / 2; line < sample->len; line++) {
    const guint n = split_pairs (sample->pdata[line], pairs);

    n_lines += *(const char *) sample->pdata[line] != '\0';
    n_named += n > 0;
    for (guint i = 0; i < n; i++) {
      if (find_name (names, pairs[i].name) < 0 && names->len < MOST_NAMES)
        g_ptr_array_add (names, bw_cell_dup (pairs[i].name));

      const int index = find_name (names, pairs[i].name);

      if (index >= 0 && ++counts[index] > commonest)
        commonest++;
    }
  }
  if (commonest < LEAST_LINES || n_named < 0.8 * n_lines)
    return NULL;

  /* A name that comes now and then, such as the rate, is no channel. */
  for (guint i = names->len; i-- > 0;)
    if (counts[i] < commonest / 2)
      g_ptr_array_remove_index (names, i);

  BwNamedValues *self = g_new0 (BwNamedValues, 1);

  self->names = g_steal_pointer (&names);
  return self;
}

void
bw_named_values_free (BwNamedValues *self)
{
  for (guint i = 0; i < MOST_NAMES; i++)
    g_free (self->values[i]);
  g_ptr_array_unref (self->names);
  g_queue_clear_full (&self->finished, g_free);
  g_free (self->given);
  g_free (self);
}

static void
finish_line (BwNamedValues *self, char *const *cells)
{
  GString *line = g_string_new (NULL);

  for (guint i = 0; i < self->names->len; i++) {
    g_string_append (line, cells[i] != NULL ? cells[i] : "");
    g_string_append_c (line, '\t');
  }
  g_queue_push_tail (&self->finished, g_string_free (line, FALSE));
}

static void
finish_row (BwNamedValues *self)
{
  finish_line (self, self->values);
  for (guint i = 0; i < self->names->len; i++)
    g_clear_pointer (&self->values[i], g_free);
}

gboolean
bw_named_values_feed (BwNamedValues *self, const char *line)
{
  Pair pairs[MOST_NAMES];
  const guint n = line != NULL ? split_pairs (line, pairs) : 0;
  const guint n_times = n > 1 && g_ascii_isdigit (*line);
  gboolean known = FALSE;

  if (line == NULL)
    finish_row (self);
  for (guint i = n; i-- > 0;) {
    const int index = find_name (self->names, pairs[i].name);

    if (index < 0 || (i < n_times && !known))
      continue;
    if (!self->started)
      finish_line (self, (char *const *) self->names->pdata);
    if (i >= n_times && !known && self->values[index] != NULL)
      finish_row (self);
    g_free (self->values[index]);
    self->values[index] = bw_cell_dup (pairs[i].value);
    self->started = known = TRUE;
  }
  return n > 0 && self->started;
}

const char *
bw_named_values_next (BwNamedValues *self)
{
  g_free (self->given);
  self->given = g_queue_pop_head (&self->finished);
  return self->given;
}
