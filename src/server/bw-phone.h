/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page for a phone, and the routes that it reads. */

#pragma once

#include "server/bw-request.h"

/* The width in which the page shows tiles and strips, and a millimetre of their ECG paper. */
#define BW_PHONE_WIDTH 360
#define BW_PHONE_UNITS_PER_MM 2.4

/* Answers, and returns TRUE, if the request is for one of the page's own files. They hold no data,
 * and need no token. */
gboolean bw_phone_serve (BwRequest *request);

void bw_route_ward (BwRequest *request);
void bw_route_subject_wall (BwRequest *request);
void bw_route_tile (BwRequest *request);
void bw_route_strip (BwRequest *request);
