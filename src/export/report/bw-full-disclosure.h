/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Every beat of a recording, in compressed rows. */

#pragma once

#include "export/report/bw-chapter.h"

/* Reads the whole signal, and keeps only what its rows can show. */
void bw_full_disclosure_add (const BwChapter *chapter);
