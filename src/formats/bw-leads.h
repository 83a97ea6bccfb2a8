/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gives a source its samples, from where they lie in a file or from memory. */

#pragma once

#include "formats/bw-cursor.h"
#include "formats/bw-source.h"

typedef enum {
  BW_SAMPLE_NONE,
  BW_SAMPLE_INT8,
  BW_SAMPLE_UINT8,
  BW_SAMPLE_INT16,
  BW_SAMPLE_UINT16,
  BW_SAMPLE_INT32,
  BW_SAMPLE_UINT32,
  BW_SAMPLE_INT64,
  BW_SAMPLE_UINT64,
  BW_SAMPLE_FLOAT,
  BW_SAMPLE_DOUBLE,
} BwSampleType;

int bw_sample_type_get_size (BwSampleType type);
double bw_sample_decode (const guint8 *bytes, BwSampleType type, gboolean big_endian);
double bw_cursor_sample (BwCursor *cursor, BwSampleType type);

/* A channel: @n_stored counts in a file, and then @counts in memory. Either part may be missing. */
typedef struct {
  const char *label;
  /* A voltage of any size becomes millivolts. */
  const char *unit;
  double rate_hz;
  /* A sample is its count × @scale + @offset, in @unit. */
  double scale;
  double offset;

  /* From bw_leads_keep_file(). From @start on it holds frames, each with @per_frame counts of this
   * lead. These follow one another, or lie at the byte offsets (guint) in @places. */
  const BwFile *file;
  gint64 n_stored;
  gint64 start;
  gint64 frame_bytes;
  gint64 per_frame;
  GArray *places;
  BwSampleType type;
  gboolean big_endian;
  /* A stored count that marks a gap. */
  gboolean has_gap_count;
  double gap_count;

  /* Floats, with NaN for a gap. */
  GArray *counts;
} BwLead;

/* Like bw_unit_millivolts(), but knows nanovolts too. */
double bw_leads_unit_millivolts (const char *unit);
/* Takes @file, which may be NULL, and keeps it open as long as @source. */
BwFile *bw_leads_keep_file (BwSource *source, BwFile *file);
/* Adds a channel, and keeps references to the lead's arrays. NULL if it passes a limit. */
BwChannel *bw_leads_add (BwSource *source, const BwLead *lead, GError **error);
/* Whether @n more counts may be held in memory. Ask before making them. */
gboolean bw_leads_check_room (BwSource *source, double n, GError **error);
/* Works out III, aVR, aVL and aVF, where they are missing, from I and II in memory. */
gboolean bw_leads_complete_limbs (BwSource *source, GError **error);
