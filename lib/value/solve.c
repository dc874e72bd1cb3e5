/* Each stakeholder's model, and then the analyses that were asked for. */
#include "core/log.h"
#include "core/memory.h"
#include "value/model.h"

static bool analyse(const struct uta_case *job)
{
    const struct uta_problem *problem = job->problem;
    const struct uta_wants *wants = &problem->options->wants;
    struct uta_model *model = job->model;
    struct polytope *compatible = NULL;

    model->parts = allocate((size_t)problem->part_count, sizeof(double));
    model->limits = allocate((size_t)uta_limit_count(job->who), sizeof(double));
    model->values = allocate((size_t)problem->alternative_count + 1, sizeof(double));
    model->ranks = allocate((size_t)problem->alternative_count, sizeof(int));
    log_progress("%s: fitting %d statements", job->who->name, job->who->statement_count);
    bool ok = uta_fit(job, &compatible);
    log_verbose("%s: fitted %d statements", job->who->name, job->who->statement_count);
    uta_rank_values(model->values, problem->alternative_count, model->ranks);
    model->kendall_tau = uta_kendall_tau(job);
    ok = ok &&
         (!(wants->value_ranges || wants->weight_ranges) || uta_find_ranges(job, compatible)) &&
         (!wants->relations || uta_find_relations(job, compatible)) &&
         (!wants->acceptability || uta_find_acceptability(job, compatible)) &&
         (!wants->conflicts || uta_find_conflicts(job));
    polytope_free(compatible);
    return ok;
}

bool uta_solve(const struct uta_problem *problem, const struct budget *budget,
               struct uta_solution *solution, struct error *error)
{
    *solution = (struct uta_solution){
        problem, allocate((size_t)problem->stakeholder_count, sizeof(struct uta_model))};
    for (int s = 0; s < problem->stakeholder_count; s++) {
        struct uta_case job = {problem, &problem->stakeholders[s], &solution->models[s], budget};

        if (!analyse(&job))
            return fail(error, STATUS_NO_ANSWER,
                        "%s: some differences between alternatives are too small beside others to "
                        "compute with; %s",
                        job.who->name,
                        problem->method == UTA_WEIGHTS
                            ? "put the criteria on like scales with --scales or --criteria"
                            : "round the figures, or use fewer --segments");
    }
    if (problem->options->wants.improve)
        uta_find_targets(solution);
    return true;
}

void uta_solution_free(struct uta_solution *solution)
{
    for (int s = 0; solution->models && s < solution->problem->stakeholder_count; s++) {
        struct uta_model *model = &solution->models[s];

        for (int i = 0; i < model->conflict_count; i++)
            free(model->conflicts[i].reason);
        free(model->conflicts);
        free(model->parts);
        free(model->limits);
        free(model->values);
        free(model->ranks);
        free(model->value_ranges);
        free(model->weight_ranges);
        free(model->necessary);
        free(model->rank_counts);
    }
    free(solution->models);
    free(solution->targets);
}
