/* The pricer's state, and the care of the knapsack table that bounds its walks. */
#ifndef CUT_PRICER_H
#define CUT_PRICER_H

#include "cut/walk.h"

/* The table starts small enough for the cache. */
#define PRICER_FIRST_CELLS (1 << 17)

struct pricer {
    struct walk walk;
    struct effort *effort;
    int item_count;
    int64_t unit; /* divides every size */
    int64_t widest_room;
    int fitting_pieces; /* no pattern has room for more */
    int64_t cells;
    int calls_since_refined;
    bool counts_pieces; /* the table has layers */
    bool table_is_current;

    int *appearances;
    bool *shunned;
};

/* Sets the walk on this stock, and fills a table for it unless the one at hand will serve. */
void cut_pricer_aim(struct pricer *pricer, int stock);

/* Makes the table tighter from now on, if there is a way. */
bool cut_pricer_refine(struct pricer *pricer);

/* Undoes that, a step for every few calls. */
void cut_pricer_coarsen(struct pricer *pricer);

#endif
