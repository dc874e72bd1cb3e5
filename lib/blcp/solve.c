/* The choice of method. */
#include "blcp/run.h"
#include "core/log.h"
#include "core/memory.h"

/* Up to this order Lemke's method costs less than guessing at what else might work. */
#define LEMKE_FIRST_ORDER 50

#define MOST_METHODS 4

/* An answer with a q below this share of its row's size is tested by a linear programme, where that
 * is cheap. */
#define SUSPICIOUS (100 * BLCP_ROW_TOLERANCE)
#define MOST_SUSPECTED_ORDER 300

static bool (*const methods[])(struct blcp_run *run) = {
    [BLCP_SINGLE] = blcp_single, [BLCP_BLOCK] = blcp_block, [BLCP_CONVEX] = blcp_convex,
    [BLCP_LEMKE] = blcp_lemke,   [BLCP_SWEEP] = blcp_sweep,
};

/* The methods that the diagonal does not rule out, the cheapest first. Ends with BLCP_AUTO. */
static void plan(struct blcp_run *run, enum blcp_method *order)
{
    const struct blcp_shape *shape = &run->shape;
    bool small = run->problem->n <= LEMKE_FIRST_ORDER, may_be_convex = shape->negative_diagonal < 0;
    bool convex_first = may_be_convex && !(small && shape->has_zero_diagonal);

    /* As the paper advises: BLOCK where nothing off the diagonal is negative. */
    if (shape->positive_diagonal < 0)
        *order++ = shape->has_positive && !shape->has_negative ? BLCP_BLOCK : BLCP_SINGLE;
    if (convex_first)
        *order++ = BLCP_CONVEX;
    /* For symmetric M sweeps descend, where a path may end on a saddle. */
    if (!small || blcp_is_symmetric(run))
        *order++ = BLCP_SWEEP;
    *order++ = BLCP_LEMKE;
    if (may_be_convex && !convex_first)
        *order = BLCP_CONVEX;
}

static void start(struct blcp_run *run)
{
    const struct blcp_problem *problem = run->problem;

    for (int i = 0; i < problem->n; i++)
        run->z[i] = problem->start ? problem->start[i] : blcp_clamp(problem, i, 0);
}

/* Asked only where lemke is the user's choice: as the last resort of auto it is worth any try. */
static bool suits_lemke(struct blcp_run *run)
{
    start(run);
    return blcp_lemke_has_room(run);
}

static bool try_methods(struct blcp_run *run, const enum blcp_method *order, bool may_enumerate)
{
    for (; *order != BLCP_AUTO && !run->stopped; order++) {
        run->solution->method = *order;
        log_verbose("trying %s", blcp_method_name(*order));
        start(run);
        if (methods[*order](run))
            return true;
    }
    if (!may_enumerate || run->stopped)
        return false;
    run->solution->method = BLCP_LEMKE;
    return blcp_enumerate(run);
}

/* A z so large that some row's q is within the tolerance may only seem to be a solution. */
static bool is_mirage(struct blcp_run *run)
{
    if (run->shape.is_bounded || run->problem->n > MOST_SUSPECTED_ORDER)
        return false;
    for (int i = 0; i < run->problem->n; i++)
        if (run->problem->q[i] != 0 && fabs(run->problem->q[i]) < SUSPICIOUS * run->sizes[i])
            return blcp_is_refuted(run);
    return false;
}

bool blcp_solve(const struct blcp_problem *problem, enum blcp_method method, bool traced,
                const struct budget *budget, struct blcp_solution *solution, struct error *error)
{
    size_t n = (size_t)problem->n;
    struct blcp_run run = {problem,
                           budget,
                           solution,
                           error,
                           blcp_shape_of(problem),
                           .traced = traced,
                           .z = allocate_large(n, sizeof(double)),
                           .w = allocate_large(n, sizeof(double)),
                           .sizes = allocate_large(n, sizeof(double))};
    enum blcp_method order[MOST_METHODS + 1] = {method};
    bool thorough = method == BLCP_AUTO || method == BLCP_LEMKE;

    *solution = (struct blcp_solution){problem, BLCP_UNSOLVED, method, .z = run.z};
    if (method == BLCP_AUTO)
        plan(&run, order);
    bool solved = !(thorough && blcp_has_hopeless_row(&run)) &&
                  (method != BLCP_LEMKE || suits_lemke(&run)) &&
                  try_methods(&run, order, thorough) && !is_mirage(&run);
    if (solved) {
        /* Every method ends on a survey of its solution. */
        blcp_count(&run, 0, 0, blcp_objective(&run));
        blcp_remove_dust(&run);
        solution->status = BLCP_SOLVED;
        log_verbose("solved");
    } else if (!thorough && !run.stopped && solution->status != BLCP_INFEASIBLE) {
        error_append(error, "; try --method auto");
    }
    free(run.shape.diagonal);
    free(run.w);
    free(run.sizes);
    return solved;
}

void blcp_solution_free(struct blcp_solution *solution)
{
    free(solution->trace);
    free(solution->z);
    free(solution->w);
}
