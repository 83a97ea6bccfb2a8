/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads XML with libxml2, which is let load no entity and no DTD, from a file or the network. */

#pragma once

#include "formats/bw-reader.h"

/* Names come without their prefixes. @attributes holds names and values in turn, and then NULL.
 * A handler stops the reading by returning FALSE, with @error set. */
typedef struct {
  gboolean (*start) (gpointer data, const char *name, const char *const *attributes,
                     GError **error);
  gboolean (*text) (gpointer data, const char *text, gsize size, GError **error);
  gboolean (*end) (gpointer data, const char *name, GError **error);
} BwXmlHandlers;

/* In little memory, whatever the file's size. */
gboolean bw_xml_stream (const char *path, const BwXmlHandlers *handlers, gpointer data,
                        GCancellable *cancellable, GError **error);
/* The value called @name, or NULL. */
const char *bw_xml_lookup (const char *const *attributes, const char *name);

/* Whether a file begins as XML whose root is called @name; with NULL, as any declared XML. */
gboolean bw_xml_head_has_root (const BwHead *head, const char *name);
