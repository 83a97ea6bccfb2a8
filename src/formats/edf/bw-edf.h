/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads EDF, EDF+ and BDF. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_edf_sniff;
BwOpenFunc bw_edf_open;
