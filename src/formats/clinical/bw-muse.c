/* SPDX-License-Identifier: GPL-3.0-or-later */

/* GE MUSE XML: a median beat and a rhythm, each as eight or more leads in Base64. */

#include "formats/clinical/bw-muse.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-leads.h"
#include "formats/bw-patient-fields.h"
#include "formats/bw-xml-tree.h"
#include "formats/bw-xml.h"
#include "formats/clinical/bw-cart-codes.h"

/* Dates have the month first, unless they begin with the year. */
static gboolean
parse_stamp (const char *text, BwStamp *stamp)
{
  return bw_stamp_parse (text, text + strlen (text), BW_DATE_ORDER_MDY, stamp) && stamp->has_date;
}

static void
read_patient (BwSource *source, const BwXml *root)
{
  const BwXml *patient = bw_xml_find (root, "PatientDemographics");
  g_autofree char *moment =
      g_strconcat (bw_xml_get (root, "TestDemographics/AcquisitionDate"), " ",
                   bw_xml_get (root, "TestDemographics/AcquisitionTime"), NULL);
  BwStamp stamp;

  bw_source_set_identifier (source, bw_xml_get (patient, "PatientID"));
  bw_source_set_name (source, bw_xml_get (patient, "PatientFirstName"),
                      bw_xml_get (patient, "PatientLastName"));
  bw_source_set_sex (source, bw_xml_get (patient, "Gender"));
  if (parse_stamp (bw_xml_get (patient, "DateofBirth"), &stamp))
    bw_source_set_birth_date (source, stamp.year, stamp.month, stamp.day);
  if (parse_stamp (moment, &stamp) && stamp.has_time)
    source->start = bw_clock_from_stamp (&stamp);
}

static gboolean
add_lead (BwSource *source, const BwXml *data, double rate_hz, GError **error)
{
  g_autoptr (GArray) counts = bw_xml_decode_counts (bw_xml_get (data, "WaveFormData"));
  const BwLead lead = {
    .label = bw_cart_lead_spelling (bw_xml_get (data, "LeadID")),
    .unit = bw_xml_find (data, "LeadAmplitudeUnits") != NULL
                ? bw_xml_get (data, "LeadAmplitudeUnits")
                : "uV",
    .rate_hz = rate_hz,
    .scale = bw_xml_get_number (data, "LeadAmplitudeUnitsPerBit", 0),
    .counts = counts,
  };

  if (bw_xml_get_number (data, "LeadSampleSize", 2) != 2)
    return BW_FAIL_VARIANT (source, _ ("samples that are not of 16 bits"), error);
  if (bw_xml_get_number (data, "LeadTimeOffset", 0) != 0)
    return BW_FAIL_VARIANT (source, _ ("leads recorded one after another"), error);
  if (lead.scale == 0)
    return BW_FAIL_DAMAGED (source, error);
  if (counts->len < bw_xml_get_number (data, "LeadSampleCountTotal", 0))
    bw_reader_warn_cut_short (source);

  BwChannel *channel = bw_leads_add (source, &lead, error);

  if (channel != NULL)
    channel->role = BW_ROLE_ECG;
  return channel != NULL;
}

gboolean
bw_muse_sniff (const BwHead *head)
{
  return bw_xml_head_has_root (head, "RestingECG");
}

gboolean
bw_muse_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwXml) root = bw_xml_read (source->path, cancellable, error);
  const BwXml *rhythm = bw_xml_find (root, "Waveform");

  if (root == NULL)
    return FALSE;
  while (rhythm != NULL && g_ascii_strcasecmp (bw_xml_get (rhythm, "WaveformType"), "Rhythm") != 0)
    rhythm = bw_xml_next (rhythm);
  if (rhythm == NULL)
    return BW_FAIL_NO_RHYTHM (source, error);

  const double rate_hz = bw_xml_get_number (rhythm, "SampleBase", 0) *
                         pow (10, bw_xml_get_number (rhythm, "SampleExponent", 0));

  for (const BwXml *data = bw_xml_find (rhythm, "LeadData"); data != NULL;
       data = bw_xml_next (data))
    if (!add_lead (source, data, rate_hz, error))
      return FALSE;
  read_patient (source, root);
  return bw_leads_complete_limbs (source, error);
}
