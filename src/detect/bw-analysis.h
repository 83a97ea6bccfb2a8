/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the costly half found in one recording. It never changes, so threads share it freely. */

#pragma once

#include "base/bw-beat-class.h"
#include "base/bw-series.h"
#include "detect/bw-species.h"
#include "formats/bw-source.h"

typedef enum {
  /* Of class S, V or Q. */
  BW_BEAT_ECTOPIC = 1 << 0,
  /* Of class N, but too likely ectopic or mistimed to count for variability. */
  BW_BEAT_SUSPECT = 1 << 1,
  /* The interval that ends here spans a beat that is missing, or is cut by one too many. */
  BW_BEAT_AFTER_MISSED = 1 << 2,
  BW_BEAT_EXTRA = 1 << 3,
  /* Put here, or given its class, by the reviewer. */
  BW_BEAT_EDITED = 1 << 4,
  /* The rhythm around it looks like atrial fibrillation. */
  BW_BEAT_IRREGULAR = 1 << 5,
  /* In an episode that stands, and in which variability means nothing. Only an assessment sets it.
   */
  BW_BEAT_NOT_SINUS = 1 << 6,
  /* Counts as normal whatever else is said of it, because correction is off. */
  BW_BEAT_UNCORRECTED = 1 << 7,
} BwBeatFlags;

/* The family of a beat that is in none: it has no ECG, was added by hand, or is like no other. */
#define BW_NO_FAMILY 255

/* Arrays of one length, rising in time. */
typedef struct {
  gssize n;
  const double *time_s;
  const guint8 *flags;
  /* NULL where there is no waveform. */
  const float *amplitude;
  const float *baseline;
  /* A BwBeatClass each. NULL for the mother's beats, as are the next two. */
  const guint8 *classes;
  /* The index of each one's family, and how like that family's shape it is, from 0 to 255. */
  const guint8 *family;
  const guint8 *likeness;
} BwBeats;

/* The last beat before @time_s and those after it, in the same memory. */
BwBeats bw_beats_from (const BwBeats *beats, double time_s);

/* The mean shape of each family of beats, the commonest first. */
typedef struct {
  guint n;
  guint n_leads;
  /* Each lead has this many samples, the first of them this long before the beat. */
  guint length;
  double rate_hz;
  double before_s;
  /* Family after family and lead after lead, in the channel's unit. */
  const float *shapes;
} BwFamilyShapes;

/* The least and the greatest value of the trace in each step, from which tiles are drawn. */
typedef struct {
  gssize n_steps;
  double step_s;
  /* Two counts a step, worth zero + scale * count. In a gap the least is the greater. */
  const gint16 *counts;
  double zero;
  double scale;
} BwOutline;

typedef struct {
  const char *subject;
  const char *format;
  /* The analysed channel's label and unit. */
  const char *channel;
  const char *unit;
  BwSignal signal;
  BwSpecies species;
  gboolean species_assumed;
  gboolean synthetic;
  GDateTime *start;
  double rate_hz;
  double duration_s;
  const char **warnings;

  BwBeats beats;
  BwFamilyShapes families;
  BwBeats maternal;
  GArray *bad_spans;
  GArray *chaotic_spans;
  /* Under the basic rule, the seconds at its skip level; else empty. */
  GArray *hopeless_spans;
  gboolean by_basic_rule;
  BwOutline outline;
  /* BwSeries from the recording's own channels: environment, breathing, uterine pressure. */
  GPtrArray *series;

  /* The a{sv} that all of the above lives in, and that the cache stores. */
  GVariant *packed;
  /* No other analysis in this process has the same. */
  guint serial;

  /* Only for one that was spliced: the serial of the analysis that it grew from, and the time up to
   * which the two are alike. Its beats, series and outline live in @room, not in @packed. */
  guint grown_from;
  double alike_until_s;
  gpointer room;
  GDestroyNotify release_room;
} BwAnalysis;

/* Returns NULL if @packed is not a whole analysis. Sinks it if it is floating. */
BwAnalysis *bw_analysis_new (GVariant *packed);
BwAnalysis *bw_analysis_ref (BwAnalysis *self);
void bw_analysis_unref (BwAnalysis *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwAnalysis, bw_analysis_unref)

/* Packs what @draft's fields point to, copying it, and gives an analysis that owns the copy. */
BwAnalysis *bw_analysis_seal (const BwAnalysis *draft);

static inline gboolean
bw_signal_is_ecg (BwSignal signal)
{
  return signal == BW_SIGNAL_ECG || signal == BW_SIGNAL_ACOUSTIC;
}

static inline gboolean
bw_analysis_has_waveform (const BwAnalysis *self)
{
  return self->signal != BW_SIGNAL_RR && self->signal != BW_SIGNAL_BEATS;
}
