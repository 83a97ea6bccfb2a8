/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The beats and bad spans of one recording, packed for the cache. */

#include "detect/bw-analysis.h"

#include <math.h>

#include "dsp/bw-stats.h"
#include "formats/bw-limits.h"

#define FACTS_TYPE "(iidbbbdd)"
#define TEXTS_FORMAT "(&s&s&s&s&s^a&s)"

#define SKIP(array, n) ((array) != NULL ? (array) + (n) : NULL)

BwBeats
bw_beats_from (const BwBeats *beats, double time_s)
{
  const gssize first = MAX (bw_lower_bound (beats->time_s, beats->n, time_s) - 1, 0);

  return (BwBeats){
    .n = beats->n - first,
    .time_s = SKIP (beats->time_s, first),
    .flags = SKIP (beats->flags, first),
    .amplitude = SKIP (beats->amplitude, first),
    .baseline = SKIP (beats->baseline, first),
    .classes = SKIP (beats->classes, first),
    .family = SKIP (beats->family, first),
    .likeness = SKIP (beats->likeness, first),
  };
}

static GVariant *
pack_array (const char *type, gconstpointer values, gssize n, gsize size)
{
  const char array_type[] = { 'a', *type, '\0' };

  /* Borrowed until the whole is serialised: weeks of beats must not be copied twice. */
  if (values != NULL && n > 0)
    return g_variant_new_from_data (G_VARIANT_TYPE (array_type), values, n * size, TRUE, NULL,
                                    NULL);
  return g_variant_new_array (G_VARIANT_TYPE (type), NULL, 0);
}

static GVariant *
pack_beats (const BwBeats *beats)
{
  /* Variants have no single precision, so floats travel as 32-bit words. */
  return g_variant_new (
      "(@ad@ay@au@au@ay@ay@ay)", pack_array ("d", beats->time_s, beats->n, sizeof (double)),
      pack_array ("y", beats->flags, beats->n, 1),
      pack_array ("u", beats->amplitude, beats->n, sizeof (float)),
      pack_array ("u", beats->baseline, beats->n, sizeof (float)),
      pack_array ("y", beats->classes, beats->n, 1), pack_array ("y", beats->family, beats->n, 1),
      pack_array ("y", beats->likeness, beats->n, 1));
}

static GVariant *
pack_spans (const GArray *spans)
{
  GVariantBuilder builder = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a(ddi)"));

  for (guint i = 0; spans != NULL && i < spans->len; i++)
    g_variant_builder_add (&builder, "(ddi)", BW_SPAN (spans, i)->start_s,
                           BW_SPAN (spans, i)->end_s, BW_SPAN (spans, i)->kind);
  return g_variant_builder_end (&builder);
}

static GVariant *
pack_series (const GPtrArray *list)
{
  GVariantBuilder builder = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a(isadau)"));

  for (guint i = 0; list != NULL && i < list->len; i++) {
    const BwSeries *series = list->pdata[i];

    g_variant_builder_add (
        &builder, "(is@ad@au)", series->role, series->unit,
        pack_array ("d", series->times_s->data, series->times_s->len, sizeof (double)),
        pack_array ("u", series->values->data, series->values->len, sizeof (float)));
  }
  return g_variant_builder_end (&builder);
}

static const char *
or_empty (const char *text)
{
  return text != NULL ? text : "";
}

BwAnalysis *
bw_analysis_seal (const BwAnalysis *draft)
{
  static const char *const no_warnings[] = { NULL };
  g_autofree char *start = draft->start != NULL ? bw_clock_to_string (draft->start) : NULL;
  const BwOutline *outline = &draft->outline;
  const BwFamilyShapes *families = &draft->families;
  GVariantDict dict = G_VARIANT_DICT_INIT (NULL);

  g_variant_dict_insert (&dict, "facts", FACTS_TYPE, draft->signal, draft->species.id,
                         draft->species.typical_bpm, draft->species_assumed, draft->synthetic,
                         draft->by_basic_rule, draft->rate_hz, draft->duration_s);
  g_variant_dict_insert (&dict, "texts", "(sssss^as)", or_empty (draft->subject),
                         or_empty (draft->format), or_empty (draft->channel),
                         or_empty (draft->unit), or_empty (start),
                         draft->warnings != NULL ? draft->warnings : no_warnings);
  g_variant_dict_insert_value (&dict, "beats", pack_beats (&draft->beats));
  g_variant_dict_insert (&dict, "families", "(yqqdd@au)", families->n, families->n_leads,
                         families->length, families->rate_hz, families->before_s,
                         pack_array ("u", families->shapes,
                                     (gssize) families->n * families->n_leads * families->length,
                                     sizeof (float)));
  g_variant_dict_insert_value (&dict, "maternal", pack_beats (&draft->maternal));
  g_variant_dict_insert_value (&dict, "bad", pack_spans (draft->bad_spans));
  g_variant_dict_insert_value (&dict, "chaotic", pack_spans (draft->chaotic_spans));
  g_variant_dict_insert_value (&dict, "hopeless", pack_spans (draft->hopeless_spans));
  g_variant_dict_insert_value (&dict, "series", pack_series (draft->series));
  g_variant_dict_insert (&dict, "outline", "(ddd@an)", outline->step_s, outline->zero,
                         outline->scale,
                         pack_array ("n", outline->counts, 2 * outline->n_steps, sizeof (gint16)));
  return bw_analysis_new (g_variant_dict_end (&dict));
}

/* The array stays where it is for as long as the outermost variant lives. */
static gconstpointer
child_array (GVariant *tuple, gsize index, gsize size, gssize *n)
{
  g_autoptr (GVariant) child = g_variant_get_child_value (tuple, index);
  gsize count;
  gconstpointer values = g_variant_get_fixed_array (child, &count, size);

  *n = (gssize) count;
  return values;
}

static gboolean
unpack_beats (GVariant *packed, const char *key, gboolean classed, BwBeats *beats)
{
  g_autoptr (GVariant) tuple =
      g_variant_lookup_value (packed, key, G_VARIANT_TYPE ("(adayauauayayay)"));
  gssize counts[6];

  if (tuple == NULL)
    return FALSE;
  beats->time_s = child_array (tuple, 0, sizeof (double), &beats->n);
  beats->flags = child_array (tuple, 1, 1, &counts[0]);
  beats->amplitude = child_array (tuple, 2, sizeof (float), &counts[1]);
  beats->baseline = child_array (tuple, 3, sizeof (float), &counts[2]);
  beats->classes = child_array (tuple, 4, 1, &counts[3]);
  beats->family = child_array (tuple, 5, 1, &counts[4]);
  beats->likeness = child_array (tuple, 6, 1, &counts[5]);
  for (gssize i = 0; i < counts[3]; i++)
    if (beats->classes[i] >= BW_N_CLASSES)
      return FALSE;
  for (gssize i = 1; i < beats->n; i++)
    if (!(beats->time_s[i] > beats->time_s[i - 1]))
      return FALSE;
  return counts[0] == beats->n && counts[1] == counts[2] &&
         (counts[1] == 0 || counts[1] == beats->n) && counts[3] == (classed ? beats->n : 0) &&
         counts[4] == counts[3] && counts[5] == counts[3];
}

static gboolean
unpack_families (GVariant *packed, const BwBeats *beats, BwFamilyShapes *families)
{
  g_autoptr (GVariant) tuple =
      g_variant_lookup_value (packed, "families", G_VARIANT_TYPE ("(yqqddau)"));
  guint8 n;
  guint16 n_leads;
  guint16 length;
  gssize n_values;

  if (tuple == NULL)
    return FALSE;
  g_variant_get (tuple, "(yqqddau)", &n, &n_leads, &length, &families->rate_hz, &families->before_s,
                 NULL);
  families->n = n;
  families->n_leads = n_leads;
  families->length = length;
  families->shapes = child_array (tuple, 5, sizeof (float), &n_values);
  for (gssize i = 0; i < beats->n; i++)
    if (beats->family[i] >= n && beats->family[i] != BW_NO_FAMILY)
      return FALSE;
  return n_values == (gssize) n * n_leads * length;
}

static gboolean
unpack_spans (GVariant *packed, const char *key, GArray *spans)
{
  g_autoptr (GVariant) list = g_variant_lookup_value (packed, key, G_VARIANT_TYPE ("a(ddi)"));
  gsize n = 0;
  const BwSpan *stored =
      list != NULL ? g_variant_get_fixed_array (list, &n, sizeof (BwSpan)) : NULL;

  for (gsize i = 0; i < n; i++)
    bw_spans_append (spans, stored[i].start_s, stored[i].end_s,
                     CLAMP (stored[i].kind, 0, BW_N_REASONS - 1), 0);
  return list != NULL;
}

static gboolean
unpack_series (GVariant *packed, GPtrArray *list)
{
  g_autoptr (GVariant) all =
      g_variant_lookup_value (packed, "series", G_VARIANT_TYPE ("a(isadau)"));

  for (gsize i = 0; all != NULL && i < g_variant_n_children (all); i++) {
    g_autoptr (GVariant) tuple = g_variant_get_child_value (all, i);
    const char *unit;
    int role;
    gssize n_times;
    gssize n_values;
    const double *times_s = child_array (tuple, 2, sizeof (double), &n_times);
    const float *values = child_array (tuple, 3, sizeof (float), &n_values);

    g_variant_get (tuple, "(i&sadau)", &role, &unit, NULL, NULL);

    BwSeries *series = bw_series_new (role, unit);

    g_array_append_vals (series->times_s, times_s, MIN (n_times, n_values));
    g_array_append_vals (series->values, values, MIN (n_times, n_values));
    g_ptr_array_add (list, series);
  }
  return all != NULL;
}

static gboolean
unpack (BwAnalysis *self)
{
  g_autoptr (GVariant) outline =
      g_variant_lookup_value (self->packed, "outline", G_VARIANT_TYPE ("(dddan)"));
  const char *start;
  int species;
  double typical_bpm;

  if (outline == NULL ||
      !g_variant_lookup (self->packed, "texts", TEXTS_FORMAT, &self->subject, &self->format,
                         &self->channel, &self->unit, &start, &self->warnings) ||
      !g_variant_lookup (self->packed, "facts", FACTS_TYPE, &self->signal, &species, &typical_bpm,
                         &self->species_assumed, &self->synthetic, &self->by_basic_rule,
                         &self->rate_hz, &self->duration_s))
    return FALSE;
  if (self->signal >= BW_N_SIGNALS ||
      !(self->duration_s > 0 && self->duration_s <= BW_MAX_DURATION_S) || !(typical_bpm >= 1))
    return FALSE;

  self->start = bw_clock_parse (start);
  self->species =
      self->signal == BW_SIGNAL_FETAL ? bw_species_fetus () : bw_species_get (species, typical_bpm);
  g_variant_get (outline, "(dddan)", &self->outline.step_s, &self->outline.zero,
                 &self->outline.scale, NULL);
  self->outline.counts = child_array (outline, 3, sizeof (gint16), &self->outline.n_steps);
  self->outline.n_steps /= 2;
  return unpack_beats (self->packed, "beats", TRUE, &self->beats) &&
         unpack_families (self->packed, &self->beats, &self->families) &&
         unpack_beats (self->packed, "maternal", FALSE, &self->maternal) &&
         unpack_spans (self->packed, "bad", self->bad_spans) &&
         unpack_spans (self->packed, "chaotic", self->chaotic_spans) &&
         unpack_spans (self->packed, "hopeless", self->hopeless_spans) &&
         unpack_series (self->packed, self->series);
}

BwAnalysis *
bw_analysis_new (GVariant *packed)
{
  static guint n_made;
  g_autoptr (BwAnalysis) self = g_atomic_rc_box_new0 (BwAnalysis);

  self->serial = g_atomic_int_add (&n_made, 1) + 1;
  self->packed = g_variant_ref_sink (packed);
  self->bad_spans = bw_spans_new ();
  self->chaotic_spans = bw_spans_new ();
  self->hopeless_spans = bw_spans_new ();
  self->series = bw_series_list_new ();
  /* Serialising moves the parts, so it has to come before anything points to them. */
  g_variant_get_data (self->packed);
  return unpack (self) ? g_steal_pointer (&self) : NULL;
}

static void
analysis_clear (gpointer data)
{
  BwAnalysis *self = data;

  g_clear_pointer (&self->start, g_date_time_unref);
  g_free (self->warnings);
  g_array_unref (self->bad_spans);
  g_array_unref (self->chaotic_spans);
  g_array_unref (self->hopeless_spans);
  g_ptr_array_unref (self->series);
  g_variant_unref (self->packed);
  if (self->room != NULL)
    self->release_room (self->room);
}

BwAnalysis *
bw_analysis_ref (BwAnalysis *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
bw_analysis_unref (BwAnalysis *self)
{
  g_atomic_rc_box_release_full (self, analysis_clear);
}
