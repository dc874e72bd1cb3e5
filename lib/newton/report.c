/* The result tables. The columns of --by follow the named ones. */
#include "core/memory.h"
#include "newton/newton.h"

static void add_group_columns(const struct newton_problem *problem, struct sheet *sheet)
{
    const struct newton_data *data = problem->data;

    for (int k = 0; data && k < data->by_count; k++)
        sheet_insert_column(sheet, sheet->column_count,
                            data->table->columns[data->by_columns[k]].name);
}

static void put_group(const struct newton_problem *problem, int group, struct sheet *sheet)
{
    const struct newton_data *data = problem->data;

    for (int k = 0; data && k < data->by_count; k++)
        sheet_input_cell(sheet, data->table, data->rows[data->first_rows[group]],
                         data->by_columns[k]);
}

void newton_report_solution(const void *result, struct sheet *sheet)
{
    const struct newton_solution *solution = result;
    const struct newton_problem *problem = solution->problem;
    struct buffer name = {0};

    add_group_columns(problem, sheet);
    for (int group = 0; group < problem->group_count; group++) {
        const struct newton_run *run = &solution->runs[group];

        for (int i = 0; i < problem->n; i++) {
            buffer_clear(&name);
            newton_add_name(problem, i, &name);
            sheet_buffer(sheet, &name);
            sheet_number(sheet, run->x[i]);
            sheet_number(sheet, problem->data ? run->std_errors[i]
                                              : newton_sense(problem) * run->gradient[i]);
            put_group(problem, group, sheet);
        }
    }
    buffer_free(&name);
}

void newton_report_trace(const void *result, struct sheet *sheet)
{
    const struct newton_solution *solution = result;
    const struct newton_problem *problem = solution->problem;

    add_group_columns(problem, sheet);
    for (int group = 0; group < problem->group_count; group++) {
        for (size_t k = 0; k < solution->runs[group].trace_count; k++) {
            const struct newton_iterate *iterate = &solution->runs[group].trace[k];

            sheet_integer(sheet, iterate->iteration);
            sheet_number(sheet, newton_sense(problem) * iterate->f);
            sheet_number(sheet, iterate->gradient_norm);
            sheet_number(sheet, iterate->step);
            sheet_number(sheet, iterate->modified);
            put_group(problem, group, sheet);
        }
    }
}

double *newton_row_values(const struct newton_solution *solution)
{
    const struct newton_problem *problem = solution->problem;
    const struct newton_data *data = problem->data;
    double *values = allocate((size_t)data->table->row_count, sizeof *values);

    for (int group = 0; group < problem->group_count; group++) {
        int first = data->first_rows[group], count = newton_group_size(data, group);

        expr_function_select(problem->function, first, count);
        expr_function_rows(problem->function, solution->runs[group].x,
                           &(struct expr_block){0, count, .out = values + first});
    }
    return values;
}

void newton_report_fitted(const void *result, struct sheet *sheet)
{
    const struct newton_solution *solution = result;
    const struct newton_data *data = solution->problem->data;
    const struct table *table = data->table;
    const double **numbers = allocate((size_t)table->column_count, sizeof *numbers);
    int *places = allocate((size_t)table->row_count, sizeof *places);
    double *values = newton_row_values(solution);

    for (int i = 0; i < expr_variables(solution->problem->model)->count; i++)
        if (data->values[i])
            numbers[data->columns[i]] = data->values[i];
    for (int place = 0; place < table->row_count; place++)
        places[data->rows[place]] = place;
    for (int column = 0; column < table->column_count; column++)
        sheet_insert_column(sheet, column, table->columns[column].name);
    for (int row = 0; row < table->row_count; row++) {
        int place = places[row];

        for (int column = 0; column < table->column_count; column++)
            if (numbers[column])
                sheet_number(sheet, numbers[column][place]);
            else
                sheet_input_cell(sheet, table, row, column);
        sheet_number(sheet, values[place]);
        sheet_number(sheet, data->response ? data->response[place] - values[place] : NAN);
    }
    free(numbers);
    free(places);
    free(values);
}

void newton_report_summary(const void *result, struct sheet *sheet)
{
    static const char *const statuses[] = {"converged", "diverged", "stalled", "limit", "stalled"};
    const struct newton_solution *solution = result;
    const struct newton_problem *problem = solution->problem;

    add_group_columns(problem, sheet);
    for (int group = 0; group < problem->group_count; group++) {
        const struct newton_run *run = &solution->runs[group];

        sheet_text(sheet, statuses[run->status]);
        sheet_number(sheet, newton_sense(problem) * run->f);
        sheet_number(sheet, run->gradient_norm);
        sheet_integer(sheet, problem->n);
        sheet_integer(sheet, run->nonzeros);
        sheet_number(sheet, run->colours < 0 ? NAN : (double)run->colours);
        sheet_integer(sheet, run->iterations);
        sheet_integer(sheet, run->f_evals);
        sheet_integer(sheet, run->g_evals);
        put_group(problem, group, sheet);
    }
}
