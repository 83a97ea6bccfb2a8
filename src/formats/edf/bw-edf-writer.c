/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes EDF+. */

#include "formats/edf/bw-edf-writer.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "base/bw-output.h"

#define DIGITAL_MAX 32767
#define NUMBER_WIDTH 8
/* The years that the header's two digits can mean. */
#define FIRST_YEAR 1985
#define LAST_YEAR 2084
/* Samples of the fastest channel that are read at a time. */
#define BLOCK_SAMPLES 262144

typedef struct {
  guint channel;
  gint64 first;
  gint64 per_record;
  double physical_max;
  double physical_min;
} Signal;

typedef struct {
  const BwSource *source;
  const BwEdfExport *export;
  GArray *signals;
  double record_s;
  gint64 n_records;
  gint64 block_records;
  /* Each record's annotations, as GString. */
  GPtrArray *annotations;
  gsize annotation_bytes;
  GDateTime *start;
  GCancellable *cancellable;
} Writer;

/* A record must hold a whole number of samples of each channel. If no whole number of seconds does,
 * one of about a second is cut to fit the fastest channel, and those it does not fit are left out.
 */
static double
choose_record_s (const BwSource *source)
{
  double fastest_hz = 0;

  for (int seconds = 1; seconds <= 10; seconds++) {
    gboolean whole = TRUE;

    for (guint i = 0; i < source->channels->len; i++) {
      const double count = BW_CHANNEL (source, i)->rate_hz * seconds;

      whole = whole && fabs (count - round (count)) < 1e-6 * count;
      fastest_hz = MAX (fastest_hz, BW_CHANNEL (source, i)->rate_hz);
    }
    if (whole)
      return seconds;
  }
  /* A multiple of 8 keeps the channels at a half, a quarter and an eighth of the rate. */
  const double seconds = 8 * ceil (fastest_hz / 8) / fastest_hz;
  const double scale = pow (10, NUMBER_WIDTH - 2 - floor (log10 (seconds)));

  return round (seconds * scale) / scale;
}

/* The nearest number that fits a header field, below @value for floor() and above for ceil(). */
static double
fit_field (double value, double (*outwards) (double))
{
  const double n_whole = floor (log10 (fabs (value) + 1)) + 1 + (value < 0);
  const double scale = pow (10, CLAMP (NUMBER_WIDTH - 1 - n_whole, 0, 6));
  const double fitted = outwards (value * scale) / scale;

  return CLAMP (fitted, -9999999, 99999999);
}

static void
add_note (Writer *self, double start_s, double duration_s, const char *text)
{
  const double onset_s = MAX (start_s - self->export->start_s, 0);
  const double end_s = MIN (start_s + duration_s, self->export->end_s) - self->export->start_s;
  GString *list =
      self->annotations->pdata[MIN ((gint64) (onset_s / self->record_s), self->n_records - 1)];
  g_autofree char *plain = g_strdelimit (g_strdup (text), "\x14\x15", ' ');

  g_string_append_c (list, '+');
  bw_number_append (
      list, onset_s + (self->start != NULL ? g_date_time_get_microsecond (self->start) / 1e6 : 0),
      6);
  if (end_s > onset_s) {
    g_string_append_c (list, '\x15');
    bw_number_append (list, end_s - onset_s, 4);
  }
  g_string_append_printf (list, "\x14%s\x14", plain);
  g_string_append_c (list, '\0');
  self->annotation_bytes = MAX (self->annotation_bytes, list->len + list->len % 2);
}

static float *
read_block (const Writer *self, const Signal *signal, gint64 record, gssize *n, GError **error)
{
  *n = MIN (self->block_records, self->n_records - record) * signal->per_record;

  g_autofree float *values = g_new (float, *n);

  if (g_cancellable_set_error_if_cancelled (self->cancellable, error) ||
      !bw_source_read (self->source, signal->channel, signal->first + record * signal->per_record,
                       *n, values, error))
    return NULL;
  return g_steal_pointer (&values);
}

/* Finds the range of a signal and, in the first, the gaps. */
static gboolean
survey (Writer *self, Signal *signal, GArray *gaps, GError **error)
{
  const double step_s = self->record_s / (double) signal->per_record;
  float least = INFINITY;
  float greatest = -INFINITY;

  for (gint64 record = 0; record < self->n_records; record += self->block_records) {
    gssize n;
    g_autofree float *values = read_block (self, signal, record, &n, error);
    const double first_s = self->export->start_s + (double) record * self->record_s;

    if (values == NULL)
      return FALSE;
    for (gssize i = 0; i < n; i++) {
      least = MIN (values[i], least);
      greatest = MAX (values[i], greatest);
      if (gaps != NULL && isnan (values[i]))
        bw_spans_append (gaps, first_s + (double) i * step_s, first_s + (double) (i + 1) * step_s,
                         BW_REASON_GAP, 0);
    }
  }
  if (least > greatest)
    least = greatest = 0;

  /* The lowest count is kept free for gaps. */
  const double room = MAX (((double) greatest - least) / DIGITAL_MAX, 1e-6);

  signal->physical_min = MIN (fit_field (least - room, floor), 99999998);
  signal->physical_max = MAX (fit_field (greatest + room, ceil), -9999998);
  return TRUE;
}

static void
free_string (gpointer string)
{
  g_string_free (string, TRUE);
}

static gboolean
plan (Writer *self, GError **error)
{
  const BwEdfExport *export = self->export;
  g_autoptr (GArray) gaps = bw_spans_new ();

  self->record_s = choose_record_s (self->source);
  self->n_records =
      MAX ((gint64) ceil ((export->end_s - export->start_s) / self->record_s - 1e-6), 1);
  self->block_records = G_MAXINT;
  for (guint i = 0; i < self->source->channels->len; i++) {
    const double rate_hz = BW_CHANNEL (self->source, i)->rate_hz;
    const Signal signal = { i, llround (export->start_s * rate_hz),
                            llround (rate_hz * self->record_s) };

    if (signal.per_record == 0 ||
        fabs ((double) signal.per_record / (rate_hz * self->record_s) - 1) > 1e-5)
      continue;
    g_array_append_val (self->signals, signal);
    self->block_records = CLAMP (BLOCK_SAMPLES / signal.per_record, 1, self->block_records);
  }
  for (guint i = 0; i < self->signals->len; i++)
    if (!survey (self, &g_array_index (self->signals, Signal, i), i == 0 ? gaps : NULL, error))
      return FALSE;

  /* Each record starts with an empty annotation that gives its time. */
  for (gint64 record = 0; record < self->n_records; record++)
    g_ptr_array_add (self->annotations, g_string_new (NULL));
  for (gint64 record = 0; record < self->n_records; record++) {
    GString *list = self->annotations->pdata[record];

    g_string_append_c (list, '+');
    bw_number_append (
        list,
        (double) record * self->record_s +
            (self->start != NULL ? g_date_time_get_microsecond (self->start) / 1e6 : 0),
        7);
    g_string_append_len (list, "\x14\x14", 3);
    self->annotation_bytes = MAX (self->annotation_bytes, list->len + list->len % 2);
  }
  for (guint i = 0; i < gaps->len; i++)
    add_note (self, BW_SPAN (gaps, i)->start_s,
              BW_SPAN (gaps, i)->end_s - BW_SPAN (gaps, i)->start_s, "no signal");
  for (guint i = 0; export->notes != NULL && i < export->notes->len; i++) {
    const BwEdfNote *note = &g_array_index (export->notes, BwEdfNote, i);

    if (note->start_s + note->duration_s >= export->start_s && note->start_s < export->end_s)
      add_note (self, note->start_s, note->duration_s, note->text);
  }
  return TRUE;
}

/* Headers may hold only printable ASCII. */
static void
put_text (GString *header, int width, const char *text)
{
  g_autofree char *ascii = g_str_to_ascii (text, "C");

  for (char *at = ascii; *at != '\0'; at++)
    if (!g_ascii_isprint (*at))
      *at = ' ';
  g_string_append_printf (header, "%-*.*s", width, width, ascii);
}

static void
put_number (GString *header, int width, double value)
{
  g_autofree char *text = bw_number_to_string (value, 6);

  put_text (header, width, text);
}

static const char *const months[] = { "JAN", "FEB", "MAR", "APR", "MAY", "JUN",
                                      "JUL", "AUG", "SEP", "OCT", "NOV", "DEC" };

static void
append_subfield (GString *field, const char *text)
{
  g_autofree char *word = g_strdup (text != NULL && *text != '\0' ? text : "X");

  g_string_append_printf (field, "%s%s", field->len > 0 ? " " : "", g_strdelimit (word, " ", '_'));
}

/* Text that the header's ASCII cannot hold would come out alike for different patients. */
static const char *
if_ascii (const char *text)
{
  return text != NULL && g_str_is_ascii (text) ? text : NULL;
}

static GString *
describe_patient (const Writer *self)
{
  static const char *const sexes[] = {
    [BW_SEX_UNKNOWN] = "X", [BW_SEX_FEMALE] = "F", [BW_SEX_MALE] = "M"
  };
  static const BwSource nobody = { 0 };
  const BwSource *source = self->export->anonymous ? &nobody : self->source;
  g_autofree char *midnight =
      g_strconcat (source->birth_date != NULL ? source->birth_date : "", "T00:00:00Z", NULL);
  g_autoptr (GDateTime) born = g_date_time_new_from_iso8601 (midnight, NULL);
  g_autofree char *birth_date =
      born != NULL
          ? g_strdup_printf ("%02d-%s-%04d", g_date_time_get_day_of_month (born),
                             months[g_date_time_get_month (born) - 1], g_date_time_get_year (born))
          : NULL;
  GString *patient = g_string_new (NULL);

  append_subfield (patient, if_ascii (source->identifier));
  append_subfield (patient, sexes[source->sex]);
  append_subfield (patient, birth_date);
  append_subfield (patient, if_ascii (source->subject));
  return patient;
}

static void
put_identity (const Writer *self, GString *header)
{
  const BwSource *source = self->source;
  g_autoptr (GString) patient = describe_patient (self);
  g_autoptr (GString) recording = g_string_new ("Startdate ");
  const int year = self->start != NULL ? g_date_time_get_year (self->start) : 0;
  const gboolean date_fits = year >= FIRST_YEAR && year <= LAST_YEAR;
  g_autofree char *moment =
      self->start != NULL
          ? g_date_time_format (self->start, date_fits ? "%d.%m.%y%H.%M.%S" : "01.01.85%H.%M.%S")
          : g_strdup ("01.01.8500.00.00");

  if (date_fits)
    g_string_append_printf (recording, "%02d-%s-%04d", g_date_time_get_day_of_month (self->start),
                            months[g_date_time_get_month (self->start) - 1],
                            g_date_time_get_year (self->start));
  else
    g_string_append (recording, "X");
  g_string_append (recording, " X X Beatwall");
  /* Other programs refuse such a date in its own place, so it is withheld there. */
  if (self->start != NULL && !date_fits)
    g_string_append_printf (recording, " " BW_EDF_DATE_REMARK "%04d-%02d-%02d", year,
                            g_date_time_get_month (self->start),
                            g_date_time_get_day_of_month (self->start));
  if (source->species != BW_SPECIES_UNKNOWN)
    g_string_append_printf (recording, " species=%s", bw_species_name (source->species));
  if (source->synthetic)
    g_string_append (recording, " synthetic");

  put_text (header, 8, "0");
  put_text (header, 80, patient->str);
  put_text (header, 80, recording->str);
  put_text (header, 16, moment);
}

static void
write_header (const Writer *self, BwOutput *output)
{
  /* Label, transducer, unit, physical range, digital range, filtering, samples, reserved. */
  static const int widths[] = { 16, 80, 8, 8, 8, 8, 8, 80, 8, 32 };
  const guint n_signals = self->signals->len + 1;
  g_autoptr (GString) header = g_string_new (NULL);
  g_autoptr (GPtrArray) fields = g_ptr_array_new_with_free_func (free_string);

  put_identity (self, header);
  put_number (header, 8, 256.0 * (n_signals + 1));
  put_text (header, 44, "EDF+C");
  put_number (header, 8, (double) self->n_records);
  put_number (header, 8, self->record_s);
  put_number (header, 4, n_signals);

  /* The header lists each field for all signals before the next field. */
  for (gsize i = 0; i < G_N_ELEMENTS (widths); i++)
    g_ptr_array_add (fields, g_string_new (NULL));
  for (guint i = 0; i < n_signals; i++) {
    const Signal annotations = { .per_record = (gint64) self->annotation_bytes / 2,
                                 .physical_max = 1,
                                 .physical_min = -1 };
    const Signal *signal =
        i < self->signals->len ? &g_array_index (self->signals, Signal, i) : &annotations;
    const BwChannel *channel =
        i < self->signals->len ? BW_CHANNEL (self->source, signal->channel) : NULL;
    const char *unit = channel == NULL ? "" : channel->unit;
    const char *texts[G_N_ELEMENTS (widths)] = {
      channel != NULL ? channel->label : "EDF Annotations", "",
      g_str_equal (unit, "°C") ? "degC" : unit, [7] = channel != NULL ? BW_EDF_GAP_REMARK : "",
      [9] = ""
    };
    const double numbers[G_N_ELEMENTS (widths)] = { [3] = signal->physical_min,
                                                    signal->physical_max,
                                                    -DIGITAL_MAX - 1,
                                                    DIGITAL_MAX,
                                                    [8] = (double) signal->per_record };

    for (gsize k = 0; k < G_N_ELEMENTS (widths); k++) {
      if (texts[k] != NULL)
        put_text (fields->pdata[k], widths[k], texts[k]);
      else
        put_number (fields->pdata[k], widths[k], numbers[k]);
    }
  }
  for (guint i = 0; i < fields->len; i++)
    g_string_append (header, ((GString *) fields->pdata[i])->str);
  bw_output_write (output, header->str, header->len);
}

static gint16 *
digitise_block (const Writer *self, const Signal *signal, gint64 record, GError **error)
{
  gssize n;
  g_autofree float *values = read_block (self, signal, record, &n, error);
  const double scale = (2.0 * DIGITAL_MAX + 1) / (signal->physical_max - signal->physical_min);

  if (values == NULL)
    return NULL;

  gint16 *counts = g_new (gint16, n);
  const gint64 n_recorded = BW_CHANNEL (self->source, signal->channel)->n_samples - signal->first -
                            record * signal->per_record;

  /* The last value fills up the last record, since a step there could pass for a beat. */
  for (gint64 i = MAX (n_recorded, 1); i < n; i++)
    values[i] = values[i - 1];
  for (gssize i = 0; i < n; i++) {
    const double level = (values[i] - signal->physical_min) * scale + 0.5;
    const int count = isnan (level) ? 0 : (int) CLAMP (level, 1, 2 * DIGITAL_MAX + 1);

    counts[i] = GINT16_TO_LE (count - DIGITAL_MAX - 1);
  }
  return counts;
}

static gboolean
write_block (const Writer *self, gint64 first_record, BwOutput *output, GError **error)
{
  g_autoptr (GPtrArray) blocks = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *padding = g_malloc0 (self->annotation_bytes);

  for (guint i = 0; i < self->signals->len; i++) {
    gint16 *counts =
        digitise_block (self, &g_array_index (self->signals, Signal, i), first_record, error);

    if (counts == NULL)
      return FALSE;
    g_ptr_array_add (blocks, counts);
  }
  for (gint64 record = 0; record < MIN (self->block_records, self->n_records - first_record);
       record++) {
    const GString *list = self->annotations->pdata[first_record + record];

    for (guint i = 0; i < self->signals->len; i++) {
      const gint64 per_record = g_array_index (self->signals, Signal, i).per_record;

      bw_output_write (output, (gint16 *) blocks->pdata[i] + record * per_record,
                       per_record * sizeof (gint16));
    }
    bw_output_write (output, list->str, list->len);
    bw_output_write (output, padding, self->annotation_bytes - list->len);
  }
  return TRUE;
}

gboolean
bw_edf_write (const char *path, const BwSource *source, const BwEdfExport *export,
              GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) signals = g_array_new (FALSE, FALSE, sizeof (Signal));
  g_autoptr (GPtrArray) annotations = g_ptr_array_new_with_free_func (free_string);
  g_autoptr (GDateTime) start = source->start != NULL && !export->anonymous
                                    ? g_date_time_add_seconds (source->start, export->start_s)
                                    : NULL;
  Writer self = { source,         export,
                  signals,        .annotations = annotations,
                  .start = start, .cancellable = cancellable };

  if (source->channels->len == 0)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("This recording has no waveform to put in an EDF file. Export its beats or "
                       "intervals instead."));

  g_autoptr (BwOutput) output = bw_output_new (path, error);

  if (output == NULL || !plan (&self, error))
    return FALSE;
  write_header (&self, output);
  for (gint64 record = 0; record < self.n_records; record += self.block_records)
    if (!write_block (&self, record, output, error))
      return FALSE;
  return bw_output_commit (output, error);
}
