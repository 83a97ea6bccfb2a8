/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An XML document of modest size, held whole. */

#include "formats/bw-xml-tree.h"

#include <glib/gi18n.h>

#include "base/bw-number.h"
#include "formats/bw-limits.h"
#include "formats/bw-xml.h"

#define SPACES " \t\r\n"

typedef struct {
  BwXml *root;
  /* The open elements, and where the next one at each depth is to hang. */
  BwXml *open[BW_MAX_ELEMENT_DEPTH];
  BwXml **link[BW_MAX_ELEMENT_DEPTH + 1];
  int depth;
  gint64 n_parts;
  gint64 n_bytes;
} Builder;

static gboolean
check_size (const Builder *self, GError **error)
{
  if (self->n_parts <= BW_MAX_ELEMENTS && self->n_bytes <= BW_MAX_XML_TEXT_BYTES)
    return TRUE;
  return BW_FAIL (
      error, BW_ERROR_LIMIT,
      _ ("The XML passes the limit of %d elements or %d MiB of text. Export the recording as EDF."),
      BW_MAX_ELEMENTS, (int) (BW_MAX_XML_TEXT_BYTES / BW_MEBIBYTE));
}

static gboolean
on_start (gpointer data, const char *name, const char *const *attributes, GError **error)
{
  Builder *self = data;
  BwXml *node = g_new0 (BwXml, 1);

  node->name = g_strdup (name);
  node->attributes = g_strdupv ((char **) attributes);
  *self->link[self->depth] = node;
  self->link[self->depth] = &node->next;
  self->open[self->depth++] = node;
  self->link[self->depth] = &node->first_child;

  self->n_parts += 1 + g_strv_length (node->attributes) / 2;
  self->n_bytes += (gint64) strlen (name);
  for (; *attributes != NULL; attributes++)
    self->n_bytes += (gint64) strlen (*attributes);
  return check_size (self, error);
}

static gboolean
on_text (gpointer data, const char *text, gsize size, GError **error)
{
  Builder *self = data;

  if (self->depth == 0)
    return TRUE;

  BwXml *node = self->open[self->depth - 1];

  for (; node->text == NULL && size > 0 && g_ascii_isspace (*text); size--)
    text++;
  if (size == 0)
    return TRUE;
  self->n_bytes += (gint64) size;
  if (!check_size (self, error))
    return FALSE;
  if (node->text == NULL)
    node->text = g_string_new (NULL);
  g_string_append_len (node->text, text, (gssize) size);
  return TRUE;
}

static gboolean
on_end (gpointer data, const char *name, GError **error)
{
  Builder *self = data;
  GString *text = self->open[--self->depth]->text;

  if (text != NULL)
    g_string_truncate (text, strlen (g_strchomp (text->str)));
  return TRUE;
}

BwXml *
bw_xml_read (const char *path, GCancellable *cancellable, GError **error)
{
  static const BwXmlHandlers handlers = { .start = on_start, .text = on_text, .end = on_end };
  Builder self = { .link = { &self.root } };

  if (!bw_xml_stream (path, &handlers, &self, cancellable, error))
    g_clear_pointer (&self.root, bw_xml_free);
  else if (self.root == NULL)
    bw_set_error (error, BW_ERROR_UNREADABLE,
                  _ ("The XML is damaged or cut short at line %d. Export the file again."), 1);
  return self.root;
}

void
bw_xml_free (BwXml *self)
{
  while (self != NULL) {
    BwXml *next = self->next;

    bw_xml_free (self->first_child);
    if (self->text != NULL)
      g_string_free (self->text, TRUE);
    g_strfreev (self->attributes);
    g_free (self->name);
    g_free (self);
    self = next;
  }
}

static const BwXml *
first_called (const BwXml *node, const char *name, gsize length)
{
  while (node != NULL && (strncmp (node->name, name, length) != 0 || node->name[length] != '\0'))
    node = node->next;
  return node;
}

const BwXml *
bw_xml_find (const BwXml *self, const char *path)
{
  while (self != NULL && *path != '\0' && *path != '@') {
    const gsize length = strcspn (path, "/@");

    self = first_called (self->first_child, path, length);
    path += length + (path[length] == '/');
  }
  return self;
}

const BwXml *
bw_xml_next (const BwXml *self)
{
  return self != NULL ? first_called (self->next, self->name, strlen (self->name)) : NULL;
}

const char *
bw_xml_get (const BwXml *self, const char *path)
{
  const BwXml *node = bw_xml_find (self, path);
  const char *attribute = strchr (path, '@');
  const char *value = NULL;

  if (node != NULL && attribute != NULL)
    value = bw_xml_lookup ((const char *const *) node->attributes, attribute + 1);
  else if (node != NULL && node->text != NULL)
    value = node->text->str;
  return value != NULL ? value : "";
}

double
bw_xml_get_number (const BwXml *self, const char *path, double fallback)
{
  double value;

  return bw_number_parse (bw_xml_get (self, path), &value) ? value : fallback;
}

GArray *
bw_xml_parse_counts (const char *text)
{
  g_autoptr (GArray) counts = g_array_new (FALSE, FALSE, sizeof (float));

  while (*(text += strspn (text, SPACES)) != '\0') {
    const char *end = text + strcspn (text, SPACES);
    double value;

    if (counts->len > BW_MAX_DECODED_SAMPLES || !bw_number_parse_range (text, end, '.', &value))
      return NULL;
    g_array_append_vals (counts, &(float){ (float) value }, 1);
    text = end;
  }
  return g_steal_pointer (&counts);
}

GArray *
bw_xml_decode_counts (const char *text)
{
  gsize size;
  g_autofree guint8 *bytes = g_base64_decode (text, &size);
  GArray *counts = g_array_sized_new (FALSE, FALSE, sizeof (float), size / 2);

  for (gsize i = 0; i + 1 < size; i += 2)
    g_array_append_vals (counts, &(float){ (gint16) bw_le16 (bytes + i) }, 1);
  return counts;
}
