/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The presets for each kind of heart. */

#include "detect/bw-species.h"

#include <glib/gi18n.h>
#include <math.h>

#define HUMAN_REFRACTORY_S 0.25
#define CAT_BPM 160
#define HORSE_BPM 38
#define FETUS_BPM 140

/* Bands, widths and pNN thresholds of the animals are PhysioZoo's (Behar et al. 2018). */
static const BwSpecies measured[] = {
  { BW_SPECIES_HUMAN, 75, 30, 190, HUMAN_REFRACTORY_S, 0.070, 1.4, 0.04, 0.15, 0.40, 50, 0.1, 0.8,
    FALSE, TRUE },
  { BW_SPECIES_DOG, 110, 30, 240, 0.170, 0.040, 1.3, 0.067, 0.235, 0.877, 25, 0.1, 1.0, TRUE,
    TRUE },
  { BW_SPECIES_RABBIT, 264, 120, 420, 0.088, 0.020, 0.45, 0.088, 0.341, 1.155, 17, 0.35, 2.0, FALSE,
    TRUE },
  { BW_SPECIES_MOUSE, 608, 250, 900, 0.030, 0.007, 0.2, 0.152, 1.24, 5, 5, 1.24, 5.0, FALSE, TRUE },
};

/* The bands follow Behar's power laws. The rest are power laws through the measured presets. */
static BwSpecies
scaled (BwSpeciesId id, double bpm)
{
  const double slowness = 75 / bpm;
  const double lf_hz = 0.0017 * pow (bpm, 1.01);

  return (BwSpecies){
    id,
    bpm,
    0.45 * bpm,
    bpm * MAX (1.6, 2.5 * pow (slowness, 0.4)),
    MIN (HUMAN_REFRACTORY_S * slowness, 0.3),
    MIN (0.07 * slowness, 0.11),
    1.4 * pow (slowness, 0.9),
    0.0037 * pow (bpm, 0.58),
    lf_hz,
    0.0128 * pow (bpm, 0.86),
    round (50 * slowness),
    0.7 * lf_hz,
    bpm / 120,
  };
}

BwSpecies
bw_species_get (BwSpeciesId id, double custom_bpm)
{
  if (id == BW_SPECIES_CAT)
    return scaled (id, CAT_BPM);
  if (id == BW_SPECIES_HORSE)
    return scaled (id, HORSE_BPM);
  if (id == BW_SPECIES_CUSTOM)
    return scaled (id, custom_bpm);
  for (gsize i = 0; i < G_N_ELEMENTS (measured); i++)
    if (measured[i].id == id)
      return measured[i];
  return measured[0];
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
  static const char *const titles[BW_N_SPECIES] = { N_ ("Unknown"), N_ ("Human"), N_ ("Dog"),
                                                    N_ ("Cat"),     N_ ("Horse"), N_ ("Rabbit"),
                                                    N_ ("Mouse"),   N_ ("Custom") };

  return _ (titles[id]);
}

double
bw_species_pace (const BwSpecies *species)
{
  return HUMAN_REFRACTORY_S / species->refractory_s;
}
