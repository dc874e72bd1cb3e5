/* A search over the variables' states. At each node a linear programme asks whether any z gives w
 * the signs that the states demand. If none does, its duals must prove that. */
#include "blcp/enumerate.h"
#include "core/log.h"
#include "core/memory.h"

/* The programme alone is tried up to the first size; a tree as far as the work allows. */
#define MOST_SIZE 50000
#define MOST_TREE_ORDER 300
#define MOST_WORK 1e7

#define LP_TOLERANCE 1e-10
#define NEARLY_COMPLEMENTARY (1000 * LP_TOLERANCE)

enum verdict {
    FOUND,
    REFUTED,
    UNDECIDED
};

static void set_state(struct tree *tree, int i, char state)
{
    const struct blcp_problem *problem = tree->run->problem;
    struct interval z = z_range(problem, i, state), w = w_range(problem, i, state);

    tree->states[i] = state;
    lp_set_column_bounds(tree->lp, i, z.low / tree->column_scales[i],
                         z.high / tree->column_scales[i]);
    lp_set_row_bounds(tree->lp, i, (w.low - problem->q[i]) * tree->row_scales[i],
                      (w.high - problem->q[i]) * tree->row_scales[i]);
}

/* Scaled so that both M and q are near 1. Each row may be missed either way, at a cost. */
static void formulate(struct tree *tree)
{
    const struct blcp_problem *problem = tree->run->problem;
    const struct sparse *matrix = &problem->matrix;
    struct lp_entry *entries = allocate((size_t)problem->n, sizeof *entries);
    double unit = 0;

    blcp_equilibrate(matrix, tree->row_scales, tree->column_scales);
    for (int i = 0; i < problem->n; i++)
        unit = fmax(unit, fabs(problem->q[i]) * tree->row_scales[i]);
    unit = unit > 0 ? ldexp(1, ilogb(unit)) : 1;
    for (int i = 0; i < problem->n; i++) {
        tree->row_scales[i] /= unit;
        tree->column_scales[i] *= unit;
        lp_add_row(tree->lp, 0, 0, NULL, 0);
    }
    for (int j = 0; j < problem->n; j++) {
        int count = 0;

        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++) {
            int i = matrix->row[at];

            entries[count++] = (struct lp_entry){i, tree->row_scales[i] * matrix->value[at] *
                                                        tree->column_scales[j]};
        }
        lp_add_column(tree->lp, 0, 0, 0, entries, count);
        set_state(tree, j, STATE_OPEN);
    }
    for (int k = 0; k < 2 * problem->n; k++)
        lp_add_column(tree->lp, 1, 0, INFINITY, &(struct lp_entry){k / 2, k % 2 ? -1 : 1}, 1);
    lp_set_tolerance(tree->lp, LP_TOLERANCE);
    lp_set_budget(tree->lp, tree->run->budget);
    free(entries);
}

/* Puts the programme's z in the run, and the states nearest to it in `guess`. Returns the open
 * variable that is furthest from any state, or -1. */
static int read_point(struct tree *tree, char *guess, double *furthest)
{
    const struct blcp_problem *problem = tree->run->problem;
    int choice = -1;

    *furthest = -1;
    for (int i = 0; i < problem->n; i++) {
        double scale = tree->column_scales[i], x = lp_value(tree->lp, i);
        double v = lp_row_value(tree->lp, i) + problem->q[i] * tree->row_scales[i];
        double above = x - problem->lower[i] / scale, below = problem->upper[i] / scale - x;
        double gap = fabs(fmin(fmax(v, -below), above));

        tree->run->z[i] = blcp_clamp(problem, i, x * scale);
        guess[i] = (char)(above <= v ? STATE_LOWER : below <= -v ? STATE_UPPER : STATE_BETWEEN);
        if (tree->states[i] != STATE_OPEN) {
            guess[i] = tree->states[i];
        } else if (gap > *furthest && problem->lower[i] < problem->upper[i]) {
            *furthest = gap;
            choice = i;
        }
    }
    return choice;
}

static enum verdict search(struct tree *tree)
{
    const struct blcp_problem *problem = tree->run->problem;
    double gap;

    if (tree->nodes++ >= tree->most_nodes || budget_expired(tree->run->budget) ||
        lp_solve(tree->lp, LP_DUAL) != LP_OPTIMAL)
        return UNDECIDED;
    if (lp_objective(tree->lp) > 0 && blcp_duals_refute(tree))
        return REFUTED;
    if (!tree->seeks)
        return UNDECIDED;
    char *guess = allocate((size_t)problem->n, 1);
    int i = read_point(tree, guess, &gap), first = i < 0 ? 0 : guess[i];
    bool found = gap <= NEARLY_COMPLEMENTARY && blcp_polish(tree->run, guess, false);
    free(guess);
    if (found || i < 0)
        return found ? FOUND : UNDECIDED;
    enum verdict verdict = REFUTED;
    for (int k = 0; k < STATE_OPEN && verdict != FOUND; k++) {
        char state = (char)((first + k) % STATE_OPEN);

        if (state != STATE_BETWEEN && isinf(z_range(problem, i, state).low))
            continue;
        set_state(tree, i, state);
        enum verdict own = search(tree);
        verdict = own == REFUTED ? verdict : own;
    }
    set_state(tree, i, STATE_OPEN);
    return verdict;
}

static enum verdict decide(struct blcp_run *run, bool seeks)
{
    size_t n = (size_t)run->problem->n;
    double size = 10 + (double)n + sparse_count(&run->problem->matrix) / 10.0;

    if (size > MOST_SIZE)
        return UNDECIDED;
    struct tree tree = {run,
                        lp_new(LP_MINIMISE),
                        allocate(n, 1),
                        allocate(n, sizeof(double)),
                        allocate(n, sizeof(double)),
                        .seeks = seeks,
                        .most_nodes =
                            seeks && n <= MOST_TREE_ORDER ? (int64_t)(MOST_WORK / size) : 1};
    formulate(&tree);
    enum verdict verdict = search(&tree);
    log_verbose("enumeration ends after %lld nodes", (long long)tree.nodes);
    if (verdict == REFUTED)
        blcp_set_failure(run, BLCP_INFEASIBLE,
                         "there is no solution: %s; with finite bounds there is always one",
                         tree.nodes == 1
                             ? "no z within the bounds gives w the signs that it needs"
                             : "every choice of variables to hold at their bounds fails");
    lp_free(tree.lp);
    free(tree.states);
    free(tree.row_scales);
    free(tree.column_scales);

    return verdict;
}

bool blcp_enumerate(struct blcp_run *run)
{
    return decide(run, true) == FOUND;
}

bool blcp_is_refuted(struct blcp_run *run)
{
    return decide(run, false) == REFUTED;
}
