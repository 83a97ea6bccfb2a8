/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What a channel, a column or a series holds. */

#pragma once

/* What a channel or a column holds, going by its label. */
typedef enum {
  /* The label says nothing. */
  BW_ROLE_UNKNOWN,
  BW_ROLE_ECG,
  BW_ROLE_ABDOMINAL,
  BW_ROLE_PPG,
  BW_ROLE_PCG,
  BW_ROLE_SURFACE,
  BW_ROLE_RESPIRATION,
  BW_ROLE_UTERINE,
  BW_ROLE_TEMPERATURE,
  BW_ROLE_HUMIDITY,
  BW_ROLE_SOUND_LEVEL,
  BW_ROLE_HEART_RATE,
  BW_ROLE_INTERVAL,
  BW_ROLE_BEAT,
  BW_ROLE_TIME,
  BW_ROLE_INDEX,
  /* Not zero where the device distrusts its own reading. */
  BW_ROLE_DOUBT,
  /* Skin conductance, or its inverse. */
  BW_ROLE_SKIN,
  BW_ROLE_OTHER,
} BwRole;
