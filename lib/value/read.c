/* Tables and options to a problem. */
#include "value/read.h"

#include "core/memory.h"
#include "core/sort.h"
#include "value/model.h"

static void choose_method(struct uta_problem *problem)
{
    const struct uta_options *options = problem->options;
    bool has_bare_weights = options->weights && !uta_has_shapes(options->weights);

    problem->method = options->method >= 0 ? options->method
                      : has_bare_weights   ? UTA_WEIGHTS
                                           : UTA_STAR;
    problem->select = options->select >= 0             ? options->select
                      : problem->method == UTA_WEIGHTS ? UTA_MARGIN
                                                       : UTA_AVERAGE;
}

static bool accept_options(const struct uta_problem *problem, struct error *error)
{
    const struct uta_options *options = problem->options;

    if (options->classes && !options->class_columns)
        return fail(error, STATUS_BAD_INPUT, "--classes needs --class, the column that has them");
    if (options->weights && problem->method == UTA_WEIGHTS && uta_has_shapes(options->weights))
        return fail(error, STATUS_BAD_INPUT,
                    "%s has the shapes of inferred functions; leave out --method weights",
                    options->weights->source.name);
    if ((options->wants.relations || options->wants.acceptability) &&
        problem->alternative_count > UTA_MAX_COMPARED)
        return fail(error, STATUS_BAD_INPUT,
                    "this table compares at most %d alternatives, and there are %d; keep those "
                    "that are ranked and those with the best values",
                    UTA_MAX_COMPARED, problem->alternative_count);
    return true;
}

static bool accept_stakeholders(const struct uta_problem *problem, struct error *error)
{
    if (problem->stakeholder_count == 0)
        return table_fail(problem->table, -1, -1, error,
                          "there is no column rank; name one with --rank, or use --prefer, "
                          "--score, --class or --weights");
    if (problem->options->delta / problem->unit >
        UTA_SPAN / (problem->method == UTA_WEIGHTS ? 1 : 2))
        return fail(error, STATUS_BAD_INPUT, "--delta: no two values can differ by %g",
                    problem->options->delta);
    for (int s = 0; s < problem->stakeholder_count; s++) {
        const struct uta_stakeholder *who = &problem->stakeholders[s];

        if (who->statement_count > UTA_MAX_STATEMENTS)
            return fail(error, STATUS_BAD_INPUT, "%.60s makes %d statements; at most %d are fitted",
                        who->name, who->statement_count, UTA_MAX_STATEMENTS);
        if (problem->options->weights && !who->given)
            return fail(error, STATUS_BAD_INPUT, "%s has no weights for %.60s",
                        problem->options->weights->source.name, who->name);
    }
    return true;
}

/* An option finds its column in any case, but --prefer goes by the title as it stands. */
static void warn_of_twin_stakeholders(const struct uta_problem *problem)
{
    struct names names = {0};

    for (int s = 0; s < problem->stakeholder_count; s++)
        names_add(&names, problem->stakeholders[s].name);
    value_warn_of_twins(&names);
    names_free(&names);
}

bool uta_read(const struct table *table, const struct uta_options *options,
              struct uta_problem *problem, struct error *error)
{
    struct uta_layout layout = {0};

    *problem = (struct uta_problem){.options = options,
                                    .table = table,
                                    .used = allocate((size_t)table->column_count, sizeof(bool)),
                                    .alternative_count = table->row_count};
    choose_method(problem);
    bool ok = accept_options(problem, error) && uta_read_columns(problem, &layout, error) &&
              uta_read_directions(problem, &layout, error) &&
              uta_read_criteria(problem, &layout, error);
    if (ok) {
        problem->by_name = sorted_indices((size_t)table->row_count, by_text, problem->names.at);
        uta_make_features(problem);
    }
    ok = ok && (!options->weights || uta_read_weights(problem, &layout, error)) &&
         uta_read_statements(problem, &layout, error) && accept_stakeholders(problem, error);
    if (ok && options->prefer.count > 0)
        warn_of_twin_stakeholders(problem);
    uta_layout_free(&layout);
    return ok;
}

void uta_problem_free(struct uta_problem *problem)
{
    for (int j = 0; j < problem->criterion_count; j++) {
        free(problem->criteria[j].knots);
        free(problem->criteria[j].given);
        names_free(&problem->criteria[j].levels);
    }
    for (int s = 0; s < problem->stakeholder_count; s++) {
        free(problem->stakeholders[s].name);
        free(problem->stakeholders[s].statements);
        free(problem->stakeholders[s].given);
        names_free(&problem->stakeholders[s].classes);
    }
    names_free(&problem->names);
    free(problem->used);
    free(problem->by_name);
    free(problem->criteria);
    free(problem->stakeholders);
    free(problem->positions);
    free(problem->features);
}
