/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Learns the beat shapes that recur in a chunk, and matches peaks to them. */

#pragma once

#include <glib.h>

/* The beat shapes that recur in a stretch of a subject's leads. A shape is a short run of each
 * lead around a beat. Noise does not recur, so likeness to any of them speaks for a beat. */
typedef struct _BwShapes BwShapes;

/* Keeps @leads, which must outlive it. @reach is half a shape's length, and @slack how far a beat
 * may be from where it is said to be, in samples. */
BwShapes *bw_shapes_new (const float *const *leads, guint n_leads, gssize n, gssize reach,
                         gssize slack);
void bw_shapes_free (BwShapes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwShapes, bw_shapes_free)

/* Shows it a probable beat. @weights say how far each lead counts there, and add up to 1. */
void bw_shapes_learn (BwShapes *self, gssize at, const float *weights);
/* Forgets the shapes seen too seldom, and puts the commonest first. */
void bw_shapes_settle (BwShapes *self);

typedef struct {
  /* The correlation with the most alike shape, and which that is; 0 and -1 if there are none. */
  float likeness;
  int shape;
  /* With the commonest shape. */
  float usual_likeness;
} BwMatch;

BwMatch bw_shapes_match (const BwShapes *self, gssize at, const float *weights);
/* The correlation of two beats with each other. */
float bw_shapes_compare (const BwShapes *self, gssize first, gssize second, const float *weights);
/* One lead of a shape, 2 * reach + 1 samples long. */
const float *bw_shapes_get (const BwShapes *self, int shape, guint lead);
