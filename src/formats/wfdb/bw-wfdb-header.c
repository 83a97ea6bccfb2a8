/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Parses WFDB headers. */

#include "formats/wfdb/bw-wfdb-header.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-limits.h"
#include "formats/bw-reader.h"
#include "formats/text/bw-lines.h"

/* What header(5) prescribes for a gain that is missing or zero, in counts per millivolt. */
#define DEFAULT_GAIN 200
#define MOST_PER_FRAME 100000
#define MOST_COUNT 1e15

/* Cuts the next field off @line. Empty at the end. */
static char *
next_field (char **line)
{
  char *field = *line + strspn (*line, " \t");
  char *end = field + strcspn (field, " \t");

  *line = *end != '\0' ? end + 1 : end;
  *end = '\0';
  return field;
}

static gboolean
parse_count (const char *text, gint64 *count)
{
  return g_ascii_string_to_signed (text, 10, 0, (gint64) MOST_COUNT, count, NULL);
}

/* The count after @mark in a format field such as “212x4:2+24”. */
static gint64
modifier (const char *field, char mark, gint64 otherwise)
{
  const char *at = strchr (field, mark);
  const gint64 value = at != NULL ? g_ascii_strtoll (at + 1, NULL, 10) : otherwise;

  return CLAMP (value, 0, (gint64) MOST_COUNT);
}

static double
number_or (const char *text, double otherwise)
{
  double value;

  return bw_number_parse (text, &value) ? value : otherwise;
}

static gboolean
parse_signal (BwWfdbHeader *self, char *line)
{
  const char *file = next_field (&line);
  const char *format = next_field (&line);
  char *gain = next_field (&line);
  const char *unit = strchr (gain, '/');
  const char *baseline = strchr (gain, '(');
  BwWfdbSignal signal = { 0 };

  if (!g_ascii_isdigit (*format) || modifier (format, 'x', 1) > MOST_PER_FRAME)
    return FALSE;
  next_field (&line);

  const double zero = number_or (next_field (&line), 0);

  signal.initial = number_or (next_field (&line), zero);
  next_field (&line);
  next_field (&line);

  signal.file = g_strdup (file);
  signal.label = g_strstrip (g_strdup (line));
  signal.format = (int) MIN (g_ascii_strtoll (format, NULL, 10), G_MAXINT);
  signal.per_frame = (int) MAX (modifier (format, 'x', 1), 1);
  signal.skew = modifier (format, ':', 0);
  signal.byte_offset = modifier (format, '+', 0);
  signal.unit = g_strdup (unit != NULL ? unit + 1 : "mV");
  signal.baseline = baseline != NULL ? g_ascii_strtod (baseline + 1, NULL) : zero;
  gain[strcspn (gain, "(/")] = '\0';
  signal.gain = number_or (gain, 0);
  if (!(fabs (signal.gain) > 1e-12))
    signal.gain = DEFAULT_GAIN;
  if (!(fabs (signal.baseline) < BW_MAX_SAMPLE))
    signal.baseline = 0;
  g_array_append_val (self->signals, signal);
  return TRUE;
}

static gboolean
parse_segment (BwWfdbHeader *self, char *line)
{
  const char *name = next_field (&line);
  BwWfdbSegment segment;

  if (!parse_count (next_field (&line), &segment.n_frames))
    return FALSE;
  segment.name = g_strdup (name);
  g_array_append_val (self->segments, segment);
  return TRUE;
}

/* A base time is counted from its end: “30.5” is seconds, and “05:30.5” minutes and seconds. */
static GDateTime *
parse_start (const char *time, const char *date)
{
  g_auto (GStrv) parts = g_strsplit (time, ":", 3);
  BwStamp stamp;

  if (!bw_stamp_parse (date, date + strlen (date), BW_DATE_ORDER_DMY, &stamp) || !stamp.has_date)
    return NULL;
  stamp.has_time = TRUE;
  stamp.time_s = 0;
  for (char **part = parts; *part != NULL; part++) {
    double value;

    if (!bw_number_parse (*part, &value) || value < 0)
      return NULL;
    stamp.time_s = 60 * stamp.time_s + value;
  }
  return stamp.time_s < 86400 ? bw_clock_from_stamp (&stamp) : NULL;
}

/* Gives the number of lines that must follow, and whether they are segments. */
static gboolean
parse_record (BwWfdbHeader *self, char *line, gint64 *n_lines, gboolean *segmented)
{
  const char *name = next_field (&line);

  if (!parse_count (next_field (&line), n_lines))
    return FALSE;
  *segmented = strchr (name, '/') != NULL;
  if (*segmented)
    *n_lines = modifier (name, '/', 0);

  char *rate = next_field (&line);
  const char *length = next_field (&line);
  const char *time = next_field (&line);
  const char *date = next_field (&line);

  rate[strcspn (rate, "/(")] = '\0';
  if (*rate != '\0' && !bw_number_parse (rate, &self->rate_hz))
    return FALSE;
  if (!parse_count (length, &self->n_frames))
    self->n_frames = 0;
  self->start = parse_start (time, date);
  return TRUE;
}

static void
signal_clear (gpointer data)
{
  BwWfdbSignal *signal = data;

  g_free (signal->file);
  g_free (signal->label);
  g_free (signal->unit);
}

static void
segment_clear (gpointer data)
{
  g_free (((BwWfdbSegment *) data)->name);
}

static gboolean
check_line_count (gint64 n_lines, gboolean segmented, GError **error)
{
  if (!segmented)
    return bw_check_channel_count ((double) n_lines, error);
  if (n_lines <= BW_MAX_SEGMENTS)
    return TRUE;
  return BW_FAIL (error, BW_ERROR_LIMIT,
                  _ ("The record has %g segments, and the limit is %d. Open the segments instead."),
                  (double) n_lines, BW_MAX_SEGMENTS);
}

static gboolean
parse (BwWfdbHeader *self, BwLines *lines, GError **error)
{
  gint64 n_lines = -1;
  gboolean segmented = FALSE;
  char *line;

  while ((line = bw_lines_next (lines, NULL)) != NULL) {
    gboolean understood = TRUE;

    g_strstrip (line);
    if (*line == '#' && self->comments->len + strlen (line) < BW_MAX_LINE_BYTES)
      g_string_append_printf (self->comments, "%s\n", line + 1);
    if (*line == '#' || *line == '\0' || n_lines == 0)
      continue;

    if (n_lines > 0) {
      understood = segmented ? parse_segment (self, line) : parse_signal (self, line);
      n_lines--;
    } else {
      understood = parse_record (self, line, &n_lines, &segmented);
      if (understood && !check_line_count (n_lines, segmented, error))
        return FALSE;
    }
    if (!understood)
      return BW_FAIL (error, BW_ERROR_UNREADABLE,
                      _ ("Line %u of the WFDB header cannot be understood. Copy the record again, "
                         "or correct that line."),
                      bw_lines_number (lines));
  }
  if (!bw_lines_finish (lines, error))
    return FALSE;
  return n_lines == 0 || BW_FAIL (error, BW_ERROR_UNREADABLE,
                                  _ ("The WFDB header ends before all its signals are described. "
                                     "Copy the record again."));
}

BwWfdbHeader *
bw_wfdb_header_read (const char *path, GError **error)
{
  g_autoptr (BwLines) lines = bw_lines_open (path, NULL, error);
  g_autoptr (BwWfdbHeader) self = g_new0 (BwWfdbHeader, 1);

  self->signals = g_array_new (FALSE, FALSE, sizeof (BwWfdbSignal));
  self->segments = g_array_new (FALSE, FALSE, sizeof (BwWfdbSegment));
  self->comments = g_string_new (NULL);
  g_array_set_clear_func (self->signals, signal_clear);
  g_array_set_clear_func (self->segments, segment_clear);
  return lines != NULL && parse (self, lines, error) ? g_steal_pointer (&self) : NULL;
}

void
bw_wfdb_header_free (BwWfdbHeader *self)
{
  g_clear_pointer (&self->start, g_date_time_unref);
  g_array_unref (self->signals);
  g_array_unref (self->segments);
  g_string_free (self->comments, TRUE);
  g_free (self);
}

char *
bw_wfdb_find_header (const char *path)
{
  g_autofree char *stem = bw_path_stem (path);
  g_autofree char *name = g_strconcat (stem, ".hea", NULL);

  return bw_path_has_ending (path, ".hea") ? NULL : bw_path_find_beside (path, name);
}

gboolean
bw_wfdb_header_names (const char *header_path, const char *path)
{
  g_autoptr (BwWfdbHeader) header = bw_wfdb_header_read (header_path, NULL);
  g_autofree char *name = g_path_get_basename (path);

  for (guint i = 0; header != NULL && i < header->signals->len; i++)
    if (g_ascii_strcasecmp (BW_WFDB_SIGNAL (header, i)->file, name) == 0)
      return TRUE;
  return FALSE;
}
