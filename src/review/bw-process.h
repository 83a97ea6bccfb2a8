/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* What each of the programs does first: locale, translations and the allocator's settings. */
void bw_process_init (const char *name);
/* For output that programs read, which must be the same in every language. */
void bw_process_stop_translating (void);
