/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "review/bw-case.h"

BwCase *
bw_case_new (BwLoad *load, const BwLedger *ledger, const BwEntity *recording,
             const BwSettings *settings)
{
  const BwEntity *subject =
      recording != NULL ? bw_ledger_get (ledger, recording->recording.subject_id) : NULL;
  const gboolean has_subject = subject != NULL && subject->table == BW_TABLE_SUBJECTS;
  GPtrArray *marks = recording != NULL ? bw_ledger_get_marks (ledger, recording->id) : NULL;
  g_autoptr (BwEdits) edits = bw_marks_to_edits (marks);
  BwCase *self = g_atomic_rc_box_new0 (BwCase);

  self->assessment = bw_assess (load->analysis, edits, settings);
  self->load = bw_load_ref (load);
  self->recording_id = recording != NULL ? recording->id : 0;
  self->subject_id = has_subject ? subject->id : 0;
  self->subject = g_strdup (has_subject ? subject->subject.name : load->analysis->subject);
  self->identifier = g_strdup (has_subject ? subject->subject.identifier : "");
  self->marks = marks != NULL ? g_ptr_array_ref (marks) : NULL;
  return self;
}

static void
case_clear (gpointer data)
{
  BwCase *self = data;

  bw_assessment_free (self->assessment);
  bw_load_unref (self->load);
  g_free (self->subject);
  g_free (self->identifier);
  g_clear_pointer (&self->marks, g_ptr_array_unref);
}

BwCase *
bw_case_ref (BwCase *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
bw_case_unref (BwCase *self)
{
  g_atomic_rc_box_release_full (self, case_clear);
}

GPtrArray *
bw_case_list_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) bw_case_unref);
}

gboolean
bw_case_list_equal (const GPtrArray *a, const GPtrArray *b)
{
  return a->len == b->len &&
         (a->len == 0 || memcmp (a->pdata, b->pdata, a->len * sizeof (gpointer)) == 0);
}

static gboolean
is_of_subject (gconstpointer group, gconstpointer wanted)
{
  return bw_case_same_subject (((const GPtrArray *) group)->pdata[0], wanted);
}

gboolean
bw_case_same_subject (const BwCase *a, const BwCase *b)
{
  return a->subject_id == b->subject_id &&
         (a->subject_id != 0 || g_str_equal (a->subject, b->subject));
}

BwTrends *
bw_case_list_trends (const GPtrArray *cases, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) assessments = g_ptr_array_new ();
  BwBaseline baseline = { 0 };
  gint64 picked_us = 0;

  for (guint i = 0; i < cases->len; i++) {
    const BwCase *one = cases->pdata[i];
    const BwEntity *mark = bw_marks_find (one->marks, BW_MARK_BASELINE, 0, G_MAXDOUBLE);

    g_ptr_array_add (assessments, one->assessment);
    if (mark != NULL && mark->mark.at_us > picked_us) {
      picked_us = mark->mark.at_us;
      baseline = (BwBaseline){ i, mark->mark.from_s, mark->mark.to_s };
    }
  }
  return bw_trends_new (assessments, picked_us > 0 ? &baseline : NULL,
                        &((const BwCase *) cases->pdata[0])->assessment->settings, cancellable);
}

GPtrArray *
bw_case_list_by_subject (const GPtrArray *cases)
{
  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < cases->len; i++) {
    guint index;

    if (!g_ptr_array_find_with_equal_func (groups, cases->pdata[i], is_of_subject, &index)) {
      index = groups->len;
      g_ptr_array_add (groups, bw_case_list_new ());
    }
    g_ptr_array_add (groups->pdata[index], bw_case_ref (cases->pdata[i]));
  }
  return groups;
}

const BwSeries *
bw_case_get_series (const BwCase *self, BwRole role)
{
  const BwSeries *own = bw_series_list_find (bw_case_analysis (self)->series, role);

  return own != NULL && own->values->len > 0 ? own
                                             : bw_series_list_find (self->load->environment, role);
}

BwInput *
bw_case_open_input (const BwCase *self, GCancellable *cancellable, GError **error)
{
  const BwLoad *load = self->load;
  const BwEntity *row = bw_load_get_row (load);
  const BwFileState state = row != NULL ? bw_identity_check (row, cancellable) : BW_FILE_SAME;

  if (state == BW_FILE_SAME)
    return bw_input_open (load->path, load->options, &load->settings, cancellable, error);

  g_autofree char *cause = bw_file_state_explain (state);

  bw_set_error (error, BW_ERROR_UNREADABLE, "%s", cause);
  return NULL;
}
