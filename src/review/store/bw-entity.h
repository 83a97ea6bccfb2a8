/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rows of a review. Ids are random, so that two processes, or a desktop and a server, can add
 * rows without asking each other. A row is never deleted, only marked removed, which is what lets
 * every change be undone. Text is never NULL. */

#pragma once

#include <glib.h>

typedef enum {
  BW_TABLE_SUBJECTS,
  BW_TABLE_RECORDINGS,
  BW_TABLE_MARKS,
  BW_TABLE_SETTINGS,
  BW_TABLE_TOKENS,
  BW_N_TABLES,
} BwTableId;

typedef enum {
  BW_MARK_KEEP,
  BW_MARK_EXCLUDE,
  /* Takes a decision back. */
  BW_MARK_REOPEN,
  BW_MARK_ADD_BEAT,
  BW_MARK_DELETE_BEAT,
  BW_MARK_BAD,
  BW_MARK_CLEAR,
  BW_MARK_NOTE,
  /* The subject's resting baseline. */
  BW_MARK_BASELINE,
  BW_N_MARK_KINDS,
} BwMarkKind;

typedef struct {
  char *name;
  char *identifier;
  char *species;
  /* The URI of a room logger's table. */
  char *logger;
} BwSubjectRow;

typedef struct {
  gint64 subject_id;
  char *uri;
  /* The names of all its files, with “/” between and escaped as in a URI. */
  char *parts;
  /* A hash of their bytes, and a cheap one of their sizes and times. */
  char *content;
  char *stamp;
  /* BwOptions, as a query. */
  char *options;
  /* The server that it came from. */
  char *origin;
  gint64 added_us;
} BwRecordingRow;

typedef struct {
  gint64 recording_id;
  /* The name of a BwMarkKind. */
  char *kind;
  double from_s;
  double to_s;
  char *text;
  char *author;
  /* Where marks overlap, the later stands. */
  gint64 at_us;
  /* The recording's server has it as it is now. */
  gint64 synced;
} BwMarkRow;

typedef struct {
  char *key;
  char *value;
} BwSettingRow;

typedef struct {
  char *name;
  char *role;
  char *hash;
} BwTokenRow;

/* Reference counted, and not changed once it is in a row set: a change is a new copy. */
typedef struct {
  BwTableId table;
  gint64 id;
  gint64 removed;
  union {
    BwSubjectRow subject;
    BwRecordingRow recording;
    BwMarkRow mark;
    BwSettingRow setting;
    BwTokenRow token;
  };
} BwEntity;

typedef enum {
  BW_FIELD_INTEGER,
  BW_FIELD_REAL,
  BW_FIELD_TEXT
} BwFieldType;

typedef struct {
  const char *name;
  BwFieldType type;
  gsize offset;
} BwField;

const char *bw_table_name (BwTableId table);
/* Ends in one without a name. */
const BwField *bw_table_fields (BwTableId table);

BwEntity *bw_entity_new (BwTableId table);
BwEntity *bw_entity_copy (const BwEntity *self);
BwEntity *bw_entity_copy_removed (const BwEntity *self, gboolean removed);
BwEntity *bw_entity_ref (const BwEntity *self);
void bw_entity_unref (BwEntity *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwEntity, bw_entity_unref)
gboolean bw_entity_equal (const BwEntity *a, const BwEntity *b);
void bw_entity_set_text (char **field, const char *text);

GPtrArray *bw_entity_list_new (void);

/* A setting's id follows from its key, so that writing it again replaces it. */
BwEntity *bw_setting_row_new (const char *key, const char *value);

const char *bw_mark_kind_name (BwMarkKind kind);
/* BW_N_MARK_KINDS for a name that is none. */
BwMarkKind bw_mark_kind_from_name (const char *name);
/* Who is at the computer, for a mark's author. */
const char *bw_author_default (void);
