/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Names the recordings of a review that a report cannot include. */

#include "review/model/bw-missing.h"

#include <glib/gi18n.h>

#include "review/import/bw-identity.h"
#include "review/model/bw-describe.h"

char *
bw_describe_missing (const char *path, const char *cause)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *plain = bw_describe_without_options (cause);

  return g_strdup_printf ("%s: %s", name, plain);
}

GPtrArray *
bw_review_list_missing (BwReview *review, gint64 subject_id)
{
  g_return_val_if_fail (BW_IS_REVIEW (review), NULL);

  const GPtrArray *recordings = bw_review_get_recordings (review);
  GPtrArray *lines = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < recordings->len; i++) {
    const BwEntity *row = bw_recording_get_row (recordings->pdata[i]);

    if (bw_recording_get_snapshot (recordings->pdata[i]) != NULL ||
        (subject_id != 0 && row->recording.subject_id != subject_id))
      continue;

    g_autofree char *path = bw_identity_get_path (row);
    g_autofree char *problem = bw_recording_dup_problem (recordings->pdata[i]);

    g_ptr_array_add (lines, bw_describe_missing (path, problem != NULL
                                                           ? problem
                                                           : _ ("It has not been analysed yet.")));
  }
  return lines;
}
