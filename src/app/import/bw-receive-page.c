/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page that takes an ECG from the microphone. */

#include "app/import/bw-receive-page.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>

#include "app/dialogs/bw-send-dialog.h"
#include "app/import/bw-microphone.h"
#include "app/import/bw-preview.h"
#include "base/bw-output.h"
#include "formats/edf/bw-edf-writer.h"
#include "review/model/bw-describe.h"

#define POLL_INTERVAL_MS 60
#define LIVE_S 5.0
#define QUIETEST_DB (-60.0)

struct _BwReceivePage {
  BwPage parent_instance;

  GtkLabel *status;
  GtkStack *stack;
  GtkDrawingArea *live;
  GtkLevelBar *level;
  GtkWidget *stop_button;
  BwPreview *preview;
  GtkEditable *subject;
  AdwComboRow *species;
  GtkWidget *keep_button;
  GtkWidget *send_button;

  BwMicrophone *microphone;
  guint timer;
  BwSamples *trace;
  const char *failure;
  /* The file that was written of what came, until it is kept or thrown away. */
  char *path;
  BwSnapshot *received;
  /* Counts the attempts, so that a late result of an earlier one is known for that. */
  guint attempt;
  gboolean left;
};

G_DEFINE_FINAL_TYPE (BwReceivePage, bw_receive_page, BW_TYPE_PAGE)

typedef struct {
  guint attempt;
  /* NULL if the file is already written. */
  BwReception *reception;
  BwLoad *load;
} Saving;

static void
saving_free (gpointer data)
{
  Saving *saving = data;

  g_clear_pointer (&saving->reception, bw_reception_free);
  bw_load_unref (saving->load);
  g_free (saving);
}

static void
draw_live (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  const BwSamples *trace = BW_RECEIVE_PAGE (data)->trace;
  BwPlot plot = { bw_rect_inset ((BwRect){ 0, 0, width, height }, BW_GUTTER_LEFT + 8, 12, 12, 12),
                  0, LIVE_S, -1.5, 2 };
  g_auto (BwCanvas) canvas = { 0 };

  bw_canvas_init_for_widget (&canvas, cr, GTK_WIDGET (area), bw_page_get_settings (data));
  bw_plot_draw_levels (&canvas, &plot);
  bw_canvas_text (&canvas, plot.area.x + plot.area.width, plot.area.y + 6,
                  (BwText){ BW_AXIS_TEXT_SIZE, BW_INK_DIM, .align = 1 }, _ ("mV"));
  if (trace != NULL && trace->n > 0)
    bw_layer_samples (&canvas, &plot, trace);
}

static BwOptions *
read_options (BwReceivePage *self)
{
  BwOptions *options = bw_options_new ();

  options->species = BW_SPECIES_HUMAN + adw_combo_row_get_selected (self->species);
  bw_options_set (options, "subject", gtk_editable_get_text (self->subject), NULL);
  return options;
}

/* What is shown is read back from the file, so it is exactly what is kept or sent. */
static void
save_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Saving *saving = data;
  BwLoad *load = saving->load;
  g_autoptr (BwSource) source =
      saving->reception != NULL ? bw_reception_finish (saving->reception) : NULL;
  g_autofree char *folder = g_path_get_dirname (load->path);

  if (source != NULL && bw_make_folder (folder, &load->error))
    bw_edf_write (load->path, source, &(BwEdfExport){ 0, source->duration_s }, NULL, &load->error);
  if (load->error == NULL)
    bw_load_run (load, NULL, NULL);
  g_task_return_boolean (task, TRUE);
}

static void
keep (BwReceivePage *self)
{
  g_autoptr (BwOptions) options = read_options (self);
  g_autofree char *path = g_steal_pointer (&self->path);

  g_clear_pointer (&self->received, bw_snapshot_unref);
  bw_workspace_add (bw_page_get_workspace (self), (const char *const[]){ path, NULL }, options);
}

static void
show_result (BwReceivePage *self, const char *status)
{
  gtk_label_set_text (self->status, status);
  gtk_stack_set_visible_child_name (self->stack, "result");
  gtk_widget_set_sensitive (self->keep_button, self->received != NULL);
  gtk_widget_set_sensitive (self->send_button, self->received != NULL);
}

static void
on_saved (GObject *object, GAsyncResult *result, gpointer data)
{
  BwReceivePage *self = BW_RECEIVE_PAGE (object);
  const Saving *saving = g_task_get_task_data (G_TASK (result));

  if (saving->attempt != self->attempt || self->path == NULL ||
      gtk_widget_get_root (GTK_WIDGET (self)) == NULL)
    return;
  if (saving->load->error != NULL) {
    bw_preview_say (self->preview, saving->load->error->message);
    return;
  }
  self->received = bw_snapshot_new (saving->load, NULL, NULL, &saving->load->settings);
  bw_preview_show (self->preview, self->received, INFINITY);
  show_result (self, self->failure != NULL ? self->failure
                                           : _ ("Check the trace, and keep it or try again."));
  if (self->left)
    keep (self);
}

static void
analyse (BwReceivePage *self, BwReception *reception)
{
  g_autoptr (BwOptions) options = read_options (self);
  g_autoptr (GTask) task = g_task_new (self, NULL, on_saved, NULL);
  BwLoad *load =
      bw_load_new (self->path, options, bw_review_get_settings (bw_page_get_review (self)));

  load->for_review = load->for_display = TRUE;
  g_clear_pointer (&self->received, bw_snapshot_unref);
  bw_preview_say (self->preview, "");
  show_result (self, _ ("Analysing…"));
  g_task_set_task_data (task,
                        g_memdup2 (&(Saving){ ++self->attempt, reception, load }, sizeof (Saving)),
                        saving_free);
  g_task_run_in_thread (task, save_in_thread);
}

static void
stop (BwReceivePage *self)
{
  if (self->microphone == NULL)
    return;

  const BwHeard heard = bw_microphone_poll (self->microphone, NULL);
  g_autoptr (BwReception) reception = bw_microphone_close (g_steal_pointer (&self->microphone));
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *name = g_date_time_format (now, "ECG %Y-%m-%d %H.%M.%S.edf");

  g_clear_handle_id (&self->timer, g_source_remove);
  self->failure = heard.failure;
  if (heard.state == BW_RECEPTION_WAITING) {
    bw_preview_say (self->preview, "");
    show_result (self, heard.failure != NULL ? heard.failure : _ ("No tone was heard."));
    return;
  }
  self->path = g_build_filename (g_get_user_data_dir (), "beatwall", "received", name, NULL);
  analyse (self, g_steal_pointer (&reception));
}

static gboolean
poll_microphone (gpointer data)
{
  BwReceivePage *self = data;

  g_clear_pointer (&self->trace, bw_samples_free);

  const BwHeard heard = bw_microphone_poll (self->microphone, &self->trace);
  g_autofree char *length = bw_describe_duration (floor (heard.duration_s));

  gtk_level_bar_set_value (self->level,
                           CLAMP (1 - 20 * log10 (heard.level + 1e-9) / QUIETEST_DB, 0, 1));
  gtk_widget_set_sensitive (self->stop_button, heard.state != BW_RECEPTION_WAITING);
  bw_label_take (self->status,
                 heard.state == BW_RECEPTION_WAITING
                     ? g_strdup (_ ("Hold the recorder to the microphone, and play the ECG."))
                     : g_strdup_printf (_ ("Receiving… %s"), length));
  gtk_widget_queue_draw (GTK_WIDGET (self->live));
  if (heard.failure != NULL || heard.state == BW_RECEPTION_ENDED)
    stop (self);
  return G_SOURCE_CONTINUE;
}

void
bw_receive_page_start (BwReceivePage *self)
{
  if (self->microphone != NULL)
    return;
  if (self->path != NULL && !self->left)
    g_unlink (self->path);
  g_clear_pointer (&self->path, g_free);
  g_clear_pointer (&self->received, bw_snapshot_unref);
  self->attempt++;
  self->left = FALSE;
  self->microphone = bw_microphone_new (
      bw_review_get_settings (bw_page_get_review (self))->decoder == BW_DECODER_PEAKS);
  self->timer = g_timeout_add (POLL_INTERVAL_MS, poll_microphone, self);
  gtk_stack_set_visible_child_name (self->stack, "listening");
}

void
bw_receive_page_leave (BwReceivePage *self)
{
  self->left = TRUE;
  stop (self);
  if (self->received != NULL)
    keep (self);
}

static void
on_species_chosen (BwReceivePage *self)
{
  if (self->received != NULL)
    analyse (self, NULL);
}

static void
on_send_clicked (BwReceivePage *self)
{
  g_autoptr (BwSnapshot) named =
      bw_snapshot_new (self->received->load, NULL, NULL, &self->received->load->settings);

  if (*gtk_editable_get_text (self->subject) != '\0') {
    bw_entity_set_text (&named->subject, gtk_editable_get_text (self->subject));
    named->named_by = BW_NAMED_BY_PERSON;
  }
  bw_send_dialog_present (GTK_WIDGET (self), bw_page_get_workspace (self), named);
}

static void
bw_receive_page_refresh (BwPage *page)
{
  gtk_widget_queue_draw (GTK_WIDGET (BW_RECEIVE_PAGE (page)->live));
}

static void
bw_receive_page_attach (BwPage *page)
{
  bw_page_set_workspace (BW_RECEIVE_PAGE (page)->preview, bw_page_get_workspace (page));
}

static void
bw_receive_page_dispose (GObject *object)
{
  BwReceivePage *self = BW_RECEIVE_PAGE (object);

  if (self->microphone != NULL)
    bw_reception_free (bw_microphone_close (g_steal_pointer (&self->microphone)));
  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->trace, bw_samples_free);
  g_clear_pointer (&self->received, bw_snapshot_unref);
  g_clear_pointer (&self->path, g_free);
  G_OBJECT_CLASS (bw_receive_page_parent_class)->dispose (object);
}

static void
bw_receive_page_class_init (BwReceivePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_receive_page_dispose;
  BW_PAGE_CLASS (klass)->attach = bw_receive_page_attach;
  BW_PAGE_CLASS (klass)->refresh = bw_receive_page_refresh;

  g_type_ensure (BW_TYPE_PREVIEW);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "receive-page.ui");
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, status);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, stack);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, live);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, level);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, stop_button);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, preview);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, subject);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, species);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, keep_button);
  gtk_widget_class_bind_template_child (widget_class, BwReceivePage, send_button);
  gtk_widget_class_bind_template_callback (widget_class, stop);
  gtk_widget_class_bind_template_callback (widget_class, bw_receive_page_start);
  gtk_widget_class_bind_template_callback (widget_class, on_species_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_send_clicked);
}

static void
bw_receive_page_init (BwReceivePage *self)
{
  g_autoptr (GListModel) species = bw_species_list_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  adw_combo_row_set_model (self->species, species);
  gtk_drawing_area_set_draw_func (self->live, draw_live, self, NULL);
}
