/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Reads DICOM waveforms. */

#pragma once

#include "formats/bw-reader.h"

BwSniffFunc bw_dicom_sniff;
BwOpenFunc bw_dicom_open;
