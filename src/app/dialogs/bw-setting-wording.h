/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the preferences call each setting. A setting's own title is the terse one of --help. */

#pragma once

#include "detect/bw-settings.h"

typedef struct {
  const char *title;
  /* What it does, with its unit; may be empty. */
  const char *explanation;
} BwWording;

/* Translated. */
BwWording bw_setting_get_wording (const BwSetting *setting);
