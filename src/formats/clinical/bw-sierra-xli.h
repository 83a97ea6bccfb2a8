/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Philips's XLI compression: for each lead, second differences packed with 10-bit LZW. */

#pragma once

#include <glib.h>

/* The first @n_samples counts (floats) of each of the first @n_leads, one lead after another. NULL
 * if the bytes hold less. */
GArray *bw_sierra_xli_decode (const guint8 *bytes, gsize size, guint n_leads, guint n_samples);
