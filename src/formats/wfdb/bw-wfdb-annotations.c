/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads and writes WFDB annotation files. */

#include "formats/wfdb/bw-wfdb-annotations.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-number.h"
#include "base/bw-output.h"
#include "formats/wfdb/bw-wfdb-header.h"

/* Each word holds a code in its top six bits, and in the rest the samples since the last. */
#define CODE_SHIFT 10
#define MOST_STEP 1023
#define RESOLUTION_NOTE "## time resolution: "
/* A NOISE mark's subtype with every bit set says that no signal is readable. */
#define ALL_UNREADABLE 0xff

typedef enum {
  CODE_NORMAL = 1,
  CODE_VENTRICULAR = 5,
  CODE_SUPRAVENTRICULAR = 9,
  CODE_PACED = 12,
  CODE_UNCLASSIFIED = 13,
  CODE_NOISE = 14,
  CODE_NOTE = 22,
  CODE_SKIP = 59,
  CODE_NUMBER = 60,
  CODE_SUBTYPE = 61,
  CODE_CHANNEL = 62,
  CODE_TEXT = 63,
} Code;

typedef struct {
  gint64 sample;
  guint8 code;
  guint8 subtype;
} Annotation;

/* The class of the beat that a code marks, or BW_N_CLASSES if it marks none. */
static BwBeatClass
class_of (guint code)
{
  /* Each code's mnemonic, at its number. */
  static const char mnemonics[] = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";
  /* Fusion beats are neither one thing nor the other. */
  static const char *const members[BW_N_CLASSES] = { [BW_CLASS_N] = "NLRB",
                                                     [BW_CLASS_S] = "AaJSejn",
                                                     [BW_CLASS_V] = "VEr",
                                                     [BW_CLASS_P] = "/f",
                                                     [BW_CLASS_Q] = "FQ?" };
  BwBeatClass beat_class = code < strlen (mnemonics) ? BW_CLASS_N : BW_N_CLASSES;

  while (beat_class < BW_N_CLASSES && strchr (members[beat_class], mnemonics[code]) == NULL)
    beat_class++;
  return beat_class;
}

/* A detector that knows only one label gives it to every beat, and that says nothing. */
static void
forget_uniform_classes (GByteArray *classes)
{
  for (guint i = 0; i < classes->len; i++)
    if (classes->data[i] != classes->data[0] || classes->data[i] == BW_CLASS_P)
      return;
  g_byte_array_set_size (classes, 0);
}

/* Returns whether the file ends as it should. */
static gboolean
parse (const guint8 *bytes, gint64 size, GArray *annotations, double *rate_hz)
{
  gint64 sample = 0;

  for (gint64 at = 0; at + 2 <= size;) {
    const guint code = bw_le16 (bytes + at) >> CODE_SHIFT;
    const guint value = bw_le16 (bytes + at) & MOST_STEP;

    at += 2;
    if (code == 0 && value == 0)
      return TRUE;
    if (code == CODE_SKIP && at + 4 <= size) {
      sample += (gint32) ((guint32) bw_le16 (bytes + at) << 16 | bw_le16 (bytes + at + 2));
      at += 4;
    } else if (code == CODE_TEXT) {
      g_autofree char *text = g_strndup ((const char *) bytes + at, MIN (value, size - at));

      if (g_str_has_prefix (text, RESOLUTION_NOTE) &&
          !bw_number_parse (text + strlen (RESOLUTION_NOTE), rate_hz))
        return FALSE;
      at += value + value % 2;
    } else if (code == CODE_SUBTYPE && annotations->len > 0) {
      g_array_index (annotations, Annotation, annotations->len - 1).subtype = value & 0xff;
    } else if (code < CODE_SKIP) {
      const Annotation annotation = { sample += value, code, 0 };

      g_array_append_val (annotations, annotation);
    }
  }
  return FALSE;
}

static gboolean
load (BwSource *source, const char *path, double rate_hz, GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (path, error);
  g_autofree guint8 *bytes = file != NULL ? bw_file_load (file, 0, file->size, error) : NULL;
  g_autoptr (GArray) annotations = g_array_new (FALSE, FALSE, sizeof (Annotation));
  double unreadable_since_s = NAN;

  if (bytes == NULL)
    return FALSE;
  if (!parse (bytes, file->size, annotations, &rate_hz))
    return BW_FAIL (
        error, BW_ERROR_UNREADABLE,
        _ ("The WFDB annotation file is cut short, or is something else. Copy it again."));
  if (rate_hz == 0)
    return BW_FAIL (error, BW_ERROR_NEEDS_RATE,
                    _ ("The annotation file has no header beside it to give its sampling rate. "
                       "Give it with --rate."));
  if (!bw_check_extent (rate_hz, 0, 0, error))
    return FALSE;

  for (guint i = 0; i < annotations->len; i++) {
    const Annotation *annotation = &g_array_index (annotations, Annotation, i);
    const double time_s = (double) annotation->sample / rate_hz;
    const guint8 beat_class = class_of (annotation->code);

    if (beat_class != BW_N_CLASSES && bw_source_add_beat (source, time_s))
      g_byte_array_append (source->beat_classes, &beat_class, 1);
    if (annotation->code != CODE_NOISE)
      continue;
    bw_spans_append (source->bad_spans, unreadable_since_s, time_s, BW_REASON_NOISE, 0);
    unreadable_since_s = annotation->subtype == ALL_UNREADABLE ? MAX (time_s, 0) : NAN;
  }
  bw_spans_append (source->bad_spans, unreadable_since_s, source->duration_s, BW_REASON_NOISE, 0);
  bw_spans_erase (source->bad_spans, source->duration_s, G_MAXDOUBLE);
  forget_uniform_classes (source->beat_classes);
  return source->beats_s != NULL ||
         BW_FAIL (error, BW_ERROR_SIDE_FILE,
                  _ ("The annotation file marks no beats. Open the recording itself."));
}

gboolean
bw_wfdb_is_annotation_name (const char *path)
{
  return bw_path_has_ending (path, ".atr") || bw_path_has_ending (path, ".qrs") ||
         bw_path_has_ending (path, ".ann");
}

gboolean
bw_wfdb_annotations_open (BwSource *source, const BwOptions *options, GCancellable *cancellable,
                          GError **error)
{
  g_autofree char *header_path = bw_wfdb_find_header (source->path);
  g_autoptr (BwWfdbHeader) header =
      header_path != NULL ? bw_wfdb_header_read (header_path, NULL) : NULL;

  source->signal = BW_SIGNAL_BEATS;
  if (header != NULL) {
    bw_source_add_file (source, header_path);
    bw_source_read_remarks (source, header->comments->str);
    source->start = g_steal_pointer (&header->start);
  }
  return load (source, source->path,
               options->rate_hz > 0 || header == NULL ? options->rate_hz : header->rate_hz, error);
}

gboolean
bw_wfdb_annotations_attach (BwSource *source, const char *ending, GError **error)
{
  g_autofree char *stem = bw_path_stem (source->path);
  g_autofree char *name = g_strconcat (stem, *ending == '.' ? "" : ".", ending, NULL);
  g_autofree char *path = bw_path_find_beside (source->path, name);
  g_autoptr (BwWfdbHeader) header =
      g_str_equal (source->format, "WFDB") ? bw_wfdb_header_read (source->path, NULL) : NULL;

  if (source->channels->len == 0)
    return TRUE;
  if (path == NULL)
    return BW_FAIL (error, BW_ERROR_NEIGHBOUR,
                    _ ("The annotation file “%s” is not within reach beside the recording. Open "
                       "the folder that holds both."),
                    name);
  bw_source_add_file (source, path);
  /* Annotations count frames, which may hold several samples. */
  return load (source, path,
               header != NULL && header->rate_hz > 0 ? header->rate_hz
                                                     : BW_CHANNEL (source, 0)->rate_hz,
               error);
}

typedef struct {
  GByteArray *bytes;
  gint64 sample;
} Writer;

static void
put_word (Writer *writer, guint code, guint value)
{
  const guint16 word = GUINT16_TO_LE (code << CODE_SHIFT | value);

  g_byte_array_append (writer->bytes, (const guint8 *) &word, sizeof word);
}

static void
put_annotation (Writer *writer, gint64 sample, Code code)
{
  gint64 step = MAX (sample - writer->sample, 0);

  writer->sample += step;
  while (step > MOST_STEP) {
    const gint64 skip = MIN (step, G_MAXINT32);

    put_word (writer, CODE_SKIP, 0);
    put_word (writer, 0, skip >> 16);
    put_word (writer, 0, skip & 0xffff);
    step -= skip;
  }
  put_word (writer, code, step);
}

static void
put_text (Writer *writer, const char *text)
{
  const guint length = strlen (text);

  put_word (writer, CODE_TEXT, length);
  g_byte_array_append (writer->bytes, (const guint8 *) text, length + length % 2);
}

/* Edge 2i is the start of span i, and edge 2i + 1 its end. */
static double
edge_time (const GArray *spans, guint edge)
{
  return edge % 2 == 0 ? BW_SPAN (spans, edge / 2)->start_s : BW_SPAN (spans, edge / 2)->end_s;
}

gboolean
bw_wfdb_annotations_write (const char *path, double rate_hz, const double *beats_s,
                           const guint8 *classes, gssize n_beats, const GArray *bad_spans,
                           GError **error)
{
  static const Code codes[BW_N_CLASSES] = { [BW_CLASS_N] = CODE_NORMAL,
                                            [BW_CLASS_S] = CODE_SUPRAVENTRICULAR,
                                            [BW_CLASS_V] = CODE_VENTRICULAR,
                                            [BW_CLASS_P] = CODE_PACED,
                                            [BW_CLASS_Q] = CODE_UNCLASSIFIED };
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (GString) note = g_string_new (RESOLUTION_NOTE);
  Writer writer = { bytes, 0 };
  guint edge = 0;

  bw_number_append (note, rate_hz, 9);
  put_annotation (&writer, 0, CODE_NOTE);
  put_text (&writer, note->str);
  for (gssize i = 0; i <= n_beats; i++) {
    for (; edge < 2 * bad_spans->len && (i == n_beats || edge_time (bad_spans, edge) <= beats_s[i]);
         edge++) {
      put_annotation (&writer, llround (edge_time (bad_spans, edge) * rate_hz), CODE_NOISE);
      if (edge % 2 == 0) {
        put_word (&writer, CODE_SUBTYPE, ALL_UNREADABLE);
        put_text (&writer, bw_reason_name (BW_SPAN (bad_spans, edge / 2)->kind));
      }
    }
    if (i < n_beats)
      put_annotation (&writer, llround (beats_s[i] * rate_hz), codes[classes[i]]);
  }
  put_word (&writer, 0, 0);
  return bw_output_save (path, bytes->data, bytes->len, error);
}
