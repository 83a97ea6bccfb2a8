/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What each program does first: locale, translations and the allocator. */

#pragma once

#include <glib.h>

/* What each of the programs does first: locale, translations and the allocator's settings. */
void bw_program_setup (const char *name);
/* For output that programs read, which must be the same in every language. */
void bw_program_stop_translating (void);
