/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the user can say about a recording that its file does not. */

#pragma once

#include "base/bw-clock.h"

typedef enum {
  BW_SIGNAL_UNKNOWN,
  BW_SIGNAL_ECG,
  BW_SIGNAL_PPG,
  BW_SIGNAL_PCG,
  BW_SIGNAL_SURFACE,
  BW_SIGNAL_FETAL,
  BW_SIGNAL_ACOUSTIC,
  BW_SIGNAL_RR,
  BW_SIGNAL_BEATS,
  BW_N_SIGNALS,
} BwSignal;

/* Stored analyses hold these numbers, so a new one goes at the end. */
typedef enum {
  BW_SPECIES_UNKNOWN,
  BW_SPECIES_HUMAN,
  BW_SPECIES_DOG,
  BW_SPECIES_CAT,
  BW_SPECIES_HORSE,
  BW_SPECIES_RABBIT,
  BW_SPECIES_MOUSE,
  BW_SPECIES_CUSTOM,
  BW_SPECIES_RAT,
  BW_SPECIES_INFANT,
  BW_SPECIES_CHILD,
  BW_N_SPECIES,
} BwSpeciesId;

typedef enum {
  BW_TIME_UNIT_UNKNOWN,
  BW_TIME_UNIT_S,
  BW_TIME_UNIT_MS,
  BW_TIME_UNIT_US,
  BW_TIME_UNIT_1024THS,
} BwTimeUnit;

typedef enum {
  BW_DECIMAL_UNKNOWN,
  BW_DECIMAL_POINT,
  BW_DECIMAL_COMMA,
} BwDecimal;

/* What names the subject of a recording whose file does not. */
typedef enum {
  BW_SUBJECT_FROM_UNKNOWN,
  BW_SUBJECT_FROM_FILE,
  BW_SUBJECT_FROM_FOLDER,
  BW_SUBJECT_FROM_PREFIX,
} BwSubjectFrom;

/* What the user says about a recording that its file does not. Zero is “not said”. The command
 * line, the server's parameters and the review all spell these with the same keys. */
typedef struct {
  BwSpeciesId species;
  BwSignal signal;
  BwDateOrder date_order;
  BwDecimal decimal;
  BwTimeUnit unit;
  BwSubjectFrom subject_from;
  double rate_hz;
  /* The fetal component to follow, from 1. */
  double component;
  double hz_per_mv;
  char *channel;
  char *subject;
  char *identifier;
  char *sheet;
  char *start;
  char *annotations;
} BwOptions;

typedef struct {
  const char *key;
  const char *placeholder;
  /* Untranslated. */
  const char *help;
} BwOptionInfo;

/* The option at @index, or NULL past the last. */
const BwOptionInfo *bw_option_info (guint index);

BwOptions *bw_options_new (void);
BwOptions *bw_options_copy (const BwOptions *self);
void bw_options_free (BwOptions *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwOptions, bw_options_free)

/* An empty @value unsets the option. */
gboolean bw_options_set (BwOptions *self, const char *key, const char *value, GError **error);
/* Takes over whatever @other says. */
void bw_options_merge (BwOptions *self, const BwOptions *other);
/* As a URL's query. */
char *bw_options_to_string (const BwOptions *self);
/* Passes over what it does not know, so that a stored review always opens. */
BwOptions *bw_options_from_string (const char *query);

const char *bw_signal_name (BwSignal signal);
const char *bw_species_name (BwSpeciesId species);
BwSpeciesId bw_species_from_name (const char *name);
