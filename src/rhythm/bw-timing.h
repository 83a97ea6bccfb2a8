/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Each beat's interval against those around it. All lengths here are logarithms, so differences are
 * ratios. */

#pragma once

#include "detect/bw-species.h"

#define BW_N_TIMING_TRAITS 27
#define BW_TIMING_HOP 32

/* The rhythm around one hop of beats. */
typedef struct {
  float median;
  /* A long interval, and the median over some minutes. */
  float high;
  float lasting;
  /* The median and the lower quartile of the changes from one interval to the next. */
  float jitter;
  float calm;
} BwPace;

typedef struct {
  gssize n;
  const double *time_s;
  /* Of the interval that ends at each beat, and a few past either end. One across a gap takes the
   * last one's. */
  float *lengths;
  /* Whether that interval touches bad signal. */
  guint8 *bad;
  BwPace *paces;
  float typical;
} BwTiming;

/* Borrows @time_s. There must be at least two beats. */
BwTiming *bw_timing_new (const double *time_s, gssize n, const GArray *bad_spans,
                         const BwSpecies *species);
void bw_timing_free (BwTiming *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwTiming, bw_timing_free)

static inline const BwPace *
bw_timing_pace (const BwTiming *self, gssize i)
{
  return &self->paces[i / BW_TIMING_HOP];
}

/* The median of the five intervals before beat @i's, and of the five after the one that follows it.
 */
float bw_timing_before (const BwTiming *self, gssize i);
float bw_timing_after (const BwTiming *self, gssize i);
/* Whether the beat comes so plainly on time that no model need be asked. */
gboolean bw_timing_is_plain (const BwTiming *self, gssize i);
/* Fills in BW_N_TIMING_TRAITS values. */
void bw_timing_describe (const BwTiming *self, gssize i, float *traits);
