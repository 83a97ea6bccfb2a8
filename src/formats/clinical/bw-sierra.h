/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads Philips Sierra XML files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_sierra_sniff;
BwOpenFunc bw_sierra_open;
