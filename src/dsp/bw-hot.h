/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Marks the functions that get a second copy for AVX2. */

#pragma once

/* Marks a function whose loops take most of an analysis. It is compiled twice, and the loader picks
 * the AVX2 copy on processors that have it, so one binary is quick there and runs anywhere.
 * The loader does that before the sanitizers have started, which they do not survive. */
#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__) &&                        \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define BW_HOT __attribute__ ((target_clones ("avx2", "default")))
#else
#define BW_HOT
#endif
