/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What each program does first: locale, translations and the allocator. */

#include "base/bw-program-setup.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <malloc.h>
#include <signal.h>

#include "config.h"

/* Above what one chunk's buffers take. */
#define KEPT_FREE_BYTES (32 << 20)

void
bw_program_setup (const char *name)
{
  /* Lets a build that is not installed find its translations. */
  const char *locale_folder = g_getenv ("BEATWALL_LOCALEDIR");

  g_set_prgname (name);
  (void) setlocale (LC_ALL, "");
  /* Names and help are UTF-8 even where no locale is set up. */
  if (g_strcmp0 (setlocale (LC_CTYPE, NULL), "C") == 0)
    (void) setlocale (LC_CTYPE, "C.UTF-8");
  bindtextdomain (GETTEXT_PACKAGE, locale_folder != NULL ? locale_folder : LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* GLib makes its C locale on first use. A thread that waits for another to do that is left with
   * errno set, and g_ascii_string_to_signed() then refuses a good number. */
  (void) g_ascii_strtod ("0", NULL);

  /* A limit on file size should fail the write, which is reported, and not end the program. */
  (void) signal (SIGXFSZ, SIG_IGN);
#ifdef M_MMAP_THRESHOLD
  /* Otherwise each chunk's buffers go back to the kernel and are faulted in again, which takes a
   * third of the whole analysis. */
  mallopt (M_MMAP_THRESHOLD, KEPT_FREE_BYTES / 2);
  mallopt (M_TRIM_THRESHOLD, KEPT_FREE_BYTES);
#endif
}

void
bw_program_stop_translating (void)
{
  (void) setlocale (LC_MESSAGES, "C");
  (void) setlocale (LC_NUMERIC, "C");
}
