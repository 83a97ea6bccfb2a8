/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The marks that judge episodes and label beats: their text, and what they do to the edits. */

#include "review/store/bw-rhythm-marks.h"

#include <math.h>

/* A server takes 16 KiB of JSON at a time. */
#define MOST_TEXT_BYTES 12000
#define MOST_REACH_MS 1000
#define MOST_DIGITS 10

static const char *const label_names[BW_LABEL_ARTEFACT + 1] = {
  [BW_CLASS_N] = "N", [BW_CLASS_S] = "S", [BW_CLASS_V] = "V",
  [BW_CLASS_P] = "P", [BW_CLASS_Q] = "Q", [BW_LABEL_ARTEFACT] = "artefact",
};

const char *
bw_label_name (BwLabel label)
{
  g_return_val_if_fail (label >= 0 && label <= BW_LABEL_ARTEFACT, "");
  return label_names[label];
}

static BwLabel
find_label (const char *text, gsize length)
{
  for (BwLabel label = 0; label <= BW_LABEL_ARTEFACT; label++)
    if (strlen (label_names[label]) == length &&
        g_ascii_strncasecmp (label_names[label], text, length) == 0)
      return label;
  return BW_NO_LABEL;
}

BwLabel
bw_label_from_name (const char *name)
{
  return name != NULL ? find_label (name, strlen (name)) : BW_NO_LABEL;
}

static BwMarkKind
kind_of (const BwEntity *mark)
{
  return bw_mark_kind_from_name (mark->mark.kind);
}

static gboolean
judges (BwMarkKind kind)
{
  return kind == BW_MARK_CONFIRM || kind == BW_MARK_DISMISS || kind == BW_MARK_UNJUDGE;
}

BwJudgement
bw_judgement_of_mark (BwMarkKind kind)
{
  if (kind == BW_MARK_CONFIRM)
    return BW_JUDGEMENT_CONFIRMED;
  return kind == BW_MARK_DISMISS ? BW_JUDGEMENT_DISMISSED : BW_JUDGEMENT_NONE;
}

BwLabel
bw_mark_get_label (const BwEntity *mark)
{
  if (kind_of (mark) == BW_MARK_LABEL)
    return bw_label_from_name (mark->mark.text);
  if (kind_of (mark) == BW_MARK_LABEL_BEATS)
    return find_label (mark->mark.text, strcspn (mark->mark.text, " "));
  return BW_NO_LABEL;
}

BwEpisodeKind
bw_mark_get_episode_kind (const BwEntity *mark)
{
  return judges (kind_of (mark)) ? bw_episode_kind_from_name (mark->mark.text) : BW_N_EPISODE_KINDS;
}

/* Reads a space and a number, and moves @at past them. */
static gboolean
read_number (const char **at, gint64 *number)
{
  const char *digits = *at + 1;
  int n = 0;

  if (**at != ' ')
    return FALSE;
  for (*number = 0; n < MOST_DIGITS && g_ascii_isdigit (digits[n]); n++)
    *number = 10 * *number + (digits[n] - '0');
  if (n > 0)
    *at = digits + n;
  return n > 0;
}

/* Appends a span around each listed beat, if @spans is not NULL. Returns their number, or 0 if the
 * text is wrong. */
static guint
read_beats (const BwEntity *mark, GArray *spans)
{
  const BwLabel label = bw_mark_get_label (mark);
  const char *at = mark->mark.text + strcspn (mark->mark.text, " ");
  gint64 reach_ms = 0;
  gint64 step_ms = 0;
  double time_s = mark->mark.from_s;
  guint n = 0;

  if (label == BW_NO_LABEL || !read_number (&at, &reach_ms) || reach_ms > MOST_REACH_MS)
    return 0;
  for (; read_number (&at, &step_ms); n++) {
    time_s += (double) step_ms / 1000;
    if (spans != NULL)
      bw_spans_append (spans, time_s - (double) reach_ms / 1000, time_s + (double) reach_ms / 1000,
                       label, 0);
  }
  return *at == '\0' ? n : 0;
}

guint
bw_mark_count_beats (const BwEntity *mark)
{
  return kind_of (mark) == BW_MARK_LABEL_BEATS ? read_beats (mark, NULL) : 0;
}

gboolean
bw_mark_text_is_valid (const BwEntity *mark)
{
  const BwMarkKind kind = kind_of (mark);

  if (judges (kind))
    return bw_mark_get_episode_kind (mark) != BW_N_EPISODE_KINDS;
  if (kind == BW_MARK_LABEL_BEATS)
    return bw_mark_count_beats (mark) > 0;
  return kind != BW_MARK_LABEL || bw_mark_get_label (mark) != BW_NO_LABEL;
}

guint
bw_mark_list_beats (BwEntity *mark, BwLabel label, const double *times_s, guint n, double reach_s)
{
  g_return_val_if_fail (n > 0, 0);

  g_autoptr (GString) text = g_string_new (bw_label_name (label));
  gint64 last_ms = llround (1000 * MAX (times_s[0], 0));
  guint taken = 0;

  mark->mark.from_s = (double) last_ms / 1000;
  g_string_append_printf (text, " %ld", CLAMP (lround (1000 * reach_s), 1, MOST_REACH_MS));
  for (; taken < n && text->len < MOST_TEXT_BYTES; taken++) {
    const gint64 time_ms = MAX (llround (1000 * times_s[taken]), last_ms);
    char step[24];

    g_snprintf (step, sizeof step, " %" G_GINT64_FORMAT, time_ms - last_ms);
    g_string_append (text, step);
    last_ms = time_ms;
  }
  mark->mark.to_s = (double) last_ms / 1000;
  bw_entity_set_text (&mark->mark.text, text->str);
  return taken;
}

static void
apply_judgement (const BwEntity *entity, BwEdits *edits)
{
  const BwMarkRow *mark = &entity->mark;
  GArray *spans = edits->judgements[bw_mark_get_episode_kind (entity)];

  if (kind_of (entity) == BW_MARK_UNJUDGE)
    bw_spans_erase (spans, mark->from_s, mark->to_s);
  else
    bw_spans_paint (spans, mark->from_s, mark->to_s, bw_judgement_of_mark (kind_of (entity)));
}

static void
lay_over (GArray *labels, GArray *pending)
{
  if (pending->len > 0)
    bw_spans_overlay (labels, pending);
  g_array_set_size (pending, 0);
}

void
bw_rhythm_marks_apply (const GPtrArray *marks, BwEdits *edits)
{
  /* A family's marks follow one another in time, and are laid over the labels in one pass. */
  g_autoptr (GArray) pending = bw_spans_new ();

  for (guint i = 0; marks != NULL && i < marks->len; i++) {
    const BwEntity *entity = marks->pdata[i];
    const BwMarkRow *mark = &entity->mark;
    const BwLabel label = bw_mark_get_label (entity);

    if (entity->removed)
      continue;
    if (bw_mark_get_episode_kind (entity) != BW_N_EPISODE_KINDS)
      apply_judgement (entity, edits);
    if (label == BW_NO_LABEL)
      continue;
    if (pending->len > 0 && mark->from_s < BW_SPAN (pending, pending->len - 1)->end_s)
      lay_over (edits->labels, pending);
    if (kind_of (entity) == BW_MARK_LABEL)
      bw_spans_append (pending, mark->from_s, mark->to_s, label, 0);
    else
      read_beats (entity, pending);
  }
  lay_over (edits->labels, pending);
}
