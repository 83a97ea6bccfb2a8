/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The one error domain, whose messages name a cause and a remedy. */

#include "base/bw-error.h"

/* G_DEFINE_QUARK would have the workers race to fill its cache. */
GQuark
bw_error_quark (void)
{
  return g_quark_from_static_string ("bw-error");
}

void
bw_set_error (GError **error, BwError code, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  /* Messages quote damaged files and file names, which may be any bytes. */
  g_autofree char *valid = g_utf8_make_valid (message, -1);

  g_set_error_literal (error, BW_ERROR, (int) code, valid);
}

gboolean
bw_error_is_question (const GError *error)
{
  return error != NULL && error->domain == BW_ERROR && error->code >= BW_ERROR_NEEDS_RATE;
}
