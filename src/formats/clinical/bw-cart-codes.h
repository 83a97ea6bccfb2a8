/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The lead codes and time stamps that hospital formats have in common. */

#pragma once

#include "formats/bw-source.h"

/* An offset from UTC beyond this means that the zone is not known. */
#define BW_CART_MOST_ZONE_S (14 * 3600)

/* The name of a lead by the number that SCP-ECG, MFER, DICOM and ISO 11073 give it, or NULL. */
const char *bw_cart_lead_name (guint code);
/* The usual spelling of a name such as “AVR”, or else @name. */
const char *bw_cart_lead_spelling (const char *name);

/* By the numbers of ISO 5218. */
BwSex bw_cart_sex (guint code);

/* YYYYMMDDhhmmss.ffff±zzzz, which may end after the minutes. NULL for anything less, or NULL. */
GDateTime *bw_cart_parse_time (const char *text);
/* From YYYYMMDD or YYYY-MM-DD, whatever follows. @text may be NULL. */
void bw_cart_set_birth_date (BwSource *source, const char *text);
