/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Chooses the kind of signal and the channels to analyse. */

#pragma once

#include "detect/bw-input.h"

BwInput *bw_input_open (const char *path, const BwOptions *options, const BwSettings *settings,
                        GCancellable *cancellable, GError **error);
BwInput *bw_input_new (BwSource *source, const BwOptions *options, const BwSettings *settings,
                       GError **error);
