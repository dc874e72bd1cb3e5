/* What the searches of sequence-cuts share. To move the fewest knives is to keep the most. */
#ifndef MILL_KNIVES_SEARCH_H
#define MILL_KNIVES_SEARCH_H

#include "core/random.h"
#include "mill/knives.h"

/* One group. The searches reorder `order`, and the widths of each pattern, in place. */
struct knife_tour {
    struct knife_pattern *patterns;
    int *order;
    int count;
};

/* A copy with widths of its own. Without an `order`, the patterns keep theirs. */
struct knife_tour mill_tour_new(const struct knife_pattern *patterns, const int *order, int count);
void mill_tour_free(struct knife_tour *tour);

/* The most rolls in one pattern. */
int mill_tour_longest(const struct knife_tour *tour);

/* The knives that stand at the same place in both; 0 if either is NULL. */
int mill_knives_kept(const struct knife_pattern *a, const struct knife_pattern *b);
int64_t mill_tour_kept(const struct knife_tour *tour);

/* Sorts the widths on each side of the defect, narrowest first. */
void mill_sort_sides(struct knife_pattern *pattern);

/* Orders the rolls to keep the most knives of both neighbours, of which either may be NULL. Ties
 * fall at random. It is exact for all but patterns of many different widths. */
void mill_arrange_between(struct knife_pattern *pattern, const struct knife_pattern *before,
                          const struct knife_pattern *after, struct random *random);

/* Brings the widths that `other` has too, in its order, to the front of each side. */
void mill_arrange_like(struct knife_pattern *pattern, const struct knife_pattern *other);

/* Simulated annealing; the tour gets no worse. */
void mill_anneal_tour(struct knife_tour *tour, int64_t moves, const struct budget *budget,
                      struct random *random);

/* Makes the tour a best one; false, with nothing changed, if the group is too large for that. */
bool mill_solve_tour_exactly(struct knife_tour *tour);

#endif
