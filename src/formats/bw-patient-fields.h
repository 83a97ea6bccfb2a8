/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Takes a patient's details from a file, leaving out blanks and placeholders. */

#pragma once

#include "formats/bw-source.h"

/* Whether @text, which may be NULL, only stands in for a name or an identifier: “anonymous”, “0”,
 * “---”. Such text must never join two recordings to one patient. */
gboolean bw_text_is_placeholder (const char *text);

/* Each takes UTF-8 or NULL, and changes nothing unless it is given something real. */
void bw_source_set_name (BwSource *self, const char *given, const char *family);
void bw_source_set_identifier (BwSource *self, const char *identifier);
void bw_source_set_birth_date (BwSource *self, int year, int month, int day);
/* From “F”, “male” and the like. */
void bw_source_set_sex (BwSource *self, const char *word);
