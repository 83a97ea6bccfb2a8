/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells subjects of one name apart. */

#include "review/store/bw-namesakes.h"

/* What may tell them apart, the most telling first. */
static const gsize details[] = {
  G_STRUCT_OFFSET (BwSubjectRow, identifier), G_STRUCT_OFFSET (BwSubjectRow, sender),
  G_STRUCT_OFFSET (BwSubjectRow, birth_date), G_STRUCT_OFFSET (BwSubjectRow, folder),
  G_STRUCT_OFFSET (BwSubjectRow, species),
};

static const char *
detail_of (const BwEntity *subject, gsize offset)
{
  return G_STRUCT_MEMBER (const char *, &subject->subject, offset);
}

/* Gives a label to each that has none yet and is alone in having this detail. */
static void
label_by (const GPtrArray *namesakes, gsize offset, GHashTable *taken, char **labels)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) shared = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < namesakes->len; i++)
    if (!g_hash_table_add (seen, (gpointer) detail_of (namesakes->pdata[i], offset)))
      g_hash_table_add (shared, (gpointer) detail_of (namesakes->pdata[i], offset));
  for (guint i = 0; i < namesakes->len; i++) {
    const BwEntity *subject = namesakes->pdata[i];
    const char *detail = detail_of (subject, offset);

    if (labels[i] == NULL && *detail != '\0' && !g_hash_table_contains (shared, detail) &&
        g_hash_table_add (taken, g_strdup (detail)))
      labels[i] = g_strdup_printf ("%s (%s)", subject->subject.name, detail);
  }
}

GStrv
bw_namesakes_label (const GPtrArray *namesakes)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GStrv labels = g_new0 (char *, namesakes->len + 1);
  guint number = 0;

  if (namesakes->len == 1) {
    labels[0] = g_strdup (((const BwEntity *) namesakes->pdata[0])->subject.name);
    return labels;
  }
  for (gsize k = 0; k < G_N_ELEMENTS (details); k++)
    label_by (namesakes, details[k], taken, labels);
  for (guint i = 0; i < namesakes->len; i++)
    while (labels[i] == NULL)
      if (g_hash_table_add (taken, g_strdup_printf ("#%u", ++number)))
        labels[i] = g_strdup_printf (
            "%s (#%u)", ((const BwEntity *) namesakes->pdata[i])->subject.name, number);
  return labels;
}
