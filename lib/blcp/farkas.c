/* Proofs that there is no solution, by Farkas's lemma, held against the data themselves. */
#include "blcp/enumerate.h"
#include "core/memory.h"

/* A sum this small beside its terms is rounding error. */
#define ROUNDING 1e-13

/* Adds the ends of factor * z, for z in an interval. */
static void add_product(struct interval *sum, double factor, struct interval z)
{
    sum->low += factor * (factor > 0 ? z.low : z.high);
    sum->high += factor * (factor > 0 ? z.high : z.low);
}

static double finite_size(struct interval z)
{
    return (isinf(z.low) ? 0 : fabs(z.low)) + (isinf(z.high) ? 0 : fabs(z.high));
}

bool blcp_has_hopeless_row(struct blcp_run *run)
{
    const struct blcp_problem *problem = run->problem;
    const struct sparse *matrix = &problem->matrix;
    int hopeless = -1;

    if (run->shape.is_bounded ||
        (run->shape.negative_diagonal < 0 && !run->shape.has_zero_diagonal))
        return false;
    struct interval *reach = allocate((size_t)problem->n, sizeof *reach);
    for (int j = 0; j < problem->n; j++) {
        struct interval z = z_range(problem, j, STATE_OPEN);

        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++) {
            double doubt = ROUNDING * fabs(matrix->value[at]) * finite_size(z);

            add_product(&reach[matrix->row[at]], matrix->value[at], z);
            add_product(&reach[matrix->row[at]], 1, (struct interval){-doubt, doubt});
        }
    }
    for (int i = 0; i < problem->n && hopeless < 0; i++) {
        struct interval w = w_range(problem, i, STATE_OPEN);

        if (problem->q[i] + reach[i].high < w.low || problem->q[i] + reach[i].low > w.high)
            hopeless = i;
    }
    if (hopeless >= 0) {
        bool negative = problem->q[hopeless] + reach[hopeless].high < 0;

        blcp_set_failure(run, BLCP_INFEASIBLE,
                         "there is no solution: w of variable %d is %s for every z, and it has no "
                         "%s bound; with finite bounds, as from --%s, there is always one",
                         hopeless + 1, negative ? "negative" : "positive",
                         negative ? "upper" : "lower", negative ? "upper" : "lower");
    }
    free(reach);
    return hopeless >= 0;
}

/* The states make y'w >= 0 for these y. They are refuted if y'(q + M z) < 0 all over their box. */
static bool refutes(const struct tree *tree, const double *duals, double *y)
{
    const struct blcp_problem *problem = tree->run->problem;
    const struct sparse *matrix = &problem->matrix;
    double most = 0, size = 0;

    for (int i = 0; i < problem->n; i++) {
        struct interval w = w_range(problem, i, tree->states[i]);
        double dual = duals[i];
        bool counts = fabs(dual) > ROUNDING && (dual > 0 ? w.low : w.high) == 0;

        y[i] = counts ? dual * tree->row_scales[i] : 0;
        most += y[i] * problem->q[i];
        size += fabs(y[i] * problem->q[i]);
    }
    for (int j = 0; j < problem->n; j++) {
        struct interval z = z_range(problem, j, tree->states[j]);
        double slope = 0, terms = 0;

        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++) {
            slope += y[matrix->row[at]] * matrix->value[at];
            terms += fabs(y[matrix->row[at]] * matrix->value[at]);
        }
        double end = slope > 0 ? z.high : z.low;
        if (isinf(end) && fabs(slope) <= ROUNDING * terms)
            continue;
        most += slope * end;
        size += terms * fabs(end);
    }
    return most < -ROUNDING * size;
}

/* The basis fixes a row's dual at 0, 1 or -1, or else leaves it to the basic columns of z. */
static bool is_fixed(const struct tree *tree, int i)
{
    int miss = tree->run->problem->n + 2 * i;

    return lp_row_is_basic(tree->lp, i) || lp_column_is_basic(tree->lp, miss) ||
           lp_column_is_basic(tree->lp, miss + 1);
}

/* The equations that give each basic column of z a slope of 0, in the duals that `places` numbers
 * from 0 to count - 1, and their slopes now. */
static struct sparse equations_of(const struct tree *tree, const double *duals, const int *places,
                                  int count, double *slopes)
{
    const struct sparse *matrix = &tree->run->problem->matrix;
    struct sparse_triplet *entries = allocate((size_t)sparse_count(matrix), sizeof *entries);
    size_t used = 0;

    for (int j = 0, equation = 0; j < matrix->n && equation < count; j++) {
        if (!lp_column_is_basic(tree->lp, j))
            continue;
        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++) {
            int i = matrix->row[at];
            double entry = tree->row_scales[i] * matrix->value[at] * tree->column_scales[j];

            slopes[equation] += entry * duals[i];
            if (places[i] >= 0)
                entries[used++] = (struct sparse_triplet){equation, places[i], entry};
        }
        equation++;
    }
    struct sparse equations = sparse_from_triplets(count, entries, used);
    free(entries);
    return equations;
}

/* After some pivots the duals are a thousand roundings off, which is more than a proof allows. */
static void refine(const struct tree *tree, double *duals)
{
    int n = tree->run->problem->n, count = 0, *places = allocate((size_t)n, sizeof *places);

    for (int i = 0; i < n; i++) {
        places[i] = is_fixed(tree, i) ? -1 : count++;
        duals[i] = places[i] < 0 ? round(duals[i]) : duals[i];
    }
    double *errors = allocate((size_t)count, sizeof *errors);
    struct sparse equations = equations_of(tree, duals, places, count, errors);
    struct sparse_lu *lu = count > 0 ? sparse_lu_analyse(&equations) : NULL;

    if (lu && sparse_lu_factor(lu, &equations)) {
        sparse_lu_solve(lu, errors);
        for (int i = 0; i < n; i++)
            duals[i] -= places[i] < 0 ? 0 : errors[places[i]];
    }
    sparse_lu_free(lu);
    sparse_free(&equations);
    free(errors);
    free(places);
}

bool blcp_duals_refute(const struct tree *tree)
{
    int n = tree->run->problem->n;
    double *duals = allocate(2 * (size_t)n, sizeof *duals), *y = duals + n;

    for (int i = 0; i < n; i++)
        duals[i] = lp_dual(tree->lp, i);
    bool proves = refutes(tree, duals, y);
    if (!proves) {
        refine(tree, duals);
        proves = refutes(tree, duals, y);
    }
    free(duals);
    return proves;
}
