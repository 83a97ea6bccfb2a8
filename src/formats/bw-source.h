/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An open recording of any format, read block by block. */

#pragma once

#include <gio/gio.h>

#include "base/bw-error.h"
#include "base/bw-file.h"
#include "base/bw-span.h"
#include "formats/bw-label.h"
#include "formats/bw-options.h"

typedef struct {
  char *label;
  char *unit;
  BwRole role;
  double rate_hz;
  /* Gaps included. */
  gint64 n_samples;
  /* One converter count in the channel's unit; 0 if the file does not say. */
  double resolution;
} BwChannel;

typedef enum {
  BW_SEX_UNKNOWN,
  BW_SEX_FEMALE,
  BW_SEX_MALE,
} BwSex;

typedef struct _BwSource BwSource;

/* Fills @out, which comes filled with NaN, with those samples of a range inside the channel that
 * the file holds. Several threads may call it at once. */
typedef gboolean (*BwReadFunc) (const BwSource *source, guint channel, gint64 first, gssize n,
                                float *out, GError **error);

/* An open recording of any format: channels of samples, or else a list of beats. */
struct _BwSource {
  char *path;
  const char *format;
  /* Every file that the recording consists of, @path first. */
  GPtrArray *files;
  GArray *channels;
  double duration_s;
  GPtrArray *warnings;

  /* What the file says, where it does. */
  GDateTime *start;
  char *subject;
  /* A person wrote the name, as in “# subject: Rex”. It is not merely a device's patient field. */
  gboolean subject_stated;
  char *identifier;
  /* YYYY-MM-DD. */
  char *birth_date;
  BwSex sex;
  BwSpeciesId species;
  BwSignal signal;
  gboolean synthetic;
  /* A sound file: only its content can tell what was recorded. */
  gboolean is_sound;

  /* Beat times in seconds (doubles, rising), if the file gives beats, and its own bad spans. */
  GArray *beats_s;
  GArray *bad_spans;
  /* A BwBeatClass for each beat, if the file labels them; else empty. */
  GByteArray *beat_classes;

  BwReadFunc read;
  gpointer reader;
  GDestroyNotify free_reader;
};

#define BW_CHANNEL(source, i) (&g_array_index ((source)->channels, BwChannel, (i)))

BwSource *bw_source_new (const char *path);
/* One channel of floats that are already in memory. Keeps a reference to @samples. */
BwSource *bw_source_new_from_samples (const char *label, const char *unit, double rate_hz,
                                      GArray *samples);
BwSource *bw_source_ref (BwSource *self);
void bw_source_unref (BwSource *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwSource, bw_source_unref)

/* Reads @n samples in the channel's unit. Gaps, and places outside the recording, are NaN. */
gboolean bw_source_read (const BwSource *self, guint channel, gint64 first, gssize n, float *out,
                         GError **error);
/* The samples from @start_s up to @end_s that lie in the recording, and the time of the first. */
float *bw_source_read_span (const BwSource *self, guint channel, double start_s, double end_s,
                            gssize *n, double *first_s, GError **error);

/* The labels, with commas between. */
char *bw_source_list_channels (const BwSource *self);

/* For readers. */

BwChannel *bw_source_add_channel (BwSource *self, const char *label, const char *unit,
                                  double rate_hz, gint64 n_samples);
void bw_source_add_file (BwSource *self, const char *path);
void bw_source_warn (BwSource *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Takes “species: dog”, “subject=Rex”, “identifier: D-17” and the word “synthetic” from a
 * header's free text. */
void bw_source_read_remarks (BwSource *self, const char *text);
/* Makes it a recording of beats, and adds one. Returns FALSE unless that is later than the last. */
gboolean bw_source_add_beat (BwSource *self, double time_s);
gboolean bw_check_channel_count (double count, GError **error);
gboolean bw_check_extent (double rate_hz, double n_samples, double n_missing, GError **error);
