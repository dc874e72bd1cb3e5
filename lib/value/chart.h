/* Pieces of picture that uta and macbeth share. */
#ifndef VALUE_CHART_H
#define VALUE_CHART_H

#include "plot/plot.h"

#define CHART_MAX_PANELS 24
#define CHART_MAX_BARS 40

/* Begins a grid of small pictures, at most CHART_MAX_PANELS, and value_chart_end closes it. */
void value_chart_begin(struct plot *plot, int wanted, int panel_width, int panel_height);
void value_chart_end(struct plot *plot);

/* The height in pixels of a panel with so many rows. */
int value_chart_height(const struct plot *plot, int rows);

/* A row for value_chart_ranges, to a sheet that starts zeroed. A missing end is not drawn. */
void value_chart_add_range(struct sheet *rows, const char *name, double value, double low,
                           double high);

/* Points with ranges, the first on top, and a line at `mark` unless NaN. Frees `rows`. */
void value_chart_ranges(struct plot *plot, const char *title, struct sheet *rows, double mark);

#endif
