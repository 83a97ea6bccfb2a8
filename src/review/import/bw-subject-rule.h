/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The one rule for whose a recording is. It joins a subject by an identifier, or by a name that a
 * person gave. A file's name, its path or a device's name field joins nothing. Different
 * identifiers, species, dates of birth, sexes or senders stay apart, whatever the names. */

#pragma once

#include "review/import/bw-claim.h"
#include "review/store/bw-row-set.h"

typedef struct {
  /* The row to write: a new subject, or one of the review's with its blanks filled in. */
  BwEntity *subject;
  gboolean is_new;
  /* A sentence that a person should read, or NULL; and the other subject that it names, or 0. */
  char *doubt;
  gint64 other_subject_id;
} BwRuling;

void bw_ruling_clear (BwRuling *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwRuling, bw_ruling_clear)

/* @own is the subject that the recording already has, or NULL. It keeps that one unless the claim
 * asks for another. */
BwRuling bw_subject_rule_choose (const BwRowSet *row_set, const BwClaim *claim,
                                 const BwEntity *own);
/* Whether nothing that @claim asks for speaks against @subject. */
gboolean bw_subject_rule_agrees (const BwRowSet *row_set, const BwClaim *claim,
                                 const BwEntity *subject);
/* Whether the identifier, species, date of birth or sex show that it is someone else. */
gboolean bw_subject_rule_contradicts (const BwClaim *claim, const BwEntity *subject);

/* A copy of @known, with what it lacks taken from @claim. */
BwEntity *bw_subject_rule_complete (const BwEntity *known, const BwClaim *claim);
