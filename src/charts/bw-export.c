/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "charts/bw-export.h"

#include <glib/gi18n.h>

#include "formats/bw-edf-writer.h"
#include "formats/bw-formats.h"
#include "formats/bw-output.h"
#include "formats/bw-wfdb-annotations.h"

/* Beats without a waveform are written to the millisecond. */
#define LIST_RATE_HZ 1000

const char *
bw_export_ending (BwExportKind kind)
{
  static const char *const endings[BW_N_EXPORTS] = {
    ".pdf", ".png", ".csv", ".csv", ".rev", ".edf"
  };

  return endings[kind];
}

void
bw_export_append_csv (GString *out, BwCsvKind kind, const BwCase *shown, gboolean anonymous,
                      guint subject_index)
{
  g_autofree char *alias = bw_report_alias (subject_index);
  const BwCsvNames names = { anonymous ? "" : shown->load->path, anonymous ? alias : shown->subject,
                             anonymous };

  bw_csv_append_rows (out, kind, shown->assessment, &names);
}

static gboolean
export_csv (const char *path, const GPtrArray *cases, const BwExport *export,
            GCancellable *cancellable, GError **error)
{
  const BwCsvKind kind = export->kind == BW_EXPORT_WINDOWS ? BW_CSV_WINDOWS : BW_CSV_INTERVALS;
  g_autoptr (GPtrArray) subjects = bw_case_list_by_subject (cases);
  g_autoptr (BwOutput) output = bw_output_new (path, error);
  /* Without the byte-order mark, spreadsheets take UTF-8 names for a legacy code page. */
  g_autoptr (GString) text = g_string_new ("\xef\xbb\xbf");

  if (output == NULL)
    return FALSE;
  bw_csv_append_header (text, kind);
  for (guint k = 0; k < subjects->len; k++)
    for (guint i = 0; i < ((GPtrArray *) subjects->pdata[k])->len; i++) {
      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      bw_export_append_csv (text, kind, ((GPtrArray *) subjects->pdata[k])->pdata[i],
                            export->report.anonymous, k);
      bw_output_write (output, text->str, text->len);
      g_string_truncate (text, 0);
    }
  return bw_output_commit (output, error);
}

static gboolean
export_report (const char *path, GPtrArray *cases, const BwExport *export,
               GCancellable *cancellable, GError **error)
{
  g_autoptr (BwOutput) output = bw_output_new (path, error);

  if (output == NULL)
    return FALSE;

  g_autoptr (BwDocument) document = bw_report_new (cases, &export->report, cancellable);
  g_autoptr (GBytes) bytes = export->kind == BW_EXPORT_PDF
                                 ? bw_document_to_pdf (document, cancellable, error)
                                 : bw_document_to_png (document, cancellable, error);

  if (bytes == NULL)
    return FALSE;
  bw_output_write (output, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  return bw_output_commit (output, error);
}

static gboolean
export_annotations (const char *path, const BwAssessment *assessment, GError **error)
{
  const BwBeats *beats = &assessment->beats;
  g_autofree guint8 *odd = g_new (guint8, beats->n + 1);
  g_autoptr (GArray) left_out = bw_spans_new ();

  for (gssize i = 0; i < beats->n; i++)
    odd[i] = beats->flags[i] & (BW_BEAT_ECTOPIC | BW_BEAT_EXTRA);
  for (guint i = 0; i < assessment->decisions->len; i++)
    if (BW_SPAN (assessment->decisions, i)->kind == BW_DECISION_EXCLUDE)
      bw_spans_append (left_out, BW_SPAN (assessment->decisions, i)->start_s,
                       BW_SPAN (assessment->decisions, i)->end_s, BW_REASON_MANUAL, 0);
  bw_spans_overlay (left_out, assessment->bad_spans);
  return bw_wfdb_annotations_write (path,
                                    bw_analysis_has_waveform (assessment->analysis)
                                        ? assessment->analysis->rate_hz
                                        : LIST_RATE_HZ,
                                    beats->time_s, odd, beats->n, left_out, error);
}

static void
add_note (GArray *notes, double start_s, double end_s, const char *text)
{
  const BwEdfNote note = { start_s, end_s - start_s, text };

  g_array_append_val (notes, note);
}

static GArray *
list_edf_notes (const BwAssessment *assessment)
{
  static const char *const bad[BW_N_REASONS] = { "bad: intervals", "bad: noise", "bad: clipped",
                                                 "bad: flat",      "bad: gap",   "bad: manual" };
  GArray *notes = g_array_new (FALSE, FALSE, sizeof (BwEdfNote));

  for (guint i = 0; i < assessment->bad_spans->len; i++)
    add_note (notes, BW_SPAN (assessment->bad_spans, i)->start_s,
              BW_SPAN (assessment->bad_spans, i)->end_s,
              bad[BW_SPAN (assessment->bad_spans, i)->kind]);
  for (guint i = 0; i < assessment->decisions->len; i++)
    add_note (notes, BW_SPAN (assessment->decisions, i)->start_s,
              BW_SPAN (assessment->decisions, i)->end_s,
              bw_decision_name (BW_SPAN (assessment->decisions, i)->kind));
  for (gssize i = 0; i < assessment->beats.n; i++)
    add_note (notes, assessment->beats.time_s[i], assessment->beats.time_s[i],
              assessment->beats.flags[i] & BW_BEAT_ECTOPIC ? "ectopic beat" : "beat");
  return notes;
}

static gboolean
export_edf (const char *path, const BwCase *shown, const BwExport *export,
            GCancellable *cancellable, GError **error)
{
  g_autoptr (BwInput) input = bw_case_open_input (shown, cancellable, error);

  if (input == NULL)
    return FALSE;

  g_autoptr (GArray) notes = list_edf_notes (shown->assessment);
  const double duration_s = input->source->duration_s;
  const BwEdfExport edf = { export->from_s,
                            export->to_s > export->from_s ? MIN (export->to_s, duration_s)
                                                          : duration_s,
                            notes, export->report.anonymous };

  if (edf.start_s >= edf.end_s)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("The recording ends at %.1f s. Choose a stretch before that."), duration_s);
  g_free (input->source->subject);
  input->source->subject = g_strdup (shown->subject);
  return bw_edf_write (path, input->source, &edf, cancellable, error);
}

/* Anything that reads as a recording is one, be it in this review or not; and so is a review. */
static gboolean
is_precious (const char *path, const GPtrArray *cases, BwExportKind kind)
{
  const BwSettings settings = bw_settings_standard ();
  const BwOptions options = { .rate_hz = 0 };
  g_autoptr (BwFile) file = bw_file_open (path, NULL);
  g_autofree char *head =
      file != NULL ? (char *) bw_file_load (file, 0, MIN (file->size, 256), NULL) : NULL;

  if (head == NULL)
    return FALSE;
  for (guint i = 0; i < cases->len; i++)
    if (bw_path_is_same_file (path, ((const BwCase *) cases->pdata[i])->load->path))
      return TRUE;
  if (g_str_has_prefix (head, "SQLite format"))
    return TRUE;
  /* An earlier export of the same kind may be replaced. */
  if (g_str_has_prefix (head, "\xef\xbb\xbf"
                              "file,subject,") ||
      (kind == BW_EXPORT_ANNOTATIONS && bw_path_has_ending (path, bw_export_ending (kind))))
    return FALSE;

  g_autoptr (GError) error = NULL;
  g_autoptr (BwInput) input = bw_input_open (path, &options, &settings, NULL, &error);

  return input != NULL || bw_error_is_question (error);
}

gboolean
bw_export (const char *path, GPtrArray *cases, const BwExport *export, GCancellable *cancellable,
           GError **error)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (cases->len == 0)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("There is nothing to export. Open a recording first."));
  if (is_precious (path, cases, export->kind))
    return BW_FAIL (
        error, BW_ERROR_BAD_OPTION,
        _ ("“%s” is a recording or a review, and is never written over. Choose another name."),
        name);
  if (export->kind >= BW_EXPORT_ANNOTATIONS && cases->len > 1)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION, _ ("This format holds one recording. Choose one."));

  switch (export->kind) {
  case BW_EXPORT_PDF:
  case BW_EXPORT_PNG:
    return export_report (path, cases, export, cancellable, error);
  case BW_EXPORT_ANNOTATIONS:
    return export_annotations (path, ((const BwCase *) cases->pdata[0])->assessment, error);
  case BW_EXPORT_EDF:
    return export_edf (path, cases->pdata[0], export, cancellable, error);
  default:
    return export_csv (path, cases, export, cancellable, error);
  }
}
