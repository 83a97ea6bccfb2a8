/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads BIOPAC AcqKnowledge files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_acq_sniff;
BwOpenFunc bw_acq_open;
