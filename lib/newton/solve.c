/* Solving each group in turn. */
#include "core/log.h"
#include "core/memory.h"
#include "newton/method.h"

#define SAME_F 1e-14

void newton_record(struct newton_run *run, struct newton_iterate iterate, const double *x, int n)
{
    iterate.iteration = run->iterations;
    iterate.f = run->f;
    iterate.gradient_norm = run->gradient_norm;
    for (int i = 0; i < n && i < (int)COUNT_OF(iterate.x); i++)
        iterate.x[i] = x[i];
    /* A second method that starts where the first has ended adds no row. */
    if (run->trace_count > 0 && isnan(iterate.step) &&
        fabs(run->trace[run->trace_count - 1].f - iterate.f) <= SAME_F * fabs(iterate.f))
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
        task.rows = newton_group_size(problem->data, group);
        return newton_solve_group(problem, &task, group, run, error);
    }
    if (has_bounds(variables)) {
        task.lower = variables->lower;
        task.upper = variables->upper;
    }
    return newton_minimise(&task, run, error);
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
            newton_judge(problem, budget, group, run, &own))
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
