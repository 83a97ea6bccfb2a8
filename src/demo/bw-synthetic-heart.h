/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A generated heart and the breathing that drives it, for the demo and the tests. */

#pragma once

#include <glib.h>

typedef enum {
  BW_EVENT_NONE,
  /* The heart stops for the event's length. */
  BW_EVENT_PAUSE,
  /* Every few beats, a premature ventricular one. */
  BW_EVENT_ECTOPICS,
  /* Every other beat a ventricular one. */
  BW_EVENT_BIGEMINY,
  /* Every few beats, a premature atrial one. */
  BW_EVENT_ATRIAL_ECTOPICS,
  /* Nothing but quick ventricular beats. */
  BW_EVENT_VENTRICULAR_RUN,
  /* Quick beats at random, without P waves. */
  BW_EVENT_ATRIAL_FIBRILLATION,
  /* Awake: a faster heart that breathing moves little. */
  BW_EVENT_AWAKE,
  /* The rest change only the signal. */
  BW_EVENT_SCRATCHING,
  BW_EVENT_LOOSE_ELECTRODE,
  BW_EVENT_FIBRILLATION,
} BwEventKind;

typedef struct {
  BwEventKind kind;
  double start_s;
  double length_s;
} BwEvent;

#define BW_MAX_EVENTS 12

typedef struct {
  guint32 seed;
  double duration_s;
  double bpm;
  double breaths_per_minute;
  /* How far intervals move with the breath, and with everything else, as shares of their length. */
  double swing;
  double wander;
  BwEvent events[BW_MAX_EVENTS];
} BwHeartPlan;

typedef enum {
  BW_FOCUS_SINUS,
  BW_FOCUS_VENTRICLE,
  BW_FOCUS_ATRIUM,
} BwFocus;

typedef struct {
  BwHeartPlan plan;
  /* Doubles, and for each its BwFocus as a guint8. */
  GArray *beats_s;
  GArray *foci;
} BwHeart;

BwHeart *bw_heart_new (const BwHeartPlan *plan);
void bw_heart_free (BwHeart *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwHeart, bw_heart_free)

/* From -1 to 1. */
double bw_heart_breath (const BwHeartPlan *plan, double time_s);
/* From 0 outside the events of a kind to 1 inside them, over @ramp_s. */
double bw_heart_event (const BwHeartPlan *plan, BwEventKind kind, double time_s, double ramp_s);

/* Noise of unit variance that depends only on its arguments, so it can be read in any order. */
float bw_noise (guint32 seed, gint64 index);
/* The same, changing smoothly over about one unit of @position. */
double bw_smooth_noise (guint32 seed, double position);
