/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The refusals and warnings that readers share. */

#include "formats/bw-reader.h"

#include <glib/gi18n.h>

void
bw_reader_set_damaged (const BwSource *source, GError **error)
{
  bw_set_error (
      error, BW_ERROR_UNREADABLE,
      /* Translators: %s is a format, such as DICOM. */
      _ ("This %s file is damaged or cut short. Export it again from the program that made it."),
      source->format);
}

void
bw_reader_set_variant (const BwSource *source, const char *variant, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (variant, -1);

  bw_set_error (error, BW_ERROR_UNREADABLE,
                /* Translators: a format such as DICOM, and then what is special about the file. */
                _ ("This kind of %s file cannot be read (%s). Export the recording as EDF or CSV "
                   "from the program that made it."),
                source->format, valid);
}

void
bw_reader_set_no_rhythm (const BwSource *source, GError **error)
{
  bw_set_error (error, BW_ERROR_UNREADABLE,
                _ ("This %s file holds no rhythm strip, only a report or an averaged beat. Export "
                   "it again with its waveforms."),
                source->format);
}

void
bw_reader_warn_cut_short (BwSource *source)
{
  bw_source_warn (source,
                  _ ("The file holds less than its header promises. What is there was read."));
}

void
bw_reader_warn_checksum (BwSource *source)
{
  bw_source_warn (source, _ ("The file does not match its checksum, so it was changed or damaged "
                             "after it was recorded."));
}

void
bw_reader_warn_other_strips (BwSource *source)
{
  bw_source_warn (source,
                  _ ("The file holds several separate strips, and only the longest was read."));
}
