/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads SCP-ECG files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_scp_sniff;
BwOpenFunc bw_scp_open;
