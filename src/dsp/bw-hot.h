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

/* Eight numbers that are worked on at once, for the few loops that compilers do not vectorise well.
 * One may be read from any float's address. */
typedef float BwEight __attribute__ ((vector_size (32), aligned (4), may_alias));
typedef int BwEightFlags __attribute__ ((vector_size (32), aligned (4), may_alias));

/* Macros, because a function would pass these differently with and without AVX2. */
#define BW_EIGHT_AT(values) (*(const BwEight *) (values))
#define BW_EIGHT_CHOOSE(flags, a, b)                                                               \
  ((BwEight) (((flags) & (BwEightFlags) (a)) | (~(flags) & (BwEightFlags) (b))))
#define BW_EIGHT_SUM(v)                                                                            \
  ((((v)[0] + (v)[4]) + ((v)[2] + (v)[6])) + (((v)[1] + (v)[5]) + ((v)[3] + (v)[7])))
