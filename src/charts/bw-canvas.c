/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Colours and text on a cairo context. */

#include "charts/bw-canvas.h"

#include <math.h>

/* Paper has no pixels; this is about 300 to the inch. */
#define DOCUMENT_PIXELS_PER_UNIT 3

/* GNOME's palette, light and then dark. Each ink has a contrast of 4.5 or more with its paper. */
static const guint32 inks[2][BW_N_INKS] = {
  { 0xffffff, 0x241f31, 0x6b6a70, 0xe4e3e1, 0x1c71d8, 0x3d3846, 0xb35c00, 0xc01c28, 0x1b8553,
    0x9141ac, 0x00788a },
  { 0x353535, 0xffffff, 0xb4b3b0, 0x4a4a4a, 0x78aeed, 0xdeddda, 0xffb14e, 0xff8a75, 0x8ff0a4,
    0xdc8add, 0x5bc8d8 },
};

void
bw_canvas_init (BwCanvas *self, cairo_t *cr, PangoContext *context, BwTheme theme)
{
  *self =
      (BwCanvas){ cr, context != NULL ? pango_layout_new (context) : pango_cairo_create_layout (cr),
                  .theme = theme,
                  .pixels_per_unit = context != NULL ? 1 : DOCUMENT_PIXELS_PER_UNIT };
  self->font = context != NULL
                   ? pango_font_description_copy (pango_context_get_font_description (context))
                   : pango_font_description_from_string ("Cantarell, Adwaita Sans, Sans");
  if (context == NULL) {
    cairo_font_options_t *options = cairo_font_options_create ();

    /* A document must break its lines the same at any resolution. */
    cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options (pango_layout_get_context (self->layout), options);
    pango_context_set_round_glyph_positions (pango_layout_get_context (self->layout), FALSE);
    cairo_font_options_destroy (options);
  }
  pango_layout_set_wrap (self->layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_auto_dir (self->layout, FALSE);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_BEVEL);
}

void
bw_canvas_clear (BwCanvas *self)
{
  g_clear_object (&self->layout);
  g_clear_pointer (&self->font, pango_font_description_free);
}

void
bw_canvas_ink (const BwCanvas *self, BwInk ink, double alpha)
{
  if (self->theme & BW_THEME_HIGH_CONTRAST && (ink == BW_INK_DIM || ink == BW_INK_GRID)) {
    alpha *= ink == BW_INK_GRID ? 0.4 : 1;
    ink = BW_INK_TEXT;
  }

  const guint32 rgb = inks[self->theme & BW_THEME_DARK][ink];

  cairo_set_source_rgba (self->cr, (rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0,
                         (rgb & 0xff) / 255.0, alpha);
}

void
bw_canvas_stroke (const BwCanvas *self, BwInk ink, double alpha, double width)
{
  bw_canvas_ink (self, ink, alpha);
  cairo_set_line_width (self->cr, self->theme & BW_THEME_HIGH_CONTRAST ? 1.4 * width : width);
  cairo_stroke (self->cr);
}

void
bw_canvas_fill (const BwCanvas *self, BwInk ink, double alpha)
{
  bw_canvas_ink (self, ink, alpha);
  cairo_fill (self->cr);
}

void
bw_canvas_box (const BwCanvas *self, BwRect rect, BwInk ink, double alpha)
{
  cairo_rectangle (self->cr, rect.x, rect.y, rect.width, rect.height);
  bw_canvas_fill (self, ink, alpha);
}

void
bw_canvas_rule (const BwCanvas *self, double x, double y, double dx, double dy, BwInk ink)
{
  bw_canvas_box (self, (BwRect){ floor (x), floor (y), MAX (round (dx), 1), MAX (round (dy), 1) },
                 ink, 1);
}

void
bw_canvas_rounded (const BwCanvas *self, BwRect rect, double radius)
{
  cairo_new_sub_path (self->cr);
  for (int corner = 0; corner < 4; corner++)
    cairo_arc (self->cr,
               corner == 0 || corner == 3 ? rect.x + rect.width - radius : rect.x + radius,
               corner < 2 ? rect.y + rect.height - radius : rect.y + radius, radius,
               corner * G_PI_2, (corner + 1) * G_PI_2);
  cairo_close_path (self->cr);
}

void
bw_canvas_dot (const BwCanvas *self, double x, double y, double radius)
{
  cairo_new_sub_path (self->cr);
  cairo_arc (self->cr, x, y, radius, 0, 2 * G_PI);
}

void
bw_canvas_pointer (const BwCanvas *self, double x, double y, double size)
{
  cairo_move_to (self->cr, x, y);
  cairo_rel_line_to (self->cr, -0.6 * size, -size);
  cairo_rel_line_to (self->cr, 1.2 * size, 0);
  cairo_close_path (self->cr);
}

void
bw_canvas_hatch (const BwCanvas *self, BwRect rect, BwInk ink, double alpha, double spacing)
{
  const int first = (int) ceil ((rect.x + rect.y) / spacing);

  /* Each line is cut to the box here, which is much quicker than clipping. */
  for (int i = first; i * spacing < rect.x + rect.y + rect.width + rect.height; i++) {
    const double left = MAX (rect.x, i * spacing - rect.y - rect.height);
    const double right = MIN (rect.x + rect.width, i * spacing - rect.y);

    cairo_move_to (self->cr, left, i * spacing - left);
    cairo_line_to (self->cr, right, i * spacing - right);
  }
  bw_canvas_stroke (self, ink, alpha, 0.8);
}

void
bw_canvas_clip (const BwCanvas *self, BwRect rect)
{
  cairo_save (self->cr);
  cairo_rectangle (self->cr, floor (rect.x), floor (rect.y), ceil (rect.width), ceil (rect.height));
  cairo_clip (self->cr);
}

BwRect
bw_canvas_measure (BwCanvas *self, BwText style, const char *text)
{
  PangoRectangle box;

  pango_font_description_set_absolute_size (self->font, style.size * PANGO_SCALE);
  pango_font_description_set_weight (self->font,
                                     style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_layout_set_font_description (self->layout, self->font);
  pango_layout_set_width (self->layout, style.most_width != 0
                                            ? pango_units_from_double (MAX (style.most_width, 1))
                                            : -1);
  pango_layout_set_ellipsize (self->layout, style.most_width != 0 && !style.wrap
                                                ? PANGO_ELLIPSIZE_END
                                                : PANGO_ELLIPSIZE_NONE);
  pango_layout_set_single_paragraph_mode (self->layout, !style.wrap);
  pango_layout_set_text (self->layout, text, -1);
  pango_layout_get_extents (self->layout, NULL, &box);
  return (BwRect){ 0, 0, pango_units_to_double (box.width), pango_units_to_double (box.height) };
}

BwRect
bw_canvas_text (BwCanvas *self, double x, double y, BwText style, const char *text)
{
  BwRect box = bw_canvas_measure (self, style, text);

  box.x = round (x - style.align * box.width);
  /* Going by the baseline keeps a line in place when a taller font stands in for some of it. */
  box.y = round (y + 0.36 * style.size) -
          pango_units_to_double (pango_layout_get_baseline (self->layout));
  if (style.backed)
    bw_canvas_box (self,
                   (BwRect){ box.x - 2, round (y - 0.6 * style.size), round (box.width) + 4,
                             round (1.2 * style.size) },
                   BW_INK_PAPER, 0.85);
  bw_canvas_ink (self, style.ink, 1);
  cairo_move_to (self->cr, box.x, box.y);
  pango_cairo_show_layout (self->cr, self->layout);
  cairo_new_path (self->cr);
  return box;
}

BwRect
bw_canvas_printf (BwCanvas *self, double x, double y, BwText style, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  return bw_canvas_text (self, x, y, style, text);
}
