/* The units that a unit is compared with, in the forms that search and check each need. */
#ifndef DEA_HULL_H
#define DEA_HULL_H

#include "core/real.h"
#include "dea/dea.h"

/* The factors, the sum of the lambdas and a row for a proof, rounded up for vectors. */
#define DEA_MAX_ROWS (DEA_MAX_FACTORS + 4)

/* Members that are bounded together: fewer make sharper bounds, but more of them. */
#define PATCH_SIZE 32

/* How each factor varies over a sample. */
struct spread {
    double mean[DEA_MAX_FACTORS]; /* of the sizes; 1 where all are 0 */
    double best[DEA_MAX_FACTORS], worst[DEA_MAX_FACTORS];
};

struct sample {
    const struct dea_problem *problem;
    const double *netputs; /* the problem's, or a bootstrap's in their place */
    struct dea_units units;
    enum dea_rts rts;
};

struct hull {
    const struct dea_problem *problem;
    enum dea_rts rts;
    int factors;
    int rows; /* one more than the factors where the sum of the lambdas is bound */
    int count;
    int *units;     /* of each member */
    double *points; /* `rows` for each member: its netputs, then 1 */
    struct spread spread;
    double *normals;       /* `rows` for each patch; NULL where bounds would not pay */
    struct sieve *sieve;   /* for the fast engine */
    struct tree *tree;     /* for the fast engine under FDH */
    struct ledger *ledger; /* for the checks */
};

void dea_measure_spread(const struct sample *sample, struct spread *spread);

/* A hull of just the sample's units, without a ledger. */
void dea_hull_of(const struct sample *sample, const struct spread *spread, struct hull *hull);
void dea_hull_free(struct hull *hull);

/* patches.c: a member in yardsticks, and under constant returns of length 1. */
void dea_member_position(const struct hull *hull, int member, double *position);
double *dea_patch_normals(const struct hull *hull);

static inline int hull_patches(const struct hull *hull)
{
    return (hull->count + PATCH_SIZE - 1) / PATCH_SIZE;
}

static inline double hull_yardstick(const struct hull *hull, int row)
{
    return row < hull->factors ? hull->spread.mean[row] : 1;
}

static inline const double *sample_point(const struct sample *sample, int unit)
{
    return sample->netputs + (size_t)unit * (size_t)sample->problem->factor_count;
}

static inline const double *hull_point(const struct hull *hull, int member)
{
    return hull->points + (size_t)member * (size_t)hull->rows;
}

#endif
