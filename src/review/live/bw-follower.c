/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps the analysis of one growing recording up to date. */

#include "review/live/bw-follower.h"

#include <math.h>

#include "detect/bw-input-open.h"
#include "detect/bw-splice.h"
#include "formats/bw-formats.h"
#include "formats/bw-slice.h"
#include "formats/bw-text-tail.h"

/* What follows a beat has a say in its class, and in whether the rhythm is irregular. So this much
 * of the old end is judged again, after a lead-in from which the usual beat is learned. */
#define REVISED_S 45.0
#define LEAD_IN_S 105.0
/* Rows are not spread evenly over time, so more of them are read than should be needed. */
#define TEXT_SPARE_FACTOR 1.05

struct _BwFollower {
  char *path;
  BwOptions *options;
  BwSettings settings;
  gboolean for_display;
  /* NULL unless it is a table. */
  BwTextTail *text;
  /* As it was last opened whole. Its choice of signal and channels stands. */
  BwInput *input;
  /* NULL until there is an analysis to add to. */
  BwSplicer *splicer;
};

BwFollower *
bw_follower_new (const char *path, const BwOptions *options, const BwSettings *settings,
                 gboolean for_display)
{
  BwFollower *self = g_new0 (BwFollower, 1);

  self->path = g_strdup (path);
  self->options = bw_options_copy (options);
  self->settings = *settings;
  self->for_display = for_display;
  return self;
}

void
bw_follower_free (BwFollower *self)
{
  g_free (self->path);
  bw_options_free (self->options);
  g_clear_pointer (&self->text, bw_text_tail_free);
  g_clear_pointer (&self->input, bw_input_unref);
  g_clear_pointer (&self->splicer, bw_splicer_free);
  g_free (self);
}

static BwSource *
open_end (BwFollower *self, double back_s, double *offset_s, const BwRun *run, GError **error)
{
  *offset_s = 0;
  return self->text != NULL
             ? bw_text_tail_open (self->text, back_s, offset_s, run->cancellable, error)
             : bw_source_open (self->path, self->options, run->cancellable, error);
}

static BwAnalysis *
analyse_whole (BwFollower *self, const BwRun *run, GError **error)
{
  double offset_s;

  g_clear_pointer (&self->input, bw_input_unref);
  g_clear_pointer (&self->text, bw_text_tail_free);
  self->text = bw_text_tail_new (self->path, self->options);

  g_autoptr (BwSource) source = open_end (self, INFINITY, &offset_s, run, error);

  if (source != NULL)
    self->input = bw_input_new (source, self->options, &self->settings, error);
  return self->input != NULL ? bw_pipeline_run (self->input, run, error) : NULL;
}

static gboolean
has_same_layout (const BwSource *a, const BwSource *b)
{
  for (guint i = 0; i < MIN (a->channels->len, b->channels->len); i++)
    if (fabs (BW_CHANNEL (a, i)->rate_hz / BW_CHANNEL (b, i)->rate_hz - 1) > 0.01)
      return FALSE;
  return a->channels->len == b->channels->len && a->signal == b->signal;
}

/* NULL if the end cannot be read by itself as the whole was. */
static BwAnalysis *
analyse_end (BwFollower *self, const BwRun *run)
{
  const double known_s = bw_splicer_get_newest (self->splicer)->duration_s;
  double offset_s;
  g_autoptr (BwSource) source =
      open_end (self, TEXT_SPARE_FACTOR * (REVISED_S + LEAD_IN_S), &offset_s, run, NULL);

  if (source == NULL || !has_same_layout (source, self->input->source) || offset_s >= known_s ||
      offset_s + source->duration_s < known_s - REVISED_S / 2)
    return NULL;

  /* A list of beat times begins at 0 however few of its rows are read. */
  const double first_s = source->beats_s != NULL && source->beats_s->len > 0
                             ? floor (g_array_index (source->beats_s, double, 0))
                             : 0;
  const double from_s = MAX (floor (known_s - REVISED_S - LEAD_IN_S - offset_s), MAX (first_s, 0));
  const double start_s = offset_s + from_s;

  if (start_s >= known_s || from_s >= source->duration_s)
    return NULL;

  g_autoptr (BwInput) input = g_atomic_rc_box_dup (sizeof (BwInput), self->input);

  input->source = bw_slice_new (source, from_s);
  input->original = bw_source_ref (input->source);

  g_autoptr (BwAnalysis) tail = bw_pipeline_run (input, run, NULL);

  return tail != NULL ? bw_splicer_add (self->splicer, tail, start_s,
                                        MAX (known_s - REVISED_S, (start_s + known_s) / 2))
                      : NULL;
}

BwAnalysis *
bw_follower_update (BwFollower *self, GCancellable *cancellable, GError **error)
{
  const BwRun run = { .cancellable = cancellable, .for_display = self->for_display };
  const gboolean has_lead_in =
      self->splicer != NULL &&
      bw_splicer_get_newest (self->splicer)->duration_s > REVISED_S + LEAD_IN_S &&
      self->input->source == self->input->original;
  BwAnalysis *analysis = has_lead_in ? analyse_end (self, &run) : NULL;

  if (analysis != NULL)
    return analysis;
  g_clear_pointer (&self->splicer, bw_splicer_free);
  analysis = analyse_whole (self, &run, error);
  self->splicer = analysis != NULL ? bw_splicer_new (analysis) : NULL;
  return analysis;
}

void
bw_follower_resume (BwFollower *self, BwAnalysis *analysis, GCancellable *cancellable)
{
  g_return_if_fail (self->input == NULL);

  /* Nothing says at which row an analysis of a table ended. */
  if (g_str_equal (analysis->format, "Text"))
    return;
  self->input = bw_input_open (self->path, self->options, &self->settings, cancellable, NULL);
  if (self->input != NULL && self->input->signal == analysis->signal &&
      self->input->species.refractory_s == analysis->species.refractory_s)
    self->splicer = bw_splicer_new (analysis);
}

gboolean
bw_follower_takes_format (const char *format)
{
  return g_strv_contains ((const char *const[]){ "EDF", "WFDB", "Text", NULL }, format);
}
