/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Slow readings at rising times, such as a room's temperature. */

#include "base/bw-series.h"

#include <math.h>

BwSeries *
bw_series_new (BwRole role, const char *unit)
{
  BwSeries *self = g_new0 (BwSeries, 1);

  self->role = role;
  self->unit = g_ascii_strcasecmp (unit, "degC") == 0 ? g_strdup ("°C") : g_strdup (unit);
  self->times_s = g_array_new (FALSE, FALSE, sizeof (double));
  self->values = g_array_new (FALSE, FALSE, sizeof (float));
  return self;
}

void
bw_series_free (BwSeries *self)
{
  g_free (self->unit);
  g_array_unref (self->times_s);
  g_array_unref (self->values);
  g_free (self);
}

void
bw_series_add (BwSeries *self, double time_s, double value)
{
  const guint n = self->times_s->len;

  if (!(fabs (value) < BW_MAX_SAMPLE) ||
      !(time_s > (n > 0 ? g_array_index (self->times_s, double, n - 1) : -INFINITY)))
    return;

  const float narrow = (float) value;

  g_array_append_val (self->times_s, time_s);
  g_array_append_val (self->values, narrow);
}

GPtrArray *
bw_series_list_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) bw_series_free);
}

const BwSeries *
bw_series_list_find (const GPtrArray *list, BwRole role)
{
  for (guint i = 0; i < list->len; i++)
    if (((const BwSeries *) list->pdata[i])->role == role)
      return list->pdata[i];
  return NULL;
}
