/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads ISHNE Holter files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_ishne_sniff;
BwOpenFunc bw_ishne_open;
