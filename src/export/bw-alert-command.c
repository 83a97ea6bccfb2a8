/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs the user's own program for each alert, so that it can send mail or a page. */

#include "export/bw-alert-command.h"

#include <glib/gi18n.h>
#include <signal.h>

#include "base/bw-json.h"
#include "export/bw-result.h"
#include "review/model/bw-describe.h"

#define MOST_AT_ONCE 4
#define TIMEOUT_S 30
#define N_TRIES 3
#define RETRY_AFTER_US G_USEC_PER_SEC

struct _BwAlertCommand {
  GStrv words;
  GThreadPool *pool;
};

static void
keep_result (GObject *object, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

static gboolean
on_timeout (gpointer process)
{
  g_subprocess_force_exit (process);
  return G_SOURCE_REMOVE;
}

static gboolean
run_once (const BwAlertCommand *self, const char *json, GMainContext *context, GError **error)
{
  /* Its output would mix with ours, which programs read. */
  g_autoptr (GSubprocess) process =
      g_subprocess_newv ((const char *const *) self->words,
                         G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_SILENCE, error);

  if (process == NULL)
    return FALSE;

  g_autoptr (GSource) timeout = g_timeout_source_new_seconds (TIMEOUT_S);
  g_autoptr (GAsyncResult) result = NULL;
  GOutputStream *input = g_subprocess_get_stdin_pipe (process);

  /* The line fits in a pipe, and a program that does not read it may still do its job. */
  g_output_stream_write_all (input, json, strlen (json), NULL, NULL, NULL);
  g_output_stream_close (input, NULL, NULL);
  g_source_set_callback (timeout, on_timeout, process, NULL);
  g_source_attach (timeout, context);
  g_subprocess_wait_check_async (process, NULL, keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (context, TRUE);
  g_source_destroy (timeout);
  return g_subprocess_wait_check_finish (process, result, error);
}

static void
run_in_pool (gpointer data, gpointer command)
{
  g_autofree char *json = data;
  g_autoptr (GMainContext) context = g_main_context_new ();

  g_main_context_push_thread_default (context);
  for (int try = 1; try <= N_TRIES; try++) {
    g_autoptr (GError) error = NULL;

    if (run_once (command, json, context, &error))
      break;
    g_printerr (_ ("The program for alerts failed (try %d of %d): %s\n"), try, N_TRIES,
                error->message);
    if (try < N_TRIES)
      g_usleep (RETRY_AFTER_US);
  }
  g_main_context_pop_thread_default (context);
}

BwAlertCommand *
bw_alert_command_new (const char *line, GError **error)
{
  g_auto (GStrv) words = NULL;
  g_autofree char *program =
      g_shell_parse_argv (line, NULL, &words, NULL) ? g_find_program_in_path (words[0]) : NULL;

  if (program == NULL) {
    bw_set_error (error, BW_ERROR_BAD_OPTION,
                  _ ("--on-alert names no program that can be run. Check its path, its permissions "
                     "and the quotes."));
    return NULL;
  }

  BwAlertCommand *self = g_new0 (BwAlertCommand, 1);

  /* A program that ends without reading its input must not end this one. */
  (void) signal (SIGPIPE, SIG_IGN);
  self->words = g_steal_pointer (&words);
  self->pool = g_thread_pool_new (run_in_pool, self, MOST_AT_ONCE, FALSE, NULL);
  return self;
}

void
bw_alert_command_free (BwAlertCommand *self)
{
  g_thread_pool_free (self->pool, FALSE, TRUE);
  g_strfreev (self->words);
  g_free (self);
}

void
bw_alert_command_run (BwAlertCommand *self, const BwSnapshot *shown, const BwEpisode *episode)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (shown);
  g_autoptr (GDateTime) clock =
      analysis->start != NULL ? g_date_time_add_seconds (analysis->start, episode->start_s) : NULL;
  g_autofree char *time = clock != NULL ? bw_clock_to_string (clock) : NULL;
  g_autofree char *name = g_filename_display_basename (shown->load->path);
  g_autofree char *text = bw_describe_episode (episode);
  GString *json = g_string_new ("{");

  if (shown->recording_id != 0)
    bw_json_number (json, "id", (double) shown->recording_id, 0);
  bw_json_string (json, "file", name);
  bw_json_string (json, "subject", shown->subject);
  bw_json_string (json, "identifier", *shown->identifier != '\0' ? shown->identifier : NULL);
  bw_json_string (json, "species", bw_species_name (analysis->species.id));
  bw_json_string (json, "time", time);
  bw_json_string (json, "text", text);
  bw_result_append_episode (json, "episode", episode);
  g_thread_pool_push (self->pool, g_string_free (g_string_append (json, "}\n"), FALSE), NULL);
}
