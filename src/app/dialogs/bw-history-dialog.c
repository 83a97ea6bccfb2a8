/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The dialog that lists who did what. */

#include "app/dialogs/bw-history-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/bw-sheet.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-findings.h"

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

static BwEpisodeKind
episode_kind_of (const BwEntity *row)
{
  return row->table == BW_TABLE_MARKS ? bw_mark_get_episode_kind (row) : BW_N_EPISODE_KINDS;
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const gint64 first = time_of (*(const BwEntity *const *) a);
  const gint64 second = time_of (*(const BwEntity *const *) b);

  /* The marks of one step stay together by kind. */
  if (first == second)
    return (int) episode_kind_of (*(const BwEntity *const *) a) -
           (int) episode_kind_of (*(const BwEntity *const *) b);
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

/* Marks that were made in one step, such as a family's, are one entry. */
static guint
count_alike (const GPtrArray *entries, guint first)
{
  const BwEntity *entity = entries->pdata[first];
  guint n = 1;

  for (; entity->table == BW_TABLE_MARKS && first + n < entries->len; n++) {
    const BwEntity *next = entries->pdata[first + n];

    if (next->table != BW_TABLE_MARKS || next->mark.at_us != entity->mark.at_us ||
        next->mark.recording_id != entity->mark.recording_id || next->removed != entity->removed ||
        !g_str_equal (next->mark.kind, entity->mark.kind) ||
        bw_mark_get_episode_kind (next) != bw_mark_get_episode_kind (entity))
      break;
  }
  return n;
}

/* What the marks say: their kind of episode or their label, with how many, or else their text. */
static char *
describe_marks (const BwEntity *const *marks, guint n)
{
  const BwEpisodeKind kind = bw_mark_get_episode_kind (marks[0]);
  const BwLabel label = bw_mark_get_label (marks[0]);
  guint n_beats = 0;

  for (guint i = 0; i < n; i++)
    n_beats += bw_mark_count_beats (marks[i]);
  if (kind != BW_N_EPISODE_KINDS && n > 1)
    return g_strdup_printf ("%s × %'u", bw_describe_episode_kind (kind), n);
  if (kind != BW_N_EPISODE_KINDS)
    return g_strdup (bw_describe_episode_kind (kind));
  if (n_beats > 0)
    return g_strdup_printf ("%s × %'u", bw_describe_label (label), n_beats);
  return g_strdup (label != BW_NO_LABEL ? bw_describe_label (label) : marks[0]->mark.text);
}

static void
add_marks (BwHistoryDialog *self, const BwEntity *const *marks, guint n)
{
  const BwMarkRow *mark = &marks[0]->mark;
  const BwMarkKindInfo *kind = bw_mark_kind_info (bw_mark_kind_from_name (mark->kind));
  const BwSnapshot *shown =
      bw_workspace_find_snapshot (bw_page_get_workspace (self), mark->recording_id);
  double from_s = mark->from_s;

  for (guint i = 1; i < n; i++)
    from_s = MIN (from_s, marks[i]->mark.from_s);

  g_autofree char *moment =
      bw_describe_moment (bw_snapshot_analysis (shown), from_s, BW_MOMENT_SECONDS | BW_MOMENT_DATE);
  g_autofree char *length = n == 1 && !kind->instant && mark->to_s > mark->from_s
                                ? bw_describe_duration (mark->to_s - mark->from_s)
                                : NULL;
  g_autofree char *title = g_strjoin (" · ", _ (kind->title), shown->subject, moment, length, NULL);
  g_autofree char *text = describe_marks (marks, n);

  add_entry (self, marks[0], title, mark->author, text);
}

static void
bw_history_dialog_refresh (BwPage *page)
{
  BwHistoryDialog *self = BW_HISTORY_DIALOG (page);
  g_autoptr (GPtrArray) snapshots = bw_workspace_list_snapshots (
      bw_page_get_workspace (self), bw_workspace_get_subject (bw_page_get_workspace (self)));
  g_autoptr (GPtrArray) entries = g_ptr_array_new ();
  guint n_listed = 0;

  if (!bw_list_box_is_stale (self->list, bw_review_get_revision (bw_page_get_review (self))))
    return;
  for (guint i = 0; i < snapshots->len; i++)
    if (((BwSnapshot *) snapshots->pdata[i])->marks != NULL)
      g_ptr_array_extend (entries, ((BwSnapshot *) snapshots->pdata[i])->marks, NULL, NULL);
  list_events (self, entries);
  g_ptr_array_sort (entries, compare_newest_first);
  for (guint n_rows = 0; n_listed < entries->len && n_rows < MOST_ROWS; n_rows++) {
    const BwEntity *entry = entries->pdata[n_listed];
    const guint n = count_alike (entries, n_listed);

    if (entry->table == BW_TABLE_EVENTS)
      add_entry (self, entry, entry->event.text, entry->event.author, "");
    else
      add_marks (self, (const BwEntity *const *) entries->pdata + n_listed, n);
    n_listed += n;
  }
  if (entries->len == 0 || n_listed < entries->len)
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
