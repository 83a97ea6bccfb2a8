/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens one sheet of a workbook: the one asked for, or else the first that is a recording. */

#include "formats/workbooks/bw-workbook.h"

#include <glib/gi18n.h>

#include "base/bw-number.h"
#include "formats/archives/bw-unpack.h"
#include "formats/bw-limits.h"
#include "formats/workbooks/bw-sheets.h"

/* Each try may read the whole workbook again. Later sheets can still be asked for. */
#define MOST_TRIED_SHEETS 10
#define MOST_LISTED_SHEETS 20
#define ODS_TYPE "application/vnd.oasis.opendocument.spreadsheet"

typedef struct {
  BwSource *source;
  const BwOptions *options;
  GCancellable *cancellable;
  const BwSheetReader *reader;
  gpointer book;
  GPtrArray *names;
} Workbook;

static gboolean
has_part (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  return g_file_test (path, G_FILE_TEST_IS_REGULAR);
}

static gboolean
is_spreadsheet_document (const char *folder)
{
  g_autofree char *path = g_build_filename (folder, "mimetype", NULL);
  g_autoptr (BwFile) file = bw_file_open (path, NULL);
  g_autofree guint8 *type = file != NULL ? bw_file_load (file, 0, strlen (ODS_TYPE), NULL) : NULL;

  return g_strcmp0 ((const char *) type, ODS_TYPE) == 0 ||
         (file == NULL && has_part (folder, "content.xml"));
}

static char *
list_names (const Workbook *self)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < MIN (self->names->len, MOST_LISTED_SHEETS); i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", (const char *) self->names->pdata[i]);
  if (self->names->len > MOST_LISTED_SHEETS)
    g_string_append (list, ", …");
  return g_string_free (list, FALSE);
}

static gboolean
open_sheet (const Workbook *self, guint index, GError **error)
{
  g_autoptr (BwGrid) grid = bw_grid_new (self->source, error);

  return grid != NULL &&
         self->reader->read_sheet (self->book, index, grid, self->cancellable, error) &&
         bw_grid_open (grid, self->source, self->options, self->cancellable, error);
}

static gboolean
open_named_sheet (const Workbook *self, const char *name, GError **error)
{
  const int index =
      bw_name_index ((const char *const *) self->names->pdata, (int) self->names->len, name);
  g_autofree char *list = list_names (self);
  guint64 number;

  if (index >= 0)
    return open_sheet (self, index, error);
  if (g_ascii_string_to_unsigned (name, 10, 1, self->names->len, &number, NULL))
    return open_sheet (self, (guint) number - 1, error);
  return BW_FAIL (error, BW_ERROR_UNREADABLE,
                  _ ("There is no sheet “%s”. Choose one with --sheet: %s."), name, list);
}

/* Sheets of notes and summaries are passed over. If none opens, the most telling fault is given. */
static gboolean
open_first_recording (const Workbook *self, GError **error)
{
  g_autofree char *list = list_names (self);
  g_autoptr (GError) telling = NULL;

  for (guint i = 0; i < MIN (self->names->len, MOST_TRIED_SHEETS); i++) {
    g_autoptr (GError) failure = NULL;

    if (open_sheet (self, i, &failure)) {
      if (self->names->len > 1)
        bw_source_warn (self->source,
                        _ ("The sheet “%s” was read. To read another, choose it with --sheet: %s."),
                        (const char *) self->names->pdata[i], list);
      return TRUE;
    }

    const gboolean is_final = failure->domain != BW_ERROR || failure->code == BW_ERROR_LIMIT;

    if (telling == NULL || is_final ||
        (telling->code == BW_ERROR_SIDE_FILE && failure->code != BW_ERROR_SIDE_FILE)) {
      g_clear_error (&telling);
      telling = g_steal_pointer (&failure);
    }
    if (is_final)
      break;
  }
  g_propagate_error (error, g_steal_pointer (&telling));
  return FALSE;
}

static gboolean
choose_sheet (const Workbook *self, GError **error)
{
  if (self->names->len == 0)
    return BW_FAIL_DAMAGED (self->source, error);
  if (self->names->len > BW_MAX_SHEETS)
    return BW_FAIL (error, BW_ERROR_LIMIT,
                    _ ("The workbook passes the limit of %d sheets. Save the sheet by itself."),
                    BW_MAX_SHEETS);
  if (self->options->sheet != NULL)
    return open_named_sheet (self, self->options->sheet, error);
  return open_first_recording (self, error);
}

gboolean
bw_workbook_sniff (const BwHead *head)
{
  return bw_packing_of_head (head) == BW_PACKING_DOCUMENT;
}

gboolean
bw_workbook_open (BwSource *source, const BwOptions *options, GCancellable *cancellable,
                  GError **error)
{
  g_autoptr (BwScratchFolder) folder = bw_unpack (source->path, NULL, cancellable, error);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  Workbook self = {
    .source = source, .options = options, .cancellable = cancellable, .names = names
  };

  if (folder == NULL)
    return FALSE;
  if (has_part (folder, "xl/workbook.xml"))
    self.reader = &bw_xlsx_reader;
  else if (is_spreadsheet_document (folder))
    self.reader = &bw_ods_reader;
  else if (has_part (folder, "xl/workbook.bin"))
    return BW_FAIL_VARIANT (source, "xlsb", error);
  else
    return BW_FAIL (error, BW_ERROR_SIDE_FILE,
                    _ ("This document is no workbook. Save the table as xlsx, ods or CSV."));

  self.book = self.reader->open (folder, names, cancellable, error);

  const gboolean opened = self.book != NULL && choose_sheet (&self, error);

  g_clear_pointer (&self.book, self.reader->free);
  return opened;
}
