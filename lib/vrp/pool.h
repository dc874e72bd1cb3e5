/* Routes that searches have passed, and the best plan that can be put together from them. */
#ifndef VRP_POOL_H
#define VRP_POOL_H

#include "vrp/methods.h"

/* For each set of stops and each type, the cheapest order seen. A zeroed pool is empty. */
struct vrp_pool {
    struct vrp_routes routes;
    struct vrp_pooled {
        uint64_t hash;
        double cost;
    } * about;
    int *slots; /* open addressing: a route + 1, or 0 */
    size_t slot_count;
};

/* Adds those of the routes that are within their limits. */
void vrp_pool_add(struct vrp_pool *pool, const struct vrp_model *model,
                  const struct vrp_routes *routes);
void vrp_pool_free(struct vrp_pool *pool);

/* Set partitioning: offers the record the best choice of pooled routes that it finds in about the
 * time of `work` steps of ruin and recreation. */
bool vrp_recombine(struct vrp_pool *pool, int64_t work, const struct budget *budget,
                   struct vrp_record *record);

#endif
