/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs the command line in the background, with its output in files. */

#pragma once

#include <gio/gio.h>

#include "support/bw-test.h"

/* Its output goes to @name.out and @name.err in the test's folder. */
GSubprocess *bw_background_start (const char *name, const char *const *arguments);
const char *bw_background_read (const char *name, const char *ending);
/* Frees it, and returns its exit status; -1 if the signal killed it. */
int bw_background_stop (GSubprocess *process, int signal);
