/* The problem as the searches see it. Depots come first, stops that no vehicle can serve are left
 * out, and near stops have near numbers, for the cache. Loads lie on a binary grid, so that they
 * add up without error. A pair with no way between takes longer than any route may. */
#ifndef VRP_MODEL_H
#define VRP_MODEL_H

#include "vrp/span.h"
#include "vrp/vrp.h"

/* The type of a route that only lists stops which are not served. */
#define VRP_LOOSE (-1)

#define VRP_MAX_MATES 48

enum vrp_timing {
    VRP_UNTIMED,
    VRP_DURATIONS, /* limits, but no waiting: times simply add up */
    VRP_WINDOWS
};

struct vrp_near {
    int node;
    float gap; /* the shorter of the two ways, and never above it */
};

struct vrp_model {
    const struct vrp_problem *problem;
    int size, depots, stops;
    int *original; /* the problem's number for each node */

    int loads;
    double *demands;
    struct vrp_span *spans; /* of one visit; for a depot, of leaving it */
    enum vrp_timing timing;

    struct vrp_point *points;
    struct vrp_metric metric;
    double *distances, *durations; /* square, or NULL */
    double pace;
    double closed_minutes; /* what a pair with no way between takes; 0 if there is none */
    bool open;
    bool two_way;    /* distances and times between stops are the same both ways */
    bool symmetric;  /* and so are those of the depots */
    bool reversible; /* a route is as good backwards */

    struct vrp_type *types;
    int type_count, min_vehicles, max_vehicles;
    double *alone;    /* for each stop, the least that a route to it alone could cost */
    double drop_cost; /* of leaving a stop out: more than any plan costs */

    /* For each stop its nearest stops, and those that it could best follow or precede in time. */
    struct vrp_near *near, *mates;
    int near_count, mate_count, mate_stride;
};

/* Of the stops whose reason is VRP_SERVED. An expired budget makes the lists of neighbours rough.
 */
void vrp_model_build(const struct vrp_problem *problem, const enum vrp_reason *reasons,
                     const struct budget *budget, struct vrp_model *model);
void vrp_model_free(struct vrp_model *model);

/* Orders nodes so that those near in space are near in the list. */
void vrp_order_in_space(const struct vrp_point *points, int *nodes, int count);

/* For each of the stops, a row of the `wanted` nearest among the others; wanted < count. */
struct vrp_near *vrp_find_nearest(const struct vrp_model *model, const int *stops, int count,
                                  int wanted, const struct budget *budget);

/* Fills in `near` and `mates`. */
void vrp_list_neighbours(struct vrp_model *model, const struct budget *budget);

static inline double vrp_leg(const struct vrp_model *model, int from, int to)
{
    if (model->distances)
        return model->distances[(size_t)from * (size_t)model->size + (size_t)to];
    if (model->open && to < model->depots)
        return 0;
    return vrp_gap(model->metric, &model->points[from], &model->points[to]);
}

/* The driving time of a leg whose length is known. */
static inline double vrp_drive_of(const struct vrp_model *model, int from, int to, double length)
{
    if (model->durations)
        return model->durations[(size_t)from * (size_t)model->size + (size_t)to];
    return length * model->pace;
}

static inline double vrp_drive(const struct vrp_model *model, int from, int to)
{
    return vrp_drive_of(model, from, to, vrp_leg(model, from, to));
}

static inline const double *vrp_load_of(const struct vrp_model *model, int node)
{
    return model->demands + (size_t)node * (size_t)model->loads;
}

static inline struct vrp_span vrp_return_span(const struct vrp_model *model, int depot)
{
    return (struct vrp_span){.latest = model->open ? INFINITY : model->spans[depot].latest};
}

static inline const struct vrp_near *vrp_near_of(const struct vrp_model *model, int stop)
{
    return model->near + (size_t)(stop - model->depots) * (size_t)model->near_count;
}

static inline const struct vrp_near *vrp_mates_of(const struct vrp_model *model, int stop)
{
    return model->mates + (size_t)(stop - model->depots) * (size_t)model->mate_stride;
}

#endif
