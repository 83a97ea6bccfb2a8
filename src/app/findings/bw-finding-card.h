/* SPDX-License-Identifier: GPL-3.0-or-later */

/* One episode, family or beat on the Findings page. */

#pragma once

#include "app/findings/bw-family-view.h"

/* Signal: “clicked” with the name of an action, when one of its buttons is. */
#define BW_TYPE_FINDING_CARD (bw_finding_card_get_type ())
G_DECLARE_FINAL_TYPE (BwFindingCard, bw_finding_card, BW, FINDING_CARD, GtkBox)

/* A NULL @source empties it. */
void bw_finding_card_show (BwFindingCard *self, const BwStripSource *source,
                           const BwFinding *finding);
BwStripView *bw_finding_card_get_strip (BwFindingCard *self);
