/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Philips Sierra XML, versions 1.03 to 1.04.01: all leads in one element, one after another. */

#include "formats/clinical/bw-sierra.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-leads.h"
#include "formats/bw-patient-fields.h"
#include "formats/bw-xml-tree.h"
#include "formats/bw-xml.h"
#include "formats/clinical/bw-cart-codes.h"
#include "formats/clinical/bw-sierra-xli.h"

#define STANDARD_LEADS "I II III aVR aVL aVF V1 V2 V3 V4 V5 V6"
#define N_STANDARD_LEADS 12
#define N_LIMB_LEADS 6
/* The closing pulse, with the rests around it, takes up less than this. */
#define LONGEST_ENDING_S 1.5
#define SHORTEST_PULSE_S 0.04

typedef struct {
  const BwXml *signal;
  const BwXml *waveforms;
  GStrv labels;
  guint n_leads;
  guint n_samples;
  double rate_hz;
  gboolean is_compressed;
  GArray *counts;
} Sierra;

#define COUNT(self, lead, i)                                                                       \
  g_array_index ((self)->counts, float, (gsize) (lead) * (self)->n_samples + (i))

static void
sierra_clear (Sierra *self)
{
  g_strfreev (self->labels);
  g_clear_pointer (&self->counts, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Sierra, sierra_clear)

/* Version 1.04 describes the stored waveforms beside them; 1.03 only how they were acquired. */
static double
number_of (const Sierra *self, const char *attribute, const char *element, double fallback)
{
  return bw_xml_get_number (self->waveforms, attribute,
                            bw_xml_get_number (self->signal, element, fallback));
}

static gboolean
read_layout (Sierra *self, BwSource *source, GError **error)
{
  const char *listed = bw_xml_get (self->waveforms, "@leadlabels");
  const char *set = bw_xml_get (self->signal, "acquisitiontype");
  const gboolean is_standard = g_str_has_prefix (set, "STD-") || g_str_equal (set, "10-WIRE") ||
                               g_str_equal (set, "MIDA") || g_str_equal (set, "EASI");
  const double n_leads =
      number_of (self, "@numberofleads", "numberchannelsvalid", N_STANDARD_LEADS);

  self->rate_hz = number_of (self, "@samplespersecond", "samplingrate", 0);

  const double n_samples =
      round (bw_xml_get_number (self->waveforms, "@durationperchannel", 0) * self->rate_hz / 1000);

  if (!bw_check_channel_count (n_leads, error) ||
      !bw_check_extent (self->rate_hz, n_samples, 0, error) ||
      !bw_leads_check_room (source, n_leads * n_samples, error))
    return FALSE;
  if (n_leads < 1 || n_samples < 1)
    return BW_FAIL_DAMAGED (source, error);
  if (*listed == '\0' && !is_standard)
    return BW_FAIL_VARIANT (source, _ ("leads that are not named"), error);
  if (number_of (self, "@bitspersample", "bitspersample", 16) != 16 ||
      g_ascii_strcasecmp (bw_xml_get (self->signal, "signalsigned"), "False") == 0)
    return BW_FAIL_VARIANT (source, _ ("samples that are not of 16 bits"), error);
  self->n_leads = (guint) n_leads;
  self->n_samples = (guint) n_samples;
  self->labels =
      g_strsplit (*listed != '\0' ? listed : STANDARD_LEADS, " ", (int) self->n_leads + 1);
  return TRUE;
}

static gboolean
read_counts (Sierra *self, BwSource *source, GError **error)
{
  const char *text = bw_xml_get (self->waveforms, "");
  const char *encoding = bw_xml_get (self->waveforms, "@dataencoding");
  const char *method = bw_xml_get (self->waveforms, "@compression");

  if (*method == '\0' &&
      g_ascii_strcasecmp (bw_xml_get (self->waveforms, "@compressflag"), "False") != 0)
    method = bw_xml_get (self->waveforms, "@compressmethod");
  self->is_compressed = g_str_equal (method, "XLI");
  if (!self->is_compressed && *method != '\0' && !g_str_equal (method, "Uncompressed"))
    return BW_FAIL_VARIANT (source, method, error);

  if (g_str_equal (encoding, "Plain") && !self->is_compressed) {
    self->counts = bw_xml_parse_counts (text);
  } else if (!g_str_equal (encoding, "Base64")) {
    return BW_FAIL_VARIANT (source, encoding, error);
  } else if (self->is_compressed) {
    gsize size;
    g_autofree guint8 *bytes = g_base64_decode (text, &size);

    self->counts = bw_sierra_xli_decode (bytes, size, self->n_leads, self->n_samples);
  } else {
    self->counts = bw_xml_decode_counts (text);
  }
  /* With a wrong length, every lead but the first would be shifted. */
  if (self->counts == NULL || self->counts->len < self->n_leads * self->n_samples ||
      self->counts->len % self->n_samples != 0)
    return BW_FAIL_DAMAGED (source, error);
  return TRUE;
}

/* Compression stores four limb leads as what I and II do not explain of them, and some programs
 * that undo the compression leave them so. */
static gboolean
holds_residues (const Sierra *self, guint n)
{
  g_auto (GStrv) standard = g_strsplit (STANDARD_LEADS, " ", -1);
  double as_residue = 0;
  double as_lead = 0;

  for (guint k = 0; k < N_LIMB_LEADS; k++)
    if (k >= self->n_leads || self->labels[k] == NULL ||
        g_ascii_strcasecmp (self->labels[k], standard[k]) != 0)
      return FALSE;
  for (guint i = 0; i < n; i++) {
    as_residue += fabsf (COUNT (self, 2, i));
    as_lead += fabsf (COUNT (self, 1, i) - COUNT (self, 0, i) - COUNT (self, 2, i));
  }
  return self->is_compressed || as_residue < as_lead;
}

static void
restore_limb_leads (Sierra *self)
{
  for (guint i = 0; i < self->n_samples; i++) {
    const float first = COUNT (self, 0, i);
    const float second = COUNT (self, 1, i);
    const float third = second - first - COUNT (self, 2, i);

    COUNT (self, 2, i) = third;
    COUNT (self, 3, i) = -COUNT (self, 3, i) - floorf ((first + second) / 2);
    COUNT (self, 4, i) = floorf ((first - third) / 2) - COUNT (self, 4, i);
    COUNT (self, 5, i) = floorf ((second + third) / 2) - COUNT (self, 5, i);
  }
}

/* Where the stretch before @end begins in which no lead moves. */
static guint
start_of_level (const Sierra *self, guint end)
{
  guint start = end - 1;

  for (; start > 0; start--)
    for (guint lead = 0; lead < self->n_leads; lead++)
      if (COUNT (self, lead, start - 1) != COUNT (self, lead, end - 1))
        return start;
  return start;
}

/* The cart ends all leads with a rest, a square pulse of 1 mV and a rest. No heart is so level. */
static guint
find_end_of_ecg (const Sierra *self)
{
  const double earliest = self->n_samples - LONGEST_ENDING_S * self->rate_hz;
  guint end = self->n_samples;

  for (int part = 0; part < 3; part++) {
    const guint start = start_of_level (self, end);

    if (start == 0 || start < earliest || end - start < SHORTEST_PULSE_S * self->rate_hz)
      break;
    end = start;
  }
  return end;
}

static gboolean
add_leads (const Sierra *self, BwSource *source, guint n, GError **error)
{
  const guint n_labels = g_strv_length (self->labels);
  BwLead lead = {
    .unit = "uV",
    .rate_hz = self->rate_hz,
    .scale = number_of (self, "@resolution", "resolution",
                        bw_xml_get_number (self->signal, "signalresolution", 0)),
  };

  lead.offset = -lead.scale * number_of (self, "@signaloffset", "signaloffset", 0);
  if (!(lead.scale > 0))
    return BW_FAIL_DAMAGED (source, error);
  for (guint k = 0; k < self->n_leads; k++) {
    g_autoptr (GArray) counts = g_array_new (FALSE, FALSE, sizeof (float));

    lead.label = k < n_labels ? bw_cart_lead_spelling (self->labels[k]) : "";
    lead.counts = g_array_append_vals (counts, &COUNT (self, k, 0), n);

    BwChannel *channel = bw_leads_add (source, &lead, error);

    if (channel == NULL)
      return FALSE;
    channel->role = BW_ROLE_ECG;
  }
  return TRUE;
}

static void
read_patient (BwSource *source, const BwXml *root)
{
  const BwXml *patient = bw_xml_find (root, "patient/generalpatientdata");
  g_autofree char *moment = g_strconcat (bw_xml_get (root, "dataacquisition@date"), " ",
                                         bw_xml_get (root, "dataacquisition@time"), NULL);

  bw_source_set_identifier (source, bw_xml_get (patient, "MRN"));
  bw_source_set_identifier (source, bw_xml_get (patient, "patientid"));
  bw_source_set_name (source, bw_xml_get (patient, "name/firstname"),
                      bw_xml_get (patient, "name/lastname"));
  bw_source_set_sex (source, bw_xml_get (patient, "sex"));
  bw_cart_set_birth_date (source, bw_xml_get (patient, "age/dateofbirth"));
  source->start = bw_clock_parse (moment);
}

gboolean
bw_sierra_sniff (const BwHead *head)
{
  return bw_xml_head_has_root (head, "restingecgdata");
}

gboolean
bw_sierra_open (BwSource *source, const BwOptions *options, GCancellable *cancellable,
                GError **error)
{
  g_autoptr (BwXml) root = bw_xml_read (source->path, cancellable, error);
  const char *version = bw_xml_get (root, "documentinfo/documentversion");
  g_auto (Sierra) self = {
    .signal = bw_xml_find (root, "dataacquisition/signalcharacteristics"),
    .waveforms = bw_xml_find (root, "waveforms/parsedwaveforms"),
  };

  if (root == NULL)
    return FALSE;
  if (!g_str_has_prefix (version, "1.03") && !g_str_has_prefix (version, "1.04")) {
    g_autofree char *variant = g_strdup_printf (_ ("version %.20s"), version);

    return BW_FAIL_VARIANT (source, variant, error);
  }
  if (self.waveforms == NULL)
    return BW_FAIL_NO_RHYTHM (source, error);
  if (!read_layout (&self, source, error) || !read_counts (&self, source, error))
    return FALSE;

  const guint n = find_end_of_ecg (&self);

  if (holds_residues (&self, n))
    restore_limb_leads (&self);
  read_patient (source, root);
  return add_leads (&self, source, n, error);
}
