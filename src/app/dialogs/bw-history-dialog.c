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

static gint64
time_of (const BwEntity *row)
{
  return row->table == BW_TABLE_EVENTS ? row->event.at_us : row->mark.at_us;
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const gint64 first = time_of (*(const BwEntity *const *) a);
  const gint64 second = time_of (*(const BwEntity *const *) b);

  return (first < second) - (first > second);
}

static void
add_entry (BwHistoryDialog *self, const BwEntity *entity, const char *title, const char *author,
           const char *text)
{
  g_autoptr (GDateTime) clock = g_date_time_new_from_unix_local (time_of (entity) / G_USEC_PER_SEC);
  g_autofree char *when = clock != NULL ? bw_describe_date_time (clock) : NULL;
  g_autofree char *subtitle = g_strjoin (" · ", author, when, *text != '\0' ? text : NULL, NULL);
  AdwActionRow *row = bw_row_new (title, subtitle);

  if (entity->removed) {
    adw_action_row_add_suffix (row, gtk_label_new (_ ("Undone")));
    gtk_widget_add_css_class (GTK_WIDGET (row), "dim-label");
  }
  gtk_list_box_append (self->list, GTK_WIDGET (row));
}

/* Those of the chosen subject, or of all. The list borrows them. */
static void
list_events (BwHistoryDialog *self, GPtrArray *entries)
{
  const gint64 id = bw_workspace_get_subject (bw_page_get_workspace (self));
  g_autoptr (GPtrArray) rows =
      bw_row_set_list_all (bw_review_get_row_set (bw_page_get_review (self)));

  for (guint i = 0; i < rows->len; i++) {
    BwEntity *row = rows->pdata[i];

    if (row->table == BW_TABLE_EVENTS &&
        (id == 0 || row->event.subject_id == id || row->event.other_subject_id == id))
      g_ptr_array_add (entries, row);
  }
}

static void
add_mark (BwHistoryDialog *self, const BwEntity *entity)
{
  const BwMarkKindInfo *kind = bw_mark_kind_info (bw_mark_kind_from_name (entity->mark.kind));
  const BwSnapshot *shown =
      bw_workspace_find_snapshot (bw_page_get_workspace (self), entity->mark.recording_id);
  g_autofree char *moment = bw_describe_moment (bw_snapshot_analysis (shown), entity->mark.from_s,
                                                BW_MOMENT_SECONDS | BW_MOMENT_DATE);
  g_autofree char *length = entity->mark.to_s > entity->mark.from_s
                                ? bw_describe_duration (entity->mark.to_s - entity->mark.from_s)
                                : NULL;
  g_autofree char *title = g_strjoin (" · ", _ (kind->title), shown->subject, moment, length, NULL);

  add_entry (self, entity, title, entity->mark.author, entity->mark.text);
}

static void
bw_history_dialog_refresh (BwPage *page)
{
  BwHistoryDialog *self = BW_HISTORY_DIALOG (page);
  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (
      bw_page_get_workspace (self), bw_workspace_get_subject (bw_page_get_workspace (self)));
  g_autoptr (GPtrArray) entries = g_ptr_array_new ();

  if (!bw_list_box_is_stale (self->list, bw_review_get_revision (bw_page_get_review (self))))
    return;
  for (guint i = 0; i < snapshots->len; i++)
    if (((BwSnapshot *) snapshots->pdata[i])->marks != NULL)
      g_ptr_array_extend (entries, ((BwSnapshot *) snapshots->pdata[i])->marks, NULL, NULL);
  list_events (self, entries);
  g_ptr_array_sort (entries, compare_newest_first);
  for (guint i = 0; i < MIN (entries->len, MOST_ROWS); i++) {
    const BwEntity *entry = entries->pdata[i];

    if (entry->table == BW_TABLE_EVENTS)
      add_entry (self, entry, entry->event.text, entry->event.author, "");
    else
      add_mark (self, entry);
  }
  if (entries->len == 0 || entries->len > MOST_ROWS)
    gtk_list_box_append (
        self->list,
        GTK_WIDGET (bw_row_new (entries->len == 0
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
