/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A cairo context with colours and text. The screen, PNG and PDF are all drawn through one. */

#pragma once

#include <pango/pangocairo.h>

typedef enum {
  BW_INK_PAPER,
  BW_INK_TEXT,
  BW_INK_DIM,
  BW_INK_GRID,
  BW_INK_CURVE,
  BW_INK_TRACE,
  BW_INK_BAD,
  BW_INK_ALERT,
  BW_INK_GOOD,
  BW_INK_EDIT,
  BW_INK_ROOM,
  BW_N_INKS,
} BwInk;

typedef enum {
  BW_THEME_DARK = 1 << 0,
  BW_THEME_HIGH_CONTRAST = 1 << 1,
  /* Bad spans are boxed instead of shaded. */
  BW_THEME_OUTLINED = 1 << 2,
  /* Clock times are given as time from the start. */
  BW_THEME_UNDATED = 1 << 3,
} BwTheme;

typedef struct {
  double x;
  double y;
  double width;
  double height;
} BwRect;

typedef struct {
  cairo_t *cr;
  PangoLayout *layout;
  PangoFontDescription *font;
  BwTheme theme;
  /* How finely a dense trace is drawn. */
  double pixels_per_unit;
} BwCanvas;

/* @context gives the font family; NULL makes one for a document. */
void bw_canvas_init (BwCanvas *self, cairo_t *cr, PangoContext *context, BwTheme theme);
void bw_canvas_clear (BwCanvas *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BwCanvas, bw_canvas_clear)

void bw_canvas_ink (const BwCanvas *self, BwInk ink, double alpha);
void bw_canvas_stroke (const BwCanvas *self, BwInk ink, double alpha, double width);
void bw_canvas_fill (const BwCanvas *self, BwInk ink, double alpha);
void bw_canvas_box (const BwCanvas *self, BwRect rect, BwInk ink, double alpha);
/* A hairline on whole pixels, from a point along one axis. */
void bw_canvas_rule (const BwCanvas *self, double x, double y, double dx, double dy, BwInk ink);
void bw_canvas_rounded (const BwCanvas *self, BwRect rect, double radius);
void bw_canvas_dot (const BwCanvas *self, double x, double y, double radius);
/* A triangle with its tip at a point, pointing down for a positive @size. */
void bw_canvas_pointer (const BwCanvas *self, double x, double y, double size);
/* Slanted lines over @rect, which show without colour. */
void bw_canvas_hatch (const BwCanvas *self, BwRect rect, BwInk ink, double alpha, double spacing);
/* Saves the context and clips it; the caller restores it. */
void bw_canvas_clip (const BwCanvas *self, BwRect rect);

typedef struct {
  double size;
  BwInk ink;
  gboolean bold;
  /* How much of the text lies left of the point: 0, 0.5 or 1. */
  double align;
  /* If not 0, longer text is cut short, or with @wrap broken into lines. */
  double most_width;
  gboolean wrap;
  /* On a patch of paper, to be read over a graph. */
  gboolean backed;
} BwText;

/* Draws plain text, never markup, with the middle of its first line at @y. Returns its box. */
BwRect bw_canvas_text (BwCanvas *self, double x, double y, BwText style, const char *text);
BwRect bw_canvas_printf (BwCanvas *self, double x, double y, BwText style, const char *format, ...)
    G_GNUC_PRINTF (5, 6);
BwRect bw_canvas_measure (BwCanvas *self, BwText style, const char *text);

static inline BwRect
bw_rect_inset (BwRect rect, double left, double top, double right, double bottom)
{
  return (BwRect){ rect.x + left, rect.y + top, MAX (rect.width - left - right, 1),
                   MAX (rect.height - top - bottom, 1) };
}
