/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A DICOM data set (PS3.5): where the elements that matter to a waveform lie in the file. */

#pragma once

#include "formats/bw-leads.h"

/* An element, or an item of a sequence. A tag is its group and its number, as in 0x00100020. */
typedef struct {
  guint32 tag;
  const BwFile *file;
  gint64 offset;
  /* No more than the file holds. */
  gint64 size;
  gboolean big_endian;
  /* A sequence's items, or an item's elements; else empty. */
  GPtrArray *children;
} BwDicomNode;

/* The file's top-level elements. @source keeps the file that they lie in. */
BwDicomNode *bw_dicom_read (BwSource *source, GCancellable *cancellable, GError **error);
void bw_dicom_node_free (BwDicomNode *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwDicomNode, bw_dicom_node_free)

/* Each takes NULL for @item, as if the element were missing. */
const BwDicomNode *bw_dicom_find (const BwDicomNode *item, guint32 tag);
const BwDicomNode *bw_dicom_first_item (const BwDicomNode *item, guint32 tag);
/* Empty if it is missing. */
char *bw_dicom_text (const BwDicomNode *item, guint32 tag, const char *encoding);
double bw_dicom_decimal (const BwDicomNode *item, guint32 tag, double fallback);
double bw_dicom_binary (const BwDicomNode *item, guint32 tag, BwSampleType type, double fallback);
