/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the reviewer adds to a recording for its report: notes, strips and the conclusion. */

#include "review/model/bw-remarks.h"

static int
compare_times (gconstpointer a, gconstpointer b)
{
  const BwMarkRow *first = &(*(const BwEntity *const *) a)->mark;
  const BwMarkRow *second = &(*(const BwEntity *const *) b)->mark;

  return (first->from_s > second->from_s) - (first->from_s < second->from_s);
}

GPtrArray *
bw_snapshot_list_marks (const BwSnapshot *shown, BwMarkKind kind)
{
  GPtrArray *found = g_ptr_array_new ();

  for (guint i = 0; shown->marks != NULL && i < shown->marks->len; i++) {
    BwEntity *entity = shown->marks->pdata[i];

    if (!entity->removed && bw_mark_kind_from_name (entity->mark.kind) == kind)
      g_ptr_array_add (found, entity);
  }
  g_ptr_array_sort (found, compare_times);
  return found;
}

const BwEntity *
bw_snapshot_get_conclusion (const BwSnapshot *shown)
{
  const BwEntity *latest = bw_marks_find (shown->marks, BW_MARK_CONCLUSION, 0, G_MAXDOUBLE);

  return latest != NULL && *latest->mark.text != '\0' ? latest : NULL;
}

gboolean
bw_snapshot_has_outdated_conclusion (const BwSnapshot *shown)
{
  const BwEntity *conclusion = bw_snapshot_get_conclusion (shown);

  for (guint i = 0; conclusion != NULL && i < shown->marks->len; i++) {
    const BwEntity *entity = shown->marks->pdata[i];
    const BwMarkKind kind = bw_mark_kind_from_name (entity->mark.kind);

    if (!entity->removed && entity->mark.at_us > conclusion->mark.at_us && kind != BW_MARK_NOTE &&
        kind != BW_MARK_MOMENT && kind != BW_MARK_STRIP && kind != BW_MARK_STRETCH &&
        kind != BW_MARK_BASELINE && kind != BW_MARK_CONCLUSION)
      return TRUE;
  }
  return FALSE;
}

static void
add_remark (BwReview *review, BwEntity *mark, const char *text)
{
  bw_entity_set_text (&mark->mark.text, text);
  bw_review_change_row (review, mark);
}

void
bw_review_add_moment (BwReview *review, gint64 recording_id, double time_s, const char *text)
{
  g_return_if_fail (BW_IS_REVIEW (review) && time_s >= 0);
  add_remark (review, bw_review_make_mark (review, recording_id, BW_MARK_MOMENT, time_s, time_s),
              text);
}

void
bw_review_add_strip (BwReview *review, gint64 recording_id, double from_s, double to_s,
                     const char *caption)
{
  g_return_if_fail (BW_IS_REVIEW (review) && to_s > from_s);
  add_remark (review,
              bw_review_make_mark (review, recording_id, BW_MARK_STRIP, MAX (from_s, 0), to_s),
              caption);
}

void
bw_review_conclude (BwReview *review, const BwSnapshot *shown, const char *text, const char *name)
{
  g_return_if_fail (BW_IS_REVIEW (review) && text != NULL);

  const BwEntity *before = bw_snapshot_get_conclusion (shown);
  const char *author = name != NULL && *name != '\0' ? name : bw_review_get_author (review);

  if (before == NULL && *text == '\0')
    return;
  if (before != NULL && g_str_equal (before->mark.text, text) &&
      g_str_equal (before->mark.author, author) && !bw_snapshot_has_outdated_conclusion (shown))
    return;
  add_remark (review,
              bw_row_set_make_mark (bw_review_get_row_set (review), shown->recording_id,
                                    BW_MARK_CONCLUSION, 0, bw_snapshot_analysis (shown)->duration_s,
                                    author),
              text);
}
