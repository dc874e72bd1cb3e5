/* Self-contained gnuplot scripts. Users' text enters a script only through plot_set_text and
 * plot_data, which keep it from acting as a command or as markup. */
#ifndef PLOT_PLOT_H
#define PLOT_PLOT_H

#include "core/buffer.h"
#include "table/sheet.h"

enum plot_terminal {
    PLOT_NONE,
    PLOT_SVG,
    PLOT_PNG,
    PLOT_PDF,
    PLOT_DUMB
};

struct plot {
    enum plot_terminal terminal;
    struct buffer script;
};

/* Line types 1 to PLOT_COLOURS are Okabe and Ito's colours, which survive colour blindness. */
#define PLOT_COLOURS 7
int plot_colour(int index);

/* The k-th of `drawn` rows that stand for `count`: one of each run, from a varying place, lest
 * data with a period alias. */
int plot_sampled_row(int k, int drawn, int count);

/* Sets the terminal, with its size in pixels, and the common look. Call it first. */
void plot_begin(struct plot *plot, int width, int height);

/* One line of our own script. No argument may be users' text. */
void plot_command(struct plot *plot, const char *format, ...) PRINTF_LIKE(2);

/* As in plot_set_text(plot, "set xlabel", name). "label =" makes a variable for a legend. */
void plot_set_text(struct plot *plot, const char *command, const char *text);

/* The sheet's rows as the datablock $NAME. An empty block cannot be plotted: leave it out. */
void plot_data(struct plot *plot, const char *name, const struct sheet *sheet);

#endif
