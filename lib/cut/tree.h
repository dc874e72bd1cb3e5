/* Branch-and-price. A node either runs a pattern once more than the programme's whole part, which
 * leaves a smaller job of the same kind, or caps it there: so it suits any rules. */
#ifndef CUT_TREE_H
#define CUT_TREE_H

#include "core/random.h"
#include "cut/generate.h"

struct expedition {
    int128 target;     /* it looks only for plans that charge at most this */
    int discrepancies; /* caps on the way to a node */
    int64_t nodes;
    int64_t reserve;   /* if 0 or more, each pattern first runs its whole part less so many */
    int triple_rounds; /* at each node */
    double noise;      /* in the choice of pattern */
    enum thoroughness aim;
    bool ties_pairs; /* it branches on bonds where it can */
};

/* True if it was exhaustive: no plan but the outcome's is both better and within the target. */
bool cut_explore_tree(struct master *master, const struct job *job,
                      const struct expedition *expedition, struct random *random,
                      struct outcome *outcome);

#endif
