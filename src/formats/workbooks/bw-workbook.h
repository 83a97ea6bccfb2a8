/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads xlsx and ods workbooks. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_workbook_sniff;
BwOpenFunc bw_workbook_open;
