/* Linear and integer programmes, on GLPK. Rows and columns count from 0; a missing bound is
 * -INFINITY or INFINITY. A programme stays on the thread that made it. GLPK prints nothing, and a
 * failure inside it ends the process with a message and STATUS_SYSTEM. */
#ifndef LP_LP_H
#define LP_LP_H

#include "core/budget.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

struct lp;

enum lp_sense {
    LP_MINIMISE,
    LP_MAXIMISE
};

enum lp_status {
    LP_OPTIMAL,
    LP_FEASIBLE, /* an integer solution without a proof */
    LP_INFEASIBLE,
    LP_UNBOUNDED,
    LP_UNSOLVED /* a limit, or numerical trouble that a fresh start did not cure */
};

/* The primal method suits new columns or costs, the dual method new rows or bounds. */
enum lp_method {
    LP_PRIMAL,
    LP_DUAL
};

/* A coefficient in a row or column. Entries with the same index add up. */
struct lp_entry {
    int index;
    double value;
};

struct lp *lp_new(enum lp_sense sense);
void lp_free(struct lp *lp);

/* These return the new index. Entries name columns or rows that exist; there may be none. */
int lp_add_row(struct lp *lp, double low, double high, const struct lp_entry *entries, int count);
int lp_add_column(struct lp *lp, double cost, double low, double high,
                  const struct lp_entry *entries, int count);

void lp_set_row(struct lp *lp, int row, const struct lp_entry *entries, int count);
void lp_set_column(struct lp *lp, int column, const struct lp_entry *entries, int count);
void lp_set_row_bounds(struct lp *lp, int row, double low, double high);
void lp_set_column_bounds(struct lp *lp, int column, double low, double high);
void lp_set_cost(struct lp *lp, int column, double cost);
void lp_set_sense(struct lp *lp, enum lp_sense sense);
void lp_set_integer(struct lp *lp, int column);

/* `doomed` has a flag for every column or row; the rest close up in their order. Removing only
 * non-basic columns, or rows with a basic slack, keeps the warm start. */
void lp_remove_columns(struct lp *lp, const bool *doomed);
void lp_remove_rows(struct lp *lp, const bool *doomed);

int lp_rows(const struct lp *lp);
int lp_columns(const struct lp *lp);

/* For coefficients of very different size. Call it once the matrix is complete. */
void lp_scale(struct lp *lp);

/* With more rows, GLPK's sparse factors beat an inverse that no longer fits the cache. */
#define LP_DENSE_MAX_ROWS 500

/* For a small, well-scaled minimum that is solved again and again: lp_solve first tries a dense
 * simplex method, several times faster there, and leaves to GLPK whatever that does not finish. */
void lp_prefer_dense(struct lp *lp);

/* The primal and dual feasibility tolerance; GLPK's own is 1e-7. */
void lp_set_tolerance(struct lp *lp, double tolerance);

/* A solve ends with LP_UNSOLVED or LP_FEASIBLE soon after this budget expires. */
void lp_set_budget(struct lp *lp, const struct budget *budget);

/* Starts from the basis of the last solve. */
enum lp_status lp_solve(struct lp *lp, enum lp_method method);

struct lp_search {
    int64_t nodes;       /* limit; 0 for none */
    double gap;          /* relative gap at which to stop with LP_FEASIBLE */
    const double *start; /* a feasible value for every column, or NULL */
    bool cuts;
};

/* Branch and bound. Integer columns come back rounded; GLPK's tolerances can hide a violated row,
 * so verify the answer in integers. */
enum lp_status lp_solve_integer(struct lp *lp, const struct lp_search *search);

/* Of the last solve, of either kind. */
double lp_objective(const struct lp *lp);
double lp_value(const struct lp *lp, int column);
double lp_row_value(const struct lp *lp, int row);

/* Of the last lp_solve: reduced cost = cost - sum of dual * coefficient. */
double lp_dual(const struct lp *lp, int row);
double lp_reduced_cost(const struct lp *lp, int column);
bool lp_column_is_basic(const struct lp *lp, int column);
bool lp_row_is_basic(const struct lp *lp, int row);

/* Simplex steps over the programme's life: a measure of work that repeats. */
int64_t lp_pivots(const struct lp *lp);

#endif
