/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the synthetic demo's files. */

#include "demo/bw-demo.h"

#include <math.h>

#include "base/bw-number.h"
#include "base/bw-output.h"
#include "demo/bw-synthetic-source.h"
#include "formats/bw-sound.h"
#include "formats/edf/bw-edf-writer.h"

#define NIGHT_START "2025-03-04T22:00:00"
#define MONTH_START "2025-02-03T22:00:00"
#define MONTH_NIGHTS 30
#define DOG_QRS_S 0.045
#define MINUTES(count) (60.0 * (count))

typedef struct {
  const char *name;
  double gain;
  BwHeartPlan plan;
} Dog;

/* Something of each kind happens in the first minutes, where it is seen without scrolling. */
static const Dog ward[] = {
  { "Bella",
    1.1,
    { 11,
      0,
      66,
      14,
      0.24,
      0.05,
      { { BW_EVENT_SCRATCHING, 141, 9 },
        { BW_EVENT_PAUSE, 385, 5.2 },
        { BW_EVENT_ECTOPICS, 555, 35 },
        { BW_EVENT_LOOSE_ELECTRODE, 750, 17 },
        { BW_EVENT_AWAKE, MINUTES (170), 900 },
        { BW_EVENT_SCRATCHING, MINUTES (176.3), 12 } } } },
  { "Duke",
    1,
    { 19,
      0,
      92,
      18,
      0.12,
      0.04,
      { { BW_EVENT_ECTOPICS, 30, MINUTES (50) },
        { BW_EVENT_VENTRICULAR_RUN, 85, 2.4 },
        { BW_EVENT_VENTRICULAR_RUN, 205, 1.1 },
        { BW_EVENT_BIGEMINY, 420, 25 },
        { BW_EVENT_VENTRICULAR_RUN, MINUTES (47.3), 6.5 },
        { BW_EVENT_ECTOPICS, MINUTES (200), MINUTES (90) },
        { BW_EVENT_VENTRICULAR_RUN, MINUTES (231.6), 1.6 } } } },
  { "Hana", 0.8, { 12, 0, 74, 17, 0.2, 0.04, { { BW_EVENT_AWAKE, MINUTES (300), 1200 } } } },
  { "Kuro",
    -0.9,
    { 13,
      0,
      58,
      12,
      0.3,
      0.05,
      { { BW_EVENT_LOOSE_ELECTRODE, 158, 290 },
        { BW_EVENT_AWAKE, MINUTES (400), 1500 },
        { BW_EVENT_SCRATCHING, MINUTES (410.5), 14 } } } },
  { "Luna",
    1.4,
    { 14,
      0,
      82,
      20,
      0.14,
      0.04,
      { { BW_EVENT_ECTOPICS, 100, 400 }, { BW_EVENT_SCRATCHING, MINUTES (95.2), 7 } } } },
  { "Max",
    1,
    { 15,
      0,
      61,
      13,
      0.27,
      0.05,
      { { BW_EVENT_PAUSE, 152, 4.6 }, { BW_EVENT_PAUSE, MINUTES (253.4), 6.1 } } } },
  { "Momo",
    0.7,
    { 16,
      0,
      88,
      22,
      0.12,
      0.04,
      { { BW_EVENT_AWAKE, 0, 700 },
        { BW_EVENT_SCRATCHING, 310, 11 },
        { BW_EVENT_SCRATCHING, MINUTES (221.7), 6 } } } },
  { "Rex",
    1.2,
    { 17,
      0,
      64,
      15,
      0.26,
      0.06,
      { { BW_EVENT_SCRATCHING, 128, 16 },
        { BW_EVENT_AWAKE, MINUTES (250), 800 },
        { BW_EVENT_LOOSE_ELECTRODE, MINUTES (255.5), 200 } } } },
  { "Sora", 0.9, { 18, 0, 70, 16, 0.21, 0.05, { { BW_EVENT_AWAKE, MINUTES (60), 600 } } } },
};

typedef struct {
  const char *folder;
  double hours;
  GCancellable *cancellable;
  GError *error;
  /* NULL for the demo’s own night. */
  GDateTime *start;
} Demo;

/* The path to write next; NULL if it is there already, or the work has stopped. */
static char *
next_path (Demo *self, const char *name)
{
  g_autofree char *path = g_build_filename (self->folder, name, NULL);

  if (self->error != NULL || g_cancellable_set_error_if_cancelled (self->cancellable, &self->error))
    return NULL;
  return g_file_test (path, G_FILE_TEST_EXISTS) ? NULL : g_steal_pointer (&path);
}

/* Takes over @source. */
static void
write_source (Demo *self, const char *name, BwSpeciesId species, BwSource *source)
{
  g_autofree char *path = next_path (self, name);
  const BwEdfExport export = { 0, source->duration_s };

  source->subject = bw_path_stem (name);
  source->species = species;
  source->start =
      self->start != NULL ? g_date_time_ref (self->start) : bw_clock_parse (NIGHT_START);
  if (path != NULL && bw_path_has_ending (name, ".wav"))
    bw_sound_write (path, source, &self->error);
  else if (path != NULL)
    bw_edf_write (path, source, &export, self->cancellable, &self->error);
  bw_source_unref (source);
}

static void
write_dog (Demo *self, const Dog *dog)
{
  const BwSensor sensors[] = {
    { BW_SENSOR_ECG, "ECG", "mV", 200, dog->gain, 0.012, DOG_QRS_S },
    { BW_SENSOR_TEMPERATURE, "Room temperature", "°C", 1 },
    { BW_SENSOR_SOUND_LEVEL, "Sound level", "dB", 1, .noise = 0.5 },
  };
  g_autofree char *name = g_strconcat (dog->name, ".edf", NULL);
  BwHeartPlan plan = dog->plan;

  plan.duration_s = round (3600 * self->hours);
  write_source (self, name, BW_SPECIES_DOG,
                bw_synthetic_source_new (&plan, NULL, sensors, G_N_ELEMENTS (sensors)));
}

/* A dog at home, whose sleeping breathing is steady for ten nights and then creeps up. */
static void
write_night_at_home (Demo *self, int night)
{
  const double worse = MAX (night - 10, 0) / (MONTH_NIGHTS - 11.0);
  /* The collar came off early on one night. */
  const double duration_s = MIN (3600 * self->hours, night == 6 ? MINUTES (8) : MINUTES (110));
  const BwHeartPlan plan = { 40 + 10 * night,
                             duration_s,
                             72 + 26 * worse + bw_noise (5, night),
                             17 + 17 * worse * worse + 0.6 * bw_noise (6, night),
                             0.2 - 0.11 * worse,
                             0.05,
                             { { BW_EVENT_AWAKE, 0, MINUTES (6 + night % 5) } } };
  g_autoptr (GDateTime) first = bw_clock_parse (MONTH_START);
  g_autoptr (GDateTime) start = g_date_time_add_days (first, night);
  g_autofree char *name = g_date_time_format (start, "Toby %Y-%m-%d.csv");
  g_autofree char *path = next_path (self, name);

  if (path == NULL)
    return;

  g_autofree char *head =
      g_date_time_format (start, "# Synthetic recording\n# subject: Toby\n# species: dog\n# start: "
                                 "%Y-%m-%d %H:%M:%S\nRR (ms)\n");
  g_autoptr (GString) text = g_string_new (head);
  g_autoptr (BwHeart) heart = bw_heart_new (&plan);

  for (guint i = 1; i < heart->beats_s->len; i++) {
    bw_number_append (text,
                      1000 * (g_array_index (heart->beats_s, double, i) -
                              g_array_index (heart->beats_s, double, i - 1)),
                      0);
    g_string_append_c (text, '\n');
  }
  bw_output_save (path, text->str, text->len, &self->error);
}

static void
write_one_sensor (Demo *self, const char *name, BwHeartPlan plan, BwSensor sensor)
{
  plan.duration_s = MIN (plan.duration_s, round (3600 * self->hours));
  write_source (self, name, BW_SPECIES_HUMAN, bw_synthetic_source_new (&plan, NULL, &sensor, 1));
}

static void
write_pregnancy (Demo *self)
{
  const double duration_s = MIN (MINUTES (10), round (3600 * self->hours));
  const BwHeartPlan mother = {
    31, duration_s, 84, 16, 0.03, 0.02, { { BW_EVENT_SCRATCHING, 255, 12 } }
  };
  const BwHeartPlan fetus = { 32, duration_s, 138, 4, 0.015, 0.04 };
  const BwSensor sensors[] = {
    { BW_SENSOR_ECG, "Abdomen 1", "uV", 500, 90, 2, .fetal_gain = 14, .turn = 0.2 },
    { BW_SENSOR_ECG, "Abdomen 2", "uV", 500, -60, 2, .fetal_gain = 20, .turn = 0.6 },
    { BW_SENSOR_ECG, "Abdomen 3", "uV", 500, 110, 2, .fetal_gain = -9, .turn = -0.3 },
    { BW_SENSOR_ECG, "Abdomen 4", "uV", 500, 70, 2, .fetal_gain = -16, .turn = 0.8 },
    { BW_SENSOR_UTERINE, "Uterine pressure", "mmHg", 4 },
  };

  write_source (self, "Ward pregnancy.edf", BW_SPECIES_HUMAN,
                bw_synthetic_source_new (&mother, &fetus, sensors, G_N_ELEMENTS (sensors)));
}

gboolean
bw_demo_write_ward (const char *folder, double hours, GDateTime *start, GCancellable *cancellable,
                    GError **error)
{
  Demo self = { folder, hours, cancellable, .start = start };

  for (gsize i = 0; i < G_N_ELEMENTS (ward); i++)
    write_dog (&self, &ward[i]);
  if (self.error != NULL)
    g_propagate_error (error, self.error);
  return self.error == NULL;
}

gboolean
bw_demo_write (const char *folder, double hours, GCancellable *cancellable, GError **error)
{
  Demo self = { folder, hours, cancellable };

  bw_make_folder (folder, &self.error);
  for (gsize i = 0; i < G_N_ELEMENTS (ward); i++)
    write_dog (&self, &ward[i]);
  /* On two nights nobody put the collar on. */
  for (int night = 0; night < MONTH_NIGHTS; night++)
    if (night != 12 && night != 13)
      write_night_at_home (&self, night);

  write_one_sensor (
      &self, "Ward pulse.edf",
      (BwHeartPlan){ 21, MINUTES (10), 68, 15, 0.04, 0.03, { { BW_EVENT_SCRATCHING, 200, 12 } } },
      (BwSensor){ BW_SENSOR_PULSE, "PPG", NULL, 100, 1, 0.005 });
  write_one_sensor (&self, "Ward stethoscope.wav", (BwHeartPlan){ 22, 60, 72, 15, 0.04, 0.02 },
                    (BwSensor){ BW_SENSOR_HEART_SOUNDS, "PCG", NULL, 4000, 1, 0.015 });
  write_one_sensor (
      &self, "Ward radar.edf",
      (BwHeartPlan){ 23, MINUTES (10), 62, 14, 0.05, 0.02, { { BW_EVENT_SCRATCHING, 320, 10 } } },
      (BwSensor){ BW_SENSOR_SURFACE, "Radar", NULL, 50, 0.15, 0.004 });
  write_one_sensor (&self, "Ward telephone.wav", (BwHeartPlan){ 24, 60, 76, 15, 0.04, 0.02 },
                    (BwSensor){ BW_SENSOR_TONE, "Tone", NULL, 8000, 100, 0.02, .tone_hz = 1900,
                                .tone_gain = 0.5 });
  write_one_sensor (
      &self, "Ward Holter.edf",
      (BwHeartPlan){ 25,
                     MINUTES (120),
                     70,
                     14,
                     0.03,
                     0.03,
                     { { BW_EVENT_ATRIAL_ECTOPICS, 40, 110 },
                       { BW_EVENT_ATRIAL_FIBRILLATION, 150, 260 },
                       { BW_EVENT_ATRIAL_ECTOPICS, MINUTES (58), 240 },
                       { BW_EVENT_ATRIAL_FIBRILLATION, MINUTES (62), MINUTES (27) } } },
      (BwSensor){ BW_SENSOR_ECG, "ECG II", "mV", 250, 1, 0.012 });
  write_pregnancy (&self);

  if (self.error != NULL)
    g_propagate_error (error, self.error);
  return self.error == NULL;
}
