/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads the headers of LabChart's and AcqKnowledge's text exports. */

#pragma once

#include "formats/text/bw-table.h"

/* Takes the rate and the columns' labels from such a preamble, if the table has one. */
void bw_lab_export_read_preamble (BwTable *table);
/* The moment that a line of a header gives, or NULL. */
GDateTime *bw_lab_export_find_clock (const char *line);
/* Whether a line of a later block's header gives another rate or other channels than the first. */
gboolean bw_lab_export_changes_setup (const BwTable *table, const char *line);
