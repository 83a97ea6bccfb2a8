/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Exports beats and bad spans as WFDB annotations. */

#pragma once

#include "measures/bw-assessment.h"

gboolean bw_export_annotations (const char *path, const BwAssessment *assessment, GError **error);
