/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What a file, and whoever adds it, say about whose recording it is. */

#pragma once

#include "formats/bw-source.h"
#include "review/store/bw-entity.h"

/* Text is never NULL, and "" where nothing is said. */
typedef struct {
  char *name;
  BwNamedBy named_by;
  char *identifier;
  /* Given for this import, by an option or on the import page. */
  gboolean name_asked;
  gboolean identifier_asked;
  /* What the file itself says, which an option may have overruled. */
  char *name_in_file;
  char *identifier_in_file;

  char *birth_date;
  char *sex;
  BwSpeciesId species;
  /* The species is only a default, which yields to a subject's own. */
  gboolean species_yields;
  /* The name of the file's folder. */
  char *folder;
  /* On a server, the name of the token that sent it. */
  char *sender;
} BwClaim;

/* What the file at @path says. @source was opened with bw_claim_strip_options(), or is NULL for a
 * file that cannot be opened yet. */
BwClaim *bw_claim_new (const char *path, const BwSource *source);
BwClaim *bw_claim_copy (const BwClaim *self);
void bw_claim_free (BwClaim *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwClaim, bw_claim_free)

/* Lets the subject, the identifier and subject-from in @options stand over the file. */
void bw_claim_apply_options (BwClaim *self, const char *path, const BwOptions *options);
/* A copy without those three, which alter no figure. */
BwOptions *bw_claim_strip_options (const BwOptions *options);

/* A file's name without its last number or date: “dog07” of “dog07-03.txt”. */
char *bw_path_prefix (const char *path);
