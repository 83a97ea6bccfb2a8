/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One heartbeat's P wave, QRS complex and T wave on a fixed grid, and how alike two of them are. */

#pragma once

#include <glib.h>
#include <math.h>

#include "dsp/bw-hot.h"

/* The grid is in QRS widths from the complex's centre, so it is the same at any sampling rate. */
#define BW_COMPLEX_LEADS 3
#define BW_QRS_POINTS 32
#define BW_QRS_STEP 0.11
#define BW_WAVE_POINTS 16

typedef struct {
  /* At length 1 and without its mean; it was @size long. */
  float qrs[BW_QRS_POINTS];
  /* In the channel's unit, without their means; the P wave without its slope too. */
  float p[BW_WAVE_POINTS];
  float t[BW_WAVE_POINTS];
  float size;
  /* How far this lead can be believed. The leads' weights add up to 1. */
  float weight;
} BwComplexLead;

typedef struct {
  BwComplexLead leads[BW_COMPLEX_LEADS];
  guint n_leads;
} BwComplex;

/* The mean of several complexes. */
typedef struct {
  BwComplex mean;
  /* Each lead's slope at length 1, which stands for a slight shift in time. */
  float slopes[BW_COMPLEX_LEADS][BW_QRS_POINTS];
  BwComplex sum;
  guint n_members;
} BwTemplate;

/* How wide a QRS complex is. */
typedef struct {
  /* Logarithms, in steps of the grid: of its size over its slope's, and of its slope's extent. */
  float bluntness;
  float spread;
  /* Its sharpest bend over its size, and where that is, from -1 to 1. Pacing bends it early. */
  float sharpness;
  float sharpest_at;
} BwWidth;

/* Samples one lead around @centre. @width is the usual QRS width, in samples like @centre. */
void bw_complex_lead_sample (BwComplexLead *self, const float *values, gssize n, double centre,
                             double width);
BwWidth bw_complex_lead_width (const BwComplexLead *self);
BwWidth bw_complex_width (const BwComplex *self);
/* Whether it jumps to another level and stays there, as a calibration pulse does and no beat. */
gboolean bw_complex_is_step (const BwComplex *self);

/* @self must be zeroed at first. Its mean lags behind until it is settled. */
void bw_template_add (BwTemplate *self, const BwComplex *member, guint n_members);
void bw_template_settle (BwTemplate *self);
/* The correlation of the QRS complexes, at the best slight shift. @leads, which may be NULL, gets
 * each lead's. */
float bw_template_match (const BwTemplate *self, const BwComplex *other, float *leads);
/* The weighted mean of the logarithm of @other's size over the template's. */
float bw_template_size_ratio (const BwTemplate *self, const BwComplex *other);

/* In proportion to the distance between two shapes of length 1: 0 if they are alike. */
static inline float
bw_unlikeness (float correlation)
{
  return 2 * sqrtf (MAX (1 - correlation, 0));
}

/* @n is a multiple of eight. */
static inline __attribute__ ((always_inline)) float
bw_points_dot (const float *a, const float *b, int n)
{
  BwEight sum = { 0 };

  for (int i = 0; i < n; i += 8)
    sum += BW_EIGHT_AT (a + i) * BW_EIGHT_AT (b + i);
  return BW_EIGHT_SUM (sum);
}

/* Within 0.01 of the natural logarithm of a positive number, and several times as quick. */
static inline float
bw_rough_log (float value)
{
  const union {
    float real;
    gint32 bits;
  } number = { .real = value };
  const float fraction = (float) (number.bits & 0x7fffff) / 0x800000;

  return (float) G_LN2 *
         ((float) ((number.bits >> 23) - 127) + fraction * (1.3466F - 0.3466F * fraction));
}
