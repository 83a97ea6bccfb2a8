/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The head and the foot of a summary page: whose it is, how far the review has come, and who signs.
 */

#include "export/report/bw-letterhead.h"

#include <glib/gi18n.h>
#include <math.h>

#include "charts/bw-trend-charts.h"
#include "review/model/bw-remarks.h"
#include "review/model/bw-ward.h"

#define HEAD_HEIGHT 26.0
#define FACT_HEIGHT 34.0
#define LEAST_FACT_WIDTH 138.0
#define N_FACTS 8
#define STATUS_PADDING 6.0
#define SIGNATURE_HEIGHT 46.0
/* Where no conclusion is stored, there is room to write one. */
#define HANDWRITING_HEIGHT 36.0
#define CONCLUSION_HEADING_HEIGHT 42.0

typedef struct {
  const char *label;
  const char *value;
} Fact;

typedef struct {
  Fact facts[N_FACTS];
  guint n;
  guint n_columns;
} Facts;

typedef struct {
  const char *text;
  gboolean urgent;
} Status;

static const char *
keep (const BwChapter *chapter, char *text)
{
  return bw_document_keep (chapter->document, text, g_free);
}

static void
draw_head (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const BwRect taken =
      bw_canvas_text (canvas, rect.x + rect.width, rect.y + 8,
                      (BwText){ 13, BW_INK_DIM, .align = 1 }, _ ("Heartbeat review"));

  bw_canvas_text (canvas, rect.x, rect.y + 8,
                  (BwText){ 14, BW_INK_TEXT, TRUE, .most_width = rect.width - taken.width - 16 },
                  data);
  bw_canvas_rule (canvas, rect.x, rect.y + 20, rect.width, 0, BW_INK_TEXT);
}

void
bw_letterhead_add (const BwChapter *chapter, const char *title)
{
  const BwReportOptions *options = chapter->options;
  const char *clinic = options->clinic != NULL && !options->anonymous ? options->clinic : "";

  bw_document_add (chapter->document, HEAD_HEIGHT, BW_BLOCK_NEW_PAGE, draw_head, clinic,
                   strlen (clinic) + 1);
  bw_document_add_text (chapter->document, 2, BW_TITLE_TEXT, 0, title);
}

static void
draw_facts (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const Facts *self = data;
  const double width = rect.width / self->n_columns;

  for (guint i = 0; i < self->n; i++) {
    const guint row = i / self->n_columns;
    const double x = rect.x + i % self->n_columns * width;
    const double y = rect.y + row * FACT_HEIGHT;
    BwText style = { 13, BW_INK_TEXT };
    const double needed = bw_canvas_measure (canvas, style, self->facts[i].value).width;

    /* An identifier that is cut short could be another's, so it is made smaller first. */
    style.most_width = width - BW_REPORT_GAP;
    style.size *= CLAMP (0.98 * style.most_width / MAX (needed, 1), 0.55, 1);
    bw_canvas_text (canvas, x, y + 7, (BwText){ 10.5, BW_INK_DIM }, self->facts[i].label);
    bw_canvas_text (canvas, x, y + 21, style, self->facts[i].value);
  }
}

static void
add_fact (const BwChapter *chapter, Facts *self, const char *label, char *value)
{
  self->facts[self->n++] = (Fact){ label, *keep (chapter, value) != '\0' ? value : "–" };
}

static char *
describe_sex (const char *sex)
{
  if (g_strcmp0 (sex, "female") == 0)
    return g_strdup (_ ("Female"));
  return g_strdup (g_strcmp0 (sex, "male") == 0 ? _ ("Male") : "");
}

static void
add_facts (const BwChapter *chapter)
{
  const BwSnapshot *shown = chapter->shown;
  const BwAnalysis *analysis = bw_snapshot_analysis (shown);
  const gboolean named = !chapter->options->anonymous;
  const double counted_s = bw_assessment_time_shares (shown->assessment).counted_s;
  const char *species = bw_species_title (analysis->species.id);
  g_autofree char *counted = bw_describe_duration (counted_s);
  Facts facts = { .n_columns =
                      bw_document_get_width (chapter->document) >= N_FACTS * LEAST_FACT_WIDTH
                          ? N_FACTS
                          : N_FACTS / 2 };

  if (named)
    add_fact (chapter, &facts, _ ("Identifier"), g_strdup (shown->identifier));
  add_fact (chapter, &facts, _ ("Species"),
            analysis->species_assumed ? g_strdup_printf (_ ("%s (assumed)"), species)
                                      : g_strdup (species));
  if (named) {
    add_fact (chapter, &facts, _ ("Date of birth"), g_strdup (shown->birth_date));
    add_fact (chapter, &facts, _ ("Sex"), describe_sex (shown->sex));
    add_fact (chapter, &facts, _ ("Start"),
              analysis->start != NULL ? bw_describe_date_time (analysis->start) : g_strdup (""));
  }
  add_fact (chapter, &facts, _ ("Length"), bw_describe_duration (analysis->duration_s));
  add_fact (chapter, &facts, _ ("Analysed"),
            g_strdup_printf ("%s (%.0f%%)", counted,
                             floor (100 * counted_s / analysis->duration_s + 1e-6)));
  if (named)
    add_fact (chapter, &facts, _ ("File"), g_filename_display_basename (shown->load->path));
  bw_document_add (chapter->document, FACT_HEIGHT * ceil ((double) facts.n / facts.n_columns), 0,
                   draw_facts, &facts, sizeof facts);
  bw_chapter_add_text (chapter, 0, BW_SMALL_TEXT, 0, bw_describe_recording (analysis));
}

static BwText
status_style (double width, gboolean urgent)
{
  return (BwText){ 13, urgent ? BW_INK_ALERT : BW_INK_TEXT, TRUE,
                   .most_width = width - 3 * STATUS_PADDING, .wrap = TRUE };
}

/* The heavy frame tells it apart without colour. */
static void
draw_status (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const Status *status = data;
  const BwRect box = bw_rect_inset (rect, 1, STATUS_PADDING, 1, 1);

  cairo_rectangle (canvas->cr, box.x, box.y, box.width, box.height);
  bw_canvas_stroke (canvas, status->urgent ? BW_INK_ALERT : BW_INK_DIM, 1,
                    status->urgent ? 2 : 0.6);
  bw_canvas_text (canvas, rect.x + 1.5 * STATUS_PADDING, box.y + STATUS_PADDING + 7,
                  status_style (rect.width, status->urgent), status->text);
}

static void
add_status (const BwChapter *chapter, gboolean urgent, char *text)
{
  const Status status = { keep (chapter, text), urgent };
  const BwText style = status_style (bw_document_get_width (chapter->document), urgent);

  bw_document_add (chapter->document,
                   bw_document_measure (chapter->document, style, text).height + 3 * STATUS_PADDING,
                   0, draw_status, &status, sizeof status);
}

static void
add_review_status (const BwChapter *chapter)
{
  g_autoptr (GPtrArray) alone = g_ptr_array_new ();

  g_ptr_array_add (alone, chapter->shown);

  const BwWardRow row = bw_ward_row_for (alone);
  const guint n_open = row.n_alerts - row.n_confirmed;
  const BwEntity *conclusion = bw_snapshot_get_conclusion (chapter->shown);
  const gboolean outdated = bw_snapshot_has_outdated_conclusion (chapter->shown);
  const gboolean unfinished = row.n_to_review + n_open > 0 || outdated;
  GString *text = g_string_new (_ ("Review unfinished"));

  if (row.n_to_review > 0)
    g_string_append_printf (
        g_string_append (text, " · "),
        ngettext ("%u item still to review", "%u items still to review", row.n_to_review),
        row.n_to_review);
  if (n_open > 0)
    g_string_append_printf (
        g_string_append (text, " · "),
        ngettext ("%u episode not confirmed", "%u episodes not confirmed", n_open), n_open);
  if (outdated)
    g_string_append (g_string_append (text, " · "), _ ("The conclusion needs to be renewed"));
  if (!unfinished)
    g_string_assign (text,
                     conclusion != NULL ? _ ("Review finished") : _ ("Nothing is left to review"));
  add_status (chapter, unfinished, g_string_free (text, FALSE));
}

void
bw_letterhead_add_subject (const BwChapter *chapter)
{
  bw_letterhead_add (chapter, chapter->name);
  add_facts (chapter);
  add_review_status (chapter);
}

void
bw_letterhead_add_history (const BwChapter *chapter)
{
  const BwText style = { 13, BW_INK_ALERT, TRUE };
  guint n = 0;

  for (guint i = 0; i < chapter->recordings->len; i++) {
    const BwSnapshot *other = chapter->recordings->pdata[i];
    g_autofree char *findings = bw_describe_findings (bw_snapshot_get_summary (other));

    n += other != chapter->shown && *findings != '\0';
  }
  if (chapter->trends != NULL && chapter->trends->nights.rising)
    bw_chapter_add_text (chapter, 6, style, 0, bw_trends_describe (chapter->trends));
  if (n > 0)
    bw_chapter_add_text (
        chapter, 6, BW_STRONG_TEXT, 0,
        g_strdup_printf (ngettext ("%u other recording of this subject has findings.",
                                   "%u other recordings of this subject have findings.", n),
                         n));
}

void
bw_letterhead_add_missing (const BwChapter *chapter)
{
  const GPtrArray *missing = chapter->options->missing;

  if (missing == NULL || missing->len == 0)
    return;
  add_status (chapter, TRUE,
              g_strdup_printf (ngettext ("%u recording could not be included",
                                         "%u recordings could not be included", missing->len),
                               missing->len));
  for (guint i = 0; !chapter->options->anonymous && i < missing->len; i++)
    bw_chapter_add_text (chapter, 2, (BwText){ 11, BW_INK_TEXT }, 0,
                         g_utf8_make_valid (missing->pdata[i], -1));
}

static const BwEntity *
conclusion_of (const BwChapter *chapter)
{
  return chapter->options->anonymous ? NULL : bw_snapshot_get_conclusion (chapter->shown);
}

static void
draw_signature (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const Facts *self = data;
  const double width = (rect.width + 2 * BW_REPORT_GAP) / self->n;
  const double y = rect.y + rect.height - 15;

  for (guint i = 0; i < self->n; i++) {
    const double x = rect.x + i * width;

    bw_canvas_text (canvas, x, y - 10,
                    (BwText){ 13, BW_INK_TEXT, .most_width = width - 2 * BW_REPORT_GAP },
                    self->facts[i].value);
    bw_canvas_box (canvas, (BwRect){ x, y, width - 2 * BW_REPORT_GAP, 0.6 }, BW_INK_TEXT, 1);
    bw_canvas_text (canvas, x, y + 8, (BwText){ 10.5, BW_INK_DIM }, self->facts[i].label);
  }
}

double
bw_letterhead_measure_conclusion (const BwChapter *chapter)
{
  const BwEntity *conclusion = conclusion_of (chapter);
  BwText style = BW_BODY_TEXT;

  if (chapter->options->anonymous)
    return 0;
  if (conclusion == NULL)
    return CONCLUSION_HEADING_HEIGHT + 20 + HANDWRITING_HEIGHT + SIGNATURE_HEIGHT;
  style.most_width = bw_document_get_width (chapter->document);
  style.wrap = TRUE;
  /* Paragraphs stand a little further apart than lines. */
  return CONCLUSION_HEADING_HEIGHT + 24 * bw_snapshot_has_outdated_conclusion (chapter->shown) +
         1.2 * bw_document_measure (chapter->document, style, conclusion->mark.text).height +
         SIGNATURE_HEIGHT;
}

void
bw_letterhead_add_conclusion (const BwChapter *chapter)
{
  const BwEntity *conclusion = conclusion_of (chapter);
  Facts signature = {
    .facts = { { _ ("Reviewer"), "" }, { _ ("Date"), "" }, { _ ("Signature"), "" } },
    .n = 3,
  };

  if (chapter->options->anonymous)
    return;
  bw_chapter_add_heading (chapter, 0, _ ("Conclusion"));
  if (conclusion == NULL) {
    bw_document_add_text (chapter->document, 0, BW_SMALL_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
                          _ ("No conclusion has been written."));
  } else {
    g_autoptr (GDateTime) when =
        g_date_time_new_from_unix_local (conclusion->mark.at_us / G_USEC_PER_SEC);

    bw_document_add_text (chapter->document, 0, BW_BODY_TEXT, BW_BLOCK_KEEP_WITH_NEXT,
                          conclusion->mark.text);
    if (bw_snapshot_has_outdated_conclusion (chapter->shown))
      bw_document_add_text (chapter->document, 4, (BwText){ 11, BW_INK_ALERT, TRUE },
                            BW_BLOCK_KEEP_WITH_NEXT,
                            _ ("The review was changed after this conclusion was written."));
    signature.facts[0].value = conclusion->mark.author;
    if (when != NULL)
      signature.facts[1].value = keep (chapter, bw_describe_date_time (when));
  }
  bw_document_add (chapter->document,
                   SIGNATURE_HEIGHT + (conclusion == NULL ? HANDWRITING_HEIGHT : 0), 0,
                   draw_signature, &signature, sizeof signature);
}
