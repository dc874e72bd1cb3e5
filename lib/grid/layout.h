#ifndef GRID_LAYOUT_H
#define GRID_LAYOUT_H

#include "grid/grid.h"

/* Places for a network that has none: a new array of nodes, of which only x and y count.
 * The closed ones of `lines` shape it. */
struct grid_node *grid_lay_out(const struct grid_problem *problem,
                               const struct grid_line_result *lines);

#endif
