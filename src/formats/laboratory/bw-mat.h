/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads MATLAB's MAT files of version 5. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_mat_sniff;
BwOpenFunc bw_mat_open;
