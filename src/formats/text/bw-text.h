/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens a text table as samples, intervals or beat times. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_text_sniff;
BwOpenFunc bw_text_open;
