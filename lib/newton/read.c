/* From the input and the options to a compiled problem. */
#include "newton/read.h"

#include "core/memory.h"

static bool read_model(const struct newton_input *input, struct newton_problem *problem,
                       struct error *error)
{
    const struct newton_options *options = problem->options;
    struct newton_pairs settings = {0};
    struct expr_request request;
    bool ok = true;

    for (int i = 0; ok && i < options->set.count; i++)
        ok = newton_read_pairs("--set", options->set.at[i], &settings, error);
    if (options->fit)
        request = (struct expr_request){"--fit", options->fit, EXPR_EQUATION};
    else if (options->loss)
        request = (struct expr_request){"--loss", options->loss, EXPR_EXPRESSION};
    else
        request = (struct expr_request){input->source->name, input->source->text, EXPR_MODEL};
    request.budget = input->budget;
    request.settings = problem->settings = settings.at;
    request.setting_count = problem->setting_count = settings.count;
    return ok && expr_read(&request, &problem->model, error);
}

static bool compile(struct newton_problem *problem, int64_t threads, struct error *error)
{
    const struct newton_data *data = problem->data;

    if (!data)
        return expr_compile(problem->model, NULL, threads, &problem->function, error);
    struct expr_rows rows = {EXPR_OBJECTIVE, (const double *const *)data->values, NULL,
                             data->response ? NULL : data->weights, data->table->row_count};
    return expr_compile(problem->model, &rows, threads, &problem->function, error);
}

bool newton_read(const struct newton_input *input, const struct newton_options *options,
                 struct newton_problem *problem, struct error *error)
{
    *problem = (struct newton_problem){.options = options, .group_count = 1};
    if (!read_model(input, problem, error))
        return false;
    problem->n = expr_variables(problem->model)->count;
    if (input->table && !newton_read_data(input->table, problem, error))
        return false;
    if (options->view == VIEW_CONTOURS && (problem->n != 2 || problem->group_count > 1))
        return fail(error, STATUS_BAD_INPUT, "--view contours needs two variables, and no groups");
    return newton_read_starts(problem, error) && compile(problem, input->budget->threads, error);
}

void newton_problem_free(struct newton_problem *problem)
{
    if (problem->data)
        newton_data_free(problem->data, expr_variables(problem->model)->count);
    expr_function_free(problem->function);
    expr_model_free(problem->model);
    newton_pairs_free(&(struct newton_pairs){problem->settings, problem->setting_count});
    free(problem->starts);
}
