/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The one error domain, whose messages name a cause and a remedy. */

#pragma once

#include <glib.h>

#define BW_ERROR (bw_error_quark ())

/* Every message names the cause and the remedy. */
typedef enum {
  BW_ERROR_UNREADABLE,
  BW_ERROR_LIMIT,
  BW_ERROR_BAD_OPTION,
  /* A valid file that holds no heartbeats, such as annotations or room temperature. In a folder
   * it is passed over. */
  BW_ERROR_SIDE_FILE,
  /* A file that belongs beside this one is missing, or outside the sandbox. */
  BW_ERROR_NEIGHBOUR,
  BW_ERROR_REVIEW,
  BW_ERROR_DEVICE,
  /* From here on, the file can be read once the user answers a question. */
  BW_ERROR_NEEDS_RATE,
  BW_ERROR_NEEDS_CHANNEL,
  BW_ERROR_NEEDS_SIGNAL,
  BW_ERROR_NEEDS_DATE_ORDER,
  BW_ERROR_NEEDS_DECIMAL,
  BW_ERROR_NEEDS_UNIT,
  BW_ERROR_NEEDS_SPECIES,
  /* The user wants to change an earlier answer. */
  BW_ERROR_NEEDS_CORRECTION,
} BwError;

GQuark bw_error_quark (void);

void bw_set_error (GError **error, BwError code, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* Sets @error and is FALSE, for `return BW_FAIL (...)`. */
#define BW_FAIL(...) (bw_set_error (__VA_ARGS__), FALSE)

gboolean bw_error_is_question (const GError *error);
