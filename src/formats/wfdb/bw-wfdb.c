/* SPDX-License-Identifier: GPL-3.0-or-later */

/* WFDB records, of one segment or many. */

#include "formats/wfdb/bw-wfdb.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/text/bw-text.h"
#include "formats/wfdb/bw-wfdb-samples.h"

/* A stretch of one channel, and the file that holds it. */
typedef struct {
  gint64 first;
  gint64 n_samples;
  BwWfdbTrack *track;
} Piece;

static void
piece_clear (gpointer data)
{
  bw_wfdb_track_free (((Piece *) data)->track);
}

/* The reader is a list with each channel's pieces, in order. */
static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const GArray *pieces = g_ptr_array_index ((GPtrArray *) source->reader, channel);

  for (guint i = 0; i < pieces->len; i++) {
    const Piece *piece = &g_array_index (pieces, Piece, i);
    const gint64 start = MAX (first, piece->first);
    const gint64 end = MIN (first + n, piece->first + piece->n_samples);

    if (start < end && !bw_wfdb_track_read (piece->track, start - piece->first, end - start,
                                            out + (start - first), error))
      return FALSE;
  }
  return TRUE;
}

static void
add_channels (BwSource *source, const BwWfdbHeader *layout, double frame_rate_hz)
{
  for (guint i = 0; i < layout->signals->len; i++) {
    const BwWfdbSignal *signal = BW_WFDB_SIGNAL (layout, i);
    GArray *pieces = g_array_new (FALSE, FALSE, sizeof (Piece));

    g_array_set_clear_func (pieces, piece_clear);
    g_ptr_array_add (source->reader, pieces);
    bw_source_add_channel (source, signal->label, signal->unit, frame_rate_hz * signal->per_frame,
                           0)
        ->resolution = 1 / fabs (signal->gain);
  }
}

/* In a record of variable layout a segment's signals are matched by label, else by position. */
static int
channel_for (const BwSource *source, const BwWfdbHeader *segment, guint signal)
{
  const char *label = BW_WFDB_SIGNAL (segment, signal)->label;

  if (signal < source->channels->len &&
      (*label == '\0' || g_str_equal (BW_CHANNEL (source, signal)->label, label)))
    return (int) signal;
  for (guint i = 0; i < source->channels->len; i++)
    if (g_str_equal (BW_CHANNEL (source, i)->label, label))
      return (int) i;
  return -1;
}

/* Adds a segment's signals from @first_frame on, and gives the most frames that one holds. Fails
 * only if none can be read. */
static gboolean
add_segment (BwSource *source, const BwWfdbHeader *segment, double frame_rate_hz,
             gint64 first_frame, gint64 most_frames, gint64 *held, GError **error)
{
  g_autoptr (GError) failure = NULL;
  gboolean any = FALSE;

  *held = 0;
  for (guint i = 0; i < segment->signals->len; i++) {
    const BwWfdbSignal *signal = BW_WFDB_SIGNAL (segment, i);
    const int channel = channel_for (source, segment, i);

    if (channel < 0 || signal->format == 0 ||
        BW_CHANNEL (source, channel)->rate_hz != frame_rate_hz * signal->per_frame)
      continue;
    g_clear_error (&failure);

    BwWfdbTrack *track = bw_wfdb_track_new (source->path, segment, i, &failure);

    if (track == NULL) {
      bw_source_warn (source, "%s", failure->message);
      continue;
    }

    const gint64 n_frames = MIN (bw_wfdb_track_get_n_frames (track), most_frames);
    const Piece piece = { first_frame * signal->per_frame, n_frames * signal->per_frame, track };

    g_array_append_val (g_ptr_array_index ((GPtrArray *) source->reader, channel), piece);
    bw_source_add_file (source, bw_wfdb_track_get_path (track));
    *held = MAX (*held, n_frames);
    any = TRUE;
  }
  if (any || failure == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
set_length (BwSource *source, double frame_rate_hz, gint64 n_frames, gint64 held, GError **error)
{
  for (guint i = 0; i < source->channels->len; i++) {
    BwChannel *channel = BW_CHANNEL (source, i);
    const double per_frame = round (channel->rate_hz / frame_rate_hz);

    if (!bw_check_extent (channel->rate_hz, (double) n_frames * per_frame,
                          (double) (n_frames - held) * per_frame, error))
      return FALSE;
    channel->n_samples = n_frames * (gint64) per_frame;
  }
  source->duration_s = (double) n_frames / frame_rate_hz;
  return TRUE;
}

static gboolean
open_single (BwSource *source, const BwWfdbHeader *header, GError **error)
{
  gint64 held;

  add_channels (source, header, header->rate_hz);
  if (!add_segment (source, header, header->rate_hz, 0,
                    header->n_frames > 0 ? header->n_frames : G_MAXINT64 >> 20, &held, error))
    return FALSE;
  if (held < header->n_frames)
    bw_source_warn (
        source,
        _ ("The header promises %.0f s, but the file holds %.0f s. What is there was read."),
        (double) header->n_frames / header->rate_hz, (double) held / header->rate_hz);
  return set_length (source, header->rate_hz, held, held, error);
}

static BwWfdbHeader *
read_segment_header (BwSource *source, const char *name, GError **error)
{
  g_autofree char *file = g_strconcat (name, ".hea", NULL);
  g_autofree char *path = bw_path_find_beside (source->path, file);

  if (path == NULL) {
    bw_set_error (error, BW_ERROR_NEIGHBOUR,
                  _ ("The segment “%s” is not within reach beside the header. Open the folder that "
                     "holds the whole record."),
                  file);
    return NULL;
  }
  bw_source_add_file (source, path);
  return bw_wfdb_header_read (path, error);
}

static gboolean
open_segments (BwSource *source, const BwWfdbHeader *header, GCancellable *cancellable,
               GError **error)
{
  g_autoptr (GError) failure = NULL;
  gint64 n_frames = 0;
  gint64 held_in_all = 0;

  for (guint i = 0; i < header->segments->len; i++) {
    const BwWfdbSegment *entry = BW_WFDB_SEGMENT (header, i);
    g_autoptr (BwWfdbHeader) segment = NULL;
    gint64 held = 0;

    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        !bw_check_extent (header->rate_hz, (double) (n_frames + entry->n_frames), 0, error))
      return FALSE;
    if (!g_str_equal (entry->name, "~")) {
      g_clear_error (&failure);
      segment = read_segment_header (source, entry->name, &failure);
    }
    /* The first segment gives the layout; in a record of variable layout that is all it does. */
    if (segment != NULL && source->channels->len == 0)
      add_channels (source, segment, header->rate_hz);
    if (segment != NULL && entry->n_frames > 0)
      add_segment (source, segment, header->rate_hz, n_frames, entry->n_frames, &held, &failure);
    if (failure != NULL)
      bw_source_warn (source, "%s", failure->message);
    n_frames += entry->n_frames;
    held_in_all += held;
  }
  if (held_in_all == 0 && failure != NULL) {
    g_propagate_error (error, g_steal_pointer (&failure));
    return FALSE;
  }
  return set_length (source, header->rate_hz, held_in_all > 0 ? n_frames : 0, held_in_all, error);
}

gboolean
bw_wfdb_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwWfdbHeader) header = bw_wfdb_header_read (source->path, error);

  if (header == NULL)
    return FALSE;
  if (header->signals->len == 0 && header->segments->len == 0)
    return BW_FAIL (
        error, BW_ERROR_SIDE_FILE,
        _ ("This WFDB record has no signals. Open its annotation file to read the beats."));
  /* header(5) would have 250 Hz assumed, but a wrong rate spoils every figure unseen. */
  if (header->rate_hz == 0)
    header->rate_hz = options->rate_hz;
  if (header->rate_hz == 0)
    return BW_FAIL (error, BW_ERROR_NEEDS_RATE,
                    _ ("The file does not give its sampling rate. Give it with --rate."));
  if (!bw_check_extent (header->rate_hz, 0, 0, error))
    return FALSE;

  source->read = read_samples;
  source->reader = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  source->free_reader = (GDestroyNotify) g_ptr_array_unref;
  source->start = g_steal_pointer (&header->start);
  bw_source_read_remarks (source, header->comments->str);
  return header->segments->len > 0 ? open_segments (source, header, cancellable, error)
                                   : open_single (source, header, error);
}

gboolean
bw_wfdb_sniff (const BwHead *head)
{
  /* A record line, and then a file with its format or, after a count of segments, a segment. */
  static const char pattern[] = "\\A(?:\\xef\\xbb\\xbf)?(?:\\s*#.*\\R)*+\\s*[^\\s,;/]+(/\\d+)?[ "
                                "\\t]+\\d+(?:[ \\t].*)?\\R(?:\\s*#.*\\R)*+\\s*"
                                "(?(1)\\S+[ \\t]+\\d+|\\S+\\.[a-zA-Z]\\w*[ \\t]+\\d+[\\sx:+])";

  return (bw_path_has_ending (head->path, ".hea") && bw_text_sniff (head)) ||
         g_regex_match_simple (pattern, (const char *) head->bytes, G_REGEX_RAW, 0);
}
