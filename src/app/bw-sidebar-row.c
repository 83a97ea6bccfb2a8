/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One subject in the sidebar. */

#include "app/bw-sidebar-row.h"

#include <glib/gi18n.h>

struct _BwSidebarRow {
  GtkListBoxRow parent_instance;

  GtkLabel *name;
  GtkLabel *details;
  GtkWidget *rising;
  GtkWidget *confirmed;
  GtkLabel *count;
  GtkWidget *done;

  gint64 id;
};

G_DEFINE_FINAL_TYPE (BwSidebarRow, bw_sidebar_row, GTK_TYPE_LIST_BOX_ROW)

static char *
describe (const BwEntity *subject, const GPtrArray *snapshots)
{
  const BwSpeciesId species =
      subject != NULL ? bw_species_from_name (subject->subject.species) : BW_SPECIES_UNKNOWN;
  g_autofree char *recordings =
      g_strdup_printf (ngettext ("%u recording", "%u recordings", snapshots->len), snapshots->len);

  if (subject == NULL)
    return g_steal_pointer (&recordings);
  return g_strjoin (
      " · ", species != BW_SPECIES_UNKNOWN ? bw_species_title (species) : _ ("Human (assumed)"),
      *subject->subject.identifier != '\0' ? subject->subject.identifier
                                           : (snapshots->len != 1 ? recordings : NULL),
      NULL);
}

static gboolean
has_alert (const GPtrArray *snapshots, gboolean kept)
{
  for (guint i = 0; i < snapshots->len; i++) {
    const BwAssessment *assessment = ((const BwSnapshot *) snapshots->pdata[i])->assessment;

    for (guint w = 0; w < assessment->n_windows; w++)
      if (assessment->windows[w].alerts != 0 &&
          (kept ? assessment->windows[w].decision == BW_DECISION_KEEP
                : assessment->windows[w].to_review))
        return TRUE;
  }
  return FALSE;
}

void
bw_sidebar_row_show (BwSidebarRow *self, BwWorkspace *workspace, const BwEntity *subject)
{
  self->id = subject != NULL ? subject->id : 0;

  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (workspace, self->id);
  guint counts[BW_N_FILTERS];

  bw_wall_count (snapshots, counts);

  const guint n = counts[BW_FILTER_TO_REVIEW];
  const gboolean alerting = n > 0 && has_alert (snapshots, FALSE);
  const gboolean confirmed = subject != NULL && has_alert (snapshots, TRUE);
  const gboolean rising =
      subject != NULL && bw_trend_cache_is_rising (bw_workspace_get_trends (workspace), self->id);
  const char *name = subject != NULL
                         ? bw_row_set_get_label (
                               bw_review_get_row_set (bw_workspace_get_review (workspace)), subject)
                         : _ ("All Subjects");
  g_autofree char *waiting = g_strdup_printf (ngettext ("%u to review", "%u to review", n), n);
  g_autofree char *spoken = g_strjoin (
      ", ", name, waiting, rising ? _ ("Resting breathing has stayed high") : NULL, NULL);

  bw_label_take (self->name, g_strdup (name));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->name), name);
  bw_label_take (self->details, describe (subject, snapshots));
  bw_label_take (self->count, g_strdup_printf (alerting ? "! %'u" : "%'u", n));
  gtk_widget_set_visible (GTK_WIDGET (self->count), n > 0);
  gtk_widget_set_visible (self->done, n == 0 && snapshots->len > 0);
  gtk_widget_set_visible (self->rising, rising);
  gtk_widget_set_visible (self->confirmed, confirmed);
  if (alerting)
    gtk_widget_add_css_class (GTK_WIDGET (self->count), "alerted");
  else
    gtk_widget_remove_css_class (GTK_WIDGET (self->count), "alerted");
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, spoken, -1);
}

gint64
bw_sidebar_row_get_id (BwSidebarRow *self)
{
  return self->id;
}

static void
bw_sidebar_row_class_init (BwSidebarRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "sidebar-row.ui");
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, name);
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, details);
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, rising);
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, confirmed);
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, count);
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, done);
}

static void
bw_sidebar_row_init (BwSidebarRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
