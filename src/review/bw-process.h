/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* What each of the programs does first: locale, translations and the allocator's settings. */
void bw_process_init (const char *name);
