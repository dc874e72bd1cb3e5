/* A population of plans, for when there is more time than one cooling can use. */
#ifndef VRP_BREED_H
#define VRP_BREED_H

#include "vrp/anneal.h"

/* Spends the steps or the time of `all` on coolings from `start`, and on their offspring. */
void vrp_breed(const struct vrp_cooling *all, const struct vrp_routes *start,
               struct vrp_record *record);

/* The mother's plan, with the father's routes round a random stop. Stops that this leaves without a
 * route are loose; they and the stops whose neighbours went make the seam, which has room for all.
 */
void vrp_cross_plans(const struct vrp_model *model, const struct vrp_routes *mother,
                     const struct vrp_routes *father, struct random *random,
                     struct vrp_routes *child, struct vrp_focus *seam);

/* The share of the stops that have other neighbours in the one plan than in the other. */
double vrp_plan_difference(const struct vrp_model *model, const struct vrp_routes *a,
                           const struct vrp_routes *b);

#endif
