/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Synthetic human recordings with findings to review. */

#pragma once

#include "support/bw-hearts.h"

/* Twelve minutes. Pauses: 4 s at 85, 6 s at 205 and 5 s at 325. A ventricular run at 440. Single
 * ventricular beats from 480 to 530. A loose electrode in each of minutes 9 and 10. */
const char *bw_test_write_pauses (const char *name);
/* Twelve minutes, of which all but the first and last are atrial fibrillation. */
const char *bw_test_write_fibrillation (const char *name);
/* Frequent ventricular beats throughout, and no alert. */
const char *bw_test_write_ectopy (const char *name, double duration_s);
