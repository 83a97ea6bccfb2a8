/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The measures of a stretch in groups, each with its graph. */

#include "app/detail/bw-measure-groups.h"

#include <glib/gi18n.h>

#include "charts/bw-variability.h"
#include "review/model/bw-describe.h"

struct _BwMeasureGroups {
  BwPage parent_instance;

  AdwActionRow *rows[BW_N_ALL_MEASURES];
  GtkLabel *values[BW_N_ALL_MEASURES];
  /* NULL for the main group, which is always open, and for a group without a graph. */
  AdwExpanderRow *expanders[BW_N_MEASURE_GROUPS];
  GtkWidget *graphs[BW_N_MEASURE_GROUPS];

  BwSnapshot *shown;
  BwVariability *variability;
};

G_DEFINE_FINAL_TYPE (BwMeasureGroups, bw_measure_groups, BW_TYPE_PAGE)

static const struct {
  /* The two that a closed group shows. The graph needs one of them. */
  BwMeasure leading[2];
  int graph_height;
} layouts[BW_N_MEASURE_GROUPS] = {
  [BW_GROUP_POINCARE] = { { BW_SD1, BW_SD2 }, 190 },
  [BW_GROUP_SPECTRUM] = { { BW_LF, BW_HF }, 140 },
  [BW_GROUP_HISTOGRAM] = { { BW_TRIANGULAR, BW_TINN }, 130 },
  [BW_GROUP_COMPLEXITY] = { { BW_DFA_ALPHA1, BW_DFA_ALPHA2 }, 150 },
  [BW_GROUP_TIME] = { { BW_PNN, BW_DECELERATION }, 0 },
};

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  BwMeasureGroups *self = data;
  const BwVariability *variability = self->variability;
  const BwRect rect = bw_rect_inset ((BwRect){ 0, 0, width, height }, 4, 10, 10, 6);
  g_auto (BwCanvas) canvas = { 0 };
  BwMeasureGroup group = 0;

  if (variability == NULL)
    return;
  while (self->graphs[group] != GTK_WIDGET (area))
    group++;

  const BwAssessment *assessment = self->shown->assessment;
  const BwLack lack = variability->measures.lacks[layouts[group].leading[0]];

  bw_canvas_init_for_widget (&canvas, cr, GTK_WIDGET (area), bw_page_get_settings (self));
  if (group == BW_GROUP_POINCARE && variability->intervals->n > 0)
    bw_draw_poincare (&canvas, rect, assessment, variability->intervals, assessment->low_ms,
                      assessment->high_ms);
  else if (group == BW_GROUP_SPECTRUM && variability->spectrum != NULL)
    bw_draw_density (&canvas, rect, variability->spectrum, &assessment->analysis->species);
  else if (lack != BW_LACK_NOTHING)
    bw_draw_lack (&canvas, rect, lack);
  else if (group == BW_GROUP_HISTOGRAM)
    bw_draw_histogram (&canvas, rect, &variability->histogram);
  else if (group == BW_GROUP_COMPLEXITY)
    bw_draw_fluctuation (&canvas, rect, &variability->fluctuation);
}

static void
show_measure (BwMeasureGroups *self, BwMeasure measure)
{
  const BwMeasures *measures = &self->variability->measures;
  g_autofree char *remark = bw_measures_remark (measures, measure);
  g_autofree char *subtitle =
      g_strjoin ("\n", _ (bw_measure_info (measure)->definition), remark, NULL);

  bw_label_take (self->values[measure], bw_describe_measure (measure, measures->values[measure]));
  adw_action_row_set_subtitle (self->rows[measure], subtitle);
}

static void
show_leading (BwMeasureGroups *self, BwMeasureGroup group)
{
  const BwMeasures *measures = &self->variability->measures;
  const BwMeasure *leading = layouts[group].leading;
  g_autofree char *first = bw_describe_measure (leading[0], measures->values[leading[0]]);
  g_autofree char *second = bw_describe_measure (leading[1], measures->values[leading[1]]);
  g_autofree char *remark = bw_measures_remark (measures, leading[0]);
  g_autofree char *both = g_strdup_printf ("%s %s · %s %s", _ (bw_measure_info (leading[0])->title),
                                           first, _ (bw_measure_info (leading[1])->title), second);
  g_autofree char *second_remark = bw_measures_remark (measures, leading[1]);
  g_autoptr (GString) subtitle = g_string_new (both);

  if (remark != NULL && g_strcmp0 (remark, second_remark) == 0)
    g_string_append_printf (subtitle, "\n%s", remark);
  else if (remark != NULL)
    g_string_append_printf (subtitle, "\n%s: %s", _ (bw_measure_info (leading[0])->title), remark);
  adw_expander_row_set_subtitle (self->expanders[group], subtitle->str);
}

static void
bw_measure_groups_refresh (BwPage *page)
{
  BwMeasureGroups *self = BW_MEASURE_GROUPS (page);

  for (int group = 0; group < BW_N_MEASURE_GROUPS; group++)
    if (self->graphs[group] != NULL)
      gtk_widget_queue_draw (self->graphs[group]);
}

void
bw_measure_groups_take (BwMeasureGroups *self, BwSnapshot *shown, BwVariability *variability)
{
  g_return_if_fail (BW_IS_MEASURE_GROUPS (self));
  g_return_if_fail ((shown == NULL) == (variability == NULL));

  g_clear_pointer (&self->variability, bw_variability_free);
  g_clear_pointer (&self->shown, bw_snapshot_unref);
  /* One recording's figures must never stand beside the next one's trace. */
  gtk_widget_set_visible (GTK_WIDGET (self), shown != NULL);
  if (shown == NULL)
    return;
  self->shown = bw_snapshot_ref (shown);
  self->variability = variability;
  for (int measure = 0; measure < BW_N_ALL_MEASURES; measure++)
    show_measure (self, measure);
  for (int group = BW_GROUP_MAIN + 1; group < BW_N_MEASURE_GROUPS; group++)
    show_leading (self, group);
  bw_measure_groups_refresh (BW_PAGE (self));
}

static GtkWidget *
make_row (BwMeasureGroups *self, BwMeasure measure)
{
  self->rows[measure] = bw_row_new (_ (bw_measure_info (measure)->title), NULL);
  self->values[measure] = GTK_LABEL (gtk_label_new (NULL));
  gtk_widget_add_css_class (GTK_WIDGET (self->values[measure]), "numeric");
  gtk_widget_set_name (GTK_WIDGET (self->values[measure]), bw_measure_info (measure)->key);
  adw_action_row_add_suffix (self->rows[measure], GTK_WIDGET (self->values[measure]));
  return GTK_WIDGET (self->rows[measure]);
}

static GtkWidget *
make_graph (BwMeasureGroups *self, BwMeasureGroup group)
{
  GtkWidget *graph =
      g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", layouts[group].graph_height,
                    "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (graph), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  bw_measure_group_title (group), -1);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (graph), draw, self, NULL);
  self->graphs[group] = graph;
  return g_object_new (GTK_TYPE_LIST_BOX_ROW, "activatable", FALSE, "focusable", FALSE, "child",
                       graph, NULL);
}

static GtkWidget *
make_group (BwMeasureGroups *self, BwMeasureGroup group)
{
  GtkListBox *list = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);

  gtk_widget_add_css_class (GTK_WIDGET (list), "boxed-list");
  if (group != BW_GROUP_MAIN) {
    self->expanders[group] =
        g_object_new (ADW_TYPE_EXPANDER_ROW, "title", bw_measure_group_title (group), NULL);
    gtk_list_box_append (list, GTK_WIDGET (self->expanders[group]));
  }
  for (int measure = 0; measure < BW_N_ALL_MEASURES; measure++) {
    if (bw_measure_info (measure)->group != group)
      continue;
    if (group == BW_GROUP_MAIN)
      gtk_list_box_append (list, make_row (self, measure));
    else
      adw_expander_row_add_row (self->expanders[group], make_row (self, measure));
  }
  if (layouts[group].graph_height > 0)
    gtk_list_box_append (list, make_graph (self, group));
  return GTK_WIDGET (list);
}

static void
bw_measure_groups_dispose (GObject *object)
{
  g_clear_pointer (&BW_MEASURE_GROUPS (object)->variability, bw_variability_free);
  g_clear_pointer (&BW_MEASURE_GROUPS (object)->shown, bw_snapshot_unref);
  G_OBJECT_CLASS (bw_measure_groups_parent_class)->dispose (object);
}

static void
bw_measure_groups_class_init (BwMeasureGroupsClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = bw_measure_groups_dispose;
  BW_PAGE_CLASS (klass)->refresh = bw_measure_groups_refresh;
}

static void
bw_measure_groups_init (BwMeasureGroups *self)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 12);

  for (int group = 0; group < BW_N_MEASURE_GROUPS; group++)
    gtk_box_append (GTK_BOX (box), make_group (self, group));
  adw_bin_set_child (ADW_BIN (self), box);
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}
