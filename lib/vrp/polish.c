/* 2-opt and Or-opt within a route, by lists of neighbours and a queue of the stops worth a look. */
#include "core/integer.h"
#include "core/memory.h"
#include "vrp/methods.h"

#define NEIGHBOURS 10
#define LONGEST_MOVED 3
#define DUST 1e-10

struct path {
    const struct vrp_model *model;
    int *nodes, count; /* the depot, `count` stops, the depot */
    int *places;       /* of each stop in `nodes`; 0 for those of other routes */
    int *queue, queued;
    bool *is_queued;
};

static double leg(const struct path *path, int from, int to)
{
    return vrp_leg(path->model, path->nodes[from], path->nodes[to]);
}

static void wake(struct path *path, int place)
{
    int stop = path->nodes[place];

    if (place < 1 || place > path->count || path->is_queued[stop])
        return;
    path->is_queued[stop] = true;
    path->queue[path->queued++] = stop;
}

static void reverse(struct path *path, int first, int last)
{
    vrp_reverse(path->nodes + first, last - first + 1);
    for (int place = first; place <= last; place++)
        path->places[path->nodes[place]] = place;
    wake(path, first - 1);
    wake(path, first);
    wake(path, last);
    wake(path, last + 1);
}

static bool try_reversal(struct path *path, int first, int last)
{
    if (first >= last)
        return false;
    double old = leg(path, first - 1, first) + leg(path, last, last + 1);
    if (leg(path, first - 1, last) + leg(path, first, last + 1) >= old * (1 - DUST))
        return false;
    reverse(path, first, last);
    return true;
}

/* Moves the stops from `first` to `last`, either way round, to follow the place `target`. */
static bool try_shift(struct path *path, int first, int last, int target)
{
    if (first < 1 || last > path->count || (target >= first - 1 && target <= last))
        return false;
    double old =
        leg(path, first - 1, first) + leg(path, last, last + 1) + leg(path, target, target + 1);
    double forwards = leg(path, target, first) + leg(path, last, target + 1);
    double backwards = leg(path, target, last) + leg(path, first, target + 1);
    if (leg(path, first - 1, last + 1) + vrp_min(forwards, backwards) >= old * (1 - DUST))
        return false;
    int length = last - first + 1, landing = target > last ? target - length + 1 : target + 1;
    if (target > last) {
        reverse(path, first, target);
        reverse(path, first, landing - 1);
    } else {
        reverse(path, landing, last);
        reverse(path, landing + length, last);
    }
    if (forwards < backwards)
        reverse(path, landing, landing + length - 1);
    return true;
}

/* The moves that bring two places side by side. */
static bool try_joining(struct path *path, int own, int other)
{
    int low = (int)smaller(own, other), high = (int)larger(own, other);

    if (try_reversal(path, low + 1, high) || try_reversal(path, low, high - 1))
        return true;
    for (int more = 0; more < LONGEST_MOVED; more++)
        for (int target = other - 1; target <= other; target++)
            if (try_shift(path, own, own + more, target) ||
                (more > 0 && try_shift(path, own - more, own, target)))
                return true;
    return false;
}

static void improve_at(struct path *path, int stop)
{
    const struct vrp_near *near = vrp_near_of(path->model, stop);
    int own = path->places[stop];

    if (try_reversal(path, 1, own) || try_reversal(path, own, path->count))
        return;
    for (int k = 0, tried = 0; k < path->model->near_count && tried < NEIGHBOURS; k++) {
        int other = path->places[near[k].node];

        tried += other > 0;
        if (other > 0 && try_joining(path, own, other))
            return;
    }
}

static void polish_route(struct path *path, int type, int *stops, const struct budget *budget)
{
    path->nodes[0] = path->nodes[path->count + 1] = path->model->types[type].depot;
    for (int place = 1; place <= path->count; place++) {
        path->nodes[place] = stops[place - 1];
        path->places[stops[place - 1]] = place;
        wake(path, place);
    }
    while (path->queued > 0) {
        int stop = path->queue[--path->queued];

        path->is_queued[stop] = false;
        if (!budget_expired(budget))
            improve_at(path, stop);
    }
    for (int k = 0; k < path->count; k++)
        path->places[stops[k]] = 0;
    struct vrp_piece piece = vrp_piece_of(path->model, path->nodes + 1, path->count);
    if (vrp_fits(vrp_piece_fit(path->model, &piece, type)))
        memcpy(stops, path->nodes + 1, (size_t)path->count * sizeof *stops);
}

void vrp_polish(const struct vrp_model *model, int least_stops, const struct budget *budget,
                struct vrp_routes *routes)
{
    if (!model->two_way || model->timing == VRP_WINDOWS)
        return;
    size_t size = (size_t)model->size + 1;
    struct path path = {.model = model,
                        .nodes = allocate(size, sizeof(int)),
                        .places = allocate(size, sizeof(int)),
                        .queue = allocate(size, sizeof(int)),
                        .is_queued = allocate(size, sizeof(bool))};
    for (int route = 0; route < routes->count; route++) {
        path.count = routes->at[route].count;
        if (routes->at[route].type != VRP_LOOSE && path.count >= least_stops)
            polish_route(&path, routes->at[route].type, vrp_stops_of(routes, route), budget);
    }
    free(path.nodes);
    free(path.places);
    free(path.queue);
    free(path.is_queued);
}
