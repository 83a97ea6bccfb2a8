/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The file work for one of a review's recordings that may grow. */

#include "review/live/bw-watch.h"

#include "formats/bw-growth.h"
#include "review/live/bw-follower.h"

#define DORMANT_AFTER_US G_TIME_SPAN_DAY

BwWatch *
bw_watch_new (void)
{
  return g_atomic_rc_box_new0 (BwWatch);
}

BwWatch *
bw_watch_ref (BwWatch *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
watch_clear (gpointer data)
{
  BwWatch *self = data;

  g_clear_pointer (&self->row, bw_entity_unref);
  g_clear_pointer (&self->load, bw_load_unref);
  g_clear_pointer (&self->analysis, bw_analysis_unref);
  g_clear_pointer (&self->identity, bw_entity_unref);
  g_clear_pointer (&self->growth, bw_growth_free);
  g_clear_pointer (&self->follower, bw_follower_free);
  g_free (self->reading);
}

void
bw_watch_unref (BwWatch *self)
{
  g_atomic_rc_box_release_full (self, watch_clear);
}

/* It may have grown while nobody was looking. */
static BwGrowthChange
look_first (BwWatch *self, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) files = bw_identity_list_files (self->row);

  self->growth = bw_growth_new (files);
  if (self->growth == NULL) {
    self->dormant = TRUE;
    return BW_GROWTH_NONE;
  }

  const gint64 now_us = g_get_real_time ();
  const gint64 modified_us = MIN (bw_growth_get_modified_us (self->growth), now_us);
  const gboolean old = now_us - modified_us > DORMANT_AFTER_US;
  const BwFileState state = bw_identity_check (self->row, cancellable);
  const gboolean has_length =
      !bw_growth_is_open (self->growth) && !g_str_equal (self->load->analysis->format, "Text");

  self->dormant = state == BW_FILE_CHANGED || (state == BW_FILE_SAME && old);
  if (state != BW_FILE_GROWN)
    return BW_GROWTH_NONE;
  self->stall.grown_us = modified_us;
  self->ahead = TRUE;
  if (bw_stall_is_due (&self->stall, now_us, self->stall_s))
    return old || has_length ? BW_GROWTH_CLOSED : BW_GROWTH_NONE;
  return BW_GROWTH_MORE;
}

/* A failure is passed over: the file may be caught between two writes, and if it stays unreadable
 * the full analysis will say why. */
static void
analyse (BwWatch *self, GCancellable *cancellable)
{
  g_autofree char *options = bw_options_to_string (self->load->options);
  g_autofree char *settings = bw_settings_signature (&self->load->settings);
  g_autofree char *reading = g_strjoin ("\n", options, settings, NULL);

  if (self->follower == NULL || !g_str_equal (reading, self->reading)) {
    g_clear_pointer (&self->follower, bw_follower_free);
    self->follower =
        bw_follower_new (self->load->path, self->load->options, &self->load->settings, TRUE);
    bw_follower_resume (self->follower, self->load->analysis, cancellable);
    bw_entity_set_text (&self->reading, reading);
  }
  self->analysis = bw_follower_update (self->follower, cancellable, NULL);
}

/* Parsing a table of samples costs several times what analysing it does, so it sits out a round,
 * or two in a crowd. */
static void
analyse_if_due (BwWatch *self, GCancellable *cancellable)
{
  const BwAnalysis *shown = self->load->analysis;
  const gboolean due = self->behind && self->n_rests == 0;

  self->n_rests -= self->n_rests > 0;
  if (!due)
    return;
  if (g_str_equal (shown->format, "Text") && bw_analysis_has_waveform (shown))
    self->n_rests = self->in_crowd ? 2 : 1;
  self->behind = FALSE;
  analyse (self, cancellable);
}

/* Each look compares only the file's ends. Before the row takes the file for its own, every byte
 * that it knew is checked. */
static void
settle (BwWatch *self, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) files = bw_identity_list_files (self->row);

  g_clear_pointer (&self->follower, bw_follower_free);
  self->ahead = self->behind = FALSE;
  if (bw_file_state_is_intact (bw_identity_check (self->row, cancellable)))
    self->identity = bw_identity_of (files, cancellable, NULL);
  self->broken = self->identity == NULL;
}

void
bw_watch_run (BwWatch *self, GCancellable *cancellable)
{
  const BwGrowthChange change =
      self->growth != NULL ? bw_growth_look (self->growth) : look_first (self, cancellable);

  self->broken = change == BW_GROWTH_BROKEN;
  self->finished = change == BW_GROWTH_CLOSED || self->finish_asked;
  if (self->broken || self->dormant)
    return;
  if (change != BW_GROWTH_NONE) {
    self->ahead = self->behind = TRUE;
    bw_stall_note_growth (&self->stall, g_get_real_time ());
  }
  if (self->ahead &&
      (self->finished || bw_stall_is_due (&self->stall, g_get_real_time (), self->stall_s)))
    settle (self, cancellable);
  else
    analyse_if_due (self, cancellable);
}
