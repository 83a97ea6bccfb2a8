/* SPDX-License-Identifier: GPL-3.0-or-later */

/* For channels whose labels say nothing. */

#pragma once

#include "detect/bw-input.h"

/* Sets the input's kind of signal from its content, with a warning, or asks for --signal. */
gboolean bw_recognise_signal (BwInput *input, GError **error);
/* Keeps the channels that look most like that kind of signal, best first, with a warning. */
void bw_recognise_channels (BwInput *input);

/* Of more labelled channels than can be used, puts last those that show no signal. */
void bw_recognise_dead_channels (BwInput *input);
