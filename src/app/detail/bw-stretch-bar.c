/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the stretch that is measured, and names new ones. */

#include "app/detail/bw-stretch-bar.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/detail/bw-stretch-comparison.h"
#include "review/model/bw-stretches.h"

enum {
  CHOICE_WINDOW,
  CHOICE_RECORDING,
  CHOICE_FIRST_NAMED,
};

struct _BwStretchBar {
  BwPage parent_instance;

  GtkDropDown *choices;
  GtkPopover *popover;
  GtkEditable *name;
  GtkEditable *from;
  GtkEditable *to;
  GtkLabel *problem;
  GtkWidget *compare_button;

  BwSignalView *view;
  BwSnapshot *shown;
  GPtrArray *stretches;
  /* The mark of the chosen stretch, or 0. It outlasts the list, which each edit makes anew. */
  gint64 chosen_id;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (BwStretchBar, bw_stretch_bar, BW_TYPE_PAGE)

static guint changed_signal;

static const BwEntity *
chosen_stretch (BwStretchBar *self)
{
  const guint index = gtk_drop_down_get_selected (self->choices) - CHOICE_FIRST_NAMED;

  return self->stretches != NULL && index < self->stretches->len ? self->stretches->pdata[index]
                                                                 : NULL;
}

gboolean
bw_stretch_bar_get_span (BwStretchBar *self, BwSpan *span)
{
  g_return_val_if_fail (BW_IS_STRETCH_BAR (self), FALSE);

  if (self->shown == NULL || gtk_drop_down_get_selected (self->choices) == CHOICE_WINDOW)
    return FALSE;
  if (chosen_stretch (self) != NULL)
    *span = bw_stretch_span (self->shown, chosen_stretch (self));
  else
    *span = (BwSpan){ .end_s = bw_snapshot_analysis (self->shown)->duration_s };
  return TRUE;
}

static void
bring_into_view (BwStretchBar *self, BwSpan span)
{
  BwViewState state = bw_signal_view_get_state (self->view);

  state.from_s = span.start_s;
  state.to_s = span.end_s;
  state.paper_speed = 0;
  bw_signal_view_set_state (self->view, state);
}

static void
on_chosen (BwStretchBar *self)
{
  const BwEntity *stretch = chosen_stretch (self);

  if (self->updating || self->shown == NULL)
    return;
  self->chosen_id = stretch != NULL ? stretch->id : 0;
  if (stretch != NULL)
    bring_into_view (self, bw_stretch_span (self->shown, stretch));
  g_signal_emit (self, changed_signal, 0);
}

static gboolean
subject_has_stretches (BwStretchBar *self)
{
  g_autoptr (GPtrArray) snapshots =
      bw_workspace_list_snapshots (bw_page_get_workspace (self), self->shown->subject_id);

  for (guint i = 0; i < snapshots->len; i++)
    if (bw_marks_find (((BwSnapshot *) snapshots->pdata[i])->marks, BW_MARK_STRETCH, 0,
                       G_MAXDOUBLE) != NULL)
      return TRUE;
  return FALSE;
}

void
bw_stretch_bar_set_snapshot (BwStretchBar *self, BwSnapshot *shown)
{
  g_return_if_fail (BW_IS_STRETCH_BAR (self));

  if (shown == self->shown)
    return;

  GtkStringList *list = GTK_STRING_LIST (gtk_drop_down_get_model (self->choices));
  const gboolean whole = shown != NULL && self->chosen_id == 0 &&
                         gtk_drop_down_get_selected (self->choices) == CHOICE_RECORDING;
  guint selected = whole ? CHOICE_RECORDING : CHOICE_WINDOW;

  self->updating = TRUE;
  gtk_string_list_splice (list, CHOICE_FIRST_NAMED,
                          g_list_model_get_n_items (G_LIST_MODEL (list)) - CHOICE_FIRST_NAMED,
                          NULL);
  g_clear_pointer (&self->stretches, g_ptr_array_unref);
  g_clear_pointer (&self->shown, bw_snapshot_unref);
  if (shown != NULL) {
    self->shown = bw_snapshot_ref (shown);
    self->stretches = bw_snapshot_list_stretches (shown);
  }
  for (guint i = 0; shown != NULL && i < self->stretches->len; i++) {
    const BwEntity *stretch = self->stretches->pdata[i];

    gtk_string_list_append (list, stretch->mark.text);
    if (stretch->id == self->chosen_id)
      selected = CHOICE_FIRST_NAMED + i;
  }
  if (selected < CHOICE_FIRST_NAMED)
    self->chosen_id = 0;
  gtk_drop_down_set_selected (self->choices, selected);
  self->updating = FALSE;
  BW_PAGE_GET_CLASS (self)->refresh (BW_PAGE (self));
}

void
bw_stretch_bar_set_view (BwStretchBar *self, BwSignalView *view)
{
  g_return_if_fail (BW_IS_STRETCH_BAR (self));

  g_set_weak_pointer (&self->view, view);
}

static void
on_popover_shown (BwStretchBar *self)
{
  const BwViewState state = bw_signal_view_get_state (self->view);
  const gboolean spanned = fabs (state.anchor_s - state.cursor_s) >= 1;
  g_autofree char *from =
      bw_elapsed_to_string (spanned ? MIN (state.anchor_s, state.cursor_s) : state.from_s);
  g_autofree char *to =
      bw_elapsed_to_string (spanned ? MAX (state.anchor_s, state.cursor_s) : state.to_s);

  gtk_editable_set_text (self->name, "");
  gtk_editable_set_text (self->from, from);
  gtk_editable_set_text (self->to, to);
  gtk_widget_set_visible (GTK_WIDGET (self->problem), FALSE);
}

static void
on_suggestion_clicked (BwStretchBar *self, GtkButton *button)
{
  gtk_editable_set_text (self->name, gtk_button_get_label (button));
}

/* What is wrong with the form, or NULL. */
static const char *
read_form (BwStretchBar *self, const char *name, BwSpan *span)
{
  if (*name == '\0')
    return _ ("Give the stretch a name.");
  if (!bw_elapsed_parse (gtk_editable_get_text (self->from), &span->start_s) ||
      !bw_elapsed_parse (gtk_editable_get_text (self->to), &span->end_s))
    return _ ("Write the times as h:mm:ss from the start of the recording.");
  span->end_s = MIN (span->end_s, bw_snapshot_analysis (self->shown)->duration_s);
  if (span->end_s <= span->start_s)
    return _ ("The stretch must start inside the recording, and end after it starts.");
  return NULL;
}

static void
on_add (BwStretchBar *self)
{
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (self->name)));
  BwReview *review = bw_page_get_review (self);
  BwSpan span = { 0 };

  if (self->shown == NULL)
    return;

  const char *problem = read_form (self, name, &span);

  if (problem != NULL) {
    gtk_label_set_text (self->problem, problem);
    gtk_widget_set_visible (GTK_WIDGET (self->problem), TRUE);
    return;
  }

  BwEntity *stretch = bw_review_make_mark (review, self->shown->recording_id, BW_MARK_STRETCH,
                                           span.start_s, span.end_s);

  bw_entity_set_text (&stretch->mark.text, name);
  self->chosen_id = stretch->id;
  gtk_popover_popdown (self->popover);
  bw_review_change_row (review, stretch);
  bring_into_view (self, span);
}

static void
on_compare_clicked (BwStretchBar *self)
{
  bw_stretch_comparison_present (GTK_WIDGET (self), bw_page_get_workspace (self),
                                 self->shown->subject_id);
}

static void
bw_stretch_bar_refresh (BwPage *page)
{
  BwStretchBar *self = BW_STRETCH_BAR (page);

  gtk_widget_set_sensitive (self->compare_button,
                            self->shown != NULL && subject_has_stretches (self));
}

static void
bw_stretch_bar_dispose (GObject *object)
{
  BwStretchBar *self = BW_STRETCH_BAR (object);

  g_clear_weak_pointer (&self->view);
  g_clear_pointer (&self->stretches, g_ptr_array_unref);
  g_clear_pointer (&self->shown, bw_snapshot_unref);
  G_OBJECT_CLASS (bw_stretch_bar_parent_class)->dispose (object);
}

static void
bw_stretch_bar_class_init (BwStretchBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_stretch_bar_dispose;
  BW_PAGE_CLASS (klass)->refresh = bw_stretch_bar_refresh;
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "stretch-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, BwStretchBar, choices);
  gtk_widget_class_bind_template_child (widget_class, BwStretchBar, popover);
  gtk_widget_class_bind_template_child (widget_class, BwStretchBar, name);
  gtk_widget_class_bind_template_child (widget_class, BwStretchBar, from);
  gtk_widget_class_bind_template_child (widget_class, BwStretchBar, to);
  gtk_widget_class_bind_template_child (widget_class, BwStretchBar, problem);
  gtk_widget_class_bind_template_child (widget_class, BwStretchBar, compare_button);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_popover_shown);
  gtk_widget_class_bind_template_callback (widget_class, on_suggestion_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
  gtk_widget_class_bind_template_callback (widget_class, on_compare_clicked);
}

static void
bw_stretch_bar_init (BwStretchBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
