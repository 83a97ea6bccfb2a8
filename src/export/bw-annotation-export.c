/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports beats and bad spans as WFDB annotations. */

#include "export/bw-annotation-export.h"

#include "formats/wfdb/bw-wfdb-annotations.h"

/* Beats without a waveform are written to the millisecond. */
#define LIST_RATE_HZ 1000

gboolean
bw_export_annotations (const char *path, const BwAssessment *assessment, GError **error)
{
  const BwBeats *beats = &assessment->beats;
  g_autoptr (GArray) left_out = bw_spans_new ();

  for (guint i = 0; i < assessment->decisions->len; i++)
    if (BW_SPAN (assessment->decisions, i)->kind == BW_DECISION_EXCLUDE)
      bw_spans_append (left_out, BW_SPAN (assessment->decisions, i)->start_s,
                       BW_SPAN (assessment->decisions, i)->end_s, BW_REASON_MANUAL, 0);
  bw_spans_overlay (left_out, assessment->bad_spans);
  return bw_wfdb_annotations_write (path,
                                    bw_analysis_has_waveform (assessment->analysis)
                                        ? assessment->analysis->rate_hz
                                        : LIST_RATE_HZ,
                                    beats->time_s, beats->classes, beats->n, left_out, error);
}
