/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs the user's own program for each alert, so that it can send mail or a page. */

#pragma once

#include "review/model/bw-snapshot.h"

typedef struct _BwAlertCommand BwAlertCommand;

/* @line is split into words at spaces, with quotes as in a shell, but no shell sees it. Fails if
 * there is no such program. */
BwAlertCommand *bw_alert_command_new (const char *line, GError **error);
/* Waits for the runs that are due. */
void bw_alert_command_free (BwAlertCommand *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwAlertCommand, bw_alert_command_free)

/* Gives it the finding as one line of JSON on its input, on another thread. A run that fails is
 * reported on standard error, and tried again. */
void bw_alert_command_run (BwAlertCommand *self, const BwSnapshot *shown, const BwEpisode *episode);
