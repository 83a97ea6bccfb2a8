/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads sound files through libsndfile, and writes WAV. */

#pragma once

#include <sndfile.h>

#include "formats/bw-reader.h"

BwSniffFunc bw_sound_sniff;
BwOpenFunc bw_sound_open;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SNDFILE, sf_close)

SNDFILE *bw_sound_file_open (const char *path, SF_INFO *info, GError **error);
/* Reports that @sound, which may be NULL, could not be read. Returns FALSE. */
gboolean bw_sound_set_error (SNDFILE *sound, GError **error);

/* Writes the first channel of @source, which must lie within ±1, as a 16-bit WAV file. */
gboolean bw_sound_write (const char *path, const BwSource *source, GError **error);
