/* Names beside points, placed so that none is written over another. */
#ifndef PLOT_LABELS_H
#define PLOT_LABELS_H

#include "plot/plot.h"

struct plot_label {
    double x, y;
    const char *text;
};

/* Pixels: of one unit on each axis, and of a line of the labels' font. */
struct plot_scale {
    double across, up, line;
};

/* The datablock $labels, with each name's centre and text: above its point, or else on the first
 * side that is free. Earlier names choose first, and one without room is left out, but never the
 * first. For some dozens of names: the time is quadratic. */
void plot_labels(struct plot *plot, const struct plot_label *labels, int count,
                 struct plot_scale scale);

#endif
