/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One subject in the sidebar. */

#include "app/bw-sidebar-row.h"

#include <glib/gi18n.h>

#include "review/live/bw-live-view.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-ward.h"

struct _BwSidebarRow {
  GtkListBoxRow parent_instance;

  GtkLabel *name;
  GtkLabel *details;
  GtkWidget *rising;
  GtkLabel *finding;
  GtkWidget *found;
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

/* A tick says only that nothing waits. Whatever was found stays beside it. */
static void
show_findings (BwSidebarRow *self, const BwWardRow *row, const char *headline)
{
  g_autofree char *findings = headline != NULL ? bw_describe_findings (&row->summary) : NULL;

  bw_label_take (self->count,
                 g_strdup_printf (row->alert_waits ? "! %'u" : "%'u", row->n_to_review));
  bw_widget_set_class (self->count, "alerted", row->alert_waits);
  gtk_widget_set_visible (GTK_WIDGET (self->count), row->n_to_review > 0);
  gtk_widget_set_visible (self->done, row->n_to_review == 0 && row->shown != NULL);
  gtk_widget_set_visible (self->found, row->urgency > 0 && !row->alert_waits);
  gtk_widget_set_visible (GTK_WIDGET (self->finding), headline != NULL);
  bw_label_take (self->finding, g_strdup (headline));
  bw_widget_set_tooltip (self->finding, findings);
  bw_widget_set_tooltip (self->found, findings);
}

void
bw_sidebar_row_show (BwSidebarRow *self, BwWorkspace *workspace, const BwEntity *subject)
{
  self->id = subject != NULL ? subject->id : 0;

  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (workspace, self->id);
  const BwWardRow row = bw_ward_row_for (snapshots);
  const char *headline = subject != NULL ? bw_ward_row_get_headline (&row) : NULL;
  const gboolean rising =
      subject != NULL && bw_trend_cache_is_rising (bw_workspace_get_trends (workspace), self->id);
  const char *name = subject != NULL
                         ? bw_row_set_get_label (
                               bw_review_get_row_set (bw_workspace_get_review (workspace)), subject)
                         : _ ("All Subjects");
  g_autofree char *review = bw_ward_row_describe_review (&row);
  const BwLiveStatus status = subject != NULL
                                  ? bw_live_get_status (bw_workspace_get_live (workspace), self->id)
                                  : (BwLiveStatus){ BW_LIVE_NONE };
  g_autofree char *live = bw_live_describe (status);
  g_autofree char *details = describe (subject, snapshots);
  g_autofree char *who = g_strjoin (", ", name, live, NULL);
  g_autofree char *state = g_strjoin (", ", who, review, headline, NULL);
  g_autofree char *spoken =
      g_strjoin (", ", state, rising ? _ ("Resting breathing has stayed high") : NULL, NULL);

  bw_label_take (self->name, g_strdup (name));
  bw_widget_set_tooltip (self->name, name);
  bw_label_take (self->details,
                 live != NULL ? g_strjoin (" · ", live, details, NULL) : g_strdup (details));
  bw_widget_set_class (self->details, "warning", status.state == BW_LIVE_STALLED);
  bw_widget_set_class (self->details, "dim-label", status.state != BW_LIVE_STALLED);
  show_findings (self, &row, headline);
  gtk_widget_set_visible (self->rising, rising);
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
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, finding);
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, found);
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, count);
  gtk_widget_class_bind_template_child (widget_class, BwSidebarRow, done);
}

static void
bw_sidebar_row_init (BwSidebarRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
