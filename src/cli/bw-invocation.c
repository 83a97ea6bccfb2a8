/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Parses the options that all commands share. */

#include "cli/bw-invocation.h"

#include <glib/gi18n.h>
#include <locale.h>

#include "config.h"

#define MOST_THREADS 256

char *
bw_printable (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *printable = g_string_new (NULL);

  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char (at))
    g_string_append_unichar (printable,
                             g_unichar_iscntrl (g_utf8_get_char (at)) ? ' ' : g_utf8_get_char (at));
  return g_string_free (printable, FALSE);
}

BwExit
bw_fail (const char *path, const char *message)
{
  g_autofree char *line =
      path != NULL ? g_strdup_printf ("%s: %s", path, message) : g_strdup (message);
  g_autofree char *printable = bw_printable (line);

  (void) fprintf (stderr, "beatwall-cli: %s\n", printable);
  return BW_EXIT_FAILED;
}

BwExit
bw_fail_usage (const BwInvocation *self, const char *message)
{
  bw_fail (NULL, message);
  (void) fprintf (stderr, _ ("Try “beatwall-cli %s --help”.\n"), self->command);
  return BW_EXIT_USAGE;
}

void
bw_emit (GString *text)
{
  /* A failure sticks to the stream, and main() reports it. */
  (void) fwrite (text->str, 1, text->len, stdout);
  (void) fflush (stdout);
  g_string_truncate (text, 0);
}

static gboolean
take_option (const char *name, const char *value, gpointer data, GError **error)
{
  return bw_options_set (((BwInvocation *) data)->options, name + strlen ("--"), value, error);
}

static gboolean
take_setting (const char *name, const char *value, gpointer data, GError **error)
{
  BwInvocation *self = data;

  g_ptr_array_add (self->given_settings, g_strdup (name + strlen ("--")));
  g_ptr_array_add (self->given_settings, g_strdup (value));
  return bw_settings_parse (&self->settings, name + strlen ("--"), value, error);
}

/* Values are taken as bytes, since names must arrive whole even where the locale is plain ASCII. */
static void
add_callback (GOptionGroup *group, const char *key, GOptionArgFunc callback, const char *help,
              const char *placeholder)
{
  const GOptionEntry entries[] = { { key, 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK,
                                     callback, help, placeholder },
                                   G_OPTION_ENTRY_NULL };

  g_option_group_add_entries (group, entries);
}

static void
add_recording_options (BwInvocation *self, GOptionContext *context, GStringChunk *texts)
{
  GOptionGroup *more = g_option_group_new ("settings", _ ("More settings:"),
                                           _ ("Show the remaining settings"), self, NULL);
  const GOptionEntry threads[] = { { "threads", 0, 0, G_OPTION_ARG_INT, &self->n_threads,
                                     N_ ("How many threads to use"), "N" },
                                   G_OPTION_ENTRY_NULL };
  const BwOptionInfo *option;
  const BwSetting *setting;

  g_option_group_set_translation_domain (more, GETTEXT_PACKAGE);
  for (guint i = 0; (option = bw_option_info (i)) != NULL; i++)
    add_callback (g_option_context_get_main_group (context), option->key, take_option, option->help,
                  option->placeholder);
  for (guint i = 0; (setting = bw_setting_at (i)) != NULL; i++) {
    const gboolean common =
        setting->group == BW_SETTING_WINDOWS || setting->group == BW_SETTING_VARIABILITY ||
        g_str_equal (setting->key, "quality") ||
        (setting->group == BW_SETTING_TRENDS && g_str_equal (self->command, "trends"));
    g_autoptr (GString) values =
        g_string_new (setting->choices != NULL ? setting->choices[0].name : "N");

    for (int k = 1; setting->choices != NULL && setting->choices[k].name != NULL; k++)
      g_string_append_printf (values, "|%s", setting->choices[k].name);
    add_callback (common ? g_option_context_get_main_group (context) : more, setting->key,
                  take_setting, setting->title, g_string_chunk_insert (texts, values->str));
  }
  g_option_context_add_main_entries (context, threads, NULL);
  g_option_context_add_group (context, more);
}

static BwExit
open_review (BwInvocation *self, gboolean create)
{
  g_autoptr (GError) error = NULL;

  self->store = bw_store_open (self->review_path, create, &error);

  g_autoptr (GPtrArray) rows = self->store != NULL ? bw_store_read (self->store, &error) : NULL;

  if (rows == NULL)
    return bw_fail (NULL, error->message);
  self->row_set = bw_row_set_new ();
  bw_row_set_put (self->row_set, rows);
  self->settings = bw_row_set_get_settings (self->row_set);
  for (guint i = 0; i < self->given_settings->len; i += 2)
    bw_settings_parse (&self->settings, self->given_settings->pdata[i],
                       self->given_settings->pdata[i + 1], NULL);
  return BW_EXIT_OK;
}

BwExit
bw_invocation_init (BwInvocation *self, char **arguments, const char *parameters,
                    const GOptionEntry *entries, BwTakes takes)
{
  g_autofree char *usage = g_strconcat (arguments[0], " ", parameters, NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (usage);
  g_autoptr (GStringChunk) texts = g_string_chunk_new (256);
  g_auto (GStrv) copy = g_strdupv (arguments);
  g_autoptr (GError) error = NULL;
  const GOptionEntry paths[] = {
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &self->paths }, G_OPTION_ENTRY_NULL
  };
  const GOptionEntry review[] = { { "review", 0, 0, G_OPTION_ARG_FILENAME, &self->review_path,
                                    N_ ("The review to use"), "FILE" },
                                  G_OPTION_ENTRY_NULL };

  *self = (BwInvocation){ arguments[0],
                          NULL,
                          bw_options_new (),
                          bw_settings_standard (),
                          (int) g_get_num_processors (),
                          .given_settings = g_ptr_array_new_with_free_func (g_free) };
  g_option_context_set_main_group (context, g_option_group_new (NULL, NULL, NULL, self, NULL));
  g_option_context_add_main_entries (context, paths, GETTEXT_PACKAGE);
  if (entries != NULL)
    g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  if (takes & BW_TAKES_REVIEW)
    g_option_context_add_main_entries (context, review, GETTEXT_PACKAGE);
  if (takes & BW_TAKES_RECORDINGS)
    add_recording_options (self, context, texts);
  g_option_group_set_translation_domain (g_option_context_get_main_group (context),
                                         GETTEXT_PACKAGE);

  if (!g_option_context_parse_strv (context, &copy, &error))
    return bw_fail_usage (self, error->message);
  if (self->n_threads < 1)
    return bw_fail_usage (self, _ ("--threads takes a number of 1 or more."));
  self->n_threads = MIN (self->n_threads, MOST_THREADS);
  if ((takes & BW_NEEDS_REVIEW) == BW_NEEDS_REVIEW && self->review_path == NULL)
    return bw_fail_usage (self, _ ("Name the review with --review."));
  if (self->paths == NULL && !(takes & BW_TAKES_NO_PATH) &&
      (self->review_path == NULL || (takes & BW_NEEDS_REVIEW) == BW_NEEDS_REVIEW))
    return bw_fail_usage (self, _ ("Name a file or a folder."));
  return self->review_path != NULL
             ? open_review (self, (takes & BW_MAKES_REVIEW) == BW_MAKES_REVIEW)
             : BW_EXIT_OK;
}

void
bw_invocation_clear (BwInvocation *self)
{
  g_strfreev (self->paths);
  g_free (self->review_path);
  g_clear_pointer (&self->options, bw_options_free);
  g_clear_pointer (&self->store, bw_store_free);
  g_clear_pointer (&self->row_set, bw_row_set_free);
  g_clear_pointer (&self->given_settings, g_ptr_array_unref);
}

BwExit
bw_invocation_write (BwInvocation *self, const GPtrArray *rows)
{
  g_autoptr (GError) error = NULL;

  if (!bw_store_write (self->store, rows, &error))
    return bw_fail (NULL, error->message);
  bw_row_set_put (self->row_set, rows);
  for (guint i = 0; i < rows->len; i++) {
    const BwEntity *row = rows->pdata[i];

    if (row->table == BW_TABLE_EVENTS && !row->removed)
      bw_fail (NULL, row->event.text);
  }
  return BW_EXIT_OK;
}

BwExit
bw_invocation_lock (BwInvocation *self)
{
  g_autoptr (GError) error = NULL;

  if (!bw_store_lock (self->store, &error))
    return bw_fail (NULL, error->message);
  if (!bw_store_has_news (self->store))
    return BW_EXIT_OK;

  g_autoptr (GPtrArray) rows = bw_store_read (self->store, &error);

  if (rows == NULL)
    return bw_fail (NULL, error->message);
  bw_row_set_put (self->row_set, rows);
  bw_row_set_drop_absent (self->row_set, rows);
  return BW_EXIT_OK;
}
