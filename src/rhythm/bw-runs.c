/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells ventricular runs from bursts of artefact. */

#include "rhythm/bw-runs.h"

#include "dsp/bw-stats.h"

/* Unlikenesses as in BwForm: 0.65 is a correlation of 0.9, and 1 of 0.75. */
#define ALIKE 0.65F
#define ODD 0.9F
#define VERY_ODD 1.4F
#define UNRELATED 1.1F
/* A beat is quick if its interval is shorter than the usual one by this logarithm. */
#define QUICK 0.2F
/* It is on time if that is within this of both its neighbours. */
#define ON_TIME 0.12F
/* A shape with fewer members than about ten is as likely to be chance, and one with three has
 * recurred. See BW_GROUP_MEMBERS. */
#define RARE 0.32F
#define RECURRING 0.6F
/* 28% blunter than the usual beat. */
#define WIDE 1.0F
#define LEAST_RUN 3
#define LEAST_ABERRANT_RUN 5
/* Between clean beats the energy stays under a fifth of the usual beat's, with no peak above a
 * third. */
#define QUIET 0.8F
#define NO_RIVAL 0.66F

static gboolean
is_quick (const BwClassing *self, gssize i)
{
  const BwPace *pace = bw_timing_pace (self->timing, i);

  return self->timing->lengths[i] < MAX (pace->lasting, pace->median) - QUICK;
}

static gboolean
is_on_time (const BwClassing *self, gssize i)
{
  const float *lengths = self->timing->lengths + i;

  return lengths[0] > lengths[-1] - ON_TIME && lengths[0] > lengths[1] - ON_TIME &&
         !is_quick (self, i);
}

static gboolean
may_be_ventricular (const BwClassing *self, gssize i)
{
  return self->classes[i] == BW_CLASS_V || self->classes[i] == BW_CLASS_Q ||
         (self->classes[i] != BW_CLASS_P &&
          bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE_LEAST) > ODD &&
          bw_beat_form (&self->ecg[i], BW_FORM_BLUNTNESS) > 0);
}

static gboolean
is_like_last (const BwClassing *self, gssize i)
{
  return bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE_LAST) < ALIKE ||
         (self->ecg[i].cluster >= 0 && self->ecg[i].cluster == self->ecg[i - 1].cluster);
}

static gboolean
is_in_quiet (const BwClassing *self, gssize i)
{
  return bw_beat_form (&self->ecg[i], BW_FORM_NOISE) <= QUIET &&
         bw_beat_form (&self->ecg[i], BW_FORM_RIVAL) <= NO_RIVAL;
}

/* Nothing of the usual beat is left in any lead. */
static gboolean
is_odd_throughout (const BwClassing *self, gssize i)
{
  return self->classes[i] != BW_CLASS_P &&
         bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE_LEAST) > ODD &&
         bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE) > VERY_ODD;
}

static gboolean
continues_run (const BwClassing *self, gssize i)
{
  const gboolean wide = bw_beat_form (&self->ecg[i], BW_FORM_BLUNTNESS) > WIDE;

  if (may_be_ventricular (self, i) && is_quick (self, i) && is_like_last (self, i))
    return TRUE;
  if (!is_odd_throughout (self, i))
    return FALSE;
  /* A run of several shapes is believed only in quiet signal, or if its shapes recur. */
  if (is_in_quiet (self, i))
    return wide || is_quick (self, i);
  return wide && bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE_LEAST) > VERY_ODD &&
         self->families->groups[self->ecg[i].cluster].traits[BW_GROUP_MEMBERS] < RECURRING;
}

static void
join_runs (const BwClassing *self)
{
  for (gssize first = 0, end; first < self->timing->n; first = end) {
    end = first + 1;
    if (!may_be_ventricular (self, first))
      continue;
    while (end < self->timing->n && continues_run (self, end))
      end++;
    if (end - first >= LEAST_RUN)
      memset (self->classes + first, BW_CLASS_V, end - first);
  }
}

static gboolean
is_artefact (const BwClassing *self, gssize first, gssize end)
{
  int n_related = 0;
  int n_known = 0;
  int n_quick = 0;
  int n_bad = 0;

  for (gssize i = first; i < end; i++) {
    n_related += i > first && bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE_LAST) < UNRELATED;
    n_known += self->families->groups[self->ecg[i].cluster].traits[BW_GROUP_MEMBERS] < RARE;
    n_quick += is_quick (self, i);
    n_bad += self->timing->bad[i];
  }

  const gssize n = end - first;
  const gboolean hasty = 2L * n_quick > n;

  return 2L * n_bad > n && !hasty && (2L * n_related < n || 2L * n_known < n);
}

/* A quick, odd beat beside a ventricular couplet, or between two such beats, is part of a run. */
static void
complete_runs (const BwClassing *self)
{
  const guint8 *classes = self->classes;

  for (gssize i = 2; i + 2 < self->timing->n; i++) {
    const int n_before = classes[i - 1] == BW_CLASS_V ? 1 + (classes[i - 2] == BW_CLASS_V) : 0;
    const int n_after = classes[i + 1] == BW_CLASS_V ? 1 + (classes[i + 2] == BW_CLASS_V) : 0;

    if (n_before + n_after >= 2 && classes[i] != BW_CLASS_P && !self->timing->bad[i] &&
        (bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE) > ODD ||
         bw_beat_form (&self->ecg[i], BW_FORM_BLUNTNESS) > WIDE) &&
        self->timing->lengths[i] < bw_timing_pace (self->timing, i)->high - QUICK &&
        (n_after == 0 || is_quick (self, i + 1)))
      self->classes[i] = BW_CLASS_V;
  }
}

/* Bidirectional tachycardia looks like bigeminy, but the beats between are not conducted either. */
static void
join_alternating (const BwClassing *self)
{
  for (gssize i = 1; i + 1 < self->timing->n; i++)
    if (self->classes[i - 1] == BW_CLASS_V && self->classes[i + 1] == BW_CLASS_V &&
        self->classes[i] != BW_CLASS_P &&
        self->families->groups[self->ecg[i].cluster].lacks_p_wave &&
        bw_beat_form (&self->ecg[i], BW_FORM_UNLIKE) > UNRELATED && is_in_quiet (self, i))
      self->classes[i] = BW_CLASS_V;
}

/* A tachycardia of another shape than the usual beat's is ventricular until someone says otherwise.
 */
static void
doubt_aberrant_runs (const BwClassing *self)
{
  for (gssize first = 0, end; first < self->timing->n; first = end + 1) {
    gssize n_odd = 0;

    for (end = first; end < self->timing->n && self->classes[end] == BW_CLASS_S; end++)
      n_odd += bw_beat_form (&self->ecg[end], BW_FORM_UNLIKE) > ODD && is_quick (self, end) &&
               !self->timing->bad[end];
    if (n_odd >= LEAST_ABERRANT_RUN && 2 * n_odd > end - first)
      memset (self->classes + first, BW_CLASS_V, end - first);
  }
}

/* A ventricular beat by itself, in bad signal, with a shape that no other beat has. */
static gboolean
is_lost_in_noise (const BwClassing *self, gssize i)
{
  if (self->classes[i] != BW_CLASS_V || i == 0 || i + 1 == self->timing->n)
    return FALSE;
  return self->timing->bad[i] && self->timing->bad[i + 1] && self->classes[i - 1] != BW_CLASS_V &&
         self->classes[i + 1] != BW_CLASS_V &&
         self->families->groups[self->ecg[i].cluster].family == BW_NO_FAMILY;
}

void
bw_runs_settle (const BwClassing *classing)
{
  g_return_if_fail (classing->ecg != NULL);
  for (gssize first = 0, end; first < classing->timing->n; first = end + 1) {
    for (end = first; end < classing->timing->n && classing->classes[end] == BW_CLASS_V;)
      end++;
    if (end - first >= LEAST_RUN && is_artefact (classing, first, end))
      memset (classing->classes + first, BW_CLASS_Q, end - first);
  }
  join_runs (classing);
  for (gssize i = 0; i < classing->timing->n; i++) {
    const BwGroup *group = &classing->families->groups[classing->ecg[i].cluster];

    if (group->is_step || is_lost_in_noise (classing, i))
      classing->classes[i] = BW_CLASS_Q;
    else if (group->is_conducted && classing->classes[i] == BW_CLASS_V && is_on_time (classing, i))
      classing->classes[i] = BW_CLASS_N;
  }
  complete_runs (classing);
  join_alternating (classing);
  doubt_aberrant_runs (classing);
}

static gboolean
is_clean_run (const BwClassing *self, const BwSpan *span)
{
  const gssize end = bw_lower_bound (self->timing->time_s, self->timing->n, span->end_s);
  const gssize first = bw_lower_bound (self->timing->time_s, end, span->start_s);
  int n_ventricular = 0;

  for (gssize i = first; i < end; i++) {
    if (!is_in_quiet (self, i) || self->classes[i] == BW_CLASS_Q)
      return FALSE;
    n_ventricular += self->classes[i] == BW_CLASS_V;
  }
  return n_ventricular >= LEAST_RUN && 3L * n_ventricular >= 2 * (end - first);
}

void
bw_runs_clear_noise (const BwClassing *classing, GArray *bad_spans)
{
  guint n_kept = 0;

  g_return_if_fail (classing->ecg != NULL);
  for (guint i = 0; i < bad_spans->len; i++)
    if (BW_SPAN (bad_spans, i)->kind != BW_REASON_NOISE ||
        !is_clean_run (classing, BW_SPAN (bad_spans, i)))
      *BW_SPAN (bad_spans, n_kept++) = *BW_SPAN (bad_spans, i);
  g_array_set_size (bad_spans, n_kept);
}
