/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Pictures of some tiles or of a strip, to paste into a record or a message. */

#include "export/bw-picture.h"

#include <glib/gi18n.h>

#include "export/bw-report.h"
#include "export/report/bw-report-strips.h"
#include "export/report/bw-report-wall.h"

static void
add_name (const BwChapter *chapter, guint subject_index)
{
  const BwSnapshot *shown = chapter->shown;
  g_autofree char *recording = bw_chapter_name_recording (chapter, shown);
  GString *text = g_string_new (NULL);

  if (chapter->options->anonymous) {
    g_autofree char *alias = bw_report_alias (subject_index);

    g_string_append (text, alias);
  } else {
    g_string_append (text, shown->subject);
    if (*shown->identifier != '\0')
      g_string_append_printf (text, " · %s", shown->identifier);
    g_string_append_printf (text, " · %s", recording);
  }
  if (bw_snapshot_analysis (shown)->synthetic)
    g_string_append_printf (text, " · %s", _ ("Synthetic"));
  bw_chapter_add_text (chapter, 4, BW_STRONG_TEXT, 0, g_string_free (text, FALSE));
}

GBytes *
bw_picture_of_tiles (const GArray *cells, const BwReportOptions *options, GCancellable *cancellable,
                     GError **error)
{
  g_return_val_if_fail (cells != NULL && options != NULL, NULL);

  if (cells->len == 0 || cells->len > BW_MOST_PICTURE_TILES) {
    bw_set_error (error, BW_ERROR_BAD_OPTION,
                  _ ("A picture holds from 1 to %d tiles. Select those that it should show."),
                  BW_MOST_PICTURE_TILES);
    return NULL;
  }

  g_autoptr (BwDocument) document = bw_chapter_new_document (options);
  g_autoptr (GPtrArray) recordings = g_ptr_array_new ();

  for (guint i = 0; i < cells->len; i++)
    if (!g_ptr_array_find (recordings, BW_WALL_CELL (cells, i)->shown, NULL))
      g_ptr_array_add (recordings, BW_WALL_CELL (cells, i)->shown);
  for (guint k = 0; k < recordings->len; k++) {
    const BwChapter chapter = { .document = document,
                                .options = options,
                                .recordings = recordings,
                                .shown = recordings->pdata[k] };
    g_autoptr (GArray) windows = g_array_new (FALSE, FALSE, sizeof (guint));
    guint subject_index = 0;

    while (subject_index < k &&
           !bw_snapshot_same_subject (recordings->pdata[subject_index], chapter.shown))
      subject_index++;
    for (guint i = 0; i < cells->len; i++)
      if (BW_WALL_CELL (cells, i)->shown == chapter.shown)
        g_array_append_val (windows, BW_WALL_CELL (cells, i)->window);
    add_name (&chapter, subject_index);
    bw_report_add_tiles (&chapter, windows);
  }
  return bw_document_to_png (document, cancellable, error);
}

GBytes *
bw_picture_of_strip (BwSnapshot *shown, double from_s, double to_s, const BwReportOptions *options,
                     GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (shown != NULL && options != NULL, NULL);

  const double duration_s = bw_snapshot_analysis (shown)->duration_s;

  if (from_s >= duration_s) {
    bw_set_error (error, BW_ERROR_BAD_OPTION,
                  _ ("The recording ends at %.1f s. Choose a stretch before that."), duration_s);
    return NULL;
  }

  g_autoptr (BwDocument) document = bw_chapter_new_document (options);
  g_autoptr (BwExcerptReader) reader = bw_excerpt_reader_new (shown);
  g_autoptr (GPtrArray) recordings = g_ptr_array_new ();
  const BwChapter chapter = { .document = document,
                              .options = options,
                              .cancellable = cancellable,
                              .recordings = recordings,
                              .shown = shown,
                              .reader = reader };

  if (bw_analysis_has_waveform (bw_snapshot_analysis (shown)) &&
      bw_excerpt_reader_open (reader, cancellable, error) == NULL)
    return NULL;
  add_name (&chapter, 0);
  bw_report_add_stretch (&chapter, from_s, MIN (to_s, duration_s));
  return bw_document_to_png (document, cancellable, error);
}
