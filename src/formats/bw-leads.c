/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Gives a source its samples, from where they lie in a file or from memory. */

#include "formats/bw-leads.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-limits.h"

#define BLOCK_BYTES (1 << 18)

typedef struct {
  GPtrArray *files;
  GArray *leads;
  gint64 n_in_memory;
} Leads;

int
bw_sample_type_get_size (BwSampleType type)
{
  static const int sizes[] = {
    [BW_SAMPLE_INT8] = 1,  [BW_SAMPLE_UINT8] = 1,  [BW_SAMPLE_INT16] = 2, [BW_SAMPLE_UINT16] = 2,
    [BW_SAMPLE_INT32] = 4, [BW_SAMPLE_UINT32] = 4, [BW_SAMPLE_INT64] = 8, [BW_SAMPLE_UINT64] = 8,
    [BW_SAMPLE_FLOAT] = 4, [BW_SAMPLE_DOUBLE] = 8,
  };

  return sizes[type];
}

double
bw_sample_decode (const guint8 *bytes, BwSampleType type, gboolean big_endian)
{
  const int size = bw_sample_type_get_size (type);
  guint64 bits = 0;

  for (int i = 0; i < size; i++)
    bits = bits << 8 | bytes[big_endian ? i : size - 1 - i];

  const union {
    guint32 bits;
    float value;
  } single = { .bits = (guint32) bits };
  const union {
    guint64 bits;
    double value;
  } wide = { .bits = bits };

  switch (type) {
  case BW_SAMPLE_INT8:
    return (gint8) bits;
  case BW_SAMPLE_INT16:
    return (gint16) bits;
  case BW_SAMPLE_INT32:
    return (gint32) bits;
  case BW_SAMPLE_INT64:
    return (double) (gint64) bits;
  case BW_SAMPLE_FLOAT:
    return single.value;
  case BW_SAMPLE_DOUBLE:
    return wide.value;
  default:
    return (double) bits;
  }
}

double
bw_cursor_sample (BwCursor *cursor, BwSampleType type)
{
  guint8 bytes[sizeof (double)];

  bw_cursor_read (cursor, bytes, bw_sample_type_get_size (type));
  return bw_sample_decode (bytes, type, cursor->big_endian);
}

static gint64
place_of (const BwLead *lead, gint64 frame, gint64 index)
{
  const gint64 within = lead->places != NULL ? g_array_index (lead->places, guint, index)
                                             : index * bw_sample_type_get_size (lead->type);

  return lead->start + frame * lead->frame_bytes + within;
}

static gboolean
read_stored (const BwLead *lead, gint64 first, gssize n, float *out, GError **error)
{
  const int size = bw_sample_type_get_size (lead->type);
  const gint64 last = first + n - 1;
  const gint64 end = place_of (lead, last / lead->per_frame, last % lead->per_frame) + size;
  gint64 frame = first / lead->per_frame;
  gint64 index = first % lead->per_frame;
  g_autofree guint8 *block = NULL;
  gint64 block_start = 0;
  gint64 block_end = 0;

  for (gssize i = 0; i < n; i++) {
    const gint64 at = place_of (lead, frame, index);

    if (block == NULL || at + size > block_end) {
      block_start = at;
      block_end = MIN (at + BLOCK_BYTES, end);
      g_free (block);
      block = bw_file_load (lead->file, at, block_end - at, error);
      if (block == NULL)
        return FALSE;
    }

    const double count =
        bw_sample_decode (block + (at - block_start), lead->type, lead->big_endian);

    if (!lead->has_gap_count || count != lead->gap_count)
      out[i] = (float) (count * lead->scale + lead->offset);
    if (++index == lead->per_frame) {
      index = 0;
      frame++;
    }
  }
  return TRUE;
}

static gboolean
read_samples (const BwSource *source, guint channel, gint64 first, gssize n, float *out,
              GError **error)
{
  const Leads *self = source->reader;
  const BwLead *lead = &g_array_index (self->leads, BwLead, channel);
  const gssize n_stored = CLAMP (lead->n_stored - first, 0, n);

  for (gssize i = n_stored; i < n; i++)
    out[i] =
        (float) (g_array_index (lead->counts, float, first + i - lead->n_stored) * lead->scale +
                 lead->offset);
  return n_stored == 0 || read_stored (lead, first, n_stored, out, error);
}

static void
lead_clear (gpointer data)
{
  BwLead *lead = data;

  g_clear_pointer (&lead->places, g_array_unref);
  g_clear_pointer (&lead->counts, g_array_unref);
}

static void
leads_free (gpointer data)
{
  Leads *self = data;

  g_array_unref (self->leads);
  g_ptr_array_unref (self->files);
  g_free (self);
}

static Leads *
leads_of (BwSource *source)
{
  if (source->reader == NULL) {
    Leads *self = g_new0 (Leads, 1);

    self->files = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_file_free);
    self->leads = g_array_new (FALSE, FALSE, sizeof (BwLead));
    g_array_set_clear_func (self->leads, lead_clear);
    source->read = read_samples;
    source->reader = self;
    source->free_reader = leads_free;
  }
  g_assert (source->read == read_samples);
  return source->reader;
}

BwFile *
bw_leads_keep_file (BwSource *source, BwFile *file)
{
  if (file != NULL)
    g_ptr_array_add (leads_of (source)->files, file);
  return file;
}

gboolean
bw_leads_check_room (BwSource *source, double n, GError **error)
{
  if ((double) leads_of (source)->n_in_memory + n <= BW_MAX_DECODED_SAMPLES)
    return TRUE;
  return BW_FAIL (
      error, BW_ERROR_LIMIT,
      _ ("The file passes the limit of %d samples for this format. Export the recording as EDF."),
      BW_MAX_DECODED_SAMPLES);
}

double
bw_leads_unit_millivolts (const char *unit)
{
  return g_str_equal (unit, "nV") ? 1e-6 : bw_unit_millivolts (unit);
}

/* Pressure, flow, volume, conductance or force: whatever its label, that is no heart signal. */
static gboolean
is_other_quantity (const char *unit)
{
  static const char *const parts[] = { "h2o",   "mmhg",   "kpa", "l/s",  "l/min", "liter",
                                       "litre", "siemen", "mho", "gram", "newton" };

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    if (strcasestr (unit, parts[i]) != NULL)
      return TRUE;
  return FALSE;
}

BwChannel *
bw_leads_add (BwSource *source, const BwLead *lead, GError **error)
{
  g_return_val_if_fail (lead->label != NULL && lead->unit != NULL, NULL);
  g_return_val_if_fail (lead->n_stored == 0 || (lead->file != NULL && lead->per_frame > 0), NULL);

  Leads *self = leads_of (source);
  const gint64 n_in_memory = lead->counts != NULL ? lead->counts->len : 0;
  const double millivolts = bw_leads_unit_millivolts (lead->unit);
  BwLead kept = *lead;

  if (!bw_check_channel_count (source->channels->len + 1, error) ||
      !bw_check_extent (lead->rate_hz, (double) (lead->n_stored + n_in_memory), 0, error) ||
      !bw_leads_check_room (source, (double) n_in_memory, error))
    return NULL;
  if (millivolts > 0) {
    kept.scale *= millivolts;
    kept.offset *= millivolts;
  }
  kept.label = kept.unit = NULL;
  if (kept.places != NULL)
    g_array_ref (kept.places);
  if (kept.counts != NULL)
    g_array_ref (kept.counts);
  g_array_append_val (self->leads, kept);
  self->n_in_memory += n_in_memory;

  BwChannel *channel =
      bw_source_add_channel (source, lead->label, millivolts > 0 ? "mV" : lead->unit, lead->rate_hz,
                             lead->n_stored + n_in_memory);

  if (channel->role == BW_ROLE_UNKNOWN && is_other_quantity (lead->unit))
    channel->role = BW_ROLE_OTHER;
  if (lead->type != BW_SAMPLE_FLOAT && lead->type != BW_SAMPLE_DOUBLE && isfinite (kept.scale))
    channel->resolution = fabs (kept.scale);
  return channel;
}

static const BwLead *
find_lead (BwSource *source, const char *label)
{
  for (guint i = 0; i < source->channels->len; i++)
    if (g_ascii_strcasecmp (BW_CHANNEL (source, i)->label, label) == 0)
      return &g_array_index (leads_of (source)->leads, BwLead, i);
  return NULL;
}

gboolean
bw_leads_complete_limbs (BwSource *source, GError **error)
{
  /* Einthoven's and Goldberger's relations. */
  static const struct {
    const char *label;
    float of_first;
    float of_second;
  } limbs[] = {
    { "III", -1, 1 }, { "aVR", -0.5F, -0.5F }, { "aVL", 1, -0.5F }, { "aVF", -0.5F, 1 }
  };

  for (gsize k = 0; k < G_N_ELEMENTS (limbs); k++) {
    const BwLead *first = find_lead (source, "I");
    const BwLead *second = find_lead (source, "II");

    if (first == NULL || second == NULL || first->counts == NULL || second->counts == NULL ||
        first->counts->len != second->counts->len || first->scale != second->scale ||
        first->rate_hz != second->rate_hz)
      return TRUE;
    if (find_lead (source, limbs[k].label) != NULL)
      continue;

    g_autoptr (GArray) counts = g_array_copy (first->counts);
    const BwLead lead = {
      .label = limbs[k].label,
      .unit = "mV",
      .rate_hz = first->rate_hz,
      .scale = first->scale,
      .offset = limbs[k].of_first * first->offset + limbs[k].of_second * second->offset,
      .counts = counts,
    };

    for (guint i = 0; i < counts->len; i++)
      g_array_index (counts, float, i) =
          limbs[k].of_first * g_array_index (first->counts, float, i) +
          limbs[k].of_second * g_array_index (second->counts, float, i);
    if (bw_leads_add (source, &lead, error) == NULL)
      return FALSE;
  }
  return TRUE;
}
