/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the wall page shares with the code that steps through it. */

#pragma once

#include "app/wall/bw-event-panel.h"
#include "app/wall/bw-overview-strip.h"
#include "app/wall/bw-wall-page.h"

struct _BwWallPage {
  BwPage parent_instance;

  GtkLabel *to_review_count;
  GtkLabel *all_count;
  GtkLabel *skipped_count;
  GtkLabel *excluded_count;
  GtkWidget *stepper;
  GtkLabel *moment_label;
  GtkToggleButton *now_button;
  GtkWidget *range_bar;
  GtkLabel *range_label;
  GtkStack *stack;
  AdwStatusPage *empty_page;
  BwWallGrid *grid;
  BwEventPanel *panel;
  BwOverviewStrip *strip;

  GSimpleActionGroup *actions;
  BwWallQuery query;
  char *search;
  gboolean by_subject;
  /* Side by side: what the user chose to line subjects up by, if they did, and the time shown. */
  gboolean clock_chosen;
  gboolean by_clock;
  double moment_s;
  gint64 subject_id;
  guint panel_timer;
};

static inline const GArray *
bw_wall_page_cells (BwWallPage *self)
{
  return bw_wall_model_get_cells (bw_wall_grid_get_model (self->grid));
}

/* Whether one tile stands for each cause. */
static inline gboolean
bw_wall_page_is_folded (BwWallPage *self)
{
  return self->query.filter == BW_FILTER_TO_REVIEW;
}

/* Where a window starts on the overview; NaN if its recording is not on it. */
double bw_wall_page_moment_of_cell (BwWallPage *self, const BwWallCell *cell);
void bw_wall_page_select (BwWallPage *self, guint position);
