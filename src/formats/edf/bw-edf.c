/* SPDX-License-Identifier: GPL-3.0-or-later */

/* EDF, EDF+ and BDF: a text header, then records that each hold a stretch of every signal. */

#include "formats/edf/bw-edf.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "formats/bw-patient-fields.h"
#include "formats/edf/bw-edf-writer.h"

#define HEADER_BYTES 256
#define BLOCK_BYTES (1 << 18)
/* A record's onset is the first thing in its annotations, and is never longer than this. */
#define ONSET_BYTES 40
/* Less than this is how the onsets were rounded. */
#define LEAST_GAP_S 1e-3
/* While the count is left open, not every onset is read in a run of this many records. */
#define LONG_RUN_RECORDS 256

/* Where each field of the signal headers starts, in bytes per signal, and how wide it is. */
typedef struct {
  int start;
  int width;
} Field;

static const Field LABEL = { 0, 16 };
static const Field UNIT = { 96, 8 };
static const Field PHYSICAL_MIN = { 104, 8 };
static const Field PHYSICAL_MAX = { 112, 8 };
static const Field DIGITAL_MIN = { 120, 8 };
static const Field DIGITAL_MAX = { 128, 8 };
static const Field PREFILTERING = { 136, 80 };
static const Field PER_RECORD = { 216, 8 };

typedef struct {
  gint64 offset;
  gint64 per_record;
  float gain;
  float zero;
  gboolean lowest_is_gap;
} Signal;

/* Records that follow one another without a gap. */
typedef struct {
  gint64 first_record;
  gint64 n_records;
  double start_s;
} Run;

typedef struct {
  BwFile *file;
  guint8 *header;
  int n_signals;
  int sample_bytes;
  gint64 data_offset;
  gint64 record_bytes;
  double record_s;
  /* The first annotation signal, if per_record is not 0. */
  Signal annotations;
  GArray *signals;
  GArray *runs;
} Edf;

static void
edf_free (gpointer data)
{
  Edf *self = data;

  g_clear_pointer (&self->file, bw_file_free);
  g_free (self->header);
  g_array_unref (self->signals);
  g_array_unref (self->runs);
  g_free (self);
}

static double
number_at (const guint8 *bytes, gsize width)
{
  g_autofree char *text = g_strndup ((const char *) bytes, width);
  double value;

  return bw_number_parse (text, &value) ? value : NAN;
}

static const guint8 *
field_bytes (const Edf *self, Field field, int signal)
{
  return self->header + HEADER_BYTES + (gsize) field.start * self->n_signals +
         (gsize) field.width * signal;
}

static double
field_number (const Edf *self, Field field, int signal)
{
  return number_at (field_bytes (self, field, signal), field.width);
}

static char *
field_text (const Edf *self, Field field, int signal)
{
  return bw_label_from_bytes (field_bytes (self, field, signal), field.width);
}

static void
decode (const Edf *self, const Signal *signal, const guint8 *restrict bytes, gssize n,
        float *restrict out)
{
  if (self->sample_bytes == 2)
    for (gssize i = 0; i < n; i++)
      out[i] = ((float) (gint16) bw_le16 (bytes + 2 * i) - signal->zero) * signal->gain;
  else
    for (gssize i = 0; i < n; i++)
      out[i] = ((float) bw_le24_signed (bytes + 3 * i) - signal->zero) * signal->gain;
  for (gssize i = 0; signal->lowest_is_gap && self->sample_bytes == 2 && i < n; i++)
    if ((gint16) bw_le16 (bytes + 2 * i) == G_MININT16)
      out[i] = NAN;
}

/* Reads samples @first to @end of @signal, counted through all records. */
static gboolean
read_stored (const Edf *self, const Signal *signal, gint64 first, gint64 end, float *out,
             GError **error)
{
  const gint64 block_records = MAX (BLOCK_BYTES / self->record_bytes, 1);

  while (first < end) {
    const gint64 record = first / signal->per_record;
    const gint64 last = MIN (end, (record + block_records) * signal->per_record) - 1;
    const gint64 from =
        record * self->record_bytes + first % signal->per_record * self->sample_bytes;
    const gint64 to = last / signal->per_record * self->record_bytes +
                      (last % signal->per_record + 1) * self->sample_bytes;
    g_autofree guint8 *bytes =
        bw_file_load (self->file, self->data_offset + signal->offset + from, to - from, error);
    gint64 at = 0;

    if (bytes == NULL)
      return FALSE;
    while (first <= last) {
      const gint64 n = MIN (signal->per_record - first % signal->per_record, last + 1 - first);

      decode (self, signal, bytes + at, n, out);

      first += n;
      out += n;
      at = first / signal->per_record * self->record_bytes - from;
    }
  }
  return TRUE;
}

static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const Edf *self = source->reader;
  const Signal *signal = &g_array_index (self->signals, Signal, channel);

  for (guint i = 0; i < self->runs->len; i++) {
    const Run *run = &g_array_index (self->runs, Run, i);
    const gint64 run_first = llround (run->start_s / self->record_s * (double) signal->per_record);
    const gint64 start = MAX (first, run_first);
    const gint64 end = MIN (first + n, run_first + run->n_records * signal->per_record);
    const gint64 shift = run->first_record * signal->per_record - run_first;

    if (start < end &&
        !read_stored (self, signal, start + shift, end + shift, out + (start - first), error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
fail_header (const char *field, GError **error)
{
  return BW_FAIL (
      error, BW_ERROR_UNREADABLE,
      _ ("The EDF header’s %s cannot be read, so the timing is in doubt. Export the file again."),
      field);
}

static gboolean
is_annotation_signal (const Edf *self, int signal)
{
  return g_ascii_strncasecmp ((const char *) field_bytes (self, LABEL, signal) + 1,
                              "DF Annotations", 14) == 0;
}

static gboolean
read_header (Edf *self, GError **error)
{
  guint8 fixed[HEADER_BYTES];

  if (!bw_file_read (self->file, 0, HEADER_BYTES, fixed, error))
    return FALSE;

  const double n_signals = number_at (fixed + 252, 4);

  if (!(n_signals >= 1))
    return fail_header (_ ("number of signals"), error);
  if (!bw_check_channel_count (n_signals, error))
    return FALSE;
  self->n_signals = (int) n_signals;
  self->sample_bytes = fixed[0] == 0xff ? 3 : 2;
  self->data_offset = (gint64) HEADER_BYTES * (self->n_signals + 1);
  self->record_s = number_at (fixed + 244, 8);
  self->header = bw_file_load (self->file, 0, self->data_offset, error);
  if (self->header == NULL)
    return FALSE;

  gboolean has_samples = FALSE;

  for (int i = 0; i < self->n_signals; i++) {
    const double per_record = field_number (self, PER_RECORD, i);

    if (!(per_record >= 0 && per_record < 1e8))
      return fail_header (_ ("number of samples"), error);
    if (!is_annotation_signal (self, i))
      has_samples = TRUE;
    else if (self->annotations.per_record == 0)
      self->annotations = (Signal){ self->record_bytes, (gint64) per_record };
    self->record_bytes += (gint64) per_record * self->sample_bytes;
  }
  if (!has_samples)
    return BW_FAIL (
        error, BW_ERROR_SIDE_FILE,
        _ ("This EDF file holds only annotations. Open the recording that they belong to."));
  return (self->record_s > 0 && self->record_bytes > 0) || fail_header (_ ("record length"), error);
}

static double
read_onset_s (const Edf *self, gint64 record)
{
  char text[ONSET_BYTES + 1] = { 0 };
  const gint64 size = MIN (ONSET_BYTES, self->annotations.per_record * self->sample_bytes);

  bw_file_read (self->file,
                self->data_offset + record * self->record_bytes + self->annotations.offset, size,
                text, NULL);
  return number_at ((const guint8 *) text, strcspn (text, "\x14\x15"));
}

/* Records cannot overlap, so if a later one is on time, so are all before it. A file that is
 * growing is opened every few seconds, and must not be read through each time. */
static gint64
count_on_time (const Edf *self, const Run *run, gint64 n_records, double first_onset_s)
{
  gint64 n = run->n_records;

  for (gint64 step = n_records; step > 0; step /= 2) {
    const gint64 record = run->first_record + n + step - 1;

    if (record < n_records && fabs (read_onset_s (self, record) - first_onset_s - run->start_s -
                                    (double) (n + step - 1) * self->record_s) <= LEAST_GAP_S)
      n += step;
  }
  return n;
}

/* Gives the time from the start of the first record to the end of the last. */
static gboolean
find_runs (Edf *self, gint64 n_records, gboolean is_open, double *duration_s, GError **error)
{
  const gboolean has_gaps =
      memcmp (self->header + 193, "DF+D", 4) == 0 && self->annotations.per_record > 0;
  const double first_onset_s = has_gaps ? read_onset_s (self, 0) : 0;
  Run run = { 0, has_gaps ? 0 : n_records, 0 };

  for (gint64 record = 0; has_gaps && record < n_records;
       record = run.first_record + run.n_records) {
    const double onset_s = read_onset_s (self, record) - first_onset_s;
    const double late_s = onset_s - (run.start_s + (double) run.n_records * self->record_s);

    if (!(late_s > -self->record_s / 2))
      return BW_FAIL (error, BW_ERROR_UNREADABLE,
                      _ ("The time of record %.0f in this EDF+D file is missing or runs backwards. "
                         "Export the file again."),
                      (double) record + 1);
    if (late_s > LEAST_GAP_S) {
      g_array_append_val (self->runs, run);
      run = (Run){ record, 0, onset_s };
    }
    if (++run.n_records >= LONG_RUN_RECORDS && is_open && late_s >= -LEAST_GAP_S)
      run.n_records = count_on_time (self, &run, n_records, first_onset_s);
  }
  g_array_append_val (self->runs, run);
  *duration_s = run.start_s + (double) run.n_records * self->record_s;
  return TRUE;
}

static gboolean
add_channels (BwSource *source, Edf *self, double duration_s, double stored_s, GError **error)
{
  gint64 offset = 0;

  for (int i = 0; i < self->n_signals; i++) {
    g_autofree char *label = field_text (self, LABEL, i);
    g_autofree char *unit = field_text (self, UNIT, i);
    g_autofree char *filtering = field_text (self, PREFILTERING, i);
    const double digital_min = field_number (self, DIGITAL_MIN, i);
    const double physical_min = field_number (self, PHYSICAL_MIN, i);
    const double gain = (field_number (self, PHYSICAL_MAX, i) - physical_min) /
                        (field_number (self, DIGITAL_MAX, i) - digital_min);
    const double zero = digital_min - physical_min / gain;
    const gboolean scaled = fabs (gain) > 1e-15 && fabs (gain) < 1e15 && fabs (zero) < 1e15;
    const Signal signal = { offset, (gint64) field_number (self, PER_RECORD, i),
                            scaled ? (float) gain : 1, scaled ? (float) zero : 0,
                            g_str_equal (filtering, BW_EDF_GAP_REMARK) };
    const double rate_hz = (double) signal.per_record / self->record_s;

    offset += signal.per_record * self->sample_bytes;
    if (is_annotation_signal (self, i) || signal.per_record == 0)
      continue;
    if (!bw_check_extent (rate_hz, duration_s * rate_hz, (duration_s - stored_s) * rate_hz, error))
      return FALSE;
    if (!scaled)
      bw_source_warn (
          source,
          _ ("The header gives no usable scale for “%s”, so its values are shown as stored."),
          label);
    bw_source_add_channel (source, label, scaled ? unit : "", rate_hz,
                           llround (duration_s * rate_hz))
        ->resolution = fabsf (signal.gain);
    g_array_append_val (self->signals, signal);
  }
  return TRUE;
}

static void
read_start (BwSource *source, const Edf *self)
{
  g_autofree char *recording = bw_label_from_bytes (self->header + 88, 80);
  g_autofree char *date = g_strdelimit (bw_label_from_bytes (self->header + 168, 8), " ", '0');
  g_autofree char *time = g_strdelimit (
      g_strdelimit (bw_label_from_bytes (self->header + 176, 8), ".-", ':'), " ", '0');
  g_auto (GStrv) fields = g_strsplit (recording, " ", 3);
  /* EDF+ repeats the date with its century, or withholds it with an X. */
  const gboolean has_long_date = g_strv_length (fields) > 1 && g_str_equal (fields[0], "Startdate");
  /* A year that EDF cannot hold is in a remark of Beatwall's own. */
  const char *remark = strstr (recording, "Beatwall " BW_EDF_DATE_REMARK);
  g_autofree char *own_date =
      remark != NULL
          ? g_strndup (remark + strlen ("Beatwall " BW_EDF_DATE_REMARK), strlen ("YYYY-MM-DD"))
          : NULL;
  const char *dates[] = { has_long_date ? fields[1] : date, date };

  if (own_date != NULL)
    dates[0] = own_date;
  else if (has_long_date && g_str_equal (fields[1], "X"))
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (dates) && source->start == NULL; i++) {
    g_autofree char *moment = g_strconcat (dates[i], " ", time, NULL);
    BwStamp stamp;

    if (!bw_stamp_parse (moment, moment + strlen (moment), BW_DATE_ORDER_DMY, &stamp))
      continue;

    const double onset_s = self->annotations.per_record > 0 ? read_onset_s (self, 0) : 0;

    stamp.time_s += onset_s > 0 && onset_s < 1 ? onset_s : 0;
    source->start = bw_clock_from_stamp (&stamp);
  }
  if (source->start == NULL)
    bw_source_warn (source,
                    _ ("The start time in the header cannot be read. Give it with --start."));
}

/* EDF+ has four subfields, with X for what is not known: code, sex, date of birth and name. Plain
 * EDF has free text there, which says nothing unless it keeps to that form. */
static void
read_patient (BwSource *source, const Edf *self)
{
  g_autofree char *text = bw_label_from_bytes (self->header + 8, 80);
  g_auto (GStrv) fields = g_strsplit (text, " ", 5);

  if (g_strv_length (fields) < 4 || strlen (fields[1]) != 1 ||
      strchr ("FMXfmx", *fields[1]) == NULL)
    return;

  BwStamp born;
  const gboolean dated =
      bw_stamp_parse (fields[2], fields[2] + strlen (fields[2]), BW_DATE_ORDER_DMY, &born) &&
      born.has_date;

  if (!dated && !g_str_equal (fields[2], "X") && memcmp (self->header + 193, "DF+", 3) != 0)
    return;
  if (source->identifier == NULL)
    bw_source_set_identifier (source, fields[0]);
  if (source->subject == NULL && strchr (fields[3], '=') == NULL)
    bw_source_set_name (source, g_strdelimit (fields[3], "_", ' '), NULL);
  bw_source_set_sex (source, fields[1]);
  if (dated)
    bw_source_set_birth_date (source, born.year, born.month, born.day);
}

gboolean
bw_edf_sniff (const BwHead *head)
{
  /* A table whose first value is 0 starts alike, but has line ends. */
  return memcmp (head->bytes, "\377BIOSEMI", 8) == 0 ||
         (memcmp (head->bytes, "0       ", 8) == 0 && memchr (head->bytes, '\n', 168) == NULL);
}

gboolean
bw_edf_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  Edf *self = g_new0 (Edf, 1);
  double duration_s;

  source->read = read_samples;
  source->reader = self;
  source->free_reader = edf_free;
  self->signals = g_array_new (FALSE, FALSE, sizeof (Signal));
  self->runs = g_array_new (FALSE, FALSE, sizeof (Run));
  self->file = bw_file_open (source->path, error);
  if (self->file == NULL || !read_header (self, error))
    return FALSE;

  /* A recorder that is still running, or lost power, leaves the count at -1 or 0. */
  const double claimed = number_at (self->header + 236, 8);
  const gint64 held = (self->file->size - self->data_offset) / self->record_bytes;
  const gint64 n_records = claimed >= 1 && claimed < (double) held ? (gint64) claimed : held;
  g_autofree char *remarks = bw_label_from_bytes (self->header + 8, 160);

  if (claimed > (double) held)
    bw_source_warn (
        source,
        _ ("The header promises %.0f s, but the file holds %.0f s. What is there was read."),
        claimed * self->record_s, (double) held * self->record_s);
  else if (n_records < held)
    bw_source_warn (source,
                    _ ("The file holds %.0f s more than its header says, which were not read."),
                    (double) (held - n_records) * self->record_s);
  bw_source_read_remarks (source, remarks);
  read_patient (source, self);
  read_start (source, self);
  return find_runs (self, n_records, !(claimed >= 1), &duration_s, error) &&
         add_channels (source, self, duration_s, (double) n_records * self->record_s, error);
}
