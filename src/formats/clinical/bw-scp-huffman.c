/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The Huffman codes of SCP-ECG (EN 1064, section 2): the default table, or a file's own. */

#include "formats/clinical/bw-scp-huffman.h"

#include "formats/bw-limits.h"

#define DEFAULT_TABLE 19999
#define LARGEST_DEFAULT_CODED 8
#define MOST_BITS 32

/* A branch of a table's tree, or a code. */
typedef struct {
  /* Indices of nodes; 0 for none. */
  guint next[2];
  gboolean is_code;
  /* Then @value is the number of the table to go on with, from 1. */
  gboolean switches_table;
  /* If any, they follow the prefix and are the value. */
  int n_value_bits;
  int value;
} Node;

struct _BwScpHuffman {
  /* The first @n_tables are the roots. */
  GArray *nodes;
  guint n_tables;
};

#define NODE(self, i) (&g_array_index ((self)->nodes, Node, (i)))

/* The first bit of @prefix is its lowest. */
static gboolean
add_code (BwScpHuffman *self, guint table, guint32 prefix, int n_prefix_bits, Node code)
{
  guint at = table;

  if (n_prefix_bits > MOST_BITS || code.n_value_bits < 0 || code.n_value_bits > MOST_BITS ||
      n_prefix_bits + code.n_value_bits == 0 || self->nodes->len > BW_MAX_ELEMENTS)
    return FALSE;
  for (int i = 0; i < n_prefix_bits && !NODE (self, at)->is_code; i++) {
    const guint bit = prefix >> i & 1;

    if (NODE (self, at)->next[bit] == 0) {
      NODE (self, at)->next[bit] = self->nodes->len;
      g_array_set_size (self->nodes, self->nodes->len + 1);
    }
    at = NODE (self, at)->next[bit];
  }
  /* No code may begin another. */
  if (NODE (self, at)->is_code || NODE (self, at)->next[0] != 0 || NODE (self, at)->next[1] != 0)
    return FALSE;
  code.is_code = TRUE;
  *NODE (self, at) = code;
  return TRUE;
}

/* As many ones as the magnitude, a zero and the sign; or an escape and 8 or 16 plain bits. */
static void
add_default_table (BwScpHuffman *self)
{
  add_code (self, 0, 0, 1, (Node){ .value = 0 });
  for (int n = 1; n <= LARGEST_DEFAULT_CODED; n++) {
    const guint32 ones = (1U << n) - 1;

    add_code (self, 0, ones, n + 2, (Node){ .value = n });
    add_code (self, 0, ones | 1U << (n + 1), n + 2, (Node){ .value = -n });
  }
  add_code (self, 0, 0x1ff, 10, (Node){ .n_value_bits = 8 });
  add_code (self, 0, 0x3ff, 10, (Node){ .n_value_bits = 16 });
}

static gboolean
read_table (BwScpHuffman *self, guint table, BwCursor *cursor)
{
  for (guint n_codes = bw_cursor_unsigned (cursor, 2); n_codes > 0; n_codes--) {
    const int n_prefix_bits = (int) bw_cursor_unsigned (cursor, 1);
    Node code = { .n_value_bits = (int) bw_cursor_unsigned (cursor, 1) - n_prefix_bits };

    code.switches_table = bw_cursor_unsigned (cursor, 1) == 0;
    code.value = bw_cursor_signed (cursor, 2);
    if (code.switches_table && (code.value < 1 || code.value > (int) self->n_tables))
      return FALSE;
    if (!add_code (self, table, bw_cursor_unsigned (cursor, 4), n_prefix_bits, code))
      return FALSE;
  }
  return !cursor->failed;
}

BwScpHuffman *
bw_scp_huffman_read (BwCursor *cursor)
{
  g_autoptr (BwScpHuffman) self = g_new0 (BwScpHuffman, 1);
  const guint n_tables = bw_cursor_unsigned (cursor, 2);

  self->n_tables = n_tables == DEFAULT_TABLE ? 1 : n_tables;
  self->nodes = g_array_new (FALSE, TRUE, sizeof (Node));
  g_array_set_size (self->nodes, self->n_tables);
  if (n_tables == DEFAULT_TABLE)
    add_default_table (self);
  for (guint i = 0; n_tables != DEFAULT_TABLE && i < n_tables; i++)
    if (!read_table (self, i, cursor))
      return NULL;
  return n_tables > 0 ? g_steal_pointer (&self) : NULL;
}

void
bw_scp_huffman_free (BwScpHuffman *self)
{
  g_array_unref (self->nodes);
  g_free (self);
}

static guint
bit_at (const guint8 *bytes, gsize at)
{
  return bytes[at / 8] >> (7 - at % 8) & 1;
}

gboolean
bw_scp_huffman_decode (const BwScpHuffman *self, const guint8 *bytes, gsize size, gint64 most,
                       GArray *values)
{
  const gsize n_bits = 8 * size;
  guint table = 0;
  gsize at = 0;

  while (values->len < most) {
    const Node *node = NODE (self, table);

    while (!node->is_code && at < n_bits) {
      const guint next = node->next[bit_at (bytes, at++)];

      if (next == 0)
        return FALSE;
      node = NODE (self, next);
    }
    if (!node->is_code || at + node->n_value_bits > n_bits)
      break;

    gint64 value = node->value;

    /* The first bit is the sign. */
    for (int i = 0; i < node->n_value_bits; i++, at++)
      value = i == 0 ? -(gint64) bit_at (bytes, at) : 2 * value + bit_at (bytes, at);
    if (node->switches_table)
      table = node->value - 1;
    else
      g_array_append_vals (values, &(gint16){ (gint16) value }, 1);
  }
  return TRUE;
}
