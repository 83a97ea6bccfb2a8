/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The commands for Bluetooth heart-rate straps: straps lists them, and record records. */

#include "cli/bw-command-straps.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

#include "base/bw-json.h"
#include "base/bw-output.h"
#include "straps/bw-strap.h"

#define USUAL_SEARCH_S 8
#define MOST_S (30 * 86400)

static gboolean
raise_flag (gpointer flag)
{
  *(gboolean *) flag = TRUE;
  return G_SOURCE_CONTINUE;
}

/* Until the time is up or the user interrupts. With 0, only the latter. */
static void
run_for (double length_s)
{
  gboolean done = FALSE;
  const guint sources[] = {
    g_unix_signal_add (SIGINT, raise_flag, &done),
    g_unix_signal_add (SIGTERM, raise_flag, &done),
    length_s > 0 ? g_timeout_add ((guint) (1000 * length_s), raise_flag, &done) : 0,
  };

  while (!done)
    g_main_context_iteration (NULL, TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (sources) && sources[i] != 0; i++)
    g_source_remove (sources[i]);
}

static BwExit
check_bluetooth (BwBluez *bluez)
{
  while (!bw_bluez_is_settled (bluez))
    g_main_context_iteration (NULL, TRUE);
  return bw_bluez_get_trouble (bluez) != NULL ? bw_fail (NULL, bw_bluez_get_trouble (bluez))
                                              : BW_EXIT_OK;
}

static BwExit
check_length (const BwInvocation *invocation, double length_s)
{
  if (length_s >= 0 && length_s <= MOST_S)
    return BW_EXIT_OK;
  return bw_fail_usage (invocation, _ ("--seconds takes a length of up to 30 days."));
}

static void
print_found (const BwFoundStrap *strap, gboolean json)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *line = g_strconcat (strap->address, "  ", strap->name, NULL);
  g_autofree char *printable = bw_printable (line);

  if (json) {
    bw_json_open (text, NULL, '{');
    bw_json_string (text, "address", strap->address);
    bw_json_string (text, "name", strap->name);
    bw_json_close (text, '}');
  } else {
    g_string_append (text, printable);
  }
  bw_emit (g_string_append_c (text, '\n'));
}

BwExit
bw_command_straps (char **arguments)
{
  double length_s = USUAL_SEARCH_S;
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, N_ ("Print JSON, one object to a line") },
    { "seconds", 0, 0, G_OPTION_ARG_DOUBLE, &length_s, N_ ("How long to search"), "S" },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  BwExit status = bw_invocation_init (&invocation, arguments, "", entries, BW_TAKES_NO_PATH);

  if (status != BW_EXIT_OK || (status = check_length (&invocation, length_s)) != BW_EXIT_OK)
    return status;

  g_autoptr (BwBluez) bluez = bw_bluez_new ();

  if (check_bluetooth (bluez) != BW_EXIT_OK)
    return BW_EXIT_FAILED;
  bw_bluez_hold_search (bluez);
  run_for (length_s);

  g_autoptr (GPtrArray) straps = bw_bluez_list_straps (bluez);

  for (guint i = 0; i < straps->len; i++)
    print_found (straps->pdata[i], json);
  status = check_bluetooth (bluez);
  if (status == BW_EXIT_OK && straps->len == 0)
    bw_fail (NULL, _ ("No strap was found. Put it on, and disconnect it from any phone or watch."));
  return status;
}

typedef struct {
  char *address;
  BwOptions *whose;
  gboolean json;
  BwStrap *strap;
  /* What was last printed of it. */
  GString *said;
} Wearer;

static void
wearer_free (gpointer data)
{
  Wearer *self = data;

  g_clear_object (&self->strap);
  g_free (self->address);
  bw_options_free (self->whose);
  g_string_free (self->said, TRUE);
  g_free (self);
}

static void
print_state (Wearer *self)
{
  const char *path = bw_strap_file_get_path (bw_strap_get_file (self->strap));
  g_autofree char *file = path != NULL ? g_filename_display_name (path) : NULL;
  g_autofree char *words = bw_strap_describe (self->strap);
  g_autoptr (GString) text = g_string_new (NULL);

  if (self->json) {
    bw_json_open (text, NULL, '{');
    bw_json_string (text, "address", bw_strap_get_address (self->strap));
    bw_json_string (text, "subject", self->whose->subject);
    bw_json_string (text, "state", bw_strap_state_name (bw_strap_get_state (self->strap)));
    bw_json_string (text, "message", words);
    bw_json_string (text, "file", file);
    bw_json_close (text, '}');
  } else {
    g_autofree char *line = g_strjoin (" · ", self->whose->subject, words, file, NULL);
    g_autofree char *printable = bw_printable (line);

    g_string_append (text, printable);
  }
  if (g_string_equal (text, self->said))
    return;
  g_string_assign (self->said, text->str);
  bw_emit (g_string_append_c (text, '\n'));
  (void) fflush (stdout);
}

/* Reads ADDRESS=SUBJECT or ADDRESS=SUBJECT=IDENTIFIER. */
static gboolean
add_wearer (GPtrArray *wearers, const char *argument, const char *species, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (argument, "=", 3);

  if (g_strv_length (parts) < 2 || !bw_is_bluetooth_address (parts[0]) ||
      *g_strstrip (parts[1]) == '\0')
    return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                    _ ("Give each strap as ADDRESS=SUBJECT. “beatwall-cli straps” lists the "
                       "addresses."));
  for (guint i = 0; i < wearers->len; i++)
    if (g_ascii_strcasecmp (((Wearer *) wearers->pdata[i])->address, parts[0]) == 0)
      return BW_FAIL (error, BW_ERROR_BAD_OPTION,
                      _ ("The strap %s is given twice. Give each for one subject."), parts[0]);

  const Wearer wearer = { .address = g_strdup (parts[0]),
                          .whose = bw_options_new (),
                          .said = g_string_new (NULL) };

  g_ptr_array_add (wearers, g_memdup2 (&wearer, sizeof wearer));
  return bw_options_set (wearer.whose, "subject", parts[1], error) &&
         (parts[2] == NULL || bw_options_set (wearer.whose, "identifier", parts[2], error)) &&
         (species == NULL || bw_options_set (wearer.whose, "species", species, error));
}

static BwExit
finish (const Wearer *self)
{
  BwStrapFile *file = bw_strap_get_file (self->strap);

  bw_strap_stop (self->strap);

  g_autofree char *trouble = bw_strap_file_dup_trouble (file);

  if (trouble != NULL)
    return bw_fail (self->whose->subject, _ ("The last beats could not be written, and are lost."));
  if (bw_strap_file_count (file) == 0)
    return bw_fail (self->whose->subject, _ ("No beat came, so no file was written."));
  return BW_EXIT_OK;
}

BwExit
bw_command_record (char **arguments)
{
  g_autofree char *folder = NULL;
  g_autofree char *species = NULL;
  double length_s = 0;
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &folder, N_ ("The folder to record into"),
      "FOLDER" },
    { "species", 0, 0, G_OPTION_ARG_STRING, &species, N_ ("The subjects’ species"), "NAME" },
    { "seconds", 0, 0, G_OPTION_ARG_DOUBLE, &length_s, N_ ("Stop after this long"), "S" },
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, N_ ("Print JSON, one object to a line") },
    G_OPTION_ENTRY_NULL,
  };
  g_auto (BwInvocation) invocation = { 0 };
  g_autoptr (GPtrArray) wearers = g_ptr_array_new_with_free_func (wearer_free);
  g_autoptr (GError) error = NULL;
  BwExit status = bw_invocation_init (&invocation, arguments, "-o FOLDER ADDRESS=SUBJECT…", entries,
                                      BW_TAKES_NO_PATH);

  if (status != BW_EXIT_OK || (status = check_length (&invocation, length_s)) != BW_EXIT_OK)
    return status;
  if (folder == NULL || invocation.paths == NULL)
    return bw_fail_usage (&invocation,
                          _ ("Give a folder with -o, and a strap as ADDRESS=SUBJECT."));
  for (char **argument = invocation.paths; *argument != NULL; argument++)
    if (!add_wearer (wearers, *argument, species, &error))
      return bw_fail_usage (&invocation, error->message);
  if (json)
    bw_program_stop_translating ();

  g_autoptr (BwBluez) bluez = bw_bluez_new ();

  if (check_bluetooth (bluez) != BW_EXIT_OK)
    return BW_EXIT_FAILED;
  if (!bw_make_folder (folder, &error))
    return bw_fail (NULL, error->message);
  /* A night's recording must not end because nobody reads the messages any more. */
  (void) signal (SIGPIPE, SIG_IGN);
  for (guint i = 0; i < wearers->len; i++) {
    Wearer *wearer = wearers->pdata[i];

    wearer->json = json;
    wearer->strap = bw_strap_new (bluez, wearer->address, folder, wearer->whose);
    g_signal_connect_swapped (wearer->strap, "changed", G_CALLBACK (print_state), wearer);
    print_state (wearer);
  }
  run_for (length_s);
  for (guint i = 0; i < wearers->len; i++)
    if (finish (wearers->pdata[i]) != BW_EXIT_OK)
      status = BW_EXIT_FAILED;
  return status;
}
