/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A few seconds of signal on ECG paper, with the beats' classes and the episodes. */

#pragma once

#include "charts/bw-ecg-paper.h"
#include "charts/bw-excerpt.h"
#include "review/model/bw-describe.h"

typedef struct {
  const BwSnapshot *shown;
  /* From bw_excerpt_read(), a row each. While it is NULL the paper is blank. */
  const GPtrArray *traces;
  /* Said on the paper in place of the traces, if they could not be read. */
  const char *failure;
  /* This stretch fills the width, and the paper's squares grow or shrink to keep their meaning. For
   * true size, take the length from bw_strip_length_s(). */
  double from_s;
  double to_s;
  /* 0 for the species' usual speed, and for the usual gain or another at which the beats fit. */
  double mm_per_s;
  double mm_per_mv;
  /* The episode that the strip is about, or NULL. Others in view are marked too. */
  const BwEpisode *episode;
  /* If it is above 0, this moment is marked. */
  double moment_s;
  /* Puts the 12 standard leads, if they are all there, in four columns above lead II. */
  gboolean in_columns;
  /* Names the leads by number, because their labels are text from the file. */
  gboolean numbered;
  /* Gives the time with its date, even in a recording of less than a day. */
  gboolean with_date;
} BwStrip;

/* The seconds that fit in @width where a millimetre is @units_per_mm. @mm_per_s may be 0. */
double bw_strip_length_s (const BwSnapshot *shown, double width, double units_per_mm,
                          double mm_per_s);
/* The height of a strip that has @paper_mm of paper. A row wants about 25. */
double bw_strip_height (double paper_mm, double units_per_mm);
/* Sets the stretch to @length_s around an event, or around its onset if it is too long. */
void bw_strip_frame (BwStrip *self, double start_s, double end_s, double length_s);

/* Where time lies in a strip drawn in @rect; its vertical range is not set. */
BwPlot bw_strip_plot (const BwStrip *self, BwRect rect);
/* The gain at which it is drawn in @rect; 0 if the traces are not in volts. */
double bw_strip_gain (const BwStrip *self, BwRect rect);
gboolean bw_strip_has_twelve_leads (const GPtrArray *traces);
void bw_strip_draw (BwCanvas *canvas, BwRect rect, const BwStrip *self);
/* Only the paper and its traces, over @area, for a view that has its own axis and letters. The
 * calibration mark stands left of it. */
void bw_strip_draw_paper (BwCanvas *canvas, BwRect area, const BwStrip *self);
/* What it shows, for a screen reader. */
char *bw_strip_describe (const BwStrip *self);
