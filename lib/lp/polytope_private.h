/* What the methods on a polytope share. Its quantities are the variables, then the rows' slacks. */
#ifndef LP_POLYTOPE_PRIVATE_H
#define LP_POLYTOPE_PRIVATE_H

#include "lp/polytope.h"

static inline int polytope_quantities(const struct polytope *polytope)
{
    return polytope->dimension + polytope->row_count;
}

double polytope_slack(const struct polytope *polytope, int row, const double *point);
bool polytope_contains(const struct polytope *polytope, const double *point, double tolerance);

/* By GLPK, from nothing. */
enum lp_status polytope_solve(const struct polytope *polytope, const double *cost, int costed,
                              double *point);

/* A point of least cost, and the reduced cost of every quantity, which proves it. False
 * where the method does not suit or finds no proof, as when the polytope is empty. */
bool interior_minimise(const struct polytope *polytope, const double *cost, double *point,
                       double *reduced_costs);

#endif
