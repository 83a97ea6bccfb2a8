/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads MFER files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_mfer_sniff;
BwOpenFunc bw_mfer_open;
