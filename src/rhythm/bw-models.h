/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The fitted models. tools/fit-rhythm writes their weights, and docs/rhythm.md explains them. */

#pragma once

#include "dsp/bw-network.h"

/* What the two beat models tell apart. */
typedef enum {
  BW_ORIGIN_NORMAL,
  BW_ORIGIN_SUPRAVENTRICULAR,
  BW_ORIGIN_VENTRICULAR,
  BW_ORIGIN_ARTEFACT,
  BW_N_ORIGINS,
} BwOrigin;

/* An ECG beat by itself; and again, with what that said of its neighbours and its family. */
extern const BwNetwork bw_model_beat;
extern const BwNetwork bw_model_context;
/* The rest give the probabilities of no and of yes. Whether a beat is ectopic, by timing alone. */
extern const BwNetwork bw_model_early;
/* Whether a cluster of beats is paced, where no spike shows it. */
extern const BwNetwork bw_model_paced;
/* Whether the rhythm is atrial fibrillation: from an ECG, and from timing alone. */
extern const BwNetwork bw_model_irregular_ecg;
extern const BwNetwork bw_model_irregular_timing;

/* Is shown each question that is put to a model, so that the models can be fitted anew. */
typedef void BwModelObserver (const BwNetwork *model, double time_s, const float *inputs,
                              int n_inputs);

static inline void
bw_model_ask (const BwNetwork *model, BwModelObserver *observer, double time_s, const float *inputs,
              int n_inputs, float *probabilities)
{
  g_assert (model->n_inputs <= n_inputs);
  if (observer != NULL)
    observer (model, time_s, inputs, n_inputs);
  bw_network_run (model, inputs, probabilities);
}
