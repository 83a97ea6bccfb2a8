/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Parses the options that all commands share. */

#pragma once

#include <stdio.h>

#include "base/bw-program-setup.h"
#include "review/model/bw-snapshot.h"
#include "review/store/bw-store.h"

typedef enum {
  BW_EXIT_OK,
  BW_EXIT_FAILED,
  BW_EXIT_USAGE,
} BwExit;

/* What the command line said, beyond a command's own options. */
typedef struct {
  const char *command;
  GStrv paths;
  BwOptions *options;
  /* The review's, or the standard ones, with those of the command line on top. */
  BwSettings settings;
  int n_threads;
  char *review_path;
  /* NULL without --review. */
  BwStore *store;
  BwRowSet *row_set;
  /* Pairs of key and value, as given. */
  GPtrArray *given_settings;
} BwInvocation;

typedef enum {
  BW_TAKES_NOTHING = 0,
  /* The options for reading recordings, and the settings. */
  BW_TAKES_RECORDINGS = 1 << 0,
  BW_TAKES_REVIEW = 1 << 1,
  BW_NEEDS_REVIEW = 1 << 2 | BW_TAKES_REVIEW,
  BW_MAKES_REVIEW = 1 << 3 | BW_NEEDS_REVIEW,
  BW_TAKES_NO_PATH = 1 << 4,
} BwTakes;

/* Parses @arguments, whose first is the command's name, and opens the review. Says what is wrong.
 */
BwExit bw_invocation_init (BwInvocation *self, char **arguments, const char *parameters,
                           const GOptionEntry *entries, BwTakes takes);
void bw_invocation_clear (BwInvocation *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwInvocation, bw_invocation_clear)

/* Keeps other programs from writing until the next bw_invocation_write(), and brings the row set up
 * to date with what they have written. */
BwExit bw_invocation_lock (BwInvocation *self);
/* Writes @rows to the review and tells the events among them, or says why not. */
BwExit bw_invocation_write (BwInvocation *self, const GPtrArray *rows);

/* These print to standard error, and return their exit status. */
BwExit bw_fail_usage (const BwInvocation *self, const char *message);
BwExit bw_fail (const char *path, const char *message);
/* Prints to standard output as it is, whatever the locale's encoding, and empties @text. */
void bw_emit (GString *text);
/* A copy in which no character can steer a terminal. */
char *bw_printable (const char *text);

typedef BwExit BwCommandFunc (char **arguments);

BwCommandFunc bw_command_add, bw_command_analyze, bw_command_decide, bw_command_judge,
    bw_command_label, bw_command_conclude, bw_command_demo, bw_command_follow, bw_command_export,
    bw_command_report, bw_command_send, bw_command_trends, bw_command_subjects, bw_command_edit,
    bw_command_merge, bw_command_split, bw_command_remove, bw_command_erase;
