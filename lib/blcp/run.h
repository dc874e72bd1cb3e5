/* What the methods share. A method starts from run->z and returns true with a solution there, or
 * else what blcp_give_up returns. */
#ifndef BLCP_RUN_H
#define BLCP_RUN_H

#include "blcp/blcp.h"
#include "core/random.h"

enum blcp_state {
    STATE_LOWER,
    STATE_BETWEEN,
    STATE_UPPER
};

/* What one pass over M tells. */
struct blcp_shape {
    double *diagonal;
    int positive_diagonal, negative_diagonal; /* the first such entry, or -1 */
    bool has_zero_diagonal;
    bool has_positive, has_negative; /* off the diagonal */
    bool is_bounded;
    double largest_entry, largest_q;
};

struct blcp_run {
    const struct blcp_problem *problem;
    const struct budget *budget;
    struct blcp_solution *solution;
    struct error *error;
    struct blcp_shape shape;
    int symmetry; /* 1 or -1 once it is known */
    bool traced;
    bool stopped; /* by a limit of the user's, or a signal */
    double *z;
    double *w, *sizes; /* of the last survey */
};

struct blcp_survey {
    int infeasible;
    double objective;
    double error; /* the largest, as a share of its row's size */
    bool is_solution;
};

/* shape.c */

struct blcp_shape blcp_shape_of(const struct blcp_problem *problem);
bool blcp_is_symmetric(struct blcp_run *run);

/* Positive factors that bring the largest entry of each row and column of M near 1. */
void blcp_equilibrate(const struct sparse *matrix, double *rows, double *columns);

/* point.c */

/* Computes w afresh and judges z, which may lie outside its bounds. */
struct blcp_survey blcp_survey(struct blcp_run *run);

/* Whether w_i, by more than rounding, asks z_i to move where it can. After a survey. */
bool blcp_is_pushed(const struct blcp_run *run, int i);

/* Puts on a bound, or on 0, each value that only rounding keeps off it, if that is no worse. */
void blcp_remove_dust(struct blcp_run *run);

/* A new array of each variable's state at z. */
char *blcp_states(const struct blcp_run *run);
void blcp_move_into_box(struct blcp_run *run);
/* From z and w as they stand. */
double blcp_objective(const struct blcp_run *run);

static inline double blcp_clamp(const struct blcp_problem *problem, int i, double z)
{
    return z < problem->lower[i]   ? problem->lower[i]
           : z > problem->upper[i] ? problem->upper[i]
                                   : z;
}

static inline enum blcp_state blcp_state_at(const struct blcp_problem *problem, int i, double z)
{
    return z <= problem->lower[i]   ? STATE_LOWER
           : z >= problem->upper[i] ? STATE_UPPER
                                    : STATE_BETWEEN;
}

/* The finite bound nearest to z, or 0 if there is none. */
double blcp_nearest_bound(const struct blcp_problem *problem, int i, double z);

/* progress.c */

/* Notes an iteration. False, with the error set, if the run must stop. */
bool blcp_count(struct blcp_run *run, int infeasible, int pivots, double objective);

/* Sets the status and the error, unless the run was stopped before. */
void blcp_set_failure(struct blcp_run *run, enum blcp_status status, const char *format, ...)
    PRINTF_LIKE(3);
#define blcp_give_up(...) (blcp_set_failure(__VA_ARGS__), false)

/* Brent's method on a hash of the states. Zeroed, it stands at the first state. */
struct blcp_cycle {
    uint64_t hash, remembered;
    int64_t steps;
};

/* Each fact of a state has a number, and is toggled when it begins or ceases to hold. */
static inline void blcp_cycle_toggle(struct blcp_cycle *cycle, int64_t fact)
{
    cycle->hash ^= scramble((uint64_t)fact + 1);
}

/* To be asked after every step. */
bool blcp_cycle_closed(struct blcp_cycle *cycle);

/* system.c: the equations of some of the variables. */

/* An hour's work, and more memory than most machines have. */
#define BLCP_MOST_FLOPS 5e12

struct blcp_system {
    int *members;
    struct sparse matrix;
    double *diagonal, *magnitudes; /* of M: the entry, and the largest in its column */
    struct sparse_cholesky *cholesky;
    struct sparse_lu *lu;
    double flops;
};

/* For the variables that are STATE_BETWEEN. With `definite`, a symmetric M must be positive
 * definite on them. */
struct blcp_system blcp_system_of(struct blcp_run *run, const char *states, bool definite);
void blcp_system_free(struct blcp_system *system);

/* Adds to the diagonal `extra`, unless it is NULL, and `shift` times the magnitudes. */
bool blcp_system_factor(struct blcp_system *system, const double *extra, double shift);
void blcp_system_solve(struct blcp_system *system, double *vector);

/* settle.c */

/* Puts each variable at the bound that its state names, and solves w = 0 for the rest. Returns the
 * work, or NAN if their equations cannot be factored. */
double blcp_settle(struct blcp_run *run, const char *states, bool definite);

/* The same from a z that is nearly a solution. If it does not give one, z stays as it was. */
bool blcp_polish(struct blcp_run *run, const char *states, bool definite);

/* The methods. */

bool blcp_single(struct blcp_run *run);
bool blcp_block(struct blcp_run *run);
bool blcp_convex(struct blcp_run *run);
bool blcp_sweep(struct blcp_run *run);
bool blcp_lemke(struct blcp_run *run);
/* False, with the error set, if it is plain before any path that the tableau would be too large. */
bool blcp_lemke_has_room(struct blcp_run *run);

/* Steps of blcp_convex. Where they end without a solution, they leave their best guess. With
 * `definite`, the sweeps end where pivoting would be quicker. */
bool blcp_relax(struct blcp_run *run, bool definite);
bool blcp_interior(struct blcp_run *run, char *states);

/* For symmetric M with a positive diagonal. True if z is now a solution but for rounding; otherwise
 * it is no worse than it was. */
bool blcp_penalise(struct blcp_run *run);

/* Branches over the states, as far as the size allows: finds a solution, or proves that there is
 * none. If neither, the error stays as it was. */
bool blcp_enumerate(struct blcp_run *run);

/* Whether the linear programme without branching proves that; if so the error says it. */
bool blcp_is_refuted(struct blcp_run *run);

/* Whether one row alone proves that there is no solution; if so the error says which. */
bool blcp_has_hopeless_row(struct blcp_run *run);

#endif
