/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Learns the beat shapes that recur in a chunk, and matches peaks to them. */

#include "detect/bw-shapes.h"

#include <math.h>
#include <string.h>

#include "dsp/bw-hot.h"
#include "dsp/bw-stats.h"

#define MOST_LEADS 4
#define MOST_SLACK 8
/* Room for the chance shapes of noise beside the real ones, of which few are kept. */
#define MOST_LEARNED 12
#define MOST_KEPT 5
/* A beat this alike belongs to a shape, and a better match need not be looked for. */
#define SAME_SHAPE 0.88F
#define LEAST_MEMBERS 3
#define LEAST_MEMBER_SHARE 0.015

typedef struct {
  int n_members;
  /* The sum of the members, each at length 1, lead after lead; and that sum at length 1. */
  float *sum;
  float *unit;
} Shape;

struct _BwShapes {
  const float *leads[MOST_LEADS];
  guint n_leads;
  gssize n;
  gssize reach;
  gssize slack;
  gssize length;
  /* The room for each lead of a shape: its length, and zeros up to a multiple of eight. */
  gssize stride;
  int n_seen;
  int n_shapes;
  Shape shapes[MOST_LEARNED];
  float *memory;
};

BwShapes *
bw_shapes_new (const float *const *leads, guint n_leads, gssize n, gssize reach, gssize slack)
{
  BwShapes *self = g_new0 (BwShapes, 1);

  self->n_leads = MIN (n_leads, MOST_LEADS);
  memcpy (self->leads, leads, self->n_leads * sizeof *leads);
  self->n = n;
  self->reach = reach;
  self->slack = CLAMP (slack, 1, MOST_SLACK);
  self->length = 2 * reach + 1;
  self->stride = (self->length + 7) / 8 * 8;

  const gssize size = self->stride * self->n_leads;

  self->memory = g_new0 (float, size * 2 * MOST_LEARNED);
  for (gssize i = 0; i < MOST_LEARNED; i++)
    self->shapes[i] = (Shape){ 0, self->memory + 2 * i * size, self->memory + (2 * i + 1) * size };
  return self;
}

void
bw_shapes_free (BwShapes *self)
{
  g_free (self->memory);
  g_free (self);
}

static gboolean
fits (const BwShapes *self, gssize at)
{
  return at >= self->reach + self->slack &&
         at - self->reach + self->slack + self->stride <= self->n;
}

/* Turns the leads' weights into the factors that make their dot products a correlation. */
static void
find_factors (const BwShapes *self, gssize at, const float *weights, float *factors)
{
  for (guint lead = 0; lead < self->n_leads; lead++) {
    const float *beat = self->leads[lead] + at - self->reach;
    const float length = sqrtf (bw_dot (beat, beat, self->length));

    factors[lead] = length > 0 ? weights[lead] / length : 0;
  }
}

static inline __attribute__ ((always_inline)) float
correlate (const BwShapes *self, const Shape *shape, gssize at, const float *factors)
{
  BwEight total = { 0 };

  for (guint lead = 0; lead < self->n_leads; lead++) {
    const float *beat = self->leads[lead] + at - self->reach;
    const float *unit = shape->unit + lead * self->stride;
    BwEight sum = { 0 };

    for (gssize i = 0; i < self->stride; i += 8)
      sum += BW_EIGHT_AT (beat + i) * BW_EIGHT_AT (unit + i);
    total += factors[lead] * sum;
  }
  return BW_EIGHT_SUM (total);
}

/* Climbs to the best shift, and gives the correlation at its top between samples. */
BW_HOT static float
align (const BwShapes *self, const Shape *shape, gssize at, const float *factors, gssize *shift)
{
  float before = correlate (self, shape, at - 1, factors);
  float here = correlate (self, shape, at, factors);
  float after = correlate (self, shape, at + 1, factors);

  for (*shift = 0; after > here && after >= before && *shift + 1 < self->slack;) {
    before = here;
    here = after;
    after = correlate (self, shape, at + ++*shift + 1, factors);
  }
  while (before > here && *shift - 1 > -self->slack) {
    after = here;
    here = before;
    before = correlate (self, shape, at + --*shift - 1, factors);
  }
  return MIN (here + (after - before) / 4 * (float) bw_peak_offset (before, here, after), 1);
}

static void
add_member (const BwShapes *self, Shape *shape, gssize at, const float *factors)
{
  for (guint lead = 0; lead < self->n_leads; lead++) {
    float *sum = shape->sum + lead * self->stride;
    float *unit = shape->unit + lead * self->stride;
    const float *beat = self->leads[lead] + at - self->reach;

    for (gssize i = 0; i < self->length; i++)
      unit[i] = sum[i] = (shape->n_members > 0 ? sum[i] : 0) + factors[lead] * beat[i];
    bw_normalise (unit, self->length);
  }
  shape->n_members++;
}

/* Keeps the shapes in order of their members, so that the likeliest is tried first. */
static void
promote (BwShapes *self, int index)
{
  for (; index > 0 && self->shapes[index].n_members >= self->shapes[index - 1].n_members; index--) {
    const Shape held = self->shapes[index];

    self->shapes[index] = self->shapes[index - 1];
    self->shapes[index - 1] = held;
  }
}

void
bw_shapes_learn (BwShapes *self, gssize at, const float *weights)
{
  float factors[MOST_LEADS] = { 0 };
  gssize shift = 0;
  int index = 0;

  if (!fits (self, at))
    return;
  find_factors (self, at, weights, factors);
  while (index < self->n_shapes &&
         align (self, &self->shapes[index], at, factors, &shift) < SAME_SHAPE)
    index++;
  if (index == self->n_shapes) {
    index = MIN (self->n_shapes, MOST_LEARNED - 1);
    self->n_shapes = index + 1;
    self->shapes[index].n_members = 0;
    shift = 0;
  }
  add_member (self, &self->shapes[index], at + shift, factors);
  promote (self, index);
  self->n_seen++;
}

void
bw_shapes_settle (BwShapes *self)
{
  const double least = MAX (LEAST_MEMBERS, LEAST_MEMBER_SHARE * self->n_seen);

  self->n_shapes = MIN (self->n_shapes, MOST_KEPT);
  while (self->n_shapes > 1 && self->shapes[self->n_shapes - 1].n_members < least)
    self->n_shapes--;
}

BwMatch
bw_shapes_match (const BwShapes *self, gssize at, const float *weights)
{
  BwMatch match = { 0, -1, 0 };
  float factors[MOST_LEADS] = { 0 };
  gssize shift;

  /* A beat cut by the end of the recording cannot be compared, and gets the benefit of the doubt.
   */
  if (!fits (self, at))
    return (BwMatch){ SAME_SHAPE, -1, SAME_SHAPE };
  find_factors (self, at, weights, factors);
  for (int i = 0; i < self->n_shapes && match.likeness < SAME_SHAPE; i++) {
    const float likeness = align (self, &self->shapes[i], at, factors, &shift);

    if (i == 0)
      match.usual_likeness = likeness;
    if (likeness > match.likeness) {
      match.likeness = likeness;
      match.shape = i;
    }
  }
  return match;
}

float
bw_shapes_compare (const BwShapes *self, gssize first, gssize second, const float *weights)
{
  g_autofree float *unit = g_new0 (float, self->stride * self->n_leads);
  const Shape shape = { 1, NULL, unit };
  float factors[MOST_LEADS] = { 0 };
  gssize shift;

  if (!fits (self, first) || !fits (self, second))
    return 0;
  for (guint lead = 0; lead < self->n_leads; lead++) {
    memcpy (unit + lead * self->stride, self->leads[lead] + first - self->reach,
            self->length * sizeof *unit);
    bw_normalise (unit + lead * self->stride, self->length);
  }
  find_factors (self, second, weights, factors);
  return align (self, &shape, second, factors, &shift);
}

const float *
bw_shapes_get (const BwShapes *self, int shape, guint lead)
{
  return self->shapes[shape].unit + lead * self->stride;
}
