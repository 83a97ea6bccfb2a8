/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The commands for Bluetooth heart-rate straps. */

#pragma once

#include "cli/bw-invocation.h"

BwCommandFunc bw_command_straps, bw_command_record;
