/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Judges how far each QRS complex can be trusted. */

#pragma once

#include "detect/ecg/bw-qrs.h"

/* Gives @chunk the complexes @found in @trace, and the noise in which they cannot be trusted. */
void bw_ecg_quality_judge (const GArray *found, const BwTrace *trace, const BwSpecies *species,
                           double strictness, BwChunk *chunk);
/* A long, quiet stretch between two doubted beats is a pause, and must not be lost as noise. */
void bw_ecg_quality_spare_pauses (const BwTrace *traces, guint n_leads, const BwSpecies *species,
                                  BwChunk *chunk);
