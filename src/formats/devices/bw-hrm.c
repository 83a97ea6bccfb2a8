/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Polar .hrm files: sections in square brackets, of which [HRData] holds the values. */

#include "formats/devices/bw-hrm.h"

#include <glib/gi18n.h>

#include "base/bw-number.h"
#include "formats/text/bw-lines.h"

/* This “recording interval” means that the values are beat intervals in milliseconds. */
#define INTERVAL_BEATS 238

typedef struct {
  double interval;
  char date[16];
  char time[16];
  double time_s;
} Hrm;

static void
read_parameter (Hrm *self, char *line)
{
  char *equals = strchr (line, '=');

  if (equals == NULL)
    return;
  *equals = '\0';

  const char *key = g_strstrip (line);
  const char *value = g_strstrip (equals + 1);

  if (g_ascii_strcasecmp (key, "Interval") == 0)
    bw_number_parse (value, &self->interval);
  else if (g_ascii_strcasecmp (key, "Date") == 0)
    g_strlcpy (self->date, value, sizeof self->date);
  else if (g_ascii_strcasecmp (key, "StartTime") == 0)
    g_strlcpy (self->time, value, sizeof self->time);
}

static gboolean
read_value (Hrm *self, BwSource *source, char *line, guint number, GError **error)
{
  double interval_ms;

  if (self->interval != INTERVAL_BEATS)
    return BW_FAIL (error, BW_ERROR_UNREADABLE,
                    _ ("This Polar file lists heart rates, not beat intervals, so no variability "
                       "can be taken from it. Record in the R-R mode."));
  line[strcspn (line, " \t")] = '\0';
  if (!bw_number_parse (line, &interval_ms) || interval_ms < 0)
    return BW_FAIL (error, BW_ERROR_UNREADABLE,
                    _ ("Line %u holds “%s” where an interval should be, so the timing is in doubt. "
                       "Correct or remove that line."),
                    number, line);
  bw_source_add_beat (source, self->time_s);
  self->time_s += interval_ms / 1000;
  bw_source_add_beat (source, self->time_s);
  return TRUE;
}

gboolean
bw_hrm_sniff (const BwHead *head)
{
  g_autofree char *text = bw_lines_decode_head (head->bytes, head->size);

  return text != NULL && strcasestr (text, "[Params]") != NULL &&
         strcasestr (text, "Interval") != NULL;
}

gboolean
bw_hrm_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwLines) lines = bw_lines_open (source->path, cancellable, error);
  enum {
    IN_OTHER,
    IN_PARAMETERS,
    IN_DATA
  } section = IN_OTHER;
  Hrm self = { 0 };
  char *line;

  if (lines == NULL)
    return FALSE;
  while ((line = bw_lines_next (lines, NULL)) != NULL) {
    g_strstrip (line);
    if (g_ascii_strcasecmp (line, "[Params]") == 0)
      section = IN_PARAMETERS;
    else if (*line == '[')
      section = g_ascii_strcasecmp (line, "[HRData]") == 0 ? IN_DATA : IN_OTHER;
    else if (section == IN_PARAMETERS)
      read_parameter (&self, line);
    else if (section == IN_DATA && *line != '\0' && *line != '\x1a' &&
             !read_value (&self, source, line, bw_lines_number (lines), error))
      return FALSE;
  }

  g_autofree char *moment = g_strconcat (self.date, " ", self.time, NULL);

  source->signal = BW_SIGNAL_RR;
  source->start = bw_clock_parse (moment);
  return bw_lines_finish (lines, error);
}
