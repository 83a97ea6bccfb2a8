/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs a network of rectified linear units with a softmax on top. */

#include "dsp/bw-network.h"

#include <math.h>

#include "dsp/bw-hot.h"

BW_HOT void
bw_network_run (const BwNetwork *self, const float *inputs, float *probabilities)
{
  const float *row = self->weights;
  const float *biases = row + (gssize) BW_NETWORK_HIDDEN * (1 + self->n_inputs + self->n_outputs);
  float hidden[BW_NETWORK_HIDDEN];
  float highest = -INFINITY;
  float total = 0;

  for (int k = 0; k < BW_NETWORK_HIDDEN; k++)
    hidden[k] = row[k];
  for (int i = 0; i < self->n_inputs; i++) {
    row += BW_NETWORK_HIDDEN;
#pragma omp simd
    for (int k = 0; k < BW_NETWORK_HIDDEN; k++)
      hidden[k] += inputs[i] * row[k];
  }
  for (int i = 0; i < self->n_outputs; i++) {
    float sum = biases[i];

    row += BW_NETWORK_HIDDEN;
#pragma omp simd reduction(+ : sum)
    for (int k = 0; k < BW_NETWORK_HIDDEN; k++)
      sum += MAX (hidden[k], 0) * row[k];
    probabilities[i] = sum;
    highest = MAX (highest, sum);
  }
  for (int i = 0; i < self->n_outputs; i++) {
    probabilities[i] = expf (probabilities[i] - highest);
    total += probabilities[i];
  }
  for (int i = 0; i < self->n_outputs; i++)
    probabilities[i] /= total;
}
