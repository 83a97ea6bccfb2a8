/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gives each beat its class. */

#pragma once

#include "rhythm/bw-families.h"
#include "rhythm/bw-models.h"
#include "rhythm/bw-timing.h"

/* A recording's beats while they are being classed. */
typedef struct {
  const BwTiming *timing;
  const BwSpecies *species;
  /* NULL where there is no ECG. */
  const BwBeat *ecg;
  const BwFamilies *families;
  BwModelObserver *observer;
  /* A BwBeatClass and BwBeatFlags for each beat, all zero at first. */
  guint8 *classes;
  guint8 *flags;
} BwClassing;

/* From shapes and timing; or, where there is no ECG, early beats from timing alone. */
void bw_classes_find (const BwClassing *classing);
