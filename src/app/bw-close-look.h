/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "charts/bw-layers.h"
#include "review/bw-case.h"

/* Reads the samples around what the detail page shows, on a worker, and keeps the file open.
 *
 * Signal: “changed”, when samples, labels or a failure have come. */
#define BW_TYPE_CLOSE_LOOK (bw_close_look_get_type ())
G_DECLARE_FINAL_TYPE (BwCloseLook, bw_close_look, BW, CLOSE_LOOK, GObject)

/* For abdominal leads, the two choices that come before the components. */
enum {
  BW_LOOK_SEPARATED,
  BW_LOOK_ABDOMINAL,
  BW_LOOK_FIRST_COMPONENT
};

BwCloseLook *bw_close_look_new (BwCase *shown);
/* Whether it is still of use for @shown: the same file, read the same way. */
gboolean bw_close_look_suits (BwCloseLook *self, const BwCase *shown);

/* The traces (BwSamples) of a choice that cover a stretch, or NULL while they are being read, or if
 * the stretch is too long. @choice is an index into the labels, or -1 for the analysed channel. */
const GPtrArray *bw_close_look_get (BwCloseLook *self, int choice, double from_s, double to_s);
/* What there is to choose from; NULL until the file is open. */
const char *const *bw_close_look_get_labels (BwCloseLook *self);
/* The choice that the analysis used. */
int bw_close_look_get_analysed (BwCloseLook *self);
const char *bw_close_look_get_failure (BwCloseLook *self);
