/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads GE MUSE XML files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_muse_sniff;
BwOpenFunc bw_muse_open;
