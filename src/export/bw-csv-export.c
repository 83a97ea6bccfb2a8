/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports windows, intervals, episodes or hours as a CSV file. */

#include "export/bw-csv-export.h"

#include <math.h>

#include "base/bw-output.h"
#include "export/bw-csv.h"
#include "export/bw-report.h"
#include "measures/bw-hours.h"
#include "measures/bw-measures.h"
#include "review/model/bw-judging.h"
#include "review/model/bw-remarks.h"

#define TIME_DECIMALS 5
#define VALUE_DECIMALS 4

typedef struct {
  GString *out;
  const BwSnapshot *shown;
  gboolean anonymous;
  /* The cells that start each row. */
  const char *prefix;
} Table;

void
bw_csv_append_header (GString *out, BwCsvKind kind)
{
  static const char *const headers[] = {
    [BW_CSV_INTERVALS] = "file,subject,time_s,rr_ms,normal,follows_previous,class\n",
    [BW_CSV_EPISODES] = "file,subject,kind,start,start_s,end_s,duration_s,beats,bpm,judgement,"
                        "judged_by,excluded\n",
    [BW_CSV_HOURS] = "file,subject,start,start_s,end_s,analysed_s,beats,min_hr_bpm,mean_hr_bpm,"
                     "max_hr_bpm,v_beats,v_singles,v_couplets,v_runs,s_beats,s_singles,s_couplets,"
                     "s_runs,paced_beats,unsure_beats,irregular_s,pauses,longest_pause_s\n",
  };

  if (kind != BW_CSV_WINDOWS) {
    g_string_append (out, headers[kind]);
    return;
  }
  g_string_append (
      out, "file,subject,species,start,start_s,end_s,verdict,decision,alerts,bad_fraction,");
  for (int i = 0; i < BW_N_MEASURES; i++)
    bw_csv_text (out, bw_measure_info (i)->key);
  g_string_append (out, "intervals,ectopic_beats,v_beats,s_beats,paced_beats,irregular_fraction,"
                        "bridged_percent,notes\n");
}

static void
append_clock (const Table *table, double time_s)
{
  GDateTime *start = bw_snapshot_analysis (table->shown)->start;
  g_autoptr (GDateTime) clock =
      start != NULL && !table->anonymous ? g_date_time_add_seconds (start, time_s) : NULL;
  g_autofree char *text = clock != NULL ? bw_clock_to_string (clock) : NULL;

  bw_csv_text (table->out, text);
}

static void
append_window (const Table *table, const BwWindow *window)
{
  GString *out = table->out;
  const BwAssessment *assessment = table->shown->assessment;
  const BwAnalysis *analysis = assessment->analysis;
  const BwMeasures measures = bw_measure_window (assessment, window);
  const BwClassCounts counts = bw_count_classes (assessment, window);
  g_autoptr (GString) alerts = g_string_new (NULL);

  for (int alert = 0; alert < BW_N_ALERTS; alert++)
    if (window->alerts & 1 << alert)
      g_string_append_printf (alerts, "%s%s", alerts->len > 0 ? " " : "",
                              bw_episode_kind_name (alert));
  bw_csv_text (out, bw_species_name (analysis->species.id));
  append_clock (table, window->start_s);
  bw_csv_number (out, window->start_s, TIME_DECIMALS);
  bw_csv_number (out, window->end_s, TIME_DECIMALS);
  bw_csv_text (out, bw_verdict_name (window->verdict));
  bw_csv_text (out, bw_decision_name (window->decision));
  bw_csv_text (out, alerts->str);
  bw_csv_number (out, window->bad_fraction, 6);
  for (int i = 0; i < BW_N_MEASURES; i++)
    bw_csv_number (out, measures.values[i], VALUE_DECIMALS);
  bw_csv_number (out, (double) measures.n_intervals, 0);
  bw_csv_number (out, (double) measures.n_ectopic, 0);
  bw_csv_number (out, counts.n[BW_CLASS_V], 0);
  bw_csv_number (out, counts.n[BW_CLASS_S], 0);
  bw_csv_number (out, counts.n[BW_CLASS_P], 0);
  bw_csv_number (out, counts.irregular_fraction, VALUE_DECIMALS);
  bw_csv_number (out, measures.values[BW_BRIDGED], VALUE_DECIMALS);
}

/* A note stands in the window where it starts, whatever length the windows had when it was made. */
static void
append_notes (const Table *table, const GPtrArray *notes, guint window)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; !table->anonymous && i < notes->len; i++) {
    const BwMarkRow *note = &((const BwEntity *) notes->pdata[i])->mark;

    if (bw_assessment_window_at (table->shown->assessment, note->from_s) == window)
      g_string_append_printf (text, "%s%s", text->len > 0 ? " | " : "", note->text);
  }
  bw_csv_text (table->out, text->str);
}

static void
append_windows (const Table *table)
{
  const BwAssessment *assessment = table->shown->assessment;
  g_autoptr (GPtrArray) notes = bw_snapshot_list_marks (table->shown, BW_MARK_NOTE);

  g_ptr_array_extend_and_steal (notes, bw_snapshot_list_marks (table->shown, BW_MARK_MOMENT));
  for (guint i = 0; i < assessment->n_windows; i++) {
    g_string_append (table->out, table->prefix);
    append_window (table, &assessment->windows[i]);
    append_notes (table, notes, i);
    bw_csv_end_row (table->out);
  }
}

static void
append_intervals (const Table *table)
{
  const BwAssessment *assessment = table->shown->assessment;
  g_autoptr (BwIntervals) intervals = bw_intervals_counted (assessment, 0, INFINITY);
  GString *out = table->out;

  for (gssize i = 0; i < intervals->n; i++) {
    g_string_append (out, table->prefix);
    bw_csv_number (out, intervals->time_s[i], TIME_DECIMALS);
    bw_csv_number (out, intervals->ms[i], VALUE_DECIMALS);
    bw_csv_number (out, (intervals->flags[i] & BW_INTERVAL_NORMAL) != 0, 0);
    bw_csv_number (out, (intervals->flags[i] & BW_INTERVAL_JOINED) != 0, 0);
    g_string_append_c (out, BW_CLASS_LETTERS[assessment->beats.classes[intervals->beat[i]]]);
    g_string_append_c (out, '\n');
  }
}

static void
append_episodes (const Table *table)
{
  const GArray *episodes = table->shown->assessment->episodes;
  GString *out = table->out;

  for (guint i = 0; i < episodes->len; i++) {
    const BwEpisode *episode = BW_EPISODE (episodes, i);
    const BwEntity *judged = episode->judgement != BW_JUDGEMENT_NONE && !table->anonymous
                                 ? bw_snapshot_find_judgement (table->shown, episode)
                                 : NULL;

    g_string_append (out, table->prefix);
    bw_csv_text (out, bw_episode_kind_name (episode->kind));
    append_clock (table, episode->start_s);
    bw_csv_number (out, episode->start_s, TIME_DECIMALS);
    bw_csv_number (out, episode->end_s, TIME_DECIMALS);
    bw_csv_number (out, episode->end_s - episode->start_s, TIME_DECIMALS);
    bw_csv_number (out, episode->n_beats, 0);
    bw_csv_number (out, episode->bpm, 1);
    bw_csv_text (out, bw_judgement_name (episode->judgement));
    bw_csv_text (out, judged != NULL ? judged->mark.author : NULL);
    bw_csv_number (out, episode->excluded != FALSE, 0);
    bw_csv_end_row (out);
  }
}

/* Empty where the signal cannot tell the classes apart. */
static void
append_ectopy (GString *out, const BwEctopy *ectopy, gboolean known)
{
  const guint counts[] = { ectopy->n_beats, ectopy->n_singles, ectopy->n_couplets, ectopy->n_runs };

  for (gsize i = 0; i < G_N_ELEMENTS (counts); i++)
    bw_csv_number (out, known ? (double) counts[i] : NAN, 0);
}

static void
append_hours (const Table *table)
{
  const BwAssessment *assessment = table->shown->assessment;
  const gboolean has_classes = bw_snapshot_get_summary (table->shown)->has_classes;
  g_autoptr (GArray) hours = bw_hours_list (assessment->analysis, !table->anonymous);
  GString *out = table->out;

  for (guint i = 0; i < hours->len; i++) {
    const BwSpan *hour = BW_SPAN (hours, i);
    const BwSummary summary = bw_summarise (assessment, hour->start_s, hour->end_s);
    const double lost_s =
        bw_spans_cover (assessment->left_out, hour->start_s, hour->end_s, BW_ANY_KIND);

    g_string_append (out, table->prefix);
    append_clock (table, hour->start_s);
    bw_csv_number (out, hour->start_s, TIME_DECIMALS);
    bw_csv_number (out, hour->end_s, TIME_DECIMALS);
    bw_csv_number (out, MAX (hour->end_s - hour->start_s - lost_s, 0), 1);
    bw_csv_number (out, summary.n_beats, 0);
    bw_csv_number (out, summary.least.bpm, 1);
    bw_csv_number (out, summary.mean_bpm, 1);
    bw_csv_number (out, summary.greatest.bpm, 1);
    append_ectopy (out, &summary.v, has_classes);
    append_ectopy (out, &summary.s, has_classes);
    bw_csv_number (out, has_classes ? (double) summary.n_paced : NAN, 0);
    bw_csv_number (out, summary.n_unsure, 0);
    bw_csv_number (out, summary.episodes[BW_EPISODE_IRREGULAR].total_s, 1);
    bw_csv_number (out, summary.episodes[BW_EPISODE_PAUSE].n, 0);
    bw_csv_number (out, summary.longest_pause_s, VALUE_DECIMALS);
    bw_csv_end_row (out);
  }
}

void
bw_export_append_csv (GString *out, BwCsvKind kind, const BwSnapshot *shown, gboolean anonymous,
                      guint subject_index)
{
  static void (*const appenders[]) (const Table *table) = {
    [BW_CSV_WINDOWS] = append_windows,
    [BW_CSV_INTERVALS] = append_intervals,
    [BW_CSV_EPISODES] = append_episodes,
    [BW_CSV_HOURS] = append_hours,
  };
  g_autofree char *alias = bw_report_alias (subject_index);
  g_autoptr (GString) prefix = g_string_new (NULL);

  bw_csv_text (prefix, anonymous ? "" : shown->load->path);
  bw_csv_text (prefix, anonymous ? alias : shown->subject);
  appenders[kind](
      &(Table){ .out = out, .shown = shown, .anonymous = anonymous, .prefix = prefix->str });
}

gboolean
bw_export_csv (const char *path, const GPtrArray *snapshots, BwCsvKind kind, gboolean anonymous,
               GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) subjects = bw_snapshot_list_by_subject (snapshots);
  g_autoptr (BwOutput) output = bw_output_new (path, error);
  /* Without the byte-order mark, spreadsheets take UTF-8 names for a legacy code page. */
  g_autoptr (GString) text = g_string_new ("\xef\xbb\xbf");

  if (output == NULL)
    return FALSE;
  bw_csv_append_header (text, kind);
  for (guint k = 0; k < subjects->len; k++)
    for (guint i = 0; i < ((GPtrArray *) subjects->pdata[k])->len; i++) {
      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      bw_export_append_csv (text, kind, ((GPtrArray *) subjects->pdata[k])->pdata[i], anonymous, k);
      bw_output_write (output, text->str, text->len);
      g_string_truncate (text, 0);
    }
  return bw_output_commit (output, error);
}
