/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Sends growing recordings until the program is stopped. */

#pragma once

#include "cli/bw-invocation.h"
#include "clinic/bw-client.h"

BwExit bw_send_follow (const BwInvocation *invocation, BwServer *server);
