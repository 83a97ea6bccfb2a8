/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The kinds of heartbeat, grouped as in AAMI EC57 but with paced beats apart. */

#pragma once

#include <glib.h>

typedef enum {
  /* The subject's usual conducted beat, bundle-branch block included. */
  BW_CLASS_N,
  /* Supraventricular ectopic. */
  BW_CLASS_S,
  /* Ventricular. */
  BW_CLASS_V,
  /* Paced. */
  BW_CLASS_P,
  /* Unsure, as is every early beat where there is no ECG to look at. */
  BW_CLASS_Q,
  BW_N_CLASSES,
} BwBeatClass;

/* Each class's letter, at its index. */
#define BW_CLASS_LETTERS "NSVPQ"

static inline gboolean
bw_class_is_ectopic (BwBeatClass beat_class)
{
  return beat_class != BW_CLASS_N && beat_class != BW_CLASS_P;
}
