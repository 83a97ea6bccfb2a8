/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the Findings page lists of one recording: its episodes, its families and their members. */

#include "review/model/bw-findings.h"

#include <glib/gi18n.h>

#include "dsp/bw-stats.h"
#include "review/model/bw-describe.h"

#define DAY_S 86400

static GArray *
findings_new (void)
{
  return g_array_new (FALSE, TRUE, sizeof (BwFinding));
}

static int
compare_gravity (gconstpointer a, gconstpointer b)
{
  return bw_episode_compare_gravity (((const BwFinding *) a)->episode,
                                     ((const BwFinding *) b)->episode);
}

GArray *
bw_findings_list_episodes (const BwAssessment *assessment, BwEpisodeKind kind)
{
  GArray *findings = findings_new ();

  for (guint i = 0; i < assessment->episodes->len; i++) {
    const BwFinding finding = { .type = BW_FINDING_EPISODE,
                                .episode = BW_EPISODE (assessment->episodes, i) };

    if (finding.episode->kind == kind && !finding.episode->excluded)
      g_array_append_val (findings, finding);
  }
  g_array_sort (findings, compare_gravity);
  return findings;
}

/* @at is the first edited beat that is not before @time_s. */
static BwLabel
label_at (const BwBeats *edited, gssize at, double time_s)
{
  return at < edited->n && edited->time_s[at] == time_s ? edited->classes[at] : BW_LABEL_ARTEFACT;
}

GArray *
bw_findings_list_families (const BwAssessment *assessment)
{
  const BwBeats *detected = &assessment->analysis->beats;
  const guint n_shapes = assessment->analysis->families.n;
  GArray *findings = findings_new ();

  if (n_shapes == 0)
    return findings;
  g_array_set_size (findings, n_shapes + 1);
  for (gssize i = 0, at = 0; i < detected->n; i++) {
    BwFinding *family = BW_FINDING (findings, MIN (detected->family[i], n_shapes));

    while (at < assessment->beats.n && assessment->beats.time_s[at] < detected->time_s[i])
      at++;
    if (family->n_members++ == 0)
      family->time_s = detected->time_s[i];
    family->n_labelled[label_at (&assessment->beats, at, detected->time_s[i])]++;
  }
  for (guint i = findings->len; i-- > 0;) {
    BwFinding *family = BW_FINDING (findings, i);

    family->type = BW_FINDING_FAMILY;
    family->family = i < n_shapes ? i : BW_NO_FAMILY;
    for (BwLabel label = 0; label <= BW_LABEL_ARTEFACT; label++)
      if (family->n_labelled[label] > family->n_labelled[family->label])
        family->label = label;
    if (family->n_members == 0)
      g_array_remove_index (findings, i);
  }
  return findings;
}

static int
compare_likeness (gconstpointer a, gconstpointer b)
{
  return (int) ((const BwFinding *) a)->likeness - (int) ((const BwFinding *) b)->likeness;
}

GArray *
bw_findings_list_members (const BwAssessment *assessment, guint family, guint most)
{
  const BwBeats *detected = &assessment->analysis->beats;
  const BwBeats *edited = &assessment->beats;
  GArray *findings = findings_new ();
  guint counts[G_MAXUINT8 + 1] = { 0 };
  guint limit = 0;

  /* Only those up to the likeness that fills the list need sorting. */
  for (gssize i = 0; i < detected->n; i++)
    counts[detected->likeness[i]] += detected->family[i] == family;
  for (guint n = counts[0]; n < most && limit < G_MAXUINT8;)
    n += counts[++limit];
  for (gssize i = 0; i < detected->n; i++) {
    const double time_s = detected->time_s[i];

    if (detected->family[i] != family || detected->likeness[i] > limit)
      continue;

    const BwFinding member = {
      .type = BW_FINDING_BEAT,
      .family = family,
      .label = label_at (edited, bw_lower_bound (edited->time_s, edited->n, time_s), time_s),
      .time_s = time_s,
      .likeness = detected->likeness[i],
    };

    g_array_append_val (findings, member);
  }
  g_array_sort (findings, compare_likeness);
  return g_array_set_size (findings, MIN (findings->len, most));
}

GArray *
bw_family_list_times (const BwAnalysis *analysis, guint family)
{
  GArray *times_s = g_array_new (FALSE, FALSE, sizeof (double));

  for (gssize i = 0; i < analysis->beats.n; i++)
    if (analysis->beats.family[i] == family)
      g_array_append_vals (times_s, &analysis->beats.time_s[i], 1);
  return times_s;
}

BwSpan
bw_finding_get_span (const BwFinding *finding)
{
  if (finding->type == BW_FINDING_EPISODE)
    return (BwSpan){ .start_s = finding->episode->start_s, .end_s = finding->episode->end_s };
  return (BwSpan){ .start_s = finding->time_s, .end_s = finding->time_s };
}

const char *
bw_describe_label (BwLabel label)
{
  static const char *const titles[BW_LABEL_ARTEFACT + 1] = {
    [BW_CLASS_N] = N_ ("Usual"),       [BW_CLASS_S] = N_ ("Supraventricular"),
    [BW_CLASS_V] = N_ ("Ventricular"), [BW_CLASS_P] = N_ ("Paced"),
    [BW_CLASS_Q] = N_ ("Unsure"),      [BW_LABEL_ARTEFACT] = N_ ("Artefact"),
  };

  g_return_val_if_fail (label >= 0 && label <= BW_LABEL_ARTEFACT, "");
  return _ (titles[label]);
}

char *
bw_describe_family (guint family)
{
  if (family == BW_NO_FAMILY)
    return g_strdup (_ ("Like no other"));
  return g_strdup_printf (_ ("Family %u"), family + 1);
}

char *
bw_describe_judgement (const BwSnapshot *shown, const BwEpisode *episode)
{
  const BwEntity *mark = shown != NULL ? bw_snapshot_find_judgement (shown, episode) : NULL;
  const gboolean confirmed = episode->judgement == BW_JUDGEMENT_CONFIRMED;

  if (episode->judgement == BW_JUDGEMENT_NONE)
    return g_strdup (_ ("Not judged"));
  if (mark == NULL)
    return g_strdup (confirmed ? _ ("Confirmed") : _ ("Dismissed"));
  return g_strdup_printf (confirmed ? _ ("Confirmed by %s") : _ ("Dismissed by %s"),
                          mark->mark.author);
}

char *
bw_describe_finding (const BwSnapshot *shown, const BwFinding *finding)
{
  const BwAnalysis *analysis = bw_snapshot_analysis (shown);
  g_autofree char *when =
      bw_describe_moment (analysis, bw_finding_get_span (finding).start_s,
                          BW_MOMENT_SECONDS | (analysis->duration_s > DAY_S ? BW_MOMENT_DATE : 0));
  g_autofree char *what = finding->type == BW_FINDING_EPISODE
                              ? bw_describe_episode (finding->episode)
                              : bw_describe_family (finding->family);

  if (finding->type == BW_FINDING_FAMILY)
    /* Translators: the first is a family of beats, such as “Family 2”. */
    return g_strdup_printf (ngettext ("%s · %'u beat", "%s · %'u beats", finding->n_members), what,
                            finding->n_members);
  return g_strconcat (when, " · ", what, NULL);
}

char *
bw_describe_finding_state (const BwSnapshot *shown, const BwFinding *finding)
{
  if (finding->type == BW_FINDING_EPISODE)
    return bw_describe_judgement (shown, finding->episode);

  GString *text = g_string_new (bw_describe_label (finding->label));

  for (BwLabel label = 0; label <= BW_LABEL_ARTEFACT; label++)
    if (label != finding->label && finding->n_labelled[label] > 0)
      g_string_append_printf (text, " · %s %'u",
                              label == BW_LABEL_ARTEFACT ? bw_describe_label (label)
                                                         : bw_label_name (label),
                              finding->n_labelled[label]);
  return g_string_free (text, FALSE);
}
