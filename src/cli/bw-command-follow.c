/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The follow command. */

#include <glib/gi18n.h>

#include "base/bw-json.h"
#include "cli/bw-rounds.h"
#include "export/bw-alert-command.h"
#include "export/bw-result.h"
#include "review/live/bw-follower.h"
#include "review/live/bw-news.h"

/* Of what a file held at the start, only the end is worth waking anyone for. */
#define RECENT_S 120

typedef struct {
  const BwInvocation *invocation;
  BwAlertCommand *on_alert;
} Following;

typedef struct {
  const Following *following;
  char *path;
  BwClaim *claim;
  BwFollower *follower;
  /* NULL until the file has been analysed. */
  BwSnapshot *shown;
  BwNews *news;
  double alerts_since_s;
  guint n_windows_printed;
  gboolean finished;
  gboolean warned;
  char *complaint;
} Followed;

static BwFollower *
new_follower (const Followed *self)
{
  const BwInvocation *invocation = self->following->invocation;

  return bw_follower_new (self->path, invocation->options, &invocation->settings, FALSE);
}

static gpointer
begin (const char *path, const BwSource *source, gpointer data)
{
  Followed *self = g_new0 (Followed, 1);

  self->following = data;
  self->path = g_strdup (path);
  self->claim = bw_claim_new (path, source);
  bw_claim_apply_options (self->claim, path, self->following->invocation->options);
  self->follower = new_follower (self);
  self->news = bw_news_new (0);
  self->alerts_since_s = source->duration_s - RECENT_S;
  return self;
}

static void
end (gpointer data)
{
  Followed *self = data;

  bw_claim_free (self->claim);
  bw_follower_free (self->follower);
  g_clear_pointer (&self->shown, bw_snapshot_unref);
  bw_news_free (self->news);
  g_free (self->complaint);
  g_free (self->path);
  g_free (self);
}

static void
open_line (GString *out, const Followed *self)
{
  g_autofree char *name = g_filename_display_name (self->path);

  g_string_assign (out, "{");
  bw_json_string (out, "file", name);
}

static void
print_news (Followed *self, const BwSnapshot *shown, gboolean stopped)
{
  const BwAssessment *assessment = shown->assessment;
  g_autoptr (GArray) news = bw_news_take (self->news, assessment, stopped);
  g_autoptr (GString) line = g_string_new (NULL);

  for (guint i = 0; i < news->len; i++) {
    const BwEpisode *episode = BW_EPISODE (news, i);

    open_line (line, self);
    bw_result_append_episode (line, "episode", episode);
    bw_emit (g_string_append (line, "}\n"));
    if (self->following->on_alert != NULL && bw_episode_kind_alerts (episode->kind) &&
        episode->end_s >= self->alerts_since_s)
      bw_alert_command_run (self->following->on_alert, shown, episode);
  }
  /* The last window takes in a short remainder, so it is not finished until the next has begun. */
  for (; self->n_windows_printed + !self->finished < assessment->n_windows;
       self->n_windows_printed++) {
    open_line (line, self);
    bw_result_append_window (line, "window", assessment,
                             &assessment->windows[self->n_windows_printed]);
    bw_emit (g_string_append (line, "}\n"));
  }
}

static gboolean
step (gpointer data, BwRound round, GCancellable *stopping)
{
  Followed *self = data;
  const BwInvocation *invocation = self->following->invocation;
  g_autoptr (GError) error = NULL;

  if (round == BW_ROUND_QUIET || (self->finished && round != BW_ROUND_GROWN))
    return TRUE;
  self->finished = round >= BW_ROUND_CLOSED;
  /* The end of a recording is told from an analysis of the whole. */
  if (self->finished) {
    bw_follower_free (self->follower);
    self->follower = new_follower (self);
  }

  g_autoptr (BwLoad) load = bw_load_new (self->path, invocation->options, &invocation->settings);

  load->analysis = bw_follower_update (self->follower, NULL, &error);
  if (load->analysis == NULL) {
    if (g_strcmp0 (self->complaint, error->message) != 0)
      bw_fail (self->path, error->message);
    bw_entity_set_text (&self->complaint, error->message);
    return TRUE;
  }
  /* A few seconds are too little to go by. */
  if (!self->warned &&
      (self->finished || load->analysis->duration_s >= invocation->settings.window_s)) {
    for (const char **warning = load->analysis->warnings; *warning != NULL; warning++)
      bw_fail (self->path, *warning);
    self->warned = TRUE;
  }
  load->claim = bw_claim_copy (self->claim);

  g_autoptr (BwSnapshot) earlier = self->shown;

  self->shown = earlier != NULL ? bw_snapshot_new_grown (earlier, load)
                                : bw_snapshot_new (load, NULL, NULL, &invocation->settings);
  print_news (self, self->shown, round != BW_ROUND_GROWN);
  return fflush (stdout) == 0;
}

BwExit
bw_command_follow (char **arguments)
{
  g_autofree char *command = NULL;
  const GOptionEntry entries[] = {
    { "on-alert", 0, 0, G_OPTION_ARG_FILENAME, &command,
      N_ ("A program to run for each alert, with the finding as JSON on its input"), "COMMAND" },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GError) error = NULL;
  const BwExit status =
      bw_invocation_init (&invocation, arguments, "PATH…", entries, BW_TAKES_RECORDINGS);

  if (status != BW_EXIT_OK)
    return status;

  g_autoptr (BwAlertCommand) on_alert =
      command != NULL ? bw_alert_command_new (command, &error) : NULL;

  if (error != NULL)
    return bw_fail_usage (&invocation, error->message);
  return bw_rounds_run (&(BwRounds){ begin, step, end, &(Following){ &invocation, on_alert } },
                        &invocation);
}
