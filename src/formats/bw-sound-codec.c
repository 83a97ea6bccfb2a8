/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Names the codecs of sound files that libsndfile may lack. */

#include "formats/bw-sound-codec.h"

#include <string.h>

#include "base/bw-file.h"

#define RIFF_HEAD_BYTES 12
#define CHUNK_HEAD_BYTES 8
#define TAG_EXTENSIBLE 0xfffe
/* Where an extensible format chunk has the real tag. */
#define SUBFORMAT_OFFSET 24

static const char *
name_wave_tag (guint16 tag)
{
  /* The tags of RFC 2361. Those without a name are in every libsndfile, or mean nothing. */
  static const struct {
    guint16 tag;
    const char *name;
  } tags[] = {
    { 0x0000, NULL },         { 0x0001, NULL },   { 0x0002, NULL },   { 0x0003, NULL },
    { 0x0006, NULL },         { 0x0007, NULL },   { 0x0011, NULL },   { 0x0031, NULL },
    { 0x0022, "TrueSpeech" }, { 0x0050, "MPEG" }, { 0x0055, "MP3" },  { 0x00ff, "AAC" },
    { 0x0160, "WMA" },        { 0x0161, "WMA" },  { 0x2000, "AC-3" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (tags); i++)
    if (tags[i].tag == tag)
      return tags[i].name;
  return "WAV/ACM";
}

static const char *
name_wave_codec (const guint8 *bytes, gsize size)
{
  for (gsize at = RIFF_HEAD_BYTES; at + CHUNK_HEAD_BYTES + SUBFORMAT_OFFSET + 2 <= size;) {
    const gsize length = bw_le32 (bytes + at + 4);
    const guint8 *content = bytes + at + CHUNK_HEAD_BYTES;

    if (memcmp (bytes + at, "fmt ", 4) == 0)
      return name_wave_tag (
          bw_le16 (content + (bw_le16 (content) == TAG_EXTENSIBLE ? SUBFORMAT_OFFSET : 0)));
    at += CHUNK_HEAD_BYTES + MIN (length + length % 2, size);
  }
  return NULL;
}

const char *
bw_sound_codec_name (const guint8 *bytes, gsize size)
{
  static const struct {
    gsize offset;
    const char *signature;
    const char *name;
  } signatures[] = {
    { 4, "ftypM4A", "AAC" },        { 4, "ftyp3gp", "3GP" },
    { 0, "#!AMR", "AMR" },          { 0, "\x30\x26\xb2\x75\x8e\x66\xcf\x11", "WMA" },
    { 0, "wvpk", "WavPack" },       { 28, "Speex   ", "Speex" },
    { 28, "\177FLAC", "Ogg FLAC" },
  };

  if (size >= RIFF_HEAD_BYTES && memcmp (bytes + 8, "WAVE", 4) == 0 && bytes[3] != 'X')
    return name_wave_codec (bytes, size);
  for (gsize i = 0; i < G_N_ELEMENTS (signatures); i++) {
    const gsize length = strlen (signatures[i].signature);

    if (signatures[i].offset + length <= size &&
        memcmp (bytes + signatures[i].offset, signatures[i].signature, length) == 0)
      return signatures[i].name;
  }
  return NULL;
}
