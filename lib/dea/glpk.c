/* The plain engine: the whole programme, with a column for every member, given to GLPK. */
#include "core/memory.h"
#include "dea/engine.h"
#include "lp/lp.h"

static const struct {
    double tolerance;
    enum lp_method method;
    bool rescale;
} attempts[GLPK_ATTEMPTS] = {
    {1e-10, LP_PRIMAL, false},
    {1e-12, LP_DUAL, false},
    {1e-11, LP_PRIMAL, true},
    {1e-8, LP_DUAL, true},
};

/* GLPK's tolerances are absolute, so it sees rows of size 1 and columns of largest entry 1. The
 * own columns come first. */
struct scaled {
    const struct programme *programme;
    struct lp *lp;
    double *norms;
};

static const double *entries_of(const struct programme *programme, int column, int *length)
{
    bool own = column < programme->column_count;

    *length = own ? programme->rows : programme->hull->rows;
    return own ? programme->columns[column].entries
               : hull_point(programme->hull, column - programme->column_count);
}

static void add_column(struct scaled *scaled, int column)
{
    const struct programme *programme = scaled->programme;
    struct lp_entry list[DEA_MAX_ROWS];
    int length, count = 0, member = column - programme->column_count;
    const double *entries = entries_of(programme, column, &length);
    bool barred = member >= 0 && programme->hull->units[member] == programme->left_out;
    double norm = 0;

    for (int row = 0; row < length; row++)
        norm = greater(norm, fabs(entries[row]) / programme->sizes[row]);
    scaled->norms[column] = norm > 0 ? norm : 1;
    for (int row = 0; row < length; row++)
        if (entries[row] != 0)
            list[count++] = (struct lp_entry){row, entries[row] / programme->sizes[row] / norm};
    lp_add_column(scaled->lp, 0, column == programme->free_column ? -INFINITY : 0,
                  barred ? 0 : INFINITY, list, count);
}

/* Returns what the costs were divided by. */
static double set_costs(const struct scaled *scaled, int level)
{
    const struct programme *programme = scaled->programme;
    double largest = 0;

    for (int c = 0; c < programme->column_count; c++)
        largest = greater(largest, fabs(programme->columns[c].costs[level]) / scaled->norms[c]);
    largest = largest > 0 ? largest : 1;
    for (int c = 0; c < programme->column_count; c++)
        lp_set_cost(scaled->lp, c, programme->columns[c].costs[level] / scaled->norms[c] / largest);
    return largest;
}

/* By complementary slackness the optima are the solutions without any column that costs more. */
static void keep_optimum(const struct scaled *scaled, const double *duals, double cost_scale)
{
    const struct programme *programme = scaled->programme;
    double dual_size = 1;

    for (int row = 0; row < programme->rows; row++)
        dual_size = greater(dual_size, fabs(lp_dual(scaled->lp, row)));
    for (int column = 0; column < lp_columns(scaled->lp); column++) {
        int length;
        const double *entries = entries_of(programme, column, &length);
        double terms = 0;

        for (int row = 0; row < length; row++)
            terms += fabs(duals[row] * entries[row]);
        terms /= cost_scale * scaled->norms[column];
        if (lp_reduced_cost(scaled->lp, column) > TIE_TOLERANCE * terms + TIE_FLOOR * dual_size)
            lp_set_column_bounds(scaled->lp, column, 0, 0);
    }
}

static void read_values(const struct scaled *scaled, struct answer *answer)
{
    const struct programme *programme = scaled->programme;

    answer->member_count = 0;
    for (int column = 0; column < lp_columns(scaled->lp); column++) {
        double value = lp_value(scaled->lp, column);
        bool counts = (column == programme->free_column ? fabs(value) : value) >= VALUE_DUST;

        if (column < programme->column_count) {
            answer->values[column] = counts ? value / scaled->norms[column] : 0;
        } else if (counts) {
            answer->members[answer->member_count] = column - programme->column_count;
            answer->lambdas[answer->member_count++] = value / scaled->norms[column];
        }
    }
}

static enum outcome solve_levels(const struct scaled *scaled, enum lp_method method,
                                 struct answer *answer)
{
    const struct programme *programme = scaled->programme;

    for (int level = 0; level < programme->levels; level++) {
        double cost_scale = set_costs(scaled, level);
        enum lp_status status = lp_solve(scaled->lp, level == 0 ? method : LP_PRIMAL);

        answer->level = level;
        if (status == LP_UNBOUNDED)
            return OUTCOME_UNBOUNDED;
        if (status != LP_OPTIMAL)
            return status == LP_INFEASIBLE && level == 0 ? OUTCOME_INFEASIBLE : OUTCOME_FAILED;
        for (int row = 0; row < programme->rows; row++)
            answer->duals[level][row] =
                lp_dual(scaled->lp, row) * cost_scale / programme->sizes[row];
        if (level + 1 < programme->levels)
            keep_optimum(scaled, answer->duals[level], cost_scale);
    }
    read_values(scaled, answer);
    return OUTCOME_OPTIMAL;
}

enum outcome dea_run_glpk(const struct programme *programme, int attempt, struct answer *answer)
{
    int columns = programme->column_count + programme->hull->count;
    struct scaled scaled = {programme, lp_new(LP_MINIMISE),
                            allocate((size_t)columns, sizeof *scaled.norms)};

    for (int row = 0; row < programme->rows; row++) {
        double rhs = programme->rhs[row] / programme->sizes[row];

        lp_add_row(scaled.lp, rhs, rhs, NULL, 0);
    }
    for (int column = 0; column < columns; column++)
        add_column(&scaled, column);
    lp_set_tolerance(scaled.lp, attempts[attempt].tolerance);
    if (attempts[attempt].rescale)
        lp_scale(scaled.lp);
    enum outcome outcome = solve_levels(&scaled, attempts[attempt].method, answer);
    lp_free(scaled.lp);
    free(scaled.norms);
    return outcome;
}
