/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The review's SQLite file, and its migrations. */

#include "review/store/bw-store.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sqlite3.h>
#include <unistd.h>

#include "base/bw-error.h"
#include "review/store/bw-portal.h"

/* “BtWl” */
#define APPLICATION_ID 0x4274576c
#define BUSY_TIMEOUT_MS 15000

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)

/* Step i takes a review from version i to version i + 1. A released step is never edited. */
static const char *const migrations[] = {
  "CREATE TABLE subjects (id INTEGER PRIMARY KEY, removed INTEGER NOT NULL, name TEXT NOT NULL,"
  " identifier TEXT NOT NULL, species TEXT NOT NULL, logger TEXT NOT NULL);"
  "CREATE TABLE recordings (id INTEGER PRIMARY KEY, removed INTEGER NOT NULL,"
  " subject_id INTEGER NOT NULL, uri TEXT NOT NULL, parts TEXT NOT NULL, content TEXT NOT NULL,"
  " stamp TEXT NOT NULL, options TEXT NOT NULL, origin TEXT NOT NULL, added_us INTEGER NOT NULL);"
  "CREATE TABLE marks (id INTEGER PRIMARY KEY, removed INTEGER NOT NULL,"
  " recording_id INTEGER NOT NULL, kind TEXT NOT NULL, from_s REAL NOT NULL, to_s REAL NOT NULL,"
  " text TEXT NOT NULL, author TEXT NOT NULL, at_us INTEGER NOT NULL, synced INTEGER NOT NULL);"
  "CREATE TABLE settings (id INTEGER PRIMARY KEY, removed INTEGER NOT NULL, key TEXT NOT NULL,"
  " value TEXT NOT NULL);"
  "CREATE TABLE tokens (id INTEGER PRIMARY KEY, removed INTEGER NOT NULL, name TEXT NOT NULL,"
  " role TEXT NOT NULL, hash TEXT NOT NULL);",

  "ALTER TABLE subjects ADD COLUMN birth_date TEXT NOT NULL DEFAULT '';"
  "ALTER TABLE subjects ADD COLUMN sex TEXT NOT NULL DEFAULT '';"
  "ALTER TABLE subjects ADD COLUMN named_by INTEGER NOT NULL DEFAULT 0;"
  "ALTER TABLE subjects ADD COLUMN sender TEXT NOT NULL DEFAULT '';"
  "ALTER TABLE subjects ADD COLUMN folder TEXT NOT NULL DEFAULT '';"
  "ALTER TABLE subjects ADD COLUMN merged_into INTEGER NOT NULL DEFAULT 0;"
  "ALTER TABLE subjects ADD COLUMN added_us INTEGER NOT NULL DEFAULT 0;"
  "ALTER TABLE recordings ADD COLUMN identifier TEXT NOT NULL DEFAULT '';"
  "ALTER TABLE recordings ADD COLUMN ends TEXT NOT NULL DEFAULT '';"
  "ALTER TABLE recordings ADD COLUMN sender TEXT NOT NULL DEFAULT '';"
  "ALTER TABLE recordings ADD COLUMN said TEXT NOT NULL DEFAULT '';"
  "ALTER TABLE recordings ADD COLUMN merged_from INTEGER NOT NULL DEFAULT 0;"
  /* Format 1 did not note who named a subject; all of them went on gathering by name. */
  "UPDATE subjects SET named_by = 2, added_us ="
  " coalesce ((SELECT min (added_us) FROM recordings WHERE subject_id = subjects.id), 0);"
  "CREATE TABLE events (id INTEGER PRIMARY KEY, removed INTEGER NOT NULL,"
  " subject_id INTEGER NOT NULL, other_subject_id INTEGER NOT NULL, recording_id INTEGER NOT NULL,"
  " text TEXT NOT NULL, author TEXT NOT NULL, at_us INTEGER NOT NULL);",
};

#define VERSION ((gint64) G_N_ELEMENTS (migrations))

struct _BwStore {
  sqlite3 *db;
  char *name;
  gint64 data_version;
};

static gboolean
fail_with (const BwStore *self, int code, GError **error)
{
  switch (code) {
  case SQLITE_CORRUPT:
  case SQLITE_NOTADB:
  case SQLITE_ERROR:
    return BW_FAIL (error, BW_ERROR_REVIEW,
                    _ ("“%s” is damaged, or is not a review. It was left as it is. Restore it from "
                       "a backup, or start a new review."),
                    self->name);
  case SQLITE_FULL:
  case SQLITE_IOERR:
    return BW_FAIL (
        error, BW_ERROR_REVIEW,
        _ ("The disk that holds “%s” is full or failing. Free some space, and try again."),
        self->name);
  case SQLITE_BUSY:
  case SQLITE_LOCKED:
    return BW_FAIL (error, BW_ERROR_REVIEW,
                    _ ("Another program keeps “%s” locked. Close it, and try again."), self->name);
  default:
    return BW_FAIL (error, BW_ERROR_REVIEW,
                    _ ("“%s” or its folder is read-only or gone. Make it writable, or keep the "
                       "review in another folder."),
                    self->name);
  }
}

/* Reports the last failure, and leaves no transaction open. */
static gboolean
fail (const BwStore *self, GError **error)
{
  const int code = sqlite3_errcode (self->db);

  if (!sqlite3_get_autocommit (self->db))
    sqlite3_exec (self->db, "ROLLBACK", NULL, NULL, NULL);
  return fail_with (self, code, error);
}

static gboolean
run (const BwStore *self, const char *sql)
{
  return sqlite3_exec (self->db, sql, NULL, NULL, NULL) == SQLITE_OK;
}

static sqlite3_stmt *
prepare (const BwStore *self, const char *sql)
{
  sqlite3_stmt *statement = NULL;

  sqlite3_prepare_v2 (self->db, sql, -1, &statement, NULL);
  return statement;
}

static gboolean
ask (const BwStore *self, const char *sql, gint64 *answer)
{
  g_autoptr (sqlite3_stmt) statement = prepare (self, sql);

  if (statement == NULL || sqlite3_step (statement) != SQLITE_ROW)
    return FALSE;
  *answer = sqlite3_column_int64 (statement, 0);
  return TRUE;
}

static gboolean
read_version (const BwStore *self, gint64 *version, GError **error)
{
  gint64 application;
  gint64 n_tables;

  if (!ask (self, "PRAGMA user_version", version) ||
      !ask (self, "PRAGMA application_id", &application) ||
      !ask (self, "SELECT count(*) FROM sqlite_schema", &n_tables))
    return fail (self, error);
  if (*version < 0 || (application != APPLICATION_ID && (n_tables > 0 || *version != 0)))
    return fail_with (self, SQLITE_NOTADB, error);
  if (*version > VERSION)
    return BW_FAIL (error, BW_ERROR_REVIEW,
                    _ ("“%s” was made by a newer version of Beatwall, and was left as it is. "
                       "Update Beatwall to open it."),
                    self->name);
  return TRUE;
}

static gboolean
migrate (const BwStore *self, GError **error)
{
  g_autofree char *finish =
      g_strdup_printf ("PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT",
                       APPLICATION_ID, (int) VERSION);
  gint64 version = 0;

  if (!run (self, "BEGIN IMMEDIATE"))
    return fail (self, error);
  /* Another process may have done it while this one waited for the lock. */
  if (!read_version (self, &version, error))
    return FALSE;
  for (; version < VERSION; version++)
    if (!run (self, migrations[version]))
      return fail (self, error);
  return run (self, finish) || fail (self, error);
}

/* An old review in a read-only place is brought up to date in memory, and stays read-only. */
static gboolean
migrate_in_memory (BwStore *self, GError **error)
{
  sqlite3 *file = g_steal_pointer (&self->db);

  sqlite3_open (":memory:", &self->db);

  sqlite3_backup *backup = sqlite3_backup_init (self->db, "main", file, "main");
  const int status = backup != NULL ? sqlite3_backup_step (backup, -1) : SQLITE_NOMEM;

  sqlite3_backup_finish (backup);
  sqlite3_close (file);
  if (status != SQLITE_DONE)
    return fail_with (self, status, error);
  return run (self, "PRAGMA trusted_schema = OFF") && migrate (self, error) &&
         run (self, "PRAGMA query_only = ON");
}

static gboolean
is_writable (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);

  return faccessat (AT_FDCWD, path, W_OK, AT_EACCESS) == 0 &&
         faccessat (AT_FDCWD, folder, W_OK, AT_EACCESS) == 0;
}

static gboolean
check (BwStore *self, GError **error)
{
  gint64 version;
  gint64 sound;

  /* EXTRA also flushes the folder, without which a power cut could bring a journal back. */
  if (!run (self,
            "PRAGMA synchronous = EXTRA; PRAGMA trusted_schema = OFF; PRAGMA secure_delete = ON;"
            " BEGIN"))
    return fail (self, error);
  if (!read_version (self, &version, error))
    return FALSE;
  if (!ask (self, "SELECT quick_check = 'ok' FROM pragma_quick_check", &sound) ||
      !run (self, "COMMIT"))
    return fail (self, error);
  if (sound == 0)
    return fail_with (self, SQLITE_CORRUPT, error);
  if (version == VERSION)
    return TRUE;

  g_autoptr (GError) failure = NULL;

  if (migrate (self, &failure))
    return TRUE;
  if (version > 0 && !is_writable (sqlite3_db_filename (self->db, "main")))
    return migrate_in_memory (self, error);
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

BwStore *
bw_store_open (const char *path, gboolean create, GError **error)
{
  g_autoptr (BwStore) self = g_new0 (BwStore, 1);
  /* SQLite gives names such as “:memory:” a meaning of their own. */
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);

  bw_portal_adapt_sqlite ();
  self->name = g_filename_display_name (path);
  if (!g_file_test (absolute, G_FILE_TEST_EXISTS)) {
    /* Made here, because a review holds patients' names and SQLite's files are for all to read. */
    const int descriptor = create ? open (absolute, O_WRONLY | O_CREAT | O_CLOEXEC, 0600) : -1;

    if (descriptor < 0) {
      if (create)
        fail_with (self, errno == ENOSPC ? SQLITE_FULL : SQLITE_CANTOPEN, error);
      else
        bw_set_error (
            error, BW_ERROR_REVIEW,
            _ ("There is no review “%s”. Check the name, or make it by adding a recording."),
            self->name);
      return NULL;
    }
    close (descriptor);
  }
  if (sqlite3_open_v2 (absolute, &self->db, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK) {
    fail_with (self, SQLITE_CANTOPEN, error);
    return NULL;
  }
  sqlite3_busy_timeout (self->db, BUSY_TIMEOUT_MS);
  return check (self, error) ? g_steal_pointer (&self) : NULL;
}

void
bw_store_free (BwStore *self)
{
  sqlite3_close (self->db);
  g_free (self->name);
  g_free (self);
}

/* The table's columns with commas between, each after @prefix. */
static char *
list_fields (BwTableId table, const char *prefix)
{
  GString *list = g_string_new (NULL);

  for (const BwField *field = bw_table_fields (table); field->name != NULL; field++)
    g_string_append_printf (list, "%s%s%s", list->len > 0 ? ", " : "", prefix, field->name);
  return g_string_free (list, FALSE);
}

static BwEntity *
read_row (sqlite3_stmt *statement, BwTableId table)
{
  const BwField *fields = bw_table_fields (table);
  BwEntity *entity = bw_entity_new (table);

  for (int i = 0; fields[i].name != NULL; i++) {
    gpointer value = G_STRUCT_MEMBER_P (entity, fields[i].offset);

    if (fields[i].type == BW_FIELD_INTEGER)
      *(gint64 *) value = sqlite3_column_int64 (statement, i);
    else if (fields[i].type == BW_FIELD_REAL)
      *(double *) value = sqlite3_column_double (statement, i);
    else
      bw_entity_set_text (value, (const char *) sqlite3_column_text (statement, i));
  }
  return entity;
}

static gboolean
read_table (const BwStore *self, BwTableId table, GPtrArray *entities)
{
  g_autofree char *columns = list_fields (table, "");
  g_autofree char *sql = g_strdup_printf ("SELECT %s FROM %s", columns, bw_table_name (table));
  g_autoptr (sqlite3_stmt) statement = prepare (self, sql);
  int status = SQLITE_ERROR;

  while (statement != NULL && (status = sqlite3_step (statement)) == SQLITE_ROW)
    g_ptr_array_add (entities, read_row (statement, table));
  return status == SQLITE_DONE;
}

static GPtrArray *
read_tables (BwStore *self, int first, int end, GError **error)
{
  g_autoptr (GPtrArray) entities = bw_entity_list_new ();
  /* A savepoint, because this may be inside bw_store_lock(). */
  gboolean good = run (self, "SAVEPOINT reading");

  for (int table = first; good && table < end; table++)
    good = read_table (self, table, entities);
  if (good && ask (self, "PRAGMA data_version", &self->data_version) &&
      run (self, "RELEASE reading"))
    return g_steal_pointer (&entities);
  fail (self, error);
  return NULL;
}

GPtrArray *
bw_store_read (BwStore *self, GError **error)
{
  return read_tables (self, 0, BW_N_TABLES, error);
}

GPtrArray *
bw_store_read_table (BwStore *self, BwTableId table, GError **error)
{
  return read_tables (self, (int) table, (int) table + 1, error);
}

void
bw_store_stop_waiting (BwStore *self)
{
  sqlite3_busy_timeout (self->db, 0);
}

static gboolean
write_row (sqlite3_stmt *statement, const BwEntity *entity)
{
  const BwField *fields = bw_table_fields (entity->table);

  sqlite3_reset (statement);
  for (int i = 0; fields[i].name != NULL; i++) {
    gconstpointer value = (const char *) entity + fields[i].offset;

    if (fields[i].type == BW_FIELD_INTEGER)
      sqlite3_bind_int64 (statement, i + 1, *(const gint64 *) value);
    else if (fields[i].type == BW_FIELD_REAL)
      sqlite3_bind_double (statement, i + 1, *(const double *) value);
    else
      sqlite3_bind_text (statement, i + 1, *(char *const *) value, -1, SQLITE_STATIC);
  }
  return sqlite3_step (statement) == SQLITE_DONE;
}

static gboolean
delete_row (const BwStore *self, const BwEntity *entity)
{
  g_autofree char *sql = g_strdup_printf ("DELETE FROM %s WHERE id = %" G_GINT64_FORMAT,
                                          bw_table_name (entity->table), entity->id);

  return run (self, sql);
}

static gboolean
write_table (const BwStore *self, BwTableId table, const GPtrArray *entities)
{
  g_autofree char *columns = list_fields (table, "");
  g_autofree char *values = list_fields (table, ":");
  g_autofree char *sql = g_strdup_printf ("INSERT OR REPLACE INTO %s (%s) VALUES (%s)",
                                          bw_table_name (table), columns, values);
  g_autoptr (sqlite3_stmt) statement = prepare (self, sql);

  for (guint i = 0; statement != NULL && i < entities->len; i++) {
    const BwEntity *entity = entities->pdata[i];

    if (entity->table != table)
      continue;
    if (entity->removed == BW_ERASED ? !delete_row (self, entity) : !write_row (statement, entity))
      return FALSE;
  }
  return statement != NULL;
}

gboolean
bw_store_lock (BwStore *self, GError **error)
{
  return !sqlite3_get_autocommit (self->db) || run (self, "BEGIN IMMEDIATE") || fail (self, error);
}

gboolean
bw_store_write (BwStore *self, const GPtrArray *entities, GError **error)
{
  gboolean good = TRUE;
  gboolean erasing = FALSE;

  if (!bw_store_lock (self, error))
    return FALSE;
  for (int table = 0; good && table < BW_N_TABLES; table++)
    good = write_table (self, table, entities);
  for (guint i = 0; i < entities->len; i++)
    erasing |= ((const BwEntity *) entities->pdata[i])->removed == BW_ERASED;
  /* Only rebuilding the file clears what earlier versions of a row left between the others. */
  return (good && run (self, "COMMIT") && (!erasing || run (self, "VACUUM"))) || fail (self, error);
}

gboolean
bw_store_has_news (BwStore *self)
{
  gint64 data_version;

  return ask (self, "PRAGMA data_version", &data_version) && data_version != self->data_version;
}
