/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads the beat intervals of FIT files from sports watches. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_fit_sniff;
BwOpenFunc bw_fit_open;
