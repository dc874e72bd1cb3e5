/* A whole factorisation, and solving with it. */
#include "newton/factor.h"

#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"

/* Shifts rise until one is enough, and the next factorisation begins lower than that. */
#define FIRST_SHIFT 1e-4
#define LEAST_SHIFT 1e-14
#define SHIFT_FALL 3
#define SHIFT_RISE 4
#define LARGEST_SHIFT 1e10

/* So that rounding alone never sets off Gill and Murray's bound. */
#define BOUND_SLACK (1 + 1e-10)

/* Sets gamma and beta^2 = max(gamma, xi / sqrt(n^2 - 1)). */
static void measure(struct newton_attempt *attempt)
{
    const struct sparse *lower = &attempt->matrix->hessian->lower;
    const bool *held = attempt->matrix->held;
    double n = lower->n, gamma = 0, xi = 0;

    for (int column = 0; column < lower->n; column++) {
        if (held && held[column])
            continue;
        gamma = greater(gamma, fabs(lower->value[lower->start[column]]));
        for (int at = lower->start[column] + 1; at < lower->start[column + 1]; at++)
            if (!held || !held[lower->row[at]])
                xi = greater(xi, fabs(lower->value[at]));
    }
    attempt->gamma = gamma;
    attempt->beta_squared = BOUND_SLACK * greater(gamma, xi / sqrt(greater(n * n - 1, 1)));
}

double *newton_factor_vector(const struct newton_factor *factor, double **vector)
{
    return *vector = *vector ? *vector : allocate((size_t)factor->n, sizeof **vector);
}

static bool try_once(struct newton_attempt attempt, bool is_clipped)
{
    struct newton_factor *factor = attempt.factor;

    attempt.beta_squared *= 1 + attempt.shift;
    attempt.keeps_zeros = factor->rank > 0;
    attempt.spare_negatives = is_clipped ? 0 : factor->rank;
    for (int k = 0; attempt.rule == RULE_SCHNABEL_ESKOW && k < factor->n; k++)
        newton_factor_vector(factor, &factor->remaining)[k] = newton_diagonal(&attempt, k);
    if (factor->added)
        memset(factor->added, 0, (size_t)factor->n * sizeof *factor->added);
    factor->largest_added = 0;
    return (factor->is_thin ? newton_eliminate_thin : newton_eliminate)(&attempt) &&
           (factor->rank == 0 || newton_add_dense_part(&attempt, is_clipped));
}

/* Each variable is shifted in proportion to the largest entry of its row, so that units matter
 * little. */
static void size_rows(const struct newton_attempt *attempt)
{
    const struct expr_hessian *hessian = attempt->matrix->hessian;
    const struct sparse *lower = &hessian->lower;
    const bool *held = attempt->matrix->held;
    double *sizes = newton_factor_vector(attempt->factor, &attempt->factor->row_sizes);
    size_t n = (size_t)lower->n;

    for (size_t i = 0; i < n; i++)
        sizes[i] = 0;
    for (int column = 0; column < lower->n; column++) {
        for (int at = lower->start[column]; at < lower->start[column + 1]; at++) {
            int row = lower->row[at];
            double size = held && (held[row] || held[column]) ? 0 : fabs(lower->value[at]);

            sizes[row] = greater(sizes[row], size);
            sizes[column] = greater(sizes[column], size);
        }
    }
    for (int j = 0; j < hessian->rank; j++) {
        double reach = 0;

        for (int k = 0; k < hessian->rank; k++)
            reach += fabs(hessian->middle[j * hessian->rank + k]) *
                     vector_largest(&hessian->u[k * n], lower->n);
        for (size_t i = 0; i < n; i++)
            sizes[i] = greater(sizes[i], reach * fabs(hessian->u[j * n + i]));
    }
}

static bool try_shifts(struct newton_attempt attempt)
{
    struct newton_factor *factor = attempt.factor;

    size_rows(&attempt);
    attempt.shift =
        factor->shift > 0 ? greater(factor->shift / SHIFT_FALL, LEAST_SHIFT) : FIRST_SHIFT;
    for (; attempt.shift <= LARGEST_SHIFT; attempt.shift *= SHIFT_RISE) {
        if (try_once(attempt, false)) {
            factor->shift = attempt.shift;
            factor->largest_added =
                greater(factor->largest_added,
                        attempt.shift * vector_largest(factor->row_sizes, factor->n));
            return true;
        }
    }
    return false;
}

/* False only after an overflow. */
static bool try_rules(struct newton_factor *factor, const struct newton_matrix *matrix,
                      enum newton_rule rule)
{
    struct newton_attempt attempt = {factor, matrix, rule};

    if (rule != RULE_SHIFT || factor->rank > 0)
        measure(&attempt);
    if (try_once(attempt, false) || (rule == RULE_SHIFT && try_shifts(attempt)))
        return true;
    measure(&attempt);
    attempt.rule = rule == RULE_SHIFT ? RULE_GILL_MURRAY : rule;
    return try_once(attempt, true);
}

void newton_solve_lower(const struct newton_factor *factor, double *vector)
{
    if (factor->is_thin)
        newton_solve_thin_lower(factor, vector);
    for (int s = 0; s < factor->panel_count; s++) {
        const struct newton_panel *panel = &factor->panels[s];
        const double *column = &factor->values[panel->values];
        const int *rows = &factor->rows[panel->rows];

        for (int j = 0; j < panel->width; j++, column += panel->height) {
            double known = vector[panel->first + j];

            for (int r = j + 1; r < panel->height; r++)
                vector[rows[r]] -= column[r] * known;
        }
    }
}

/* All that follows newton_solve_lower. */
static void solve_upper(const struct newton_factor *factor, double *vector)
{
    if (factor->rank > 0)
        newton_solve_dense_part(factor, vector);
    if (factor->is_thin)
        newton_solve_thin_upper(factor, factor->rank > 0 ? NULL : factor->pivots, vector);
    for (int k = 0; !factor->is_thin && factor->rank == 0 && k < factor->n; k++)
        vector[k] /= factor->pivots[k];
    for (int s = factor->panel_count - 1; s >= 0; s--) {
        const struct newton_panel *panel = &factor->panels[s];
        const int *rows = &factor->rows[panel->rows];

        for (int j = panel->width - 1; j >= 0; j--) {
            const double *column = &factor->values[panel->values + (size_t)j * panel->height];
            double sum = vector[panel->first + j];

            for (int r = panel->height - 1; r > j; r--)
                sum -= column[r] * vector[rows[r]];
            vector[panel->first + j] = sum;
        }
    }
}

void newton_factor_solve(const struct newton_factor *factor, double *vector)
{
    double *ordered = factor->order ? factor->work : vector;

    for (int k = 0; factor->order && k < factor->n; k++)
        ordered[k] = vector[factor->order[k]];
    newton_solve_lower(factor, ordered);
    solve_upper(factor, ordered);
    for (int k = 0; factor->order && k < factor->n; k++)
        vector[factor->order[k]] = ordered[k];
}

void newton_load_step(const struct newton_matrix *matrix, int first, int end)
{
    for (int i = first; i < end; i++)
        matrix->step[i] = -matrix->gradient[i];
    for (int i = first; matrix->held && i < end; i++)
        matrix->step[i] = matrix->held[i] ? 0 : matrix->step[i];
}

void newton_factorise(struct newton_factor *factor, const struct newton_matrix *matrix,
                      enum newton_rule rule)
{
    if (!try_rules(factor, matrix, rule)) {
        for (int k = 0; k < factor->n; k++)
            factor->pivots[k] = matrix->step[k] = NAN;
        factor->largest_added = INFINITY;
    } else if (factor->is_thin) {
        solve_upper(factor, matrix->step);
    } else {
        newton_load_step(matrix, 0, factor->n);
        newton_factor_solve(factor, matrix->step);
    }
}
