/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A stand-in for BlueZ with synthetic straps, on a bus of its own. */

#pragma once

#include "support/bw-test.h"

#define BW_N_MOCK_STRAPS 2
#define BW_MOCK_ADDRESS_0 "A0:9E:1A:00:00:01"
#define BW_MOCK_ADDRESS_1 "A0:9E:1A:00:00:02"

typedef struct _BwMockBluez BwMockBluez;

/* Starts the bus, and makes it the system bus of this program and of its children. BlueZ is not on
 * it yet. The mock answers while the main loop runs. */
BwMockBluez *bw_mock_bluez_new (void);
void bw_mock_bluez_free (BwMockBluez *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwMockBluez, bw_mock_bluez_free)

/* Starts BlueZ afresh. A search then finds the straps, and a loudspeaker. */
void bw_mock_bluez_start (BwMockBluez *self, gboolean with_adapter);
/* As if it had crashed. */
void bw_mock_bluez_stop (BwMockBluez *self);
void bw_mock_bluez_set_powered (BwMockBluez *self, gboolean powered);
/* Answers the next @n calls of @method with the D-Bus error @name. */
void bw_mock_bluez_refuse (BwMockBluez *self, const char *method, const char *name, guint n);

gboolean bw_mock_bluez_is_searching (BwMockBluez *self);
gboolean bw_mock_bluez_is_connected (BwMockBluez *self, guint strap);
gboolean bw_mock_bluez_is_notifying (BwMockBluez *self, guint strap);
/* Loses the link; with @forget the device goes too, until a search finds it. */
void bw_mock_bluez_drop (BwMockBluez *self, guint strap, gboolean forget);
/* These two wait until the strap has been asked to notify. */
void bw_mock_bluez_send (BwMockBluez *self, guint strap, const guint8 *bytes, gsize size);
/* One packet with @n intervals of @ticks, in 1/1024 s. */
void bw_mock_bluez_send_beats (BwMockBluez *self, guint strap, guint ticks, guint n);
