/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lays children out in lines like words, each at its natural size. */

#pragma once

#include <gtk/gtk.h>

/* GtkFlowBox would line them up in columns. The children's margins are the only spacing. */
GtkLayoutManager *bw_wrap_layout_new (void);
