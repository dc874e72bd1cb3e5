/* A dense revised simplex method on a programme's own columns and a small pool of members.
 * Inside, each row is divided by its size and each column by its largest entry. */
#ifndef DEA_SIMPLEX_H
#define DEA_SIMPLEX_H

#include "core/lanes.h"
#include "dea/programme.h"

/* Members in the pool: more cost time in each pivot, fewer cost more looks at the hull. */
#define POOL_SIZE(rows) (4 * (rows) + 12)
#define SIMPLEX_WIDTH WHOLE_LANES(DEA_MAX_COLUMNS + 1 + POOL_SIZE(DEA_MAX_ROWS))

/* A reduced cost is compared with the size of its terms, and below that with the largest dual. */
#define GAIN_TOLERANCE 1e-11
#define GAIN_FLOOR 1e-13
#define TIE_TOLERANCE 1e-9
#define TIE_FLOOR 1e-11

/* A scaled value below this is rounding error. */
#define VALUE_DUST 1e-12

#define WHOLE_LANES(count) (((count) + LANES - 1) / LANES * LANES)

struct simplex {
    /* These arrays are read as lanes, so they come first, and each is of whole lanes. */
    _Alignas(sizeof(lanes)) double matrix[DEA_MAX_ROWS * SIMPLEX_WIDTH]; /* by rows of `width` */
    double inverse[DEA_MAX_ROWS * DEA_MAX_ROWS]; /* by columns of `height` */
    double row_scales[DEA_MAX_ROWS], rhs[DEA_MAX_ROWS], values[DEA_MAX_ROWS], duals[DEA_MAX_ROWS];
    double nudges[DEA_MAX_ROWS]; /* an infinitely small addition to the values, against cycling */
    double pivot_column[DEA_MAX_ROWS];
    double column_scales[SIMPLEX_WIDTH], costs[SIMPLEX_WIDTH], reduced_costs[SIMPLEX_WIDTH];
    double bars[SIMPLEX_WIDTH]; /* infinite for a column that may not enter */

    const struct programme *programme;
    int64_t pivots;
    double largest_cost;
    int rows, height; /* the height is the rows, rounded up to whole lanes */
    int count, width; /* columns in use, and room for them */
    int artificial;   /* its column; the own columns come before it and the pool after */
    int next_victim, pivots_left;
    int basis[DEA_MAX_ROWS], members[SIMPLEX_WIDTH];
    bool is_basic[SIMPLEX_WIDTH];
};

/* basis.c */

/* Builds a basis from the start, made feasible by the artificial column if need be. */
bool dea_simplex_load(struct simplex *simplex, const struct programme *programme,
                      const struct start *start);

/* Puts a member in the pool, in the place of an old one if that is full. */
void dea_simplex_offer(struct simplex *simplex, int member);

/* Computes the inverse and the values afresh; false if the basis is singular. */
bool dea_simplex_invert(struct simplex *simplex);

/* Exchanges the artificial column, at value 0, for any other. */
bool dea_simplex_expel_artificial(struct simplex *simplex);

void dea_simplex_read_values(struct simplex *simplex, struct answer *answer);
void dea_simplex_read_basis(const struct simplex *simplex, int *basis);

/* simplex.c */

/* The costs become `weight` times those of the level, plus 1 for a basic artificial column. */
void dea_simplex_set_costs(struct simplex *simplex, int level, double weight);

/* OUTCOME_ENOUGH once the objective is below `enough`, or the artificial column has left. */
enum outcome dea_simplex_optimise(struct simplex *simplex, double enough);

/* Bars every column that would spoil this optimum, and every member outside the basis. */
void dea_simplex_keep_optimum(struct simplex *simplex);

double dea_simplex_objective(const struct simplex *simplex);

/* What the tolerances' floors are measured against. */
double dea_simplex_dual_size(const struct simplex *simplex);

#endif
