/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Whatever libsndfile reads: ECG saved as WAV, heart sounds, and ECG sent as a tone. */

#include "formats/bw-sound.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/bw-output.h"
#include "formats/bw-sound-codec.h"
#include "formats/text/bw-text.h"

#define BLOCK_SAMPLES 65536

gboolean
bw_sound_set_error (SNDFILE *sound, GError **error)
{
  const char *cause = sound != NULL && sf_error (sound) != SF_ERR_NO_ERROR
                          ? sf_strerror (sound)
                          : _ ("it is damaged or cut short");

  return BW_FAIL (error, BW_ERROR_UNREADABLE,
                  _ ("The sound file cannot be read (%s). Save it again as WAV or FLAC."), cause);
}

/* libsndfile calls a header malformed when it only lacks the codec, so the header is looked at. */
static void
explain_refusal (const char *path, GError **error)
{
  const gboolean lacks_codec = sf_error (NULL) == SF_ERR_UNSUPPORTED_ENCODING ||
                               strstr (sf_strerror (NULL), "unimplemented") != NULL;
  g_autoptr (BwFile) file = bw_file_open (path, NULL);
  const gint64 size = file != NULL ? MIN (file->size, BW_HEAD_SIZE) : 0;
  g_autofree guint8 *head = file != NULL ? bw_file_load (file, 0, size, NULL) : NULL;
  const char *codec = head != NULL ? bw_sound_codec_name (head, size) : NULL;

  if (codec == NULL && !lacks_codec)
    bw_sound_set_error (NULL, error);
  else
    bw_set_error (error, BW_ERROR_UNREADABLE,
                  _ ("The sound is stored with a codec that Beatwall lacks (%s). Convert it to "
                     "FLAC or uncompressed WAV."),
                  codec != NULL ? codec : _ ("unknown"));
}

SNDFILE *
bw_sound_file_open (const char *path, SF_INFO *info, GError **error)
{
  /* Opening writes to libsndfile's global error state. */
  static GMutex lock;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);

  *info = (SF_INFO){ 0 };

  SNDFILE *sound = sf_open (path, SFM_READ, info);

  if (sound == NULL)
    explain_refusal (path, error);
  return sound;
}

/* Each read opens the file for itself, because a SNDFILE has one position. */
static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  SF_INFO info;
  g_autoptr (SNDFILE) sound = bw_sound_file_open (source->path, &info, error);
  g_autofree float *block = g_new (float, BLOCK_SAMPLES);

  if (sound == NULL)
    return FALSE;
  if (info.channels != (int) source->channels->len)
    return bw_sound_set_error (sound, error);
  /* What cannot be decoded stays a gap. */
  if (first > 0 && sf_seek (sound, first, SEEK_SET) < 0)
    return TRUE;
  for (gssize done = 0, got = 1; done < n && got > 0; done += got) {
    got = sf_readf_float (sound, block, MIN (n - done, BLOCK_SAMPLES / info.channels));
    for (gssize i = 0; i < got; i++)
      out[done + i] = block[i * info.channels + channel];
  }
  return TRUE;
}

static double
resolution_of (int format)
{
  switch (format & SF_FORMAT_SUBMASK) {
  case SF_FORMAT_PCM_S8:
  case SF_FORMAT_PCM_U8:
    return 0x1p-7;
  case SF_FORMAT_PCM_16:
    return 0x1p-15;
  case SF_FORMAT_PCM_24:
    return 0x1p-23;
  default:
    return 0;
  }
}

/* A compressed file's header may promise more than it holds. */
static gint64
frames_held (SNDFILE *sound, const SF_INFO *info)
{
  g_autofree float *block = g_new (float, BLOCK_SAMPLES);
  gint64 held = 0;

  if (info->frames > 0 && sf_seek (sound, info->frames - 1, SEEK_SET) >= 0 &&
      sf_readf_float (sound, block, 1) == 1)
    return info->frames;
  if (sf_seek (sound, 0, SEEK_SET) < 0)
    return -1;
  for (gint64 got = 1; got > 0; held += MAX (got, 0))
    got = sf_readf_float (sound, block, BLOCK_SAMPLES / info->channels);
  return held;
}

gboolean
bw_sound_sniff (const BwHead *head)
{
  static const char *const signatures[] = { "RIFF", "RIFX", "RF64", "riff", "fLaC",   "OggS",
                                            "FORM", "caff", ".snd", "ID3",  "NIST_1A" };

  for (gsize i = 0; i < G_N_ELEMENTS (signatures); i++)
    if (memcmp (head->bytes, signatures[i], strlen (signatures[i])) == 0)
      return !bw_text_sniff (head) && memcmp (head->bytes + 8, "WEBP", 4) != 0 &&
             memcmp (head->bytes + 8, "AVI ", 4) != 0;
  if (bw_sound_codec_name (head->bytes, head->size) != NULL)
    return !bw_text_sniff (head);
  /* A bare MPEG stream has only eleven set bits to go by. */
  return head->bytes[0] == 0xff && head->bytes[1] >= 0xe0 &&
         bw_path_has_ending (head->path, ".mp3");
}

gboolean
bw_sound_open (BwSource *source, const BwOptions *options, GCancellable *cancellable,
               GError **error)
{
  SF_INFO info;
  g_autoptr (SNDFILE) sound = bw_sound_file_open (source->path, &info, error);

  if (sound == NULL || !bw_check_channel_count (info.channels, error))
    return FALSE;

  const char *comment = sf_get_string (sound, SF_STR_COMMENT);
  const char *date = sf_get_string (sound, SF_STR_DATE);
  g_autofree char *name = g_path_get_basename (source->path);

  if (comment != NULL)
    bw_source_read_remarks (source, comment);
  source->start = bw_clock_find (date != NULL ? date : name);

  gint64 held = frames_held (sound, &info);

  /* A failed seek can leave the decoder unusable, so count with a fresh one. */
  if (held < 0) {
    SF_INFO fresh;
    g_autoptr (SNDFILE) again = bw_sound_file_open (source->path, &fresh, NULL);

    fresh.frames = 0;
    held = again != NULL ? MAX (frames_held (again, &fresh), 0) : 0;
  }
  if (!bw_check_extent (info.samplerate, (double) held, 0, error))
    return FALSE;
  if (held < info.frames)
    bw_source_warn (source, _ ("The file is cut short. What is there was read."));
  for (int i = 0; i < info.channels; i++)
    bw_source_add_channel (source, "", "", info.samplerate, held)->resolution =
        resolution_of (info.format);
  source->is_sound = TRUE;
  source->read = read_samples;
  return TRUE;
}

/* libsndfile goes back to finish the header, so the file is put together in memory. */
typedef struct {
  GByteArray *bytes;
  sf_count_t at;
} Memory;

static sf_count_t
memory_length (void *data)
{
  return ((Memory *) data)->bytes->len;
}

static sf_count_t
memory_tell (void *data)
{
  return ((Memory *) data)->at;
}

static sf_count_t
memory_seek (sf_count_t offset, int whence, void *data)
{
  Memory *memory = data;

  if (whence != SEEK_SET)
    offset += whence == SEEK_CUR ? memory->at : memory->bytes->len;
  return memory->at = offset;
}

static sf_count_t
memory_write (const void *bytes, sf_count_t size, void *data)
{
  Memory *memory = data;

  g_byte_array_set_size (memory->bytes, MAX (memory->bytes->len, memory->at + size));
  memcpy (memory->bytes->data + memory->at, bytes, size);
  memory->at += size;
  return size;
}

gboolean
bw_sound_write (const char *path, const BwSource *source, GError **error)
{
  const BwChannel *channel = BW_CHANNEL (source, 0);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autofree float *values = g_new (float, channel->n_samples);
  g_autofree char *comment = g_strdup_printf (
      "species: %s\nsubject: %s\n%s", bw_species_name (source->species),
      source->subject != NULL ? source->subject : "", source->synthetic ? "synthetic" : "");
  g_autofree char *date = source->start != NULL ? bw_clock_to_string (source->start) : NULL;
  SF_VIRTUAL_IO io = { memory_length, memory_seek, NULL, memory_write, memory_tell };
  SF_INFO info = { .samplerate = (int) lround (channel->rate_hz),
                   .channels = 1,
                   .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16 };
  Memory memory = { bytes, 0 };

  if (!bw_source_read (source, 0, 0, channel->n_samples, values, error))
    return FALSE;

  SNDFILE *sound = sf_open_virtual (&io, SFM_WRITE, &info, &memory);

  if (sound == NULL)
    return bw_sound_set_error (NULL, error);
  sf_set_string (sound, SF_STR_COMMENT, comment);
  if (date != NULL)
    sf_set_string (sound, SF_STR_DATE, date);
  sf_command (sound, SFC_SET_CLIPPING, NULL, SF_TRUE);
  sf_writef_float (sound, values, channel->n_samples);
  sf_close (sound);
  return bw_output_save (path, bytes->data, bytes->len, error);
}
