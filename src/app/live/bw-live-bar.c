/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Tells of recordings that are being made: their alerts, and whose data has stopped. */

#include "app/live/bw-live-bar.h"

#include <glib/gi18n.h>

#include "app/live/bw-chime.h"
#include "review/model/bw-describe.h"

#define SOUND_KEY "alert-sound"
#define ALERT_NOTIFICATION "live-alert"
#define STALL_NOTIFICATION "live-stall"
#define MOST_NAMES 6

typedef struct {
  gint64 recording_id;
  BwEpisode episode;
} Alert;

struct _BwLiveBar {
  BwPage parent_instance;

  GtkWidget *alert_bar;
  GtkLabel *alert;
  GtkWidget *stalled_bar;
  GtkLabel *stalled;
  GtkWidget *growing_bar;
  GtkLabel *growing;
  GtkCheckButton *sound;

  /* Those that nobody has looked at or judged yet, the gravest first. */
  GArray *alerts;
  gboolean chiming;
};

G_DEFINE_FINAL_TYPE (BwLiveBar, bw_live_bar, BW_TYPE_PAGE)

#define ALERT(self, i) (&g_array_index ((self)->alerts, Alert, (i)))

static guint
rank_of (BwEpisodeKind kind)
{
  guint rank = 0;

  while (bw_episode_kind_by_gravity (rank) != kind)
    rank++;
  return rank;
}

static int
compare_alerts (gconstpointer a, gconstpointer b)
{
  return (int) rank_of (((const Alert *) a)->episode.kind) -
         (int) rank_of (((const Alert *) b)->episode.kind);
}

/* The episode may have grown since, been judged, or proved to be none. */
static gboolean
still_waits (BwLiveBar *self, Alert *alert)
{
  const BwSnapshot *shown =
      bw_workspace_find_snapshot (bw_page_get_workspace (self), alert->recording_id);

  for (guint i = shown != NULL ? shown->assessment->episodes->len : 0; i-- > 0;) {
    const BwEpisode *episode = BW_EPISODE (shown->assessment->episodes, i);

    if (episode->kind == alert->episode.kind && episode->start_s < alert->episode.end_s &&
        episode->end_s > alert->episode.start_s) {
      alert->episode = *episode;
      return episode->judgement == BW_JUDGEMENT_NONE && !episode->excluded;
    }
  }
  return FALSE;
}

static char *
describe_alerts (BwLiveBar *self)
{
  if (self->alerts->len == 0)
    return NULL;

  const Alert *first = ALERT (self, 0);
  const guint n_more = self->alerts->len - 1;
  const BwSnapshot *shown =
      bw_workspace_find_snapshot (bw_page_get_workspace (self), first->recording_id);
  g_autofree char *moment =
      bw_describe_moment (bw_snapshot_analysis (shown), first->episode.start_s, BW_MOMENT_SECONDS);
  g_autofree char *episode = bw_describe_episode (&first->episode);
  g_autofree char *more =
      g_strdup_printf (ngettext ("%u more alert", "%u more alerts", n_more), n_more);

  return g_strjoin (" · ", shown->subject, moment, episode, n_more > 0 ? more : NULL, NULL);
}

static char *
describe_stalled (BwLiveBar *self, BwLive *live)
{
  const BwRowSet *row_set = bw_review_get_row_set (bw_page_get_review (self));
  g_autoptr (GPtrArray) subjects = bw_row_set_list (row_set, BW_TABLE_SUBJECTS);
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0, n = 0; i < subjects->len && n <= MOST_NAMES; i++) {
    const BwEntity *subject = subjects->pdata[i];

    if (bw_live_get_status (live, subject->id).state != BW_LIVE_STALLED)
      continue;
    g_string_append (names, n > 0 ? ", " : "");
    g_string_append (names, n++ < MOST_NAMES ? bw_row_set_get_label (row_set, subject) : "…");
  }
  return g_strdup_printf (_ ("No data is coming from %s. Check the sensor."), names->str);
}

static void
show_line (GtkWidget *bar, GtkLabel *label, char *text)
{
  gtk_widget_set_visible (bar, text != NULL);
  bw_label_take (label, text);
}

static GApplication *
get_application (BwLiveBar *self)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));

  return root != NULL ? G_APPLICATION (gtk_window_get_application (GTK_WINDOW (root))) : NULL;
}

static void
withdraw_if_over (BwLiveBar *self, GtkWidget *bar, guint n, const char *id)
{
  if (n == 0 && gtk_widget_get_visible (bar) && get_application (self) != NULL)
    g_application_withdraw_notification (get_application (self), id);
}

static void
bw_live_bar_refresh (BwPage *page)
{
  BwLiveBar *self = BW_LIVE_BAR (page);
  BwLive *live = bw_workspace_get_live (bw_page_get_workspace (self));
  const guint n_growing = live != NULL ? bw_live_count (live, BW_LIVE_GROWING) : 0;
  const guint n_stalled = live != NULL ? bw_live_count (live, BW_LIVE_STALLED) : 0;

  for (guint i = self->alerts->len; i-- > 0;)
    if (!still_waits (self, ALERT (self, i)))
      g_array_remove_index (self->alerts, i);
  withdraw_if_over (self, self->alert_bar, self->alerts->len, ALERT_NOTIFICATION);
  withdraw_if_over (self, self->stalled_bar, n_stalled, STALL_NOTIFICATION);
  show_line (self->alert_bar, self->alert, describe_alerts (self));
  show_line (self->stalled_bar, self->stalled,
             n_stalled > 0 ? describe_stalled (self, live) : NULL);
  show_line (self->growing_bar, self->growing,
             n_growing > 0
                 ? g_strdup_printf (ngettext ("%u subject is being recorded",
                                              "%u subjects are being recorded", n_growing),
                                    n_growing)
                 : NULL);
}

static void
on_chimed (GObject *object, GAsyncResult *result, gpointer data)
{
  BwLiveBar *self = BW_LIVE_BAR (object);

  self->chiming = FALSE;
  if (!bw_chime_play_finish (result) && gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    bw_workspace_say (bw_page_get_workspace (self), FALSE,
                      _ ("The alert’s sound could not be played. Check the sound settings."));
}

static void
chime (BwLiveBar *self)
{
  if (self->chiming || !g_settings_get_boolean (bw_page_get_settings (self), SOUND_KEY))
    return;
  self->chiming = TRUE;
  bw_chime_play_async (self, on_chimed);
}

/* A notification may show on a locked screen, so it names nobody. */
static void
notify (BwLiveBar *self, const char *id, const char *title, const char *body,
        GNotificationPriority priority)
{
  g_autoptr (GNotification) notification = g_notification_new (title);

  g_notification_set_body (notification, body);
  g_notification_set_priority (notification, priority);
  if (get_application (self) != NULL)
    g_application_send_notification (get_application (self), id, notification);
  chime (self);
}

static void
on_alert (BwLiveBar *self, const BwSnapshot *shown, const BwEpisode *episode)
{
  g_autofree char *text = bw_describe_episode (episode);

  g_array_prepend_vals (self->alerts, &(Alert){ shown->recording_id, *episode }, 1);
  g_array_sort (self->alerts, compare_alerts);
  bw_live_bar_refresh (BW_PAGE (self));
  notify (self, ALERT_NOTIFICATION, _ ("Rhythm Alert"), text, G_NOTIFICATION_PRIORITY_URGENT);
}

static void
on_stalled (BwLiveBar *self)
{
  notify (self, STALL_NOTIFICATION, _ ("A Subject’s Data Has Stopped"), _ ("Check the sensor."),
          G_NOTIFICATION_PRIORITY_HIGH);
}

static void
on_show_clicked (BwLiveBar *self)
{
  const Alert alert = *ALERT (self, 0);

  g_array_remove_index (self->alerts, 0);
  bw_live_bar_refresh (BW_PAGE (self));
  gtk_widget_activate_action (GTK_WIDGET (self), "win.show-moment", "(xd)", alert.recording_id,
                              (alert.episode.start_s + alert.episode.end_s) / 2);
}

static void
on_later_clicked (BwLiveBar *self)
{
  g_array_set_size (self->alerts, 0);
  bw_live_bar_refresh (BW_PAGE (self));
}

static void
on_ended_clicked (BwLiveBar *self)
{
  bw_live_finish_stalled (bw_workspace_get_live (bw_page_get_workspace (self)));
}

static void
bw_live_bar_attach (BwPage *page)
{
  BwLiveBar *self = BW_LIVE_BAR (page);
  GSettings *settings = bw_page_get_settings (self);

  g_signal_connect_object (bw_page_get_workspace (self), "alert", G_CALLBACK (on_alert), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (bw_page_get_workspace (self), "stalled", G_CALLBACK (on_stalled), self,
                           G_CONNECT_SWAPPED);
  /* Turning it on plays it, so that a muted speaker is noticed before the night. */
  g_signal_connect_object (settings, "changed::" SOUND_KEY, G_CALLBACK (chime), self,
                           G_CONNECT_SWAPPED);
  g_settings_bind (settings, SOUND_KEY, self->sound, "active", G_SETTINGS_BIND_DEFAULT);
}

static void
bw_live_bar_finalize (GObject *object)
{
  g_array_unref (BW_LIVE_BAR (object)->alerts);
  G_OBJECT_CLASS (bw_live_bar_parent_class)->finalize (object);
}

static void
bw_live_bar_class_init (BwLiveBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = bw_live_bar_finalize;
  BW_PAGE_CLASS (klass)->attach = bw_live_bar_attach;
  BW_PAGE_CLASS (klass)->refresh = bw_live_bar_refresh;
  BW_PAGE_CLASS (klass)->always_fresh = TRUE;
  gtk_widget_class_set_template_from_resource (widget_class, BW_UI_PATH "live-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, BwLiveBar, alert_bar);
  gtk_widget_class_bind_template_child (widget_class, BwLiveBar, alert);
  gtk_widget_class_bind_template_child (widget_class, BwLiveBar, stalled_bar);
  gtk_widget_class_bind_template_child (widget_class, BwLiveBar, stalled);
  gtk_widget_class_bind_template_child (widget_class, BwLiveBar, growing_bar);
  gtk_widget_class_bind_template_child (widget_class, BwLiveBar, growing);
  gtk_widget_class_bind_template_child (widget_class, BwLiveBar, sound);
  gtk_widget_class_bind_template_callback (widget_class, on_show_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_later_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_ended_clicked);
}

static void
bw_live_bar_init (BwLiveBar *self)
{
  self->alerts = g_array_new (FALSE, FALSE, sizeof (Alert));
  gtk_widget_init_template (GTK_WIDGET (self));
}
