/* Routes for a fleet: the problem, the plan, and the steps that cmd/vrp-tabu.c takes. */
#ifndef VRP_VRP_H
#define VRP_VRP_H

#include "cli/cli.h"
#include "vrp/metric.h"
#include "vrp/routes.h"

#define VRP_MAX_NODES 2000000
#define VRP_MAX_MATRIX_NODES 10000
#define VRP_MAX_LOADS 8
#define VRP_MAX_TYPES 1000
#define VRP_MAX_VALUE 1e12
#define VRP_UNLIMITED 1000000000

enum vrp_method {
    VRP_AUTO,
    VRP_TVC,
    VRP_SAVINGS,
    VRP_SWEEP
};

struct vrp_options {
    struct text_list capacities;
    const char *max_duration, *initial;
    int64_t vehicles, min_vehicles;
    double vehicle_cost, speed;
    const struct table *fleet, *matrix, *durations;
    int rounding, method;
    bool open, allow_unserved, evaluate;
};

struct vrp_node {
    double x, y; /* as given, longitude first; NAN where there is only a matrix */
    struct vrp_point point;
    double service, open, close; /* service begins between `open` and `close` */
    bool is_depot;
};

/* A limit that is not set is INFINITY, or a count of VRP_UNLIMITED. */
struct vrp_type {
    int name; /* in the problem's type_names */
    int count, depot;
    double capacity[VRP_MAX_LOADS], fixed_cost, distance_cost, max_duration;
};

struct vrp_problem {
    const struct vrp_options *options;
    const struct table *table; /* whose rows are the nodes; NULL for the other formats */
    int node_count, stop_count;
    struct vrp_node *nodes;
    struct names ids;

    int load_count;
    struct names load_names; /* "" for the plain demand */
    double *demands;         /* load_count for each node */

    struct vrp_metric metric;
    double *distances, *durations; /* square, INFINITY where there is no way; or NULL */
    double pace;                   /* minutes for a unit of distance, without `durations` */
    bool has_places, open;

    struct vrp_type *types;
    int type_count;
    size_t type_capacity;
    struct names type_names;
    int min_vehicles, max_vehicles;
};

/* Why a stop is left out. */
enum vrp_reason {
    VRP_SERVED,
    VRP_TOO_LARGE,
    VRP_UNREACHABLE,
    VRP_TOO_LATE,
    VRP_TOO_LONG,
    VRP_NO_VEHICLE
};

enum vrp_status {
    VRP_NOT_FOUND,
    VRP_INFEASIBLE,
    VRP_FEASIBLE,
    VRP_OPTIMAL
};

struct vrp_trace {
    struct vrp_step {
        int64_t iteration;
        const char *phase;
        double best;
    } * at;
    size_t count, capacity;
};

/* What the final check works out. */
struct vrp_visit {
    double distance, arrival, wait;
};

struct vrp_totals {
    double load[VRP_MAX_LOADS], distance, departure, duration, cost;
};

struct vrp_plan {
    const struct vrp_problem *problem;
    enum vrp_status status;
    struct vrp_routes routes;
    struct names labels;      /* of the routes of --initial, each with its line */
    enum vrp_reason *reasons; /* for each node */
    double claimed_cost;      /* by the search; NAN for a plan that was given */
    int64_t iterations;
    struct vrp_trace trace;

    struct vrp_visit *visits;  /* for each node */
    struct vrp_totals *totals; /* for each route */
    double cost, distance;
    int unserved;
};

extern const struct table_form vrp_stop_form, vrp_fleet_form, vrp_matrix_form;
extern const struct result_table vrp_tables[];
extern const struct result_format vrp_formats[];

/* Whether the text is a VRPLIB or Solomon file rather than a table. */
bool vrp_is_instance(const struct source *source);

/* Free the problem whether or not these succeed. */
bool vrp_read_instance(const struct source *source, const struct vrp_options *options,
                       struct vrp_problem *problem, struct error *error);
bool vrp_read_table(const struct table *table, const struct vrp_options *options,
                    struct vrp_problem *problem, struct error *error);
void vrp_problem_free(struct vrp_problem *problem);

/* A plan with the routes of --initial, or with none. */
bool vrp_start_plan(const struct vrp_problem *problem, struct vrp_plan *plan, struct error *error);

/* Replaces the plan's routes by the best that the method finds from them. */
bool vrp_solve(const struct budget *budget, struct vrp_plan *plan, struct error *error);

/* Drives each route afresh and fills in the plan's figures. A broken limit is STATUS_NO_ANSWER in
 * a plan that was given, and a fault in one of ours. */
bool vrp_check(struct vrp_plan *plan, struct error *error);

void vrp_plot(const void *result, struct plot *plot);
void vrp_plan_free(struct vrp_plan *plan);

/* The distance and the driving time between two nodes; INFINITY where there is no way. */
double vrp_distance(const struct vrp_problem *problem, int from, int to);
double vrp_driving_time(const struct vrp_problem *problem, int from, int to);

static inline const double *vrp_demand(const struct vrp_problem *problem, int node)
{
    return problem->demands + (size_t)node * (size_t)problem->load_count;
}

/* How many vehicles of this type a .sol file counts: it numbers them type after type. */
int vrp_numbered_vehicles(const struct vrp_problem *problem, int type);

#endif
