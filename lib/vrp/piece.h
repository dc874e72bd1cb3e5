/* Runs of stops that concatenate, and what they cost as a route. */
#ifndef VRP_PIECE_H
#define VRP_PIECE_H

#include "vrp/model.h"

/* A zeroed piece is empty. */
struct vrp_piece {
    int first, last, count;
    double distance;
    struct vrp_span span;
    double load[VRP_MAX_LOADS];
};

struct vrp_fit {
    double cost, overload, lateness;
};

struct vrp_piece vrp_piece_of(const struct vrp_model *model, const int *stops, int count);

void vrp_piece_append(const struct vrp_model *model, struct vrp_piece *piece,
                      const struct vrp_piece *next);
void vrp_piece_visit(const struct vrp_model *model, struct vrp_piece *piece, int stop);

/* As the route of a vehicle of this type; all 0 for an empty piece. */
struct vrp_fit vrp_piece_fit(const struct vrp_model *model, const struct vrp_piece *piece,
                             int type);

static inline bool vrp_fits(struct vrp_fit fit)
{
    return fit.overload == 0 && fit.lateness == 0;
}

struct vrp_fit vrp_route_fit(const struct vrp_model *model, const struct vrp_routes *routes,
                             int route);

/* What a whole plan is worth: the fewer loose stops the better, and then the cheaper. */
struct vrp_score {
    int loose;
    double cost; /* INFINITY where a limit is broken */
};

#define VRP_NO_SCORE ((struct vrp_score){INT_MAX, INFINITY})

struct vrp_score vrp_score_of(const struct vrp_model *model, const struct vrp_routes *routes);
bool vrp_is_better(struct vrp_score a, struct vrp_score b);

#endif
