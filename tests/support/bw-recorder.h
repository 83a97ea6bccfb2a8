/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes a finished file again little by little, as a recorder would. */

#pragma once

#include "support/bw-hearts.h"

typedef enum {
  BW_RECORDER_EDF,
  BW_RECORDER_WFDB,
  /* A table of times and samples. */
  BW_RECORDER_SAMPLES,
  BW_RECORDER_INTERVALS,
  BW_N_RECORDER_KINDS,
} BwRecorderKind;

typedef struct {
  BwRecorderKind kind;
  /* The file to open, and the one that grows. */
  const char *path;
  const char *growing_path;
  /* All that the growing file will hold. */
  GBytes *bytes;
  gsize header_size;
  gsize n_written;
  double duration_s;
} BwRecorder;

/* A dog with a pause of 5 s at @pause_s. */
BwHeartPlan bw_recorder_plan (guint32 seed, double duration_s, double pause_s);

/* Writes only the header, with its length left open. The subject is @name's last part. */
BwRecorder bw_recorder_start (BwRecorderKind kind, const char *name, BwHeartPlan plan);
/* Writes up to about @time_s, with no regard for where records and lines end. */
void bw_recorder_write (BwRecorder *self, double time_s);
/* Writes the rest, and the length if the header has a place for it. */
void bw_recorder_close (BwRecorder *self);
void bw_recorder_clear (BwRecorder *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwRecorder, bw_recorder_clear)
