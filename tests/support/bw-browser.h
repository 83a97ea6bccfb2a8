/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Drives headless Chromium, with the screen of a phone, through its DevTools pipe. */

#pragma once

#include "support/bw-test.h"

#define BW_BROWSER_WIDTH 360

typedef struct _BwBrowser BwBrowser;

/* It can reach 127.0.0.1 and no other host. */
BwBrowser *bw_browser_new (void);
void bw_browser_free (BwBrowser *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwBrowser, bw_browser_free)

void bw_browser_open (BwBrowser *self, const char *url);
/* The value of a JavaScript expression as text; "" if it throws. */
const char *bw_browser_evaluate (BwBrowser *self, const char *expression);
void bw_browser_wait_for (BwBrowser *self, const char *condition);
/* Waits until the page's visible text has @words, which must hold no backquote. */
void bw_browser_wait_to_read (BwBrowser *self, const char *words);
/* Taps the middle of the first element that a CSS selector matches, once there is one. */
void bw_browser_tap (BwBrowser *self, const char *selector);
void bw_browser_type (BwBrowser *self, const char *text);
/* Every URL that the page has asked for, a line each. */
const char *bw_browser_get_urls (BwBrowser *self);
/* Saves the screen as NAME.png in the folder BEATWALL_SCREENSHOTS, if that is set. */
void bw_browser_photograph (BwBrowser *self, const char *name);
