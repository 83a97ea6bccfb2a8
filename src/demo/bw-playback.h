/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Plays finished EDF files into growing ones, as a ward's recorders would write them. */

#pragma once

#include <gio/gio.h>

typedef struct _BwPlayback BwPlayback;

/* Writes the demo's ward of dogs into @folder, with its first minute in place and the clock at now.
 * It overwrites only files of an earlier playback. */
BwPlayback *bw_playback_new (const char *folder, double hours, GCancellable *cancellable,
                             GError **error);
/* Closes the files that are still open, as a recorder does when it is switched off. */
void bw_playback_free (BwPlayback *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwPlayback, bw_playback_free)

/* Plays at @speed times real time, until the end or until it is cancelled. */
gboolean bw_playback_run (BwPlayback *self, double speed, GCancellable *cancellable,
                          GError **error);
