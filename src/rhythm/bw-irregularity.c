/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Fibrillation has intervals that repeat no pattern, and no P waves. Each interval gets a few
 * scores for that. A model weighs their means around each block of beats, and the likeliest course
 * of the two states through the blocks (Viterbi 1967) is the answer. */

#include "rhythm/bw-irregularity.h"

#include <math.h>

#include "dsp/bw-hot.h"

#define BLOCK 8
#define HISTORY 8
#define PADDING (HISTORY + 2)
/* What a change of rhythm costs, against the blocks' logarithms of odds, each within a limit. */
#define SWITCH_COST 4.0F
#define MOST_EVIDENCE 3.0F
/* Without P waves to look for, a few deep breaths could pass for fibrillation. */
#define LEAST_ECG_INTERVALS 10
#define LEAST_TIMING_INTERVALS 30
/* Neighbours differ by under 2% on average. */
#define STEADY_SCORE 0.88F
/* Where intervals swing with each breath, they stop doing so above the typical rate, and
 * fibrillation is faster than this many times that. */
#define SWINGING_LEAST_RATE 1.25F

/* How many blocks either way each of the model's views takes in. */
static const int reaches[] = { 0, 2, 6 };

typedef enum {
  LIKE_LAST_NARROW,
  LIKE_LAST,
  LIKE_LAST_WIDE,
  LIKE_SECOND_LAST,
  LIKE_THIRD_LAST,
  LIKE_RECENT,
  LIKE_ANY_RECENT,
  PAIR_RECURS,
  TRIPLE_RECURS,
  SMOOTH,
  COMPENSATES,
  TURNS,
  SHORTENS,
  LENGTH,
  N_TIMING_SCORES,
  P_LIKE = N_TIMING_SCORES,
  P_LIKE_LAST,
  P_CHANGE,
  NOISE,
  N_SCORES,
} Score;

typedef struct {
  float scores[N_SCORES];
  float n;
} Sums;

/* The intervals between two conducted beats in good signal, in a row. */
typedef struct {
  gssize n;
  float *lengths;
  guint *beats;
} Usable;

static inline float
closeness (float difference, float scale)
{
  return scale * scale / (scale * scale + difference * difference);
}

/* Scores the BLOCK intervals from @lengths on, in lanes. */
BW_HOT static void
score_block (const float *lengths, float scores[N_SCORES][BLOCK])
{
  float nearest[3][BLOCK];

  for (int i = 0; i < BLOCK; i++) {
    const float step = lengths[i] - lengths[i - 1];
    const float last_step = lengths[i - 1] - lengths[i - 2];

    scores[LIKE_LAST_NARROW][i] = closeness (step, 0.015F);
    scores[LIKE_LAST][i] = closeness (step, 0.05F);
    scores[LIKE_LAST_WIDE][i] = closeness (step, 0.2F);
    scores[LIKE_SECOND_LAST][i] = closeness (lengths[i] - lengths[i - 2], 0.04F);
    scores[LIKE_THIRD_LAST][i] = closeness (lengths[i] - lengths[i - 3], 0.04F);
    scores[SMOOTH][i] = closeness (step - last_step, 0.06F);
    scores[COMPENSATES][i] = closeness (step / 2 + last_step, 0.04F);
    scores[TURNS][i] = step * last_step / (fabsf (step * last_step) + 0.002F);
    scores[SHORTENS][i] = step / (fabsf (step) + 0.03F);
    scores[LENGTH][i] = lengths[i];
    scores[LIKE_RECENT][i] = 0;
    nearest[0][i] = nearest[1][i] = nearest[2][i] = 1;
  }
  for (int lag = 1; lag <= HISTORY; lag++)
#pragma omp simd
    for (int i = 0; i < BLOCK; i++) {
      const float one = fabsf (lengths[i] - lengths[i - lag]);
      const float two = one + fabsf (lengths[i - 1] - lengths[i - 1 - lag]);
      const float three = two + fabsf (lengths[i - 2] - lengths[i - 2 - lag]);

      scores[LIKE_RECENT][i] += MAX (1 - one / 0.06F, 0) / HISTORY;
      nearest[0][i] = MIN (nearest[0][i], one);
      nearest[1][i] = MIN (nearest[1][i], two);
      nearest[2][i] = MIN (nearest[2][i], three);
    }
  for (int i = 0; i < BLOCK; i++) {
    scores[LIKE_ANY_RECENT][i] = closeness (nearest[0][i], 0.015F);
    scores[PAIR_RECURS][i] = closeness (nearest[1][i], 0.06F);
    scores[TRIPLE_RECURS][i] = closeness (nearest[2][i], 0.14F);
  }
}

static gboolean
is_conducted (const BwClassing *self, gssize i)
{
  /* A list has other classes than N and Q only if it came with labels. */
  return self->classes[i] == BW_CLASS_N || self->classes[i] == BW_CLASS_S ||
         (self->ecg == NULL && self->classes[i] == BW_CLASS_Q);
}

static void
list_usable (const BwClassing *self, Usable *usable)
{
  for (gssize i = 1; i < self->timing->n; i++)
    if (!self->timing->bad[i] && is_conducted (self, i) && is_conducted (self, i - 1)) {
      usable->beats[usable->n] = i;
      usable->lengths[usable->n++] = self->timing->lengths[i];
    }
  /* The first intervals have no history, and are set against later ones instead. */
  for (gssize i = 1; i <= PADDING && usable->n > 0; i++)
    usable->lengths[-i] = usable->lengths[(2L * PADDING - i) % usable->n];
}

static Sums *
sum_blocks (const BwClassing *self, const Usable *usable, gssize n_blocks)
{
  static const BwForm forms[] = { BW_FORM_P_LIKE, BW_FORM_P_LIKE_LAST, BW_FORM_P_CHANGE,
                                  BW_FORM_NOISE };
  Sums *blocks = g_new0 (Sums, n_blocks);
  float scores[N_SCORES][BLOCK] = { 0 };

  for (gssize block = 0; block < n_blocks; block++) {
    const int count = (int) MIN (BLOCK, usable->n - block * BLOCK);

    score_block (usable->lengths + block * BLOCK, scores);
    for (int i = 0; i < count && self->ecg != NULL; i++)
      for (gsize k = 0; k < G_N_ELEMENTS (forms); k++)
        scores[N_TIMING_SCORES + k][i] =
            bw_beat_form (&self->ecg[usable->beats[block * BLOCK + i]], forms[k]);
    for (int k = 0; k < N_SCORES; k++)
      for (int i = 0; i < count; i++)
        blocks[block].scores[k] += scores[k][i];
    blocks[block].n = (float) count;
  }
  return blocks;
}

/* The logarithm of the odds that the block is fibrillation. */
static float
weigh_block (const BwClassing *self, const Usable *usable, const Sums *blocks, gssize n_blocks,
             gssize block)
{
  const int n_scores = self->ecg != NULL ? N_SCORES : N_TIMING_SCORES;
  const gssize middle = MIN (block * BLOCK + BLOCK / 2, usable->n - 1);
  float inputs[G_N_ELEMENTS (reaches) * N_SCORES + 1];
  int n_inputs = 0;
  Sums sums = { 0 };
  float chances[2];

  for (gsize view = 0; view < G_N_ELEMENTS (reaches); view++) {
    for (gssize k = MAX (block - reaches[view], 0); k <= MIN (block + reaches[view], n_blocks - 1);
         k++) {
      if (view > 0 && ABS (k - block) <= reaches[view - 1])
        continue;
      for (int i = 0; i < N_SCORES; i++)
        sums.scores[i] += blocks[k].scores[i];
      sums.n += blocks[k].n;
    }
    for (int i = 0; i < n_scores; i++)
      inputs[n_inputs + i] = sums.scores[i] / sums.n;
    inputs[n_inputs + LENGTH] -= self->timing->typical;
    n_inputs += n_scores;
    /* A rhythm this steady needs no model, and most rhythms are. */
    if (view == 1 && sums.scores[LIKE_LAST] > STEADY_SCORE * sums.n)
      return -MOST_EVIDENCE;
    if (view == 1 && self->species->swings &&
        sums.scores[LENGTH] / sums.n > self->timing->typical - logf (SWINGING_LEAST_RATE))
      return -MOST_EVIDENCE;
  }
  inputs[n_inputs++] = 10 / sums.n;
  bw_model_ask (self->ecg != NULL ? &bw_model_irregular_ecg : &bw_model_irregular_timing,
                self->observer, self->timing->time_s[usable->beats[middle]], inputs, n_inputs,
                chances);

  const float evidence = logf ((chances[1] + 1e-6F) / (chances[0] + 1e-6F));

  return CLAMP (evidence, -MOST_EVIDENCE, MOST_EVIDENCE);
}

/* Turns each block's evidence into 1 for fibrillation, or 0. */
static void
find_course (float *evidence, gssize n_blocks)
{
  float lead = 0;

  /* Forwards, how far the best course that ends in fibrillation leads the best that does not. */
  for (gssize i = 0; i < n_blocks; i++)
    lead = evidence[i] += CLAMP (lead, -SWITCH_COST, SWITCH_COST);
  for (gssize i = n_blocks, irregular = lead > 0; i-- > 0;) {
    if (fabsf (evidence[i]) > SWITCH_COST)
      irregular = evidence[i] > 0;
    evidence[i] = (float) irregular;
  }
}

void
bw_irregularity_find (const BwClassing *classing)
{
  const gssize n = classing->timing->n;
  g_autofree float *lengths = g_new0 (float, n + PADDING + BLOCK);
  g_autofree guint *beats = g_new (guint, n);
  Usable usable = { .lengths = lengths + PADDING, .beats = beats };

  list_usable (classing, &usable);
  if (usable.n < (classing->ecg != NULL ? LEAST_ECG_INTERVALS : LEAST_TIMING_INTERVALS))
    return;

  const gssize n_blocks = (usable.n + BLOCK - 1) / BLOCK;
  g_autofree Sums *blocks = sum_blocks (classing, &usable, n_blocks);
  g_autofree float *course = g_new (float, n_blocks);

  for (gssize i = 0; i < n_blocks; i++)
    course[i] = weigh_block (classing, &usable, blocks, n_blocks, i);
  find_course (course, n_blocks);
  for (gssize block = 0; block < n_blocks; block++) {
    const gssize first = block > 0 ? beats[block * BLOCK] : 0;
    const gssize end = block + 1 < n_blocks ? beats[(block + 1) * BLOCK] : n;

    for (gssize i = first; i < end && course[block] > 0; i++)
      if (classing->classes[i] != BW_CLASS_P)
        classing->flags[i] |= BW_BEAT_IRREGULAR;
  }
}
