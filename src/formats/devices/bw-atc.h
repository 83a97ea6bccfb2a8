/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads Kardia (AliveCor) files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_atc_sniff;
BwOpenFunc bw_atc_open;
