/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page that asks what a file does not say. */

#include "app/import/bw-import-page.h"

#include <glib/gi18n.h>

#include "app/import/bw-preview.h"
#include "base/bw-number.h"
#include "detect/bw-front-end.h"
#include "formats/bw-formats.h"
#include "review/model/bw-describe.h"

/* The preview shows about this many beats. */
#define PREVIEW_BEATS 25

struct _BwImportPage {
  BwPage parent_instance;

  AdwWindowTitle *title;
  GtkLabel *question_label;
  BwPreview *preview;
  AdwComboRow *species;
  AdwComboRow *signal;
  AdwComboRow *channel;
  AdwComboRow *date_order;
  AdwComboRow *decimal;
  AdwComboRow *unit;
  GtkEditable *rate;
  GtkEditable *sheet;
  GtkCheckButton *alike;
  GtkWidget *open_button;

  BwLoad *question;
  GCancellable *cancellable;
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (BwImportPage, bw_import_page, BW_TYPE_PAGE)

/* A trial of the answers as they stand, with the file's channels if it can be opened. */
typedef struct {
  BwLoad *load;
  GStrv labels;
} Trial;

static void
trial_free (gpointer data)
{
  bw_load_unref (((Trial *) data)->load);
  g_strfreev (((Trial *) data)->labels);
  g_free (data);
}

/* Each list starts with the choice that leaves it to the file. */
static BwOptions *
read_answer (BwImportPage *self)
{
  BwOptions *answer = bw_options_new ();
  const guint channel = adw_combo_row_get_selected (self->channel);

  if (gtk_widget_get_visible (GTK_WIDGET (self->species)))
    answer->species = BW_SPECIES_HUMAN + adw_combo_row_get_selected (self->species);
  answer->signal = adw_combo_row_get_selected (self->signal);
  answer->date_order = adw_combo_row_get_selected (self->date_order);
  answer->decimal = adw_combo_row_get_selected (self->decimal);
  answer->unit = adw_combo_row_get_selected (self->unit);
  if (channel > 0 && channel != GTK_INVALID_LIST_POSITION)
    answer->channel =
        g_strdup (gtk_string_object_get_string (adw_combo_row_get_selected_item (self->channel)));
  bw_options_set (answer, "rate", gtk_editable_get_text (self->rate), NULL);
  bw_options_set (answer, "sheet", gtk_editable_get_text (self->sheet), NULL);
  return answer;
}

/* Shows the field that answers an error, and says what is wanted. */
static const char *
ask (BwImportPage *self, const GError *error)
{
  const struct {
    BwError code;
    gpointer field;
    const char *text;
  } questions[] = {
    { BW_ERROR_NEEDS_RATE, self->rate,
      _ ("The file does not give a usable sampling rate. Enter it, or choose Intervals if that is "
         "what the values are.") },
    { BW_ERROR_NEEDS_CHANNEL, self->channel,
      _ ("No channel is labelled as a heart signal. Choose the one to analyse.") },
    { BW_ERROR_NEEDS_SIGNAL, self->signal,
      _ ("It is not clear what was recorded. Choose the kind of signal.") },
    { BW_ERROR_NEEDS_DATE_ORDER, self->date_order,
      _ ("The day and the month could be either way round. Choose their order.") },
    { BW_ERROR_NEEDS_DECIMAL, self->decimal,
      _ ("The commas could part columns or decimals. Choose the decimal mark.") },
    { BW_ERROR_NEEDS_UNIT, self->unit, _ ("The unit of the times is not clear. Choose it.") },
    { BW_ERROR_NEEDS_SPECIES, self->species,
      _ ("The file does not give the species. Choose it, and check that each beat has one mark.") },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (questions); i++)
    if (g_error_matches (error, BW_ERROR, (int) questions[i].code)) {
      gtk_widget_set_visible (questions[i].field, TRUE);
      return questions[i].text;
    }
  return error->message;
}

static void
try_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Trial *trial = data;
  g_autoptr (BwSource) source =
      bw_source_open (trial->load->path, trial->load->options, cancellable, NULL);
  g_autoptr (GStrvBuilder) labels = g_strv_builder_new ();

  g_strv_builder_add (labels, _ ("Automatic"));
  for (guint i = 0; source != NULL && i < source->channels->len; i++)
    g_strv_builder_add (labels, BW_CHANNEL (source, i)->label);
  trial->labels = g_strv_builder_end (labels);
  g_clear_pointer (&source, bw_source_unref);
  bw_load_run (trial->load, NULL, cancellable);
  g_task_return_boolean (task, TRUE);
}

static void try_answer (BwImportPage *self);

static void
on_tried (GObject *object, GAsyncResult *result, gpointer data)
{
  const Trial *trial = g_task_get_task_data (G_TASK (result));
  BwImportPage *self = data;

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;
  if (g_strv_length (trial->labels) > 2 &&
      g_list_model_get_n_items (adw_combo_row_get_model (self->channel)) == 1) {
    gtk_string_list_splice (GTK_STRING_LIST (adw_combo_row_get_model (self->channel)), 1, 0,
                            (const char *const *) trial->labels + 1);
    gtk_widget_set_visible (GTK_WIDGET (self->channel), TRUE);
  }
  if (trial->load->error == NULL) {
    g_autoptr (BwSnapshot) shown =
        bw_snapshot_new (trial->load, NULL, NULL, &trial->load->settings);

    bw_preview_show (self->preview, shown,
                     PREVIEW_BEATS * 60 / trial->load->analysis->species.typical_bpm);
    gtk_widget_set_sensitive (self->open_button, TRUE);
    if (gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self))) == NULL)
      gtk_widget_grab_focus (self->open_button);
  } else {
    g_autofree char *problem = bw_describe_without_options (ask (self, trial->load->error));

    bw_preview_say (self->preview, g_str_equal (problem, gtk_label_get_text (self->question_label))
                                       ? _ ("The trace shows here once the file can be read.")
                                       : problem);
    /* The species has a likely answer, so it is tried at once. */
    if (trial->load->error->code == BW_ERROR_NEEDS_SPECIES)
      try_answer (self);
  }
}

static void
stop_trying (BwImportPage *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
}

static void
try_answer (BwImportPage *self)
{
  if (self->filling || self->question == NULL)
    return;

  g_autoptr (BwOptions) answer = read_answer (self);
  Trial *trial = g_memdup2 (&(Trial){ bw_load_new (self->question->path, self->question->options,
                                                   &self->question->settings) },
                            sizeof (Trial));

  stop_trying (self);
  self->cancellable = g_cancellable_new ();

  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_tried, self);

  bw_options_merge (trial->load->options, answer);
  trial->load->for_display = trial->load->ask_species = TRUE;
  trial->load->usual_species = self->question->usual_species;
  gtk_widget_set_sensitive (self->open_button, FALSE);
  bw_preview_say (self->preview, _ ("Analysing…"));
  g_task_set_task_data (task, trial, trial_free);
  g_task_run_in_thread (task, try_in_thread);
}

static void
begin_question (BwImportPage *self, BwLoad *question)
{
  AdwComboRow *rows[] = { self->signal, self->channel, self->date_order, self->decimal,
                          self->unit };
  GtkStringList *channels = GTK_STRING_LIST (adw_combo_row_get_model (self->channel));
  g_autofree char *name = g_filename_display_basename (question->path);
  const gboolean correcting = question->error->code == BW_ERROR_NEEDS_CORRECTION;
  const gboolean is_workbook =
      bw_path_has_ending (name, ".xlsx") || bw_path_has_ending (name, ".ods");
  const gboolean is_table =
      is_workbook || bw_path_has_ending (name, ".csv") || bw_path_has_ending (name, ".txt");

  self->question = bw_load_ref (question);
  self->filling = TRUE;
  gtk_string_list_splice (channels, 1, g_list_model_get_n_items (G_LIST_MODEL (channels)) - 1,
                          NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    adw_combo_row_set_selected (rows[i], 0);
    gtk_widget_set_visible (GTK_WIDGET (rows[i]),
                            rows[i] == self->signal ||
                                (correcting && rows[i] != self->channel && is_table));
  }
  gtk_editable_set_text (self->sheet, "");
  gtk_widget_set_visible (GTK_WIDGET (self->sheet), is_workbook);
  gtk_editable_set_text (self->rate, "");
  gtk_widget_set_visible (GTK_WIDGET (self->rate),
                          correcting || question->error->code == BW_ERROR_NEEDS_SIGNAL ||
                              question->error->code == BW_ERROR_NEEDS_UNIT);
  gtk_widget_set_visible (GTK_WIDGET (self->species), FALSE);
  adw_window_title_set_subtitle (self->title, name);
  gtk_label_set_text (self->question_label, ask (self, question->error));
  self->filling = FALSE;
  try_answer (self);
}

static void
bw_import_page_refresh (BwPage *page)
{
  BwImportPage *self = BW_IMPORT_PAGE (page);
  BwImporter *importer = bw_workspace_get_importer (bw_page_get_workspace (self));

  if (self->question != NULL &&
      (importer == NULL ||
       !g_ptr_array_find ((GPtrArray *) bw_importer_get_failed (importer), self->question, NULL))) {
    stop_trying (self);
    g_clear_pointer (&self->question, bw_load_unref);
  }
  if (self->question == NULL && importer != NULL && bw_importer_get_question (importer) != NULL)
    begin_question (self, bw_importer_get_question (importer));
  if (self->question == NULL)
    return;

  const guint n_others = bw_importer_count_alike (importer, self->question) - 1;
  g_autofree char *label = g_strdup_printf (
      ngettext ("Do the same for %u similar file", "Do the same for %u similar files", n_others),
      n_others);

  gtk_check_button_set_label (self->alike, label);
  gtk_widget_set_visible (GTK_WIDGET (self->alike), n_others > 0);
}

static void
on_answered (BwImportPage *self, GtkWidget *button)
{
  g_autoptr (BwOptions) answer = button == self->open_button ? read_answer (self) : NULL;
  g_autoptr (BwLoad) question = self->question != NULL ? bw_load_ref (self->question) : NULL;

  if (question != NULL)
    bw_importer_answer (bw_workspace_get_importer (bw_page_get_workspace (self)), question, answer,
                        gtk_check_button_get_active (self->alike));
}

static void
bw_import_page_attach (BwPage *page)
{
  bw_page_set_workspace (BW_IMPORT_PAGE (page)->preview, bw_page_get_workspace (page));
}

static void
bw_import_page_dispose (GObject *object)
{
  stop_trying (BW_IMPORT_PAGE (object));
  g_clear_pointer (&BW_IMPORT_PAGE (object)->question, bw_load_unref);
  G_OBJECT_CLASS (bw_import_page_parent_class)->dispose (object);
}

static void
bw_import_page_class_init (BwImportPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = bw_import_page_dispose;
  BW_PAGE_CLASS (klass)->attach = bw_import_page_attach;
  BW_PAGE_CLASS (klass)->refresh = bw_import_page_refresh;
  BW_PAGE_CLASS (klass)->always_fresh = TRUE;

  g_type_ensure (BW_TYPE_PREVIEW);
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "import-page.ui");
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, title);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, question_label);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, preview);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, species);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, signal);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, channel);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, date_order);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, decimal);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, unit);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, rate);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, sheet);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, alike);
  gtk_widget_class_bind_template_child (widget_class, BwImportPage, open_button);
  gtk_widget_class_bind_template_callback (widget_class, try_answer);
  gtk_widget_class_bind_template_callback (widget_class, on_answered);
}

static void
bw_import_page_init (BwImportPage *self)
{
  g_autoptr (GListModel) species = bw_species_list_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  adw_combo_row_set_model (self->species, species);
  for (BwSignal signal = BW_SIGNAL_ECG; signal < BW_N_SIGNALS; signal++)
    gtk_string_list_append (GTK_STRING_LIST (adw_combo_row_get_model (self->signal)),
                            _ (bw_front_end_for (signal)->title));
}
