/* SPDX-License-Identifier: GPL-3.0-or-later */

/* BlueZ on the system bus: its adapters, and the heart-rate straps that it knows. */

#pragma once

#include <gio/gio.h>

/* Signals: “changed” when an adapter or a device has; “notified” with a characteristic's object
 * path and its new value, a GVariant of bytes. It outlasts a restart of BlueZ. */
#define BW_TYPE_BLUEZ (bw_bluez_get_type ())
G_DECLARE_FINAL_TYPE (BwBluez, bw_bluez, BW, BLUEZ, GObject)

/* Returns at once, and connects in the background. */
BwBluez *bw_bluez_new (void);
/* Whether the first answer, good or bad, has come. */
gboolean bw_bluez_is_settled (BwBluez *self);
/* What keeps Bluetooth from being used, and what to do; else NULL. Translated. */
const char *bw_bluez_get_trouble (BwBluez *self);

/* The adapter searches for straps while anyone holds the search. */
void bw_bluez_hold_search (BwBluez *self);
void bw_bluez_release_search (BwBluez *self);

typedef struct {
  char *address;
  char *name;
} BwFoundStrap;

/* BwFoundStrap, in the order of their addresses. */
GPtrArray *bw_bluez_list_straps (BwBluez *self);

/* These two give a new reference, or NULL. */
GDBusProxy *bw_bluez_find_device (BwBluez *self, const char *address);
GDBusProxy *bw_bluez_find_measurement (BwBluez *self, GDBusProxy *device);
gboolean bw_bluez_get_flag (GDBusProxy *proxy, const char *property);
/* Whether the system, and not the device, turned a call down. */
gboolean bw_bluez_is_denial (const GError *error);
const char *bw_bluez_describe_denial (void);

/* Whether it has the form “A0:9E:1A:12:34:56”. */
gboolean bw_is_bluetooth_address (const char *text);
