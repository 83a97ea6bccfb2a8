/* SPDX-License-Identifier: GPL-3.0-or-later */

/* WFDB annotation files, in the MIT format of annot(5). */

#pragma once

#include "base/bw-beat-class.h"
#include "formats/bw-reader.h"

/* Opens an annotation file by itself, as a recording of beat times. */
BwOpenFunc bw_wfdb_annotations_open;
gboolean bw_wfdb_is_annotation_name (const char *path);

/* Gives @source the beats of the annotation file beside it that has its name and @ending. */
gboolean bw_wfdb_annotations_attach (BwSource *source, const char *ending, GError **error);

/* Writes beats as N, S, V, / or Q by their BwBeatClass, and each bad span as a pair of NOISE marks.
 */
gboolean bw_wfdb_annotations_write (const char *path, double rate_hz, const double *beats_s,
                                    const guint8 *classes, gssize n_beats, const GArray *bad_spans,
                                    GError **error);
