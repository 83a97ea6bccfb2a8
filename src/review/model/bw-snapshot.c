/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One recording with all that is shown of it, at one moment. */

#include "review/model/bw-snapshot.h"

#include "detect/bw-input-open.h"

#define STALE_GROWTH_SHARE 0.01

void
bw_snapshot_set_subject (BwSnapshot *self, const BwRowSet *row_set, const BwEntity *subject)
{
  self->subject_id = subject->id;
  self->named_by = subject->subject.named_by;
  bw_entity_set_text (&self->subject, bw_row_set_get_label (row_set, subject));
  bw_entity_set_text (&self->identifier, subject->subject.identifier);
  bw_entity_set_text (&self->birth_date, subject->subject.birth_date);
  bw_entity_set_text (&self->sex, subject->subject.sex);
}

static void
take_claim (BwSnapshot *self, const BwLoad *load)
{
  g_autoptr (BwClaim) claim =
      load->claim != NULL ? bw_claim_copy (load->claim) : bw_claim_new (load->path, NULL);

  self->named_by = claim->named_by;
  self->subject = g_strdup (load->claim != NULL ? claim->name : load->analysis->subject);
  self->identifier = g_strdup (claim->identifier);
  self->birth_date = g_strdup (claim->birth_date);
  self->sex = g_strdup (claim->sex);
}

BwSnapshot *
bw_snapshot_new (BwLoad *load, const BwRowSet *row_set, const BwEntity *recording,
                 const BwSettings *settings)
{
  const BwEntity *subject =
      recording != NULL ? bw_row_set_get (row_set, recording->recording.subject_id) : NULL;
  const gboolean has_subject = subject != NULL && subject->table == BW_TABLE_SUBJECTS;
  GPtrArray *marks = recording != NULL ? bw_row_set_get_marks (row_set, recording->id) : NULL;
  g_autoptr (BwEdits) edits = bw_marks_to_edits (marks);
  BwSnapshot *self = g_atomic_rc_box_new0 (BwSnapshot);

  self->assessment = bw_assess (load->analysis, edits, settings);
  self->causes = bw_causes_find (self->assessment);
  self->load = bw_load_ref (load);
  self->recording_id = recording != NULL ? recording->id : 0;
  if (has_subject)
    bw_snapshot_set_subject (self, row_set, subject);
  else
    take_claim (self, load);
  self->marks = marks != NULL ? g_ptr_array_ref (marks) : NULL;
  return self;
}

BwSnapshot *
bw_snapshot_new_grown (const BwSnapshot *earlier, BwLoad *load)
{
  g_autoptr (BwEdits) edits = bw_marks_to_edits (earlier->marks);
  BwSnapshot *self = g_atomic_rc_box_new0 (BwSnapshot);

  *self = (BwSnapshot){
    .assessment = bw_assess_again (earlier->assessment, load->analysis, edits),
    .load = bw_load_ref (load),
    .recording_id = earlier->recording_id,
    .subject_id = earlier->subject_id,
    .subject = g_strdup (earlier->subject),
    .named_by = earlier->named_by,
    .identifier = g_strdup (earlier->identifier),
    .birth_date = g_strdup (earlier->birth_date),
    .sex = g_strdup (earlier->sex),
    .marks = earlier->marks != NULL ? g_ptr_array_ref (earlier->marks) : NULL,
    .summary = g_new (BwSummary, 1),
    .tally = earlier->tally,
  };
  self->causes = bw_causes_find (self->assessment);
  *self->summary = bw_summarise_growing (self->assessment, &self->tally);
  return self;
}

static void
snapshot_clear (gpointer data)
{
  BwSnapshot *self = data;

  g_free (self->summary);
  g_array_unref (self->causes);
  bw_assessment_free (self->assessment);
  bw_load_unref (self->load);
  g_free (self->subject);
  g_free (self->identifier);
  g_free (self->birth_date);
  g_free (self->sex);
  g_clear_pointer (&self->marks, g_ptr_array_unref);
}

BwSnapshot *
bw_snapshot_ref (BwSnapshot *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
bw_snapshot_unref (BwSnapshot *self)
{
  g_atomic_rc_box_release_full (self, snapshot_clear);
}

const BwSummary *
bw_snapshot_get_summary (const BwSnapshot *self)
{
  BwSummary **kept = (BwSummary **) &self->summary;

  if (g_atomic_pointer_get (kept) == NULL) {
    const BwSummary summary =
        bw_summarise (self->assessment, 0, bw_snapshot_analysis (self)->duration_s);
    BwSummary *made = g_memdup2 (&summary, sizeof summary);

    if (!g_atomic_pointer_compare_and_exchange (kept, NULL, made))
      g_free (made);
  }
  return g_atomic_pointer_get (kept);
}

GPtrArray *
bw_snapshot_list_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) bw_snapshot_unref);
}

gboolean
bw_snapshot_list_equal (const GPtrArray *a, const GPtrArray *b)
{
  return a->len == b->len &&
         (a->len == 0 || memcmp (a->pdata, b->pdata, a->len * sizeof (gpointer)) == 0);
}

static gboolean
has_merely_grown (const BwSnapshot *before, const BwSnapshot *now)
{
  return now->load->grown && now->recording_id == before->recording_id &&
         now->marks == before->marks && g_str_equal (now->subject, before->subject) &&
         bw_settings_equal (&now->assessment->settings, &before->assessment->settings);
}

gboolean
bw_snapshot_list_is_fresh (const GPtrArray *used, const GPtrArray *now)
{
  double used_s = 0;
  double now_s = 0;

  if (used->len != now->len)
    return FALSE;
  for (guint i = 0; i < used->len; i++) {
    if (used->pdata[i] != now->pdata[i] && !has_merely_grown (used->pdata[i], now->pdata[i]))
      return FALSE;
    used_s += bw_snapshot_analysis (used->pdata[i])->duration_s;
    now_s += bw_snapshot_analysis (now->pdata[i])->duration_s;
  }
  return now_s <= (1 + STALE_GROWTH_SHARE) * used_s;
}

static gboolean
is_of_subject (gconstpointer group, gconstpointer wanted)
{
  return bw_snapshot_same_subject (((const GPtrArray *) group)->pdata[0], wanted);
}

gboolean
bw_snapshot_same_subject (const BwSnapshot *a, const BwSnapshot *b)
{
  return a->subject_id == b->subject_id && (a->subject_id != 0 || a->load == b->load);
}

BwTrends *
bw_snapshot_list_trends (const GPtrArray *snapshots, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) assessments = g_ptr_array_new ();
  BwBaseline baseline = { 0 };
  gint64 picked_us = 0;

  for (guint i = 0; i < snapshots->len; i++) {
    const BwSnapshot *one = snapshots->pdata[i];
    const BwEntity *mark = bw_marks_find (one->marks, BW_MARK_BASELINE, 0, G_MAXDOUBLE);

    g_ptr_array_add (assessments, one->assessment);
    if (mark != NULL && mark->mark.at_us > picked_us) {
      picked_us = mark->mark.at_us;
      baseline = (BwBaseline){ i, mark->mark.from_s, mark->mark.to_s };
    }
  }
  return bw_trends_new (assessments, picked_us > 0 ? &baseline : NULL,
                        &((const BwSnapshot *) snapshots->pdata[0])->assessment->settings,
                        cancellable);
}

GPtrArray *
bw_snapshot_list_by_subject (const GPtrArray *snapshots)
{
  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < snapshots->len; i++) {
    guint index;

    if (!g_ptr_array_find_with_equal_func (groups, snapshots->pdata[i], is_of_subject, &index)) {
      index = groups->len;
      g_ptr_array_add (groups, bw_snapshot_list_new ());
    }
    g_ptr_array_add (groups->pdata[index], bw_snapshot_ref (snapshots->pdata[i]));
  }
  return groups;
}

const BwSeries *
bw_snapshot_get_series (const BwSnapshot *self, BwRole role)
{
  const BwSeries *own = bw_series_list_find (bw_snapshot_analysis (self)->series, role);

  return own != NULL && own->values->len > 0 ? own
                                             : bw_series_list_find (self->load->environment, role);
}

BwInput *
bw_snapshot_open_input (const BwSnapshot *self, GCancellable *cancellable, GError **error)
{
  const BwLoad *load = self->load;
  const BwEntity *row = bw_load_get_row (load);
  const BwFileState state = row != NULL ? bw_identity_check (row, cancellable) : BW_FILE_SAME;

  if (bw_file_state_is_intact (state))
    return bw_input_open (load->path, load->options, &load->settings, cancellable, error);

  g_autofree char *cause = bw_file_state_explain (state);

  bw_set_error (error, BW_ERROR_UNREADABLE, "%s", cause);
  return NULL;
}
