/* Column generation at one node of the search. */
#ifndef CUT_GENERATE_H
#define CUT_GENERATE_H

#include "core/random.h"
#include "cut/master.h"

enum node_state {
    NODE_OPEN,     /* the master holds a fractional plan */
    NODE_HOPELESS, /* proven: no plan charges at most the target */
    NODE_UNDECIDED /* out of effort, or numerical trouble */
};

enum thoroughness {
    UNTIL_WITHIN_TARGET, /* any fractional plan that meets the target will do */
    UNTIL_OPTIMAL,
    PLAIN_RELAXATION /* to the optimum, and drawing no conclusions from the target */
};

struct node_bound {
    double estimate;
    int128 proven; /* every plan charges at least this, or more than the target */
};

enum node_state cut_generate_columns(struct master *master, int128 target, enum thoroughness aim,
                                     struct node_bound *bound);

/* Adds subset-row cuts that the master's plan violates, and returns how many. */
int cut_separate_triples(struct master *master);

/* A pair that the master's plan has together only in part; false if there is none. */
bool cut_choose_bond(const struct master *master, struct random *random, struct bond *bond);

#endif
