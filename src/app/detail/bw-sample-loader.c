/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads the samples that a view shows, on a worker. */

#include "app/detail/bw-sample-loader.h"

#include <glib/gi18n.h>

#include "charts/bw-strip.h"
#include "detect/fetal/bw-fetal.h"

/* Past this, in all leads together, the outline is drawn instead. */
#define MOST_SAMPLES 3e6
#define LONGEST_FETAL_S 200.0
/* Enough to learn the leads' names. */
#define FIRST_READ_S 0.1

typedef struct {
  BwExcerptReader *reader;
  BwExcerpt excerpt;
  /* The reader's. */
  const BwInput *input;
  GPtrArray *traces;
  GError *error;
} Reading;

struct _BwSampleLoader {
  GObject parent_instance;

  BwSnapshot *shown;
  BwExcerptReader *reader;
  /* The last reading that ended. */
  Reading *held;
  /* NULL until the file is open. */
  const BwInput *input;
  GStrv labels;
  /* The choices of all leads one below another, and of 12 in columns; -1 if there is none. */
  int all_leads;
  int twelve_leads;
  GCancellable *cancellable;
  gboolean running;
};

G_DEFINE_FINAL_TYPE (BwSampleLoader, bw_sample_loader, G_TYPE_OBJECT)

static guint changed_signal;

static void
reading_clear (gpointer data)
{
  Reading *reading = data;

  bw_excerpt_reader_unref (reading->reader);
  g_clear_pointer (&reading->traces, g_ptr_array_unref);
  g_clear_error (&reading->error);
}

static void
reading_unref (Reading *reading)
{
  g_atomic_rc_box_release_full (reading, reading_clear);
}

static void
read_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Reading *reading = data;

  reading->input = bw_excerpt_reader_open (reading->reader, cancellable, &reading->error);
  if (reading->input != NULL)
    reading->traces =
        bw_excerpt_read (reading->reader, reading->excerpt, cancellable, &reading->error);
  g_task_return_boolean (task, TRUE);
}

static GStrv
list_fetal_choices (const BwInput *input)
{
  g_autoptr (GStrvBuilder) labels = g_strv_builder_new ();

  g_strv_builder_add_many (labels, _ ("Separated"), _ ("Abdominal leads"), NULL);
  for (int k = 1; k <= MIN ((int) input->n_channels, BW_FETAL_MAX_COMPONENTS); k++) {
    g_autofree char *label = bw_excerpt_name_component (k);

    g_strv_builder_add (labels, label);
  }
  return g_strv_builder_end (labels);
}

/* From the first reading, which is of all leads. */
static void
list_choices (BwSampleLoader *self)
{
  const GArray *channels = self->input->source->channels;
  g_autoptr (GStrvBuilder) labels = g_strv_builder_new ();

  if (self->input->signal == BW_SIGNAL_FETAL) {
    self->labels = list_fetal_choices (self->input);
    self->all_leads = BW_LOOK_ABDOMINAL;
    return;
  }
  for (guint i = 0; i < channels->len; i++)
    g_strv_builder_add (labels, BW_CHANNEL (self->input->source, i)->label);
  if (bw_excerpt_count_leads (self->input) > 1) {
    self->all_leads = (int) channels->len;
    g_strv_builder_add (labels, _ ("All leads"));
  }
  if (bw_strip_has_twelve_leads (self->held->traces)) {
    self->twelve_leads = (int) channels->len + 1;
    g_strv_builder_add (labels, _ ("12 leads in columns"));
  }
  self->labels = g_strv_builder_end (labels);
}

static void
on_read (GObject *object, GAsyncResult *result, gpointer data)
{
  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;

  BwSampleLoader *self = data;

  g_clear_pointer (&self->held, reading_unref);
  self->held = g_atomic_rc_box_acquire (g_task_get_task_data (G_TASK (result)));
  self->running = FALSE;
  if (self->input == NULL && self->held->input != NULL) {
    self->input = self->held->input;
    list_choices (self);
  }
  g_signal_emit (self, changed_signal, 0);
}

static void
start_reading (BwSampleLoader *self, BwExcerpt excerpt)
{
  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_read, self);
  Reading *reading = g_atomic_rc_box_new0 (Reading);

  *reading = (Reading){ .reader = bw_excerpt_reader_ref (self->reader), .excerpt = excerpt };
  self->running = TRUE;
  g_task_set_task_data (task, reading, (GDestroyNotify) reading_unref);
  g_task_run_in_thread (task, read_in_thread);
}

static int
resolve (BwSampleLoader *self, int choice)
{
  return choice >= 0 ? choice : bw_sample_loader_get_usual (self);
}

gboolean
bw_sample_loader_is_twelve_leads (BwSampleLoader *self, int choice)
{
  return self->twelve_leads >= 0 && resolve (self, choice) == self->twelve_leads;
}

gboolean
bw_sample_loader_is_all_leads (BwSampleLoader *self, int choice)
{
  return (self->all_leads >= 0 && resolve (self, choice) == self->all_leads) ||
         bw_sample_loader_is_twelve_leads (self, choice);
}

/* A BwLeads, or a channel. */
static int
leads_for (BwSampleLoader *self, int choice)
{
  if (bw_sample_loader_is_all_leads (self, choice))
    return BW_LEADS_ALL;
  if (self->input->signal != BW_SIGNAL_FETAL)
    return resolve (self, choice);
  return choice >= BW_LOOK_FIRST_COMPONENT ? BW_LEADS_COMPONENTS : BW_LEADS_ANALYSED;
}

const GPtrArray *
bw_sample_loader_get (BwSampleLoader *self, int choice, gboolean steady, double from_s, double to_s)
{
  if (self->input == NULL || bw_sample_loader_get_failure (self) != NULL)
    return NULL;

  const BwAnalysis *analysis = bw_snapshot_analysis (self->shown);
  const int leads = leads_for (self, choice);
  const guint n_leads = leads == BW_LEADS_ALL ? bw_excerpt_count_leads (self->input) : 1;
  const double longest_s = analysis->signal == BW_SIGNAL_FETAL
                               ? LONGEST_FETAL_S
                               : MOST_SAMPLES / MAX (n_leads, 2) / analysis->rate_hz;
  const double margin_s = MIN (to_s - from_s, (longest_s - (to_s - from_s)) / 2);
  const BwExcerpt *held = &self->held->excerpt;

  if (!(margin_s >= 0))
    return NULL;
  if (held->leads == leads && held->unfiltered == !steady && held->from_s <= MAX (from_s, 0) &&
      held->to_s >= MIN (to_s, analysis->duration_s))
    return self->held->traces;
  if (!self->running)
    start_reading (self, (BwExcerpt){ .from_s = MAX (from_s - margin_s, 0),
                                      .to_s = MIN (to_s + margin_s, analysis->duration_s),
                                      .leads = leads,
                                      .unfiltered = !steady });
  return NULL;
}

const char *const *
bw_sample_loader_get_labels (BwSampleLoader *self)
{
  return (const char *const *) self->labels;
}

int
bw_sample_loader_get_analysed (BwSampleLoader *self)
{
  const BwInput *input = self->input;

  if (input == NULL || input->signal != BW_SIGNAL_FETAL)
    return input != NULL ? (int) input->channels[0] : -1;
  return input->component > 0 ? BW_LOOK_FIRST_COMPONENT + input->component - 1 : BW_LOOK_SEPARATED;
}

int
bw_sample_loader_get_usual (BwSampleLoader *self)
{
  if (self->all_leads < 0 || self->input->signal == BW_SIGNAL_FETAL)
    return bw_sample_loader_get_analysed (self);
  return MAX (self->all_leads, self->twelve_leads);
}

const char *
bw_sample_loader_get_failure (BwSampleLoader *self)
{
  return self->held != NULL && self->held->error != NULL ? self->held->error->message : NULL;
}

gboolean
bw_sample_loader_suits (BwSampleLoader *self, const BwSnapshot *shown)
{
  if (bw_excerpt_reader_suits (self->reader, shown))
    return TRUE;

  g_autofree char *had = bw_options_to_string (self->shown->load->options);
  g_autofree char *has = bw_options_to_string (shown->load->options);
  const gboolean at_the_end =
      self->held != NULL &&
      self->held->excerpt.to_s >= bw_snapshot_analysis (self->shown)->duration_s;

  /* What was read of a growing recording stays good, and reading it again would flicker. */
  return shown->load->grown && shown->recording_id == self->shown->recording_id &&
         g_str_equal (had, has) && !at_the_end && bw_sample_loader_get_failure (self) == NULL;
}

BwSampleLoader *
bw_sample_loader_new (BwSnapshot *shown)
{
  BwSampleLoader *self = g_object_new (BW_TYPE_SAMPLE_LOADER, NULL);

  self->shown = bw_snapshot_ref (shown);
  self->reader = bw_excerpt_reader_new (shown);
  if (bw_analysis_has_waveform (bw_snapshot_analysis (shown)))
    start_reading (self, (BwExcerpt){ .to_s = FIRST_READ_S, .leads = BW_LEADS_ALL });
  return self;
}

static void
bw_sample_loader_finalize (GObject *object)
{
  BwSampleLoader *self = BW_SAMPLE_LOADER (object);

  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  g_clear_pointer (&self->held, reading_unref);
  g_strfreev (self->labels);
  bw_excerpt_reader_unref (self->reader);
  bw_snapshot_unref (self->shown);
  G_OBJECT_CLASS (bw_sample_loader_parent_class)->finalize (object);
}

static void
bw_sample_loader_class_init (BwSampleLoaderClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = bw_sample_loader_finalize;
  changed_signal = g_signal_new ("changed", BW_TYPE_SAMPLE_LOADER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
bw_sample_loader_init (BwSampleLoader *self)
{
  self->cancellable = g_cancellable_new ();
  self->all_leads = -1;
  self->twelve_leads = -1;
}
