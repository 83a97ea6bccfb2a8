/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lays children out in lines like words, each at its natural size. */

#include "app/findings/bw-wrap-layout.h"

typedef struct {
  int widest;
  int height;
} Extent;

static Extent
lay_out (GtkWidget *widget, int width, gboolean allocating)
{
  Extent extent = { 0 };
  GtkAllocation place = { 0 };

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child)) {
    GtkRequisition size;

    if (!gtk_widget_should_layout (child))
      continue;
    gtk_widget_get_preferred_size (child, NULL, &size);
    place.x += place.width;
    if (place.x > 0 && size.width > width - place.x)
      place = (GtkAllocation){ .y = extent.height };
    place.width = size.width;
    place.height = size.height;
    if (allocating)
      gtk_widget_size_allocate (child, &place, -1);
    extent.widest = MAX (extent.widest, size.width);
    extent.height = MAX (extent.height, place.y + size.height);
  }
  return extent;
}

static GtkSizeRequestMode
get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* It asks for no more width than it must have, so that it never makes the sidebar fold. */
static void
measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
         int *minimum_baseline, int *natural_baseline)
{
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *minimum = *natural = lay_out (widget, G_MAXINT, FALSE).widest;
  else
    *minimum = *natural = lay_out (widget, for_size >= 0 ? for_size : G_MAXINT, FALSE).height;
}

static void
allocate (GtkWidget *widget, int width, int height, int baseline)
{
  lay_out (widget, width, TRUE);
}

GtkLayoutManager *
bw_wrap_layout_new (void)
{
  return gtk_custom_layout_new (get_request_mode, measure, allocate);
}
