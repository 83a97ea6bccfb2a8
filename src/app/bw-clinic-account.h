/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Keeps the clinic's address in the preferences, and its token in the keyring. */

#pragma once

#include "clinic/bw-client.h"

/* The clinic that the user has set up: its address in the preferences, its token in the keyring.
 *
 * Signals: “changed”; “trouble” with a text, when the keyring fails. */
#define BW_TYPE_CLINIC_ACCOUNT (bw_clinic_account_get_type ())
G_DECLARE_FINAL_TYPE (BwClinicAccount, bw_clinic_account, BW, CLINIC_ACCOUNT, GObject)

BwClinicAccount *bw_clinic_account_new (GSettings *settings);

/* NULL if there is none, or its token has not been found yet. */
BwServer *bw_clinic_account_get_server (BwClinicAccount *self);
/* Whether the review at @path is the one that was connected to the clinic. */
gboolean bw_clinic_account_reviews (BwClinicAccount *self, const char *path);
/* A NULL @server forgets the clinic. @review_path is NULL if it is only for sending. */
void bw_clinic_account_set (BwClinicAccount *self, BwServer *server, const char *review_path);
