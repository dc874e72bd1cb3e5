/* One compound move of the article's search, steps 1 to 4, with its two memories. */
#ifndef VRP_TABU_H
#define VRP_TABU_H

#include "core/random.h"
#include "vrp/chain.h"

/* What a chain may pass through beyond its first level. */
enum vrp_passage {
    VRP_FEASIBLE_ONLY,
    VRP_FEASIBLE_TRANSITIONS, /* semi-oscillation: it need not be able to close */
    VRP_ANY_PASSAGE           /* oscillation */
};

struct vrp_phase {
    const char *name;
    enum vrp_closing closing;
    enum vrp_passage passage;
    int least_tenure, most_tenure;
    int patience; /* iterations for each stop; counted from the last gain, unless `is_fixed` */
    int depth;    /* times the root of the number of stops: the most levels */
    bool is_fixed, diversifies;
};

struct vrp_tabu {
    struct vrp_chain chain;
    struct random random;
    struct vrp_pair_memory {
        int64_t tabu_until;
        int uses;
    } * pairs;
    int64_t iteration;
    double largest_change;

    /* The routes that the last move changed; a route may stand more than once. */
    int changed[VRP_MAX_LEVELS + 2], changed_count;
};

void vrp_tabu_start(const struct vrp_model *model, int64_t seed, struct vrp_tabu *tabu);
void vrp_tabu_free(struct vrp_tabu *tabu);

/* Makes the best move whose chain begins at one of the stops, if there is any. A tabu move must
 * bring the cost below `aspiration`. */
bool vrp_tabu_move(struct vrp_tabu *tabu, const struct vrp_phase *phase, const int *stops,
                   int count, double aspiration);

#endif
