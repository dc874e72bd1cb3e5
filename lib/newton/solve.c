/* Solving each group, checking it, and saying what went wrong. */
#include "core/log.h"
#include "core/memory.h"
#include "newton/method.h"

#define NAMES_LISTED 8

void newton_record(struct newton_run *run, struct newton_iterate iterate, const double *x, int n)
{
    iterate.iteration = run->iterations;
    iterate.f = run->f;
    iterate.gradient_norm = run->gradient_norm;
    for (int i = 0; i < n && i < (int)COUNT_OF(iterate.x); i++)
        iterate.x[i] = x[i];
    /* A second method that starts where the first has ended adds no row. */
    if (run->trace_count > 0 && isnan(iterate.step) &&
        fabs(run->trace[run->trace_count - 1].f - iterate.f) <= 1e-14 * fabs(iterate.f))
        return;
    PUSH(run->trace, run->trace_count, run->trace_capacity) = iterate;
    log_progress("iteration %lld: f %.9g, gradient %.3g", (long long)run->iterations, run->f,
                 run->gradient_norm);
    log_verbose("iteration %lld: f %.15g, gradient %.3g", (long long)run->iterations, run->f,
                run->gradient_norm);
}

static bool has_bounds(const struct expr_variables *variables)
{
    for (int i = 0; i < variables->count; i++)
        if (isfinite(variables->lower[i]) || isfinite(variables->upper[i]))
            return true;
    return false;
}

static bool solve_group(const struct newton_problem *problem, const struct budget *budget,
                        int group, struct newton_run *run, struct error *error)
{
    const struct expr_variables *variables = expr_variables(problem->model);
    struct newton_task task = {problem->function, problem->n, .options = problem->options, budget,
                               budget->iterations > 0 ? budget->iterations : NEWTON_ITERATIONS};
    size_t n = (size_t)problem->n;

    *run = (struct newton_run){.f = NAN, .gradient_norm = NAN, .colours = -1};
    run->x = duplicate(&problem->starts[(size_t)group * n], n, sizeof *run->x);
    run->gradient = allocate(n, sizeof *run->gradient);
    if (problem->data) {
        task.rows = problem->data->bounds[group + 1] - problem->data->bounds[group];
        return newton_solve_group(problem, &task, group, run, error);
    }
    if (has_bounds(variables)) {
        task.lower = variables->lower;
        task.upper = variables->upper;
    }
    return newton_minimise(&task, run, error);
}

/* "group a: ", where there are groups. The caller frees it. */
static char *prefix_of(const struct newton_problem *problem, int group)
{
    struct buffer prefix = {0};

    if (problem->data && problem->data->by_count > 0) {
        buffer_add_text(&prefix, "group ");
        newton_add_group_name(problem, group, &prefix);
        buffer_add_text(&prefix, ": ");
    }
    return buffer_release(&prefix);
}

static void append_failure(const struct newton_problem *problem, const struct budget *budget,
                           const struct newton_run *run, struct error *error)
{
    bool maximises = expr_maximises(problem->model);

    if (run->status == NEWTON_DIVERGED && problem->options->search == SEARCH_NONE)
        error_append(error, "the full steps diverged; try --search nms");
    else if (run->status == NEWTON_DIVERGED)
        error_append(error,
                     "diverged: the function seems to have no %s; bounds or another --start "
                     "may find a local one",
                     maximises ? "maximum" : "minimum");
    else if (run->status == NEWTON_STALLED && run->is_flat)
        error_append(error, "stalled where no parameter has any effect on the model; give values "
                            "that suit the data with --start");
    else if (run->status == NEWTON_STALLED)
        error_append(error,
                     "stalled where the gradient is not zero: the function may not be smooth "
                     "there, or may end there; try another --start");
    else if (budget_expired(budget))
        error_append(error, "stopped before it converged; raise --time-limit");
    else
        error_append(error,
                     "not converged within the limit; raise --iterations, or try another --start");
    error_append(error, " (f = %.9g and gradient %.3g after %lld iterations)",
                 maximises ? -run->f : run->f + 0.0, run->gradient_norm,
                 (long long)run->iterations);
}

static void warn_of_doubts(const struct newton_problem *problem, const struct newton_run *run,
                           const char *prefix)
{
    struct buffer names = {0};
    int count = 0;

    for (int j = 0; run->std_errors && j < problem->n; j++) {
        if (!isnan(run->std_errors[j]) || count++ > NAMES_LISTED)
            continue;
        buffer_add_text(&names, count > NAMES_LISTED ? ", ..." : count > 1 ? ", " : "");
        if (count <= NAMES_LISTED)
            newton_add_name(problem, j, &names);
    }
    if (count > 0)
        log_warning("%sthe data do not determine %s well enough for a standard error", prefix,
                    names.data);
    if (run->has_pole)
        log_warning("%sa divisor in the model changes sign within the data; if no pole belongs "
                    "there, try another --start",
                    prefix);
    if (run->is_drifting)
        log_warning("%sf has settled, but the variables have not: the optimum is very flat, or "
                    "lies at infinity",
                    prefix);
    buffer_free(&names);
}

static bool judge(const struct newton_problem *problem, const struct budget *budget, int group,
                  struct newton_run *run, struct error *error)
{
    char *prefix = prefix_of(problem, group);
    bool ok = run->status == NEWTON_CONVERGED;

    if (ok && !newton_check(problem, group, run, error)) {
        run->status = NEWTON_STALLED;
        ok = false;
    } else if (ok) {
        warn_of_doubts(problem, run, prefix);
    } else if (run->status == NEWTON_OUTSIDE) {
        error_set(error, STATUS_NO_ANSWER,
                  "%.200sthe start is outside the domain, so give another "
                  "with --start: ",
                  prefix);
        newton_explain(problem, group, run->x, error);
    } else if (budget_signal()) {
        log_warning("%sinterrupted: this is the best point so far, and not an optimum", prefix);
        ok = true;
    } else {
        error_set(error, STATUS_NO_ANSWER, "%.200s", prefix);
        append_failure(problem, budget, run, error);
    }
    free(prefix);
    return ok;
}

bool newton_solve(const struct newton_problem *problem, const struct budget *budget,
                  struct newton_solution *solution, struct error *error)
{
    int failures = 0;

    *solution = (struct newton_solution){
        problem, allocate((size_t)problem->group_count, sizeof *solution->runs)};
    for (int group = 0; group < problem->group_count; group++) {
        struct newton_run *run = &solution->runs[group];
        struct error own;

        if (solve_group(problem, budget, group, run, &own) &&
            judge(problem, budget, group, run, &own))
            continue;
        if (failures++ == 0 || own.status != STATUS_NO_ANSWER)
            *error = own;
        if (own.status != STATUS_NO_ANSWER)
            return false;
    }
    if (failures > 1) {
        error_break_line(error);
        error_append(error, "%d groups failed; --table summary lists them", failures);
    }
    return failures == 0;
}

void newton_solution_free(struct newton_solution *solution)
{
    for (int group = 0; solution->runs && group < solution->problem->group_count; group++) {
        free(solution->runs[group].x);
        free(solution->runs[group].gradient);
        free(solution->runs[group].std_errors);
        free(solution->runs[group].trace);
    }
    free(solution->runs);
}
