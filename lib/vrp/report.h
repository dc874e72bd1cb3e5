#ifndef VRP_REPORT_H
#define VRP_REPORT_H

#include "vrp/vrp.h"

const char *vrp_reason_name(enum vrp_reason reason);

static inline const struct vrp_type *vrp_type_of(const struct vrp_plan *plan, int route)
{
    return &plan->problem->types[plan->routes.at[route].type];
}

static inline const char *vrp_vehicle_of(const struct vrp_plan *plan, int route)
{
    return plan->problem->type_names.at[vrp_type_of(plan, route)->name];
}

/* A route's nodes count from its depot, 0, to its return, or to its last stop if it is open. */
static inline int vrp_last_position(const struct vrp_plan *plan, int route)
{
    return plan->routes.at[route].count + !plan->problem->open;
}

static inline int vrp_node_at(const struct vrp_plan *plan, int route, int position)
{
    bool is_stop = position > 0 && position <= plan->routes.at[route].count;

    return is_stop ? vrp_stops_of(&plan->routes, route)[position - 1]
                   : vrp_type_of(plan, route)->depot;
}

#endif
