/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells from a channel's label and unit what it holds. */

#include "formats/bw-label.h"

#include <string.h>

/* Each of these may head a rate or a wave. */
#define PULSE_WORDS "pulse puls pouls pulso"

/* Words are lower case and without accents. One that begins with “*” matches inside a longer word,
 * and one with “^” at the start of the label. The first row that matches wins, so “ECG quality” is
 * no ECG and “RR time” is no interval. */
static const struct {
  BwRole role;
  const char *words;
} vocabulary[] = {
  { BW_ROLE_DOUBT, "blocker" },
  { BW_ROLE_OTHER,
    "*eeg *eog *emg acc accel *accelero *gyro mag marker event events *annotation status "
    "quality error contact battery ambient abp art bp nbp *nbp nibp cvp pap icp *spo *sao *saturat "
    "co hrv qt qtc pr pq ^qrsint ^qrsdur position steps activity *加速度 *脳波" },
  { BW_ROLE_SKIN, "eda gsr *skinconduct *electroderm *galvanic *hautleit *皮膚電気" },
  { BW_ROLE_HEART_RATE, "hr bpm fhr *heartrate *pulserate *herzfrequenz *frequencecardiaque "
                        "*frecuenciacardiaca *心拍数 *脈拍 *心率 *пульс" },
  { BW_ROLE_BEAT, "*beattime ^rpeak *peaktime ^rtime ^rwave *qrstime *r波" },
  { BW_ROLE_TIME, "*timestamp *datetime time timer times date elapsed epoch clock zeit "
                  "*zeitstempel uhrzeit datum temps heure *horodat tiempo fecha hora tempo ora "
                  "tijd tid czas *время *時刻 *時間 *日時 *日付 *时间 *시간" },
  { BW_ROLE_INTERVAL, "rr rri rrs ^rr nn nni ibi ppi *interval *interbeat *間隔 *间期" },
  { BW_ROLE_BEAT, "beat beats peak peaks qrs" },
  { BW_ROLE_RESPIRATION, "*resp *breath *atmung *atem *airflow flow nasal *呼吸" },
  { BW_ROLE_UTERINE, "uc ua toco *uter iup *子宮" },
  { BW_ROLE_ABDOMINAL, "aecg fecg *abdom abd *fetal *foetal *腹部" },
  { BW_ROLE_PPG, "*ppg *pleth bvp *pulsewave *脈波" },
  { BW_ROLE_PCG, "pcg *phonocard *heartsound *stetho *心音" },
  { BW_ROLE_SURFACE, "bcg scg *ballisto *radar *piezo *doppler depth *体動" },
  { BW_ROLE_ECG,
    "*ecg *ekg *electrocardio *elektrokardio *electrograph *экг *心電 *心电 *심전도 lead "
    "*ableitung *derivation *derivacion *誘導 i ii iii avr avl avf mli mlii mliii ml mcl v cm cs" },
  { BW_ROLE_TEMPERATURE, "temp *temperat *温度 *室温 *気温 *температ" },
  { BW_ROLE_HUMIDITY, "rh hum *humid *humed *feucht *umid *湿度" },
  { BW_ROLE_SOUND_LEVEL,
    "spl *soundlevel *noiselevel *schall *larm *bruit *sonore *ruido *騒音 *音量" },
  { BW_ROLE_INDEX, "index idx n no nr num seq nseq row id *samplenumber *番号" },
  { BW_ROLE_TIME, "t s sec secs seconds ms millis" },
  { BW_ROLE_HEART_RATE, PULSE_WORDS },
};

/* Lower case, no accents, and anything but a letter turned into a space. */
static char *
fold (const char *label)
{
  g_autofree char *lower = g_utf8_strdown (label, -1);
  g_autofree char *parted = g_utf8_normalize (lower, -1, G_NORMALIZE_NFKD);
  GString *folded = g_string_new (NULL);

  for (const char *at = parted; at != NULL && *at != '\0'; at = g_utf8_next_char (at)) {
    const gunichar c = g_utf8_get_char (at);

    if (!g_unichar_ismark (c))
      g_string_append_unichar (folded, g_unichar_isalpha (c) ? c : ' ');
  }

  g_autofree char *plain = g_string_free (folded, FALSE);

  return g_utf8_normalize (plain, -1, G_NORMALIZE_NFC);
}

static BwRole
role_of_words (const char *label)
{
  g_autofree char *name = g_strndup (label, label[0] != '\0' ? 1 + strcspn (label + 1, "([") : 0);
  g_autofree char *folded = fold (name);
  g_auto (GStrv) words = g_strsplit (folded, " ", -1);
  g_autofree char *joined = g_strjoinv ("", words);

  for (gsize i = 0; i < G_N_ELEMENTS (vocabulary); i++) {
    g_auto (GStrv) known = g_strsplit (vocabulary[i].words, " ", -1);

    for (char **word = known; *word != NULL; word++)
      if ((**word == '*' && strstr (joined, *word + 1) != NULL) ||
          (**word == '^' && g_str_has_prefix (joined, *word + 1)) ||
          g_strv_contains ((const char *const *) words, *word))
        return vocabulary[i].role;
  }
  return BW_ROLE_UNKNOWN;
}

static gboolean
unit_in (const char *unit, const char *list)
{
  g_autofree char *folded = fold (unit);
  g_auto (GStrv) known = g_strsplit (list, " ", -1);

  return g_strv_contains ((const char *const *) known, g_strstrip (folded));
}

BwRole
bw_label_role (const char *label, const char *unit)
{
  const BwRole role = role_of_words (label);

  if (unit_in (unit, "bpm"))
    return BW_ROLE_HEART_RATE;
  if (role != BW_ROLE_UNKNOWN)
    return role;
  if (g_str_equal (unit, "uS") || g_str_equal (unit, "µS") || g_str_equal (unit, "μS"))
    return BW_ROLE_SKIN;
  if (unit_in (unit, "db dba"))
    return BW_ROLE_SOUND_LEVEL;
  if (unit_in (unit, "degc degf celsius") || strstr (unit, "°") != NULL ||
      strstr (unit, "℃") != NULL)
    return BW_ROLE_TEMPERATURE;
  return unit_in (unit, "mmhg g mg") ? BW_ROLE_OTHER : BW_ROLE_UNKNOWN;
}

gboolean
bw_label_says_pulse (const char *label)
{
  g_autofree char *folded = fold (label);
  g_auto (GStrv) words = g_strsplit (folded, " ", -1);
  gboolean found = FALSE;

  for (char **word = words; *word != NULL; word++)
    found |= unit_in (*word, PULSE_WORDS);
  return found && strstr (folded, "rate") == NULL && strstr (folded, "bpm") == NULL;
}

gboolean
bw_role_is_environment (BwRole role)
{
  return role == BW_ROLE_TEMPERATURE || role == BW_ROLE_HUMIDITY || role == BW_ROLE_SOUND_LEVEL;
}

char *
bw_label_unit (const char *label)
{
  const char *open = label + strcspn (label, "([");

  if (*open != '\0')
    return g_strstrip (g_strndup (open + 1, strcspn (open + 1, ")]")));

  const char *last = open;

  while (last > label && strchr ("_ /", last[-1]) == NULL)
    last--;
  return g_strdup (bw_unit_seconds (last) > 0 || (last > label && bw_unit_millivolts (last) > 0 &&
                                                  !g_ascii_isdigit (open[-1]))
                       ? last
                       : "");
}

double
bw_unit_seconds (const char *unit)
{
  /* Bluetooth heart-rate straps count in 1/1024 s. */
  if (strstr (unit, "1024") != NULL)
    return 1.0 / 1024;
  if (unit_in (unit, "s sec secs second seconds sek sekunden secondes seg 秒 с"))
    return 1;
  if (unit_in (unit, "h hrs hours"))
    return 3600;
  if (unit_in (unit, "ms msec millisec millis milliseconds millisekunden ミリ秒 мс"))
    return 1e-3;
  if (unit_in (unit, "us μs usec micros microseconds"))
    return 1e-6;
  if (unit_in (unit, "ns nsec nanoseconds"))
    return 1e-9;
  return unit_in (unit, "min minutes 分") ? 60 : 0;
}

double
bw_unit_millivolts (const char *unit)
{
  if (unit_in (unit, "mv millivolt millivolts мв"))
    return 1;
  if (unit_in (unit, "uv μv microvolt microvolts мкв"))
    return 1e-3;
  return unit_in (unit, "v volt volts") ? 1e3 : 0;
}

char *
bw_label_from_bytes (const void *bytes, gsize size)
{
  g_autofree char *text = g_strndup (bytes, size);
  char *valid = g_utf8_validate (text, -1, NULL)
                    ? g_strdup (text)
                    : g_convert (text, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);

  return g_strstrip (valid != NULL ? valid : g_utf8_make_valid (text, -1));
}
