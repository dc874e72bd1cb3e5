/* The lines that a bout of annealing may change. */
#ifndef GRID_REGION_H
#define GRID_REGION_H

#include "grid/network.h"

struct grid_region {
    int *lines, count;
    bool *holds, *reaches; /* by line: it may be opened; by node */
    double choices;        /* about how many decisions there are in it */
};

struct grid_region grid_region_start(const struct grid_model *model);
void grid_region_free(struct grid_region *region);
/* About how many decisions so many sizable lines and ties hold. */
double grid_choices(const struct grid_model *model, double lines, double ties);
void grid_choose_region(const struct grid_network *network, int centre, double choices,
                        struct grid_region *region);

/* A node where a limit is passed, if there is one, and otherwise any. */
int grid_choose_centre(const struct grid_network *network, struct random *random);

#endif
