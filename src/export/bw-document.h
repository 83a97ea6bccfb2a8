/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Breaks a column of blocks into pages. */

#pragma once

#include <gio/gio.h>

#include "charts/bw-canvas.h"

/* A column of blocks that is broken into pages for a PDF or a printer. */
typedef struct _BwDocument BwDocument;

typedef enum {
  BW_PAPER_A4,
  BW_PAPER_LETTER
} BwPaper;

typedef void (*BwBlockFunc) (BwCanvas *canvas, BwRect rect, gconstpointer data);

typedef enum {
  BW_BLOCK_PLAIN = 0,
  BW_BLOCK_NEW_PAGE = 1 << 0,
  /* A heading, which must not end a page. */
  BW_BLOCK_KEEP_WITH_NEXT = 1 << 1,
  /* The head of a table, and a row of it. A page that starts with a row repeats the head. */
  BW_BLOCK_HEAD = 1 << 2,
  BW_BLOCK_ROW = 1 << 3,
} BwBlockFlags;

/* Blocks are laid out in the screen's units, which print at this many points each. */
#define BW_POINTS_PER_UNIT 0.66
#define BW_DOCUMENT_UNITS_PER_MM (72 / 25.4 / BW_POINTS_PER_UNIT)

/* The paper that the user's locale prefers. */
BwPaper bw_paper_default (void);

BwDocument *bw_document_new (BwPaper paper, BwTheme theme, const char *footer);
void bw_document_free (BwDocument *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BwDocument, bw_document_free)

/* Turns the pages of the next blocks, or turns them back. */
void bw_document_set_landscape (BwDocument *self, gboolean landscape);
/* The width of a block. */
double bw_document_get_width (const BwDocument *self);
/* The height that is left if all blocks since the last BW_BLOCK_NEW_PAGE stand on one page. */
double bw_document_get_room (const BwDocument *self);
/* The size of a text, which wraps if its style says so. */
BwRect bw_document_measure (BwDocument *self, BwText style, const char *text);
/* Stands in the footer of the pages that the next blocks start. */
void bw_document_set_section (BwDocument *self, const char *section);
/* Copies @size bytes of @data. */
void bw_document_add (BwDocument *self, double height, BwBlockFlags flags, BwBlockFunc draw,
                      gconstpointer data, gsize size);
/* The next block starts a page. */
void bw_document_break_page (BwDocument *self);
/* Adds text that wraps, with @space above it. */
void bw_document_add_text (BwDocument *self, double space, BwText style, BwBlockFlags flags,
                           const char *text);
/* Keeps something that blocks point to alive for as long as the document, and returns it. */
gpointer bw_document_keep (BwDocument *self, gpointer data, GDestroyNotify destroy);

guint bw_document_count_pages (BwDocument *self);
/* Draws a page in the middle of a sheet, whose size is in points, and turns it if need be. It is at
 * its true size; on a sheet too small for that it is shrunk, and says so. */
void bw_document_draw_page (BwDocument *self, cairo_t *cr, guint page, double width, double height);

GBytes *bw_document_to_pdf (BwDocument *self, GCancellable *cancellable, GError **error);
/* The blocks before the second BW_BLOCK_NEW_PAGE, in a picture as tall as they are. */
GBytes *bw_document_to_png (BwDocument *self, GCancellable *cancellable, GError **error);
/* Encodes an image, and destroys it. */
GBytes *bw_surface_to_png (cairo_surface_t *surface, GError **error);
