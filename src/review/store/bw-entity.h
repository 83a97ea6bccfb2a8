/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rows of a review. Ids are random, so that two processes, or a desktop and a server, can add
 * rows without asking each other. Short of erasing a subject, a row is only marked removed, which
 * is what lets every change be undone. Text is never NULL. */

#pragma once

#include <glib.h>

typedef enum {
  BW_TABLE_SUBJECTS,
  BW_TABLE_RECORDINGS,
  BW_TABLE_MARKS,
  BW_TABLE_SETTINGS,
  BW_TABLE_TOKENS,
  BW_TABLE_EVENTS,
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
  /* A stretch that its text names, such as “rest”. */
  BW_MARK_STRETCH,
  /* These five are as bw-rhythm-marks.h describes. */
  BW_MARK_CONFIRM,
  BW_MARK_DISMISS,
  BW_MARK_UNJUDGE,
  BW_MARK_LABEL,
  BW_MARK_LABEL_BEATS,
  /* A note on one moment, such as a symptom. */
  BW_MARK_MOMENT,
  /* A strip for the report, with its text as the caption. */
  BW_MARK_STRIP,
  /* The reviewer's conclusion on the recording. The latest stands. */
  BW_MARK_CONCLUSION,
  BW_N_MARK_KINDS,
} BwMarkKind;

typedef struct {
  /* As the review and the server spell it. */
  const char *name;
  /* Untranslated, for the history. */
  const char *title;
  /* It goes to a clinic's server and comes from it. The others stay where they were made. */
  gboolean shared;
  /* It decides windows or episodes. */
  gboolean decides;
  /* It marks a moment, so it may have no length. */
  gboolean instant;
} BwMarkKindInfo;

/* Where a subject's name came from, the weakest first. */
typedef enum {
  BW_NAMED_BY_PATH = 0,
  /* A device's patient field. */
  BW_NAMED_IN_FILE = 1,
  BW_NAMED_BY_PERSON = 2,
} BwNamedBy;

/* As a row's @removed: writing it deletes the row, and leaves no trace of it in the file. */
#define BW_ERASED 2

typedef struct {
  char *name;
  char *identifier;
  char *species;
  /* The URI of a room logger's table. */
  char *logger;
  /* YYYY-MM-DD. */
  char *birth_date;
  /* “female” or “male”. */
  char *sex;
  /* A BwNamedBy. */
  gint64 named_by;
  /* On a server, the name of the token that first sent it. */
  char *sender;
  /* The name of its first recording's folder, which helps to tell namesakes apart. */
  char *folder;
  /* For a subject that was removed by a merge, the one that now has its recordings. */
  gint64 merged_into;
  gint64 added_us;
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
  /* The identifier that it came with. */
  char *identifier;
  /* Its length and a hash of both its ends, by which it is known again once it has grown. */
  char *ends;
  /* On a server, the name of the token that sent it. */
  char *sender;
  /* Whose its sender or its server last said it was, so that only a change of mind moves it. */
  char *said;
  /* The subject that it had before a merge, which a split brings back. */
  gint64 merged_from;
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

/* Something that was done to a subject or a recording, or a doubt about whose a recording is. */
typedef struct {
  /* What @text names, so that it can be erased with any of them; 0 for none. */
  gint64 subject_id;
  gint64 other_subject_id;
  gint64 recording_id;
  char *text;
  char *author;
  gint64 at_us;
} BwEventRow;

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
    BwEventRow event;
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

/* Takes over @text. The ids are as in BwEventRow. */
BwEntity *bw_event_row_new (gint64 subject_id, gint64 other_subject_id, gint64 recording_id,
                            const char *author, char *text);
/* The same id for the same @text, in every process. */
gint64 bw_id_from_text (const char *text);

/* BW_N_MARK_KINDS gives what holds for a kind that this version does not know. */
const BwMarkKindInfo *bw_mark_kind_info (BwMarkKind kind);
const char *bw_mark_kind_name (BwMarkKind kind);
/* BW_N_MARK_KINDS for a name that is none. */
BwMarkKind bw_mark_kind_from_name (const char *name);
/* Who is at the computer, for a mark's author. */
const char *bw_author_default (void);
