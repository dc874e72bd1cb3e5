/* A polytope's rows, and the programmes that are solved from nothing. */
#include "core/memory.h"
#include "lp/polytope_private.h"

/* With fewer rows GLPK takes no time, and is the surer method. */
#define INTERIOR_ROWS 64

struct polytope *polytope_new(int dimension)
{
    struct polytope *polytope = allocate(1, sizeof *polytope);

    polytope->dimension = dimension;
    polytope->is_zero = allocate((size_t)dimension, sizeof(bool));
    polytope->point = allocate((size_t)dimension, sizeof(double));
    return polytope;
}

void polytope_free(struct polytope *polytope)
{
    if (!polytope)
        return;
    free(polytope->rows);
    free(polytope->entries);
    free(polytope->is_zero);
    free(polytope->point);
    free(polytope);
}

void polytope_add(struct polytope *polytope, const struct lp_entry *entries, int count,
                  double bound, bool is_equation)
{
    PUSH(polytope->rows, polytope->row_count, polytope->row_capacity) =
        (struct polytope_row){polytope->entry_count, count, bound, is_equation};
    polytope->entries = reserve(polytope->entries, &polytope->entry_capacity,
                                polytope->entry_count + (size_t)count, sizeof *entries);
    for (int i = 0; i < count; i++)
        polytope->entries[polytope->entry_count++] = entries[i];
}

double polytope_slack(const struct polytope *polytope, int row, const double *point)
{
    const struct polytope_row *about = &polytope->rows[row];
    double sum = -about->bound;

    for (size_t at = about->first; at < about->first + (size_t)about->count; at++)
        sum += polytope->entries[at].value * point[polytope->entries[at].index];
    return sum;
}

bool polytope_contains(const struct polytope *polytope, const double *point, double tolerance)
{
    for (int k = 0; k < polytope->dimension; k++)
        if (!(point[k] >= -tolerance))
            return false;
    for (int i = 0; i < polytope->row_count; i++) {
        double slack = polytope_slack(polytope, i, point);

        if ((polytope->rows[i].is_equation ? fabs(slack) : -slack) > tolerance)
            return false;
    }
    return true;
}

static struct lp *solved(const struct polytope *polytope, const double *cost, int costed,
                         double *point, enum lp_status *status)
{
    struct lp *lp = lp_new(LP_MINIMISE);

    lp_set_tolerance(lp, POLYTOPE_ZERO / 10);
    for (int k = 0; k < polytope->dimension; k++)
        lp_add_column(lp, k < costed ? cost[k] : 0, 0, polytope->is_zero[k] ? 0 : INFINITY, NULL,
                      0);
    for (int i = 0; i < polytope->row_count; i++) {
        const struct polytope_row *row = &polytope->rows[i];

        lp_add_row(lp, row->bound, row->is_equation ? row->bound : INFINITY,
                   polytope->entries + row->first, row->count);
    }
    *status = lp_solve(lp, LP_DUAL);
    if (*status != LP_OPTIMAL) {
        lp_set_tolerance(lp, POLYTOPE_ZERO);
        *status = lp_solve(lp, LP_PRIMAL);
    }
    for (int k = 0; *status == LP_OPTIMAL && k < polytope->dimension; k++)
        point[k] = fmax(0, lp_value(lp, k));
    return lp;
}

enum lp_status polytope_solve(const struct polytope *polytope, const double *cost, int costed,
                              double *point)
{
    enum lp_status status;

    lp_free(solved(polytope, cost, costed, point, &status));
    return status;
}

static enum lp_status price_by_glpk(struct polytope *polytope, const double *cost, double *prices)
{
    enum lp_status status;
    struct lp *lp =
        solved(polytope, cost, cost ? polytope->dimension : 0, polytope->point, &status);

    for (int k = 0; status == LP_OPTIMAL && k < polytope_quantities(polytope); k++)
        prices[k] =
            k < polytope->dimension ? lp_reduced_cost(lp, k) : lp_dual(lp, k - polytope->dimension);
    lp_free(lp);
    return status;
}

/* By complementary slackness, the optima are the points where whatever has a price is tight. */
enum lp_status polytope_narrow(struct polytope *polytope, const double *cost)
{
    double *prices = allocate((size_t)polytope_quantities(polytope), sizeof *prices);
    bool is_proved = polytope->row_count >= INTERIOR_ROWS &&
                     interior_minimise(polytope, cost, polytope->point, prices);
    enum lp_status status = is_proved ? LP_OPTIMAL : price_by_glpk(polytope, cost, prices);

    for (int k = 0; k < polytope->dimension; k++)
        polytope->is_zero[k] |= prices[k] > POLYTOPE_ZERO;
    for (int i = 0; i < polytope->row_count; i++)
        polytope->rows[i].is_equation |= prices[polytope->dimension + i] > POLYTOPE_ZERO;
    free(prices);
    return status;
}
