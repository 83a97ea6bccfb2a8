/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Ordered lists of stretches of time. */

#include "base/bw-span.h"

#include <math.h>

/* Times that differ by less are the same time, reached by different arithmetic. */
#define SAME_TIME_S 1e-6

const char *
bw_reason_name (BwReason reason)
{
  static const char *const names[BW_N_REASONS] = { "intervals", "noise", "clipped",
                                                   "flat",      "gap",   "manual" };

  return names[reason];
}

GArray *
bw_spans_new (void)
{
  return g_array_new (FALSE, TRUE, sizeof (BwSpan));
}

static void
insert (GArray *spans, guint at, double start_s, double end_s, int kind)
{
  const BwSpan span = { start_s, end_s, kind };

  g_array_insert_val (spans, at, span);
}

void
bw_spans_append (GArray *spans, double start_s, double end_s, int kind, double join_s)
{
  if (!(end_s > start_s + SAME_TIME_S))
    return;
  if (spans->len > 0) {
    BwSpan *last = BW_SPAN (spans, spans->len - 1);

    if (last->kind == kind && start_s <= last->end_s + join_s + SAME_TIME_S) {
      last->end_s = MAX (last->end_s, end_s);
      return;
    }
    start_s = MAX (start_s, last->end_s);
  }
  if (end_s > start_s)
    insert (spans, spans->len, start_s, end_s, kind);
}

guint
bw_spans_find (const GArray *spans, double time_s)
{
  guint low = 0;
  guint high = spans->len;

  while (low < high) {
    const guint middle = low + (high - low) / 2;

    if (BW_SPAN (spans, middle)->end_s <= time_s)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void
bw_spans_erase (GArray *spans, double start_s, double end_s)
{
  guint at = bw_spans_find (spans, start_s);
  guint end = at;

  while (end < spans->len && BW_SPAN (spans, end)->start_s < end_s)
    end++;
  if (end == at || !(end_s > start_s))
    return;

  const BwSpan first = *BW_SPAN (spans, at);
  const BwSpan last = *BW_SPAN (spans, end - 1);

  g_array_remove_range (spans, at, end - at);
  if (first.start_s < start_s - SAME_TIME_S)
    insert (spans, at++, first.start_s, start_s, first.kind);
  if (last.end_s > end_s + SAME_TIME_S)
    insert (spans, at, end_s, last.end_s, last.kind);
}

void
bw_spans_paint (GArray *spans, double start_s, double end_s, int kind)
{
  if (!(end_s > start_s))
    return;

  for (guint i = bw_spans_find (spans, start_s - SAME_TIME_S);
       i < spans->len && BW_SPAN (spans, i)->start_s <= end_s + SAME_TIME_S; i++)
    if (BW_SPAN (spans, i)->kind == kind) {
      start_s = MIN (start_s, BW_SPAN (spans, i)->start_s);
      end_s = MAX (end_s, BW_SPAN (spans, i)->end_s);
    }
  bw_spans_erase (spans, start_s, end_s);
  insert (spans, bw_spans_find (spans, start_s + SAME_TIME_S), start_s, end_s, kind);
}

void
bw_spans_overlay (GArray *spans, const GArray *over)
{
  g_autoptr (GArray) under = g_array_copy (spans);
  guint next = 0;

  g_array_set_size (spans, 0);
  for (guint i = 0; i <= over->len; i++) {
    const double until_s = i < over->len ? BW_SPAN (over, i)->start_s : G_MAXDOUBLE;

    for (; next < under->len && BW_SPAN (under, next)->start_s < until_s; next++) {
      const BwSpan *span = BW_SPAN (under, next);

      bw_spans_append (spans, span->start_s, MIN (span->end_s, until_s), span->kind, 0);
      if (span->end_s > until_s)
        break;
    }
    if (i < over->len)
      bw_spans_append (spans, until_s, BW_SPAN (over, i)->end_s, BW_SPAN (over, i)->kind, 0);
  }
}

GArray *
bw_spans_splice (const GArray *head, const GArray *tail, double offset_s, double cut_s)
{
  GArray *joined = bw_spans_new ();
  const guint n_whole = bw_spans_find (head, cut_s);

  g_array_append_vals (joined, head->data, n_whole);
  if (n_whole < head->len)
    bw_spans_append (joined, BW_SPAN (head, n_whole)->start_s, cut_s, BW_SPAN (head, n_whole)->kind,
                     0);
  for (guint i = bw_spans_find (tail, cut_s - offset_s); i < tail->len; i++)
    bw_spans_append (joined, MAX (BW_SPAN (tail, i)->start_s + offset_s, cut_s),
                     BW_SPAN (tail, i)->end_s + offset_s, BW_SPAN (tail, i)->kind, 0);
  return joined;
}

double
bw_spans_alike_until (const GArray *a, const GArray *b)
{
  const GArray *longer = a->len > b->len ? a : b;
  const guint n_shared = MIN (a->len, b->len);

  for (guint i = 0; i < n_shared; i++) {
    const BwSpan *first = BW_SPAN (a, i);
    const BwSpan *second = BW_SPAN (b, i);

    if (first->start_s != second->start_s || first->kind != second->kind)
      return MIN (first->start_s, second->start_s);
    if (first->end_s != second->end_s)
      return MIN (first->end_s, second->end_s);
  }
  return n_shared < longer->len ? BW_SPAN (longer, n_shared)->start_s : INFINITY;
}

gboolean
bw_spans_touch (const GArray *spans, double start_s, double end_s)
{
  const guint at = bw_spans_find (spans, start_s);

  return at < spans->len && BW_SPAN (spans, at)->start_s < end_s;
}

double
bw_spans_cover (const GArray *spans, double start_s, double end_s, int kind)
{
  double sum_s = 0;

  for (guint i = bw_spans_find (spans, start_s);
       i < spans->len && BW_SPAN (spans, i)->start_s < end_s; i++) {
    const BwSpan *span = BW_SPAN (spans, i);

    if (kind == BW_ANY_KIND || span->kind == kind)
      sum_s += MIN (span->end_s, end_s) - MAX (span->start_s, start_s);
  }
  return sum_s;
}
