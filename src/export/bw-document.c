/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Breaks a column of blocks into pages. */

#include "export/bw-document.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <langinfo.h>
#include <math.h>

#include "base/bw-error.h"
#include "config.h"

/* Blocks are laid out in the screen's units, which print at this many points each. */
#define POINTS_PER_UNIT 0.66
#define MARGIN 56.0
#define FOOTER_HEIGHT 26.0
#define PNG_SCALE 1.5
#define MOST_PNG_HEIGHT 10000.0
/* A longer text is added in pieces, so that each fits on a page. */
#define MOST_TEXT_CHARS 1500

typedef struct {
  double height;
  BwBlockFlags flags;
  BwBlockFunc draw;
  gpointer data;
  const char *section;
} Block;

typedef struct {
  gpointer data;
  GDestroyNotify destroy;
} Kept;

typedef struct {
  double space;
  BwText style;
  const char *text;
} Paragraph;

struct _BwDocument {
  double page_width;
  double page_height;
  BwTheme theme;
  const char *footer;
  const char *section;
  GArray *blocks;
  GArray *kept;
  /* The first block of each page, and then their number. */
  GArray *page_starts;
  /* For measuring text. */
  BwCanvas ruler;
};

#define BLOCK(self, i) (&g_array_index ((self)->blocks, Block, (i)))

BwPaper
bw_paper_default (void)
{
  /* The C library hands this number back in the place of a string. */
  const union {
    char *string;
    unsigned int word;
  } width_mm = { nl_langinfo (_NL_PAPER_WIDTH) };

  return width_mm.word == 216 ? BW_PAPER_LETTER : BW_PAPER_A4;
}

static void
kept_clear (gpointer data)
{
  ((Kept *) data)->destroy (((Kept *) data)->data);
}

gpointer
bw_document_keep (BwDocument *self, gpointer data, GDestroyNotify destroy)
{
  const Kept kept = { data, destroy };

  g_array_append_val (self->kept, kept);
  return data;
}

BwDocument *
bw_document_new (BwPaper paper, BwTheme theme, const char *footer)
{
  BwDocument *self = g_new0 (BwDocument, 1);
  cairo_surface_t *surface = cairo_recording_surface_create (CAIRO_CONTENT_COLOR, NULL);

  self->page_width = (paper == BW_PAPER_A4 ? 595.276 : 612) / POINTS_PER_UNIT;
  self->page_height = (paper == BW_PAPER_A4 ? 841.89 : 792) / POINTS_PER_UNIT;
  self->theme = theme;
  self->blocks = g_array_new (FALSE, FALSE, sizeof (Block));
  self->page_starts = g_array_new (FALSE, FALSE, sizeof (guint));
  self->kept = g_array_new (FALSE, FALSE, sizeof (Kept));
  g_array_set_clear_func (self->kept, kept_clear);
  self->footer = bw_document_keep (self, g_strdup (footer), g_free);
  self->section = "";
  bw_canvas_init (&self->ruler, cairo_create (surface), NULL, theme);
  cairo_surface_destroy (surface);
  return self;
}

void
bw_document_free (BwDocument *self)
{
  bw_canvas_clear (&self->ruler);
  cairo_destroy (self->ruler.cr);
  g_array_unref (self->blocks);
  g_array_unref (self->page_starts);
  g_array_unref (self->kept);
  g_free (self);
}

double
bw_document_get_width (const BwDocument *self)
{
  return floor (self->page_width - 2 * MARGIN);
}

void
bw_document_set_section (BwDocument *self, const char *section)
{
  self->section = bw_document_keep (self, g_strdup (section), g_free);
}

void
bw_document_add (BwDocument *self, double height, BwBlockFlags flags, BwBlockFunc draw,
                 gconstpointer data, gsize size)
{
  const Block block = { ceil (height), flags, draw,
                        bw_document_keep (self, g_memdup2 (data, size), g_free), self->section };

  g_array_append_val (self->blocks, block);
}

static void
draw_paragraph (BwCanvas *canvas, BwRect rect, gconstpointer data)
{
  const Paragraph *paragraph = data;

  bw_canvas_text (canvas, rect.x, rect.y + paragraph->space + 0.65 * paragraph->style.size,
                  paragraph->style, paragraph->text);
}

void
bw_document_add_text (BwDocument *self, double space, BwText style, BwBlockFlags flags,
                      const char *text)
{
  style.most_width = bw_document_get_width (self);
  style.wrap = TRUE;
  while (*text != '\0') {
    const char *end = text;

    for (int n = 0; *end != '\0' && *end != '\n' && n < MOST_TEXT_CHARS; n++)
      end = g_utf8_next_char (end);

    const Paragraph paragraph = { space, style,
                                  bw_document_keep (self, g_strndup (text, end - text), g_free) };

    bw_document_add (self,
                     space + bw_canvas_measure (&self->ruler, style, paragraph.text).height + 2,
                     flags, draw_paragraph, &paragraph, sizeof paragraph);
    text = end + (*end == '\n');
    flags &= ~BW_BLOCK_NEW_PAGE;
    space = 0;
  }
}

guint
bw_document_count_pages (BwDocument *self)
{
  const double room = self->page_height - 2 * MARGIN - FOOTER_HEIGHT;
  double used = INFINITY;

  g_array_set_size (self->page_starts, 0);
  for (guint i = 0; i < self->blocks->len; i++) {
    double needed = BLOCK (self, i)->height;

    for (guint k = i; BLOCK (self, k)->flags & BW_BLOCK_KEEP_WITH_NEXT && k + 1 < self->blocks->len;
         k++)
      needed += BLOCK (self, k + 1)->height;
    if (used + needed > room || BLOCK (self, i)->flags & BW_BLOCK_NEW_PAGE) {
      g_array_append_val (self->page_starts, i);
      used = 0;
    }
    used += BLOCK (self, i)->height;
  }
  g_array_append_val (self->page_starts, self->blocks->len);
  return self->page_starts->len - 1;
}

static void
draw_footer (const BwDocument *self, BwCanvas *canvas, double y, const char *right)
{
  const double width = bw_document_get_width (self);

  bw_canvas_rule (canvas, MARGIN, y, width, 0, BW_INK_GRID);

  const BwRect taken =
      bw_canvas_text (canvas, MARGIN + width, y + 13,
                      (BwText){ 11, BW_INK_DIM, .align = 1, .most_width = width / 2 }, right);

  bw_canvas_text (canvas, MARGIN, y + 13,
                  (BwText){ 11, BW_INK_DIM, .most_width = width - taken.width - 12 }, self->footer);
}

static double
draw_block (const BwDocument *self, BwCanvas *canvas, guint index, double y)
{
  const Block *block = BLOCK (self, index);

  block->draw (canvas, (BwRect){ MARGIN, y, bw_document_get_width (self), block->height },
               block->data);
  return block->height;
}

void
bw_document_draw_page (BwDocument *self, cairo_t *cr, guint page, double width, double height)
{
  const guint *starts = (const guint *) self->page_starts->data;
  const double scale = MIN (width / self->page_width, height / self->page_height);
  /* Translators: whose page it is, its number, and the number of pages. */
  g_autofree char *number =
      g_strdup_printf (_ ("%s   Page %u of %u"), BLOCK (self, starts[page])->section, page + 1,
                       self->page_starts->len - 1);
  g_auto (BwCanvas) canvas = { 0 };
  double y = MARGIN;

  cairo_save (cr);
  cairo_scale (cr, scale, scale);
  bw_canvas_init (&canvas, cr, NULL, self->theme);
  for (guint i = starts[page]; i < starts[page + 1]; i++)
    y += draw_block (self, &canvas, i, y);
  draw_footer (self, &canvas, self->page_height - MARGIN - FOOTER_HEIGHT + 8, number);
  cairo_restore (cr);
}

static cairo_status_t
append_bytes (void *bytes, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static GBytes *
finish (GByteArray *bytes, cairo_status_t status, GError **error)
{
  if (status == CAIRO_STATUS_SUCCESS)
    return g_byte_array_free_to_bytes (bytes);
  g_byte_array_unref (bytes);
  bw_set_error (error, BW_ERROR_LIMIT,
                _ ("The report could not be drawn (%s). Try it with fewer recordings."),
                cairo_status_to_string (status));
  return NULL;
}

GBytes *
bw_document_to_pdf (BwDocument *self, GCancellable *cancellable, GError **error)
{
  const double width = self->page_width * POINTS_PER_UNIT;
  const double height = self->page_height * POINTS_PER_UNIT;
  const guint n_pages = bw_document_count_pages (self);
  GByteArray *bytes = g_byte_array_new ();
  cairo_surface_t *surface =
      cairo_pdf_surface_create_for_stream (append_bytes, bytes, width, height);
  cairo_t *cr = cairo_create (surface);

  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATOR, "Beatwall " PACKAGE_VERSION);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, _ ("Heartbeat review"));
  for (guint page = 0; page < n_pages && !g_cancellable_is_cancelled (cancellable); page++) {
    bw_document_draw_page (self, cr, page, width, height);
    cairo_show_page (cr);
  }
  cairo_surface_finish (surface);

  g_autoptr (GBytes) pdf =
      finish (bytes, MAX (cairo_status (cr), cairo_surface_status (surface)), error);

  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  return pdf == NULL || g_cancellable_set_error_if_cancelled (cancellable, error)
             ? NULL
             : g_steal_pointer (&pdf);
}

GBytes *
bw_surface_to_png (cairo_surface_t *surface, GError **error)
{
  GByteArray *bytes = g_byte_array_new ();
  const cairo_status_t status = cairo_surface_write_to_png_stream (surface, append_bytes, bytes);

  cairo_surface_destroy (surface);
  return finish (bytes, status, error);
}

/* Which blocks fit in a picture: the essential ones first, and then the optional ones. */
static double
choose_blocks (const BwDocument *self, gboolean *chosen)
{
  double height = 0;

  for (int optional = 0; optional < 2; optional++)
    for (guint i = 0; i < self->blocks->len; i++) {
      if (((BLOCK (self, i)->flags & BW_BLOCK_OPTIONAL) != 0) != optional)
        continue;
      if (height + BLOCK (self, i)->height > MOST_PNG_HEIGHT)
        return height;
      chosen[i] = TRUE;
      height += BLOCK (self, i)->height;
    }
  return height;
}

GBytes *
bw_document_to_png (BwDocument *self, GCancellable *cancellable, GError **error)
{
  g_autofree gboolean *chosen = g_new0 (gboolean, self->blocks->len + 1);
  const double height = choose_blocks (self, chosen) + 2 * MARGIN;
  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, (int) (self->page_width * PNG_SCALE), (int) (height * PNG_SCALE));
  cairo_t *cr = cairo_create (surface);
  g_auto (BwCanvas) canvas = { 0 };
  gboolean whole = TRUE;
  double y = MARGIN / 2;

  cairo_scale (cr, PNG_SCALE, PNG_SCALE);
  bw_canvas_init (&canvas, cr, NULL, self->theme);
  canvas.pixels_per_unit = PNG_SCALE;
  bw_canvas_box (&canvas, (BwRect){ 0, 0, self->page_width, height }, BW_INK_PAPER, 1);
  for (guint i = 0; i < self->blocks->len; i++) {
    if (chosen[i] && !g_cancellable_is_cancelled (cancellable))
      y += draw_block (self, &canvas, i, y);
    whole = whole && chosen[i];
  }
  if (!whole)
    bw_canvas_text (&canvas, MARGIN, y + 16, (BwText){ 13, BW_INK_ALERT, TRUE },
                    _ ("Not everything fits in one picture. The PDF report has all of it."));
  draw_footer (self, &canvas, y + 34, "");
  cairo_destroy (cr);

  g_autoptr (GBytes) png = bw_surface_to_png (surface, error);

  return png == NULL || g_cancellable_set_error_if_cancelled (cancellable, error)
             ? NULL
             : g_steal_pointer (&png);
}
