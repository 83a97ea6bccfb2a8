/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Analyses, kept in the user's cache folder. All of it can be thrown away at any time, and nothing
 * here fails: what cannot be stored or read is analysed again. */

#pragma once

#include "detect/bw-analysis.h"
#include "detect/bw-settings.h"

char *bw_cache_key (const char *content, const BwOptions *options, const BwSettings *settings);
/* The file is mapped, so only the parts that are drawn take up memory. */
BwAnalysis *bw_cache_load (const char *key);
void bw_cache_store (const char *key, const BwAnalysis *analysis);

/* Deletes every analysis of the recording that has @content. */
void bw_cache_erase (const char *content);
void bw_cache_clear (void);
/* Drops the analyses used longest ago until the rest fit in a few gigabytes. */
void bw_cache_trim (void);
