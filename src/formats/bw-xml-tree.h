/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An XML document of modest size, held whole. */

#pragma once

#include <gio/gio.h>

typedef struct _BwXml BwXml;

struct _BwXml {
  char *name;
  GStrv attributes;
  /* Its own text, trimmed, or NULL. */
  GString *text;
  BwXml *first_child;
  BwXml *next;
};

/* The root element. */
BwXml *bw_xml_read (const char *path, GCancellable *cancellable, GError **error);
void bw_xml_free (BwXml *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwXml, bw_xml_free)

/* All of these take NULL for @self, as if nothing were found. A @path is names with “/” between,
 * each that of the first such child, and may end in “@attribute”. */
const BwXml *bw_xml_find (const BwXml *self, const char *path);
/* The next element with the same name and parent. */
const BwXml *bw_xml_next (const BwXml *self);
/* Empty if it is missing. */
const char *bw_xml_get (const BwXml *self, const char *path);
double bw_xml_get_number (const BwXml *self, const char *path, double fallback);

/* Text as counts (floats): numbers with spaces between, or NULL if one is none or they are too
 * many; and 16-bit little-endian words in Base64. */
GArray *bw_xml_parse_counts (const char *text);
GArray *bw_xml_decode_counts (const char *text);
