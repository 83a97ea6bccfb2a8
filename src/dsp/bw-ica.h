/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Independent component analysis by FastICA (Hyvärinen 1999). */

#pragma once

#include <glib.h>

#define BW_ICA_MAX 16

/* Independent component analysis by FastICA. Channels must have no offset. */
typedef struct {
  int n_channels;
  int n_components;
  /* Row i gives component i, with unit variance, as a weighted sum of the channels. */
  double rows[BW_ICA_MAX][BW_ICA_MAX];
} BwUnmixing;

/* Makes the channels uncorrelated, strongest direction first. Dead directions are dropped. */
BwUnmixing bw_whiten (const float *const *channels, int n_channels, gssize n);

/* Starts from @start, which keeps the components in its order, or if that is NULL from a random
 * matrix that depends only on @seed. Finds at most @most components. */
BwUnmixing bw_ica (const float *const *channels, int n_channels, gssize n, int most,
                   const BwUnmixing *start, guint32 seed);

void bw_unmix (const double *row, const float *const *channels, int n_channels, gssize n,
               float *out);
