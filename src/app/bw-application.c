/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The application: its options, its window and its commands. */

#include "app/bw-application.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "app/bw-compat.h"
#include "app/bw-main-window-actions.h"
#include "config.h"
#include "resources/bw-resources.h"
#include "review/import/bw-lent.h"

#define EXIT_USAGE 2

struct _BwApplication {
  AdwApplication parent_instance;
};

G_DEFINE_FINAL_TYPE (BwApplication, bw_application, ADW_TYPE_APPLICATION)

BwMainWindow *
bw_application_add_window (BwApplication *self)
{
  BwMainWindow *window = bw_main_window_new (GTK_APPLICATION (self));

  bw_main_window_add_actions (window);
  return window;
}

static BwMainWindow *
present_window (GApplication *application)
{
  const GList *windows = gtk_application_get_windows (GTK_APPLICATION (application));

  while (windows != NULL && !BW_IS_MAIN_WINDOW (windows->data))
    windows = windows->next;

  BwMainWindow *window =
      windows != NULL ? windows->data : bw_application_add_window (BW_APPLICATION (application));

  gtk_window_present (GTK_WINDOW (window));
  return window;
}

static void
bw_application_activate (GApplication *application)
{
  bw_main_window_open (present_window (application), (const char *const[]){ NULL }, NULL);
}

static BwOptions *
read_options (GVariantDict *given, GError **error)
{
  g_autoptr (BwOptions) options = bw_options_new ();
  const BwOptionInfo *option;
  const char *value;

  for (guint i = 0; (option = bw_option_info (i)) != NULL; i++)
    if (g_variant_dict_lookup (given, option->key, "&s", &value) &&
        !bw_options_set (options, option->key, value, error))
      return NULL;
  return g_steal_pointer (&options);
}

static int
bw_application_handle_local_options (GApplication *application, GVariantDict *given)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (BwOptions) options = read_options (given, &error);

  if (g_variant_dict_contains (given, "version"))
    return puts ("beatwall " PACKAGE_VERSION) < 0;
  if (options != NULL)
    return -1;
  g_printerr ("beatwall: %s\n", error->message);
  return EXIT_USAGE;
}

static char *
resolve (GApplicationCommandLine *command_line, const char *argument)
{
  g_autoptr (GFile) file = g_application_command_line_create_file_for_arg (command_line, argument);

  return g_file_peek_path (file) != NULL ? g_file_get_path (file) : g_strdup (argument);
}

static int
bw_application_command_line (GApplication *application, GApplicationCommandLine *command_line)
{
  GVariantDict *given = g_application_command_line_get_options_dict (command_line);
  g_autoptr (BwOptions) options = read_options (given, NULL);
  g_auto (GStrv) paths = NULL;
  BwMainWindow *window = present_window (application);
  const char *review;

  if (!g_variant_dict_lookup (given, G_OPTION_REMAINING, "^aay", &paths))
    paths = g_new0 (char *, 1);
  for (char **path = paths; *path != NULL; path++) {
    g_autofree char *argument = *path;

    *path = resolve (command_line, argument);
  }
  if (g_variant_dict_contains (given, "live-demo"))
    gtk_widget_activate_action (GTK_WIDGET (window), "win.play-demo", NULL);
  if (g_variant_dict_contains (given, "demo"))
    bw_workspace_open_demo (bw_main_window_get_workspace (window), BW_DEMO_FINISHED);
  if (g_variant_dict_lookup (given, "review", "^&ay", &review)) {
    g_autofree char *path = resolve (command_line, review);

    bw_workspace_open (bw_main_window_get_workspace (window), path, BW_OPEN_OR_MAKE);
  }
  bw_lent_note ((const char *const *) paths);
  bw_main_window_open (window, (const char *const *) paths, options);
  return EXIT_SUCCESS;
}

static void
about (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  bw_show_about (gtk_application_get_active_window (application));
}

/* Through the window, which first makes sure that everything is saved. */
static void
quit (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (application));

  for (const GList *window = windows; window != NULL; window = window->next)
    if (BW_IS_MAIN_WINDOW (window->data))
      gtk_window_close (window->data);
}

static void
bw_application_startup (GApplication *application)
{
  static const GActionEntry entries[] = { { "about", about }, { "quit", quit } };

  G_APPLICATION_CLASS (bw_application_parent_class)->startup (application);
  gtk_window_set_default_icon_name (APP_ID);
  g_action_map_add_action_entries (G_ACTION_MAP (application), entries, G_N_ELEMENTS (entries),
                                   application);
  gtk_application_set_accels_for_action (GTK_APPLICATION (application), "app.quit",
                                         (const char *const[]){ "<Control>q", "<Control>w", NULL });
}

BwApplication *
bw_application_new (GApplicationFlags more_flags)
{
  return g_object_new (BW_TYPE_APPLICATION, "application-id", APP_ID, "flags",
                       G_APPLICATION_HANDLES_COMMAND_LINE | more_flags, NULL);
}

static void
bw_application_class_init (BwApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  application_class->startup = bw_application_startup;
  application_class->activate = bw_application_activate;
  application_class->command_line = bw_application_command_line;
  application_class->handle_local_options = bw_application_handle_local_options;
  bw_register_resource ();
}

static void
bw_application_init (BwApplication *self)
{
  GApplication *application = G_APPLICATION (self);
  const BwOptionInfo *option;

  g_application_add_main_option (application, "review", 0, 0, G_OPTION_ARG_FILENAME,
                                 _ ("The review to use"), "FILE");
  g_application_add_main_option (application, "demo", 0, 0, G_OPTION_ARG_NONE,
                                 _ ("Open the synthetic demo"), NULL);
  g_application_add_main_option (application, "live-demo", 0, 0, G_OPTION_ARG_NONE,
                                 _ ("Play the synthetic demo’s ward live"), NULL);
  for (guint i = 0; (option = bw_option_info (i)) != NULL; i++)
    g_application_add_main_option (application, option->key, 0, 0, G_OPTION_ARG_STRING,
                                   _ (option->help), option->placeholder);
  g_application_add_main_option (application, "version", 0, 0, G_OPTION_ARG_NONE,
                                 _ ("Print the version and exit"), NULL);
  g_application_add_main_option (application, G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY,
                                 "", "[PATH…]");
}
