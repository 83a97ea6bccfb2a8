/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What is installed besides the programs. */

#include "config.h"
#include "support/bw-test.h"

static const char *root;

static const char *
installed (const char *name)
{
  if (root == NULL) {
    root = bw_test_path ("root");
    bw_test_output (bw_test_spawn (BW_WORDS ("meson", "install", "--no-rebuild", "-C",
                                             g_test_get_filename (G_TEST_BUILT, "..", NULL),
                                             "--destdir", root)));
  }

  const char *found = bw_test_output (
      bw_test_spawn (BW_WORDS ("find", root, "-path", bw_test_printf ("*/%s", name))));

  g_assert_cmpuint (bw_test_count (found, "\n"), ==, 1);
  return bw_test_printf ("%.*s", (int) strlen (found) - 1, found);
}

static void
test_desktop_file_and_metainfo (void)
{
  const char *desktop = installed ("applications/" APP_ID ".desktop");
  const char *metainfo = installed ("metainfo/" APP_ID ".metainfo.xml");

  g_assert_cmpstr (bw_test_output (bw_test_spawn (BW_WORDS ("desktop-file-validate", desktop))), ==,
                   "");
  bw_test_output (bw_test_spawn (BW_WORDS ("appstreamcli", "validate", "--no-net", metainfo)));
  BW_ASSERT_HAS (bw_test_read (desktop), "Comment[ja]=");
  BW_ASSERT_HAS (bw_test_read (metainfo), "<release version=\"" PACKAGE_VERSION "\"");
  for (const char *image = strstr (bw_test_read (metainfo), "docs/images/"); image != NULL;
       image = strstr (image + 1, "docs/images/"))
    BW_ASSERT_HAS (
        bw_test_read (g_test_get_filename (
            G_TEST_DIST, "..", bw_test_printf ("%.*s", (int) strcspn (image, "<"), image), NULL)),
        "PNG");
}

static void
test_icons_schema_and_translation (void)
{
  bw_test_output (
      bw_test_spawn (BW_WORDS ("xmllint", "--noout", installed ("scalable/apps/" APP_ID ".svg"),
                               installed ("symbolic/apps/" APP_ID "-symbolic.svg"))));
  bw_test_output (bw_test_spawn (
      BW_WORDS ("glib-compile-schemas", "--strict", "--dry-run", installed ("glib-2.0/schemas"))));
  BW_ASSERT_HAS (bw_test_output (bw_test_spawn (
                     BW_WORDS ("msgunfmt", installed ("ja/LC_MESSAGES/beatwall.mo")))),
                 "msgstr[0]");
}

static void
test_mime_types (void)
{
  g_autoptr (GKeyFile) desktop = g_key_file_new ();

  g_assert_true (g_key_file_load_from_file (desktop, installed ("applications/" APP_ID ".desktop"),
                                            G_KEY_FILE_NONE, NULL));
  bw_test_output (bw_test_spawn (BW_WORDS ("update-mime-database", installed ("share/mime"))));

  g_auto (GStrv) types =
      g_key_file_get_string_list (desktop, G_KEY_FILE_DESKTOP_GROUP, "MimeType", NULL, NULL);

  /* The desktop itself knows DICOM. */
  for (char **type = types; *type != NULL; type++)
    if (!g_str_equal (*type, "application/dicom"))
      BW_ASSERT_HAS (bw_test_read (installed ("mime/types")), *type);
}

static void
assert_describes_options (const char *page, const char *help)
{
  g_autoptr (GRegex) option = g_regex_new ("(?<= )--(?!help)[a-z][a-z-]*", 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  for (g_regex_match (option, help, 0, &match); g_match_info_matches (match);
       g_match_info_next (match, NULL)) {
    g_autofree char *name = g_match_info_fetch (match, 0);

    BW_ASSERT_HAS (page, name);
  }
}

static const char *
read_manual (const char *program)
{
  const BwOutcome outcome =
      bw_test_spawn (BW_WORDS ("env", "MANWIDTH=200", "man", "--warnings", "--no-hyphenation", "-l",
                               installed (bw_test_printf ("man1/%s.1", program))));

  g_assert_cmpstr (outcome.err, ==, "");
  return bw_test_output (outcome);
}

static void
test_manual_pages_name_every_option (void)
{
  const char *page = read_manual ("beatwall-cli");

  for (const char *const *command = BW_WORDS ("analyze", "report", "trends", "add", "keep",
                                              "exclude", "baseline", "export", "demo", "send");
       *command != NULL; command++)
    assert_describes_options (page, bw_test_output (bw_test_spawn (BW_WORDS (
                                        installed ("bin/beatwall-cli"), *command, "--help"))));
  for (const char *const *program = BW_WORDS ("beatwall", "beatwall-server"); *program != NULL;
       program++)
    assert_describes_options (read_manual (*program),
                              bw_test_output (bw_test_spawn (BW_WORDS (
                                  installed (bw_test_printf ("bin/%s", *program)), "--help"))));
}

static void
test_flatpak_has_no_file_access (void)
{
  g_autofree char *manifest =
      g_strdelimit (g_strdup (bw_test_read (
                        g_test_get_filename (G_TEST_DIST, "..", "flatpak", APP_ID ".json", NULL))),
                    "\n", ' ');

  g_assert_cmpstr (bw_test_json_string (manifest, "id"), ==, APP_ID);
  BW_ASSERT_LACKS (manifest, "--filesystem");
  BW_ASSERT_LACKS (manifest, "--talk-name");
  BW_ASSERT_LACKS (manifest, "-bus");
  g_assert_cmpuint (bw_test_count (manifest, "--system-talk-name"), ==, 1);
  BW_ASSERT_HAS (manifest, "\"--system-talk-name=org.bluez\"");
}

static const char *
git (const char *command)
{
  return bw_test_output (bw_test_spawn (BW_WORDS (
      "sh", "-c",
      bw_test_printf ("git -c user.name=Test -c user.email=test@example.org -C \"$0\" %s", command),
      bw_test_path ("tree/"))));
}

static void
test_flathub_manifest_is_pinned (void)
{
  const char *url = "https://example.org/beatwall.git";
  const char *script = bw_test_path ("tree/tools/flathub-manifest");

  bw_test_output (bw_test_spawn (
      BW_WORDS ("cp", "-r", g_test_get_filename (G_TEST_DIST, "..", "flatpak", NULL),
                g_test_get_filename (G_TEST_DIST, "..", "tools", NULL), bw_test_path ("tree/"))));
  git ("init --quiet");
  git ("add flatpak");
  git ("commit --quiet --message=Release");
  git ("tag --message=Release v1");

  const char *commit = git ("log --pretty=format:%H");

  git ("commit --quiet --allow-empty --message=Later");

  g_autofree char *tagged = g_strdelimit (
      g_strdup (bw_test_output (bw_test_spawn (BW_WORDS (script, url, "v1")))), "\n", ' ');

  g_assert_cmpuint (bw_test_json_length (tagged, "modules.0.sources"), ==, 1);
  g_assert_cmpstr (bw_test_json_string (tagged, "modules.0.sources.0.type"), ==, "git");
  g_assert_cmpstr (bw_test_json_string (tagged, "modules.0.sources.0.url"), ==, url);
  g_assert_cmpstr (bw_test_json_string (tagged, "modules.0.sources.0.tag"), ==, "v1");
  g_assert_cmpstr (bw_test_json_string (tagged, "modules.0.sources.0.commit"), ==, commit);
  BW_ASSERT_LACKS (bw_test_output (bw_test_spawn (BW_WORDS (script, url, commit))), "\"tag\"");
  BW_ASSERT_HAS (bw_test_spawn (BW_WORDS (script, url, "v2")).err, "no tag or commit");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/installed/desktop-file-and-metainfo", test_desktop_file_and_metainfo);
  g_test_add_func ("/installed/icons-schema-and-translation", test_icons_schema_and_translation);
  g_test_add_func ("/installed/mime-types", test_mime_types);
  g_test_add_func ("/installed/manual-pages-name-every-option",
                   test_manual_pages_name_every_option);
  g_test_add_func ("/installed/flatpak-has-no-file-access", test_flatpak_has_no_file_access);
  g_test_add_func ("/installed/flathub-manifest-is-pinned", test_flathub_manifest_is_pinned);
  return bw_test_run ();
}
