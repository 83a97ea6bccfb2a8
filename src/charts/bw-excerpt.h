/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads a few seconds of a recording's signal, to be drawn. */

#pragma once

#include "charts/bw-layers.h"
#include "review/model/bw-snapshot.h"

/* Which traces to read. A number from 0 up is instead the index of one channel. */
typedef enum {
  /* The first that was analysed; for abdominal leads, the fetus's. */
  BW_LEADS_MAIN = -1,
  /* Those that were analysed; for abdominal leads, the fetus's and then the mother's. */
  BW_LEADS_ANALYSED = -2,
  /* Every lead of the analysed kind, as it was recorded. */
  BW_LEADS_ALL = -3,
  /* The fetus's trace, and then each component of the abdominal leads. */
  BW_LEADS_COMPONENTS = -4,
} BwLeads;

typedef struct {
  double from_s;
  double to_s;
  /* A BwLeads, or a channel. */
  int leads;
  /* Leaves in an ECG the drift of its baseline, which would carry it off a narrow strip. */
  gboolean unfiltered;
} BwExcerpt;

/* Opens the recording at the first read, and keeps it open. Threads may share it. */
typedef struct _BwExcerptReader BwExcerptReader;

/* Touches no file, so the main thread may call it. */
BwExcerptReader *bw_excerpt_reader_new (BwSnapshot *shown);
BwExcerptReader *bw_excerpt_reader_ref (BwExcerptReader *self);
void bw_excerpt_reader_unref (BwExcerptReader *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwExcerptReader, bw_excerpt_reader_unref)

/* Whether it is still of use for @shown: the same file, read the same way. */
gboolean bw_excerpt_reader_suits (const BwExcerptReader *self, const BwSnapshot *shown);
/* The open recording, which the reader owns. Not for the main thread. */
const BwInput *bw_excerpt_reader_open (BwExcerptReader *self, GCancellable *cancellable,
                                       GError **error);

/* How many traces BW_LEADS_ALL gives at most. */
guint bw_excerpt_count_leads (const BwInput *input);
/* The traces (BwSamples); none for a list of beats. Not for the main thread. */
GPtrArray *bw_excerpt_read (BwExcerptReader *self, BwExcerpt excerpt, GCancellable *cancellable,
                            GError **error);
/* The same on a worker. */
void bw_excerpt_read_async (BwExcerptReader *self, BwExcerpt excerpt, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data);
GPtrArray *bw_excerpt_read_finish (GAsyncResult *result, GError **error);

/* The name of a component of abdominal leads, counted from 1. */
char *bw_excerpt_name_component (int number);
