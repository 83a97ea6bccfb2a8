/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads the samples that a view shows, on a worker. */

#pragma once

#include "charts/bw-excerpt.h"

/* Reads the samples around what the detail page shows, on a worker, and keeps the file open.
 *
 * Signal: “changed”, when samples, labels or a failure have come. */
#define BW_TYPE_SAMPLE_LOADER (bw_sample_loader_get_type ())
G_DECLARE_FINAL_TYPE (BwSampleLoader, bw_sample_loader, BW, SAMPLE_LOADER, GObject)

/* For abdominal leads, the two choices that come before the components. */
enum {
  BW_LOOK_SEPARATED,
  BW_LOOK_ABDOMINAL,
  BW_LOOK_FIRST_COMPONENT
};

BwSampleLoader *bw_sample_loader_new (BwSnapshot *shown);
/* Whether it is still of use for @shown: the same file, read the same way. */
gboolean bw_sample_loader_suits (BwSampleLoader *self, const BwSnapshot *shown);

/* The traces (BwSamples) of a choice that cover a stretch, or NULL while they are being read, or if
 * the stretch is too long. @choice is an index into the labels, or -1 for the usual one. With
 * @steady, an ECG's baseline is held level. */
const GPtrArray *bw_sample_loader_get (BwSampleLoader *self, int choice, gboolean steady,
                                       double from_s, double to_s);
/* What there is to choose from; NULL until the file is open. The channels come first, and then the
 * choices that show several leads together. */
const char *const *bw_sample_loader_get_labels (BwSampleLoader *self);
/* The choice that the analysis used, and the one to show until the user picks another. */
int bw_sample_loader_get_analysed (BwSampleLoader *self);
int bw_sample_loader_get_usual (BwSampleLoader *self);
/* Whether a choice is several leads, and whether it is the 12 standard ones in their columns. */
gboolean bw_sample_loader_is_all_leads (BwSampleLoader *self, int choice);
gboolean bw_sample_loader_is_twelve_leads (BwSampleLoader *self, int choice);
const char *bw_sample_loader_get_failure (BwSampleLoader *self);
