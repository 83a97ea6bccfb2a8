/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The presets for each kind of heart. */

#include "detect/bw-species.h"

#include <glib/gi18n.h>
#include <math.h>

#define HUMAN_REFRACTORY_S 0.25
#define CAT_BPM 160
#define FETUS_BPM 140

/* Bands, widths and pNN thresholds of dog, rabbit and mouse are PhysioZoo's (Behar et al. 2018). */
/* clang-format off */
static const BwSpecies presets[] = {
  { .id = BW_SPECIES_HUMAN,
    .typical_bpm = 75, .lowest_bpm = 30, .highest_bpm = 190, .fastest_bpm = 300,
    .refractory_s = HUMAN_REFRACTORY_S, .qrs_s = 0.070, .long_interval_s = 1.4, .pace = 1,
    .vlf_hz = 0.04, .lf_hz = 0.15, .hf_hz = 0.40, .pnn_ms = 50,
    .slowest_breath_hz = 0.1, .fastest_breath_hz = 0.8, .tested = TRUE },
  { .id = BW_SPECIES_CHILD,
    .typical_bpm = 100, .lowest_bpm = 50, .highest_bpm = 210, .fastest_bpm = 300,
    .refractory_s = 0.21, .qrs_s = 0.060, .long_interval_s = 1.2, .pace = HUMAN_REFRACTORY_S / 0.21,
    .vlf_hz = 0.04, .lf_hz = 0.15, .hf_hz = 0.8, .pnn_ms = 50,
    .slowest_breath_hz = 0.15, .fastest_breath_hz = 1.0 },
  { .id = BW_SPECIES_INFANT,
    .typical_bpm = 140, .lowest_bpm = 70, .highest_bpm = 230, .fastest_bpm = 330,
    .refractory_s = 0.17, .qrs_s = 0.050, .long_interval_s = 0.8, .pace = HUMAN_REFRACTORY_S / 0.17,
    .vlf_hz = 0.04, .lf_hz = 0.2, .hf_hz = 1.5, .pnn_ms = 20,
    .slowest_breath_hz = 0.3, .fastest_breath_hz = 1.5, .tested = TRUE },
  { .id = BW_SPECIES_DOG,
    .typical_bpm = 110, .lowest_bpm = 30, .highest_bpm = 240, .fastest_bpm = 360,
    .refractory_s = 0.17, .qrs_s = 0.040, .long_interval_s = 1.3, .pace = HUMAN_REFRACTORY_S / 0.17,
    .vlf_hz = 0.067, .lf_hz = 0.235, .hf_hz = 0.877, .pnn_ms = 25,
    .slowest_breath_hz = 0.1, .fastest_breath_hz = 1.0, .swings = TRUE, .tested = TRUE },
  /* A gallop is six times the resting rate, so the refractory time says nothing of the pace. */
  { .id = BW_SPECIES_HORSE,
    .typical_bpm = 38, .lowest_bpm = 20, .highest_bpm = 240, .fastest_bpm = 270,
    .refractory_s = 0.21, .qrs_s = 0.110, .long_interval_s = 2.6, .pace = 0.83,
    .vlf_hz = 0.01, .lf_hz = 0.07, .hf_hz = 0.6, .pnn_ms = 100,
    .slowest_breath_hz = 0.07, .fastest_breath_hz = 0.6 },
  { .id = BW_SPECIES_RABBIT,
    .typical_bpm = 264, .lowest_bpm = 120, .highest_bpm = 420, .fastest_bpm = 500,
    .refractory_s = 0.088, .qrs_s = 0.020, .long_interval_s = 0.45, .pace = HUMAN_REFRACTORY_S / 0.088,
    .vlf_hz = 0.088, .lf_hz = 0.341, .hf_hz = 1.155, .pnn_ms = 17,
    .slowest_breath_hz = 0.35, .fastest_breath_hz = 2.0, .tested = TRUE },
  { .id = BW_SPECIES_RAT,
    .typical_bpm = 350, .lowest_bpm = 200, .highest_bpm = 550, .fastest_bpm = 700,
    .refractory_s = 0.06, .qrs_s = 0.016, .long_interval_s = 0.34, .pace = HUMAN_REFRACTORY_S / 0.06,
    .vlf_hz = 0.2, .lf_hz = 0.75, .hf_hz = 2.5, .pnn_ms = 10,
    .slowest_breath_hz = 0.75, .fastest_breath_hz = 2.9 },
  { .id = BW_SPECIES_MOUSE,
    .typical_bpm = 608, .lowest_bpm = 250, .highest_bpm = 900, .fastest_bpm = 1100,
    .refractory_s = 0.030, .qrs_s = 0.007, .long_interval_s = 0.2, .pace = HUMAN_REFRACTORY_S / 0.030,
    .vlf_hz = 0.152, .lf_hz = 1.24, .hf_hz = 5, .pnn_ms = 5,
    .slowest_breath_hz = 1.24, .fastest_breath_hz = 5.0, .tested = TRUE },
};
/* clang-format on */

/* The bands follow Behar's power laws. The rest are power laws through the measured presets. */
static BwSpecies
scaled (BwSpeciesId id, double bpm)
{
  const double slowness = 75 / bpm;
  const double lf_hz = 0.0017 * pow (bpm, 1.01);
  const double refractory_s = MIN (HUMAN_REFRACTORY_S * slowness, 0.3);
  const double highest_bpm = bpm * MAX (1.6, 2.5 * pow (slowness, 0.4));

  return (BwSpecies){
    .id = id,
    .typical_bpm = bpm,
    .lowest_bpm = 0.45 * bpm,
    .highest_bpm = highest_bpm,
    .fastest_bpm = MAX (1.25 * highest_bpm, 240),
    .refractory_s = refractory_s,
    .qrs_s = MIN (0.07 * slowness, 0.11),
    .long_interval_s = 1.4 * pow (slowness, 0.9),
    .pace = HUMAN_REFRACTORY_S / refractory_s,
    .vlf_hz = 0.0037 * pow (bpm, 0.58),
    .lf_hz = lf_hz,
    .hf_hz = 0.0128 * pow (bpm, 0.86),
    .pnn_ms = round (50 * slowness),
    .slowest_breath_hz = 0.7 * lf_hz,
    .fastest_breath_hz = bpm / 120,
  };
}

BwSpecies
bw_species_get (BwSpeciesId id, double custom_bpm)
{
  if (id == BW_SPECIES_CAT)
    return scaled (id, CAT_BPM);
  if (id == BW_SPECIES_CUSTOM)
    return scaled (id, custom_bpm);
  for (gsize i = 0; i < G_N_ELEMENTS (presets); i++)
    if (presets[i].id == id)
      return presets[i];
  return presets[0];
}

BwSpecies
bw_species_fetus (void)
{
  BwSpecies fetus = scaled (BW_SPECIES_HUMAN, FETUS_BPM);

  fetus.tested = TRUE;
  return fetus;
}

const char *
bw_species_title (BwSpeciesId id)
{
  static const char *const titles[BW_N_SPECIES] = { N_ ("Unknown"), N_ ("Human"),  N_ ("Dog"),
                                                    N_ ("Cat"),     N_ ("Horse"),  N_ ("Rabbit"),
                                                    N_ ("Mouse"),   N_ ("Custom"), N_ ("Rat"),
                                                    N_ ("Infant"),  N_ ("Child") };

  return _ (titles[id]);
}

double
bw_species_pace (const BwSpecies *species)
{
  return species->pace;
}
