/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells subjects of one name apart. */

#pragma once

#include "review/store/bw-entity.h"

/* A label for each of the subject rows in @namesakes, no two alike: “Max (D-17)”, “Max (Ward 1)”.
 * One without a namesake has its plain name. */
GStrv bw_namesakes_label (const GPtrArray *namesakes);
