/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tests the page for a phone in a real browser, and the routes that it reads. */

#include "support/bw-browser.h"
#include "support/bw-hearts.h"
#include "support/bw-test-server.h"

#define ODD_NAME "<img src=x onerror=document.title=1>Wolfeschlegelsteinhausenbergerdorff"
#define COUNT(selector) "document.querySelectorAll('" selector "').length"

static void
upload (const BwTestServer *server, const char *subject, const char *path)
{
  g_autofree char *escaped = g_uri_escape_string (subject, NULL, FALSE);
  const char *route = bw_test_printf ("recordings?name=night.edf&subject=%s", escaped);

  g_assert_cmpuint (bw_test_ask (server, server->sender, route, path).status, ==, 201);
}

static void
sign_in (BwBrowser *browser, const char *token)
{
  bw_browser_tap (browser, "#token");
  bw_browser_type (browser, token);
  bw_browser_tap (browser, "#sign-in button");
}

/* All pictures have come, and nothing is wider than the screen. */
static void
check_view (BwBrowser *browser, const char *name)
{
  bw_browser_wait_for (browser, "[...document.images].every(image => image.naturalWidth > 0)");
  g_assert_cmpstr (bw_browser_evaluate (browser, "document.documentElement.scrollWidth"), ==,
                   G_STRINGIFY (BW_BROWSER_WIDTH));
  bw_browser_photograph (browser, name);
}

static void
check_urls (BwBrowser *browser, const BwTestServer *server)
{
  g_auto (GStrv) urls = g_strsplit (bw_browser_get_urls (browser), "\n", -1);

  BW_ASSERT_HAS (bw_browser_get_urls (browser), "/strip.png");
  BW_ASSERT_LACKS (bw_browser_get_urls (browser), server->reviewer);
  BW_ASSERT_LACKS (bw_browser_get_urls (browser), "Rex");
  BW_ASSERT_LACKS (bw_browser_evaluate (browser, "location.href"), server->reviewer);
  for (char **url = urls; **url != '\0'; url++)
    if (!g_str_has_prefix (*url, "blob:") && !g_str_has_prefix (*url, "data:"))
      BW_ASSERT_HAS (*url, server->url);
}

static void
look_at_rex (BwBrowser *browser)
{
  bw_browser_tap (browser, ".card.urgent");
  bw_browser_wait_for (browser, COUNT ("img.tile") " == 5 && " COUNT ("img.strip") " == 1");
  g_assert_cmpstr (bw_browser_evaluate (browser, "document.querySelector('h1').innerText"), ==,
                   "Rex");
  BW_ASSERT_HAS (bw_browser_evaluate (browser, "document.images[0].alt"), "Pause");
  check_view (browser, "subject");
  bw_browser_tap (browser, "a[href*=to_review]");
  bw_browser_wait_for (browser, COUNT ("img.tile") " == 2");
  check_view (browser, "to-review");
  bw_browser_tap (browser, "img.tile");
  bw_browser_wait_for (browser, COUNT ("img.strip") " == 10");
  check_view (browser, "strips");
  bw_browser_tap (browser, "#back");
  bw_browser_wait_for (browser, COUNT ("img.tile") " == 2");
  bw_browser_tap (browser, "#back");
}

static void
test_a_round_of_the_ward (void)
{
  g_auto (BwTestServer) server = { 0 };
  g_autoptr (BwBrowser) browser = bw_browser_new ();

  bw_test_server_start (&server, NULL);
  upload (&server, ODD_NAME, bw_test_write_clean_dog ("clean.edf", 2));
  bw_browser_open (browser, server.url);
  sign_in (browser, "0123");
  bw_browser_wait_to_read (browser, "does not know this token");
  sign_in (browser, server.sender);
  bw_browser_wait_to_read (browser, "can only upload");
  check_view (browser, "sign-in");
  sign_in (browser, server.reviewer);
  bw_browser_wait_to_read (browser, ODD_NAME "\\n\\nNo alerts");
  g_assert_cmpstr (bw_browser_evaluate (browser, COUNT ("img")), ==, "0");

  /* A new alert comes by itself, and to the top. */
  upload (&server, "Rex", bw_test_write_dog ("rex.edf", 1));
  bw_browser_wait_for (browser, "/^Rex\\s+Pause/.test(document.querySelector('.card').innerText)");
  check_view (browser, "ward");
  look_at_rex (browser);
  bw_browser_tap (browser, "a.card[href]:nth-of-type(2):has(.name)");
  bw_browser_wait_for (browser, "document.querySelector('h1').innerText == `" ODD_NAME "`");
  check_view (browser, "odd-name");
  check_urls (browser, &server);

  bw_test_server_stop (&server, SIGTERM);
  bw_browser_wait_to_read (browser, "cannot be reached. What you see is from");
  bw_test_server_start (&server, NULL);
  bw_browser_open (browser, server.url);
  bw_browser_wait_to_read (browser, "Rex");
  bw_browser_tap (browser, "#sign-out");
  bw_browser_wait_to_read (browser, "Reviewer’s token");
  BW_ASSERT_LACKS (bw_browser_evaluate (browser, "document.body.textContent"), "Rex");
  g_assert_cmpstr (bw_browser_evaluate (browser, "sessionStorage.length + localStorage.length"), ==,
                   "0");
}

static void
test_routes (void)
{
  g_auto (BwTestServer) server = { 0 };

  bw_test_server_start (&server, NULL);

  const char *recording = bw_test_upload (&server, bw_test_write_dog ("rex.edf", 1));

  bw_test_get (&server, recording);

  const char *ward = bw_test_get (&server, "ward");
  const char *wall =
      bw_test_printf ("subjects/%.0f/wall", bw_test_json_number (ward, "subjects.0.subject_id"));
  const char *const good[] = { "ward", wall, bw_test_printf ("%s/tile.png?window=5", recording),
                               bw_test_printf ("%s/strip.png?from_s=1&to_s=7&theme=dark",
                                               recording) };
  const char *const bad[] = { "tile.png?window=6", "strip.png", "strip.png?from_s=0&to_s=61",
                              "strip.png?from_s=400&to_s=406", "strip.png?from_s=nan&to_s=6" };

  BW_ASSERT_HAS (bw_test_json_string (ward, "subjects.0.findings"), "Pause");
  BW_ASSERT_NEAR (bw_test_json_number (bw_test_get (&server, wall), "tiles.0.window"), 4, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (good); i++) {
    g_assert_cmpuint (bw_test_ask (&server, server.reviewer, good[i], NULL).status, ==, 200);
    g_assert_cmpuint (bw_test_ask (&server, server.sender, good[i], NULL).status, ==, 403);
    g_assert_cmpuint (bw_test_ask (&server, NULL, good[i], NULL).status, ==, 401);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++) {
    const char *route = bw_test_printf ("%s/%s", recording, bad[i]);

    g_assert_cmpuint (bw_test_ask (&server, server.reviewer, route, NULL).status, ==, 400);
  }
  g_assert_cmpuint (bw_test_ask (&server, server.reviewer, "subjects/0/wall", NULL).status, ==,
                    404);
}

int
main (int argc, char **argv)
{
  bw_test_init (&argc, &argv);
  g_test_add_func ("/phone/routes", test_routes);
  g_test_add_func ("/phone/a-round-of-the-ward", test_a_round_of_the_ward);
  return bw_test_run ();
}
