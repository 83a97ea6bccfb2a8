/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests reviews and recordings that come through the real document portal, as in a Flatpak. */

#include <fcntl.h>
#include <gio/gunixfdlist.h>
#include <glib/gstdio.h>
#include <sqlite3.h>

#include "app/bw-driver.h"
#include "base/bw-output.h"
#include "review/import/bw-erase.h"
#include "review/import/bw-identity.h"
#include "review/store/bw-store.h"

#define DOCUMENTS "org.freedesktop.portal.Documents"
#define PERMISSIONS "org.freedesktop.impl.portal.PermissionStore"

/* The flags of the portal's AddFull. */
typedef enum {
  UNTIL_LOGOUT = 0,
  LASTING = 1 << 1,
  FOLDER = 1 << 3,
} Grant;

static GDBusConnection *bus;
static GSubprocess *portal;

static GVariant *
call (const char *name, const char *path, const char *method, GVariant *arguments, GUnixFDList *fds)
{
  g_autoptr (GError) error = NULL;
  GVariant *answer = g_dbus_connection_call_with_unix_fd_list_sync (
      bus, name, path, name, method, arguments, NULL, 0, G_MAXINT, fds, NULL, NULL, &error);

  g_assert_no_error (error);
  return answer;
}

static gboolean
is_running (const char *name)
{
  g_autoptr (GVariant) answer = call ("org.freedesktop.DBus", "/org/freedesktop/DBus",
                                      "NameHasOwner", g_variant_new ("(s)", name), NULL);
  gboolean running;

  g_variant_get (answer, "(b)", &running);
  return running;
}

/* If the test fails, the program goes with it. */
static GSubprocess *
start_service (const char *program, const char *name)
{
  GSubprocess *process =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE, NULL, "env", "--unset=G_DEBUG",
                        "--unset=LD_PRELOAD", "setpriv", "--pdeathsig", "TERM", program, NULL);

  BW_WAIT_FOR (is_running (name));
  return process;
}

static void
stop (GSubprocess *process)
{
  g_subprocess_send_signal (process, SIGTERM);
  g_subprocess_wait (process, NULL, NULL);
  g_object_unref (process);
}

static void
start_portal (void)
{
  portal = start_service ("/usr/libexec/xdg-document-portal", DOCUMENTS);
  /* It answers once it has mounted its folder. */
  g_variant_unref (
      call (DOCUMENTS, "/org/freedesktop/portal/documents", "GetMountPoint", NULL, NULL));
}

static void
log_in_again (void)
{
  stop (portal);
  BW_WAIT_FOR (!is_running (DOCUMENTS));
  start_portal ();
}

/* Returns the path at which the portal shows a new document for @path. */
static const char *
hand_over (const char *path, Grant grant)
{
  const int descriptor = open (path, O_PATH | O_CLOEXEC);
  g_autoptr (GUnixFDList) fds = g_unix_fd_list_new_from_array (&descriptor, 1);
  g_autoptr (GVariant) answer =
      call (DOCUMENTS, "/org/freedesktop/portal/documents", "AddFull",
            g_variant_new_parsed ("([handle 0], %u, '', @as [])", (guint32) grant), fds);
  g_autofree const char **ids = NULL;

  g_variant_get (answer, "(^a&s@a{sv})", &ids, NULL);
  return bw_test_printf ("%s/doc/%s%s", g_get_user_runtime_dir (), ids[0], strrchr (path, '/'));
}

static BwStore *
open_store (const char *path)
{
  g_autoptr (GError) error = NULL;
  BwStore *store = bw_store_open (path, TRUE, &error);

  g_assert_no_error (error);
  return store;
}

static const char *
make_review (const char *name)
{
  BW_CLI ("add", "--review", bw_test_path (name), bw_test_write_dog ("Rex.edf", 1));
  return bw_test_path (name);
}

static guint
count_rows (const char *review, BwTableId table)
{
  g_autoptr (BwStore) store = open_store (review);
  g_autoptr (GPtrArray) rows = bw_store_read_table (store, table, NULL);

  return rows->len;
}

/* Dies with half a change in the file, and the journal that undoes it beside it. */
static int
crash_while_writing (const char *review)
{
  sqlite3 *db;

  bw_store_free (open_store (review));
  sqlite3_open (review, &db);
  if (sqlite3_exec (db, "BEGIN; DELETE FROM recordings", NULL, NULL, NULL) == SQLITE_OK &&
      sqlite3_db_cacheflush (db) == SQLITE_OK)
    (void) raise (SIGKILL);
  return EXIT_FAILURE;
}

static void
assert_survives_crash (const char *review)
{
  const char *before = bw_test_checksum (bw_test_path ("ward/r.beatwall"));
  g_autoptr (GSubprocess) writer =
      g_subprocess_new (G_SUBPROCESS_FLAGS_NONE, NULL, "/proc/self/exe", "--crash", review, NULL);

  g_subprocess_wait (writer, NULL, NULL);
  g_assert_cmpint (g_subprocess_get_term_sig (writer), ==, SIGKILL);
  g_assert_cmpstr (bw_test_checksum (bw_test_path ("ward/r.beatwall")), !=, before);
  g_assert_cmpuint (count_rows (review, BW_TABLE_RECORDINGS), ==, 1);
  g_assert_cmpstr (bw_test_checksum (bw_test_path ("ward/r.beatwall")), ==, before);
}

static void
test_review_opens_after_crash (void)
{
  assert_survives_crash (hand_over (make_review ("ward/r.beatwall"), LASTING));
  assert_survives_crash (
      bw_test_printf ("%s/r.beatwall", hand_over (bw_test_path ("ward"), LASTING | FOLDER)));
}

static int
try_to_lock (const char *review)
{
  g_autoptr (BwStore) store = open_store (review);

  bw_store_stop_waiting (store);
  return bw_store_lock (store, NULL) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static gboolean
another_program_gets_lock (const char *review)
{
  return bw_test_spawn (BW_WORDS ("/proc/self/exe", "--lock", review)).status == EXIT_SUCCESS;
}

static void
test_one_writer_at_a_time (void)
{
  const char *review = hand_over (make_review ("r.beatwall"), LASTING);
  const char *same = hand_over (bw_test_path ("r.beatwall"), UNTIL_LOGOUT);
  const char *other = hand_over (make_review ("other.beatwall"), LASTING);
  g_autoptr (BwStore) store = open_store (review);
  g_autoptr (GPtrArray) nothing = bw_entity_list_new ();

  g_assert_true (bw_store_lock (store, NULL));
  g_assert_cmpint (try_to_lock (other), ==, EXIT_SUCCESS);
  g_assert_cmpint (try_to_lock (same), ==, EXIT_FAILURE);
  g_assert_false (another_program_gets_lock (review));
  g_assert_false (another_program_gets_lock (same));
  g_assert_true (bw_store_write (store, nothing, NULL));
  g_assert_true (another_program_gets_lock (review));
}

static void
drop (BwMainWindow *window, const char *path)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (window));
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_auto (GValue) value = G_VALUE_INIT;
  gboolean taken = FALSE;

  g_value_set_boxed (g_value_init (&value, GDK_TYPE_FILE_LIST), &(GSList){ .data = file });
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

    if (GTK_IS_DROP_TARGET (controller))
      g_signal_emit_by_name (controller, "drop", &value, 0.0, 0.0, &taken);
  }
  g_assert_true (taken);
  bw_driver_settle (window);
}

/* Without the cache, which would stand in for a missing file. */
static BwReview *
open_after_login (void)
{
  log_in_again ();
  bw_remove_folder (bw_test_printf ("%s/beatwall", g_get_user_cache_dir ()));
  return bw_test_open_review (bw_test_path ("r.beatwall"));
}

static GPtrArray *
read_recordings (void)
{
  g_autoptr (BwStore) store = open_store (bw_test_path ("r.beatwall"));

  return bw_store_read_table (store, BW_TABLE_RECORDINGS, NULL);
}

static void
test_dropped_folder_outlasts_login (void)
{
  bw_test_write_dog ("ward/Rex.edf", 1);
  bw_test_write ("ward/Rex.env.csv", "time (s),temperature\n0,20\n100,21\n300,22\n");

  const char *folder = hand_over (bw_test_path ("ward"), FOLDER);
  BwMainWindow *window = bw_driver_open (NULL);

  drop (window, folder);
  bw_driver_close (window);

  g_autoptr (BwReview) review = open_after_login ();

  g_assert_false (g_file_test (folder, G_FILE_TEST_EXISTS));
  g_assert_nonnull (bw_test_snapshot (review, 0));
  g_assert_nonnull (bw_snapshot_get_series (bw_test_snapshot (review, 0), BW_ROLE_TEMPERATURE));
}

static void
test_double_clicked_file_outlasts_login_until_erased (void)
{
  const char *path = hand_over (bw_test_write_dog ("Rex.edf", 2), UNTIL_LOGOUT);

  bw_store_free (open_store (bw_test_path ("r.beatwall")));

  GSubprocess *app = g_subprocess_new (G_SUBPROCESS_FLAGS_NONE, NULL, "setpriv", "--pdeathsig",
                                       "KILL", g_getenv ("BEATWALL_APP"), "--review",
                                       bw_test_path ("r.beatwall"), path, NULL);

  BW_WAIT_FOR (count_rows (bw_test_path ("r.beatwall"), BW_TABLE_RECORDINGS) == 1);
  stop (app);

  g_autoptr (BwReview) review = open_after_login ();
  g_autoptr (GPtrArray) rows = read_recordings ();
  g_autofree char *copy = bw_identity_get_path (rows->pdata[0]);

  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
  g_assert_nonnull (bw_test_snapshot (review, 0));
  g_assert_cmpstr (bw_test_checksum (copy), ==, bw_test_checksum (bw_test_path ("Rex.edf")));
  ((BwEntity *) rows->pdata[0])->removed = BW_ERASED;
  g_assert_true (bw_erase_copies (rows, bw_test_path ("r.beatwall"), NULL));
  g_assert_false (g_file_test (copy, G_FILE_TEST_EXISTS));
  g_assert_true (g_file_test (bw_test_path ("Rex.edf"), G_FILE_TEST_EXISTS));
}

static void
test_chosen_file_is_not_copied (void)
{
  const char *path = hand_over (bw_test_write_dog ("Rex.edf", 3), LASTING);

  bw_driver_close (bw_driver_open (BW_WORDS (path)));

  g_autoptr (BwReview) review = open_after_login ();
  g_autoptr (GPtrArray) rows = read_recordings ();
  g_autofree char *held = bw_identity_get_path (rows->pdata[0]);

  g_assert_cmpstr (held, ==, path);
  g_assert_nonnull (bw_test_snapshot (review, 0));
}

static void
test_failed_copy_is_told (void)
{
  const char *kept = bw_test_printf ("%s/beatwall/kept", g_get_user_data_dir ());
  BwMainWindow *window = bw_driver_open (NULL);

  bw_remove_folder (kept);
  g_assert_true (g_file_set_contents (kept, "In the folder’s way", -1, NULL));
  drop (window, hand_over (bw_test_write_dog ("Rex.edf", 4), UNTIL_LOGOUT));
  bw_driver_click (window->status, "Show");
  BW_WAIT_TO_READ (bw_driver_dialog (window), "no copy could be kept");
  bw_driver_close (window);
  g_assert_cmpint (g_unlink (kept), ==, 0);
}

/* Each test has a portal of its own, on the private bus. */
static void
run_with_portal (gconstpointer test)
{
  if (g_access ("/dev/fuse", R_OK | W_OK) != 0) {
    g_test_skip ("The portal needs /dev/fuse");
    return;
  }
  bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL);

  GSubprocess *permissions = start_service ("/usr/libexec/xdg-permission-store", PERMISSIONS);

  start_portal ();
  ((GTestFunc) test) ();
  stop (portal);
  stop (permissions);
  BW_WAIT_FOR (!is_running (DOCUMENTS) && !is_running (PERMISSIONS));
  g_clear_object (&bus);
}

int
main (int argc, char **argv)
{
  if (argc == 3 && g_str_equal (argv[1], "--crash"))
    return crash_while_writing (argv[2]);
  if (argc == 3 && g_str_equal (argv[1], "--lock"))
    return try_to_lock (argv[2]);

  bw_driver_init (&argc, &argv);
  g_test_add_data_func ("/portal/review-opens-after-crash", test_review_opens_after_crash,
                        run_with_portal);
  g_test_add_data_func ("/portal/one-writer-at-a-time", test_one_writer_at_a_time, run_with_portal);
  g_test_add_data_func ("/portal/dropped-folder-outlasts-login", test_dropped_folder_outlasts_login,
                        run_with_portal);
  g_test_add_data_func ("/portal/double-clicked-file-outlasts-login-until-erased",
                        test_double_clicked_file_outlasts_login_until_erased, run_with_portal);
  g_test_add_data_func ("/portal/chosen-file-is-not-copied", test_chosen_file_is_not_copied,
                        run_with_portal);
  g_test_add_data_func ("/portal/failed-copy-is-told", test_failed_copy_is_told, run_with_portal);
  return bw_test_run ();
}
