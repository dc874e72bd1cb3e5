/* The non-dominated plans of one future, thinned to an even spread when there are too many. */
#ifndef GRID_ARCHIVE_H
#define GRID_ARCHIVE_H

#include "grid/network.h"

struct grid_point {
    struct grid_genes genes;
    double values[GRID_OBJECTIVE];
};

struct grid_archive {
    const struct grid_goal *criteria; /* a term for each */
    struct grid_point *points;
    int count, limit;
    size_t capacity;
};

/* Whether a is as good as b in each measure. */
bool grid_covers(const double *a, const double *b);

void grid_archive_offer(struct grid_archive *archive, const struct grid_network *network);

/* Moves the points of `from` into `archive`. */
void grid_archive_merge(struct grid_archive *archive, struct grid_archive *from);

/* Keeps the best in each criterion, and then the points furthest from those kept. */
void grid_archive_thin(struct grid_archive *archive, int count);
void grid_archive_free(struct grid_archive *archive);

#endif
