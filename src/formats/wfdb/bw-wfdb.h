/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads WFDB records. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_wfdb_sniff;
BwOpenFunc bw_wfdb_open;
