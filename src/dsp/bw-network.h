/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A small neural network with one hidden layer, for the fitted models. */

#pragma once

#include <glib.h>

#define BW_NETWORK_HIDDEN 32

typedef struct {
  const char *name;
  int n_inputs;
  int n_outputs;
  /* Rows of BW_NETWORK_HIDDEN: the hidden biases, a row for each input, and a row for each output.
   * Then the outputs' biases. */
  const float *weights;
} BwNetwork;

/* Gives the outputs' probabilities, which add up to 1. */
void bw_network_run (const BwNetwork *self, const float *inputs, float *probabilities);
