/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An open recording of any format, read block by block. */

#include "formats/bw-source.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dsp/bw-hot.h"
#include "formats/bw-limits.h"

/* A damaged file can have a fault on every line; the first few say enough. */
#define MOST_WARNINGS 20

static void
channel_clear (gpointer data)
{
  BwChannel *channel = data;

  g_free (channel->label);
  g_free (channel->unit);
}

BwSource *
bw_source_new (const char *path)
{
  BwSource *self = g_atomic_rc_box_new0 (BwSource);

  self->path = g_strdup (path);
  self->files = g_ptr_array_new_with_free_func (g_free);
  self->warnings = g_ptr_array_new_with_free_func (g_free);
  self->channels = g_array_new (FALSE, TRUE, sizeof (BwChannel));
  self->bad_spans = bw_spans_new ();
  self->beat_classes = g_byte_array_new ();
  g_array_set_clear_func (self->channels, channel_clear);
  bw_source_add_file (self, path);
  return self;
}

static gboolean
read_memory (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
             GError **error)
{
  memcpy (out, &g_array_index ((GArray *) source->reader, float, first), n * sizeof *out);
  return TRUE;
}

BwSource *
bw_source_new_from_samples (const char *label, const char *unit, double rate_hz, GArray *samples)
{
  BwSource *self = bw_source_new ("");

  bw_source_add_channel (self, label, unit, rate_hz, samples->len);
  self->read = read_memory;
  self->reader = g_array_ref (samples);
  self->free_reader = (GDestroyNotify) g_array_unref;
  return self;
}

static void
source_clear (gpointer data)
{
  BwSource *self = data;

  if (self->reader != NULL)
    self->free_reader (self->reader);
  g_free (self->path);
  g_free (self->subject);
  g_free (self->identifier);
  g_free (self->birth_date);
  g_ptr_array_unref (self->files);
  g_ptr_array_unref (self->warnings);
  g_array_unref (self->channels);
  g_array_unref (self->bad_spans);
  g_byte_array_unref (self->beat_classes);
  g_clear_pointer (&self->beats_s, g_array_unref);
  g_clear_pointer (&self->start, g_date_time_unref);
}

BwSource *
bw_source_ref (BwSource *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
bw_source_unref (BwSource *self)
{
  g_atomic_rc_box_release_full (self, source_clear);
}

BW_HOT gboolean
bw_source_read (const BwSource *self, guint channel, gint64 first, gssize n, float *out,
                GError **error)
{
  g_return_val_if_fail (channel < self->channels->len, FALSE);

  const gint64 start = MAX (first, 0);
  const gint64 end = MIN (first + n, BW_CHANNEL (self, channel)->n_samples);

  for (gssize i = 0; i < n; i++)
    out[i] = NAN;
  if (start < end && !self->read (self, channel, start, end - start, out + (start - first), error))
    return FALSE;
  for (gssize i = 0; i < n; i++)
    out[i] = fabsf (out[i]) < (float) BW_MAX_SAMPLE ? out[i] : NAN;
  return TRUE;
}

float *
bw_source_read_span (const BwSource *self, guint channel, double start_s, double end_s, gssize *n,
                     double *first_s, GError **error)
{
  const BwChannel *info = BW_CHANNEL (self, channel);
  const gint64 first = CLAMP ((gint64) ceil (start_s * info->rate_hz - 1e-6), 0, info->n_samples);
  const gint64 end = CLAMP ((gint64) ceil (end_s * info->rate_hz - 1e-6), first, info->n_samples);
  g_autofree float *values = g_new (float, end - first + 1);

  *n = end - first;
  if (first_s != NULL)
    *first_s = (double) first / info->rate_hz;
  return bw_source_read (self, channel, first, *n, values, error) ? g_steal_pointer (&values)
                                                                  : NULL;
}

char *
bw_source_list_channels (const BwSource *self)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < self->channels->len; i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", BW_CHANNEL (self, i)->label);
  return g_string_free (list, FALSE);
}

BwChannel *
bw_source_add_channel (BwSource *self, const char *label, const char *unit, double rate_hz,
                       gint64 n_samples)
{
  const BwChannel channel = {
    .label = *label != '\0' ? g_strdup (label) : g_strdup_printf ("%u", self->channels->len + 1),
    .unit = g_strdup (unit),
    .role = bw_label_role (label, unit),
    .rate_hz = rate_hz,
    .n_samples = n_samples,
  };

  g_array_append_val (self->channels, channel);
  self->duration_s = MAX (self->duration_s, (double) n_samples / rate_hz);
  return BW_CHANNEL (self, self->channels->len - 1);
}

void
bw_source_add_file (BwSource *self, const char *path)
{
  /* Signals that share a file are listed together, so only the last can be the same. */
  if (self->files->len == 0 || !g_str_equal (self->files->pdata[self->files->len - 1], path))
    g_ptr_array_add (self->files, g_strdup (path));
}

void
bw_source_warn (BwSource *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (self->warnings->len < MOST_WARNINGS &&
      !g_ptr_array_find_with_equal_func (self->warnings, text, g_str_equal, NULL))
    g_ptr_array_add (self->warnings, g_utf8_make_valid (text, -1));
}

/* What follows @key and a colon up to the end of the field, or “=” up to a space. */
static char *
find_remark (const char *text, const char *lower, const char *key)
{
  const char *found = strstr (lower, key);

  if (found == NULL)
    return NULL;

  const char *at = text + (found - lower) + strlen (key);

  at += strspn (at, ">\" ");
  if (*at == '\0' || strchr (":=,;\t", *at) == NULL)
    return NULL;

  const char *stops = *at == '=' && at[1] != ' ' ? " \n" : "\n\t,;<\"";

  at += 1 + strspn (at + 1, " \t\"");
  return strcspn (at, stops) > 0 ? bw_label_from_bytes (at, strcspn (at, stops)) : NULL;
}

void
bw_source_read_remarks (BwSource *self, const char *text)
{
  g_autofree char *lower = g_ascii_strdown (text, -1);
  g_autofree char *species = find_remark (text, lower, "species");
  g_autofree char *mammal = find_remark (text, lower, "mammal");

  if (self->species == BW_SPECIES_UNKNOWN)
    self->species = bw_species_from_name (species != NULL ? species : mammal);
  if (self->species == BW_SPECIES_UNKNOWN && (species != NULL || mammal != NULL))
    bw_source_warn (self, _ ("The file’s species, “%.40s”, has no preset by that name."),
                    species != NULL ? species : mammal);
  if (self->subject == NULL) {
    self->subject = find_remark (text, lower, "subject");
    self->subject_stated = self->subject != NULL;
  }
  if (self->identifier == NULL)
    self->identifier = find_remark (text, lower, "identifier");
  if (strstr (lower, "synthetic") != NULL)
    self->synthetic = TRUE;
}

gboolean
bw_source_add_beat (BwSource *self, double time_s)
{
  if (self->beats_s == NULL)
    self->beats_s = g_array_new (FALSE, FALSE, sizeof (double));
  if (self->beats_s->len == 0
          ? time_s >= 0
          : time_s > g_array_index (self->beats_s, double, self->beats_s->len - 1) + 1e-6) {
    g_array_append_val (self->beats_s, time_s);
    self->duration_s = MAX (self->duration_s, time_s);
    return TRUE;
  }
  return FALSE;
}

gboolean
bw_check_channel_count (double count, GError **error)
{
  if (count >= 0 && count <= BW_MAX_CHANNELS)
    return TRUE;
  return BW_FAIL (error, BW_ERROR_LIMIT,
                  _ ("The file has %g channels, and the limit is %d. Export it again with the "
                     "heart channels only."),
                  count, BW_MAX_CHANNELS);
}

gboolean
bw_check_extent (double rate_hz, double n_samples, double n_missing, GError **error)
{
  if (!(rate_hz > 0 && rate_hz <= BW_MAX_RATE_HZ))
    return BW_FAIL (error, BW_ERROR_LIMIT,
                    _ ("The sampling rate is given as %g Hz; it must be above 0 and within the "
                       "limit of %g Hz. Check the file’s header."),
                    rate_hz, BW_MAX_RATE_HZ);
  if (!(n_samples / rate_hz <= BW_MAX_DURATION_S))
    return BW_FAIL (error, BW_ERROR_LIMIT,
                    _ ("The recording would last %.0f days, and the limit is %d. Check its times, "
                       "or split it."),
                    n_samples / rate_hz / 86400, BW_MAX_DURATION_DAYS);
  if (n_missing > BW_MAX_MISSING_SAMPLES)
    return BW_FAIL (error, BW_ERROR_LIMIT,
                    _ ("The gaps in the recording pass the limit of %.0f missing samples. Check "
                       "its times, or split it at the gaps."),
                    BW_MAX_MISSING_SAMPLES);
  return TRUE;
}
