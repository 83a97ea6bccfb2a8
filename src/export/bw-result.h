/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A recording's results for programs. Nothing in them depends on the locale. */

#pragma once

#include "measures/bw-assessment.h"

typedef struct {
  const char *file;
  const char *subject;
  /* NULL or empty for none. */
  const char *identifier;
} BwResultNames;

/* Appends the members of the `analyze --json` object, without its braces. */
void bw_result_append_json (GString *out, const BwResultNames *names,
                            const BwAssessment *assessment, gboolean with_beats);
void bw_result_append_episode (GString *out, const char *key, const BwEpisode *episode);
void bw_result_append_window (GString *out, const char *key, const BwAssessment *assessment,
                              const BwWindow *window);
