/* Keeps the dense method's copy in step with GLPK's model. */
#include "lp/dense.h"

#include "core/lanes.h"
#include "core/memory.h"

#include <float.h>

void dense_free(struct dense *dense)
{
    if (!dense)
        return;
    void *blocks[] = {
        dense->about,   dense->values,  dense->reduced_costs, dense->reference, dense->first,
        dense->entries, dense->basis,   dense->inverse,       dense->norms,     dense->duals,
        dense->column,  dense->scratch, dense->movable,       dense->pivot_row, dense};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

void lp_prefer_dense(struct lp *lp)
{
    if (!lp->dense)
        lp->dense = allocate(1, sizeof *lp->dense);
}

static void size_for_rows(struct dense *dense, int rows)
{
    size_t stride = dense->stride = lanes_padded((size_t)rows);

    dense->rows = rows;
    dense->basis = reallocate(dense->basis, stride, sizeof *dense->basis);
    dense->inverse = reallocate(dense->inverse, (size_t)rows * stride, sizeof(double));
    dense->norms = reallocate(dense->norms, stride, sizeof(double));
    dense->duals = reallocate(dense->duals, stride, sizeof(double));
    dense->column = reallocate(dense->column, stride, sizeof(double));
    dense->scratch = reallocate(dense->scratch, stride, sizeof(double));
}

static void size_for_variables(struct dense *dense, size_t count)
{
    dense->about = reallocate(dense->about, count, sizeof *dense->about);
    dense->values = reallocate(dense->values, count, sizeof(double));
    dense->reduced_costs = reallocate(dense->reduced_costs, count, sizeof(double));
    dense->reference = reallocate(dense->reference, count, sizeof(double));
    dense->first = reallocate(dense->first, count + 1, sizeof *dense->first);
    dense->movable = reallocate(dense->movable, count, sizeof *dense->movable);
    dense->pivot_row = reallocate(dense->pivot_row, count, sizeof(double));
}

static void copy_variable(struct lp *lp, int v)
{
    struct dense *dense = lp->dense;
    int column = v - dense->rows + 1, length = 1;
    int status =
        column < 1 ? glp_get_row_stat(lp->problem, v + 1) : glp_get_col_stat(lp->problem, column);

    lp->indices[1] = v + 1;
    lp->values[1] = -1;
    if (column >= 1)
        length = glp_get_mat_col(lp->problem, column, lp->indices, lp->values);
    size_t at = dense->first[v];
    dense->entries = reserve(dense->entries, &dense->entry_capacity, at + (size_t)length,
                             sizeof *dense->entries);
    for (int i = 1; i <= length; i++)
        dense->entries[at++] = (struct lp_entry){lp->indices[i] - 1, lp->values[i]};
    dense->first[v + 1] = at;
    dense->about[v] =
        (struct dense_variable){.position = status == GLP_BS ? 0 : -1, .at_high = status == GLP_NU};
}

/* Returns the largest finite bound. */
static double copy_bounds_and_costs(struct lp *lp)
{
    struct dense *dense = lp->dense;
    glp_prob *problem = lp->problem;
    double largest = 0;

    for (int v = 0; v < dense->variables; v++) {
        struct dense_variable *about = &dense->about[v];
        int column = v - dense->rows + 1;
        double low = column < 1 ? glp_get_row_lb(problem, v + 1) : glp_get_col_lb(problem, column);
        double high = column < 1 ? glp_get_row_ub(problem, v + 1) : glp_get_col_ub(problem, column);

        about->low = low == -DBL_MAX ? -INFINITY : low;
        about->high = high == DBL_MAX ? INFINITY : high;
        about->cost = column < 1 ? 0 : glp_get_obj_coef(problem, column);
        largest = low > largest ? low : largest;
    }
    return largest;
}

static void hand_back_basis(const struct lp *lp)
{
    const struct dense *dense = lp->dense;

    for (int v = 0; v < dense->variables; v++) {
        int status = dense->about[v].position >= 0 ? GLP_BS
                     : dense->about[v].at_high     ? GLP_NU
                                                   : GLP_NL;

        if (v < dense->rows)
            glp_set_row_stat(lp->problem, v + 1, status);
        else
            glp_set_col_stat(lp->problem, v - dense->rows + 1, status);
    }
}

bool dense_solve(struct lp *lp)
{
    struct dense *dense = lp->dense;
    int rows = lp_rows(lp), variables = rows + lp_columns(lp);

    if (rows == 0 || rows > LP_DENSE_MAX_ROWS || glp_get_obj_dir(lp->problem) != GLP_MIN)
        return false;
    if (!dense->is_current) {
        size_for_rows(dense, rows);
        dense->variables = 0;
    }
    size_for_variables(dense, (size_t)variables);
    lp_reserve_scratch(lp, rows);
    dense->first[0] = 0;
    while (dense->variables < variables)
        copy_variable(lp, dense->variables++);
    dense->tolerance = fmax(lp->tolerance, 16 * DBL_EPSILON * copy_bounds_and_costs(lp));
    if (!dense->is_current)
        dense_invert(dense);
    dense->is_current = dense_optimise(dense);
    if (dense->is_current)
        hand_back_basis(lp);
    return dense->is_current;
}
