/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page of trends. */

#include "app/trends/bw-trends-page.h"

#include <glib/gi18n.h>

#include "app/dialogs/bw-setting-widgets.h"
#include "charts/bw-trend-charts.h"

#define MOST_COMPARED 6
/* A subject with fewer would be one spike on the radar, which dwarfs the others. */
#define LEAST_COMPARED_PERIODS 6
#define CHART_HEIGHT 215
#define TITLE_HEIGHT 36

struct _BwTrendsPage {
  BwPage parent_instance;

  GtkStack *stack;
  GtkLabel *heading;
  GtkLabel *summary;
  GtkDropDown *grouping;
  GtkListBox *settings_list;
  GtkGrid *grid;
  GtkLabel *caveat;

  GtkDrawingArea *charts[BW_N_CHARTS];
  gint64 subject_id;
  /* The shown subject's first. */
  GPtrArray *compared;
  GPtrArray *names;
};

G_DEFINE_FINAL_TYPE (BwTrendsPage, bw_trends_page, BW_TYPE_PAGE)

static guint range_picked_signal;

static BwTrendView
view_of (BwTrendsPage *self)
{
  const BwTrends *trends = self->compared->pdata[0];
  const guint chosen = gtk_drop_down_get_selected (self->grouping);

  return (BwTrendView){ trends,
                        chosen == 0 ? bw_trends_natural_grouping (trends)
                                    : (BwGrouping) (chosen - 1),
                        self->compared, self->names };
}

static BwChart
chart_of (BwTrendsPage *self, gconstpointer area)
{
  BwChart chart = 0;

  while (chart + 1 < BW_N_CHARTS && self->charts[chart] != area)
    chart++;
  return chart;
}

static BwRect
rect_of (GtkWidget *area)
{
  return bw_rect_inset ((BwRect){ 0, 0, gtk_widget_get_width (area), gtk_widget_get_height (area) },
                        12, TITLE_HEIGHT, 14, 10);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  BwTrendsPage *self = data;
  g_auto (BwCanvas) canvas = { 0 };

  if (self->compared->len == 0)
    return;

  const BwTrendView view = view_of (self);

  bw_canvas_init_for_widget (&canvas, cr, GTK_WIDGET (area), bw_page_get_settings (self));
  bw_canvas_text (&canvas, 14, TITLE_HEIGHT / 2.0 + 1,
                  (BwText){ 13, BW_INK_TEXT, TRUE, .most_width = width - 28 },
                  bw_chart_title (chart_of (self, area)));
  bw_chart_draw (&canvas, rect_of (GTK_WIDGET (area)), chart_of (self, area), &view);
}

static void
on_chart_clicked (GtkEventController *gesture, int n_presses, double x, double y,
                  BwTrendsPage *self)
{
  GtkWidget *area = gtk_event_controller_get_widget (gesture);
  const BwTrendView view = view_of (self);
  double from_s;
  double to_s;

  if (bw_chart_pick (rect_of (area), chart_of (self, area), &view, x, y, &from_s, &to_s))
    g_signal_emit (self, range_picked_signal, 0, self->subject_id, from_s, to_s);
}

static void
redraw (BwTrendsPage *self)
{
  for (int chart = 0; chart < BW_N_CHARTS; chart++)
    gtk_widget_queue_draw (GTK_WIDGET (self->charts[chart]));
}

static const char *
label_of (BwTrendsPage *self, const BwEntity *subject)
{
  return bw_row_set_get_label (bw_review_get_row_set (bw_page_get_review (self)), subject);
}

static void
compare (BwTrendsPage *self, const BwEntity *subject)
{
  BwTrends *trends =
      bw_trend_cache_get (bw_workspace_get_trends (bw_page_get_workspace (self)), subject->id);

  if (trends == NULL || (self->compared->len > 0 && trends->periods->len < LEAST_COMPARED_PERIODS))
    return;
  g_ptr_array_add (self->compared, bw_trends_ref (trends));
  g_ptr_array_add (self->names, g_strdup (label_of (self, subject)));
}

/* Trends are one subject's. With all of several chosen there is none, and the page asks for one. */
static const BwEntity *
choose_subject (BwTrendsPage *self, const GPtrArray *subjects)
{
  for (guint i = 0; i < subjects->len; i++) {
    const BwEntity *subject = subjects->pdata[i];

    if (subjects->len == 1 ||
        subject->id == bw_workspace_get_subject (bw_page_get_workspace (self)))
      return subject;
  }
  return NULL;
}

static void
bw_trends_page_refresh (BwPage *page)
{
  BwTrendsPage *self = BW_TRENDS_PAGE (page);
  BwReview *review = bw_page_get_review (self);
  g_autoptr (GPtrArray) subjects =
      review != NULL ? bw_row_set_list (bw_review_get_row_set (review), BW_TABLE_SUBJECTS)
                     : g_ptr_array_new ();
  const BwEntity *shown = choose_subject (self, subjects);

  g_ptr_array_set_size (self->compared, 0);
  g_ptr_array_set_size (self->names, 0);
  if (shown == NULL) {
    gtk_stack_set_visible_child_name (self->stack, "choose");
    return;
  }
  compare (self, shown);
  gtk_stack_set_visible_child_name (self->stack, self->compared->len > 0 ? "charts" : "waiting");
  if (self->compared->len == 0)
    return;

  for (guint i = 0, n_asked = 1; i < subjects->len && n_asked < MOST_COMPARED; i++) {
    const BwEntity *other = subjects->pdata[i];

    if (other == shown || !g_str_equal (other->subject.species, shown->subject.species))
      continue;
    compare (self, other);
    n_asked++;
  }
  self->subject_id = shown->id;
  gtk_label_set_text (self->heading, label_of (self, shown));
  bw_label_take (self->summary, bw_trends_describe (self->compared->pdata[0]));
  redraw (self);
}

static void
bw_trends_page_attach (BwPage *page)
{
  const BwSetting *setting;

  for (guint i = 0; (setting = bw_setting_at (i)) != NULL; i++)
    if (setting->group == BW_SETTING_TRENDS)
      gtk_list_box_append (BW_TRENDS_PAGE (page)->settings_list,
                           bw_setting_row_widget_new (bw_page_get_workspace (page), setting));
}

static void
bw_trends_page_finalize (GObject *object)
{
  g_ptr_array_unref (BW_TRENDS_PAGE (object)->compared);
  g_ptr_array_unref (BW_TRENDS_PAGE (object)->names);
  G_OBJECT_CLASS (bw_trends_page_parent_class)->finalize (object);
}

static void
bw_trends_page_class_init (BwTrendsPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = bw_trends_page_finalize;
  BW_PAGE_CLASS (klass)->attach = bw_trends_page_attach;
  BW_PAGE_CLASS (klass)->refresh = bw_trends_page_refresh;
  range_picked_signal =
      g_signal_new ("range-picked", BW_TYPE_TRENDS_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                    G_TYPE_NONE, 3, G_TYPE_INT64, G_TYPE_DOUBLE, G_TYPE_DOUBLE);

  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "trends-page.ui");
  gtk_widget_class_bind_template_child (widget_class, BwTrendsPage, stack);
  gtk_widget_class_bind_template_child (widget_class, BwTrendsPage, heading);
  gtk_widget_class_bind_template_child (widget_class, BwTrendsPage, summary);
  gtk_widget_class_bind_template_child (widget_class, BwTrendsPage, grouping);
  gtk_widget_class_bind_template_child (widget_class, BwTrendsPage, settings_list);
  gtk_widget_class_bind_template_child (widget_class, BwTrendsPage, grid);
  gtk_widget_class_bind_template_child (widget_class, BwTrendsPage, caveat);
  gtk_widget_class_bind_template_callback (widget_class, redraw);
}

static void
bw_trends_page_init (BwTrendsPage *self)
{
  /* Column, row and width in the grid. */
  static const int places[BW_N_CHARTS][3] = { { 0, 0, 2 }, { 0, 1, 1 }, { 1, 1, 1 }, { 0, 2, 2 },
                                              { 0, 3, 2 }, { 0, 5, 2 }, { 0, 4, 1 }, { 1, 4, 1 } };

  self->compared = g_ptr_array_new_with_free_func ((GDestroyNotify) bw_trends_unref);
  self->names = g_ptr_array_new_with_free_func (g_free);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_label_set_text (self->caveat, bw_states_caveat ());
  for (int chart = 0; chart < BW_N_CHARTS; chart++) {
    GtkWidget *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-height",
                                    CHART_HEIGHT + 60 * (chart >= BW_CHART_PATH), "hexpand", TRUE,
                                    "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
    GtkGesture *click = gtk_gesture_click_new ();

    self->charts[chart] = GTK_DRAWING_AREA (area);
    gtk_widget_add_css_class (area, "card");
    gtk_accessible_update_property (GTK_ACCESSIBLE (area), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                    bw_chart_title (chart), -1);
    gtk_drawing_area_set_draw_func (self->charts[chart], draw, self, NULL);
    g_signal_connect (click, "released", G_CALLBACK (on_chart_clicked), self);
    gtk_widget_add_controller (area, GTK_EVENT_CONTROLLER (click));
    if (chart <= BW_CHART_PATH)
      gtk_widget_set_cursor_from_name (area, "pointer");
    gtk_grid_attach (self->grid, area, places[chart][0], places[chart][1], places[chart][2], 1);
  }
}
