/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Names the codecs of sound files that libsndfile may lack. */

#pragma once

#include <glib.h>

/* The compressed codec that the start of a file declares, or NULL for plain samples or no sound. */
const char *bw_sound_codec_name (const guint8 *bytes, gsize size);
