/* The warning that goes with a model that does not reproduce its statements. */
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "value/model.h"

#define STATEMENTS_NAMED 6
#define LEAST_LEAD (10 * UTA_TIE)

static double node_value(const struct uta_problem *problem, const struct uta_model *model, int node)
{
    if (node >= problem->alternative_count)
        return model->limits[node - problem->alternative_count];
    return node < 0 ? 0 : model->values[node];
}

static double shortfall(const struct uta_problem *problem, const struct uta_model *model,
                        const struct uta_statement *statement)
{
    double lead = node_value(problem, model, statement->a) -
                  node_value(problem, model, statement->b) - statement->score;

    if (statement->relation == UTA_TIED || statement->relation == UTA_SCORED)
        return fabs(lead);
    if (statement->relation == UTA_AT_LEAST)
        return -lead;
    /* Unless the user set a least difference, the right order is enough. */
    return (isnan(problem->options->delta) ? LEAST_LEAD : model->delta) - lead;
}

static void warn_of_misses(const struct uta_problem *problem, const struct uta_stakeholder *who,
                           const struct uta_model *model)
{
    double *misses = allocate((size_t)who->statement_count, sizeof *misses);
    struct buffer text = {0};
    int missed = 0;

    for (int s = 0; s < who->statement_count; s++) {
        misses[s] = round(shortfall(problem, model, &who->statements[s]) / UTA_TIE);
        missed += misses[s] > 0;
    }
    int *order = sorted_indices((size_t)who->statement_count, by_falling_key, misses);
    for (int i = 0; i < missed && i < STATEMENTS_NAMED; i++) {
        buffer_add_text(&text, i > 0 ? "; " : "");
        uta_describe(problem, who, &who->statements[order[i]], &text);
    }
    if (missed > STATEMENTS_NAMED)
        buffer_printf(&text, "; and %d more", missed - STATEMENTS_NAMED);
    if (model->margin > UTA_TIE && model->margin < model->delta)
        buffer_printf(&text, ". A --delta of %.6g is the most that fits",
                      model->margin * problem->unit);
    else if (!problem->options->wants.conflicts)
        buffer_add_text(&text, ". See --table conflicts");
    log_warning("%s: no model reproduces all that is stated; the nearest misses %s", who->name,
                buffer_text(&text));
    buffer_free(&text);
    free(order);
    free(misses);
}

void uta_warn(const struct uta_solution *solution)
{
    const struct uta_problem *problem = solution->problem;

    for (int s = 0; s < problem->stakeholder_count; s++) {
        const struct uta_stakeholder *who = &problem->stakeholders[s];
        const struct uta_model *model = &solution->models[s];

        if (model->is_exact)
            continue;
        if (who->evidence == UTA_SCORES)
            log_warning("%s: no model reproduces the scores; the nearest is off by up to %.6g",
                        who->name, model->error * problem->unit);
        else
            warn_of_misses(problem, who, model);
        if (model->conflicts && !model->conflicts_are_fewest)
            log_warning("%s: withdrawing these %d statements is enough, but fewer may be",
                        who->name, model->conflict_count);
    }
}
