/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A window's recordings from straps, which go on while their dialog is closed. */

#pragma once

#include <gtk/gtk.h>

#include "app/bw-workspace.h"
#include "straps/bw-strap.h"

/* Signals: “changed” when a strap has started, stopped or changed. */
#define BW_TYPE_STRAP_SESSION (bw_strap_session_get_type ())
G_DECLARE_FINAL_TYPE (BwStrapSession, bw_strap_session, BW, STRAP_SESSION, GObject)

/* It is made when first asked for, and ends with @window. */
BwStrapSession *bw_strap_session_for (GtkWindow *window, BwWorkspace *workspace);

/* The recording joins the open review as soon as it has a few beats. */
void bw_strap_session_start (BwStrapSession *self, BwBluez *bluez, const char *address,
                             const BwOptions *whose);
void bw_strap_session_stop (BwStrapSession *self, BwStrap *strap);
/* The BwStrap that are recording. */
const GPtrArray *bw_strap_session_get_straps (BwStrapSession *self);
/* NULL unless it is recording. */
BwStrap *bw_strap_session_find (BwStrapSession *self, const char *address);
