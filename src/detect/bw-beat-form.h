/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What an ECG beat's shape says of its origin, in a few bytes. */

#pragma once

#include <glib.h>

/* Most compare the beat with its chunk's reference: the shape that looks most like the conducted
 * beat. None depends on gain, polarity or sampling rate. */
typedef enum {
  /* Unlikeness of the QRS complex: in all leads, in the most alike and in the least alike. */
  BW_FORM_UNLIKE,
  BW_FORM_UNLIKE_LEAST,
  BW_FORM_UNLIKE_MOST,
  /* Logarithms of ratios. */
  BW_FORM_SIZE,
  BW_FORM_SIZE_CHANGE,
  BW_FORM_BLUNTNESS,
  BW_FORM_SPREAD,
  /* For the T and the P wave: the size of the difference, and the correlation. */
  BW_FORM_T_CHANGE,
  BW_FORM_T_LIKE,
  BW_FORM_P_CHANGE,
  BW_FORM_P_LIKE,
  /* How much of the reference's P wave it has, and how like the last beat's its own is. */
  BW_FORM_P_SHARE,
  BW_FORM_P_LIKE_LAST,
  /* Unlikeness to its own cluster, and to the last beat. */
  BW_FORM_UNLIKE_OWN,
  BW_FORM_UNLIKE_LAST,
  /* As the detector saw it. */
  BW_FORM_NOISE,
  BW_FORM_RIVAL,
  BW_FORM_HEIGHT,
  BW_FORM_UNKNOWN,
  /* 1 if a pacing spike comes just before it. */
  BW_FORM_SPIKE,
  BW_N_FORMS,
} BwForm;

/* A form's value is stored in steps of this, from -4 to 4. */
#define BW_FORM_STEP (1 / 32.0F)
