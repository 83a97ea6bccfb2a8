/* SPDX-License-Identifier: GPL-3.0-or-later */

/* HL7 annotated ECG: series, each of sets of sequences, of which one gives the times. */

#include "formats/clinical/bw-aecg.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-leads.h"
#include "formats/bw-limits.h"
#include "formats/bw-patient-fields.h"
#include "formats/bw-xml-tree.h"
#include "formats/bw-xml.h"
#include "formats/clinical/bw-cart-codes.h"

#define LEAD_PREFIX "MDC_ECG_LEAD_"
#define SUBJECT "componentOf/timepointEvent/componentOf/subjectAssignment/subject/trialSubject"

/* A set of sequences, which are leads recorded together. */
typedef struct {
  const BwXml *series;
  const BwXml *set;
  const BwXml *times;
  double interval_s;
  gint64 n_samples;
} Strip;

static gint64
count_words (const char *text)
{
  gint64 n = 0;

  for (const char *at = text; *at != '\0'; at++)
    n += !g_ascii_isspace (*at) && (at == text || g_ascii_isspace (at[-1]));
  return n;
}

static double
seconds_of (const BwXml *quantity)
{
  const char *unit = bw_xml_get (quantity, "@unit");

  return bw_xml_get_number (quantity, "@value", 0) * (*unit != '\0' ? bw_unit_seconds (unit) : 1);
}

static gboolean
is_time (const BwXml *component)
{
  return g_str_has_prefix (bw_xml_get (component, "sequence/code@code"), "TIME_");
}

static Strip
describe_strip (const BwXml *series, const BwXml *set)
{
  Strip strip = { .series = series, .set = set };

  for (const BwXml *part = bw_xml_find (set, "component"); part != NULL; part = bw_xml_next (part))
    if (is_time (part))
      strip.times = bw_xml_find (part, "sequence/value");
    else if (strip.n_samples == 0)
      strip.n_samples = count_words (bw_xml_get (part, "sequence/value/digits"));
  strip.interval_s = seconds_of (bw_xml_find (strip.times, "increment"));
  return strip;
}

/* Median beats are series derived from these, and lie deeper. */
static GArray *
list_strips (const BwXml *root)
{
  GArray *strips = g_array_new (FALSE, FALSE, sizeof (Strip));

  for (const BwXml *outer = bw_xml_find (root, "component"); outer != NULL;
       outer = bw_xml_next (outer)) {
    const BwXml *series = bw_xml_find (outer, "series");

    if (g_str_equal (bw_xml_get (series, "code@code"), "REPRESENTATIVE_BEAT"))
      continue;
    for (const BwXml *inner = bw_xml_find (series, "component"); inner != NULL;
         inner = bw_xml_next (inner)) {
      const Strip strip = describe_strip (series, bw_xml_find (inner, "sequenceSet"));

      if (strip.set != NULL)
        g_array_append_val (strips, strip);
    }
  }
  return strips;
}

static double
millivolts_in (const BwXml *quantity)
{
  return bw_leads_unit_millivolts (bw_xml_get (quantity, "@unit"));
}

static gboolean
add_lead (BwSource *source, const BwXml *sequence, double rate_hz, GError **error)
{
  const char *code = bw_xml_get (sequence, "code@code");
  const gboolean is_ecg = g_str_has_prefix (code, LEAD_PREFIX);
  const BwXml *scale = bw_xml_find (sequence, "value/scale");
  const BwXml *origin = bw_xml_find (sequence, "value/origin");
  const char *digits = bw_xml_get (sequence, "value/digits");

  if (scale == NULL || bw_xml_find (sequence, "value/digits") == NULL)
    return BW_FAIL_VARIANT (source, _ ("samples that are not listed as digits"), error);
  if (!bw_leads_check_room (source, (double) count_words (digits), error))
    return FALSE;

  g_autoptr (GArray) counts = bw_xml_parse_counts (digits);
  BwLead lead = {
    .label = is_ecg ? bw_cart_lead_spelling (code + strlen (LEAD_PREFIX)) : code,
    .unit = bw_xml_get (scale, "@unit"),
    .rate_hz = rate_hz,
    .scale = bw_xml_get_number (scale, "@value", 0),
    .offset = bw_xml_get_number (origin, "@value", 0),
    .counts = counts,
  };

  if (counts == NULL || lead.scale == 0)
    return BW_FAIL_DAMAGED (source, error);
  if (counts->len == 0)
    return TRUE;
  if (millivolts_in (scale) > 0 && millivolts_in (origin) > 0)
    lead.offset *= millivolts_in (origin) / millivolts_in (scale);

  BwChannel *channel = bw_leads_add (source, &lead, error);

  if (channel != NULL && is_ecg)
    channel->role = BW_ROLE_ECG;
  return channel != NULL;
}

static gboolean
add_strip (BwSource *source, const Strip *strip, GError **error)
{
  if (!(strip->interval_s > 0))
    return BW_FAIL_VARIANT (source, _ ("no fixed sampling rate"), error);
  for (const BwXml *part = bw_xml_find (strip->set, "component"); part != NULL;
       part = bw_xml_next (part))
    if (!is_time (part) &&
        !add_lead (source, bw_xml_find (part, "sequence"), 1 / strip->interval_s, error))
      return FALSE;
  return TRUE;
}

static GDateTime *
read_start (const BwXml *root, const Strip *strip)
{
  static const char *const places[] = { "effectiveTime/low@value", "effectiveTime/center@value",
                                        "effectiveTime@value" };
  const BwXml *const holders[] = { strip->series, root };
  const double offset_s = seconds_of (bw_xml_find (strip->times, "head"));
  GDateTime *absolute = bw_cart_parse_time (bw_xml_get (strip->times, "head@value"));

  if (absolute != NULL)
    return absolute;
  for (gsize i = 0; i < G_N_ELEMENTS (holders); i++)
    for (gsize k = 0; k < G_N_ELEMENTS (places); k++) {
      g_autoptr (GDateTime) start = bw_cart_parse_time (bw_xml_get (holders[i], places[k]));

      if (start != NULL)
        return g_date_time_add_seconds (start, fabs (offset_s) < BW_MAX_DURATION_S ? offset_s : 0);
    }
  return NULL;
}

static void
read_patient (BwSource *source, const BwXml *subject)
{
  const BwXml *person = bw_xml_find (subject, "subjectDemographicPerson");

  bw_source_set_identifier (source, bw_xml_get (subject, "id@extension"));
  bw_source_set_name (source, NULL, bw_xml_get (person, "name"));
  bw_source_set_name (source, bw_xml_get (person, "name/given"),
                      bw_xml_get (person, "name/family"));
  bw_source_set_sex (source, bw_xml_get (person, "administrativeGenderCode@code"));
  bw_cart_set_birth_date (source, bw_xml_get (person, "birthTime@value"));
}

static gboolean
are_simultaneous (const Strip *a, const Strip *b)
{
  return a->series == b->series && a->n_samples == b->n_samples && a->interval_s == b->interval_s &&
         g_str_equal (bw_xml_get (a->times, "head@value"), bw_xml_get (b->times, "head@value"));
}

gboolean
bw_aecg_sniff (const BwHead *head)
{
  return bw_xml_head_has_root (head, "AnnotatedECG");
}

gboolean
bw_aecg_open (BwSource *source, const BwOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (BwXml) root = bw_xml_read (source->path, cancellable, error);
  g_autoptr (GArray) strips = list_strips (root);

  if (root == NULL)
    return FALSE;
  if (strips->len == 0)
    return BW_FAIL_NO_RHYTHM (source, error);

  const Strip *longest = &g_array_index (strips, Strip, 0);

  for (guint i = 1; i < strips->len; i++) {
    const Strip *strip = &g_array_index (strips, Strip, i);

    if ((double) strip->n_samples * strip->interval_s >
        (double) longest->n_samples * longest->interval_s)
      longest = strip;
  }
  for (guint i = 0; i < strips->len; i++) {
    const Strip *strip = &g_array_index (strips, Strip, i);

    if (!are_simultaneous (strip, longest))
      bw_reader_warn_other_strips (source);
    else if (!add_strip (source, strip, error))
      return FALSE;
  }
  read_patient (source, bw_xml_find (root, SUBJECT));
  source->start = read_start (root, longest);
  return TRUE;
}
