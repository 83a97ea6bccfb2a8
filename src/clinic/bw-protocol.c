/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The JSON between the server and its clients. */

#include "clinic/bw-protocol.h"

#include <math.h>

#include "base/bw-json.h"
#include "base/bw-number.h"
#include "formats/bw-limits.h"
#include "review/store/bw-rhythm-marks.h"

#define MOST_EXACT 0x1p53
#define MOST_NAME_BYTES 200

JsonObject *
bw_protocol_parse (GBytes *bytes)
{
  gsize size;
  const char *text = g_bytes_get_data (bytes, &size);
  g_autoptr (JsonParser) parser = json_parser_new ();

  if (size == 0 || !bw_json_is_plain_object (text, size) ||
      !json_parser_load_from_data (parser, text, (gssize) size, NULL))
    return NULL;

  JsonNode *root = json_parser_get_root (parser);

  return root != NULL && JSON_NODE_HOLDS_OBJECT (root) ? json_node_dup_object (root) : NULL;
}

static JsonNode *
member_of_type (JsonObject *object, const char *name, GType type)
{
  JsonNode *node = object != NULL ? json_object_get_member (object, name) : NULL;

  return node != NULL && json_node_get_value_type (node) == type ? node : NULL;
}

const char *
bw_protocol_get_string (JsonObject *object, const char *name)
{
  JsonNode *node = member_of_type (object, name, G_TYPE_STRING);

  return node != NULL ? json_node_get_string (node) : "";
}

double
bw_protocol_get_number (JsonObject *object, const char *name)
{
  JsonNode *node = member_of_type (object, name, G_TYPE_DOUBLE);

  if (node == NULL)
    node = member_of_type (object, name, G_TYPE_INT64);
  return node != NULL ? json_node_get_double (node) : NAN;
}

gboolean
bw_protocol_get_boolean (JsonObject *object, const char *name)
{
  JsonNode *node = member_of_type (object, name, G_TYPE_BOOLEAN);

  return node != NULL && json_node_get_boolean (node);
}

GPtrArray *
bw_protocol_list_objects (JsonObject *object, const char *name)
{
  JsonNode *node = member_of_type (object, name, JSON_TYPE_ARRAY);
  GPtrArray *objects = g_ptr_array_new ();

  for (guint i = 0; node != NULL && i < json_array_get_length (json_node_get_array (node)); i++) {
    JsonNode *element = json_array_get_element (json_node_get_array (node), i);

    if (JSON_NODE_HOLDS_OBJECT (element))
      g_ptr_array_add (objects, json_node_get_object (element));
  }
  return objects;
}

gint64
bw_protocol_get_id (JsonObject *object, const char *name)
{
  const double number = bw_protocol_get_number (object, name);

  return number > 0 && number <= MOST_EXACT ? (gint64) number : 0;
}

gboolean
bw_mark_is_shared (const BwEntity *mark)
{
  return bw_mark_kind_info (bw_mark_kind_from_name (mark->mark.kind))->shared;
}

void
bw_protocol_append_mark (GString *out, const BwEntity *mark)
{
  bw_json_open (out, NULL, '{');
  bw_json_number (out, "id", (double) mark->id, 0);
  bw_json_number (out, "from_s", mark->mark.from_s, 6);
  bw_json_number (out, "to_s", mark->mark.to_s, 6);
  bw_json_string (out, "decision", mark->mark.kind);
  bw_json_string (out, "author", mark->mark.author);
  bw_json_number (out, "at_us", (double) mark->mark.at_us, 0);
  if (*mark->mark.text != '\0')
    bw_json_string (out, "text", mark->mark.text);
  bw_json_boolean (out, "undone", mark->removed != 0);
  bw_json_close (out, '}');
}

BwEntity *
bw_protocol_read_mark (JsonObject *object, gint64 recording_id)
{
  const BwMarkKind kind = bw_mark_kind_from_name (bw_protocol_get_string (object, "decision"));
  const double from_s = bw_protocol_get_number (object, "from_s");
  const double to_s = bw_protocol_get_number (object, "to_s");
  const BwMarkKindInfo *info = bw_mark_kind_info (kind);

  if (!info->shared || !(from_s >= 0 && to_s <= BW_MAX_DURATION_S &&
                         (info->instant ? to_s >= from_s : to_s > from_s)))
    return NULL;

  BwEntity *entity = bw_entity_new (BW_TABLE_MARKS);

  if (bw_protocol_get_id (object, "id") != 0)
    entity->id = bw_protocol_get_id (object, "id");
  entity->removed = bw_protocol_get_boolean (object, "undone");
  entity->mark.recording_id = recording_id;
  entity->mark.from_s = from_s;
  entity->mark.to_s = to_s;
  entity->mark.at_us = bw_protocol_get_id (object, "at_us");
  entity->mark.synced = TRUE;
  bw_entity_set_text (&entity->mark.kind, bw_mark_kind_name (kind));
  bw_entity_set_text (&entity->mark.text, bw_protocol_get_string (object, "text"));
  bw_entity_set_text (&entity->mark.author, bw_protocol_get_string (object, "author"));
  if (!bw_mark_text_is_valid (entity))
    g_clear_pointer (&entity, bw_entity_unref);
  return entity;
}

char *
bw_protocol_safe_name (const char *name)
{
  const char *last = name != NULL ? name + strlen (name) : "";

  while (name != NULL && last > name && last[-1] != '/' && last[-1] != '\\')
    last--;

  /* The end of a long name is kept, since that is where its ending is. */
  char *safe = g_utf8_make_valid (
      last + (strlen (last) > MOST_NAME_BYTES ? strlen (last) - MOST_NAME_BYTES : 0), -1);
  for (char *at = safe; *at != '\0'; at++)
    if (g_ascii_iscntrl (*at) || (at == safe && *at == '.'))
      *at = '_';
  if (*safe != '\0')
    return safe;
  g_free (safe);
  return g_strdup ("recording");
}
