#include "cases.h"

#include "core/log.h"
#include "core/memory.h"
#include "lp/lp.h"

static double whole(struct random *random, int low, int high)
{
    return (double)random_between(random, low, high);
}

/* Adds sign * B B' for a B of so many columns. */
static void add_gram(struct random *random, struct example *example, int rank, double sign)
{
    for (double column[MOST_ORDER]; rank > 0; rank--) {
        for (int i = 0; i < example->n; i++) {
            column[i] = whole(random, -2, 2);
            for (int j = 0; j <= i; j++)
                example->matrix[j][i] = example->matrix[i][j] += sign * column[i] * column[j];
        }
    }
}

static void add_pair(struct random *random, struct example *example, enum matrix_class class, int i,
                     int j)
{
    double below = whole(random, -3, 3), above = whole(random, -3, 3);

    if (class == NONPOSITIVE || class == NONNEGATIVE_OFF_DIAGONAL) {
        double keep = random_below(random, example->n) < 3 ? (class == NONPOSITIVE ? -1 : 1) : 0;

        below = keep * fabs(below);
        above = keep * fabs(above);
        /* This makes M + M' diagonally dominant, and no more. */
        example->matrix[i][i] -= fabs(below + above) / 2;
        example->matrix[j][j] -= fabs(below + above) / 2;
    } else if (class == SKEW || class == DEFINITE_PLUS_SKEW || class == CONCAVE_PLUS_SKEW) {
        above = -below;
    } else if (class == SYMMETRIC || class == TRIANGULAR_P) {
        above = class == SYMMETRIC ? below : 0;
    } else if (class != GENERAL) {
        return;
    }
    example->matrix[i][j] += below;
    example->matrix[j][i] += above;
}

static void fill_matrix(struct random *random, struct example *example, enum matrix_class class)
{
    bool definite = class == POSITIVE_DEFINITE || class == DEFINITE_PLUS_SKEW;
    int rank = (int)random_between(random, 1, example->n);

    if (definite || class == SEMI_DEFINITE || class == CONCAVE || class == CONCAVE_PLUS_SKEW)
        add_gram(random, example, rank, definite || class == SEMI_DEFINITE ? 1 : -1);
    for (int i = 0; i < example->n; i++) {
        if (definite || class == TRIANGULAR_P)
            example->matrix[i][i] += whole(random, 1, 3);
        else if (class == SYMMETRIC || class == GENERAL)
            example->matrix[i][i] = whole(random, -3, 3);
        for (int j = 0; j < i; j++)
            add_pair(random, example, class, i, j);
    }
}

struct example random_example(struct random *random, int n, enum matrix_class class,
                              enum box_kind box)
{
    struct example example = {n};

    fill_matrix(random, &example, class);
    for (int i = 0; i < n; i++) {
        example.q[i] = whole(random, -4, 4);
        example.lower[i] = box == MIXED_BOX ? whole(random, -2, 1) : 0;
        example.upper[i] = example.lower[i] + whole(random, box == FINITE_BOX, 3);
        if (box == ORTHANT || (box == MIXED_BOX && random_below(random, 3) == 0))
            example.upper[i] = INFINITY;
        if (box == MIXED_BOX && random_below(random, 3) == 0)
            example.lower[i] = -INFINITY;
    }
    return example;
}

struct outcome solve_example(const struct example *example, enum blcp_method method, double *start)
{
    static struct sparse_triplet triplets[MOST_ORDER * MOST_ORDER];
    struct example copy = *example;
    struct blcp_solution solution;
    struct error error;
    int n = example->n;

    for (int k = 0; k < n * n; k++)
        triplets[k] = (struct sparse_triplet){k / n, k % n, example->matrix[k / n][k % n]};
    struct blcp_problem problem = {
        n,          sparse_from_triplets(n, triplets, (size_t)n * (size_t)n),
        copy.q,     copy.lower,
        copy.upper, start};
    sparse_drop_zeros(&problem.matrix);
    log_start("test", LOG_QUIET);
    if (blcp_solve(&problem, method, true, &(struct budget){0}, &solution, &error) &&
        !blcp_check(&solution, &error))
        solution.status = BLCP_UNSOLVED;
    struct outcome outcome = {solution.status, solution.iterations, solution.pivots, true};
    for (size_t k = 1; k < solution.trace_count; k++)
        outcome.objective_falls &= solution.trace[k].objective < solution.trace[k - 1].objective;
    memcpy(outcome.z, solution.z, (size_t)n * sizeof *outcome.z);
    blcp_solution_free(&solution);
    sparse_free(&problem.matrix);
    return outcome;
}

double residual_of(const struct example *example, const double *z)
{
    double residual = 0;

    for (int i = 0; i < example->n; i++) {
        double w = example->q[i];

        for (int j = 0; j < example->n; j++)
            w += example->matrix[i][j] * z[j];
        double gap = fabs(z[i] - fmin(fmax(z[i] - w, example->lower[i]), example->upper[i]));
        residual = gap <= residual ? residual : isnan(gap) ? INFINITY : gap;
    }
    return residual;
}

/* The digits of `code` in base 3 are the states: at the lower bound, between, at the upper. */
static bool impose_states(const struct example *example, int code, struct lp *lp)
{
    for (int i = 0; i < example->n; i++, code /= 3) {
        double low = code % 3 == 2 ? example->upper[i] : example->lower[i];
        double high = code % 3 == 0 ? example->lower[i] : example->upper[i];

        if (low == INFINITY || high == -INFINITY)
            return false;
        lp_set_column_bounds(lp, i, low, high);
        lp_set_row_bounds(lp, i, code % 3 == 2 ? -INFINITY : -example->q[i],
                          code % 3 == 0 ? INFINITY : -example->q[i]);
    }
    return true;
}

bool enumerate_states(const struct example *example, double *z)
{
    struct lp *lp = lp_new(LP_MINIMISE);
    struct lp_entry entries[MOST_ORDER];
    bool found = false;

    for (int i = 0; i < example->n; i++)
        lp_add_column(lp, 0, 0, 0, NULL, 0);
    for (int i = 0; i < example->n; i++) {
        for (int j = 0; j < example->n; j++)
            entries[j] = (struct lp_entry){j, example->matrix[i][j]};
        lp_add_row(lp, 0, 0, entries, example->n);
    }
    for (int code = (int)lround(pow(3, example->n)) - 1; code >= 0 && !found; code--)
        found = impose_states(example, code, lp) && lp_solve(lp, LP_PRIMAL) == LP_OPTIMAL;
    for (int i = 0; found && i < example->n; i++)
        z[i] = lp_value(lp, i);
    lp_free(lp);
    return found;
}
