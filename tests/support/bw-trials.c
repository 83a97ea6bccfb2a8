/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads a set's cases, and analyses each. */

#include "support/bw-trials.h"

void
bw_trials_clear (BwTrials *self)
{
  for (guint i = 0; self->trials != NULL && i < self->trials->len; i++)
    g_clear_pointer (&BW_TRIAL (self, i)->found, bw_assessment_free);
  g_clear_pointer (&self->trials, g_array_unref);
  g_clear_pointer (&self->nodes, g_ptr_array_unref);
}

static BwAssessment *
analyse (const char *name, JsonObject *truth)
{
  JsonArray *arguments = json_object_get_array_member (truth, "args");
  BwSettings settings = bw_settings_standard ();
  g_autoptr (BwOptions) options = bw_options_new ();

  for (guint i = 0; i < json_array_get_length (arguments); i += 2) {
    const char *key = json_array_get_string_element (arguments, i) + 2;
    const char *value = json_array_get_string_element (arguments, i + 1);

    g_assert_true (bw_setting_find (key) != NULL ? bw_settings_parse (&settings, key, value, NULL)
                                                 : bw_options_set (options, key, value, NULL));
  }

  g_autoptr (BwLoad) load = bw_load_new (
      bw_test_printf ("%s/%s", bw_test_data (name), json_object_get_string_member (truth, "file")),
      options, &settings);

  bw_load_run (load, NULL, NULL);
  if (!json_object_has_member (truth, "error")) {
    g_assert_no_error (load->error);
    return bw_assess (load->analysis, NULL, &settings);
  }

  g_autofree char *said = g_utf8_strdown (load->error->message, -1);
  g_autofree char *wanted = g_utf8_strdown (json_object_get_string_member (truth, "error"), -1);

  BW_ASSERT_HAS (said, wanted);
  return NULL;
}

/* As in tools/recordings.py. */
static char *
subject_of (const BwTrial *trial)
{
  char *stem = bw_path_stem (json_object_get_string_member (trial->truth, "file"));

  if (g_regex_match_simple ("^[a-z]+_\\d+_\\d+$", stem, 0, 0))
    *strrchr (stem, '_') = '\0';
  return stem;
}

static void
set_aside (BwTrials *self)
{
  g_autoptr (GHashTable) subjects = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < self->trials->len; i++)
    g_hash_table_add (subjects, subject_of (BW_TRIAL (self, i)));

  g_autoptr (GList) names = g_list_sort (g_hash_table_get_keys (subjects), (GCompareFunc) strcmp);

  for (guint i = 0; i < self->trials->len; i++) {
    g_autofree char *subject = subject_of (BW_TRIAL (self, i));

    BW_TRIAL (self, i)->aside =
        g_list_position (names, g_list_find_custom (names, subject, (GCompareFunc) strcmp)) % 3 ==
        2;
  }
}

gboolean
bw_trials_load (BwTrials *self, const char *name)
{
  if (bw_test_data (name) == NULL)
    return FALSE;

  g_auto (GStrv) lines =
      g_strsplit (bw_test_read (bw_test_printf ("%s/cases.jsonl", bw_test_data (name))), "\n", -1);

  self->trials = g_array_new (FALSE, FALSE, sizeof (BwTrial));
  self->nodes = g_ptr_array_new_with_free_func ((GDestroyNotify) json_node_unref);
  for (char **line = lines; *line != NULL && **line != '\0'; line++) {
    JsonNode *node = json_from_string (*line, NULL);
    const BwTrial trial = { .truth = json_node_get_object (node),
                            .found = analyse (name, json_node_get_object (node)) };

    g_ptr_array_add (self->nodes, node);
    g_array_append_val (self->trials, trial);
  }
  g_assert_cmpuint (self->trials->len, >, 0);
  set_aside (self);
  return TRUE;
}

GArray *
bw_truth_spans (JsonObject *truth, const char *member)
{
  JsonArray *list =
      json_object_has_member (truth, member) ? json_object_get_array_member (truth, member) : NULL;
  GArray *spans = bw_spans_new ();

  for (guint i = 0; list != NULL && i < json_array_get_length (list); i++)
    bw_spans_paint (spans,
                    json_array_get_double_element (json_array_get_array_element (list, i), 0),
                    json_array_get_double_element (json_array_get_array_element (list, i), 1), 0);
  return spans;
}

void
bw_hold (const char *figure, double value, double least, double most)
{
  g_test_message ("%s: %.3f", figure, value);
  if (!(value >= least && value <= most))
    g_test_fail_printf ("%s is %.3f, outside %g to %g", figure, value, least, most);
}
