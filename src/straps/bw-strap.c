/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Records one strap into one file, and connects again whenever the link is lost. */

#include "straps/bw-strap.h"

#include <glib/gi18n.h>
#include <time.h>

/* BlueZ itself gives up on a strap that does not answer well within this. */
#define CALL_TIMEOUT_MS 60000
#define RETRY_S 2.0
/* Straps send every second. A link that is up but silent for this long is made anew. */
#define SILENT_S 15.0
#define BEATLESS_S 10.0

struct _BwStrap {
  GObject parent_instance;

  BwBluez *bluez;
  char *address;
  BwOptions *whose;
  BwStrapFile *file;
  BwBeatClock clock;
  /* Added to now_s(), it gives Unix time. It is fixed, so that setting the clock makes no gap. */
  double epoch_s;
  BwStrapState state;
  guint timer;
  gboolean holds_search;

  /* The call that is under way, if one is. */
  GCancellable *call;
  double retry_s;
  /* What the last call's failure means; BW_STRAP_CONNECTING if nothing special. */
  BwStrapState refusal;
  gboolean asked_to_connect;
  /* The characteristic that has been asked to notify. */
  GDBusProxy *measurement;

  double last_packet_s;
  double last_interval_s;
  gboolean has_packet;
  gboolean off_skin;
  guint bpm;
};

G_DEFINE_FINAL_TYPE (BwStrap, bw_strap, G_TYPE_OBJECT)

static guint changed_signal;

/* Unlike GLib's monotonic time, it runs on while the computer sleeps. */
static double
now_s (void)
{
  struct timespec now;

  clock_gettime (CLOCK_BOOTTIME, &now);
  return (double) now.tv_sec + (double) now.tv_nsec / 1e9;
}

static void
forget_link (BwStrap *self)
{
  g_clear_object (&self->measurement);
  self->has_packet = FALSE;
  bw_beat_clock_break (&self->clock);
}

static BwStrapState
refusal_of (const GError *error)
{
  g_autofree char *name = error != NULL ? g_dbus_error_get_remote_error (error) : NULL;

  if (bw_bluez_is_denial (error))
    return BW_STRAP_DENIED;
  if (g_strcmp0 (name, "org.bluez.Error.NotPermitted") == 0 ||
      g_strcmp0 (name, "org.bluez.Error.NotAuthorized") == 0)
    return BW_STRAP_NEEDS_PAIRING;
  return BW_STRAP_CONNECTING;
}

static void update (BwStrap *self);

static void
on_answered (GObject *proxy, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GVariant) answer = g_dbus_proxy_call_finish (G_DBUS_PROXY (proxy), result, &error);
  BwStrap *self = data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  g_clear_object (&self->call);
  self->refusal = refusal_of (error);
  if (answer == NULL && G_DBUS_PROXY (proxy) == self->measurement)
    forget_link (self);
  /* All else waits its turn, so that a link which drops at once is not made in a tight loop. */
  if (answer != NULL && bw_bluez_get_flag (G_DBUS_PROXY (proxy), "Connected"))
    self->retry_s = 0;
  update (self);
}

/* One call at a time, and not too soon after the last. Returns whether it was made. */
static gboolean
call (BwStrap *self, GDBusProxy *proxy, const char *method)
{
  if (self->call != NULL || now_s () < self->retry_s)
    return FALSE;
  self->call = g_cancellable_new ();
  self->retry_s = now_s () + RETRY_S;
  g_dbus_proxy_call (proxy, method, NULL, G_DBUS_CALL_FLAGS_NO_AUTO_START, CALL_TIMEOUT_MS,
                     self->call, on_answered, self);
  return TRUE;
}

static BwStrapState
judge_packets (BwStrap *self)
{
  g_autofree char *trouble = bw_strap_file_dup_trouble (self->file);

  if (trouble != NULL)
    return BW_STRAP_CANNOT_WRITE;
  if (self->off_skin)
    return BW_STRAP_OFF_SKIN;
  if (now_s () - self->last_interval_s < BEATLESS_S)
    return self->clock.running ? BW_STRAP_RECORDING : BW_STRAP_CONNECTING;
  return !self->clock.running && self->bpm > 0 ? BW_STRAP_RATE_ONLY : BW_STRAP_NO_BEATS;
}

/* Makes the next call that is due for a device that is connected. */
static BwStrapState
listen_to (BwStrap *self, GDBusProxy *device)
{
  g_autoptr (GDBusProxy) measurement = bw_bluez_find_measurement (self->bluez, device);

  if (self->measurement != NULL && measurement != self->measurement)
    forget_link (self);
  if (!bw_bluez_get_flag (device, "ServicesResolved"))
    return BW_STRAP_CONNECTING;
  if (measurement == NULL)
    return BW_STRAP_NOT_A_STRAP;
  if (self->measurement == NULL) {
    if (call (self, measurement, "StartNotify")) {
      self->measurement = g_steal_pointer (&measurement);
      self->last_packet_s = self->last_interval_s = now_s ();
    }
    return self->refusal;
  }
  if (now_s () - self->last_packet_s > SILENT_S && call (self, device, "Disconnect"))
    forget_link (self);
  return self->has_packet ? judge_packets (self) : self->refusal;
}

static BwStrapState
advance (BwStrap *self)
{
  g_autoptr (GDBusProxy) device = bw_bluez_find_device (self->bluez, self->address);

  if (device != NULL && bw_bluez_get_flag (device, "Connected"))
    return listen_to (self, device);
  forget_link (self);
  if (device == NULL)
    return bw_bluez_get_trouble (self->bluez) != NULL ? BW_STRAP_NO_BLUETOOTH : BW_STRAP_SEARCHING;
  self->asked_to_connect |= call (self, device, "Connect");
  return self->refusal;
}

static void
set_state (BwStrap *self, BwStrapState state)
{
  /* BlueZ forgets a device that is out of reach, and only a search brings it back. */
  const gboolean searches = state == BW_STRAP_SEARCHING || state == BW_STRAP_NO_BLUETOOTH;

  if (searches && !self->holds_search)
    bw_bluez_hold_search (self->bluez);
  else if (!searches && self->holds_search)
    bw_bluez_release_search (self->bluez);
  self->holds_search = searches;
  if (state == self->state)
    return;
  self->state = state;
  g_signal_emit (self, changed_signal, 0);
}

static void
update (BwStrap *self)
{
  set_state (self, advance (self));
}

static gboolean
on_tick (gpointer data)
{
  g_autoptr (BwStrap) self = g_object_ref (data);

  update (self);
  g_signal_emit (self, changed_signal, 0);
  return G_SOURCE_CONTINUE;
}

static void
on_notified (BwStrap *self, const char *path, GVariant *value)
{
  gsize size;
  const guint8 *bytes = g_variant_get_fixed_array (value, &size, 1);
  BwTimedInterval timed[BW_MOST_PACKET_INTERVALS];
  BwHeartRate packet;

  if (self->measurement == NULL ||
      !g_str_equal (path, g_dbus_proxy_get_object_path (self->measurement)))
    return;
  if (!bw_heart_rate_parse (bytes, size, &packet)) {
    bw_beat_clock_break (&self->clock);
    return;
  }
  self->last_packet_s = now_s ();
  self->has_packet = TRUE;
  self->off_skin = packet.off_skin;
  self->bpm = packet.bpm;
  if (packet.n_intervals > 0 || packet.off_skin)
    self->last_interval_s = self->last_packet_s;
  bw_strap_file_append (
      self->file, timed,
      bw_beat_clock_place (&self->clock, &packet, self->epoch_s + self->last_packet_s, timed));
  set_state (self, judge_packets (self));
}

BwStrap *
bw_strap_new (BwBluez *bluez, const char *address, const char *folder, const BwOptions *whose)
{
  g_return_val_if_fail (BW_IS_BLUEZ (bluez) && bw_is_bluetooth_address (address), NULL);

  BwStrap *self = g_object_new (BW_TYPE_STRAP, NULL);

  self->bluez = g_object_ref (bluez);
  self->address = g_ascii_strup (address, -1);
  self->whose = bw_options_copy (whose);
  self->file = bw_strap_file_new (folder, whose);
  self->timer = g_timeout_add_seconds (1, on_tick, self);
  g_signal_connect_swapped (bluez, "changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (bluez, "notified", G_CALLBACK (on_notified), self);
  update (self);
  return self;
}

void
bw_strap_stop (BwStrap *self)
{
  g_return_if_fail (BW_IS_STRAP (self));

  if (self->state == BW_STRAP_STOPPED)
    return;

  g_autoptr (GDBusProxy) device = bw_bluez_find_device (self->bluez, self->address);

  g_signal_handlers_disconnect_by_data (self->bluez, self);
  g_clear_handle_id (&self->timer, g_source_remove);
  g_cancellable_cancel (self->call);
  g_clear_object (&self->call);
  if (self->measurement != NULL)
    g_dbus_proxy_call (self->measurement, "StopNotify", NULL, G_DBUS_CALL_FLAGS_NO_AUTO_START, -1,
                       NULL, NULL, NULL);
  /* A link that another program made is left to it. */
  if (device != NULL && self->asked_to_connect)
    g_dbus_proxy_call (device, "Disconnect", NULL, G_DBUS_CALL_FLAGS_NO_AUTO_START, -1, NULL, NULL,
                       NULL);
  forget_link (self);
  bw_strap_file_finish (self->file);
  set_state (self, BW_STRAP_STOPPED);
}

const char *
bw_strap_get_address (BwStrap *self)
{
  return self->address;
}

const BwOptions *
bw_strap_get_whose (BwStrap *self)
{
  return self->whose;
}

BwStrapFile *
bw_strap_get_file (BwStrap *self)
{
  return self->file;
}

BwStrapState
bw_strap_get_state (BwStrap *self)
{
  return self->state;
}

guint
bw_strap_get_bpm (BwStrap *self)
{
  return self->bpm;
}

static const struct {
  const char *name;
  const char *words;
} states[] = {
  [BW_STRAP_NO_BLUETOOTH] = { "no_bluetooth", N_ ("Waiting for Bluetooth") },
  [BW_STRAP_SEARCHING] = { "searching", N_ ("Searching. A strap wakes up when it is worn.") },
  [BW_STRAP_CONNECTING] = { "connecting", N_ ("Connecting") },
  [BW_STRAP_DENIED] = { "denied" },
  [BW_STRAP_NEEDS_PAIRING] = { "needs_pairing",
                               N_ ("The strap refuses. Pair it in the system’s settings.") },
  [BW_STRAP_NOT_A_STRAP] = { "not_a_strap",
                             N_ ("This device sends no heart rate. Check the address.") },
  [BW_STRAP_OFF_SKIN] = { "off_skin", N_ ("No skin contact. Wet the strap and tighten it.") },
  [BW_STRAP_NO_BEATS] = { "no_beats", N_ ("The strap finds no beats. Check the subject.") },
  [BW_STRAP_RATE_ONLY] = { "rate_only", N_ ("This strap sends a rate but no intervals, so nothing "
                                            "is recorded. Use a chest strap.") },
  [BW_STRAP_CANNOT_WRITE] = { "cannot_write", N_ ("Recording beats") },
  [BW_STRAP_RECORDING] = { "recording", N_ ("Recording beats") },
  [BW_STRAP_STOPPED] = { "stopped", N_ ("Stopped") },
};

const char *
bw_strap_state_name (BwStrapState state)
{
  g_return_val_if_fail (state < G_N_ELEMENTS (states), NULL);
  return states[state].name;
}

char *
bw_strap_describe (BwStrap *self)
{
  char *trouble = bw_strap_file_dup_trouble (self->file);

  if (trouble != NULL)
    return trouble;
  if (self->state == BW_STRAP_DENIED)
    return g_strdup (bw_bluez_describe_denial ());
  if (self->state == BW_STRAP_NO_BLUETOOTH && bw_bluez_get_trouble (self->bluez) != NULL)
    return g_strdup (bw_bluez_get_trouble (self->bluez));
  return g_strdup (_ (states[self->state].words));
}

static void
bw_strap_dispose (GObject *object)
{
  bw_strap_stop (BW_STRAP (object));
  G_OBJECT_CLASS (bw_strap_parent_class)->dispose (object);
}

static void
bw_strap_finalize (GObject *object)
{
  BwStrap *self = BW_STRAP (object);

  bw_strap_file_free (self->file);
  bw_options_free (self->whose);
  g_free (self->address);
  g_object_unref (self->bluez);
  G_OBJECT_CLASS (bw_strap_parent_class)->finalize (object);
}

static void
bw_strap_class_init (BwStrapClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = bw_strap_dispose;
  G_OBJECT_CLASS (klass)->finalize = bw_strap_finalize;
  changed_signal = g_signal_new ("changed", BW_TYPE_STRAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
bw_strap_init (BwStrap *self)
{
  self->epoch_s = (double) g_get_real_time () / G_USEC_PER_SEC - now_s ();
  self->state = BW_STRAP_SEARCHING;
  self->refusal = BW_STRAP_CONNECTING;
}
