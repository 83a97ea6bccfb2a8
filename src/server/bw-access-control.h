/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Checks tokens, and limits how often each caller may ask. */

#pragma once

#include "review/store/bw-store.h"

/* Tokens, and how often each caller may ask. */
typedef struct _BwAccessControl BwAccessControl;

typedef enum {
  BW_ACCESS_NONE,
  BW_ACCESS_SENDER,
  BW_ACCESS_REVIEWER,
} BwAccess;

/* BW_ACCESS_NONE for a name that is no role. */
BwAccess bw_access_from_name (const char *role);
/* The row for a new token, which holds only its hash. The token itself goes in @token. */
BwEntity *bw_token_new (const char *name, const char *role, char **token);

/* Takes over @store, from which it reads the tokens as they change. */
BwAccessControl *bw_access_new (BwStore *store);
void bw_access_free (BwAccessControl *self);

/* What an Authorization header, which may be NULL, allows; and whose token it is. */
BwAccess bw_access_identify (BwAccessControl *self, const char *authorization, char **name);
/* Counts a request, and says whether it is within the limit. A caller is a token's name or, for a
 * stranger, an address. */
gboolean bw_access_admit (BwAccessControl *self, const char *caller, gboolean stranger);
