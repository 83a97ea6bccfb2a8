/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Parses and prints numbers the same in every locale. */

#include "base/bw-number.h"

#include <math.h>
#include <string.h>

/* Eighteen digits fit in 64 bits; those after them only scale the number. */
#define MOST_DIGITS_VALUE G_GUINT64_CONSTANT (100000000000000000)

#define MOST_JSON_DEPTH 32

static double
power_of_ten (int exponent)
{
  static const double exact[] = { 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                  1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18 };

  return exponent < (int) G_N_ELEMENTS (exact) ? exact[exponent] : pow (10, exponent);
}

static inline gboolean
is_digit (char c)
{
  return (guchar) (c - '0') < 10;
}

static const char *
parse_exponent (const char *at, const char *end, int *exponent)
{
  const gboolean negative = at < end && *at == '-';
  int value = 0;

  at += at < end && (*at == '-' || *at == '+');
  if (at == end)
    return NULL;
  for (; at < end && is_digit (*at) && value < 1000; at++)
    value = 10 * value + (*at - '0');
  *exponent += negative ? -value : value;
  return at;
}

/* strtod() takes only one decimal mark, and is too slow for a night of samples. */
gboolean
bw_number_parse_range (const char *text, const char *end, char mark, double *value)
{
  const gboolean negative = text < end && *text == '-';
  const char *at = text + (text < end && (negative || *text == '+'));
  guint64 digits = 0;
  int n_digits = 0;
  int exponent = 0;

  for (; at < end && is_digit (*at); at++, n_digits++) {
    if (digits < MOST_DIGITS_VALUE)
      digits = 10 * digits + (*at - '0');
    else
      exponent++;
  }
  if (at < end && *at == mark)
    for (at++; at < end && is_digit (*at); at++, n_digits++)
      if (digits < MOST_DIGITS_VALUE) {
        digits = 10 * digits + (*at - '0');
        exponent--;
      }
  if (at < end && (*at == 'e' || *at == 'E'))
    at = parse_exponent (at + 1, end, &exponent);
  if (at != end || n_digits == 0)
    return FALSE;

  const double size = exponent < 0 ? (double) digits / power_of_ten (-exponent)
                                   : (double) digits * power_of_ten (exponent);

  *value = negative ? -size : size;
  return isfinite (size);
}

gboolean
bw_number_parse (const char *text, double *value)
{
  const char *end = text + strlen (text);

  while (g_ascii_isspace (*text))
    text++;
  while (end > text && g_ascii_isspace (end[-1]))
    end--;
  return bw_number_parse_range (text, end, strchr (text, ',') != NULL ? ',' : '.', value);
}

void
bw_number_append (GString *out, double value, int decimals)
{
  const double scaled = fabs (value) * power_of_ten (decimals);
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  char *at = text + sizeof text;

  if (!(scaled < 1e18)) {
    g_string_append (out, g_ascii_dtostr (text, sizeof text, value));
    return;
  }

  gint64 digits = llround (scaled);

  if (value < 0 && digits > 0)
    g_string_append_c (out, '-');
  for (; decimals > 0 && digits % 10 == 0; decimals--)
    digits /= 10;
  for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
    if (place == decimals && place > 0)
      *--at = '.';
    *--at = (char) ('0' + digits % 10);
  }
  g_string_append_len (out, at, text + sizeof text - at);
}

char *
bw_number_to_string (double value, int decimals)
{
  GString *text = g_string_new (NULL);

  bw_number_append (text, value, decimals);
  return g_string_free (text, FALSE);
}

gboolean
bw_json_is_plain_object (const char *text, gsize size)
{
  gboolean quoted = FALSE;
  int n_objects = 0;
  int depth = 0;

  for (gsize i = 0; i < size && depth <= MOST_JSON_DEPTH; i++) {
    if (depth == 0 && !g_ascii_isspace (text[i]) && (text[i] != '{' || ++n_objects > 1))
      return FALSE;
    if (text[i] == '"')
      quoted = !quoted;
    else if (quoted)
      i += text[i] == '\\';
    /* json-glib also takes these as quotes and comments, which would hide a bracket from this
     * count. */
    else if (text[i] == '\'' || text[i] == '/' || text[i] == '#')
      return FALSE;
    else
      depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
  }
  return n_objects == 1 && depth == 0;
}

int
bw_name_index (const char *const *names, int n, const char *name)
{
  for (int i = 0; name != NULL && i < n; i++)
    if (names[i] != NULL && g_ascii_strcasecmp (names[i], name) == 0)
      return i;
  return -1;
}
