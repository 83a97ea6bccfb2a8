/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Why a measure has no value. */

#include "measures/bw-lack.h"

#include <glib/gi18n.h>

static const struct {
  const char *name;
  const char *explanation;
} lacks[] = {
  [BW_LACK_INTERVALS] = { "too_few_intervals", N_ ("Too few usable intervals") },
  [BW_LACK_NEIGHBOURS] = { "too_few_neighbours", N_ ("Too few successive normal intervals") },
  [BW_LACK_LENGTH] = { "too_short", N_ ("Needs a longer unbroken stretch") },
  [BW_LACK_VARIATION] = { "no_variation", N_ ("The intervals do not vary") },
  [BW_LACK_BREATHING] = { "no_clear_rhythm", N_ ("No clear breathing rhythm") },
  [BW_LACK_NOT_SINUS] = { "not_sinus", N_ ("Not sinus rhythm") },
  [BW_LACK_ECTOPY] = { "frequent_ectopy", N_ ("Too many early beats") },
  [BW_LACK_V_BEATS] = { "too_few_v_beats",
                        N_ ("Needs five single ventricular beats in steady rhythm") },
};

const char *
bw_lack_name (BwLack lack)
{
  return lacks[lack].name;
}

const char *
bw_lack_explain (BwLack lack)
{
  return _ (lacks[lack].explanation);
}
