/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What a window's pages share: the open review, the preferences and the chosen subject. */

#pragma once

#include "app/bw-demo-ward.h"
#include "clinic/bw-server-sync.h"
#include "review/import/bw-import-table.h"
#include "review/live/bw-live.h"
#include "review/model/bw-trend-cache.h"
#include "review/model/bw-wall.h"

/* What all of a window's pages share: the open review and its helpers, the preferences, and the
 * subject that is chosen. It knows nothing of widgets.
 *
 * Signals: “changed” after anything that could alter what is shown; “message” with a text and
 * whether it can be undone; “failed” with a heading and a text; “arrived” as BwServerSync has it;
 * “alert” and “stalled” as BwLive has them.
 */
#define BW_TYPE_WORKSPACE (bw_workspace_get_type ())
G_DECLARE_FINAL_TYPE (BwWorkspace, bw_workspace, BW, WORKSPACE, GObject)

BwWorkspace *bw_workspace_new (void);

typedef enum {
  BW_OPEN_EXISTING,
  BW_OPEN_OR_MAKE,
  /* Writes the open review to the file first. */
  BW_OPEN_AS_COPY,
} BwOpenMode;

void bw_workspace_open (BwWorkspace *self, const char *path, BwOpenMode mode);
/* The review that was open last, or else the one in the user's data folder. */
void bw_workspace_open_last (BwWorkspace *self);
gboolean bw_workspace_is_opening (BwWorkspace *self);
/* Adds recordings, as soon as a review is open. @options may be NULL. */
void bw_workspace_add (BwWorkspace *self, const char *const *paths, const BwOptions *options);
/* Opens the demo in a review of its own. A live one is played for as long as that is open. */
void bw_workspace_open_demo (BwWorkspace *self, BwDemoKind kind);
gboolean bw_workspace_is_demo (BwWorkspace *self);
void bw_workspace_cancel (BwWorkspace *self);
/* How many jobs are left, and the share of the work that is done. */
guint bw_workspace_get_progress (BwWorkspace *self, double *fraction);

GSettings *bw_workspace_get_settings (BwWorkspace *self);
/* These five are NULL until a review is open. */
BwReview *bw_workspace_get_review (BwWorkspace *self);
BwImporter *bw_workspace_get_importer (BwWorkspace *self);
BwImportTable *bw_workspace_get_import_table (BwWorkspace *self);
BwLive *bw_workspace_get_live (BwWorkspace *self);
BwTrendCache *bw_workspace_get_trends (BwWorkspace *self);
/* The present snapshot of a recording, or NULL. */
BwSnapshot *bw_workspace_find_snapshot (BwWorkspace *self, gint64 recording_id);
/* Of one subject, or of all for 0. */
GPtrArray *bw_workspace_list_snapshots (BwWorkspace *self, gint64 subject_id);

/* 0 is all of them. */
gint64 bw_workspace_get_subject (BwWorkspace *self);
void bw_workspace_set_subject (BwWorkspace *self, gint64 subject_id);

void bw_workspace_say (BwWorkspace *self, gboolean undoable, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
void bw_workspace_fail (BwWorkspace *self, const char *heading, const char *message);

/* NULL for none. */
char *bw_workspace_dup_watched (BwWorkspace *self);
void bw_workspace_watch (BwWorkspace *self, const char *folder);

/* NULL unless a clinic is set up. */
BwServerSync *bw_workspace_get_sync (BwWorkspace *self);
/* Remembers the clinic, or with NULL forgets it. */
void bw_workspace_set_clinic (BwWorkspace *self, BwServer *server, gboolean reviewing);
