/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Takes all text that came from a file or a user out of what is to be exported. */

#include "export/bw-anonymous.h"

#include <glib/gi18n.h>

static const char *const leads[] = { "I",  "II", "III", "aVR", "aVL",  "aVF", "V1", "V2",
                                     "V3", "V4", "V5",  "V6",  "MLII", "ECG", NULL };
static const char *const units[] = { "V",  "mV", "uV",   "µV", "s",    "ms",  "%",
                                     "°C", "°F", "degC", "dB", "mmHg", "bpm", NULL };

static const char *
if_listed (const char *const *words, const char *text)
{
  return text != NULL && g_strv_contains (words, text) ? text : "";
}

void
bw_anonymous_relabel (BwSource *source)
{
  static const char *const kinds[BW_ROLE_OTHER + 1] = {
    [BW_ROLE_ECG] = "ECG",           [BW_ROLE_ABDOMINAL] = "Abdomen",
    [BW_ROLE_PPG] = "PPG",           [BW_ROLE_PCG] = "PCG",
    [BW_ROLE_SURFACE] = "BCG",       [BW_ROLE_RESPIRATION] = "Resp",
    [BW_ROLE_UTERINE] = "Toco",      [BW_ROLE_TEMPERATURE] = "Temperature",
    [BW_ROLE_HUMIDITY] = "Humidity", [BW_ROLE_SOUND_LEVEL] = "Sound level",
    [BW_ROLE_SKIN] = "EDA",
  };

  for (guint i = 0; i < source->channels->len; i++) {
    BwChannel *channel = BW_CHANNEL (source, i);
    const char *kind = kinds[channel->role] != NULL ? kinds[channel->role] : "Signal";

    bw_entity_set_text (&channel->unit, if_listed (units, channel->unit));
    if (g_strv_contains (leads, channel->label))
      continue;
    g_free (channel->label);
    channel->label = g_strdup_printf ("%s %u", kind, i + 1);
  }
}

static GPtrArray *
copy_series (const GPtrArray *list)
{
  GPtrArray *copies = bw_series_list_new ();

  for (guint i = 0; i < list->len; i++) {
    const BwSeries *series = list->pdata[i];
    BwSeries *copy = bw_series_new (series->role, if_listed (units, series->unit));

    copy->on_clock = series->on_clock;
    g_array_append_vals (copy->times_s, series->times_s->data, series->times_s->len);
    g_array_append_vals (copy->values, series->values->data, series->values->len);
    g_ptr_array_add (copies, copy);
  }
  return copies;
}

static BwAnalysis *
copy_analysis (const BwAnalysis *analysis)
{
  const guint n = g_strv_length ((char **) analysis->warnings);
  g_autofree char *left_out = g_strdup_printf (
      ngettext ("%u warning about the file is left out, since it may quote it.",
                "%u warnings about the file are left out, since they may quote it.", n),
      n);
  const char *warnings[] = { n > 0 ? left_out : NULL, NULL };
  g_autoptr (GPtrArray) series = copy_series (analysis->series);
  BwAnalysis draft = *analysis;

  draft.subject = "";
  draft.channel = if_listed (leads, analysis->channel);
  draft.unit = if_listed (units, analysis->unit);
  draft.warnings = warnings;
  draft.series = series;
  return bw_analysis_seal (&draft);
}

/* A shared mark's text is one of Beatwall's own words; any other's is the user's. */
static BwRowSet *
copy_marks (const GPtrArray *marks)
{
  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  BwRowSet *row_set = bw_row_set_new ();

  for (guint i = 0; marks != NULL && i < marks->len; i++) {
    BwEntity *mark = bw_entity_copy (marks->pdata[i]);

    bw_entity_set_text (&mark->mark.author, "");
    if (!bw_mark_kind_info (bw_mark_kind_from_name (mark->mark.kind))->shared)
      bw_entity_set_text (&mark->mark.text, "");
    g_ptr_array_add (rows, mark);
  }
  bw_row_set_put (row_set, rows);
  return row_set;
}

BwSnapshot *
bw_anonymous_snapshot (const BwSnapshot *shown)
{
  g_autoptr (BwLoad) load =
      bw_load_new (shown->load->path, shown->load->options, &shown->load->settings);
  g_autoptr (BwRowSet) row_set = copy_marks (shown->marks);
  g_autoptr (BwEntity) recording = bw_entity_new (BW_TABLE_RECORDINGS);

  if (bw_load_get_row (shown->load) != NULL)
    load->known = bw_entity_ref (bw_load_get_row (shown->load));
  load->analysis = copy_analysis (bw_snapshot_analysis (shown));
  g_ptr_array_extend_and_steal (load->environment, copy_series (shown->load->environment));
  recording->id = shown->recording_id;

  BwSnapshot *copy = bw_snapshot_new (load, row_set, recording, &shown->assessment->settings);

  copy->subject_id = shown->subject_id;
  return copy;
}
