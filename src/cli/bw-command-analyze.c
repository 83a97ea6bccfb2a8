/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The analyze command. */

#include <glib/gi18n.h>

#include "base/bw-json.h"
#include "cli/bw-batch.h"
#include "export/bw-export.h"
#include "measures/bw-causes.h"
#include "review/model/bw-describe.h"

/* A readable summary lists this many of the causes to review. */
#define MOST_LISTED 12

typedef struct {
  gboolean json;
  gboolean csv;
  gboolean intervals;
  gboolean episodes;
  gboolean hours;
  gboolean beats;
  gboolean anonymous;
  /* The subjects' ids so far, which gives each its alias. */
  GPtrArray *subjects;
} Analyze;

static void
append_line (GString *out, const char *indent, char *text)
{
  g_autofree char *printable = bw_printable (text);

  g_string_append_printf (out, "%s%s\n", indent, printable);
  g_free (text);
}

static void
append_measures (GString *out, const BwAssessment *assessment)
{
  const BwMeasures measures = bw_measure (assessment, 0, assessment->analysis->duration_s);

  for (int i = 0; i < BW_N_MEASURES; i++) {
    const char *title = _ (bw_measure_info (i)->title);
    g_autofree char *value = bw_describe_measure (i, measures.values[i]);
    g_autofree char *remark = bw_measures_remark (&measures, i);
    int width = 0;

    for (const char *at = title; *at != '\0'; at = g_utf8_next_char (at))
      width += 1 + g_unichar_iswide (g_utf8_get_char (at));
    g_string_append_printf (out, "  %s%*s %s %s", title, MAX (20 - width, 0), "", value,
                            remark != NULL ? remark : "");
    g_string_truncate (out, strlen (g_strchomp (out->str)));
    g_string_append_c (out, '\n');
  }
}

/* Each cause once, at the window that stands for it. */
static void
append_windows (GString *out, const BwSnapshot *shown)
{
  const BwAssessment *assessment = shown->assessment;
  guint n = 0;

  for (guint i = 0; i < assessment->n_windows; i++)
    n += assessment->windows[i].to_review;
  for (guint i = 0; i < MIN (shown->causes->len, MOST_LISTED); i++) {
    const BwWindow *window = &assessment->windows[BW_CAUSE (shown->causes, i)->window];
    g_autofree char *time = bw_describe_window_time (assessment, window, 0);
    g_autofree char *cause = bw_describe_cause (assessment, window);

    append_line (out, "  ! ", g_strdup_printf ("%s  %s", time, cause));
  }
  append_line (out, "  ",
               g_strdup_printf (ngettext ("%u of %u window to review", "%u of %u windows to review",
                                          assessment->n_windows),
                                n, assessment->n_windows));
}

static void
append_summary (GString *out, const char *path, const BwSnapshot *shown)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (shown);
  g_autofree char *start = analysis->start != NULL ? bw_describe_date_time (analysis->start) : NULL;

  append_line (out, "", g_strdup (path));
  append_line (
      out, "  ",
      g_strjoin (" · ", shown->subject, bw_species_title (analysis->species.id), start, NULL));
  append_line (out, "  ", bw_describe_recording (analysis));
  append_line (out, "  ", bw_describe_time_shares (shown->assessment));
  append_line (out, "  ", bw_describe_rhythm (shown->assessment));
  append_measures (out, shown->assessment);
  append_windows (out, shown);
  for (const char **warning = analysis->warnings; *warning != NULL; warning++)
    append_line (out, "  ", g_strdup_printf (_ ("Warning: %s"), *warning));
  g_string_append_c (out, '\n');
}

static void
prepare (BwBatchItem *item, gpointer data)
{
  const Analyze *self = data;

  if (self->json) {
    bw_json_open (item->text, NULL, '{');
    if (item->shown != NULL) {
      bw_result_append_json (
          item->text, &(BwResultNames){ item->path, item->shown->subject, item->shown->identifier },
          item->shown->assessment, self->beats);
    } else {
      bw_json_string (item->text, "file", item->path);
      bw_json_string (item->text, "error", item->load->error->message);
    }
    g_string_append (item->text, "}\n");
  } else if (item->shown != NULL && !self->csv) {
    append_summary (item->text, item->path, item->shown);
  }
}

static BwCsvKind
csv_kind (const Analyze *self)
{
  if (self->episodes)
    return BW_CSV_EPISODES;
  if (self->hours)
    return BW_CSV_HOURS;
  return self->intervals ? BW_CSV_INTERVALS : BW_CSV_WINDOWS;
}

static void
deliver (BwBatchItem *item, gpointer data)
{
  Analyze *self = data;

  if (self->csv && item->shown != NULL) {
    guint index = self->subjects->len;

    if (!g_ptr_array_find_with_equal_func (self->subjects, &item->shown->subject_id, g_int64_equal,
                                           &index))
      g_ptr_array_add (self->subjects, g_memdup2 (&item->shown->subject_id, sizeof (gint64)));
    bw_export_append_csv (item->text, csv_kind (self), item->shown, self->anonymous, index);
    /* The table has no place for them. */
    for (const char **warning = bw_snapshot_analysis (item->shown)->warnings; *warning != NULL;
         warning++)
      bw_fail (item->path, *warning);
  }
  bw_emit (item->text);
}

BwExit
bw_command_analyze (char **arguments)
{
  g_autoptr (GPtrArray) subjects = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) header = g_string_new (NULL);
  Analyze self = { .subjects = subjects };
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &self.json, N_ ("Print JSON, one object to a line") },
    { "beats", 0, 0, G_OPTION_ARG_NONE, &self.beats, N_ ("With --json: list every beat") },
    { "csv", 0, 0, G_OPTION_ARG_NONE, &self.csv, N_ ("Print CSV, one row to a window") },
    { "intervals", 0, 0, G_OPTION_ARG_NONE, &self.intervals,
      N_ ("With --csv: one row to an interval that counts") },
    { "episodes", 0, 0, G_OPTION_ARG_NONE, &self.episodes,
      N_ ("With --csv: one row to an episode") },
    { "hours", 0, 0, G_OPTION_ARG_NONE, &self.hours, N_ ("With --csv: one row to an hour") },
    { "de-identify", 0, 0, G_OPTION_ARG_NONE, &self.anonymous,
      N_ ("With --csv: leave out names and dates") },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  const BwExit status = bw_invocation_init (&invocation, arguments, "PATH…", entries,
                                            BW_TAKES_RECORDINGS | BW_TAKES_REVIEW);

  if (status != BW_EXIT_OK)
    return status;
  if (self.json && self.csv)
    return bw_fail_usage (&invocation, _ ("Give --json or --csv, not both."));
  if (!self.csv && (self.intervals || self.anonymous))
    return bw_fail_usage (&invocation, _ ("--intervals and --de-identify go with --csv."));
  if (self.intervals + self.episodes + self.hours > self.csv)
    return bw_fail_usage (
        &invocation, _ ("Give --csv with at most one of --intervals, --episodes and --hours."));
  if (self.json || self.csv)
    bw_program_stop_translating ();
  if (self.csv)
    bw_csv_append_header (header, csv_kind (&self));
  bw_emit (header);
  return bw_batch_run (&(BwBatch){ .prepare = prepare, .deliver = deliver, .data = &self },
                       &invocation);
}
