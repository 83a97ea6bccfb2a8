/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Synthetic human recordings with findings to review. */

#include "support/bw-arrhythmias.h"

static BwHeartPlan
plan_for (double duration_s)
{
  return (BwHeartPlan){ .seed = 7,
                        .duration_s = duration_s,
                        .bpm = 72,
                        .breaths_per_minute = 14,
                        .swing = 0.03,
                        .wander = 0.02 };
}

static const char *
write_plan (const char *name, BwHeartPlan plan)
{
  return bw_test_write_edf (name, BW_SPECIES_HUMAN, bw_test_source (plan, BW_TEST_ECG));
}

const char *
bw_test_write_pauses (const char *name)
{
  static const BwEvent events[] = {
    { BW_EVENT_PAUSE, 85, 4 },
    { BW_EVENT_PAUSE, 205, 6 },
    { BW_EVENT_PAUSE, 325, 5 },
    { BW_EVENT_VENTRICULAR_RUN, 440, 3 },
    { BW_EVENT_ECTOPICS, 480, 50 },
    { BW_EVENT_LOOSE_ELECTRODE, 560, 10 },
    { BW_EVENT_LOOSE_ELECTRODE, 620, 18 },
  };
  BwHeartPlan plan = plan_for (720);

  memcpy (plan.events, events, sizeof events);
  return write_plan (name, plan);
}

const char *
bw_test_write_fibrillation (const char *name)
{
  BwHeartPlan plan = plan_for (720);

  plan.events[0] = (BwEvent){ BW_EVENT_ATRIAL_FIBRILLATION, 70, 580 };
  return write_plan (name, plan);
}

const char *
bw_test_write_ectopy (const char *name, double duration_s)
{
  BwHeartPlan plan = plan_for (duration_s);

  plan.events[0] = (BwEvent){ BW_EVENT_ECTOPICS, 0, duration_s };
  return write_plan (name, plan);
}
