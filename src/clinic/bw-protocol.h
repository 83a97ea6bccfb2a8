/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the server and its clients both need to know of the JSON between them. */

#pragma once

#include <json-glib/json-glib.h>

#include "review/store/bw-entity.h"

/* NULL unless @bytes are one JSON object of modest depth. */
JsonObject *bw_protocol_parse (GBytes *bytes);
/* Each of these passes over a member of the wrong type, and takes a NULL object. */
const char *bw_protocol_get_string (JsonObject *object, const char *name);
double bw_protocol_get_number (JsonObject *object, const char *name);
gboolean bw_protocol_get_boolean (JsonObject *object, const char *name);
/* The objects in an array member, borrowed. */
GPtrArray *bw_protocol_list_objects (JsonObject *object, const char *name);
/* 0 unless the member is a whole number that can be an id or a time. */
gint64 bw_protocol_get_id (JsonObject *object, const char *name);

/* As BwMarkKindInfo states it. */
gboolean bw_mark_is_shared (const BwEntity *mark);
void bw_protocol_append_mark (GString *out, const BwEntity *mark);
/* NULL if @object is no shared mark. One without an id or a time gets a new id, and 0. */
BwEntity *bw_protocol_read_mark (JsonObject *object, gint64 recording_id);

/* A name from outside, made safe to be one file's name inside a folder of ours. */
char *bw_protocol_safe_name (const char *name);
