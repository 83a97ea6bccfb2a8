/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What devices write above their tables: the rate, the start, and what the columns are. */

#include "formats/text/bw-table-preamble.h"

#include <glib/gi18n.h>
#include <json-glib/json-glib.h>
#include <math.h>

#include "base/bw-error.h"
#include "base/bw-number.h"
#include "formats/text/bw-lab-exports.h"

#define EMPATICA_PULSE_HZ 64
/* A later year is another calendar's, such as the Thai. */
#define FIRST_FOREIGN_YEAR 2100

static char *
match_first (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, text, 0, &match) ? g_match_info_fetch (match, 1) : NULL;
}

static gboolean
is_epoch (double value)
{
  return value > 5e8 && value < 5e9;
}

#define NUMBER "(\\d+(?:[.,]\\d+)?)"
#define GAP "[\\s\\x{a0}\\x{202f}]*"
#define HERTZ                                                                                                                  \
  "(?:hz|hertz|herz|hercios|hertsiä|χερτζ|herc\\w*|гц|герц\\w*|ヘルツ|赫兹|赫茲|헤르츠|هرتز|הרץ|" \
  "เฮิรตซ์)"
#define RATE_KEY                                                                                   \
  "(?:\\bfs\\b|\\bsr\\b|sampl\\w*[ "                                                               \
  "_-]*(?:rate|freq\\w*)|abtast\\w*|échantillonnage|muestreo|サンプリング\\w*|采样率)"
#define OTHER_EVENT                                                                                \
  "(\\bende?\\b|\\bfin\\b|stop|export|print|birth|\\bdob\\b|geburt|naiss|nacim|duration|dauer|"    \
  "length|生年|終了)"
#define FILTER_WORD "(filt|notch|mains|pass|cut|line|hum|band|netz|secteur|フィルタ)"

/* Lines such as “ECG sampling rate” and “ACC sampling rate” may stand side by side. */
static int
rank_of_rate (const char *line)
{
  g_autofree char *before = match_first ("^(.{0,40}?)" RATE_KEY, line);
  const BwRole role = bw_label_role (before != NULL ? before : "", "");

  return role >= BW_ROLE_ECG && role <= BW_ROLE_SURFACE ? 3 : 1 + (role == BW_ROLE_UNKNOWN);
}

/* A rate is known by its key or, since watches translate the key, by being the only figure in
 * hertz that is not a filter's. Two that have an equal claim leave it open. Returns whether it was
 * given in hertz. */
static gboolean
read_rate (BwTable *self)
{
  gboolean said_hertz = FALSE;
  int best_rank = -1;

  for (guint i = 0; i < self->preamble->len; i++) {
    const char *line = self->preamble->pdata[i];
    g_autofree char *keyed =
        match_first (RATE_KEY "(?: ?[(\\[]hz[)\\]])?[\\s\"',;:=|]*" NUMBER, line);
    g_autofree char *in_khz = match_first ("\\d" GAP "(khz)", line);
    g_autofree char *in_hz = match_first (NUMBER GAP HERTZ, line);
    g_autofree char *filter = match_first (FILTER_WORD, line);
    const int rank = keyed != NULL ? rank_of_rate (line) : 0;
    double rate_hz;

    if ((keyed == NULL && (in_hz == NULL || filter != NULL)) || rank < best_rank ||
        !bw_number_parse (keyed != NULL ? keyed : in_hz, &rate_hz))
      continue;
    rate_hz *= keyed != NULL && in_khz != NULL ? 1000 : 1;
    self->rate_hz = rank > best_rank || rate_hz == self->rate_hz ? rate_hz : 0;
    said_hertz = in_hz != NULL;
    best_rank = rank;
  }
  return said_hertz && self->rate_hz > 0;
}

/* Whether the rate stands in two cells, as “511;875 Hertz” does. */
static gboolean
find_split_rate (const BwTable *self)
{
  for (guint i = 0; i < self->preamble->len; i++) {
    const char *line = self->preamble->pdata[i];
    g_autofree char *decimals = match_first ("(\\d" GAP HERTZ ")", line);
    g_autofree char *whole = match_first ("[,;\\t|][\\s\"]*(\\d{3})[\\s\"]*[,;\\t|]", line);

    if (decimals != NULL && whole != NULL &&
        (self->columns->len > 1 || g_ascii_strtod (whole, NULL) != floor (self->rate_hz)))
      return TRUE;
  }
  return FALSE;
}

/* Apple's watches give one column, and its unit in a line such as “Unit,µV”. */
static gboolean
read_watch_unit (BwTable *self, GError **error)
{
  for (guint i = 0; i < self->preamble->len; i++) {
    g_autofree char *unit = match_first ("(?:^|[,;\\t|])\\s*\"?([µμum]V|мкВ)\"?\\s*(?:[,;\\t|]|$)",
                                         self->preamble->pdata[i]);

    if (unit != NULL && find_split_rate (self))
      return BW_FAIL (error, BW_ERROR_UNREADABLE,
                      _ ("A spreadsheet has split this file’s numbers at their decimal commas. "
                         "Open the file as the watch exported it."));
    if (unit != NULL && self->columns->len == 1)
      bw_column_set_label (BW_COLUMN (self, 0), "ECG", bw_unit_millivolts (unit) < 1 ? "uV" : "mV");
  }
  return TRUE;
}

/* PhysioZoo lists its channels in YAML, each with a type, a name and a unit. */
static void
read_physiozoo (BwTable *self)
{
  g_autofree char *type = NULL;
  int index = -1;

  for (guint i = 0; i < self->preamble->len; i++) {
    const char *line = self->preamble->pdata[i];
    g_autofree char *new_type = match_first ("^[\\s\"]*-\\s*type:\\s*(\\w+)", line);
    g_autofree char *name = match_first ("^[\\s\"]*name:\\s*([^\"]*)", line);
    g_autofree char *unit = match_first ("^[\\s\"]*unit:\\s*([^\\s\"]*)", line);
    g_autofree char *off = match_first ("^[\\s\"]*enable:\\s*(no)", line);

    if (new_type != NULL) {
      g_free (type);
      type = g_steal_pointer (&new_type);
      index++;
    }
    if (index < 0 || index >= (int) self->columns->len)
      continue;

    BwColumn *column = BW_COLUMN (self, index);
    const BwRole role = bw_label_role (type, "");

    bw_column_set_label (column, name != NULL ? name : column->label,
                         unit != NULL ? unit : column->unit);
    column->role = role != BW_ROLE_UNKNOWN ? role : BW_ROLE_OTHER;
    if (off != NULL)
      *type = '\0';
  }
}

static const char *
string_at (JsonReader *reader, const char *member, int index)
{
  const char *text = NULL;

  if (json_reader_read_member (reader, member) && index < 0) {
    text = json_reader_get_string_value (reader);
  } else if (index >= 0 && json_reader_is_array (reader)) {
    if (json_reader_read_element (reader, index))
      text = json_reader_get_string_value (reader);
    json_reader_end_element (reader);
  }
  json_reader_end_member (reader);
  return text;
}

/* OpenSignals describes each device in JSON; a column's label leads to its sensor. */
static void
read_opensignals (BwTable *self, const char *json, BwSource *source)
{
  g_autoptr (JsonNode) root =
      bw_json_is_plain_object (json, strlen (json)) ? json_from_string (json, NULL) : NULL;

  if (root == NULL || !JSON_NODE_HOLDS_OBJECT (root))
    return;

  g_autoptr (JsonReader) reader = json_reader_new (root);

  if (!json_reader_read_element (reader, 0) || !json_reader_is_object (reader))
    return;
  for (guint i = 0; i < self->columns->len; i++) {
    const char *name = string_at (reader, "column", (int) i);
    const char *sensor = NULL;

    for (int k = 0; name != NULL && string_at (reader, "label", k) != NULL; k++)
      if (g_str_equal (string_at (reader, "label", k), name))
        sensor = string_at (reader, "sensor", k);

    g_autofree char *label = g_strjoin (" ", name != NULL ? name : "", sensor, NULL);

    bw_column_set_label (BW_COLUMN (self, i), label, "");
    /* The digital pins are no signal. */
    if (sensor == NULL && BW_COLUMN (self, i)->role != BW_ROLE_INDEX)
      BW_COLUMN (self, i)->role = BW_ROLE_OTHER;
  }

  g_autofree char *moment =
      g_strjoin (" ", "", string_at (reader, "date", -1), string_at (reader, "time", -1), NULL);

  if (source->start == NULL)
    source->start = bw_clock_parse (g_strstrip (moment));
}

static double
first_number (const BwTable *self, const GPtrArray *sample, guint line, guint *n_cells)
{
  const char *text = line < sample->len ? sample->pdata[line] : "";
  BwCell cell;
  double value;

  *n_cells = bw_row_split (text, strlen (text), self->separator, &cell, 1);
  return *n_cells > 0 && bw_cell_read_number (cell, self->decimal, &value) == BW_CELL_NUMBER ? value
                                                                                             : NAN;
}

/* Empatica starts with the Unix time, and then “IBI” beside it or the rate below it. */
static void
read_empatica (BwTable *self, const GPtrArray *sample, BwSource *source)
{
  double values[3] = { NAN, NAN, NAN };
  guint lines[3] = { 0 };
  guint n_cells;

  for (guint line = self->first_line - 1, n = 0; line < sample->len && n < 3; line++) {
    values[n] = first_number (self, sample, line, &n_cells);
    lines[n] = line;
    n += n_cells > 0;
  }
  if (is_epoch (values[0]) && values[1] > 0 && values[1] <= 1000 && !is_epoch (values[2])) {
    source->start = bw_clock_from_unix (values[0]);
    self->rate_hz = values[1];
    self->first_line = lines[1] + 2;
    for (guint i = 0; i < self->columns->len; i++)
      bw_column_set_label (
          BW_COLUMN (self, i),
          self->rate_hz == EMPATICA_PULSE_HZ ? "BVP" : "Empatica EDA, ACC, HR or TEMP", "");
  } else if (self->columns->len == 2 && BW_COLUMN (self, 1)->role == BW_ROLE_INTERVAL &&
             bw_number_parse (BW_COLUMN (self, 0)->label, &values[0]) && is_epoch (values[0])) {
    source->start = bw_clock_from_unix (values[0]);
    bw_column_set_label (BW_COLUMN (self, 0), "Time", "s");
  }
}

/* The first moment that is not some other event's. Its date and its time may have a line each. */
static GDateTime *
find_start (const BwTable *self)
{
  g_autofree char *date = NULL;

  for (guint i = 0; i < self->preamble->len; i++) {
    const char *line = self->preamble->pdata[i];
    g_autofree char *other = match_first ("^[^\\d]*" OTHER_EVENT "[^\\d]*\\d", line);
    g_autofree char *own = match_first ("^[^\\d]*(start|begin|record)", line);
    g_autofree char *value =
        match_first ("^[^\\d:,;=\\t]*[:,;=\\t][\\s\"]*(.*\\d(?: ?[AP]M)?)[\\s\",;]*$", line);
    BwStamp stamp;

    if (other != NULL && (own == NULL || g_ascii_strcasecmp (own, "record") == 0))
      continue;

    GDateTime *start = bw_lab_export_find_clock (line);

    if (start == NULL && value != NULL &&
        bw_stamp_parse (value, value + strlen (value), BW_DATE_ORDER_UNKNOWN, &stamp) &&
        stamp.year < FIRST_FOREIGN_YEAR) {
      g_autofree char *moment =
          g_strjoin (" ", stamp.has_date || date == NULL ? "" : date, value, NULL);

      if (stamp.has_time && (stamp.has_date || date != NULL))
        start = bw_clock_parse (g_strstrip (moment));
      else if (stamp.has_date && date == NULL)
        date = g_steal_pointer (&value);
    }
    if (start != NULL)
      return start;
  }
  return NULL;
}

gboolean
bw_table_read_preamble (BwTable *self, const GPtrArray *sample, BwSource *source, GError **error)
{
  g_autofree char *name = g_path_get_basename (source->path);

  if (read_rate (self) && !read_watch_unit (self, error))
    return FALSE;
  read_physiozoo (self);
  bw_lab_export_read_preamble (self);
  read_empatica (self, sample, source);
  for (guint i = 0; i < self->preamble->len; i++) {
    const char *line = self->preamble->pdata[i];
    g_autofree char *kubios = match_first ("(export - kubios)", line);

    if (g_str_has_prefix (line, "# {"))
      read_opensignals (self, line + 2, source);
    if (kubios != NULL && self->columns->len == 1)
      bw_column_set_label (BW_COLUMN (self, 0), "", "");
    /* In a row of labels, “Subject” heads a column and names nobody. */
    if (i + 1 < self->preamble->len || bw_row_is_comment (line) || self->columns->len == 1)
      bw_source_read_remarks (source, line);
  }
  if (source->start == NULL)
    source->start = find_start (self);
  if (source->start == NULL)
    source->start = bw_clock_find (name);
  return TRUE;
}
