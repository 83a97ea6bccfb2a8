/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Looks again at rows of odd beats, as a whole. */

#pragma once

#include "rhythm/bw-classes.h"

/* A run's beats come quickly and resemble one another, and an artefact's do not. Makes such a row
 * ventricular, and a row of ventricular beats that is not so unsure. Needs an ECG. */
void bw_runs_settle (const BwClassing *classing);
/* Takes back the spans of noise whose only fault is the rare shape of a run. */
void bw_runs_clear_noise (const BwClassing *classing, GArray *bad_spans);
