/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads XML with libxml2, which is let load no entity and no DTD, from a file or the network. */

#include "formats/bw-xml.h"

#include <glib/gi18n.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include "formats/bw-limits.h"
#include "formats/text/bw-lines.h"

#define BLOCK_BYTES (1 << 16)
#define SPACES " \t\r\n"

/* How libxml2 lays out each attribute. */
enum {
  ATTRIBUTE_NAME = 0,
  ATTRIBUTE_VALUE = 3,
  ATTRIBUTE_END = 4,
  N_ATTRIBUTE_FIELDS = 5,
};

typedef struct {
  xmlParserCtxt *context;
  const BwXmlHandlers *handlers;
  gpointer data;
  int depth;
  GError *failure;
} Stream;

static void
on_start (void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
          int n_namespaces, const xmlChar **namespaces, int n_attributes, int n_defaulted,
          const xmlChar **fields)
{
  Stream *self = data;
  g_autoptr (GPtrArray) attributes = g_ptr_array_new_with_free_func (g_free);

  if (self->failure != NULL)
    return;
  if (++self->depth > BW_MAX_ELEMENT_DEPTH) {
    bw_set_error (&self->failure, BW_ERROR_LIMIT,
                  _ ("The XML passes the limit of %d levels of nesting. Export the file again."),
                  BW_MAX_ELEMENT_DEPTH);
    return;
  }
  for (int i = 0; i < n_attributes; i++, fields += N_ATTRIBUTE_FIELDS) {
    GString *value = g_string_new_len ((const char *) fields[ATTRIBUTE_VALUE],
                                       fields[ATTRIBUTE_END] - fields[ATTRIBUTE_VALUE]);

    /* While it may substitute no entity, libxml2 leaves ampersands so. */
    g_string_replace (value, "&#38;", "&", 0);
    g_ptr_array_add (attributes, g_strdup ((const char *) fields[ATTRIBUTE_NAME]));
    g_ptr_array_add (attributes, g_string_free (value, FALSE));
  }
  g_ptr_array_add (attributes, NULL);
  self->handlers->start (self->data, (const char *) name, (const char *const *) attributes->pdata,
                         &self->failure);
}

static void
on_end (void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
  Stream *self = data;

  self->depth--;
  if (self->failure == NULL)
    self->handlers->end (self->data, (const char *) name, &self->failure);
}

static void
on_text (void *data, const xmlChar *text, int size)
{
  Stream *self = data;

  if (self->failure == NULL)
    self->handlers->text (self->data, (const char *) text, size, &self->failure);
}

/* No recorder declares any, and they are how XML names other files or swells without end. */
static void
on_entity (void *data, const xmlChar *name, int type, const xmlChar *public_id,
           const xmlChar *system_id, xmlChar *content)
{
  Stream *self = data;

  if (self->failure == NULL)
    bw_set_error (&self->failure, BW_ERROR_UNREADABLE,
                  _ ("The XML declares entities, which are never loaded. Export the file again "
                     "without them."));
  xmlStopParser (self->context);
}

static void
ignore_message (void *data, const char *format, ...)
{
}

/* An editor that saves UTF-16 as UTF-8 leaves the declaration as it was. */
static gboolean
misstates_encoding (const char *start, gsize size)
{
  g_autofree char *declaration =
      g_strndup (start, MIN (size, sizeof "<?xml version='1.0' encoding='utf-16'?>" + 8));

  return strcasestr (declaration, "utf-16") != NULL;
}

static gboolean
feed (Stream *self, const BwFile *file, GCancellable *cancellable, GError **error)
{
  g_autofree char *block = g_malloc (BLOCK_BYTES);
  gint64 at = 0;

  do {
    const gint64 size = MIN (BLOCK_BYTES, file->size - at);

    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        !bw_file_read (file, at, size, block, error))
      return FALSE;
    if (at == 0)
      xmlCtxtUseOptions (self->context,
                         XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                             (misstates_encoding (block, size) ? XML_PARSE_IGNORE_ENC : 0));
    at += size;

    const int status = xmlParseChunk (self->context, block, (int) size, at == file->size);

    if (self->failure != NULL) {
      g_propagate_error (error, g_steal_pointer (&self->failure));
      return FALSE;
    }
    if (status != 0 || (at == file->size && self->depth != 0))
      return BW_FAIL (error, BW_ERROR_UNREADABLE,
                      _ ("The XML is damaged or cut short at line %d. Export the file again."),
                      xmlSAX2GetLineNumber (self->context));
  } while (at < file->size);
  return TRUE;
}

gboolean
bw_xml_stream (const char *path, const BwXmlHandlers *handlers, gpointer data,
               GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (path != NULL && handlers != NULL, FALSE);

  static gsize started;
  /* With no handler to resolve or load them, external subsets and entities stay unread. */
  xmlSAXHandler events = {
    .initialized = XML_SAX2_MAGIC,
    .startElementNs = on_start,
    .endElementNs = on_end,
    .characters = on_text,
    .ignorableWhitespace = on_text,
    .cdataBlock = on_text,
    .entityDecl = on_entity,
  };
  g_autoptr (BwFile) file = bw_file_open (path, error);
  Stream self = { .handlers = handlers, .data = data };

  if (file == NULL)
    return FALSE;
  if (g_once_init_enter (&started)) {
    xmlInitParser ();
    g_once_init_leave (&started, 1);
  }
  /* Faults of encoding would go to the terminal. This holds for the calling thread alone. */
  xmlSetGenericErrorFunc (NULL, ignore_message);
  self.context = xmlCreatePushParserCtxt (&events, &self, NULL, 0, NULL);

  const gboolean read = feed (&self, file, cancellable, error);

  /* libxml2 starts a document of its own when it meets an entity. */
  xmlFreeDoc (self.context->myDoc);
  xmlFreeParserCtxt (self.context);
  xmlSetGenericErrorFunc (NULL, NULL);
  return read;
}

const char *
bw_xml_lookup (const char *const *attributes, const char *name)
{
  for (; *attributes != NULL; attributes += 2)
    if (g_str_equal (attributes[0], name))
      return attributes[1];
  return NULL;
}

gboolean
bw_xml_head_has_root (const BwHead *head, const char *name)
{
  g_autofree char *text = bw_lines_decode_head (head->bytes, head->size);
  const char *at = text != NULL ? text + strspn (text, SPACES) : "";

  if (name == NULL)
    return g_str_has_prefix (at, "<?xml");
  while (g_str_has_prefix (at, "<?") || g_str_has_prefix (at, "<!--")) {
    const char *closing = at[1] == '?' ? "?>" : "-->";

    at = strstr (at, closing);
    if (at == NULL)
      return FALSE;
    at += strlen (closing);
    at += strspn (at, SPACES);
  }
  if (*at != '<')
    return FALSE;
  at += g_str_has_prefix (at, "<!DOCTYPE") ? strlen ("<!DOCTYPE") : 1;
  at += strspn (at, SPACES);

  g_autofree char *root = g_strndup (at, strcspn (at, SPACES "[/>"));
  const char *colon = strchr (root, ':');

  return g_str_equal (colon != NULL ? colon + 1 : root, name);
}
