/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The routes that give the ward, and one subject's findings and wall, in words. */

#include <math.h>

#include "base/bw-json.h"
#include "charts/bw-strip.h"
#include "review/model/bw-findings.h"
#include "review/model/bw-wall.h"
#include "review/model/bw-ward.h"
#include "server/bw-phone.h"

#define TILES_A_PAGE 12
/* Of each kind, so that many mild ones cannot crowd out another kind. */
#define MOST_EPISODES 3
/* A strip grows to hold a longer episode, up to this many times its usual length. */
#define MOST_STRIP_STRETCH 2.0
#define STRIP_MARGIN_SHARE 0.4

typedef struct {
  GPtrArray *snapshots;
  /* For each snapshot, what its subject's data is doing; NULL if it is not live. */
  GPtrArray *live;
  guint n_not_shown;
  BwFilter filter;
  guint page;
} Listing;

static void
listing_free (gpointer data)
{
  Listing *self = data;

  g_ptr_array_unref (self->snapshots);
  g_ptr_array_unref (self->live);
  g_free (self);
}

static const char *
name_live_state (const BwService *service, gint64 subject_id)
{
  return bw_live_state_name (bw_live_get_status (service->live, subject_id).state);
}

/* It does not wait for loads, since on a live ward some recording may always be loading. */
static Listing *
listing_new (const BwRequest *request)
{
  BwReview *review = request->service->review;
  g_autoptr (GPtrArray) rows =
      bw_row_set_list (bw_review_get_row_set (review), BW_TABLE_RECORDINGS);
  Listing *self = g_new0 (Listing, 1);
  guint n = 0;

  self->snapshots = bw_review_list_snapshots (review, request->subject_id);
  self->live = g_ptr_array_new ();
  for (guint i = 0; i < self->snapshots->len; i++) {
    const BwSnapshot *shown = self->snapshots->pdata[i];

    g_ptr_array_add (self->live, (gpointer) name_live_state (request->service, shown->subject_id));
  }
  for (guint i = 0; i < rows->len; i++)
    n += request->subject_id == 0 ||
         ((const BwEntity *) rows->pdata[i])->recording.subject_id == request->subject_id;
  self->n_not_shown = n - MIN (n, self->snapshots->len);
  return self;
}

/* Takes over @text. */
static void
append_text (GString *out, const char *key, char *text)
{
  bw_json_string (out, key, text != NULL && *text != '\0' ? text : NULL);
  g_free (text);
}

static char *
describe_rate (const BwWardRow *row)
{
  const BwSummary *summary = &row->summary;
  const char *whose = bw_snapshot_analysis (row->shown)->signal == BW_SIGNAL_FETAL ? "fetus " : "";

  if (isnan (summary->mean_bpm))
    return g_strdup ("no usable beats");
  return g_strdup_printf ("%smean %.0f bpm", whose, summary->mean_bpm);
}

static void
append_subject (GString *out, const Listing *self, const BwWardRow *row)
{
  guint index = 0;

  g_ptr_array_find (self->snapshots, row->shown, &index);
  bw_json_number (out, "subject_id", (double) row->shown->subject_id, 0);
  bw_json_string (out, "subject", row->shown->subject);
  append_text (out, "identifier", g_strdup (row->shown->identifier));
  bw_json_string (out, "species", bw_species_name (bw_snapshot_analysis (row->shown)->species.id));
  append_text (out, "findings", bw_describe_findings (&row->summary));
  append_text (out, "rate", describe_rate (row));
  append_text (out, "review", bw_ward_row_describe_review (row));
  bw_json_number (out, "to_review", row->n_to_review, 0);
  bw_json_boolean (out, "alert_waits", row->alert_waits);
  bw_json_string (out, "live", self->live->pdata[index]);
}

static GBytes *
finish (GString *json, const Listing *self)
{
  bw_json_number (json, "not_shown", self->n_not_shown, 0);
  return g_string_free_to_bytes (g_string_append (json, "}\n"));
}

static GBytes *
render_ward (gpointer data, GError **error)
{
  const Listing *self = data;
  g_autoptr (GArray) rows = bw_ward_list (self->snapshots);
  GString *json = g_string_new ("{");

  bw_json_open (json, "subjects", '[');
  for (guint i = 0; i < rows->len; i++) {
    bw_json_open (json, NULL, '{');
    append_subject (json, self, BW_WARD_ROW (rows, i));
    bw_json_close (json, '}');
  }
  bw_json_close (json, ']');
  return finish (json, self);
}

void
bw_route_ward (BwRequest *request)
{
  bw_request_answer_later (request, "application/json", render_ward, listing_new (request),
                           listing_free);
}

static double
strip_length_s (const BwSnapshot *shown)
{
  return bw_strip_length_s (shown, BW_PHONE_WIDTH, BW_PHONE_UNITS_PER_MM, 0);
}

typedef struct {
  const BwSnapshot *shown;
  const BwEpisode *episode;
} Finding;

/* Those that nobody has judged come first, and among them the worst. */
static int
compare_findings (gconstpointer a, gconstpointer b)
{
  const BwEpisode *first = ((const Finding *) a)->episode;
  const BwEpisode *second = ((const Finding *) b)->episode;

  if (first->judgement != second->judgement)
    return (int) first->judgement - (int) second->judgement;
  return bw_episode_compare_gravity (first, second);
}

static GArray *
list_findings (const GPtrArray *snapshots, BwEpisodeKind kind)
{
  GArray *findings = g_array_new (FALSE, FALSE, sizeof (Finding));

  for (guint i = 0; bw_episode_kind_alerts (kind) && i < snapshots->len; i++) {
    const BwSnapshot *shown = snapshots->pdata[i];

    for (guint k = 0; k < shown->assessment->episodes->len; k++) {
      const Finding finding = { shown, BW_EPISODE (shown->assessment->episodes, k) };

      if (finding.episode->kind == kind && bw_episode_stands (finding.episode))
        g_array_append_val (findings, finding);
    }
  }
  g_array_sort (findings, compare_findings);
  return findings;
}

static void
append_finding (GString *out, const Finding *finding)
{
  const BwEpisode *episode = finding->episode;
  const double usual_s = strip_length_s (finding->shown);
  const double whole_s = episode->end_s - episode->start_s + STRIP_MARGIN_SHARE * usual_s;
  BwStrip strip = { .shown = finding->shown };

  bw_strip_frame (&strip, episode->start_s, episode->end_s,
                  CLAMP (whole_s, usual_s, MOST_STRIP_STRETCH * usual_s));
  bw_json_open (out, NULL, '{');
  bw_json_number (out, "recording_id", (double) finding->shown->recording_id, 0);
  bw_json_string (out, "kind", bw_episode_kind_name (episode->kind));
  append_text (out, "text", bw_describe_episode (episode));
  append_text (out, "time",
               bw_describe_moment (bw_snapshot_analysis (finding->shown), episode->start_s,
                                   BW_MOMENT_SECONDS | BW_MOMENT_DATE));
  append_text (out, "state", bw_describe_judgement (finding->shown, episode));
  bw_json_number (out, "strip_from_s", strip.from_s, 3);
  bw_json_number (out, "strip_to_s", strip.to_s, 3);
  bw_json_close (out, '}');
}

static void
append_episodes (GString *out, const GPtrArray *snapshots)
{
  guint n = 0;

  bw_json_open (out, "episodes", '[');
  for (guint rank = 0; rank < BW_N_EPISODE_KINDS; rank++) {
    g_autoptr (GArray) findings = list_findings (snapshots, bw_episode_kind_by_gravity (rank));

    for (guint i = 0; i < MIN (findings->len, MOST_EPISODES); i++)
      append_finding (out, &g_array_index (findings, Finding, i));
    n += findings->len;
  }
  bw_json_close (out, ']');
  bw_json_number (out, "n_episodes", n, 0);
}

static void
append_tiles (GString *out, const Listing *self)
{
  g_autoptr (GArray) cells =
      bw_wall_list (self->snapshots, &(BwWallQuery){ .filter = self->filter });
  const guint n_pages = MAX ((cells->len + TILES_A_PAGE - 1) / TILES_A_PAGE, 1);
  /* The wall shrinks as others review it, so a page past the end is the last. */
  const guint page = MIN (self->page, n_pages);

  bw_json_open (out, "tiles", '[');
  for (guint i = (page - 1) * TILES_A_PAGE; i < MIN (page * TILES_A_PAGE, cells->len); i++) {
    const BwWallCell *cell = BW_WALL_CELL (cells, cells->len - 1 - i);

    bw_json_open (out, NULL, '{');
    bw_json_number (out, "recording_id", (double) cell->shown->recording_id, 0);
    bw_json_number (out, "window", cell->window, 0);
    bw_json_number (out, "start_s", bw_cell_window (cell)->start_s, 3);
    bw_json_number (out, "end_s", bw_cell_window (cell)->end_s, 3);
    append_text (out, "text", bw_describe_spoken (cell->shown, bw_cell_window (cell)));
    bw_json_close (out, '}');
  }
  bw_json_close (out, ']');
  bw_json_number (out, "page", page, 0);
  bw_json_number (out, "pages", n_pages, 0);
}

static GBytes *
render_subject (gpointer data, GError **error)
{
  const Listing *self = data;
  const BwWardRow row = bw_ward_row_for (self->snapshots);
  GString *json = g_string_new ("{");

  append_subject (json, self, &row);
  bw_json_open (json, "recordings", '[');
  for (guint i = 0; i < self->snapshots->len; i++) {
    const BwSnapshot *shown = self->snapshots->pdata[i];

    bw_json_open (json, NULL, '{');
    bw_json_number (json, "id", (double) shown->recording_id, 0);
    bw_json_number (json, "duration_s", bw_snapshot_analysis (shown)->duration_s, 3);
    bw_json_number (json, "strip_s", strip_length_s (shown), 3);
    bw_json_close (json, '}');
  }
  bw_json_close (json, ']');
  append_episodes (json, self->snapshots);
  append_tiles (json, self);
  return finish (json, self);
}

void
bw_route_subject_wall (BwRequest *request)
{
  const char *filter = bw_request_get (request, "filter");
  const gboolean to_review = g_strcmp0 (filter, "to_review") == 0;
  guint page = 1;

  if (filter != NULL && !to_review && !g_str_equal (filter, "all")) {
    bw_request_fail (request, SOUP_STATUS_BAD_REQUEST, "filter takes all or to_review.");
    return;
  }
  if (!bw_request_get_count (request, "page", 1, G_MAXINT, &page))
    return;

  Listing *self = listing_new (request);

  self->page = page;
  self->filter = to_review ? BW_FILTER_TO_REVIEW : BW_FILTER_ALL;
  if (request->subject_id != 0 && self->snapshots->len > 0) {
    bw_request_answer_later (request, "application/json", render_subject, self, listing_free);
    return;
  }
  listing_free (self);
  bw_request_fail (request, SOUP_STATUS_NOT_FOUND,
                   "There is no such subject, or none of its recordings has been read yet.");
}
