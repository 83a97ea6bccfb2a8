/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "clinic/bw-link.h"
#include "review/bw-importer.h"
#include "review/bw-trend-cache.h"
#include "review/bw-wall.h"

/* What all of a window's pages share: the open review and its helpers, the preferences, and the
 * subject that is chosen. It knows nothing of widgets.
 *
 * Signals: “changed” after anything that could alter what is shown; “message” with a text and
 * whether it can be undone; “failed” with a heading and a text; “arrived” as BwLink has it. */
#define BW_TYPE_DESK (bw_desk_get_type ())
G_DECLARE_FINAL_TYPE (BwDesk, bw_desk, BW, DESK, GObject)

BwDesk *bw_desk_new (void);

typedef enum {
  BW_OPEN_EXISTING,
  BW_OPEN_OR_MAKE,
  /* Writes the open review to the file first. */
  BW_OPEN_AS_COPY,
} BwOpenMode;

void bw_desk_open (BwDesk *self, const char *path, BwOpenMode mode);
/* The review that was open last, or else the one in the user's data folder. */
void bw_desk_open_last (BwDesk *self);
gboolean bw_desk_is_opening (BwDesk *self);
/* Adds recordings, as soon as a review is open. @options may be NULL. */
void bw_desk_add (BwDesk *self, const char *const *paths, const BwOptions *options);
/* Writes the demo if need be, and opens it in a review of its own. */
void bw_desk_open_demo (BwDesk *self);
gboolean bw_desk_is_demo (BwDesk *self);
void bw_desk_cancel (BwDesk *self);
/* How many jobs are left, and the share of the work that is done. */
guint bw_desk_get_progress (BwDesk *self, double *fraction);

GSettings *bw_desk_get_settings (BwDesk *self);
/* These three are NULL until a review is open. */
BwReview *bw_desk_get_review (BwDesk *self);
BwImporter *bw_desk_get_importer (BwDesk *self);
BwTrendCache *bw_desk_get_trends (BwDesk *self);
/* The present case of a recording, or NULL. */
BwCase *bw_desk_find_case (BwDesk *self, gint64 recording_id);
/* Of one subject, or of all for 0. */
GPtrArray *bw_desk_list_cases (BwDesk *self, gint64 subject_id);

/* 0 is all of them. */
gint64 bw_desk_get_subject (BwDesk *self);
void bw_desk_set_subject (BwDesk *self, gint64 subject_id);

/* Keeps, excludes or reopens the windows of an array of BwWallCell, as one step. */
void bw_desk_decide (BwDesk *self, const GArray *cells, BwMarkKind kind);
void bw_desk_say (BwDesk *self, gboolean undoable, const char *format, ...) G_GNUC_PRINTF (3, 4);
void bw_desk_fail (BwDesk *self, const char *heading, const char *message);

/* NULL for none. */
char *bw_desk_dup_watched (BwDesk *self);
void bw_desk_watch (BwDesk *self, const char *folder);

/* NULL unless a clinic is set up. */
BwLink *bw_desk_get_link (BwDesk *self);
/* Remembers the clinic, or with NULL forgets it. */
void bw_desk_set_clinic (BwDesk *self, BwServer *server, gboolean reviewing);
