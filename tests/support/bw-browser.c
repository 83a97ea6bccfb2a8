/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Drives headless Chromium, with the screen of a phone, through its DevTools pipe. */

#include "support/bw-browser.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <stdio.h>

#include "base/bw-json.h"

#define POLL_US 100000
#define PATIENCE_S 120

struct _BwBrowser {
  GSubprocess *process;
  FILE *commands;
  FILE *answers;
  int last_id;
  const char *session;
  GString *urls;
};

static void
note_event (BwBrowser *self, const char *event)
{
  const char *method = bw_test_json_string (event, "method");

  if (g_str_equal (method, "Network.requestWillBeSent"))
    g_string_append_printf (self->urls, "%s\n", bw_test_json_string (event, "params.request.url"));
  if (g_str_equal (method, "Runtime.exceptionThrown"))
    g_error ("The page threw: %s", event);
}

/* Messages are JSON, each ended by a NUL. Returns the answer. */
static const char *
command (BwBrowser *self, const char *method, const char *parameters)
{
  const char *opening = bw_test_printf ("{\"id\":%d,", ++self->last_id);
  const char *session =
      self->session != NULL ? bw_test_printf ("\"sessionId\":\"%s\",", self->session) : "";

  g_assert_cmpint (fprintf (self->commands, "%s%s\"method\":\"%s\",\"params\":{%s}}%c", opening,
                            session, method, parameters, '\0'),
                   >, 0);
  g_assert_cmpint (fflush (self->commands), ==, 0);
  for (;;) {
    g_autofree char *message = NULL;
    gsize size = 0;

    if (getdelim (&message, &size, '\0', self->answers) <= 0)
      g_error ("Chromium has ended: %s", bw_test_read (bw_test_path ("chromium.log")));
    if (g_str_has_prefix (message, opening))
      return bw_test_printf ("%s", message);
    note_event (self, message);
  }
}

static const char *
member (const char *key, const char *text)
{
  g_autoptr (GString) json = g_string_new ("{");

  bw_json_string (json, key, text);
  return bw_test_printf ("%s", json->str + 1);
}

static GSubprocess *
launch (int commands, int answers)
{
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
  g_autoptr (GError) error = NULL;
  const char *nowhere = bw_test_printf ("unix:path=%s", bw_test_path ("no-bus"));

  g_subprocess_launcher_take_fd (launcher, commands, 3);
  g_subprocess_launcher_take_fd (launcher, answers, 4);
  g_subprocess_launcher_set_stderr_file_path (launcher, bw_test_path ("chromium.log"));
  g_subprocess_launcher_unsetenv (launcher, "G_DEBUG");
  g_subprocess_launcher_unsetenv (launcher, "LD_PRELOAD");
  g_subprocess_launcher_setenv (launcher, "DBUS_SYSTEM_BUS_ADDRESS", nowhere, TRUE);
  g_subprocess_launcher_setenv (launcher, "DBUS_SESSION_BUS_ADDRESS", nowhere, TRUE);

  /* As root it does not start with its sandbox. */
  GSubprocess *process = g_subprocess_launcher_spawn (
      launcher, &error, "chromium", "--headless", "--remote-debugging-pipe", "--disable-gpu",
      "--disable-quic", "--no-first-run", "--disable-background-networking",
      "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage",
      "--disable-extensions", "--no-proxy-server", "--password-store=basic",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      bw_test_printf ("--user-data-dir=%s", bw_test_path ("chromium")), "about:blank",
      geteuid () == 0 ? "--no-sandbox" : NULL, NULL);

  g_assert_no_error (error);
  return process;
}

BwBrowser *
bw_browser_new (void)
{
  BwBrowser *self = g_new0 (BwBrowser, 1);
  int commands[2];
  int answers[2];

  g_assert_true (g_unix_open_pipe (commands, FD_CLOEXEC, NULL));
  g_assert_true (g_unix_open_pipe (answers, FD_CLOEXEC, NULL));
  self->process = launch (commands[0], answers[1]);
  self->commands = fdopen (commands[1], "w");
  self->answers = fdopen (answers[0], "r");
  self->urls = g_string_new (NULL);

  const char *target = bw_test_json_string (
      command (self, "Target.createTarget", member ("url", "about:blank")), "result.targetId");

  self->session = bw_test_json_string (
      command (self, "Target.attachToTarget",
               bw_test_printf ("%s,\"flatten\":true", member ("targetId", target))),
      "result.sessionId");
  command (self, "Network.enable", "");
  command (self, "Runtime.enable", "");
  command (self, "Emulation.setDeviceMetricsOverride",
           "\"width\":" G_STRINGIFY (BW_BROWSER_WIDTH) ",\"height\":740,\"deviceScaleFactor\":2,"
                                                       "\"mobile\":true");
  return self;
}

/* It ends when its pipe does. */
void
bw_browser_free (BwBrowser *self)
{
  (void) fclose (self->commands);
  while (fgetc (self->answers) != EOF)
    continue;
  (void) fclose (self->answers);
  g_subprocess_wait (self->process, NULL, NULL);
  g_object_unref (self->process);
  g_string_free (self->urls, TRUE);
  g_free (self);
}

void
bw_browser_open (BwBrowser *self, const char *url)
{
  BW_ASSERT_LACKS (command (self, "Page.navigate", member ("url", url)), "error");
}

const char *
bw_browser_evaluate (BwBrowser *self, const char *expression)
{
  const char *answer = command (self, "Runtime.evaluate",
                                member ("expression", bw_test_printf ("String(%s)", expression)));

  if (strstr (answer, "\"exceptionDetails\"") != NULL || strstr (answer, "\"result\"") == NULL)
    return "";
  return bw_test_json_string (answer, "result.result.value");
}

void
bw_browser_wait_for (BwBrowser *self, const char *condition)
{
  const gint64 until_us = g_get_monotonic_time () + (gint64) PATIENCE_S * G_USEC_PER_SEC;

  while (!g_str_equal (bw_browser_evaluate (self, condition), "true")) {
    if (g_get_monotonic_time () > until_us)
      g_error ("Waited in vain for %s, on a page that says: %s", condition,
               bw_browser_evaluate (self, "document.body.innerText"));
    g_usleep (POLL_US);
  }
}

void
bw_browser_wait_to_read (BwBrowser *self, const char *words)
{
  bw_browser_wait_for (self, bw_test_printf ("document.body.innerText.includes(`%s`)", words));
}

void
bw_browser_tap (BwBrowser *self, const char *selector)
{
  const char *element = bw_test_printf ("document.querySelector(`%s`)", selector);

  bw_browser_wait_for (self, bw_test_printf ("%s.offsetHeight > 0", element));

  const char *place = bw_browser_evaluate (
      self,
      bw_test_printf ("(e => { e.scrollIntoView({block: 'center'}); "
                      "const r = e.getBoundingClientRect(); "
                      "return `\"x\":${r.x + r.width / 2},\"y\":${r.y + r.height / 2}`; })(%s)",
                      element));

  for (int up = 0; up < 2; up++)
    command (self, "Input.dispatchMouseEvent",
             bw_test_printf ("%s,\"button\":\"left\",\"clickCount\":1,%s", place,
                             member ("type", up ? "mouseReleased" : "mousePressed")));
}

void
bw_browser_type (BwBrowser *self, const char *text)
{
  command (self, "Input.insertText", member ("text", text));
}

const char *
bw_browser_get_urls (BwBrowser *self)
{
  return self->urls->str;
}

void
bw_browser_photograph (BwBrowser *self, const char *name)
{
  const char *folder = g_getenv ("BEATWALL_SCREENSHOTS");
  gsize size;

  if (folder == NULL)
    return;

  g_autofree guchar *png = g_base64_decode (
      bw_test_json_string (command (self, "Page.captureScreenshot", ""), "result.data"), &size);

  g_assert_true (g_file_set_contents (bw_test_printf ("%s/%s.png", folder, name), (char *) png,
                                      (gssize) size, NULL));
}
