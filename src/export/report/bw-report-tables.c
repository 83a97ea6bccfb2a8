/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The report's tables: by the hour, of episodes, of a subject's recordings and of the ward. */

#include "export/report/bw-report-tables.h"

#include <glib/gi18n.h>
#include <math.h>

#include "export/report/bw-report-table.h"
#include "measures/bw-hours.h"
#include "review/model/bw-findings.h"
#include "review/model/bw-ward.h"

#define LEAST_HOURLY_S 3660.0
/* In a longer recording the hours carry their date. */
#define LONGEST_UNDATED_S (12 * 3600.0)
#define MOST_EPISODES_OF_KIND 4
#define LEAST_SCALED_S 600.0

static void
add_count (BwReportTable *table, const char *title, gboolean shown, double count)
{
  bw_report_table_add (table, title, BW_CELL_NUMBER, shown ? bw_report_format_count (count) : NULL);
}

static void
add_number (BwReportTable *table, const char *title, double value, int decimals)
{
  bw_report_table_add (table, title, BW_CELL_NUMBER,
                       isnan (value) ? NULL : bw_report_format_number (value, decimals));
}

static void
add_rates (BwReportTable *table, const BwSummary *summary)
{
  add_number (table, _ ("Least, bpm"), summary->least.bpm, 0);
  add_number (table, _ ("Mean, bpm"), summary->mean_bpm, 0);
  add_number (table, _ ("Greatest, bpm"), summary->greatest.bpm, 0);
}

/* An hour in which nothing was analysed has blanks, not noughts. */
static void
add_hour (BwReportTable *table, char *name, double counted_s, const BwSummary *hour,
          const BwSummary *whole)
{
  const gboolean any = hour->n_beats > 0;
  const gboolean classed = any && whole->has_classes;

  bw_report_table_add (table, _ ("Hour"), BW_CELL_TEXT, name);
  add_number (table, _ ("Analysed, min"), counted_s / 60, 0);
  add_count (table, _ ("Beats"), any, hour->n_beats);
  add_rates (table, hour);
  add_count (table, _ ("V"), classed, hour->v.n_beats);
  add_count (table, _ ("V pairs"), classed && whole->v.n_couplets > 0, hour->v.n_couplets);
  add_count (table, _ ("V runs"), classed && whole->v.n_runs > 0, hour->v.n_runs);
  add_count (table, _ ("S"), classed, hour->s.n_beats);
  add_count (table, _ ("S runs"), classed && whole->s.n_runs > 0, hour->s.n_runs);
  add_count (table, _ ("Ectopic beats"), any && !whole->has_classes, hour->n_unsure);
  add_count (table, _ ("Irregular, min"), any && whole->episodes[BW_EPISODE_IRREGULAR].n > 0,
             ceil (hour->episodes[BW_EPISODE_IRREGULAR].total_s / 60));
  add_count (table, _ ("Pauses"), any || hour->episodes[BW_EPISODE_PAUSE].n > 0,
             hour->episodes[BW_EPISODE_PAUSE].n);
  add_number (table, _ ("Longest RR, s"), hour->longest_pause_s, 2);
}

static double
counted_between (const BwAssessment *assessment, double start_s, double end_s)
{
  return MAX (end_s - start_s - bw_spans_cover (assessment->left_out, start_s, end_s, BW_ANY_KIND),
              0);
}

void
bw_report_add_hours (const BwChapter *chapter)
{
  const BwAssessment *assessment = chapter->shown->assessment;
  const double duration_s = assessment->analysis->duration_s;

  if (duration_s < LEAST_HOURLY_S || chapter->summary->n_beats == 0)
    return;

  g_autoptr (GArray) hours = bw_hours_list (assessment->analysis, !chapter->options->anonymous);
  const BwMomentFlags flags = (chapter->options->anonymous ? BW_MOMENT_ELAPSED : 0) |
                              (duration_s > LONGEST_UNDATED_S ? BW_MOMENT_DATE : 0);
  BwReportTable *table = bw_report_table_new ();

  for (guint i = 0; i < hours->len; i++) {
    const BwSpan *hour = BW_SPAN (hours, i);
    const BwSummary summary = bw_summarise (assessment, hour->start_s, hour->end_s);

    add_hour (table, bw_describe_moment (assessment->analysis, hour->start_s, flags),
              counted_between (assessment, hour->start_s, hour->end_s), &summary, chapter->summary);
    bw_report_table_end_row (table, FALSE);
  }
  add_hour (table, g_strdup (_ ("In all")), counted_between (assessment, 0, duration_s),
            chapter->summary, chapter->summary);
  bw_report_table_end_row (table, TRUE);
  bw_chapter_add_heading (chapter, 0, _ ("By the hour"));
  bw_report_table_finish (table, chapter->document);
}

static void
add_episode (const BwChapter *chapter, BwReportTable *table, const BwEpisode *episode)
{
  bw_report_table_add (table, _ ("Episode"), BW_CELL_TEXT,
                       g_strdup (bw_describe_episode_kind (episode->kind)));
  bw_report_table_add (table, _ ("At"), BW_CELL_NUMBER,
                       bw_chapter_describe_moment (chapter, episode->start_s));
  bw_report_table_add (table, _ ("Length"), BW_CELL_NUMBER,
                       bw_describe_duration (episode->end_s - episode->start_s));
  add_count (table, _ ("Beats"), !isnan (episode->bpm), episode->n_beats);
  add_number (table, _ ("bpm"), episode->bpm, 0);
  bw_report_table_add (
      table, _ ("Review"), BW_CELL_TEXT,
      bw_report_describe_confirmed (episode->judgement == BW_JUDGEMENT_CONFIRMED, 1));
  bw_report_table_end_row (table, FALSE);
}

void
bw_report_add_episodes (const BwChapter *chapter)
{
  guint most = 0;

  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    most = MAX (most, chapter->summary->episodes[kind].n);
  /* The first page has the worst of each kind already. */
  if (most < 2)
    return;

  BwReportTable *table = bw_report_table_new ();

  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++) {
    g_autoptr (GArray) found =
        bw_findings_list_episodes (chapter->shown->assessment, bw_episode_kind_by_gravity (rank));

    for (guint i = 0, n = 0; i < found->len && n < MOST_EPISODES_OF_KIND; i++)
      if (bw_episode_stands (BW_FINDING (found, i)->episode)) {
        add_episode (chapter, table, BW_FINDING (found, i)->episode);
        n++;
      }
  }
  bw_chapter_add_heading (chapter, 0, _ ("Episodes"));
  if (most > MOST_EPISODES_OF_KIND)
    bw_chapter_add_text (
        chapter, 0, BW_SMALL_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
        g_strdup_printf (_ ("The worst %d of each kind. The CSV of episodes lists them all."),
                         MOST_EPISODES_OF_KIND));
  bw_report_table_finish (table, chapter->document);
}

/* In the order of the comparison's columns. */
typedef enum {
  FIGURE_MEAN,
  FIGURE_V_PER_DAY,
  FIGURE_V_RUNS,
  FIGURE_S_PER_DAY,
  FIGURE_IRREGULAR,
  FIGURE_PAUSES,
  FIGURE_LONGEST,
  FIGURE_SDNN,
  FIGURE_RMSSD,
  FIGURE_BREATHING,
  N_FIGURES,
} Figure;

static const struct {
  const char *title;
  int decimals;
  /* A plain count depends on the recording's length, so its change would mislead. */
  gboolean comparable;
} figures[N_FIGURES] = {
  [FIGURE_MEAN] = { N_ ("Mean, bpm"), 0, TRUE },
  [FIGURE_V_PER_DAY] = { N_ ("V per 24 h"), 0, TRUE },
  [FIGURE_V_RUNS] = { N_ ("V runs"), 0, FALSE },
  [FIGURE_S_PER_DAY] = { N_ ("S per 24 h"), 0, TRUE },
  /* xgettext:no-c-format */
  [FIGURE_IRREGULAR] = { N_ ("Irregular, %"), 0, FALSE },
  [FIGURE_PAUSES] = { N_ ("Pauses"), 0, FALSE },
  [FIGURE_LONGEST] = { N_ ("Longest RR, s"), 2, FALSE },
  [FIGURE_SDNN] = { N_ ("SDNN, ms"), 1, TRUE },
  [FIGURE_RMSSD] = { N_ ("RMSSD, ms"), 1, TRUE },
  [FIGURE_BREATHING] = { N_ ("Breaths a minute"), 1, TRUE },
};

/* NaN for those that the recording cannot give. */
static void
find_figures (const BwChapter *chapter, const BwSnapshot *shown, double values[N_FIGURES])
{
  const double duration_s = bw_snapshot_analysis (shown)->duration_s;
  const BwSummary summary = *bw_snapshot_get_summary (shown);
  const BwMeasures measures =
      shown == chapter->shown ? *chapter->measures : bw_measure (shown->assessment, 0, duration_s);

  for (int i = 0; i < N_FIGURES; i++)
    values[i] = NAN;
  if (summary.n_beats == 0)
    return;
  values[FIGURE_MEAN] = summary.mean_bpm;
  if (summary.has_classes)
    values[FIGURE_V_RUNS] = summary.v.n_runs;
  if (summary.has_classes && summary.analysed_s >= LEAST_SCALED_S) {
    values[FIGURE_V_PER_DAY] = summary.v.per_day;
    values[FIGURE_S_PER_DAY] = summary.s.per_day;
  }
  values[FIGURE_IRREGULAR] = 100 * summary.irregular_fraction;
  values[FIGURE_PAUSES] = summary.episodes[BW_EPISODE_PAUSE].n;
  values[FIGURE_LONGEST] = summary.longest_pause_s;
  values[FIGURE_SDNN] = measures.values[BW_SDNN];
  values[FIGURE_RMSSD] = measures.values[BW_RMSSD];
  values[FIGURE_BREATHING] = measures.values[BW_BREATHING];
}

static void
add_change (BwReportTable *table, const double *before, const double *now)
{
  bw_report_table_add (table, NULL, BW_CELL_TEXT, g_strdup (_ ("Latest change")));
  bw_report_table_add (table, NULL, BW_CELL_NUMBER, NULL);
  for (int i = 0; i < N_FIGURES; i++) {
    const double percent = round (100 * (now[i] / before[i] - 1)) + 0.0;

    bw_report_table_add (
        table, NULL, BW_CELL_NUMBER,
        figures[i].comparable && isfinite (percent) ? g_strdup_printf ("%+.0f%%", percent) : NULL);
  }
  bw_report_table_end_row (table, FALSE);
}

void
bw_report_add_comparison (const BwChapter *chapter)
{
  const GPtrArray *recordings = chapter->recordings;
  double values[2][N_FIGURES];

  if (recordings->len < 2)
    return;

  BwReportTable *table = bw_report_table_new ();
  gboolean dated = TRUE;

  for (guint i = 0; i < recordings->len; i++) {
    const BwSnapshot *shown = recordings->pdata[i];

    dated = dated && bw_snapshot_analysis (shown)->start != NULL;
    find_figures (chapter, shown, values[i % 2]);
    bw_report_table_add (table, _ ("Recording"), BW_CELL_TEXT,
                         bw_chapter_name_recording (chapter, shown));
    bw_report_table_add (
        table, _ ("Analysed"), BW_CELL_NUMBER,
        bw_describe_duration (bw_assessment_time_shares (shown->assessment).counted_s));
    for (int k = 0; k < N_FIGURES; k++)
      add_number (table, _ (figures[k].title), values[i % 2][k], figures[k].decimals);
    bw_report_table_end_row (table, shown == chapter->shown);
  }
  /* Without clocks nobody knows which came first. */
  if (dated)
    add_change (table, values[recordings->len % 2], values[(recordings->len - 1) % 2]);
  bw_chapter_add_heading (chapter, 0, _ ("Beside the other recordings"));
  bw_report_table_finish (table, chapter->document);
}

static gboolean
is_breathing_rising (const BwChapter *subject)
{
  return subject->trends != NULL && subject->trends->nights.rising;
}

static char *
describe_ward_findings (const BwChapter *subject, const BwSummary *summary)
{
  g_autofree char *findings = bw_describe_findings (summary);

  if (is_breathing_rising (subject))
    return g_strjoin (" · ", _ ("Resting breathing is high"), *findings != '\0' ? findings : NULL,
                      NULL);
  if (*findings != '\0')
    return g_steal_pointer (&findings);
  return g_strdup (isnan (summary->mean_bpm) ? _ ("Not analysed") : _ ("No alerts"));
}

static void
add_ward_row (BwReportTable *table, const BwWardRow *row, const BwChapter *subject)
{
  const char *identifier = subject->options->anonymous ? "" : row->shown->identifier;
  const BwSummary *summary = &row->summary;
  const gboolean classed = summary->has_classes && summary->n_beats > 0;

  bw_report_table_add (table, _ ("Subject"), BW_CELL_TEXT, g_strdup (subject->name));
  bw_report_table_add (table, _ ("Identifier"), BW_CELL_TEXT,
                       *identifier != '\0' ? g_strdup (identifier) : NULL);
  bw_report_table_add (table, _ ("Analysed"), BW_CELL_NUMBER,
                       bw_describe_duration (summary->analysed_s));
  add_number (table, _ ("Mean, bpm"), summary->mean_bpm, 0);
  add_count (table, _ ("V"), classed, summary->v.n_beats);
  add_count (table, _ ("S"), classed, summary->s.n_beats);
  bw_report_table_add (table, _ ("Findings"), BW_CELL_TEXT,
                       describe_ward_findings (subject, summary));
  bw_report_table_add (table, _ ("Review"), BW_CELL_TEXT, bw_ward_row_describe_review (row));
  bw_report_table_end_row (table, row->urgency > 0 || is_breathing_rising (subject));
}

void
bw_report_add_ward (const BwChapter *chapter, const GArray *subjects)
{
  g_autoptr (GPtrArray) all = g_ptr_array_new ();

  for (guint i = 0; i < subjects->len; i++)
    g_ptr_array_extend (all, (GPtrArray *) g_array_index (subjects, BwChapter, i).recordings, NULL,
                        NULL);

  g_autoptr (GArray) rows = bw_ward_list (all);
  BwReportTable *table = bw_report_table_new ();

  /* The ward's order knows only rhythms, so rising breathing is put before those with nothing. */
  for (int quiet = 0; quiet < 2; quiet++)
    for (guint i = 0; i < rows->len; i++) {
      const BwWardRow *row = BW_WARD_ROW (rows, i);
      const BwChapter *subject = (const BwChapter *) subjects->data;

      while (!g_ptr_array_find ((GPtrArray *) subject->recordings, row->shown, NULL))
        subject++;
      if ((row->urgency == 0 && !is_breathing_rising (subject)) == quiet)
        add_ward_row (table, row, subject);
    }
  bw_report_table_finish (table, chapter->document);
}
