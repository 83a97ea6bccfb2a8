/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Works out what a recording's beats are: their families, classes and rhythm. */

#pragma once

#include "rhythm/bw-classes.h"

typedef struct {
  BwBeats beats;
  GArray *bad_spans;
  /* NULL where there is no ECG. */
  BwFamilies *families;
} BwInterpretation;

/* From the beats that were detected in @whole, or else those that the source lists. @observer may
 * be NULL. */
BwInterpretation *bw_interpret (const BwInput *input, const BwChunk *whole,
                                BwModelObserver *observer);
void bw_interpretation_free (BwInterpretation *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwInterpretation, bw_interpretation_free)
