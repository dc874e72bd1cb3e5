/* The Gilmore-Gomory programme over the patterns found so far. Its rows are the items, the stocks,
 * the cost limit, and the triples of price.h, in that order. Branching changes the job, the bonds
 * and the caps.
 */
#ifndef CUT_MASTER_H
#define CUT_MASTER_H

#include "cut/price.h"
#include "lp/lp.h"

struct master_column {
    struct pattern *pattern;
    int64_t cap;       /* runs that branching still allows; a capped pattern is never priced */
    int pins;          /* while above 0 it is not purged */
    int64_t last_used; /* the solve in which it last was basic */
    double value;
    int64_t lp_bound; /* the upper bound that the programme has */
};

struct master {
    struct job job; /* what is left to cut */
    struct bonds bonds;
    struct effort *effort;
    struct pricer *pricer;
    struct lp *lp;
    int stock_rows, limit_row, first_triple_row, first_pattern_column;
    bool charges_pieces;
    int64_t unit_charge, unit_cost; /* the programme counts in these */
    double shortfall_charge;        /* for a piece that no pattern yields */
    int64_t solves;

    struct master_column **columns;
    int column_count;
    size_t column_capacity;

    struct triple *triples;
    int64_t *triple_last_used;
    int triple_count;

    /* Of the last solve. */
    double objective, shortfall;
    double *duals;

    /* Per item: how often a bond on it has ended a branch lately. */
    double *blame;

    /* The duals that gave the best bound, towards which new ones are drawn. */
    double *centre;
};

#define MASTER_MAX_TRIPLES 400

struct master *cut_master_new(const struct job *job, struct pricer *pricer, struct effort *effort);
void cut_master_free(struct master *master);

/* Adds a copy; false if it is there already. */
bool cut_master_add_pattern(struct master *master, const struct pattern *pattern);

void cut_master_add_triple(struct master *master, const int items[3]);
int cut_triple_coefficient(const struct triple *triple, const struct pattern *pattern);
int64_t cut_triple_limit(const struct triple *triple, const struct job *job);

/* Brings the bounds up to date with them, and shuts out wasteful patterns. */
void cut_master_update(struct master *master, int64_t max_waste);
void cut_master_set_shortfall_charge(struct master *master, double charge);

/* True at the optimum. */
bool cut_solve_counting_work(struct lp *lp, enum lp_method method, struct effort *effort);
bool cut_master_solve(struct master *master, enum lp_method method);

/* Drops the columns and triples that have long been idle. */
void cut_master_purge(struct master *master);

static inline int master_rows(const struct master *master)
{
    return master->first_triple_row + master->triple_count;
}

#endif
