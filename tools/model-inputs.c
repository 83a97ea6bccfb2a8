/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the questions that the rhythm's models are asked about a recording, for tools/fit-rhythm.
 *
 * usage: model-inputs MODEL OPTIONS FILE        OPTIONS as in a URL: species=human&signal=beats
 *
 * The output is single-precision numbers: for each question its length, the time and the inputs. */

#include <stdio.h>

#include "base/bw-program-setup.h"
#include "detect/bw-detection.h"
#include "detect/bw-input-open.h"
#include "rhythm/bw-interpretation.h"

static const char *wanted_model;

static void
write_question (const BwNetwork *model, double time_s, const float *inputs, int n_inputs)
{
  const float head[] = { (float) n_inputs + 2, (float) time_s };

  if (!g_str_equal (model->name, wanted_model))
    return;
  (void) fwrite (head, sizeof head, 1, stdout);
  (void) fwrite (inputs, sizeof *inputs, n_inputs, stdout);
}

int
main (int argc, char **argv)
{
  bw_program_setup ("model-inputs");
  if (argc != 4) {
    g_printerr ("usage: model-inputs MODEL OPTIONS FILE\n");
    return 2;
  }

  const BwSettings settings = bw_settings_standard ();
  const BwRun run = { 0 };
  g_autoptr (BwOptions) options = bw_options_from_string (argv[2]);
  g_autoptr (GError) error = NULL;
  g_autoptr (BwInput) input = bw_input_open (argv[3], options, &settings, NULL, &error);
  g_auto (BwChunk) whole = { 0 };

  wanted_model = argv[1];
  if (input != NULL)
    bw_chunk_init (&whole, 0, input->source->duration_s);
  if (input == NULL || (input->n_channels > 0 && !bw_detect (input, &run, &whole, &error))) {
    g_printerr ("%s: %s\n", argv[3], error->message);
    return 1;
  }
  bw_interpretation_free (bw_interpret (input, &whole, write_question));
  return fflush (stdout) != 0;
}
