/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The commands that mark a stretch of a recording: keep, exclude, confirm, label and the like. */

#include <glib/gi18n.h>
#include <math.h>

#include "cli/bw-batch.h"
#include "review/model/bw-judging.h"

#define USAGE "--review FILE --from S --to S FILE"

typedef struct {
  BwInvocation invocation;
  double from_s;
  double to_s;
  char *author;
  /* The value of the command's own option. */
  char *given;
  GPtrArray *snapshots;
  BwMarker marker;
} Marking;

static void
marking_clear (Marking *self)
{
  g_clear_pointer (&self->snapshots, g_ptr_array_unref);
  bw_invocation_clear (&self->invocation);
  g_free (self->author);
  g_free (self->given);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Marking, marking_clear)

/* @own is the command's own option, whose name may be NULL. */
static BwExit
parse (Marking *self, char **arguments, GOptionEntry own)
{
  own.arg = G_OPTION_ARG_FILENAME;
  own.arg_data = &self->given;
  self->from_s = self->to_s = NAN;

  const GOptionEntry entries[] = {
    { "from", 0, 0, G_OPTION_ARG_DOUBLE, &self->from_s, N_ ("Where the stretch starts, in seconds"),
      "S" },
    { "to", 0, 0, G_OPTION_ARG_DOUBLE, &self->to_s, N_ ("Where the stretch ends, in seconds"),
      "S" },
    { "author", 0, 0, G_OPTION_ARG_FILENAME, &self->author, N_ ("Who decides"), "NAME" },
    own,
    G_OPTION_ENTRY_NULL,
  };
  const BwExit status = bw_invocation_init (&self->invocation, arguments, USAGE, entries,
                                            BW_TAKES_RECORDINGS | BW_NEEDS_REVIEW);

  if (status != BW_EXIT_OK)
    return status;
  if (!(self->from_s >= 0 && self->to_s > self->from_s) || isinf (self->to_s))
    return bw_fail_usage (&self->invocation,
                          _ ("Give --from and a later --to, in seconds from the start."));
  if (self->invocation.paths[1] != NULL)
    return bw_fail_usage (&self->invocation, _ ("Name one recording."));
  return BW_EXIT_OK;
}

static BwExit
load (Marking *self)
{
  const char *path = self->invocation.paths[0];

  if (bw_batch_find (&self->invocation, path) == NULL)
    return bw_fail (path, _ ("It is not in the review. Put it there with “beatwall-cli add”."));
  self->snapshots = bw_snapshot_list_new ();
  if (bw_batch_collect (&self->invocation, FALSE, self->snapshots) != BW_EXIT_OK)
    return BW_EXIT_FAILED;
  self->marker = (BwMarker){ .row_set = self->invocation.row_set,
                             .shown = self->snapshots->pdata[0],
                             .author = self->author != NULL ? self->author : bw_author_default () };

  const double duration_s = bw_snapshot_analysis (self->marker.shown)->duration_s;
  g_autofree char *too_late = g_strdup_printf (
      _ ("The recording ends at %.1f s. Choose a stretch before that."), duration_s);

  self->to_s = MIN (self->to_s, duration_s);
  return self->from_s < duration_s ? BW_EXIT_OK : bw_fail (path, too_late);
}

BwExit
bw_command_decide (char **arguments)
{
  const BwMarkKind kind = bw_mark_kind_from_name (arguments[0]);
  const GOptionEntry own = { .long_name = kind == BW_MARK_STRETCH ? "name" : NULL,
                             .description = N_ ("What to call the stretch"),
                             .arg_description = "NAME" };
  g_auto (Marking) self = { 0 };
  BwExit status = parse (&self, arguments, own);

  if (status == BW_EXIT_OK && kind == BW_MARK_STRETCH &&
      (self.given == NULL || *g_strstrip (self.given) == '\0'))
    status = bw_fail_usage (&self.invocation, _ ("Name the stretch with --name."));
  if (status == BW_EXIT_OK)
    status = load (&self);
  if (status != BW_EXIT_OK)
    return status;

  g_autoptr (GPtrArray) rows = bw_entity_list_new ();
  BwEntity *mark = bw_row_set_make_mark (self.marker.row_set, self.marker.shown->recording_id, kind,
                                         self.from_s, self.to_s, self.marker.author);

  bw_entity_set_text (&mark->mark.text, self.given);
  g_ptr_array_add (rows, mark);
  return bw_invocation_write (&self.invocation, rows);
}

static BwExit
fail_kind (const Marking *self)
{
  g_autoptr (GString) kinds = g_string_new (NULL);

  for (int kind = 0; kind < BW_N_EPISODE_KINDS; kind++)
    g_string_append_printf (kinds, "%s%s", kind > 0 ? ", " : "", bw_episode_kind_name (kind));

  g_autofree char *message = g_strdup_printf (_ ("Give --kind as one of: %s."), kinds->str);

  return bw_fail_usage (&self->invocation, message);
}

BwExit
bw_command_judge (char **arguments)
{
  const GOptionEntry own = { .long_name = "kind",
                             .description = N_ ("Judge only episodes of this kind, such as pause"),
                             .arg_description = "KIND" };
  const BwJudgement judgement = bw_judgement_of_mark (bw_mark_kind_from_name (arguments[0]));
  g_auto (Marking) self = { 0 };
  BwExit status = parse (&self, arguments, own);
  const BwEpisodeKind kind = bw_episode_kind_from_name (self.given);

  if (status == BW_EXIT_OK && self.given != NULL && kind == BW_N_EPISODE_KINDS)
    status = fail_kind (&self);
  if (status == BW_EXIT_OK)
    status = load (&self);
  if (status != BW_EXIT_OK)
    return status;

  g_autoptr (GPtrArray) episodes =
      bw_episodes_touching (self.marker.shown->assessment, self.from_s, self.to_s, kind);
  g_autoptr (GPtrArray) rows = bw_plan_judgement (&self.marker, episodes, judgement);

  if (episodes->len == 0)
    return bw_fail (self.invocation.paths[0],
                    _ ("No such episode touches that stretch. “beatwall-cli analyze --json” lists "
                       "the episodes and their times."));
  return bw_invocation_write (&self.invocation, rows);
}

BwExit
bw_command_label (char **arguments)
{
  const GOptionEntry own = { .long_name = "as",
                             .description = N_ ("The class to give the beats"),
                             .arg_description = "N|S|V|P|Q|artefact" };
  g_auto (Marking) self = { 0 };
  BwExit status = parse (&self, arguments, own);
  const BwLabel label = bw_label_from_name (self.given);

  if (status == BW_EXIT_OK && label == BW_NO_LABEL)
    status = bw_fail_usage (&self.invocation, _ ("Give --as N, S, V, P, Q or artefact."));
  if (status == BW_EXIT_OK)
    status = load (&self);
  if (status != BW_EXIT_OK)
    return status;

  g_autoptr (GPtrArray) rows = bw_plan_label (&self.marker, self.from_s, self.to_s, label);

  if (bw_snapshot_count_labelled (self.marker.shown, rows->pdata[0]) == 0)
    return bw_fail (self.invocation.paths[0],
                    _ ("There is no beat in that stretch. “beatwall-cli analyze --json --beats” "
                       "lists their times."));
  return bw_invocation_write (&self.invocation, rows);
}
