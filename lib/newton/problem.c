/* Questions to a problem that has been read. */
#include "core/memory.h"
#include "newton/newton.h"

double newton_sense(const struct newton_problem *problem)
{
    return expr_maximises(problem->model) ? -1 : 1;
}

double *newton_row_point(const struct newton_problem *problem, int row, const double *x)
{
    const struct newton_data *data = problem->data;
    int count = expr_variables(problem->model)->count;
    double *point = allocate((size_t)count, sizeof *point);

    for (int i = 0; i < count; i++)
        point[i] = data->values[i] ? data->values[i][row] : 0;
    for (int j = 0; x && j < problem->n; j++)
        point[data->parameters[j]] = x[j];
    return point;
}

void newton_add_name(const struct newton_problem *problem, int variable, struct buffer *name)
{
    expr_add_name(problem->model, problem->data ? problem->data->parameters[variable] : variable,
                  name);
}

void newton_add_group_name(const struct newton_problem *problem, int group, struct buffer *name)
{
    const struct newton_data *data = problem->data;

    for (int k = 0; k < data->by_count; k++)
        buffer_printf(
            name, "%s%s", k ? ", " : "",
            table_text(data->table, data->rows[data->first_rows[group]], data->by_columns[k]));
}
