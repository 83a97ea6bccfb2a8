/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Checks tokens, and limits how often each caller may ask. */

#include "server/bw-access-control.h"

#include <sys/random.h>

#include "base/bw-number.h"

#define TOKEN_BYTES 32
/* Requests a second, and how many seconds' worth may come at once. */
#define KNOWN_RATE 50.0
#define STRANGER_RATE 5.0
#define BURST_S 10.0
#define MOST_CALLERS 10000

struct _BwAccessControl {
  BwStore *store;
  GPtrArray *tokens;
  /* For each caller, the time by which its requests so far will have been paid for. */
  GHashTable *paid_until_s;
};

BwAccess
bw_access_from_name (const char *role)
{
  static const char *const names[] = { NULL, "sender", "reviewer" };

  return MAX (bw_name_index (names, G_N_ELEMENTS (names), role), BW_ACCESS_NONE);
}

/* A token has too many bits to guess, so a plain hash is enough. */
static char *
hash_token (const char *token)
{
  return g_compute_checksum_for_string (G_CHECKSUM_SHA256, token, -1);
}

BwEntity *
bw_token_new (const char *name, const char *role, char **token)
{
  guint8 bytes[TOKEN_BYTES];

  if (getentropy (bytes, sizeof bytes) != 0)
    g_error ("The system gives no random numbers");
  *token = g_compute_checksum_for_data (G_CHECKSUM_SHA256, bytes, sizeof bytes);

  g_autofree char *hash = hash_token (*token);
  BwEntity *row = bw_entity_new (BW_TABLE_TOKENS);

  bw_entity_set_text (&row->token.name, name);
  bw_entity_set_text (&row->token.role, role);
  bw_entity_set_text (&row->token.hash, hash);
  return row;
}

static void
read_tokens (BwAccessControl *self)
{
  GPtrArray *tokens = bw_store_read_table (self->store, BW_TABLE_TOKENS, NULL);

  if (tokens == NULL)
    return;
  g_ptr_array_unref (self->tokens);
  self->tokens = tokens;
}

BwAccessControl *
bw_access_new (BwStore *store)
{
  BwAccessControl *self = g_new0 (BwAccessControl, 1);

  *self = (BwAccessControl){ store, bw_entity_list_new (),
                             g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free) };
  read_tokens (self);
  /* While another thread is committing, the tokens as they were a moment ago will do. */
  bw_store_stop_waiting (store);
  return self;
}

void
bw_access_free (BwAccessControl *self)
{
  bw_store_free (self->store);
  g_ptr_array_unref (self->tokens);
  g_hash_table_unref (self->paid_until_s);
  g_free (self);
}

BwAccess
bw_access_identify (BwAccessControl *self, const char *authorization, char **name)
{
  static const char scheme[] = "Bearer ";

  if (authorization == NULL || g_ascii_strncasecmp (authorization, scheme, strlen (scheme)) != 0)
    return BW_ACCESS_NONE;
  if (bw_store_has_news (self->store))
    read_tokens (self);

  /* Hashes are compared, so the time that takes tells nothing about a token. */
  g_autofree char *hash = hash_token (authorization + strlen (scheme));

  for (guint i = 0; i < self->tokens->len; i++) {
    const BwEntity *row = self->tokens->pdata[i];

    if (row->removed || !g_str_equal (row->token.hash, hash))
      continue;
    *name = g_strdup (row->token.name);
    return bw_access_from_name (row->token.role);
  }
  return BW_ACCESS_NONE;
}

gboolean
bw_access_admit (BwAccessControl *self, const char *caller, gboolean stranger)
{
  const double now_s = (double) g_get_monotonic_time () / G_USEC_PER_SEC;
  g_autofree char *key = g_strconcat (stranger ? "?" : "!", caller, NULL);
  const double *paid_until_s = g_hash_table_lookup (self->paid_until_s, key);
  const double next_s = MAX (paid_until_s != NULL ? *paid_until_s : 0, now_s) +
                        1 / (stranger ? STRANGER_RATE : KNOWN_RATE);

  if (next_s > now_s + BURST_S)
    return FALSE;
  if (g_hash_table_size (self->paid_until_s) >= MOST_CALLERS)
    g_hash_table_remove_all (self->paid_until_s);
  g_hash_table_replace (self->paid_until_s, g_steal_pointer (&key),
                        g_memdup2 (&next_s, sizeof next_s));
  return TRUE;
}
