/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Where the reviewer writes the conclusion on one recording, and their name. */

#include "app/dialogs/bw-conclusion-form.h"

#include <glib/gi18n.h>

#include "review/model/bw-describe.h"
#include "review/model/bw-remarks.h"

struct _BwConclusionForm {
  GtkBox parent_instance;

  GtkLabel *heading;
  GtkTextView *text_view;
  GtkCheckButton *still_holds;
  GtkEditable *reviewer;

  gint64 recording_id;
  /* So that merely opening the form does not undo a conclusion that came meanwhile. */
  gboolean edited;
};

G_DEFINE_FINAL_TYPE (BwConclusionForm, bw_conclusion_form, GTK_TYPE_BOX)

void
bw_conclusion_form_show (BwConclusionForm *self, BwWorkspace *workspace, const BwSnapshot *shown)
{
  g_return_if_fail (BW_IS_CONCLUSION_FORM (self) && shown != NULL);

  const BwEntity *conclusion = bw_snapshot_get_conclusion (shown);
  GDateTime *start = bw_snapshot_analysis (shown)->start;
  g_autofree char *recording = start != NULL ? bw_describe_date_time (start)
                                             : g_filename_display_basename (shown->load->path);

  self->recording_id = shown->recording_id;
  bw_label_take (self->heading,
                 g_strjoin (" · ", _ ("Conclusion"), shown->subject, recording, NULL));
  gtk_text_buffer_set_text (gtk_text_view_get_buffer (self->text_view),
                            conclusion != NULL ? conclusion->mark.text : "", -1);
  gtk_editable_set_text (self->reviewer,
                         conclusion != NULL
                             ? conclusion->mark.author
                             : bw_review_get_author (bw_workspace_get_review (workspace)));
  gtk_check_button_set_active (self->still_holds, FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->still_holds),
                          bw_snapshot_has_outdated_conclusion (shown));
  self->edited = FALSE;
}

void
bw_conclusion_form_save (BwConclusionForm *self, BwWorkspace *workspace)
{
  g_return_if_fail (BW_IS_CONCLUSION_FORM (self));

  const BwSnapshot *shown = self->edited || gtk_check_button_get_active (self->still_holds)
                                ? bw_workspace_find_snapshot (workspace, self->recording_id)
                                : NULL;
  g_autofree char *name = g_strdup (gtk_editable_get_text (self->reviewer));
  g_autofree char *text = NULL;

  if (shown == NULL)
    return;
  self->edited = FALSE;
  g_object_get (gtk_text_view_get_buffer (self->text_view), "text", &text, NULL);
  bw_review_conclude (bw_workspace_get_review (workspace), shown, g_strstrip (text),
                      g_strstrip (name));
}

static void
on_edited (BwConclusionForm *self)
{
  self->edited = TRUE;
}

static void
bw_conclusion_form_class_init (BwConclusionFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "conclusion-form.ui");
  gtk_widget_class_bind_template_child (widget_class, BwConclusionForm, heading);
  gtk_widget_class_bind_template_child (widget_class, BwConclusionForm, text_view);
  gtk_widget_class_bind_template_child (widget_class, BwConclusionForm, still_holds);
  gtk_widget_class_bind_template_child (widget_class, BwConclusionForm, reviewer);
}

static void
bw_conclusion_form_init (BwConclusionForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_object (gtk_text_view_get_buffer (self->text_view), "changed",
                           G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->reviewer, "changed", G_CALLBACK (on_edited), self,
                           G_CONNECT_SWAPPED);
}
