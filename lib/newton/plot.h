/* The three pictures. */
#ifndef NEWTON_PLOT_H
#define NEWTON_PLOT_H

#include "newton/newton.h"

#define NEWTON_PLOT_WIDTH 760
#define NEWTON_PLOT_HEIGHT 560

void newton_plot_contours(const struct newton_solution *solution, struct plot *plot);
void newton_plot_fit(const struct newton_solution *solution, struct plot *plot);

/* Of the groups, as many are drawn as there are colours. */
int newton_drawn_groups(const struct newton_problem *problem);

/* Sets the variables name0, name1 and so on to the names of those groups, or to `alone`. */
void newton_name_groups(const struct newton_problem *problem, const char *alone, struct plot *plot);

/* Makes the sheet the data block $STEMgroup, and frees it. */
void newton_add_block(struct plot *plot, const char *stem, int group, struct sheet *sheet);
/* As plot_set_text, with the name of one of the model's variables. */
void newton_set_name(const struct newton_problem *problem, const char *command, int variable,
                     struct plot *plot);

#endif
