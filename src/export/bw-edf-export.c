/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports a stretch of a recording, with its beats, as EDF+. */

#include "export/bw-edf-export.h"

#include <glib/gi18n.h>

#include "export/bw-anonymous.h"
#include "formats/bw-patient-fields.h"
#include "formats/edf/bw-edf-writer.h"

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
  /* In the order of BwBeatClass. */
  static const char *const beats[] = { "beat", "ectopic beat S", "ectopic beat V", "paced beat",
                                       "ectopic beat" };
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
              beats[assessment->beats.classes[i]]);
  for (guint i = 0; i < assessment->episodes->len; i++) {
    const BwEpisode *episode = BW_EPISODE (assessment->episodes, i);

    if (bw_episode_stands (episode))
      add_note (notes, episode->start_s, episode->end_s, bw_episode_kind_name (episode->kind));
  }
  return notes;
}

gboolean
bw_export_edf (const char *path, const BwSnapshot *shown, double from_s, double to_s,
               gboolean anonymous, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwInput) input = bw_snapshot_open_input (shown, cancellable, error);

  if (input == NULL)
    return FALSE;

  g_autoptr (GArray) notes = list_edf_notes (shown->assessment);
  const double duration_s = input->source->duration_s;
  const BwEdfExport edf = { from_s, to_s > from_s ? MIN (to_s, duration_s) : duration_s, notes,
                            anonymous };

  if (edf.start_s >= edf.end_s)
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("The recording ends at %.1f s. Choose a stretch before that."), duration_s);
  bw_entity_set_text (&input->source->subject, shown->subject);
  bw_entity_set_text (&input->source->identifier, shown->identifier);
  bw_entity_set_text (&input->source->birth_date, shown->birth_date);
  input->source->sex = BW_SEX_UNKNOWN;
  bw_source_set_sex (input->source, shown->sex);
  if (anonymous)
    bw_anonymous_relabel (input->source);
  return bw_edf_write (path, input->source, &edf, cancellable, error);
}
