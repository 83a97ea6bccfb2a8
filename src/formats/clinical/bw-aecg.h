/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads HL7 annotated ECG files. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_aecg_sniff;
BwOpenFunc bw_aecg_open;
