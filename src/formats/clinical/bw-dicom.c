/* SPDX-License-Identifier: GPL-3.0-or-later */

/* DICOM waveforms (PS3.3, C.10.9): groups of channels, whose samples come in turn. */

#include "formats/clinical/bw-dicom.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/bw-limits.h"
#include "formats/bw-patient-fields.h"
#include "formats/clinical/bw-cart-codes.h"
#include "formats/clinical/bw-dicom-set.h"

#define WAVEFORM_CLASSES "1.2.840.10008.5.1.4.1.1.9."
/* A derived group this short is an averaged beat, whatever its label. */
#define LONGEST_MEDIAN_S 2.4
#define SAME_TIME_S 0.05

enum {
  TAG_CHARACTER_SET = 0x00080005,
  TAG_CLASS = 0x00080016,
  TAG_STUDY_DATE = 0x00080020,
  TAG_CONTENT_DATE = 0x00080023,
  TAG_ACQUISITION_TIME = 0x0008002a,
  TAG_STUDY_TIME = 0x00080030,
  TAG_CONTENT_TIME = 0x00080033,
  TAG_CODE_VALUE = 0x00080100,
  TAG_CODE_MEANING = 0x00080104,
  TAG_TIME_ZONE = 0x00080201,
  TAG_PATIENT_NAME = 0x00100010,
  TAG_PATIENT_ID = 0x00100020,
  TAG_BIRTH_DATE = 0x00100030,
  TAG_SEX = 0x00100040,
  TAG_SPECIES = 0x00102201,
  TAG_GROUP_OFFSET_MS = 0x00181068,
  TAG_ORIGINALITY = 0x003a0004,
  TAG_CHANNEL_COUNT = 0x003a0005,
  TAG_SAMPLE_COUNT = 0x003a0010,
  TAG_RATE = 0x003a001a,
  TAG_GROUP_LABEL = 0x003a0020,
  TAG_CHANNELS = 0x003a0200,
  TAG_CHANNEL_LABEL = 0x003a0203,
  TAG_CHANNEL_SOURCE = 0x003a0208,
  TAG_SENSITIVITY = 0x003a0210,
  TAG_UNITS = 0x003a0211,
  TAG_CORRECTION = 0x003a0212,
  TAG_BASELINE = 0x003a0213,
  TAG_DOCUMENT = 0x00420011,
  TAG_WAVEFORMS = 0x54000100,
  TAG_BITS_ALLOCATED = 0x54001004,
  TAG_INTERPRETATION = 0x54001006,
  TAG_PADDING = 0x5400100a,
  TAG_DATA = 0x54001010,
};

typedef struct {
  const BwDicomNode *item;
  gboolean is_rhythm;
  gboolean has_ecg;
  double offset_s;
  double duration_s;
} Group;

static const char *
find_encoding (const BwDicomNode *top)
{
  static const struct {
    const char *term;
    const char *encoding;
  } sets[] = {
    { "IR 87", "ISO-2022-JP-3" }, { "IR 101", "ISO-8859-2" }, { "IR 109", "ISO-8859-3" },
    { "IR 110", "ISO-8859-4" },   { "IR 144", "ISO-8859-5" }, { "IR 127", "ISO-8859-6" },
    { "IR 126", "ISO-8859-7" },   { "IR 138", "ISO-8859-8" }, { "IR 148", "ISO-8859-9" },
    { "IR 166", "TIS-620" },      { "IR 13", "CP932" },       { "GB", "GB18030" },
  };
  g_autofree char *terms = bw_dicom_text (top, TAG_CHARACTER_SET, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (sets); i++)
    if (strstr (terms, sets[i].term) != NULL)
      return sets[i].encoding;
  return NULL;
}

static void
read_patient (BwSource *source, const BwDicomNode *top, const char *encoding)
{
  g_autofree char *name = bw_dicom_text (top, TAG_PATIENT_NAME, encoding);
  g_autofree char *identifier = bw_dicom_text (top, TAG_PATIENT_ID, encoding);
  g_autofree char *birth_date = bw_dicom_text (top, TAG_BIRTH_DATE, NULL);
  g_autofree char *sex = bw_dicom_text (top, TAG_SEX, NULL);
  g_autofree char *species = bw_dicom_text (top, TAG_SPECIES, encoding);
  /* The name may come in up to three scripts, each as family^given^middle. */
  g_auto (GStrv) scripts = g_strsplit (name, "=", -1);

  for (char **script = scripts; *script != NULL && source->subject == NULL; script++) {
    g_auto (GStrv) parts = g_strsplit (*script, "^", -1);

    if (parts[0] != NULL)
      bw_source_set_name (source, parts[1], parts[0]);
  }
  bw_source_set_identifier (source, identifier);
  bw_cart_set_birth_date (source, birth_date);
  bw_source_set_sex (source, sex);
  source->species = bw_species_from_name (species);
}

static GDateTime *
read_start (const BwDicomNode *top, double offset_s)
{
  static const guint32 pairs[][2] = { { TAG_ACQUISITION_TIME, G_MAXUINT32 },
                                      { TAG_CONTENT_DATE, TAG_CONTENT_TIME },
                                      { TAG_STUDY_DATE, TAG_STUDY_TIME } };
  g_autofree char *zone = bw_dicom_text (top, TAG_TIME_ZONE, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (pairs) && fabs (offset_s) < BW_MAX_DURATION_S; i++) {
    g_autofree char *date = bw_dicom_text (top, pairs[i][0], NULL);
    g_autofree char *time = bw_dicom_text (top, pairs[i][1], NULL);
    g_autofree char *whole = g_strconcat (date, time, zone, NULL);
    g_autoptr (GDateTime) start = bw_cart_parse_time (whole);

    if (start != NULL)
      return g_date_time_add_seconds (start, offset_s);
  }
  return NULL;
}

/* Coded as “5.6.3-9-2” in the SCP-ECG scheme, or as “2:2” in that of ISO 11073. */
static gboolean
read_lead_code (const BwDicomNode *channel, guint *code)
{
  static const char *const prefixes[] = { "5.6.3-9-", "2:" };
  g_autofree char *value =
      bw_dicom_text (bw_dicom_first_item (channel, TAG_CHANNEL_SOURCE), TAG_CODE_VALUE, NULL);
  guint64 number;

  for (gsize i = 0; i < G_N_ELEMENTS (prefixes); i++)
    if (g_str_has_prefix (value, prefixes[i]) &&
        g_ascii_string_to_unsigned (value + strlen (prefixes[i]), 10, 0, G_MAXUINT8, &number,
                                    NULL)) {
      *code = (guint) number;
      return TRUE;
    }
  return FALSE;
}

static char *
read_label (const BwDicomNode *channel, const char *encoding, gboolean *is_ecg)
{
  guint code;

  *is_ecg = read_lead_code (channel, &code);
  if (*is_ecg && bw_cart_lead_name (code) != NULL)
    return g_strdup (bw_cart_lead_name (code));

  g_autofree char *label = bw_dicom_text (channel, TAG_CHANNEL_LABEL, encoding);

  if (*label != '\0')
    return g_steal_pointer (&label);
  return bw_dicom_text (bw_dicom_first_item (channel, TAG_CHANNEL_SOURCE), TAG_CODE_MEANING,
                        encoding);
}

static Group
describe_group (const BwDicomNode *item)
{
  const BwDicomNode *channels = bw_dicom_find (item, TAG_CHANNELS);
  g_autofree char *label = bw_dicom_text (item, TAG_GROUP_LABEL, NULL);
  g_autofree char *originality = bw_dicom_text (item, TAG_ORIGINALITY, NULL);
  Group group = {
    .item = item,
    .offset_s = bw_dicom_decimal (item, TAG_GROUP_OFFSET_MS, 0) / 1000,
    .duration_s = bw_dicom_binary (item, TAG_SAMPLE_COUNT, BW_SAMPLE_UINT32, 0) /
                  bw_dicom_decimal (item, TAG_RATE, 0),
  };
  const gboolean is_short_and_derived =
      g_str_equal (originality, "DERIVED") && group.duration_s <= LONGEST_MEDIAN_S;

  group.is_rhythm = !is_short_and_derived && strcasestr (label, "median") == NULL &&
                    strcasestr (label, "average") == NULL &&
                    strcasestr (label, "representative") == NULL;
  for (guint i = 0; channels != NULL && i < channels->children->len && !group.has_ecg; i++) {
    g_autofree char *name = read_label (channels->children->pdata[i], NULL, &group.has_ecg);

    group.has_ecg = group.has_ecg || bw_label_role (name, "") == BW_ROLE_ECG;
  }
  return group;
}

static BwSampleType
find_sample_type (const char *interpretation)
{
  static const char *const names[] = {
    [BW_SAMPLE_INT8] = "SB",   [BW_SAMPLE_UINT8] = "UB", [BW_SAMPLE_INT16] = "SS",
    [BW_SAMPLE_UINT16] = "US", [BW_SAMPLE_INT32] = "SL", [BW_SAMPLE_UINT32] = "UL",
    [BW_SAMPLE_INT64] = "SV",  [BW_SAMPLE_UINT64] = "UV"
  };

  for (BwSampleType type = BW_SAMPLE_INT8; type <= BW_SAMPLE_UINT64; type++)
    if (g_str_equal (interpretation, names[type]))
      return type;
  return BW_SAMPLE_NONE;
}

static gboolean
add_channel (BwSource *source, const BwDicomNode *item, BwLead lead, const char *encoding,
             GError **error)
{
  gboolean is_ecg;
  g_autofree char *label = read_label (item, encoding, &is_ecg);
  g_autofree char *unit =
      bw_dicom_text (bw_dicom_first_item (item, TAG_UNITS), TAG_CODE_VALUE, NULL);
  const double sensitivity = bw_dicom_decimal (item, TAG_SENSITIVITY, 0);

  lead.label = label;
  lead.unit = g_str_equal (unit, "mm[Hg]") ? "mmHg" : unit;
  lead.scale = sensitivity * bw_dicom_decimal (item, TAG_CORRECTION, 1);
  lead.offset = bw_dicom_decimal (item, TAG_BASELINE, 0);
  if (lead.scale == 0) {
    lead.unit = "";
    lead.scale = 1;
  }

  BwChannel *channel = bw_leads_add (source, &lead, error);

  if (channel != NULL && is_ecg)
    channel->role = BW_ROLE_ECG;
  return channel != NULL;
}

static gboolean
add_group (BwSource *source, const BwDicomNode *item, const char *encoding, GError **error)
{
  const BwDicomNode *channels = bw_dicom_find (item, TAG_CHANNELS);
  const BwDicomNode *data = bw_dicom_find (item, TAG_DATA);
  g_autofree char *interpretation = bw_dicom_text (item, TAG_INTERPRETATION, NULL);
  const BwSampleType type = find_sample_type (interpretation);
  const gint64 size = bw_sample_type_get_size (type);
  const gint64 n_channels = (gint64) bw_dicom_binary (item, TAG_CHANNEL_COUNT, BW_SAMPLE_UINT16, 0);
  const gint64 n_promised = (gint64) bw_dicom_binary (item, TAG_SAMPLE_COUNT, BW_SAMPLE_UINT32, 0);

  if (data == NULL || channels == NULL || n_channels == 0 || channels->children->len != n_channels)
    return BW_FAIL_DAMAGED (source, error);
  if (type == BW_SAMPLE_NONE) {
    g_autofree char *variant = g_strdup_printf (_ ("samples of type %s"), interpretation);

    return BW_FAIL_VARIANT (source, variant, error);
  }
  if (bw_dicom_binary (item, TAG_BITS_ALLOCATED, BW_SAMPLE_UINT16, 0) != 8.0 * (double) size)
    return BW_FAIL_DAMAGED (source, error);

  BwLead lead = {
    .rate_hz = bw_dicom_decimal (item, TAG_RATE, 0),
    .file = data->file,
    .n_stored = MIN (n_promised, data->size / (size * n_channels)),
    .frame_bytes = size * n_channels,
    .per_frame = 1,
    .type = type,
    .big_endian = data->big_endian,
    .has_gap_count = TRUE,
    .gap_count = bw_dicom_binary (item, TAG_PADDING, type, NAN),
  };

  /* Some carts pad with zero, which is a sample like any other. */
  if (lead.gap_count == 0)
    lead.has_gap_count = FALSE;
  if (lead.n_stored < n_promised)
    bw_reader_warn_cut_short (source);
  for (guint i = 0; i < n_channels; i++) {
    lead.start = data->offset + i * size;
    if (!add_channel (source, channels->children->pdata[i], lead, encoding, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
is_better (const Group *group, const Group *best)
{
  if (!group->is_rhythm || best->item == NULL)
    return group->is_rhythm;
  if (group->has_ecg != best->has_ecg)
    return group->has_ecg;
  return group->duration_s > best->duration_s;
}

static gboolean
is_of_waveform_class (const BwDicomNode *top)
{
  g_autofree char *class = bw_dicom_text (top, TAG_CLASS, NULL);

  return g_str_has_prefix (class, WAVEFORM_CLASSES);
}

gboolean
bw_dicom_sniff (const BwHead *head)
{
  const guint16 group = bw_le16 (head->bytes);

  /* What comes over a hospital's network is often saved without the preamble. */
  return memcmp (head->bytes + 128, "DICM", 4) == 0 ||
         ((group == 2 || group == 8) &&
          memmem (head->bytes, head->size, WAVEFORM_CLASSES, strlen (WAVEFORM_CLASSES)) != NULL);
}

gboolean
bw_dicom_open (BwSource *source, const BwOptions *options, GCancellable *cancellable,
               GError **error)
{
  g_autoptr (BwDicomNode) top = bw_dicom_read (source, cancellable, error);
  const BwDicomNode *waveforms = bw_dicom_find (top, TAG_WAVEFORMS);
  Group best = { 0 };

  if (top == NULL)
    return FALSE;
  if (waveforms == NULL && is_of_waveform_class (top))
    return BW_FAIL_DAMAGED (source, error);
  if (waveforms == NULL && bw_dicom_find (top, TAG_DOCUMENT) == NULL)
    return BW_FAIL (error, BW_ERROR_SIDE_FILE,
                    _ ("This DICOM file holds an image or an index, and no waveform. Export the "
                       "ECG as a DICOM waveform."));
  for (guint i = 0; waveforms != NULL && i < waveforms->children->len; i++) {
    const Group group = describe_group (waveforms->children->pdata[i]);

    if (is_better (&group, &best))
      best = group;
  }
  if (best.item == NULL)
    return BW_FAIL_NO_RHYTHM (source, error);

  const char *encoding = find_encoding (top);

  if (!add_group (source, best.item, encoding, error))
    return FALSE;
  /* Pressures and further leads of the same moments come in groups of their own. */
  for (guint i = 0; i < waveforms->children->len; i++) {
    const Group group = describe_group (waveforms->children->pdata[i]);

    if (group.item == best.item || !group.is_rhythm)
      continue;
    if (!(fabs (group.offset_s - best.offset_s) < SAME_TIME_S &&
          fabs (group.duration_s - best.duration_s) < SAME_TIME_S))
      bw_reader_warn_other_strips (source);
    else if (!add_group (source, group.item, encoding, error))
      return FALSE;
  }
  read_patient (source, top, encoding);
  source->start = read_start (top, best.offset_s);
  return TRUE;
}
