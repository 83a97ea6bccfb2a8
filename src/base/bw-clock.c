/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads and writes dates and times in the forms that files use. */

#include "base/bw-clock.h"

#include <math.h>
#include <string.h>

#define DAY_S 86400
/* g_date_get_julian() of 1 January 1970. */
#define UNIX_JULIAN_DAY 719163
/* Two-digit years from here up are last century's, as in EDF. */
#define CENTURY_PIVOT 85
#define MOST_PARTS 7

/* A run of digits, or a month's name, with the character after it. */
typedef struct {
  int value;
  int n_digits;
  char next;
} Part;

typedef struct {
  Part parts[MOST_PARTS];
  int n_parts;
  /* The index of the hours, or -1. */
  int time_at;
  double fraction_s;
  /* 0, or 12 for the afternoon; -1 on a 24-hour clock. */
  int half_day;
} Spelling;

static int
month_named (const char *word, gsize length)
{
  /* Beginnings in English, German, French, Spanish, Italian, Portuguese and Dutch. */
  static const char *const months[12][5] = {
    { "jan", "ene", "gen", "jän" },
    { "feb", "fév", "fev" },
    { "mar", "mär", "mrz", "mrt", "maa" },
    { "apr", "avr", "abr" },
    { "may", "mai", "mag", "mei" },
    { "jun", "juin", "giu" },
    { "jul", "juil", "lug" },
    { "aug", "aoû", "ago" },
    { "sep", "set" },
    { "oct", "okt", "ott", "out" },
    { "nov" },
    { "dec", "dez", "déc", "dic" },
  };

  for (int month = 0; month < 12; month++)
    for (gsize i = 0; i < G_N_ELEMENTS (months[0]) && months[month][i] != NULL; i++)
      if (length >= strlen (months[month][i]) &&
          g_ascii_strncasecmp (word, months[month][i], strlen (months[month][i])) == 0)
        return month + 1;
  return 0;
}

static gboolean
word_in (const char *word, gsize length, const char *const *list)
{
  for (; *list != NULL; list++)
    if (strlen (*list) == length && g_ascii_strncasecmp (word, *list, length) == 0)
      return TRUE;
  return FALSE;
}

static const char *
scan_word (const char *at, const char *end, Spelling *spelling, BwStamp *stamp)
{
  static const char *const morning[] = { "am", "a.m.", "午前", NULL };
  static const char *const afternoon[] = { "pm", "p.m.", "午後", NULL };
  static const char *const utc[] = { "z", "utc", "gmt", NULL };
  static const char *const fillers[] = { "t",       "at",        "de",       "st",     "nd",
                                         "rd",      "th",        "mon",      "tue",    "wed",
                                         "thu",     "fri",       "sat",      "sun",    "monday",
                                         "tuesday", "wednesday", "thursday", "friday", "saturday",
                                         "sunday",  "年",        "月",       "日",     NULL };
  const char *word = at;

  if (end - at >= 4 && at[1] == '.' && at[3] == '.')
    at += 4;
  while (at < end && (g_ascii_isalpha (*at) || (guchar) *at >= 0x80))
    at++;

  const gsize length = at - word;

  if (word_in (word, length, fillers))
    return at;
  if (word_in (word, length, morning))
    spelling->half_day = 0;
  else if (word_in (word, length, afternoon))
    spelling->half_day = 12;
  else if (word_in (word, length, utc))
    stamp->has_zone = TRUE;
  else if (month_named (word, length) > 0 && spelling->n_parts < 2)
    spelling->parts[spelling->n_parts++] = (Part){ month_named (word, length), 0, ' ' };
  else
    return NULL;
  return at;
}

static const char *
scan_digits (const char *at, const char *end, Part *part)
{
  *part = (Part){ 0 };
  for (; at < end && g_ascii_isdigit (*at) && part->n_digits < 9; at++, part->n_digits++)
    part->value = 10 * part->value + (*at - '0');
  if (at < end)
    part->next = *at;
  return at;
}

static const char *
scan_zone (const char *at, const char *end, BwStamp *stamp)
{
  const int sign = *at == '-' ? -1 : 1;
  Part hours;
  Part minutes = { 0 };

  at = scan_digits (at + 1, end, &hours);
  if (hours.n_digits == 4) {
    minutes.value = hours.value % 100;
    hours.value /= 100;
  } else if (hours.next == ':') {
    at = scan_digits (at + 1, end, &minutes);
  }
  if (hours.n_digits == 0 || hours.value > 14 || minutes.value > 59)
    return NULL;
  stamp->has_zone = TRUE;
  stamp->zone_s = sign * (3600 * hours.value + 60 * minutes.value);
  return at;
}

/* Splits 20250304 or 091500 into its three parts. */
static void
add_compact (Spelling *spelling, Part whole)
{
  Part *parts = spelling->parts + spelling->n_parts;

  parts[0] = (Part){ whole.value / 10000, whole.n_digits - 4, '-' };
  parts[1] = (Part){ whole.value / 100 % 100, 2, '-' };
  parts[2] = (Part){ whole.value % 100, 2, whole.next };
  spelling->n_parts += 3;
}

static const char *
scan_number (const char *at, const char *end, Spelling *spelling)
{
  Part part;

  at = scan_digits (at, end, &part);
  if (spelling->n_parts >= MOST_PARTS - 1)
    return NULL;
  if (spelling->time_at < 0 && (part.next == ':' || spelling->n_parts == 3))
    spelling->time_at = spelling->n_parts;

  if ((part.n_digits == 8 && spelling->n_parts == 0 && at < end) ||
      (part.n_digits == 6 && spelling->n_parts == 3))
    add_compact (spelling, part);
  else if (part.n_digits <= 4)
    spelling->parts[spelling->n_parts++] = part;
  else
    return NULL;

  const int n_time_parts = spelling->time_at < 0 ? 0 : spelling->n_parts - spelling->time_at;
  const gboolean in_seconds =
      n_time_parts == 3 || (n_time_parts == 2 && spelling->time_at == 0 && part.next != ':');

  if (in_seconds && end - at > 1 && (*at == '.' || *at == ',' || *at == ':') &&
      g_ascii_isdigit (at[1])) {
    double place = 0.1;

    for (at++; at < end && g_ascii_isdigit (*at); at++) {
      spelling->fraction_s += place * (*at - '0');
      place *= 0.1;
    }
    spelling->parts[spelling->n_parts - 1].next = '.';
  }
  return at;
}

static gboolean
read_time (const Spelling *spelling, BwStamp *stamp)
{
  const Part *parts = spelling->parts + spelling->time_at;
  const int n = spelling->n_parts - spelling->time_at;
  int hours = parts[0].value;

  if (n < 2 || n > 3 || parts[1].value > 59 || (n == 3 && parts[2].value > 60))
    return FALSE;
  if (spelling->half_day >= 0)
    hours = hours % 12 + spelling->half_day;
  stamp->has_time = TRUE;
  /* 12:30.5 is minutes and seconds, as stopwatches and spreadsheets write them. */
  if (n == 2 && spelling->time_at == 0 && (parts[1].next == '.' || parts[1].next == ','))
    stamp->time_s = 60.0 * parts[0].value + parts[1].value;
  else
    stamp->time_s = 3600.0 * hours + 60.0 * parts[1].value + (n == 3 ? parts[2].value : 0);
  stamp->time_s += spelling->fraction_s;
  return TRUE;
}

static gboolean
read_date (const Part *parts, BwDateOrder order, BwStamp *stamp)
{
  const gboolean in_figures =
      parts[0].n_digits > 0 && parts[1].n_digits > 0 && (guchar) parts[0].next < 0x80;

  /* Three numbers in a row of a table are no date. */
  if (in_figures && (parts[0].next != parts[1].next || strchr ("-/._", parts[0].next) == NULL))
    return FALSE;

  if (parts[0].n_digits == 4)
    order = BW_DATE_ORDER_YMD;
  else if (parts[0].n_digits == 0)
    order = BW_DATE_ORDER_MDY;
  /* Nobody writes the month first with dots. */
  else if (parts[1].n_digits == 0 || (order == BW_DATE_ORDER_UNKNOWN && parts[0].next == '.'))
    order = BW_DATE_ORDER_DMY;

  const Part *year = &parts[order == BW_DATE_ORDER_YMD ? 0 : 2];

  stamp->has_date = TRUE;
  stamp->order_open = order == BW_DATE_ORDER_UNKNOWN;
  stamp->month = parts[order == BW_DATE_ORDER_MDY ? 0 : 1].value;
  stamp->day = parts[order == BW_DATE_ORDER_YMD ? 2 : order == BW_DATE_ORDER_MDY].value;
  stamp->year = year->value;
  if (year->n_digits == 2)
    stamp->year += year->value >= CENTURY_PIVOT ? 1900 : 2000;
  return (year->n_digits == 2 || year->n_digits == 4) && stamp->day >= 1 && stamp->day <= 31 &&
         stamp->month >= 1 && stamp->month <= (stamp->order_open ? 31 : 12);
}

gboolean
bw_stamp_parse (const char *text, const char *end, BwDateOrder order, BwStamp *stamp)
{
  Spelling spelling = { .time_at = -1, .half_day = -1 };
  const char *at = text;

  *stamp = (BwStamp){ 0 };
  while (at != NULL && at < end) {
    const gboolean after_time =
        spelling.time_at >= 0 && spelling.n_parts > spelling.time_at + 1 &&
        spelling.parts[spelling.n_parts - 1].next != '\0' &&
        (spelling.parts[spelling.time_at].next == ':' || spelling.n_parts == 6);

    if (g_ascii_isdigit (*at))
      at = scan_number (at, end, &spelling);
    else if (after_time && (*at == '+' || *at == '-'))
      at = scan_zone (at, end, stamp);
    else if (g_ascii_isalpha (*at) || (guchar) *at >= 0x80)
      at = scan_word (at, end, &spelling, stamp);
    else if (*at != '\0' && strchr (at == text ? "[" : " -/.:,_]", *at) != NULL)
      at++;
    else
      return FALSE;
  }

  const int n_date_parts = spelling.time_at < 0 ? spelling.n_parts : spelling.time_at;

  if (at == NULL || spelling.n_parts == 0 || (n_date_parts != 0 && n_date_parts != 3))
    return FALSE;
  return (spelling.time_at < 0 || read_time (&spelling, stamp)) &&
         (n_date_parts == 0 || read_date (spelling.parts, order, stamp));
}

double
bw_stamp_wall_s (const BwStamp *stamp)
{
  GDate date;

  if (!stamp->has_date)
    return stamp->time_s;
  if (stamp->year < 1 || stamp->year > 9000 || stamp->month < 1 || stamp->month > 12 ||
      stamp->day < 1 || stamp->day > 31 ||
      !g_date_valid_dmy (stamp->day, stamp->month, stamp->year))
    return NAN;
  g_date_clear (&date, 1);
  g_date_set_dmy (&date, stamp->day, stamp->month, stamp->year);
  return ((double) g_date_get_julian (&date) - UNIX_JULIAN_DAY) * DAY_S + stamp->time_s;
}

GDateTime *
bw_clock_from_stamp (const BwStamp *stamp)
{
  BwStamp settled = *stamp;

  if (stamp->order_open && stamp->month > 12) {
    settled.month = stamp->day;
    settled.day = stamp->month;
  } else if (stamp->order_open && stamp->day <= 12 && stamp->day != stamp->month) {
    return NULL;
  }
  if (!stamp->has_date || isnan (bw_stamp_wall_s (&settled)) ||
      !(stamp->time_s >= 0 && stamp->time_s < DAY_S))
    return NULL;

  g_autoptr (GTimeZone) zone =
      stamp->has_zone ? g_time_zone_new_offset (stamp->zone_s) : g_time_zone_new_local ();
  const int minutes = (int) (stamp->time_s / 60);
  g_autoptr (GDateTime) minute = g_date_time_new (zone, settled.year, settled.month, settled.day,
                                                  minutes / 60, minutes % 60, 0);

  return minute != NULL
             ? g_date_time_add (minute, llround ((stamp->time_s - 60.0 * minutes) * G_USEC_PER_SEC))
             : NULL;
}

GDateTime *
bw_clock_parse (const char *text)
{
  BwStamp stamp;

  return bw_stamp_parse (text, text + strlen (text), BW_DATE_ORDER_UNKNOWN, &stamp)
             ? bw_clock_from_stamp (&stamp)
             : NULL;
}

GDateTime *
bw_clock_find (const char *text)
{
  g_autoptr (GRegex) regex =
      g_regex_new ("(?<!\\d)(?:(?:19|20)\\d\\d[-/._]\\d\\d?[-/._]\\d\\d?|\\d\\d?[./]\\d\\d?[./"
                   "]\\d{4}|(?:19|20)\\d{6})[ T_]+"
                   "(?:\\d\\d?[-:._]\\d\\d[-:._]\\d\\d(?:\\.\\d+)?|\\d\\d?:\\d\\d|\\d{6})(?: "
                   "?[AP]M)?(?:Z| ?[-+]\\d\\d:?\\d\\d)?(?!\\d)",
                   G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  if (!g_regex_match (regex, text, 0, &match))
    return NULL;

  g_autofree char *found = g_match_info_fetch (match, 0);

  return bw_clock_parse (found);
}

GDateTime *
bw_clock_from_unix (double unix_s)
{
  if (!(fabs (unix_s) < 2e11))
    return NULL;

  g_autoptr (GDateTime) second = g_date_time_new_from_unix_local ((gint64) floor (unix_s));

  return second != NULL
             ? g_date_time_add (second, 1000 * llround (1000 * (unix_s - floor (unix_s))))
             : NULL;
}

double
bw_clock_to_unix (GDateTime *clock)
{
  return (double) g_date_time_to_unix (clock) + g_date_time_get_microsecond (clock) / 1e6;
}

char *
bw_clock_to_string (GDateTime *clock)
{
  const int milliseconds = g_date_time_get_microsecond (clock) / 1000;
  g_autofree char *seconds = g_date_time_format (clock, "%Y-%m-%dT%H:%M:%S");
  g_autoptr (GDateTime) read_back = bw_clock_parse (seconds);
  GString *text = g_string_new (seconds);

  if (milliseconds != 0)
    g_string_append_printf (text, ".%03d", milliseconds);
  if (read_back == NULL || g_date_time_to_unix (read_back) != g_date_time_to_unix (clock)) {
    g_autofree char *zone = g_date_time_format (clock, "%:z");

    g_string_append (text, zone);
  }
  return g_string_free (text, FALSE);
}

double
bw_wall_clock_to_unix (BwWallClock *self, double wall_s)
{
  /* Clocks change only on a quarter hour, so the zone is asked once for each. */
  const double quarter = floor (wall_s / 900) + 0.5;

  if (isnan (wall_s))
    return NAN;
  if (quarter != self->quarter) {
    g_autoptr (GTimeZone) zone = g_time_zone_new_local ();

    for (int i = 0; i < 2; i++) {
      gint64 time = (gint64) wall_s;
      const int interval = g_time_zone_adjust_time (
          zone, i == 0 ? G_TIME_TYPE_DAYLIGHT : G_TIME_TYPE_STANDARD, &time);

      self->offsets_s[i] = g_time_zone_get_offset (zone, interval);
    }
    self->quarter = quarter;
  }

  /* An hour that the clock shows twice is the second one once the first has gone by. */
  const double first_s = wall_s - MAX (self->offsets_s[0], self->offsets_s[1]);
  const double second_s = wall_s - MIN (self->offsets_s[0], self->offsets_s[1]);

  self->last_unix_s = first_s < self->last_unix_s - 60 ? second_s : first_s;
  return self->last_unix_s;
}
