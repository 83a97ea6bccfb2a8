/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The presets for each kind of heart. */

#pragma once

#include "formats/bw-options.h"

/* What the methods need to know about a kind of heart. */
typedef struct {
  BwSpeciesId id;
  double typical_bpm;
  /* A recording whose mean rate is outside these is probably of another species. */
  double lowest_bpm;
  double highest_bpm;
  double refractory_s;
  double qrs_s;
  /* A stretch this long nearly always holds a beat. */
  double long_interval_s;
  /* The upper edges of the three spectral bands. */
  double vlf_hz;
  double lf_hz;
  double hf_hz;
  double pnn_ms;
  double slowest_breath_hz;
  double fastest_breath_hz;
  /* Intervals may double within one breath, so that their pattern alone proves no fault. */
  gboolean swings;
  /* The preset has been measured on real recordings. */
  gboolean tested;
  /* The fastest that this heart can go, in exercise or in a tachycardia. */
  double fastest_bpm;
  /* How many times faster than a resting human's this heart's events are. */
  double pace;
} BwSpecies;

/* @custom_bpm is the typical rate of BW_SPECIES_CUSTOM. An unknown species is human. */
BwSpecies bw_species_get (BwSpeciesId id, double custom_bpm);
BwSpecies bw_species_fetus (void);
/* Translated. */
const char *bw_species_title (BwSpeciesId id);
double bw_species_pace (const BwSpecies *species);
