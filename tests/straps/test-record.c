/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the commands for straps, against a mock of BlueZ. */

#include "formats/bw-formats.h"
#include "support/bw-mock-bluez.h"

#define DENIED "org.freedesktop.DBus.Error.AccessDenied"
#define REX (BW_MOCK_ADDRESS_0 "=Rex=D-17")

/* It runs beside the mock, with all that it prints going into a file. */
static GSubprocess *
start (const char *const *arguments)
{
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDERR_MERGE);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  g_strv_builder_add_many (builder, "setpriv", "--pdeathsig", "KILL", g_getenv ("BEATWALL_CLI"),
                           NULL);
  g_strv_builder_addv (builder, (const char **) arguments);
  g_subprocess_launcher_set_stdout_file_path (launcher, bw_test_write ("said", ""));

  g_auto (GStrv) argv = g_strv_builder_end (builder);

  return g_subprocess_launcher_spawnv (launcher, (const char *const *) argv, NULL);
}

#define START(...) start (BW_WORDS (__VA_ARGS__))
#define RECORD(...) START ("record", "-o", bw_test_path ("night"), "--species=dog", __VA_ARGS__)
#define SAID bw_test_read (bw_test_path ("said"))
#define WAIT_TO_HEAR(words) BW_WAIT_FOR (strstr (SAID, (words)) != NULL)

/* Takes over @process. */
static void
assert_ends (GSubprocess *process, int status, const char *words)
{
  BW_WAIT_FOR (g_subprocess_get_identifier (process) == NULL);
  BW_ASSERT_HAS (SAID, words);
  g_assert_cmpint (g_subprocess_get_exit_status (process), ==, status);
  g_object_unref (process);
}

static const char *
file_of (const char *subject)
{
  g_autoptr (GDir) folder = g_dir_open (bw_test_path ("night"), 0, NULL);
  const char *name;

  while (folder != NULL && (name = g_dir_read_name (folder)) != NULL)
    if (g_str_has_prefix (name, subject))
      return bw_test_printf ("%s/%s", bw_test_path ("night"), name);
  return NULL;
}

static void
send_and_see_written (BwMockBluez *mock, guint strap, const char *subject, guint ticks)
{
  bw_mock_bluez_send_beats (mock, strap, ticks, 0);
  for (int i = 0; i < 10; i++)
    bw_mock_bluez_send_beats (mock, strap, ticks, 1 + i % 3);
  BW_WAIT_FOR (file_of (subject) != NULL && bw_test_count (bw_test_read (file_of (subject)),
                                                           bw_test_printf (",%u\n", ticks)) == 19);
}

static void
test_lists_only_straps (void)
{
  g_autoptr (BwMockBluez) mock = bw_mock_bluez_new ();

  bw_mock_bluez_start (mock, TRUE);

  GSubprocess *process = START ("straps", "--seconds=0", "--json");

  BW_WAIT_FOR (bw_mock_bluez_is_searching (mock));
  g_usleep (G_USEC_PER_SEC);
  g_subprocess_send_signal (process, SIGINT);
  assert_ends (process, 0, BW_MOCK_ADDRESS_1);
  g_assert_cmpstr (bw_test_json_string (SAID, "name"), ==, "Strap <b>One</b>");
  g_assert_cmpuint (bw_test_count (SAID, "\n"), ==, 2);
}

static void
test_two_at_once (void)
{
  g_autoptr (BwMockBluez) mock = bw_mock_bluez_new ();

  bw_mock_bluez_start (mock, TRUE);

  GSubprocess *process = RECORD (REX, "a0:9e:1a:00:00:02=Bella");

  send_and_see_written (mock, 0, "Rex", 768);
  send_and_see_written (mock, 1, "Bella", 512);
  BW_WAIT_FOR (!bw_mock_bluez_is_searching (mock));
  g_subprocess_send_signal (process, SIGINT);
  assert_ends (process, 0, "Bella · Recording");
  BW_WAIT_FOR (!bw_mock_bluez_is_connected (mock, 0) && !bw_mock_bluez_is_connected (mock, 1));

  const char *rex = BW_CLI ("analyze", "--json", file_of ("Rex"));
  const char *bella = BW_CLI ("analyze", "--json", file_of ("Bella"));

  g_assert_cmpstr (bw_test_json_string (rex, "identifier"), ==, "D-17");
  g_assert_cmpstr (bw_test_json_string (bella, "subject"), ==, "Bella");
  BW_ASSERT_NEAR (bw_test_json_number (rex, "summary.mean_hr_bpm"), 80, 0.01);
  BW_ASSERT_NEAR (bw_test_json_number (bella, "summary.mean_hr_bpm"), 120, 0.01);
}

static void
test_reconnects_and_survives_a_kill (void)
{
  g_autoptr (BwMockBluez) mock = bw_mock_bluez_new ();

  bw_mock_bluez_start (mock, TRUE);

  g_autoptr (GSubprocess) process = RECORD ("--json", REX);

  send_and_see_written (mock, 0, "Rex", 800);
  bw_mock_bluez_refuse (mock, "Connect", "org.bluez.Error.Failed", 1);
  bw_mock_bluez_drop (mock, 0, FALSE);
  send_and_see_written (mock, 0, "Rex", 801);
  bw_mock_bluez_drop (mock, 0, TRUE);
  send_and_see_written (mock, 0, "Rex", 802);
  bw_mock_bluez_set_powered (mock, FALSE);
  WAIT_TO_HEAR ("turned off");
  bw_mock_bluez_set_powered (mock, TRUE);
  send_and_see_written (mock, 0, "Rex", 803);
  bw_mock_bluez_start (mock, TRUE);
  send_and_see_written (mock, 0, "Rex", 804);
  bw_mock_bluez_send (mock, 0, (const guint8[]){ 0x10, 60, 0x20 }, 3);
  send_and_see_written (mock, 0, "Rex", 805);
  g_subprocess_force_exit (process);
  g_subprocess_wait (process, NULL, NULL);

  g_autoptr (BwSource) source = bw_source_open (file_of ("Rex"), NULL, NULL, NULL);

  g_assert_cmpuint (source->bad_spans->len, ==, 5);
  g_assert_cmpuint (source->beats_s->len, ==, 6L * 20);
  for (guint i = 0; i < source->bad_spans->len; i++)
    g_assert_cmpint (BW_SPAN (source->bad_spans, i)->kind, ==, BW_REASON_GAP);
}

static void
test_says_what_ails_a_strap (void)
{
  g_autoptr (BwMockBluez) mock = bw_mock_bluez_new ();

  bw_mock_bluez_start (mock, TRUE);
  bw_mock_bluez_refuse (mock, "StartNotify", "org.bluez.Error.NotPermitted", 1);

  GSubprocess *process = RECORD (REX, "A0:9E:1A:00:00:03=Bella");

  WAIT_TO_HEAR ("Bella · This device sends no heart rate");
  WAIT_TO_HEAR ("Rex · The strap refuses. Pair it");
  bw_mock_bluez_send (mock, 0, (const guint8[]){ 0x14, 60, 0x00, 0x04 }, 4);
  WAIT_TO_HEAR ("No skin contact");
  bw_mock_bluez_send_beats (mock, 0, 1024, 0);
  WAIT_TO_HEAR ("a rate but no intervals");
  /* A link that stays silent is made anew. */
  BW_WAIT_FOR (!bw_mock_bluez_is_connected (mock, 0));
  BW_WAIT_FOR (bw_mock_bluez_is_notifying (mock, 0));
  g_subprocess_send_signal (process, SIGTERM);
  assert_ends (process, 1, "No beat came");
  g_assert_null (file_of ("Rex"));
}

static void
test_says_what_to_do_without_bluetooth (void)
{
  g_autoptr (BwMockBluez) mock = bw_mock_bluez_new ();

  assert_ends (RECORD (REX), 1, "--system-talk-name=org.bluez");
  bw_mock_bluez_start (mock, FALSE);
  assert_ends (START ("straps"), 1, "no Bluetooth adapter. Plug in");
  bw_mock_bluez_start (mock, TRUE);
  bw_mock_bluez_refuse (mock, "GetManagedObjects", DENIED, 1);
  assert_ends (RECORD (REX), 1, "group “bluetooth”");
  bw_mock_bluez_set_powered (mock, FALSE);
  assert_ends (RECORD (REX), 1, "Turn it on");
  g_setenv ("DBUS_SYSTEM_BUS_ADDRESS", bw_test_printf ("unix:path=%s", bw_test_path ("no")), TRUE);
  assert_ends (START ("straps"), 1, "does not answer");
}

static void
test_bad_arguments (void)
{
  g_autoptr (BwMockBluez) mock = bw_mock_bluez_new ();

  assert_ends (START ("record", REX), 2, "Give a folder");
  assert_ends (RECORD (BW_MOCK_ADDRESS_0), 2, "ADDRESS=SUBJECT");
  assert_ends (RECORD (bw_test_printf ("%s= ", BW_MOCK_ADDRESS_0)), 2, "ADDRESS=SUBJECT");
  assert_ends (RECORD ("polar=Rex"), 2, "ADDRESS=SUBJECT");
  assert_ends (RECORD (REX, (BW_MOCK_ADDRESS_0 "=Bella")), 2, "given twice");
  assert_ends (RECORD ("--species=yeti", REX), 2, "species");
  assert_ends (RECORD ("--seconds=-1", REX), 2, "--seconds");
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/record/lists-only-straps", test_lists_only_straps);
  g_test_add_func ("/record/two-at-once", test_two_at_once);
  g_test_add_func ("/record/reconnects-and-survives-a-kill", test_reconnects_and_survives_a_kill);
  g_test_add_func ("/record/says-what-ails-a-strap", test_says_what_ails_a_strap);
  g_test_add_func ("/record/says-what-to-do-without-bluetooth",
                   test_says_what_to_do_without_bluetooth);
  g_test_add_func ("/record/bad-arguments", test_bad_arguments);
  return bw_test_run ();
}
