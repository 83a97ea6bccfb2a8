/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Records one strap into one file, and connects again whenever the link is lost. */

#pragma once

#include "straps/bw-bluez.h"
#include "straps/bw-strap-file.h"

typedef enum {
  BW_STRAP_NO_BLUETOOTH,
  BW_STRAP_SEARCHING,
  BW_STRAP_CONNECTING,
  BW_STRAP_DENIED,
  BW_STRAP_NEEDS_PAIRING,
  BW_STRAP_NOT_A_STRAP,
  BW_STRAP_OFF_SKIN,
  /* Packets come, but have held no interval for a while. */
  BW_STRAP_NO_BEATS,
  BW_STRAP_RATE_ONLY,
  BW_STRAP_CANNOT_WRITE,
  BW_STRAP_RECORDING,
  BW_STRAP_STOPPED,
} BwStrapState;

/* Signals: “changed” when its state has, and each second. */
#define BW_TYPE_STRAP (bw_strap_get_type ())
G_DECLARE_FINAL_TYPE (BwStrap, bw_strap, BW, STRAP, GObject)

/* Starts at once. @folder and @whose are as for bw_strap_file_new(). */
BwStrap *bw_strap_new (BwBluez *bluez, const char *address, const char *folder,
                       const BwOptions *whose);
/* Lets go of the strap, and waits until the file is whole. */
void bw_strap_stop (BwStrap *self);

const char *bw_strap_get_address (BwStrap *self);
const BwOptions *bw_strap_get_whose (BwStrap *self);
BwStrapFile *bw_strap_get_file (BwStrap *self);
BwStrapState bw_strap_get_state (BwStrap *self);
/* The rate that the strap itself last gave. */
guint bw_strap_get_bpm (BwStrap *self);
/* The state in the user's language, with what to do about it. */
char *bw_strap_describe (BwStrap *self);
const char *bw_strap_state_name (BwStrapState state);
