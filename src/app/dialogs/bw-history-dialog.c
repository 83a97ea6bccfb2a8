/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that lists who did what. */

#include "app/dialogs/bw-history-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/bw-sheet.h"
#include "review/model/bw-describe.h"

#define MOST_ROWS 300

struct _BwHistoryDialog {
  BwPage parent_instance;

  GtkListBox *list;
};

G_DEFINE_FINAL_TYPE (BwHistoryDialog, bw_history_dialog, BW_TYPE_PAGE)

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const gint64 first = (*(const BwEntity *const *) a)->mark.at_us;
  const gint64 second = (*(const BwEntity *const *) b)->mark.at_us;

  return (first < second) - (first > second);
}

static void
add_mark (BwHistoryDialog *self, const BwEntity *entity)
{
  const BwMarkKindInfo *kind = bw_mark_kind_info (bw_mark_kind_from_name (entity->mark.kind));
  const BwSnapshot *shown =
      bw_workspace_find_snapshot (bw_page_get_workspace (self), entity->mark.recording_id);
  g_autoptr (GDateTime) clock =
      g_date_time_new_from_unix_local (entity->mark.at_us / G_USEC_PER_SEC);
  g_autofree char *when = clock != NULL ? bw_describe_date_time (clock) : NULL;
  g_autofree char *moment = bw_describe_moment (bw_snapshot_analysis (shown), entity->mark.from_s,
                                                BW_MOMENT_SECONDS | BW_MOMENT_DATE);
  g_autofree char *length = entity->mark.to_s > entity->mark.from_s
                                ? bw_describe_duration (entity->mark.to_s - entity->mark.from_s)
                                : NULL;
  g_autofree char *title = g_strjoin (" · ", _ (kind->title), shown->subject, moment, length, NULL);
  g_autofree char *subtitle =
      g_strjoin (" · ", entity->mark.author, when,
                 *entity->mark.text != '\0' ? entity->mark.text : NULL, NULL);
  AdwActionRow *row = bw_row_new (title, subtitle);

  if (entity->removed) {
    adw_action_row_add_suffix (row, gtk_label_new (_ ("Undone")));
    gtk_widget_add_css_class (GTK_WIDGET (row), "dim-label");
  }
  gtk_list_box_append (self->list, GTK_WIDGET (row));
}

static void
bw_history_dialog_refresh (BwPage *page)
{
  BwHistoryDialog *self = BW_HISTORY_DIALOG (page);
  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (
      bw_page_get_workspace (self), bw_workspace_get_subject (bw_page_get_workspace (self)));
  g_autoptr (GPtrArray) marks = g_ptr_array_new ();

  if (!bw_list_box_is_stale (self->list, bw_review_get_revision (bw_page_get_review (self))))
    return;
  for (guint i = 0; i < snapshots->len; i++)
    if (((BwSnapshot *) snapshots->pdata[i])->marks != NULL)
      g_ptr_array_extend (marks, ((BwSnapshot *) snapshots->pdata[i])->marks, NULL, NULL);
  g_ptr_array_sort (marks, compare_newest_first);
  for (guint i = 0; i < MIN (marks->len, MOST_ROWS); i++)
    add_mark (self, marks->pdata[i]);
  if (marks->len == 0 || marks->len > MOST_ROWS)
    gtk_list_box_append (
        self->list,
        GTK_WIDGET (bw_row_new (marks->len == 0
                                    ? _ ("Nothing has been decided yet.")
                                    : _ ("Older entries are in the review, but are not listed."),
                                NULL)));
}

void
bw_history_dialog_present (GtkWidget *parent, BwWorkspace *workspace)
{
  bw_sheet_present (g_object_new (BW_TYPE_HISTORY_DIALOG, NULL), parent, workspace, _ ("History"),
                    600, 560);
}

static void
bw_history_dialog_class_init (BwHistoryDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  BW_PAGE_CLASS (klass)->refresh = bw_history_dialog_refresh;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "history-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, BwHistoryDialog, list);
}

static void
bw_history_dialog_init (BwHistoryDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
