/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Breaks a column of blocks into pages. */

#include "export/bw-document.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <langinfo.h>
#include <math.h>

#include "base/bw-error.h"
#include "config.h"

#define MARGIN 56.0
/* Just narrow enough for 10 s at 25 mm/s on Letter. */
#define LANDSCAPE_MARGIN 44.0
/* What a printer cannot reach. */
#define LEAST_MARGIN_POINTS 10.0
#define FOOTER_HEIGHT 26.0
#define PNG_SCALE 1.5
#define MOST_PNG_HEIGHT 2400.0
/* A longer text is added in pieces, so that each fits on a page. */
#define MOST_TEXT_CHARS 1500

typedef struct {
  double height;
  BwBlockFlags flags;
  BwBlockFunc draw;
  gpointer data;
  const char *section;
  gboolean landscape;
  /* The latest BW_BLOCK_HEAD. */
  guint head;
} Block;

typedef struct {
  double width;
  double height;
  double margin;
} Page;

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
  gboolean landscape;
  gboolean breaking;
  guint head;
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

  self->page_width = (paper == BW_PAPER_A4 ? 595.276 : 612) / BW_POINTS_PER_UNIT;
  self->page_height = (paper == BW_PAPER_A4 ? 841.89 : 792) / BW_POINTS_PER_UNIT;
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

static Page
page_for (const BwDocument *self, gboolean landscape)
{
  if (landscape)
    return (Page){ self->page_height, self->page_width, LANDSCAPE_MARGIN };
  return (Page){ self->page_width, self->page_height, MARGIN };
}

static double
block_width (Page page)
{
  return floor (page.width - 2 * page.margin);
}

static double
page_room (Page page)
{
  return page.height - 2 * page.margin - FOOTER_HEIGHT;
}

void
bw_document_set_landscape (BwDocument *self, gboolean landscape)
{
  self->landscape = landscape;
}

double
bw_document_get_width (const BwDocument *self)
{
  return block_width (page_for (self, self->landscape));
}

double
bw_document_get_room (const BwDocument *self)
{
  double room = page_room (page_for (self, self->landscape));

  for (guint i = self->blocks->len; i-- > 0;) {
    room -= BLOCK (self, i)->height;
    if (BLOCK (self, i)->flags & BW_BLOCK_NEW_PAGE)
      break;
  }
  return room;
}

BwRect
bw_document_measure (BwDocument *self, BwText style, const char *text)
{
  return bw_canvas_measure (&self->ruler, style, text);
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
  if (self->breaking)
    flags |= BW_BLOCK_NEW_PAGE;
  self->breaking = FALSE;
  if (flags & BW_BLOCK_HEAD)
    self->head = self->blocks->len;

  const Block block = { .height = ceil (height),
                        .flags = flags,
                        .draw = draw,
                        .data = bw_document_keep (self, g_memdup2 (data, size), g_free),
                        .section = self->section,
                        .landscape = self->landscape,
                        .head = self->head };

  g_array_append_val (self->blocks, block);
}

void
bw_document_break_page (BwDocument *self)
{
  self->breaking = TRUE;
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
  double used = INFINITY;

  g_array_set_size (self->page_starts, 0);
  for (guint i = 0; i < self->blocks->len; i++) {
    const Block *block = BLOCK (self, i);
    const double room = page_room (page_for (self, block->landscape));
    double needed = block->height;

    for (guint k = i; BLOCK (self, k)->flags & BW_BLOCK_KEEP_WITH_NEXT && k + 1 < self->blocks->len;
         k++)
      needed += BLOCK (self, k + 1)->height;
    /* What cannot stay together on any page is broken where it must be. */
    if (needed > room)
      needed = block->height;
    if (used + needed > room || block->flags & BW_BLOCK_NEW_PAGE ||
        block->landscape != BLOCK (self, i - 1)->landscape) {
      g_array_append_val (self->page_starts, i);
      used = block->flags & BW_BLOCK_ROW ? BLOCK (self, block->head)->height : 0;
    }
    used += block->height;
  }
  g_array_append_val (self->page_starts, self->blocks->len);
  return self->page_starts->len - 1;
}

static void
draw_footer (BwCanvas *canvas, Page page, double y, const char *left, const char *right)
{
  const double width = block_width (page);

  bw_canvas_rule (canvas, page.margin, y, width, 0, BW_INK_GRID);

  const BwRect taken =
      bw_canvas_text (canvas, page.margin + width, y + 13,
                      (BwText){ 11, BW_INK_DIM, .align = 1, .most_width = 0.55 * width }, right);

  bw_canvas_text (canvas, page.margin, y + 13,
                  (BwText){ 11, BW_INK_DIM, .most_width = width - taken.width - 12 }, left);
}

static double
draw_block (const BwDocument *self, BwCanvas *canvas, guint index, double y)
{
  const Block *block = BLOCK (self, index);
  const Page page = page_for (self, block->landscape);

  block->draw (canvas, (BwRect){ page.margin, y, block_width (page), block->height }, block->data);
  return block->height;
}

/* Returns whether the page is at its true size. Only its margins may fall off the sheet. */
static gboolean
place_page (cairo_t *cr, Page page, double width, double height)
{
  const gboolean turned = (width > height) != (page.width > page.height);
  const double across = (turned ? height : width) - 2 * LEAST_MARGIN_POINTS;
  const double down = (turned ? width : height) - 2 * LEAST_MARGIN_POINTS;
  const double scale = MIN (BW_POINTS_PER_UNIT, MIN (across / (page.width - 2 * page.margin),
                                                     down / (page.height - 2 * page.margin)));

  cairo_translate (cr, width / 2, height / 2);
  if (turned)
    cairo_rotate (cr, -G_PI_2);
  cairo_scale (cr, scale, scale);
  cairo_translate (cr, -page.width / 2, -page.height / 2);
  return scale == BW_POINTS_PER_UNIT;
}

static const Block *
first_block (const BwDocument *self, guint page)
{
  return BLOCK (self, g_array_index (self->page_starts, guint, page));
}

void
bw_document_draw_page (BwDocument *self, cairo_t *cr, guint page, double width, double height)
{
  g_return_if_fail (page + 1 < self->page_starts->len);

  const guint *starts = (const guint *) self->page_starts->data;
  const Block *first = first_block (self, page);
  const Page size = page_for (self, first->landscape);
  /* Translators: whose page it is, its number, and the number of pages. */
  g_autofree char *number = g_strdup_printf (_ ("%s   Page %u of %u"), first->section, page + 1,
                                             self->page_starts->len - 1);
  g_auto (BwCanvas) canvas = { 0 };
  double y = size.margin;

  cairo_save (cr);

  const gboolean true_size = place_page (cr, size, width, height);

  bw_canvas_init (&canvas, cr, NULL, self->theme);
  if (first->flags & BW_BLOCK_ROW)
    y += draw_block (self, &canvas, first->head, y);
  for (guint i = starts[page]; i < starts[page + 1]; i++)
    y += draw_block (self, &canvas, i, y);
  draw_footer (&canvas, size, size.height - size.margin - FOOTER_HEIGHT + 8,
               true_size ? self->footer
                         : _ ("Shrunk to fit: measure by the squares, not by ruler."),
               number);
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

static void
add_bookmark (cairo_surface_t *surface, const char *title, guint page)
{
  g_autofree char *link = g_strdup_printf ("page=%u", page + 1);

  cairo_pdf_surface_add_outline (surface, CAIRO_PDF_OUTLINE_ROOT, title, link, 0);
}

GBytes *
bw_document_to_pdf (BwDocument *self, GCancellable *cancellable, GError **error)
{
  const guint n_pages = bw_document_count_pages (self);
  GByteArray *bytes = g_byte_array_new ();
  cairo_surface_t *surface = cairo_pdf_surface_create_for_stream (append_bytes, bytes, 1, 1);
  cairo_t *cr = cairo_create (surface);

  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATOR, "Beatwall " PACKAGE_VERSION);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, _ ("Heartbeat review"));
  for (guint page = 0; page < n_pages && !g_cancellable_is_cancelled (cancellable); page++) {
    const Page size = page_for (self, first_block (self, page)->landscape);
    const double width = size.width * BW_POINTS_PER_UNIT;
    const double height = size.height * BW_POINTS_PER_UNIT;

    cairo_pdf_surface_set_size (surface, width, height);
    if (page == 0 || first_block (self, page)->section != first_block (self, page - 1)->section)
      add_bookmark (surface, first_block (self, page)->section, page);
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

GBytes *
bw_document_to_png (BwDocument *self, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (self->blocks->len > 0, NULL);

  const Page page = page_for (self, BLOCK (self, 0)->landscape);
  gboolean whole = TRUE;
  double height = 0;
  guint end = 0;

  while (whole && end < self->blocks->len &&
         (end == 0 || !(BLOCK (self, end)->flags & BW_BLOCK_NEW_PAGE))) {
    whole = height + BLOCK (self, end)->height <= MOST_PNG_HEIGHT;
    if (whole)
      height += BLOCK (self, end++)->height;
  }
  height += page.margin + FOOTER_HEIGHT + 12;

  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, (int) (page.width * PNG_SCALE), (int) (height * PNG_SCALE));
  cairo_t *cr = cairo_create (surface);
  g_auto (BwCanvas) canvas = { 0 };
  double y = page.margin / 2;

  cairo_scale (cr, PNG_SCALE, PNG_SCALE);
  bw_canvas_init (&canvas, cr, NULL, self->theme);
  canvas.pixels_per_unit = PNG_SCALE;
  bw_canvas_box (&canvas, (BwRect){ 0, 0, page.width, height }, BW_INK_PAPER, 1);
  for (guint i = 0; i < end; i++)
    y += draw_block (self, &canvas, i, y);
  draw_footer (&canvas, page, y + 12, self->footer,
               whole ? ""
                     : _ ("Not everything fits in one picture. The PDF report has all of it."));
  cairo_destroy (cr);

  g_autoptr (GBytes) png = bw_surface_to_png (surface, error);

  return png == NULL || g_cancellable_set_error_if_cancelled (cancellable, error)
             ? NULL
             : g_steal_pointer (&png);
}
