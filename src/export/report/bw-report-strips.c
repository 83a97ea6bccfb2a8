/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the strips of a report, and lays them out at true size. */

#include "export/report/bw-report-strips.h"

#include <glib/gi18n.h>
#include <math.h>

#include "measures/bw-causes.h"
#include "review/model/bw-remarks.h"

#define MM BW_DOCUMENT_UNITS_PER_MM
#define MOST_LEADS 2
/* The paper grows between these heights for each lead, to keep the standard gain if it can. */
#define LEAST_LEAD_MM 20
#define MOST_LEAD_MM 30
#define LEAD_STEP_MM 5
#define BEAT_TIMES_MM 10
#define TWELVE_LEAD_MM 100
/* Three of the tallest go on a page, so these take five pages at most. The reviewer's own come on
 * top. */
#define MOST_CHOSEN_STRIPS 15
/* An episode of up to this many rows is shown whole, in two. */
#define MOST_TWO_ROW_SHARE 1.6
#define MOST_STRETCH_ROWS 9
/* A recording of up to this many rows is shown whole. */
#define MOST_WHOLE_ROWS 5
#define MOST_USUAL_TRIES 200

typedef struct {
  char *title;
  /* Where it starts, and how many rows it goes on for. */
  double from_s;
  guint n_rows;
  const BwEpisode *episode;
  /* Marked if it is above 0. */
  double moment_s;
  /* The end of an episode that is too long for its rows follows them. */
  gboolean with_end;
  /* The usual rhythm of a recording that has 12 leads shows them all. */
  gboolean all_leads;
} Choice;

typedef struct {
  const BwChapter *chapter;
  GArray *choices;
  double row_s;
  guint n_strips;
} Chooser;

#define CHOICE(self, i) (&g_array_index ((self)->choices, Choice, (i)))

static double
row_length_s (const BwChapter *chapter)
{
  return bw_strip_length_s (chapter->shown, bw_document_get_width (chapter->document), MM, 0);
}

BwStrip
bw_report_read_strip (const BwChapter *chapter, double from_s, double to_s, int leads)
{
  g_autoptr (GError) error = NULL;
  const BwExcerpt excerpt = { .from_s = from_s, .to_s = to_s, .leads = leads };
  GPtrArray *traces = bw_excerpt_read (chapter->reader, excerpt, chapter->cancellable, &error);
  BwStrip strip = { .shown = chapter->shown,
                    .traces = traces,
                    .from_s = from_s,
                    .to_s = to_s,
                    .numbered = chapter->options->anonymous };

  if (traces == NULL && chapter->options->anonymous)
    strip.failure = _ ("The signal could not be read.");
  else if (traces == NULL)
    strip.failure = bw_document_keep (chapter->document, g_strdup (error->message), g_free);
  else
    bw_document_keep (chapter->document, traces, (GDestroyNotify) g_ptr_array_unref);
  if (traces != NULL && leads == BW_LEADS_ANALYSED && traces->len > MOST_LEADS)
    g_ptr_array_set_size (traces, MOST_LEADS);
  return strip;
}

static double
true_width (const BwStrip *strip)
{
  const double mm_per_s = strip->mm_per_s > 0
                              ? strip->mm_per_s
                              : bw_ecg_paper_speed (&bw_snapshot_analysis (strip->shown)->species);

  return (BW_CALIBRATION_MM + (strip->to_s - strip->from_s) * mm_per_s) * MM;
}

static void
draw_strip (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  rect.width = true_width (data);
  bw_strip_draw (canvas, rect, data);
}

void
bw_report_add_strip (const BwChapter *chapter, const BwStrip *strip, double paper_mm,
                     BwBlockFlags flags)
{
  bw_document_add (chapter->document, bw_strip_height (paper_mm, MM), flags, draw_strip, strip,
                   sizeof *strip);
}

static double
gain_on (const BwStrip *strip, double paper_mm)
{
  return bw_strip_gain (
      strip, (BwRect){ .width = true_width (strip), .height = bw_strip_height (paper_mm, MM) });
}

static double
choose_paper_mm (const BwStrip *strip)
{
  const guint n_leads = strip->traces != NULL ? strip->traces->len : 0;
  const double best = MIN (gain_on (strip, n_leads * MOST_LEAD_MM), BW_STANDARD_MM_PER_MV);
  int lead_mm = LEAST_LEAD_MM;

  if (n_leads == 0)
    return BEAT_TIMES_MM;
  while (lead_mm < MOST_LEAD_MM && gain_on (strip, n_leads * lead_mm) < best)
    lead_mm += LEAD_STEP_MM;
  return n_leads * lead_mm;
}

/* Rows that follow one another share their gain, the least that any of them needs. */
static void
add_rows (const BwChapter *chapter, const Choice *choice)
{
  const double row_s = row_length_s (chapter);
  const guint n_rows = choice->n_rows;
  BwStrip rows[MOST_STRETCH_ROWS];
  double paper_mm = 0;
  double mm_per_mv = INFINITY;

  for (guint i = 0; i < n_rows; i++) {
    rows[i] = bw_report_read_strip (chapter, choice->from_s + i * row_s,
                                    choice->from_s + (i + 1) * row_s, BW_LEADS_ANALYSED);
    paper_mm = MAX (paper_mm, choose_paper_mm (&rows[i]));
  }
  for (guint i = 0; i < n_rows; i++)
    mm_per_mv = MIN (mm_per_mv, gain_on (&rows[i], paper_mm));
  for (guint i = 0; i < n_rows; i++) {
    rows[i].episode = choice->episode;
    rows[i].moment_s = choice->moment_s;
    rows[i].mm_per_mv = mm_per_mv;
    bw_report_add_strip (chapter, &rows[i], paper_mm, 0);
  }
}

static gboolean
add_twelve_leads (const BwChapter *chapter, double from_s)
{
  BwStrip strip =
      bw_report_read_strip (chapter, from_s, from_s + row_length_s (chapter), BW_LEADS_ALL);

  if (!bw_strip_has_twelve_leads (strip.traces))
    return FALSE;
  strip.in_columns = TRUE;
  bw_report_add_strip (chapter, &strip, TWELVE_LEAD_MM, 0);
  return TRUE;
}

/* The start of @n_rows rows around an event. */
static double
frame (const BwChapter *chapter, double start_s, double end_s, guint n_rows)
{
  BwStrip strip = { .shown = chapter->shown };

  bw_strip_frame (&strip, start_s, end_s, n_rows * row_length_s (chapter));
  return strip.from_s;
}

void
bw_report_add_stretch (const BwChapter *chapter, double from_s, double to_s)
{
  const double n_needed = MAX (ceil ((to_s - from_s) / row_length_s (chapter) - 0.02), 1);
  Choice choice = { .from_s = from_s, .n_rows = (guint) MIN (n_needed, MOST_STRETCH_ROWS) };

  if (n_needed == 1)
    choice.from_s = frame (chapter, (from_s + to_s) / 2, (from_s + to_s) / 2, 1);
  add_rows (chapter, &choice);
  if (n_needed > MOST_STRETCH_ROWS) {
    g_autofree char *end = bw_chapter_describe_moment (chapter, to_s);

    bw_chapter_add_text (chapter, 0, BW_SMALL_TEXT, 0,
                         g_strdup_printf (_ ("The stretch goes on until %s."), end));
  }
}

/* Takes over @title. */
static Choice *
choose (Chooser *self, char *title, double start_s, double end_s)
{
  const Choice choice = { .title = title,
                          .from_s = frame (self->chapter, start_s, end_s, 1),
                          .n_rows = 1 };

  g_array_append_val (self->choices, choice);
  self->n_strips++;
  return CHOICE (self, self->choices->len - 1);
}

/* Takes over @what. */
static char *
title_at (const BwChapter *chapter, char *what, double time_s, const char *remark)
{
  g_autofree char *owned = what;
  g_autofree char *time = bw_chapter_describe_moment (chapter, time_s);

  return g_strjoin (" · ", owned, time, remark, NULL);
}

/* @reason says why this one of its kind was chosen, or is NULL. */
static void
choose_episode (Chooser *self, const BwEpisode *episode, const char *reason)
{
  g_autofree char *judgement =
      bw_report_describe_confirmed (episode->judgement == BW_JUDGEMENT_CONFIRMED, 1);
  g_autofree char *remark = g_strjoin (" · ", judgement, reason, NULL);

  choose (self, title_at (self->chapter, bw_describe_episode (episode), episode->start_s, remark),
          episode->start_s, episode->end_s)
      ->episode = episode;
}

static void
choose_episodes (Chooser *self)
{
  const BwSummary *summary = self->chapter->summary;

  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++) {
    const BwEpisodeKind kind = bw_episode_kind_by_gravity (rank);
    const BwEpisodeCount *count = &summary->episodes[kind];
    g_autofree char *reason = count->n > 1 ? g_strdup_printf (_ ("worst of %u"), count->n) : NULL;

    if (count->worst != NULL)
      choose_episode (self, count->worst, reason);
    if (kind == BW_EPISODE_VENTRICULAR_RUN && summary->v.fastest_run != NULL &&
        summary->v.fastest_run != count->worst)
      choose_episode (self, summary->v.fastest_run, _ ("the fastest"));
  }
}

static void
choose_rates (Chooser *self)
{
  const BwRateAt least = self->chapter->summary->least;
  const BwRateAt greatest = self->chapter->summary->greatest;

  if (isnan (least.bpm))
    return;
  choose (self,
          title_at (self->chapter, g_strdup_printf (_ ("Slowest rate, %.0f bpm"), least.bpm),
                    least.time_s, NULL),
          least.time_s, least.time_s);
  choose (self,
          title_at (self->chapter, g_strdup_printf (_ ("Fastest rate, %.0f bpm"), greatest.bpm),
                    greatest.time_s, NULL),
          greatest.time_s, greatest.time_s);
}

/* How an episode ends tells as much as how it starts, so the gravest get the strips that are left.
 */
static void
extend_episodes (Chooser *self)
{
  const double duration_s = bw_snapshot_analysis (self->chapter->shown)->duration_s;

  for (guint i = 0; i < self->choices->len && self->n_strips < MOST_CHOSEN_STRIPS; i++) {
    Choice *choice = CHOICE (self, i);
    const BwEpisode *episode = choice->episode;

    if (episode == NULL || !bw_episode_kind_alerts (episode->kind) ||
        episode->end_s <= choice->from_s + self->row_s)
      continue;
    if (episode->end_s - episode->start_s < MOST_TWO_ROW_SHARE * self->row_s) {
      choice->n_rows = 2;
      choice->from_s = frame (self->chapter, episode->start_s, episode->end_s, 2);
    } else {
      /* One that lasts until the recording stops has no end to show. */
      choice->with_end = episode->end_s + self->row_s / 2 < duration_s;
    }
    self->n_strips += choice->with_end || choice->n_rows > 1;
  }
}

static gboolean
is_clean (const Chooser *self, double time_s)
{
  return !bw_spans_touch (self->chapter->shown->assessment->left_out, time_s - self->row_s / 2,
                          time_s + self->row_s / 2);
}

/* A row of exactly @length beats of a class, in clean signal. Of those, the most like its family.
 */
static void
choose_example (Chooser *self, BwBeatClass beat_class, gssize length, const char *title)
{
  const BwBeats *beats = &self->chapter->shown->assessment->beats;
  gssize best = -1;
  gssize row = 0;

  for (gssize i = 0; i < beats->n && self->n_strips < MOST_CHOSEN_STRIPS; i++) {
    if (beats->classes[i] == beat_class) {
      row++;
      continue;
    }
    if (row == length && (best < 0 || beats->likeness[i - row] > beats->likeness[best]) &&
        is_clean (self, beats->time_s[i - row]))
      best = i - row;
    row = 0;
  }
  if (best >= 0)
    choose (self, title_at (self->chapter, g_strdup (title), beats->time_s[best], NULL),
            beats->time_s[best], beats->time_s[best + length - 1]);
}

/* The clean stretch with no ectopic beat whose rate is nearest the mean. */
static void
choose_usual (Chooser *self)
{
  const BwAssessment *assessment = self->chapter->shown->assessment;
  const double mean_bpm = self->chapter->summary->mean_bpm;
  const double step_s = MAX (assessment->analysis->duration_s / MOST_USUAL_TRIES, self->row_s);
  double least_miss = INFINITY;
  BwRateAt best = { NAN, NAN };

  for (int i = 0; i * step_s + self->row_s <= assessment->analysis->duration_s; i++) {
    const BwSummary part = bw_summarise (assessment, i * step_s, i * step_s + self->row_s);
    const double miss =
        fabs (part.mean_bpm / mean_bpm - 1) + part.v.n_beats + part.s.n_beats + part.n_unsure;

    if (miss < least_miss && is_clean (self, i * step_s + self->row_s / 2)) {
      least_miss = miss;
      best = (BwRateAt){ part.mean_bpm, i * step_s + self->row_s / 2 };
    }
  }
  if (!isnan (best.bpm) && self->n_strips < MOST_CHOSEN_STRIPS)
    choose (self,
            title_at (self->chapter, g_strdup_printf (_ ("Near the mean rate, %.0f bpm"), best.bpm),
                      best.time_s, NULL),
            best.time_s, best.time_s)
        ->all_leads = bw_snapshot_analysis (self->chapter->shown)->signal == BW_SIGNAL_ECG;
}

static void
add_title (const BwChapter *chapter, char *title)
{
  bw_chapter_add_text (chapter, BW_REPORT_GAP, (BwText){ 12, BW_INK_TEXT, TRUE },
                       BW_BLOCK_KEEP_WITH_NEXT, title);
}

static void
add_choice (const BwChapter *chapter, const Choice *choice)
{
  add_title (chapter, choice->title);
  if (!choice->all_leads || !add_twelve_leads (chapter, choice->from_s))
    add_rows (chapter, choice);
  if (choice->with_end) {
    const double end_s = choice->episode->end_s;
    const Choice end = { .from_s = frame (chapter, end_s, end_s, 1),
                         .n_rows = 1,
                         .episode = choice->episode };

    add_title (chapter, title_at (chapter,
                                  /* Translators: a kind of episode. */
                                  g_strdup_printf (_ ("%s, its end"),
                                                   bw_describe_episode_kind (end.episode->kind)),
                                  end_s, NULL));
    add_rows (chapter, &end);
  }
}

static void
add_chosen (const BwChapter *chapter)
{
  g_autoptr (GArray) choices = g_array_new (FALSE, FALSE, sizeof (Choice));
  Chooser self = { .chapter = chapter, .choices = choices, .row_s = row_length_s (chapter) };

  choose_episodes (&self);
  choose_rates (&self);
  extend_episodes (&self);
  if (bw_analysis_has_waveform (bw_snapshot_analysis (chapter->shown))) {
    choose_example (&self, BW_CLASS_V, 2, _ ("Ventricular couplet"));
    choose_example (&self, BW_CLASS_V, 1, _ ("Single ventricular beat"));
    choose_example (&self, BW_CLASS_S, 1, _ ("Single supraventricular beat"));
    choose_usual (&self);
  }
  if (choices->len > 0)
    bw_chapter_add_heading (chapter, 0, _ ("Strips"));
  for (guint i = 0; i < choices->len; i++)
    add_choice (chapter, CHOICE (&self, i));
}

static int
compare_times (gconstpointer a, gconstpointer b)
{
  const double first_s = (*(const BwEntity *const *) a)->mark.from_s;
  const double second_s = (*(const BwEntity *const *) b)->mark.from_s;

  return (first_s > second_s) - (first_s < second_s);
}

static GPtrArray *
list_remarks (const BwSnapshot *shown)
{
  GPtrArray *marks = bw_snapshot_list_marks (shown, BW_MARK_NOTE);

  g_ptr_array_extend_and_steal (marks, bw_snapshot_list_marks (shown, BW_MARK_MOMENT));
  g_ptr_array_extend_and_steal (marks, bw_snapshot_list_marks (shown, BW_MARK_STRIP));
  g_ptr_array_sort (marks, compare_times);
  return marks;
}

static void
add_remark_text (const BwChapter *chapter, const BwMarkRow *mark, BwBlockFlags flags)
{
  const gboolean named = !chapter->options->anonymous;
  const gboolean is_strip = bw_mark_kind_from_name (mark->kind) == BW_MARK_STRIP;

  add_title (chapter,
             title_at (chapter, g_strdup (is_strip ? _ ("Added strip") : _ ("Note")), mark->from_s,
                       named && *mark->author != '\0' ? mark->author : NULL));
  if (named)
    bw_document_add_text (chapter->document, 0, BW_BODY_TEXT, flags, mark->text);
}

/* A note on a window is shown with that window's event. */
static void
add_remark (const BwChapter *chapter, const BwMarkRow *mark)
{
  const BwAssessment *assessment = chapter->shown->assessment;
  const BwMarkKind kind = bw_mark_kind_from_name (mark->kind);
  Choice choice = { .n_rows = 1 };
  BwSpan focus = { .start_s = mark->from_s, .end_s = mark->from_s };

  add_remark_text (chapter, mark, BW_BLOCK_KEEP_WITH_NEXT);
  if (kind == BW_MARK_STRIP) {
    bw_report_add_stretch (chapter, mark->from_s, mark->to_s);
    return;
  }
  if (kind == BW_MARK_NOTE)
    focus = bw_window_get_focus (assessment, &assessment->windows[bw_assessment_window_at (
                                                 assessment, (mark->from_s + mark->to_s) / 2)]);
  else
    choice.moment_s = mark->from_s;
  choice.from_s = frame (chapter, focus.start_s, focus.end_s, 1);
  add_rows (chapter, &choice);
}

void
bw_report_add_notes (const BwChapter *chapter)
{
  g_autoptr (GPtrArray) marks = list_remarks (chapter->shown);

  for (guint i = 0; !chapter->options->anonymous && i < marks->len; i++)
    if (*((const BwEntity *) marks->pdata[i])->mark.text != '\0')
      add_remark_text (chapter, &((const BwEntity *) marks->pdata[i])->mark, 0);
}

void
bw_report_add_strips (const BwChapter *chapter)
{
  const double duration_s = bw_snapshot_analysis (chapter->shown)->duration_s;
  g_autoptr (GPtrArray) marks = list_remarks (chapter->shown);

  if (duration_s <= MOST_WHOLE_ROWS * row_length_s (chapter)) {
    bw_chapter_add_heading (chapter, 0, _ ("The whole recording"));
    if (bw_snapshot_analysis (chapter->shown)->signal == BW_SIGNAL_ECG)
      add_twelve_leads (chapter, 0);
    bw_report_add_stretch (chapter, 0, duration_s);
  } else {
    add_chosen (chapter);
  }
  if (marks->len > 0)
    bw_chapter_add_heading (chapter, 0, _ ("From the reviewer"));
  for (guint i = 0; i < marks->len && !g_cancellable_is_cancelled (chapter->cancellable); i++)
    add_remark (chapter, &((const BwEntity *) marks->pdata[i])->mark);
}
