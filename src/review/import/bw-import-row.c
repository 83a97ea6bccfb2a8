/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One file in the table of an import. */

#include "review/import/bw-import-row.h"

G_DEFINE_FINAL_TYPE (BwImportRow, bw_import_row, G_TYPE_OBJECT)

enum {
  PROP_INCLUDED = 1,
  PROP_SPECIES,
  PROP_FILE,
  PROP_SUBJECT,
  PROP_IDENTIFIER,
  PROP_START,
  PROP_NOTE,
  N_PROPERTIES
};

BwImportRow *
bw_import_row_new (BwLoad *look)
{
  BwImportRow *self = g_object_new (BW_TYPE_IMPORT_ROW, NULL);

  self->look = bw_load_ref (look);
  self->said = bw_options_new ();
  self->included = TRUE;
  self->start = look->start != NULL ? bw_clock_to_string (look->start) : g_strdup ("");
  return self;
}

gboolean
bw_import_row_is_valid (BwImportRow *self)
{
  g_autoptr (GDateTime) start = bw_clock_parse (self->start);

  return start != NULL || *self->start == '\0';
}

static char **
text_of (BwImportRow *self, guint id)
{
  char **const texts[N_PROPERTIES] = { [PROP_SUBJECT] = &self->subject,
                                       [PROP_IDENTIFIER] = &self->identifier,
                                       [PROP_START] = &self->start,
                                       [PROP_NOTE] = &self->note };

  return texts[id];
}

static void
bw_import_row_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  BwImportRow *self = BW_IMPORT_ROW (object);

  if (id == PROP_INCLUDED) {
    g_value_set_boolean (value, self->included);
  } else if (id == PROP_SPECIES) {
    g_value_set_uint (value, self->species);
  } else if (id == PROP_FILE) {
    g_autofree char *name = g_filename_display_basename (self->look->path);

    g_value_take_string (value, g_build_filename (self->look->claim->folder, name, NULL));
  } else {
    g_value_set_string (value, *text_of (self, id) != NULL ? *text_of (self, id) : "");
  }
}

static void
bw_import_row_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  BwImportRow *self = BW_IMPORT_ROW (object);

  if (id == PROP_INCLUDED && self->included != g_value_get_boolean (value))
    self->included = g_value_get_boolean (value);
  else if (id == PROP_SPECIES && self->species != g_value_get_uint (value))
    self->species = g_value_get_uint (value);
  else if (id > PROP_FILE && g_strcmp0 (*text_of (self, id), g_value_get_string (value)) != 0)
    bw_entity_set_text (text_of (self, id), g_value_get_string (value));
  else
    return;
  g_object_notify_by_pspec (object, spec);
}

static void
bw_import_row_finalize (GObject *object)
{
  BwImportRow *self = BW_IMPORT_ROW (object);

  bw_load_unref (self->look);
  bw_options_free (self->said);
  g_clear_pointer (&self->planned, bw_entity_unref);
  for (guint id = PROP_SUBJECT; id < N_PROPERTIES; id++)
    g_free (*text_of (self, id));
  G_OBJECT_CLASS (bw_import_row_parent_class)->finalize (object);
}

static void
bw_import_row_class_init (BwImportRowClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
  GParamSpec *specs[N_PROPERTIES] = {
    [PROP_INCLUDED] = g_param_spec_boolean ("included", NULL, NULL, TRUE, flags),
    [PROP_SPECIES] = g_param_spec_uint ("species", NULL, NULL, 0, BW_N_SPECIES - 1, 0, flags),
    [PROP_FILE] = g_param_spec_string ("file", NULL, NULL, "", flags & ~G_PARAM_WRITABLE),
    [PROP_SUBJECT] = g_param_spec_string ("subject", NULL, NULL, "", flags),
    [PROP_IDENTIFIER] = g_param_spec_string ("identifier", NULL, NULL, "", flags),
    [PROP_START] = g_param_spec_string ("start", NULL, NULL, "", flags),
    [PROP_NOTE] = g_param_spec_string ("note", NULL, NULL, "", flags),
  };

  G_OBJECT_CLASS (klass)->get_property = bw_import_row_get_property;
  G_OBJECT_CLASS (klass)->set_property = bw_import_row_set_property;
  G_OBJECT_CLASS (klass)->finalize = bw_import_row_finalize;
  g_object_class_install_properties (G_OBJECT_CLASS (klass), N_PROPERTIES, specs);
}

static void
bw_import_row_init (BwImportRow *self)
{
}
