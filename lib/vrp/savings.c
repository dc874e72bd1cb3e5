/* The parallel savings method of Clarke and Wright (1964). Among many stops it looks only at near
 * pairs, and then again among the ends of the routes that these leave. */
#include "core/integer.h"
#include "core/memory.h"
#include "vrp/methods.h"

/* So few ends are tried in all pairs; more, each with its nearest. */
#define ALL_PAIRS_ENDS 500
#define PAIRS_PER_END 32
#define PAIRS_IN_HASTE 4
#define HASTE_STOPS 20000

struct pair {
    int from, to;
    double saving;
};

struct merging {
    const struct vrp_model *model;
    struct vrp_piece *pieces; /* of the routes, each under the number of its first-numbered stop */
    int *piece_at;            /* for an end of a route its piece, else -1 */
    int (*sides)[2];          /* each stop's neighbours in its route, in no order; or -1 */
    int *types;               /* of each piece */
    int route_count;
    double shape;
};

static int by_falling_saving(const void *first, const void *second)
{
    const struct pair *a = first, *b = second;

    if (a->saving != b->saving)
        return COMPARE(b->saving, a->saving);
    return a->from != b->from ? COMPARE(a->from, b->from) : COMPARE(a->to, b->to);
}

static void turn(struct vrp_piece *piece)
{
    int first = piece->first;

    piece->first = piece->last;
    piece->last = first;
}

static void attach(struct merging *merging, int stop, int other)
{
    merging->sides[stop][merging->sides[stop][0] >= 0] = other;
}

static bool merge(struct merging *merging, int from, int to)
{
    const struct vrp_model *model = merging->model;
    int a = merging->piece_at[from], b = merging->piece_at[to];

    if (a < 0 || b < 0 || a == b || merging->route_count <= model->min_vehicles)
        return false;
    struct vrp_piece joined = merging->pieces[a], tail = merging->pieces[b];
    if (model->reversible && joined.last != from)
        turn(&joined);
    if (model->reversible && tail.first != to)
        turn(&tail);
    if (joined.last != from || tail.first != to)
        return false;
    vrp_piece_append(model, &joined, &tail);
    int type = vrp_cheapest_type(model, &joined, model->types[merging->types[a]].depot, NULL);
    if (type == VRP_LOOSE)
        return false;
    attach(merging, from, to);
    attach(merging, to, from);
    merging->piece_at[from] = merging->piece_at[to] = -1;
    merging->piece_at[joined.first] = merging->piece_at[joined.last] = a;
    merging->pieces[a] = joined;
    merging->types[a] = type;
    merging->route_count--;
    return true;
}

struct pairs {
    struct pair *at;
    size_t count, capacity;
};

/* A pair that saves nothing is still joined while there are more routes than vehicles. */
static void add_pair(const struct merging *merging, int from, int to, struct pairs *pairs)
{
    const struct vrp_model *model = merging->model;
    const struct vrp_type *type = &model->types[merging->types[merging->piece_at[from]]];
    int depot = type->depot;

    if (depot != model->types[merging->types[merging->piece_at[to]]].depot)
        return;
    double saved = vrp_leg(model, from, depot) + vrp_leg(model, depot, to) -
                   merging->shape * vrp_leg(model, from, to);
    if (type->distance_cost > 0)
        saved += type->fixed_cost / type->distance_cost;
    PUSH(pairs->at, pairs->count, pairs->capacity) = (struct pair){from, to, saved};
}

static void add_both_ways(const struct merging *merging, int a, int b, struct pairs *pairs)
{
    add_pair(merging, (int)smaller(a, b), (int)larger(a, b), pairs);
    if (!merging->model->reversible)
        add_pair(merging, (int)larger(a, b), (int)smaller(a, b), pairs);
}

static void list_pairs(const struct merging *merging, const int *ends, int count,
                       const struct budget *budget, struct pairs *pairs)
{
    const struct vrp_model *model = merging->model;

    if (count <= ALL_PAIRS_ENDS) {
        for (int a = 0; a < count; a++)
            for (int b = 0; b < a; b++)
                add_both_ways(merging, ends[a], ends[b], pairs);
        return;
    }
    bool is_all = count == model->stops;
    int stride = is_all ? model->near_count : PAIRS_PER_END;
    int wanted = count > HASTE_STOPS && budget_expired(budget) ? PAIRS_IN_HASTE : stride;
    struct vrp_near *rows =
        is_all ? model->near : vrp_find_nearest(model, ends, count, stride, budget);
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < wanted; k++) {
            struct vrp_near other = rows[(size_t)i * (size_t)stride + (size_t)k];
            /* Where each lists the other, once is enough. */
            bool is_mutual = is_all && other.gap < vrp_near_of(model, other.node)[wanted - 1].gap;

            if (!is_mutual || ends[i] < other.node)
                add_both_ways(merging, ends[i], other.node, pairs);
        }
    }
    if (!is_all)
        free(rows);
}

/* False once another round could join nothing more. */
static bool merge_round(struct merging *merging, int *ends, const struct budget *budget)
{
    const struct vrp_model *model = merging->model;
    struct pairs pairs = {0};
    int count = 0, before = merging->route_count;

    for (int stop = model->depots; stop < model->size; stop++)
        if (merging->piece_at[stop] >= 0)
            ends[count++] = stop;
    list_pairs(merging, ends, count, budget, &pairs);
    if (pairs.count > 0)
        qsort(pairs.at, pairs.count, sizeof *pairs.at, by_falling_saving);
    for (size_t i = 0; i < pairs.count; i++)
        if (pairs.at[i].saving >= 0 || merging->route_count > model->max_vehicles)
            merge(merging, pairs.at[i].from, pairs.at[i].to);
    free(pairs.at);
    return count > ALL_PAIRS_ENDS && merging->route_count < before;
}

static void write_routes(const struct merging *merging, struct vrp_routes *routes)
{
    for (int stop = merging->model->depots; stop < merging->model->size; stop++) {
        int piece = merging->piece_at[stop];

        if (piece < 0 || merging->pieces[piece].first != stop)
            continue;
        vrp_routes_begin(routes, merging->types[piece]);
        for (int at = stop, before = -1; at >= 0;) {
            int next = merging->sides[at][merging->sides[at][0] == before];

            vrp_routes_visit(routes, at);
            before = at;
            at = next;
        }
    }
}

void vrp_savings(const struct vrp_model *model, double shape, const struct budget *budget,
                 struct vrp_routes *routes)
{
    size_t size = (size_t)model->size;
    struct merging merging = {model,
                              allocate(size, sizeof *merging.pieces),
                              allocate(size, sizeof *merging.piece_at),
                              allocate(size, sizeof *merging.sides),
                              allocate(size, sizeof *merging.types),
                              model->stops,
                              shape};
    int *ends = allocate(size, sizeof *ends);

    for (int stop = model->depots; stop < model->size; stop++) {
        vrp_piece_visit(model, &merging.pieces[stop], stop);
        merging.piece_at[stop] = stop;
        merging.sides[stop][0] = merging.sides[stop][1] = -1;
        merging.types[stop] = vrp_home_type(model, stop);
    }
    while (merge_round(&merging, ends, budget))
        continue;
    write_routes(&merging, routes);
    free(ends);
    free(merging.pieces);
    free(merging.piece_at);
    free(merging.sides);
    free(merging.types);
}
