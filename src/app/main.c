/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Starts the desktop application. */

#include "app/bw-application.h"
#include "base/bw-program-setup.h"
#include "config.h"

int
main (int argc, char **argv)
{
  /* Under a prefix that the desktop does not search, GSettings would end the program. */
  g_setenv ("GSETTINGS_SCHEMA_DIR", SCHEMADIR, FALSE);
  bw_program_setup ("beatwall");

  g_autoptr (BwApplication) application = bw_application_new (G_APPLICATION_DEFAULT_FLAGS);

  return g_application_run (G_APPLICATION (application), argc, argv);
}
