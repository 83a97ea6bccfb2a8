#!/bin/sh
# Runs a command on a display and a session bus of its own, away from the user's.
unset WAYLAND_DISPLAY
export GDK_BACKEND=x11 NO_AT_BRIDGE=1
exec xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24 -nolisten tcp' \
  dbus-run-session --config-file="$(dirname "$0")/bus.conf" -- "$@"
