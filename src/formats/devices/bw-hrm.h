/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads Polar .hrm files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_hrm_sniff;
BwOpenFunc bw_hrm_open;
