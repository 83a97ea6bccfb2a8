/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The table of formats, through which every recording is opened. */

#include "formats/bw-formats.h"

#include <glib/gi18n.h>

#include "base/bw-number.h"
#include "formats/archives/bw-archive.h"
#include "formats/archives/bw-unpack.h"
#include "formats/bw-reader.h"
#include "formats/bw-sound.h"
#include "formats/bw-xml.h"
#include "formats/clinical/bw-aecg.h"
#include "formats/clinical/bw-dicom.h"
#include "formats/clinical/bw-mfer.h"
#include "formats/clinical/bw-muse.h"
#include "formats/clinical/bw-scp.h"
#include "formats/clinical/bw-sierra.h"
#include "formats/devices/bw-atc.h"
#include "formats/devices/bw-fit.h"
#include "formats/devices/bw-hrm.h"
#include "formats/devices/bw-ishne.h"
#include "formats/edf/bw-edf.h"
#include "formats/laboratory/bw-acq.h"
#include "formats/laboratory/bw-mat.h"
#include "formats/text/bw-text.h"
#include "formats/wfdb/bw-wfdb-annotations.h"
#include "formats/wfdb/bw-wfdb-header.h"
#include "formats/wfdb/bw-wfdb.h"
#include "formats/workbooks/bw-workbook.h"

static gboolean
sniff_archive (const BwHead *head)
{
  const BwPacking packing = bw_packing_of_head (head);

  return packing != BW_PACKING_NONE && packing != BW_PACKING_DOCUMENT;
}

static gboolean
sniff_cardiosoft (const BwHead *head)
{
  return bw_xml_head_has_root (head, "CardiologyXML");
}

static gboolean
sniff_mortara (const BwHead *head)
{
  return bw_xml_head_has_root (head, "ECG") &&
         strstr ((const char *) head->bytes, "ACQUISITION_TIME") != NULL;
}

static gboolean
sniff_schiller (const BwHead *head)
{
  return bw_xml_head_has_root (head, "SchillerEDI");
}

static gboolean
sniff_other_xml (const BwHead *head)
{
  return bw_xml_head_has_root (head, NULL);
}

/* A workbook with a password is kept in the same container. */
static gboolean
sniff_old_workbook (const BwHead *head)
{
  return memcmp (head->bytes, "\xd0\xcf\x11\xe0", 4) == 0 &&
         (bw_path_has_ending (head->path, ".xls") || bw_path_has_ending (head->path, ".xlsx"));
}

#define MOST_ENDINGS 4
/* Enough for a recording and its notes. More are for opening as a folder. */
#define MOST_TRIED_MEMBERS 200

typedef struct {
  const char *name;
  /* What its files are usually called. Only the content decides how one is read. */
  const char *endings[MOST_ENDINGS + 1];
  BwSniffFunc *sniff;
  /* NULL for an archive, and for a format that is only recognised. */
  BwOpenFunc *open;
  /* The signature is weak enough for a WFDB signal file to match by chance. */
  gboolean weak;
  /* In a folder, such a file is passed over without a word. */
  gboolean rarely_a_recording;
  /* Endings that many other files have too. */
  const char *shared_endings[MOST_ENDINGS + 1];
} Format;

static const Format formats[] = {
  { "EDF", { ".edf", ".bdf" }, bw_edf_sniff, bw_edf_open },
  { "ISHNE", { ".ecg" }, bw_ishne_sniff, bw_ishne_open },
  { "Kardia", { ".atc" }, bw_atc_sniff, bw_atc_open },
  { "Polar HRM", { ".hrm" }, bw_hrm_sniff, bw_hrm_open },
  { "SCP-ECG", { ".scp" }, bw_scp_sniff, bw_scp_open, .weak = TRUE },
  { "DICOM", { ".dcm" }, bw_dicom_sniff, bw_dicom_open },
  { "MFER", { ".mwf", ".mfer" }, bw_mfer_sniff, bw_mfer_open },
  { "HL7 aECG", { NULL }, bw_aecg_sniff, bw_aecg_open, .shared_endings = { ".xml" } },
  { "GE MUSE", { NULL }, bw_muse_sniff, bw_muse_open },
  { "Philips Sierra", { NULL }, bw_sierra_sniff, bw_sierra_open },
  { "FIT", { ".fit" }, bw_fit_sniff, bw_fit_open },
  { "MAT", { NULL }, bw_mat_sniff, bw_mat_open, .weak = TRUE, .shared_endings = { ".mat" } },
  { "Workbook",
    { NULL },
    bw_workbook_sniff,
    bw_workbook_open,
    .shared_endings = { ".xlsx", ".ods" } },
  { "Archive",
    { ".zip" },
    sniff_archive,
    .weak = TRUE,
    .shared_endings = { ".gz", ".tgz", ".tar" } },
  { "Sound", { ".wav", ".flac", ".ogg" }, bw_sound_sniff, bw_sound_open, .weak = TRUE },
  { "WFDB", { ".hea" }, bw_wfdb_sniff, bw_wfdb_open, .shared_endings = { ".dat", ".atr" } },
  { "AcqKnowledge", { ".acq" }, bw_acq_sniff, bw_acq_open, .weak = TRUE },
  { "GE CardioSoft XML", { NULL }, sniff_cardiosoft },
  { "Mortara XML", { NULL }, sniff_mortara },
  { "Schiller XML", { NULL }, sniff_schiller },
  { "XML", { NULL }, sniff_other_xml, .rarely_a_recording = TRUE },
  { "Excel XLS", { NULL }, sniff_old_workbook, .rarely_a_recording = TRUE },
  { "Text",
    { ".csv" },
    bw_text_sniff,
    bw_text_open,
    .weak = TRUE,
    .shared_endings = { ".txt", ".tsv" } },
};

static gboolean
is_named_like_recording (const char *path)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    for (const char *const *ending = formats[i].endings; *ending != NULL; ending++)
      if (bw_path_has_ending (path, *ending))
        return TRUE;
  return FALSE;
}

/* Published data sets come with these, and prose can hold enough numbers to pass for a table. */
static gboolean
is_named_like_notes (const char *path)
{
  static const char *const names[] = { "README",  "LICENSE",    "LICENCE", "COPYING",
                                       "CHANGES", "SHA256SUMS", "MD5SUMS" };
  g_autofree char *stem = bw_path_stem (path);

  return bw_name_index (names, G_N_ELEMENTS (names), stem) >= 0;
}

gboolean
bw_path_is_worth_opening (const char *path, BwContent content)
{
  static const char *const side_endings[] = { ".env.csv", ".json", ".jsonl", ".md", ".html", ".xml",
                                              ".xws",     ".log",  ".py",    ".m",  ".svg",  ".pdf",
                                              "~",        ".part", ".tmp",   NULL };

  if (content == BW_CONTENT_RECORDING && bw_path_has_ending (path, ".xml"))
    return TRUE;
  if (content == BW_CONTENT_TEXT && is_named_like_notes (path))
    return FALSE;
  for (const char *const *ending = side_endings; *ending != NULL; ending++)
    if (bw_path_has_ending (path, *ending))
      return FALSE;
  /* A file that is named like a recording and is not one deserves its error. */
  return content != BW_CONTENT_UNKNOWN || is_named_like_recording (path);
}

GPtrArray *
bw_formats_list_endings (void)
{
  GPtrArray *endings = g_ptr_array_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    for (const char *const *ending = formats[i].endings; *ending != NULL; ending++)
      g_ptr_array_add (endings, (gpointer) *ending);
    for (const char *const *ending = formats[i].shared_endings; *ending != NULL; ending++)
      g_ptr_array_add (endings, (gpointer) *ending);
  }
  return endings;
}

static gboolean
recognise (const char *path, const Format **format, GError **error)
{
  g_autoptr (BwFile) file = bw_file_open (path, error);
  g_autofree BwHead *head = g_new0 (BwHead, 1);

  *format = NULL;
  if (file == NULL)
    return FALSE;
  if (file->size == 0)
    return BW_FAIL (error, BW_ERROR_UNREADABLE,
                    _ ("The file is empty. Copy it from the recorder again."));
  head->path = path;
  head->size = MIN (file->size, BW_HEAD_SIZE);
  if (!bw_file_read (file, 0, (gint64) head->size, head->bytes, error))
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (formats) && *format == NULL; i++)
    if (formats[i].sniff (head))
      *format = &formats[i];
  return TRUE;
}

BwContent
bw_content_of (const char *path)
{
  const Format *format;

  if (!recognise (path, &format, NULL) || format == NULL || format->rarely_a_recording)
    return BW_CONTENT_UNKNOWN;
  if (format->sniff == sniff_archive)
    return BW_CONTENT_ARCHIVE;
  if (format->open == bw_wfdb_open)
    return BW_CONTENT_WFDB_HEADER;
  return format->open == bw_text_open ? BW_CONTENT_TEXT : BW_CONTENT_RECORDING;
}

static BwSource *
open_as (const char *path, const char *name, BwOpenFunc *open, const BwOptions *options,
         GCancellable *cancellable, GError **error)
{
  g_autoptr (BwSource) source = bw_source_new (path);

  source->format = name;
  return open (source, options, cancellable, error) ? g_steal_pointer (&source) : NULL;
}

static BwSource *open_by_content (const char *path, const BwOptions *options,
                                  GCancellable *cancellable, GError **error);

static void
list_members (const char *folder, GPtrArray *members)
{
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  const char *name;

  while (listing != NULL && members->len <= MOST_TRIED_MEMBERS &&
         (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *path = g_build_filename (folder, name, NULL);

    if (g_file_test (path, G_FILE_TEST_IS_DIR))
      list_members (path, members);
    else if (bw_path_is_worth_opening (path, bw_content_of (path)))
      g_ptr_array_add (members, g_steal_pointer (&path));
  }
}

/* An archive that is not opened as a folder must hold one recording, among whatever else. */
static BwSource *
open_only_member (const char *path, const BwOptions *options, GCancellable *cancellable,
                  GError **error)
{
  g_autofree char *folder = bw_archive_get_folder (path, cancellable, error);
  g_autoptr (GPtrArray) members = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (BwSource) found = NULL;
  g_autoptr (GError) failure = NULL;
  guint n_recordings = 0;

  if (folder == NULL)
    return NULL;
  list_members (folder, members);
  for (guint i = 0; i < members->len && n_recordings < 2; i++) {
    g_autoptr (GError) refusal = NULL;
    g_autoptr (BwSource) source =
        open_by_content (members->pdata[i], options, cancellable, &refusal);

    /* A WFDB record opens by each of its files. */
    if (source != NULL && (found == NULL || !g_str_equal (found->path, source->path)))
      n_recordings++;
    if (found == NULL)
      found = g_steal_pointer (&source);
    if (failure == NULL &&
        (members->len == 1 || !g_error_matches (refusal, BW_ERROR, BW_ERROR_SIDE_FILE)))
      failure = g_steal_pointer (&refusal);
  }
  if (n_recordings > 1 || members->len > MOST_TRIED_MEMBERS) {
    bw_set_error (error, BW_ERROR_UNREADABLE,
                  _ ("The archive holds several recordings, where one is needed. Unpack it, and "
                     "choose one."));
    return NULL;
  }
  if (found != NULL && failure != NULL)
    bw_source_warn (found, _ ("Another file in the archive was not read. %s"), failure->message);
  else if (failure != NULL)
    g_propagate_error (error, g_steal_pointer (&failure));
  else if (found == NULL)
    bw_set_error (error, BW_ERROR_SIDE_FILE,
                  _ ("The archive holds no recording in a format that Beatwall knows. Export the "
                     "recording as EDF, WFDB, WAV or CSV."));
  return g_steal_pointer (&found);
}

static BwSource *
open_by_content (const char *path, const BwOptions *options, GCancellable *cancellable,
                 GError **error)
{
  const Format *format;

  if (!recognise (path, &format, error))
    return NULL;

  if (bw_path_has_ending (path, ".env.csv")) {
    bw_set_error (error, BW_ERROR_NEIGHBOUR,
                  _ ("This is the environment of a recording, which finds it when they lie side by "
                     "side. Open the folder that holds both."));
    return NULL;
  }

  g_autofree char *header = format == NULL || format->weak ? bw_wfdb_find_header (path) : NULL;

  if (header != NULL && bw_wfdb_header_names (header, path))
    return open_as (header, "WFDB", bw_wfdb_open, options, cancellable, error);
  if (format != NULL && format->sniff == sniff_archive)
    return open_only_member (path, options, cancellable, error);
  if (format != NULL && format->open != NULL)
    return open_as (path, format->name, format->open, options, cancellable, error);
  if (header != NULL || (format == NULL && bw_wfdb_is_annotation_name (path)))
    return open_as (path, "WFDB annotations", bw_wfdb_annotations_open, options, cancellable,
                    error);

  if (bw_path_has_ending (path, ".dat") || bw_path_has_ending (path, ".mat"))
    bw_set_error (error, BW_ERROR_NEIGHBOUR,
                  _ ("This looks like a WFDB signal file, but its header (.hea) is not within "
                     "reach. Open the folder that holds both."));
  else if (format != NULL)
    bw_set_error (error, BW_ERROR_UNREADABLE,
                  _ ("%s files cannot be read. Export the recording as EDF or CSV from the program "
                     "that made it."),
                  format->name);
  else
    bw_set_error (error, BW_ERROR_UNREADABLE,
                  _ ("The file is damaged, or in no format that Beatwall knows. Export the "
                     "recording as EDF, WFDB, WAV or CSV."));
  return NULL;
}

/* --rate corrects a file that states its rate wrongly: every channel keeps its proportion. */
static gboolean
override_rate (BwSource *source, double rate_hz, GError **error)
{
  const BwChannel *reference = BW_CHANNEL (source, 0);

  for (guint i = source->channels->len; i-- > 0;)
    if (BW_CHANNEL (source, i)->role == BW_ROLE_ECG)
      reference = BW_CHANNEL (source, i);

  const double factor = rate_hz / reference->rate_hz;

  if (G_APPROX_VALUE (factor, 1, 1e-9))
    return TRUE;
  if (!G_APPROX_VALUE (factor, 1, 0.005))
    bw_source_warn (source, _ ("The file says %g Hz, but %g Hz was asked for and is used."),
                    reference->rate_hz, rate_hz);
  source->duration_s /= factor;
  for (guint i = 0; i < source->channels->len; i++) {
    BwChannel *channel = BW_CHANNEL (source, i);

    channel->rate_hz *= factor;
    if (!bw_check_extent (channel->rate_hz, (double) channel->n_samples, 0, error))
      return FALSE;
  }
  return TRUE;
}

/* Unpacked copies come and go, so a source goes by the paths of the originals. */
static void
name_lasting_files (BwSource *source, const char *path, const char *real_path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *real_folder = g_path_get_dirname (real_path);
  g_autofree char *opened_folder = g_path_get_dirname (source->path);

  if (bw_scratch_holds (source->path) && !g_str_equal (opened_folder, real_folder)) {
    /* @path is the archive itself. */
    g_ptr_array_set_size (source->files, 0);
    bw_source_add_file (source, path);
  } else if (g_str_equal (path, real_path)) {
    return;
  }
  for (guint i = 0; i < source->files->len; i++) {
    g_autofree char *file = source->files->pdata[i];
    g_autofree char *name = g_path_get_basename (file);

    source->files->pdata[i] = g_build_filename (folder, name, NULL);
  }
  g_free (source->path);
  source->path = g_strdup (source->files->pdata[0]);
}

static gboolean
apply_options (BwSource *source, const char *path, const char *real_path, const BwOptions *options,
               GError **error)
{
  if (options->rate_hz > 0 && source->channels->len > 0 &&
      !override_rate (source, options->rate_hz, error))
    return FALSE;
  if (options->annotations != NULL &&
      !bw_wfdb_annotations_attach (source, options->annotations, error))
    return FALSE;
  name_lasting_files (source, path, real_path);
  if (options->species != BW_SPECIES_UNKNOWN)
    source->species = options->species;
  if (options->start != NULL) {
    g_clear_pointer (&source->start, g_date_time_unref);
    source->start = bw_clock_parse (options->start);
  }
  if (options->subject != NULL || source->subject == NULL) {
    g_autofree char *stem = bw_path_stem (source->path);

    g_free (source->subject);
    source->subject =
        options->subject != NULL ? g_strdup (options->subject) : g_filename_display_name (stem);
  }
  return TRUE;
}

BwSource *
bw_source_open (const char *path, const BwOptions *options, GCancellable *cancellable,
                GError **error)
{
  static const BwOptions nothing_said = { 0 };
  const BwOptions *said = options != NULL ? options : &nothing_said;
  g_autofree char *real_path = bw_archive_resolve (path, cancellable, error);
  g_autoptr (BwSource) source =
      real_path != NULL ? open_by_content (real_path, said, cancellable, error) : NULL;

  if (source == NULL || !apply_options (source, path, real_path, said, error) ||
      !bw_check_extent (1, source->duration_s, 0, error))
    return NULL;
  if (!(source->duration_s > 0)) {
    bw_set_error (error, BW_ERROR_UNREADABLE,
                  _ ("The file holds no samples or beats. Copy it from the recorder again."));
    return NULL;
  }
  return g_steal_pointer (&source);
}
