/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A source whose samples are generated as they are read: what sensors would make of a heart. */

#pragma once

#include "demo/bw-synthetic-heart.h"
#include "formats/bw-source.h"

typedef enum {
  BW_SENSOR_ECG,
  BW_SENSOR_PULSE,
  BW_SENSOR_HEART_SOUNDS,
  BW_SENSOR_SURFACE,
  BW_SENSOR_TONE,
  BW_SENSOR_BREATH,
  BW_SENSOR_TEMPERATURE,
  BW_SENSOR_SOUND_LEVEL,
  BW_SENSOR_UTERINE,
} BwSensorKind;

typedef struct {
  BwSensorKind kind;
  const char *label;
  const char *unit;
  double rate_hz;
  /* Of the heart's own signal; a negative one inverts it. For a tone, hertz per millivolt. */
  double gain;
  /* The standard deviation of white noise. */
  double noise;
  /* For an ECG: the width of the QRS complex. */
  double qrs_s;
  /* For an ECG: how much of a second heart, the fetus's, is mixed in. */
  double fetal_gain;
  /* For an ECG: the share of another view of the heart, which makes leads differ in shape. */
  double turn;
  /* Mains hum in an ECG, a machine's vibration on a body surface, the carrier of a tone. */
  double tone_hz;
  double tone_gain;
} BwSensor;

/* @fetus may be NULL. */
BwSource *bw_synthetic_source_new (const BwHeartPlan *heart, const BwHeartPlan *fetus,
                                   const BwSensor *sensors, guint n_sensors);
