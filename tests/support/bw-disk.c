/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Makes writes fail as on a full disk. */

#include "support/bw-disk.h"

#include <glib/gstdio.h>
#include <linux/capability.h>
#include <sys/resource.h>
#include <sys/syscall.h>

void
bw_test_limit_disk (gint64 bytes)
{
  struct rlimit limit;

  g_assert_cmpint (getrlimit (RLIMIT_FSIZE, &limit), ==, 0);
  limit.rlim_cur = bytes < 0 ? limit.rlim_max : (rlim_t) bytes;
  g_assert_cmpint (setrlimit (RLIMIT_FSIZE, &limit), ==, 0);
}

void
bw_test_lock_folder (const char *path, gboolean locked)
{
  struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
  struct __user_cap_data_struct powers[2] = { 0 };

  g_assert_cmpint (syscall (SYS_capget, &header, powers), ==, 0);
  powers[0].effective = powers[0].permitted & ~(locked ? 1U << CAP_DAC_OVERRIDE : 0);
  g_assert_cmpint (syscall (SYS_capset, &header, powers), ==, 0);
  g_assert_cmpint (g_chmod (path, locked ? 0500 : 0700), ==, 0);
}
