/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A WFDB header (.hea) as header(5) defines it, with its defaults filled in. */

#pragma once

#include <glib.h>

typedef struct {
  char *file;
  char *label;
  char *unit;
  int format;
  int per_frame;
  gint64 skew;
  gint64 byte_offset;
  double gain;
  double baseline;
  double initial;
} BwWfdbSignal;

typedef struct {
  /* “~” for a gap. */
  char *name;
  gint64 n_frames;
} BwWfdbSegment;

typedef struct {
  /* Frames a second; 0 if the header gives none. */
  double rate_hz;
  /* 0 if the header gives none. */
  gint64 n_frames;
  GDateTime *start;
  GArray *signals;
  GArray *segments;
  GString *comments;
} BwWfdbHeader;

#define BW_WFDB_SIGNAL(header, i) (&g_array_index ((header)->signals, BwWfdbSignal, (i)))
#define BW_WFDB_SEGMENT(header, i) (&g_array_index ((header)->segments, BwWfdbSegment, (i)))

BwWfdbHeader *bw_wfdb_header_read (const char *path, GError **error);
void bw_wfdb_header_free (BwWfdbHeader *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwWfdbHeader, bw_wfdb_header_free)

/* The header beside @path that has its name, or NULL. */
char *bw_wfdb_find_header (const char *path);
/* Whether the header at @header_path has @path as a signal file. */
gboolean bw_wfdb_header_names (const char *header_path, const char *path);
