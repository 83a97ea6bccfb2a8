/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The squared paper of an ECG, with its customary speeds and gains. */

#pragma once

#include "charts/bw-plot.h"

/* A unit of the screen is nominally a 96th of an inch. */
#define BW_SCREEN_UNITS_PER_MM (96 / 25.4)
#define BW_STANDARD_MM_PER_MV 10.0
/* The room that the calibration mark takes. */
#define BW_CALIBRATION_MM 8.0

/* 25 mm/s, or 50, 100 or 200 for hearts whose beats would run together at that. */
double bw_ecg_paper_speed (const BwSpecies *species);
/* 10 mm/mV, halved or doubled until beats of @swing_mv can be read in @room_mm. */
double bw_ecg_paper_gain (double swing_mv, double room_mm);

/* Squares of @mm units over @area, with a heavy line through @origin_x and along the top. */
void bw_ecg_paper_draw (BwCanvas *canvas, BwRect area, double origin_x, double mm);
/* The step of 1 mV, standing on a point, in BW_CALIBRATION_MM to its right. */
void bw_ecg_paper_draw_calibration (BwCanvas *canvas, double x, double y, double mm,
                                    double mm_per_mv);
