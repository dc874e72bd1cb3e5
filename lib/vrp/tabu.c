#include "vrp/tabu.h"

#include "core/integer.h"
#include "core/memory.h"

/* Beyond the root of this many nodes, pairs share places in the memory. */
#define MOST_PAIRS (1 << 20)

/* The article's range for W, times the root of the number of stops. */
#define LEAST_WEIGHT 0.1
#define MOST_WEIGHT 0.5

/* Times the largest change of cost, this is the unit of W. */
#define WEIGHT_SCALE 15

struct choice {
    double key;
    int first, stop; /* -1 while there is none */
    struct vrp_ending ending;
};

struct move {
    struct vrp_tabu *tabu;
    const struct vrp_phase *phase;
    double aspiration, weight;
};

static size_t pair_count(const struct vrp_model *model)
{
    return (size_t)smaller((int64_t)model->size * model->size, MOST_PAIRS);
}

void vrp_tabu_start(const struct vrp_model *model, int64_t seed, struct vrp_tabu *tabu)
{
    *tabu = (struct vrp_tabu){.random = random_start((uint64_t)seed, 0),
                              .pairs = allocate(pair_count(model), sizeof *tabu->pairs)};
    vrp_chain_start(model, &tabu->chain);
}

void vrp_tabu_free(struct vrp_tabu *tabu)
{
    vrp_chain_free(&tabu->chain);
    free(tabu->pairs);
}

static struct vrp_pair_memory *memory_of(const struct vrp_tabu *tabu, int a, int b)
{
    uint64_t size = (uint64_t)tabu->chain.model->size;
    uint64_t pair = (uint64_t)smaller(a, b) * size + (uint64_t)larger(a, b);

    return &tabu->pairs[size * size <= MOST_PAIRS ? pair : scramble(pair) % MOST_PAIRS];
}

static bool is_passable(enum vrp_passage passage, const struct vrp_chain *chain,
                        struct vrp_ending ending)
{
    return passage == VRP_ANY_PASSAGE ||
           (passage == VRP_FEASIBLE_TRANSITIONS && chain->broken == 0) || isfinite(ending.change);
}

/* Offers each stop that the chain's last one may eject, at `base` plus the cost of that. */
static void offer_ejections(const struct move *move, enum vrp_passage passage, double base,
                            struct choice *best)
{
    struct vrp_tabu *tabu = move->tabu;
    struct vrp_chain *chain = &tabu->chain;
    int last = chain->levels[chain->length - 1].stop;
    const struct vrp_near *near = vrp_chain_neighbours(chain, last);

    chain->work += chain->reach;
    for (int k = 0; k < chain->reach; k++) {
        int stop = near[k].node;
        double key =
            vrp_may_eject(chain, stop) ? base + vrp_ejection_cost(chain, last, stop) : INFINITY;

        if (key >= best->key)
            continue;
        const struct vrp_pair_memory *memory = memory_of(tabu, last, stop);
        if ((key += move->weight * memory->uses) >= best->key)
            continue;
        vrp_chain_push(chain, stop);
        bool may_close =
            chain->broken == 0 || move->phase->closing == VRP_TYPE_I || passage == VRP_ANY_PASSAGE;
        struct vrp_ending ending = may_close ? vrp_chain_close(chain, move->phase->closing)
                                             : (struct vrp_ending){INFINITY};

        if (is_passable(passage, chain, ending) && (memory->tabu_until < tabu->iteration ||
                                                    chain->cost + ending.change < move->aspiration))
            *best = (struct choice){key, chain->levels[0].stop, stop, ending};
        vrp_chain_pop(chain);
        chain->work += 8;
    }
}

/* Step 1. Under type I the first stop's place stays open, so the leg that would bridge it is not
 * counted. */
static struct choice first_level(const struct move *move, const int *stops, int count)
{
    struct vrp_chain *chain = &move->tabu->chain;
    struct choice best = {INFINITY, -1, -1};

    for (int i = 0; i < count; i++) {
        if (!vrp_may_eject(chain, stops[i]))
            continue;
        const struct vrp_slot *slot = &chain->slots[stops[i]];
        double rate = chain->model->types[chain->routes[slot->route].type].distance_cost;
        double bridge = move->phase->closing == VRP_TYPE_I
                            ? rate * vrp_leg(chain->model, slot->before, slot->after)
                            : 0;

        vrp_chain_push(chain, stops[i]);
        offer_ejections(move, VRP_FEASIBLE_ONLY, chain->levels[0].change - bridge, &best);
        vrp_chain_pop(chain);
    }
    return best;
}

/* Step 2: grows the chain as far as it goes, and cuts it back to the level that closes best. */
static struct vrp_ending grow(const struct move *move, int most_levels, struct vrp_ending best)
{
    struct vrp_chain *chain = &move->tabu->chain;
    int best_length = chain->length;

    while (chain->length <= most_levels) {
        struct choice next = {INFINITY, -1, -1};

        offer_ejections(move, move->phase->passage, 0, &next);
        if (next.stop < 0)
            break;
        vrp_chain_push(chain, next.stop);
        if (next.ending.change < best.change) {
            best = next.ending;
            best_length = chain->length;
        }
    }
    while (chain->length > best_length)
        vrp_chain_pop(chain);
    return best;
}

/* Step 4. */
static void remember(struct vrp_tabu *tabu, const struct vrp_phase *phase, struct vrp_ending ending)
{
    const struct vrp_chain *chain = &tabu->chain;

    tabu->changed_count = 0;
    for (int level = 0; level < chain->length; level++)
        tabu->changed[tabu->changed_count++] = chain->slots[chain->levels[level].stop].route;
    tabu->changed[tabu->changed_count++] = ending.route;
    for (int level = 1; level < chain->length; level++) {
        struct vrp_pair_memory *memory =
            memory_of(tabu, chain->levels[level - 1].stop, chain->levels[level].stop);

        memory->tabu_until = tabu->iteration +
                             random_between(&tabu->random, phase->least_tenure, phase->most_tenure);
        memory->uses += chain->only_route < 0;
    }
    tabu->largest_change = fmax(tabu->largest_change, fabs(ending.change));
}

/* The article gives W no unit. As in Taillard (1993), it weighs the share of the iterations in
 * which a pair was used, and is scaled by the largest change of cost. */
static double frequency_weight(struct vrp_tabu *tabu, int stops)
{
    double weight = LEAST_WEIGHT + (MOST_WEIGHT - LEAST_WEIGHT) * random_unit(&tabu->random);

    return weight * sqrt(stops) * tabu->largest_change / (double)tabu->iteration * WEIGHT_SCALE;
}

bool vrp_tabu_move(struct vrp_tabu *tabu, const struct vrp_phase *phase, const int *stops,
                   int count, double aspiration)
{
    struct move move = {tabu, phase, aspiration};

    tabu->iteration++;
    move.weight = phase->diversifies ? frequency_weight(tabu, count) : 0;
    struct choice first = first_level(&move, stops, count);
    if (first.stop < 0)
        return false;
    vrp_chain_push(&tabu->chain, first.first);
    vrp_chain_push(&tabu->chain, first.stop);
    struct vrp_ending ending =
        grow(&move, (int)fmin(phase->depth * sqrt(count), VRP_MAX_LEVELS - 1), first.ending);
    remember(tabu, phase, ending);
    vrp_chain_apply(&tabu->chain, ending);
    return true;
}
