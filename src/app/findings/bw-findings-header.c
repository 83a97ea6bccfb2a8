/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The top of the Findings page: a recording's main figures, and a button for each section. */

#include "app/findings/bw-findings-header.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/findings/bw-findings-tables.h"
#include "app/findings/bw-wrap-layout.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-findings.h"

typedef enum {
  FIGURE_BEATS,
  FIGURE_RATES,
  FIGURE_V,
  FIGURE_S,
  FIGURE_EARLY,
  FIGURE_IRREGULAR,
  FIGURE_LONGEST,
  FIGURE_ANALYSED,
  N_FIGURES,
} FigureId;

typedef struct {
  GtkWidget *child;
  GtkLabel *value;
  GtkLabel *caption;
} Figure;

typedef struct {
  GtkWidget *button;
  GtkLabel *count;
} Chip;

struct _BwFindingsHeader {
  GtkBox parent_instance;

  GtkWidget *figure_box;
  GtkWidget *chip_box;
  GtkWidget *burden;
  GtkLabel *burden_label;

  Figure figures[N_FIGURES];
  Chip chips[BW_N_SECTIONS];
};

G_DEFINE_FINAL_TYPE (BwFindingsHeader, bw_findings_header, GTK_TYPE_BOX)

static const char *const section_titles[BW_N_SECTIONS] = {
  [BW_EPISODE_PAUSE] = N_ ("Pauses"),
  [BW_EPISODE_FAST] = N_ ("Fast"),
  [BW_EPISODE_SLOW] = N_ ("Slow"),
  [BW_EPISODE_CHAOTIC] = N_ ("Chaotic"),
  [BW_EPISODE_VENTRICULAR_RUN] = N_ ("Ventricular Runs"),
  [BW_EPISODE_IRREGULAR] = N_ ("Irregular"),
  [BW_EPISODE_MATERNAL_FAST] = N_ ("Mother Fast"),
  [BW_EPISODE_MATERNAL_SLOW] = N_ ("Mother Slow"),
  [BW_EPISODE_SUPRAVENTRICULAR_RUN] = N_ ("Supraventricular Runs"),
  [BW_EPISODE_BIGEMINY] = N_ ("Bigeminy"),
  [BW_EPISODE_PACED] = N_ ("Paced"),
  [BW_SECTION_FAMILIES] = N_ ("Families"),
  [BW_SECTION_HOURS] = N_ ("Hours"),
};

BwSection
bw_section_at (guint place)
{
  return place < BW_N_EPISODE_KINDS ? (BwSection) bw_episode_kind_by_gravity (place)
                                    : (BwSection) place;
}

gboolean
bw_section_is_filled (BwSection section, const BwAssessment *assessment)
{
  if (section == BW_SECTION_FAMILIES)
    return assessment->analysis->families.n > 0;
  for (guint i = 0; section != BW_SECTION_HOURS && i < assessment->episodes->len; i++)
    if ((BwSection) BW_EPISODE (assessment->episodes, i)->kind == section &&
        !BW_EPISODE (assessment->episodes, i)->excluded)
      return TRUE;
  return section == BW_SECTION_HOURS;
}

/* Takes over @value, and hides the figure if it is NULL. */
static void
show_figure (Figure *figure, const char *caption, char *value)
{
  gtk_widget_set_visible (figure->child, value != NULL);
  bw_label_take (figure->caption, g_strdup (caption));
  bw_label_take (figure->value, value);
}

static char *
describe_ectopy (const BwSummary *summary, const BwEctopy *ectopy)
{
  if (!summary->has_classes)
    return NULL;
  if (ectopy->percent < 0.05)
    return g_strdup_printf ("%'u", ectopy->n_beats);
  return g_strdup_printf ("%'u (%.1f%%)", ectopy->n_beats, ectopy->percent);
}

static void
show_figures (BwFindingsHeader *self, const BwSummary *summary)
{
  const double irregular_s = summary->episodes[BW_EPISODE_IRREGULAR].total_s;
  const gboolean has_pause = summary->episodes[BW_EPISODE_PAUSE].n > 0;
  Figure *figures = self->figures;

  show_figure (&figures[FIGURE_BEATS], _ ("Beats"), g_strdup_printf ("%'u", summary->n_beats));
  show_figure (&figures[FIGURE_RATES],
               isnan (summary->least.bpm) ? _ ("Rate, bpm") : _ ("Least / mean / greatest bpm"),
               bw_summary_describe_rates (summary));
  show_figure (&figures[FIGURE_V], _ ("Ventricular"), describe_ectopy (summary, &summary->v));
  show_figure (&figures[FIGURE_S], _ ("Supraventricular"), describe_ectopy (summary, &summary->s));
  show_figure (&figures[FIGURE_EARLY], _ ("Taken for ectopic"),
               summary->has_classes ? NULL : g_strdup_printf ("%'u", summary->n_unsure));
  show_figure (&figures[FIGURE_IRREGULAR], _ ("Irregular"),
               irregular_s > 0 ? bw_describe_duration (irregular_s) : NULL);
  show_figure (&figures[FIGURE_LONGEST], has_pause ? _ ("Longest pause") : _ ("Longest interval"),
               isnan (summary->longest_pause_s) ? NULL
                                                : bw_describe_duration (summary->longest_pause_s));
  show_figure (&figures[FIGURE_ANALYSED], _ ("Analysed"),
               bw_describe_duration (summary->analysed_s));
}

static void
show_chip (Chip *chip, BwSection section, const BwSnapshot *shown)
{
  const BwSummary *summary = bw_snapshot_get_summary (shown);
  guint n = 0;
  guint n_open = 0;

  if (section < BW_N_EPISODE_KINDS) {
    n = summary->episodes[section].n;
    n_open = bw_episode_kind_alerts (section) ? n - summary->episodes[section].n_confirmed : 0;
  } else if (section == BW_SECTION_FAMILIES) {
    n = bw_snapshot_analysis (shown)->families.n;
  }

  g_autofree char *open =
      g_strdup_printf (ngettext ("%u not judged", "%u not judged", n_open), n_open);
  g_autofree char *number = section != BW_SECTION_HOURS ? g_strdup_printf ("%'u", n) : NULL;
  g_autofree char *spoken =
      g_strjoin (", ", _ (section_titles[section]), number, n_open > 0 ? open : NULL, NULL);

  gtk_widget_set_visible (chip->button, bw_section_is_filled (section, shown->assessment));
  gtk_widget_set_visible (GTK_WIDGET (chip->count), number != NULL);
  bw_label_take (chip->count, g_strconcat (n_open > 0 ? "! " : "", number, NULL));
  bw_widget_set_class (chip->count, "alerted", n_open > 0);
  bw_widget_set_class (chip->count, "plain", n_open == 0);
  bw_widget_set_tooltip (chip->button, n_open > 0 ? open : NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (chip->button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  spoken, -1);
}

void
bw_findings_header_show (BwFindingsHeader *self, const BwSnapshot *shown)
{
  g_return_if_fail (BW_IS_FINDINGS_HEADER (self) && shown != NULL);

  const BwSummary *summary = bw_snapshot_get_summary (shown);

  show_figures (self, summary);
  for (BwSection section = 0; section < BW_N_SECTIONS; section++)
    show_chip (&self->chips[section], section, shown);
  gtk_widget_set_visible (self->burden, summary->v_burden_high);
  bw_label_take (self->burden_label,
                 g_strdup_printf (_ ("Frequent ventricular beats: %.1f%% of all, or %'.0f in 24 "
                                     "hours. Check their shapes under Families."),
                                  summary->v.percent, summary->v.per_day));
}

static GtkLabel *
add_label (GtkWidget *box, const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);

  gtk_widget_add_css_class (label, style);
  gtk_box_append (GTK_BOX (box), label);
  return GTK_LABEL (label);
}

static void
add_chip (BwFindingsHeader *self, BwSection section)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  Chip *chip = &self->chips[section];

  gtk_widget_set_halign (box, GTK_ALIGN_CENTER);
  add_label (box, _ (section_titles[section]), "heading");
  chip->count = add_label (box, "", "count");
  gtk_widget_set_valign (GTK_WIDGET (chip->count), GTK_ALIGN_CENTER);
  chip->button = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", box, "has-frame", FALSE,
                               "focus-on-click", FALSE, NULL);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (chip->button), "i", section);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (chip->button), "findings.section");
  gtk_box_append (GTK_BOX (self->chip_box), chip->button);
}

static void
bw_findings_header_class_init (BwFindingsHeaderClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "findings-header.ui");
  gtk_widget_class_bind_template_child (widget_class, BwFindingsHeader, figure_box);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsHeader, chip_box);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsHeader, burden);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsHeader, burden_label);
}

static void
bw_findings_header_init (BwFindingsHeader *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_set_layout_manager (self->figure_box, bw_wrap_layout_new ());
  gtk_widget_set_layout_manager (self->chip_box, bw_wrap_layout_new ());
  for (int i = 0; i < N_FIGURES; i++) {
    GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

    self->figures[i].value = add_label (box, "", "figure");
    self->figures[i].caption = add_label (box, "", "figure-caption");
    self->figures[i].child = box;
    gtk_box_append (GTK_BOX (self->figure_box), box);
  }
  for (guint place = 0; place < BW_N_SECTIONS; place++)
    add_chip (self, bw_section_at (place));
}
