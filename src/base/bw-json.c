/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Streams JSON with a fixed number of digits. */

#include "base/bw-json.h"

#include <math.h>
#include <string.h>

#include "base/bw-number.h"

static void
begin_value (GString *out, const char *key)
{
  if (out->len > 0 && strchr ("{[\n", out->str[out->len - 1]) == NULL)
    g_string_append (out, ", ");
  if (key == NULL)
    return;
  g_string_append_c (out, '"');
  g_string_append (out, key);
  g_string_append (out, "\": ");
}

void
bw_json_open (GString *out, const char *key, char bracket)
{
  begin_value (out, key);
  g_string_append_c (out, bracket);
}

void
bw_json_close (GString *out, char bracket)
{
  g_string_append_c (out, bracket);
}

void
bw_json_string (GString *out, const char *key, const char *value)
{
  begin_value (out, key);
  if (value == NULL) {
    g_string_append (out, "null");
    return;
  }

  g_autofree char *valid = g_utf8_make_valid (value, -1);

  g_string_append_c (out, '"');
  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char (at)) {
    const gunichar c = g_utf8_get_char (at);

    if (c == '"' || c == '\\')
      g_string_append_c (out, '\\');
    /* Some readers of one object to a line also break lines at these three. */
    if (c < ' ' || c == 0x85 || c == 0x2028 || c == 0x2029)
      g_string_append_printf (out, "\\u%04x", c);
    else
      g_string_append_unichar (out, c);
  }
  g_string_append_c (out, '"');
}

void
bw_json_number (GString *out, const char *key, double value, int decimals)
{
  begin_value (out, key);
  if (isfinite (value))
    bw_number_append (out, value, decimals);
  else
    g_string_append (out, "null");
}

void
bw_json_boolean (GString *out, const char *key, gboolean value)
{
  begin_value (out, key);
  g_string_append (out, value ? "true" : "false");
}
