/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Joins the analysis of a growing recording's end to that of what came before. */

#pragma once

#include "detect/bw-analysis.h"

/* @head as far as about @cut_s, and from there @tail, which begins at @offset_s. The result takes
 * over the spare room in @head's outline, so each analysis may be the head only once. It is not for
 * the cache. */
BwAnalysis *bw_splice (const BwAnalysis *head, const BwAnalysis *tail, double offset_s,
                       double cut_s);
