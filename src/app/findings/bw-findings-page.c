/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The Findings page: the ward, or one recording's episodes, families and hours. */

#include "app/findings/bw-findings-page.h"

#include <glib/gi18n.h>

#include "app/findings/bw-findings-header.h"
#include "app/findings/bw-findings-tables.h"
#include "measures/bw-hours.h"
#include "review/model/bw-describe.h"
#include "review/model/bw-ward.h"

#define MOST_MEMBERS 120
#define NO_MEMBERS G_MAXUINT

struct _BwFindingsPage {
  BwPage parent_instance;

  GtkStack *stack;
  BwTable *ward;
  GtkLabel *subject;
  GtkLabel *about;
  GtkDropDown *recordings;
  BwFindingsHeader *header;
  GtkStack *body;
  BwFindingGrid *grid;
  BwTable *hours;
  GtkWidget *tools;
  GtkWidget *back_button;
  GtkLabel *hint;
  GtkWidget *labels;
  GtkWidget *members_button;
  GtkButton *confirm_rest_button;
  GtkButton *dismiss_rest_button;

  GSimpleActionGroup *actions;
  /* Those of the chosen subject, or of all, and the one that is shown unless the ward is. */
  GPtrArray *snapshots;
  BwSnapshot *shown;
  gint64 wanted_id;
  BwTheme theme;
  BwSection section;
  /* The family whose members are listed, and where it stood among the families. */
  guint members_of;
  guint family_position;
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (BwFindingsPage, bw_findings_page, BW_TYPE_PAGE)

enum {
  SELECTION_CHANGED,
  RANGE_PICKED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static guint
count_unjudged (const BwSnapshot *shown, BwSection section)
{
  if (section >= BW_N_EPISODE_KINDS)
    return 0;

  const BwEpisodeCount *count = &bw_snapshot_get_summary (shown)->episodes[section];

  return count->n - count->n_confirmed;
}

/* The gravest alert that has no judgement; BW_N_SECTIONS if there is none. */
static BwSection
first_waiting (const BwSnapshot *shown)
{
  for (guint place = 0; place < BW_N_EPISODE_KINDS; place++)
    if (bw_episode_kind_alerts (bw_section_at (place)) &&
        count_unjudged (shown, bw_section_at (place)) > 0)
      return bw_section_at (place);
  return BW_N_SECTIONS;
}

static BwSection
opening_section (const BwSnapshot *shown)
{
  guint place = 0;

  if (first_waiting (shown) != BW_N_SECTIONS)
    return first_waiting (shown);
  while (!bw_section_is_filled (bw_section_at (place), shown->assessment))
    place++;
  return bw_section_at (place);
}

static void
show_tools (BwFindingsPage *self)
{
  const gboolean in_members = self->members_of != NO_MEMBERS;
  const gboolean in_families = self->section == BW_SECTION_FAMILIES;
  const guint n = count_unjudged (self->shown, self->section);
  g_autofree char *family = in_members ? bw_describe_family (self->members_of) : NULL;

  if (in_members)
    bw_label_take (self->hint, g_strdup_printf (_ ("%s, the least typical beats first"), family));
  else if (in_families)
    bw_label_take (self->hint, g_strdup (_ ("Beats of one shape, drawn over one another")));
  else if (n > 0)
    bw_label_take (self->hint, g_strdup (_ ("The worst first. C confirms, D dismisses.")));
  else
    bw_label_take (self->hint, g_strdup (_ ("All are judged. U takes a judgement back.")));
  gtk_widget_set_visible (self->tools, self->section != BW_SECTION_HOURS);
  gtk_widget_set_visible (self->back_button, in_members);
  gtk_widget_set_visible (self->labels, in_families);
  gtk_widget_set_visible (self->members_button, in_families && !in_members);
  bw_buttons_show_rest (self->confirm_rest_button, self->dismiss_rest_button, n);
}

static void
show_section (BwFindingsPage *self)
{
  const BwAssessment *assessment = self->shown->assessment;
  GArray *findings = NULL;

  if (self->section == BW_SECTION_HOURS)
    bw_hours_table_fill (self->hours, self->shown);
  else if (self->members_of != NO_MEMBERS)
    findings = bw_findings_list_members (assessment, self->members_of, MOST_MEMBERS);
  else if (self->section == BW_SECTION_FAMILIES)
    findings = bw_findings_list_families (assessment);
  else
    findings = bw_findings_list_episodes (assessment, self->section);
  gtk_stack_set_visible_child (self->body, findings != NULL ? GTK_WIDGET (self->grid)
                                                            : GTK_WIDGET (self->hours));
  bw_finding_grid_set (self->grid, self->shown, findings, self->theme);
  g_simple_action_set_state (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), "section")),
      g_variant_new_int32 (self->section));
  show_tools (self);
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

/* Selects the first episode without a judgement from @position on. */
static gboolean
select_unjudged (BwFindingsPage *self, gint64 position, int direction, gboolean with_focus)
{
  const GArray *findings = bw_finding_grid_get_findings (self->grid);

  for (gint64 i = position; i >= 0 && i < findings->len; i += direction)
    if (BW_FINDING (findings, i)->episode != NULL &&
        BW_FINDING (findings, i)->episode->judgement == BW_JUDGEMENT_NONE) {
      bw_finding_grid_select (self->grid, i, with_focus);
      return TRUE;
    }
  return FALSE;
}

static void
open_section (BwFindingsPage *self, BwSection section, gboolean with_focus)
{
  self->section = section;
  self->members_of = NO_MEMBERS;
  show_section (self);
  if (!select_unjudged (self, 0, 1, with_focus))
    bw_finding_grid_select (self->grid, 0, with_focus);
  if (with_focus && section == BW_SECTION_HOURS)
    bw_table_focus (self->hours);
}

static char *
describe_choice (const BwSnapshot *shown)
{
  GDateTime *start = bw_snapshot_analysis (shown)->start;
  g_autofree char *name = g_filename_display_basename (shown->load->path);
  g_autofree char *when = start != NULL ? bw_describe_date_time (start) : g_strdup (name);
  g_autoptr (GPtrArray) alone = g_ptr_array_new ();

  g_ptr_array_add (alone, (gpointer) shown);

  const BwWardRow row = bw_ward_row_for (alone);

  return g_strjoin (" · ", when, bw_ward_row_get_headline (&row), NULL);
}

static void
show_recording (BwFindingsPage *self)
{
  GtkStringList *choices = GTK_STRING_LIST (gtk_drop_down_get_model (self->recordings));
  g_auto (GStrv) titles = g_new0 (char *, self->snapshots->len + 1);
  guint index = 0;

  for (guint i = 0; i < self->snapshots->len; i++)
    titles[i] = describe_choice (self->snapshots->pdata[i]);
  g_ptr_array_find (self->snapshots, self->shown, &index);
  self->filling = TRUE;
  gtk_string_list_splice (choices, 0, g_list_model_get_n_items (G_LIST_MODEL (choices)),
                          (const char *const *) titles);
  gtk_drop_down_set_selected (self->recordings, index);
  self->filling = FALSE;
  gtk_widget_set_visible (GTK_WIDGET (self->recordings), self->snapshots->len > 1);
}

/* NULL for the ward, which a review of one subject does without. */
static BwSnapshot *
choose_snapshot (BwFindingsPage *self)
{
  BwSnapshot *wanted = NULL;

  for (guint i = 0; i < self->snapshots->len; i++) {
    BwSnapshot *shown = self->snapshots->pdata[i];

    if (!bw_snapshot_same_subject (shown, self->snapshots->pdata[0]))
      return NULL;
    if (shown->recording_id == self->wanted_id)
      wanted = shown;
  }
  return wanted != NULL ? wanted : bw_ward_row_for (self->snapshots).shown;
}

static void
show_chosen (BwFindingsPage *self)
{
  g_autoptr (BwSnapshot) before = self->shown;
  BwSnapshot *shown = choose_snapshot (self);

  self->shown = shown != NULL ? bw_snapshot_ref (shown) : NULL;
  if (shown == NULL) {
    bw_finding_grid_set (self->grid, NULL, NULL, self->theme);
    bw_ward_table_fill (self->ward, self->snapshots,
                        bw_workspace_get_trends (bw_page_get_workspace (self)));
    gtk_stack_set_visible_child_name (self->stack, self->snapshots->len > 0 ? "ward" : "empty");
    g_signal_emit (self, signals[SELECTION_CHANGED], 0);
    return;
  }
  self->wanted_id = shown->recording_id;
  gtk_stack_set_visible_child_name (self->stack, "recording");
  bw_label_take (self->subject, g_strdup (shown->subject));
  bw_label_take (self->about, bw_describe_recording (bw_snapshot_analysis (shown)));
  bw_findings_header_show (self->header, shown);
  if (before == NULL || bw_snapshot_analysis (before) != bw_snapshot_analysis (shown) ||
      !bw_section_is_filled (self->section, shown->assessment))
    open_section (self, opening_section (shown), FALSE);
  else
    show_section (self);
}

static void
bw_findings_page_refresh (BwPage *page)
{
  BwFindingsPage *self = BW_FINDINGS_PAGE (page);
  BwWorkspace *workspace = bw_page_get_workspace (self);
  g_autoptr (GPtrArray) before = self->snapshots;
  const BwTheme theme = bw_theme_for (bw_page_get_settings (self));

  self->snapshots = bw_workspace_list_snapshots (workspace, bw_workspace_get_subject (workspace));
  if (theme == self->theme && bw_snapshot_list_equal (before, self->snapshots)) {
    /* The ward also shows trends, which come later. */
    if (self->shown == NULL)
      bw_ward_table_fill (self->ward, self->snapshots, bw_workspace_get_trends (workspace));
    return;
  }
  self->theme = theme;
  show_chosen (self);
  if (self->shown != NULL)
    show_recording (self);
}

static void
open_recording (BwFindingsPage *self, gint64 recording_id)
{
  BwWorkspace *workspace = bw_page_get_workspace (self);
  const BwSnapshot *shown = bw_workspace_find_snapshot (workspace, recording_id);

  if (shown == NULL)
    return;
  self->wanted_id = recording_id;
  bw_workspace_set_subject (workspace, shown->subject_id);
  if (self->shown != shown) {
    show_chosen (self);
    show_recording (self);
  }
  bw_findings_page_focus (self);
}

static void
on_recording_chosen (BwFindingsPage *self)
{
  const guint index = gtk_drop_down_get_selected (self->recordings);

  if (self->filling || self->snapshots == NULL || index >= self->snapshots->len)
    return;
  self->wanted_id = ((const BwSnapshot *) self->snapshots->pdata[index])->recording_id;
  show_chosen (self);
}

static void
on_hour_activated (BwFindingsPage *self, gint64 index)
{
  GDateTime *start = bw_snapshot_analysis (self->shown)->start;
  const double origin_s = start != NULL ? bw_clock_to_unix (start) : 0;
  g_autoptr (GArray) hours = bw_hours_list (bw_snapshot_analysis (self->shown), TRUE);

  g_signal_emit (self, signals[RANGE_PICKED], 0, self->shown->subject_id,
                 origin_s + BW_SPAN (hours, index)->start_s,
                 origin_s + BW_SPAN (hours, index)->end_s);
}

static void
on_selection_changed (BwFindingsPage *self)
{
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

BwSnapshot *
bw_findings_page_get_snapshot (BwFindingsPage *self)
{
  return self->shown;
}

const BwFinding *
bw_findings_page_get_selected (BwFindingsPage *self)
{
  return bw_finding_grid_get_selected (self->grid);
}

BwStripView *
bw_findings_page_get_strip (BwFindingsPage *self)
{
  return bw_finding_grid_get_strip (self->grid);
}

void
bw_findings_page_focus (BwFindingsPage *self)
{
  if (self->shown == NULL)
    bw_table_focus (self->ward);
  else if (self->section == BW_SECTION_HOURS)
    bw_table_focus (self->hours);
  else
    bw_finding_grid_select (self->grid, bw_finding_grid_get_position (self->grid), TRUE);
}

void
bw_findings_page_judge (BwFindingsPage *self, BwJudgement judgement, BwReach reach)
{
  const BwFinding *selected = bw_findings_page_get_selected (self);

  if (selected == NULL || selected->episode == NULL)
    return;

  g_autoptr (GPtrArray) episodes =
      reach == BW_REACH_KIND ? bw_episodes_unjudged (self->shown->assessment, self->section)
                             : g_ptr_array_new ();

  if (reach == BW_REACH_CHOSEN)
    g_ptr_array_add (episodes, (gpointer) selected->episode);
  bw_workspace_judge (bw_page_get_workspace (self), self->shown, episodes, judgement);
  if (judgement == BW_JUDGEMENT_NONE ||
      select_unjudged (self, bw_finding_grid_get_position (self->grid), 1, TRUE) ||
      select_unjudged (self, 0, 1, TRUE))
    return;
  if (first_waiting (self->shown) != BW_N_SECTIONS)
    open_section (self, first_waiting (self->shown), TRUE);
}

gboolean
bw_findings_page_can_label (BwFindingsPage *self)
{
  const BwFinding *selected = bw_findings_page_get_selected (self);

  return selected != NULL &&
         (selected->episode == NULL || selected->episode->kind == BW_EPISODE_VENTRICULAR_RUN ||
          selected->episode->kind == BW_EPISODE_SUPRAVENTRICULAR_RUN ||
          selected->episode->kind == BW_EPISODE_PACED);
}

void
bw_findings_page_label (BwFindingsPage *self, BwLabel label)
{
  if (!bw_findings_page_can_label (self))
    return;

  const BwFinding finding = *bw_findings_page_get_selected (self);
  const BwSpan span = bw_finding_get_span (&finding);

  if (finding.type == BW_FINDING_FAMILY)
    bw_workspace_label_family (bw_page_get_workspace (self), self->shown, finding.family, label);
  else
    bw_workspace_label (bw_page_get_workspace (self), self->shown, span.start_s, span.end_s, label);
  if (finding.type == BW_FINDING_BEAT)
    bw_finding_grid_select (self->grid, bw_finding_grid_get_position (self->grid) + 1, TRUE);
}

static guint
place_of (BwSection section)
{
  return section < BW_N_EPISODE_KINDS ? bw_episode_kind_rank (section) : (guint) section;
}

static gboolean
step_in_recording (BwFindingsPage *self, int direction)
{
  if (self->section < BW_N_ALERTS &&
      select_unjudged (self, (gint64) bw_finding_grid_get_position (self->grid) + direction,
                       direction, TRUE))
    return TRUE;
  for (int place = (int) place_of (self->section) + direction; place >= 0 && place < BW_N_SECTIONS;
       place += direction)
    if (bw_section_at (place) < BW_N_ALERTS &&
        count_unjudged (self->shown, bw_section_at (place)) > 0) {
      open_section (self, bw_section_at (place), TRUE);
      return TRUE;
    }
  return FALSE;
}

gboolean
bw_findings_page_step (BwFindingsPage *self, int direction)
{
  g_autoptr (GPtrArray) all = bw_workspace_list_snapshots (bw_page_get_workspace (self), 0);
  guint here = direction > 0 ? all->len - 1 : 0;

  if (self->shown != NULL && step_in_recording (self, direction))
    return TRUE;
  if (self->shown != NULL)
    g_ptr_array_find (all, self->shown, &here);
  for (guint i = 1; i <= all->len; i++) {
    const BwSnapshot *shown =
        all->pdata[(direction > 0 ? here + i : here + all->len - i) % all->len];

    if (first_waiting (shown) != BW_N_SECTIONS) {
      open_recording (self, shown->recording_id);
      open_section (self, first_waiting (shown), TRUE);
      return TRUE;
    }
  }
  return FALSE;
}

void
bw_findings_page_reveal (BwFindingsPage *self, gint64 recording_id, BwEpisodeKind kind,
                         double time_s)
{
  if (self->shown == NULL || self->shown->recording_id != recording_id ||
      kind == BW_N_EPISODE_KINDS || !bw_section_is_filled (kind, self->shown->assessment))
    return;
  open_section (self, kind, TRUE);

  const GArray *findings = bw_finding_grid_get_findings (self->grid);

  for (guint i = 0; i < findings->len; i++)
    if (BW_FINDING (findings, i)->episode->start_s <= time_s &&
        BW_FINDING (findings, i)->episode->end_s > time_s)
      bw_finding_grid_select (self->grid, i, TRUE);
}

void
bw_findings_page_open_family (BwFindingsPage *self)
{
  const BwFinding *selected = bw_findings_page_get_selected (self);

  if (selected == NULL || selected->type != BW_FINDING_FAMILY)
    return;
  self->members_of = selected->family;
  self->family_position = bw_finding_grid_get_position (self->grid);
  show_section (self);
  bw_finding_grid_select (self->grid, 0, TRUE);
}

gboolean
bw_findings_page_can_go_back (BwFindingsPage *self)
{
  return self->shown != NULL && (self->members_of != NO_MEMBERS ||
                                 bw_workspace_get_subject (bw_page_get_workspace (self)) != 0);
}

void
bw_findings_page_go_back (BwFindingsPage *self)
{
  if (self->shown != NULL && self->members_of != NO_MEMBERS) {
    self->members_of = NO_MEMBERS;
    show_section (self);
    bw_finding_grid_select (self->grid, self->family_position, TRUE);
    return;
  }
  bw_workspace_set_subject (bw_page_get_workspace (self), 0);
  bw_findings_page_focus (self);
}

static void
change_section (GSimpleAction *action, GVariant *state, gpointer data)
{
  BwFindingsPage *self = data;
  const BwSection section = g_variant_get_int32 (state);

  if (self->shown != NULL && section >= 0 && section < BW_N_SECTIONS &&
      bw_section_is_filled (section, self->shown->assessment))
    open_section (self, section, TRUE);
}

static void
step_section (GSimpleAction *action, GVariant *direction, gpointer data)
{
  BwFindingsPage *self = data;
  const guint step = g_variant_get_int32 (direction) > 0 ? 1 : BW_N_SECTIONS - 1;
  guint place = place_of (self->section);

  if (self->shown == NULL)
    return;
  do
    place = (place + step) % BW_N_SECTIONS;
  while (!bw_section_is_filled (bw_section_at (place), self->shown->assessment));
  open_section (self, bw_section_at (place), TRUE);
}

static void
bw_findings_page_dispose (GObject *object)
{
  BwFindingsPage *self = BW_FINDINGS_PAGE (object);

  if (self->grid != NULL)
    g_signal_handlers_disconnect_by_data (self->grid, self);
  self->filling = TRUE;
  /* Else the template would take the stack away behind the bin's back. */
  adw_bin_set_child (ADW_BIN (self), NULL);
  gtk_widget_dispose_template (GTK_WIDGET (self), BW_TYPE_FINDINGS_PAGE);
  G_OBJECT_CLASS (bw_findings_page_parent_class)->dispose (object);
}

static void
bw_findings_page_finalize (GObject *object)
{
  BwFindingsPage *self = BW_FINDINGS_PAGE (object);

  g_object_unref (self->actions);
  g_ptr_array_unref (self->snapshots);
  g_clear_pointer (&self->shown, bw_snapshot_unref);
  G_OBJECT_CLASS (bw_findings_page_parent_class)->finalize (object);
}

static void
bw_findings_page_class_init (BwFindingsPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_findings_page_dispose;
  G_OBJECT_CLASS (klass)->finalize = bw_findings_page_finalize;
  BW_PAGE_CLASS (klass)->refresh = bw_findings_page_refresh;
  signals[SELECTION_CHANGED] =
      g_signal_new ("selection-changed", BW_TYPE_FINDINGS_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                    NULL, G_TYPE_NONE, 0);
  signals[RANGE_PICKED] =
      g_signal_new ("range-picked", BW_TYPE_FINDINGS_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                    G_TYPE_NONE, 3, G_TYPE_INT64, G_TYPE_DOUBLE, G_TYPE_DOUBLE);

  g_type_ensure (BW_TYPE_TABLE);
  g_type_ensure (BW_TYPE_FINDINGS_HEADER);
  g_type_ensure (BW_TYPE_FINDING_GRID);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "findings-page.ui");
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, stack);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, ward);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, subject);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, about);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, recordings);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, header);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, body);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, grid);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, hours);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, tools);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, back_button);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, hint);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, labels);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, members_button);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, confirm_rest_button);
  gtk_widget_class_bind_template_child (widget_class, BwFindingsPage, dismiss_rest_button);
  gtk_widget_class_bind_template_callback (widget_class, open_recording);
  gtk_widget_class_bind_template_callback (widget_class, on_recording_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_hour_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_selection_changed);
}

static void
bw_findings_page_init (BwFindingsPage *self)
{
  static const GActionEntry entries[] = {
    { "section", NULL, "i", "0", change_section },
    { "step", step_section, "i" },
  };

  self->members_of = NO_MEMBERS;
  self->snapshots = bw_snapshot_list_new ();
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "findings", G_ACTION_GROUP (self->actions));
  gtk_widget_init_template (GTK_WIDGET (self));
  bw_ward_table_init (self->ward);
  bw_hours_table_init (self->hours);
}
