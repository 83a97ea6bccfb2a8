/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The lead codes and time stamps that hospital formats have in common. */

#include "formats/clinical/bw-cart-codes.h"

#include "base/bw-number.h"
#include "formats/bw-patient-fields.h"

#define DIGITS "0123456789"

static const char *const lead_names[] = {
  [1] = "I",    "II",  "V1",  "V2",  "V3",   "V4", "V5", "V6",  "V7",  "V2R",
  "V3R",        "V4R", "V5R", "V6R", "V7R",  "X",  "Y",  "Z",   "CC5", "CM5",
  [61] = "III", "aVR", "aVL", "aVF", "-aVR", "V8", "V9", "V8R", "V9R",
};

const char *
bw_cart_lead_name (guint code)
{
  return code < G_N_ELEMENTS (lead_names) ? lead_names[code] : NULL;
}

const char *
bw_cart_lead_spelling (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (lead_names); i++)
    if (lead_names[i] != NULL && g_ascii_strcasecmp (lead_names[i], name) == 0)
      return lead_names[i];
  return name;
}

BwSex
bw_cart_sex (guint code)
{
  static const BwSex sexes[] = { BW_SEX_UNKNOWN, BW_SEX_MALE, BW_SEX_FEMALE };

  return code < G_N_ELEMENTS (sexes) ? sexes[code] : BW_SEX_UNKNOWN;
}

static int
number_at (const char *digits, int n)
{
  int number = 0;

  for (int i = 0; i < n; i++)
    number = 10 * number + g_ascii_digit_value (digits[i]);
  return number;
}

GDateTime *
bw_cart_parse_time (const char *text)
{
  if (text == NULL || strspn (text, DIGITS) < strlen ("YYYYMMDDhhmm"))
    return NULL;

  const char *seconds = text + strlen ("YYYYMMDDhhmm");
  const char *zone = seconds + strspn (seconds, DIGITS ".");
  double second = 0;

  if (zone > seconds && !bw_number_parse_range (seconds, zone, '.', &second))
    return NULL;

  BwStamp stamp = {
    .has_date = TRUE,
    .year = number_at (text, 4),
    .month = number_at (text + 4, 2),
    .day = number_at (text + 6, 2),
    .time_s = 3600.0 * number_at (text + 8, 2) + 60.0 * number_at (text + 10, 2) + second,
  };

  if ((*zone == '+' || *zone == '-') && strspn (zone + 1, DIGITS) >= 4) {
    stamp.zone_s =
        (*zone == '-' ? -60 : 60) * (60 * number_at (zone + 1, 2) + number_at (zone + 3, 2));
    stamp.has_zone = ABS (stamp.zone_s) <= BW_CART_MOST_ZONE_S;
  }
  return bw_clock_from_stamp (&stamp);
}

void
bw_cart_set_birth_date (BwSource *source, const char *text)
{
  char digits[sizeof "YYYYMMDD"] = "";
  gsize n = 0;

  for (; text != NULL && n < sizeof digits - 1 && (g_ascii_isdigit (*text) || *text == '-'); text++)
    if (*text != '-')
      digits[n++] = *text;
  if (n == sizeof digits - 1)
    bw_source_set_birth_date (source, number_at (digits, 4), number_at (digits + 4, 2),
                              number_at (digits + 6, 2));
}
