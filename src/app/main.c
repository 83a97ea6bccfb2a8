/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/bw-application.h"
#include "config.h"
#include "review/bw-process.h"

int
main (int argc, char **argv)
{
  /* Under a prefix that the desktop does not search, GSettings would end the program. */
  g_setenv ("GSETTINGS_SCHEMA_DIR", SCHEMADIR, FALSE);
  bw_process_init ("beatwall");

  g_autoptr (BwApplication) application = bw_application_new (G_APPLICATION_DEFAULT_FLAGS);

  return g_application_run (G_APPLICATION (application), argc, argv);
}
