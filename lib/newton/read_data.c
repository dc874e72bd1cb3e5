/* The table of a fit or a loss: which names are columns, the groups, and the numbers. */
#include "core/hint.h"
#include "core/log.h"
#include "core/memory.h"
#include "newton/read.h"

#include <strings.h>

#define MAX_NAMES 1024
#define SHORT_NAME 2
#define COLUMNS_LISTED 12

static char *name_of(const struct newton_problem *problem, int variable)
{
    struct buffer name = {0};

    expr_add_name(problem->model, variable, &name);
    return buffer_release(&name);
}

/* $2 is the second column; without a header, x and y are the two that there are. */
static int exact_column(const struct table *table, const char *name)
{
    long place = *name == '$' ? strtol(name + 1, NULL, 10) - 1 : -1;

    if (!table->has_header && table->column_count == 2 && (*name == 'x' || *name == 'y') &&
        !name[1])
        place = *name - 'x';
    for (int column = 0; column < table->column_count; column++)
        if (table->columns[column].place == place ||
            strcmp(table->columns[column].title, name) == 0)
            return column;
    return -1;
}

/* A title in another case or with a unit does too, unless the name is plainly a parameter's. */
static int similar_column(const struct newton_problem *problem, const char *name)
{
    const struct newton_data *data = problem->data;
    int column = data->table->has_header && *name != '$' ? table_find(data->table, name) : -1;

    for (int i = 0; i < expr_variables(problem->model)->count; i++)
        if (data->columns[i] == column)
            return -1;
    return newton_start_names(problem->options, name) ? -1 : column;
}

/* Short names often differ by case alone, as k and K do, and then the match may be an accident. */
static void warn_of_case(const char *name, const char *title)
{
    size_t length = strlen(name);

    if (length <= SHORT_NAME && strncmp(title, name, length) != 0 &&
        strncasecmp(title, name, length) == 0)
        log_warning("%s is taken for the column %.60s; if it is a parameter, give --start %s=VALUE",
                    name, title, name);
}

static bool fail_no_column(const struct table *table, const char *name, struct error *error)
{
    struct hint hint = hint_for(name);

    table_error(table, -1, -1, error, "there is no column %.60s", name);
    for (int column = 0; column < table->column_count; column++)
        hint_offer(&hint, table->columns[column].title);
    if (!table->has_header)
        error_append(error, "; without a header the columns are $1 to $%d", table->column_count);
    else if (!hint_append(&hint, "", error))
        for (int column = 0; column < table->column_count && column < COLUMNS_LISTED; column++)
            error_append(error, "%s%.40s", column ? ", " : "; the columns are ",
                         table->columns[column].title);
    return false;
}

static bool bind_name(struct newton_problem *problem, int variable, struct error *error)
{
    struct newton_data *data = problem->data;
    char *name = name_of(problem, variable);
    bool ok = true;

    if (data->columns[variable] < 0) {
        int column = data->columns[variable] = similar_column(problem, name);

        /* A name in the response cannot be a parameter. */
        if (column >= 0 &&
            !(problem->options->fit && expr_mentions(problem->model, EXPR_RESPONSE, variable)))
            warn_of_case(name, data->table->columns[column].title);
    }
    if (data->columns[variable] < 0) {
        data->parameters[problem->n++] = variable;
        if (*name == '$' || expr_mentions(problem->model, EXPR_RESPONSE, variable))
            ok = fail_no_column(data->table, name, error);
    }
    free(name);
    return ok;
}

static bool bind_names(struct newton_problem *problem, struct error *error)
{
    struct newton_data *data = problem->data;
    int count = expr_variables(problem->model)->count, predictors = 0;
    const char *option = problem->options->fit ? "--fit" : "--loss";

    if (count > MAX_NAMES)
        return fail(error, STATUS_BAD_INPUT, "%s: the limit is %d names", option, MAX_NAMES);
    for (int i = 0; i < count; i++) {
        char *name = name_of(problem, i);

        data->columns[i] = exact_column(data->table, name);
        free(name);
    }
    problem->n = 0;
    for (int i = 0; i < count; i++) {
        if (!bind_name(problem, i, error))
            return false;
        predictors += data->columns[i] >= 0 && expr_mentions(problem->model, EXPR_OBJECTIVE, i);
    }
    if (problem->n == 0)
        return fail(error, STATUS_BAD_INPUT,
                    "%s: every name is a column, so nothing is left to find", option);
    if (problem->n > NEWTON_MAX_PARAMETERS)
        return fail(error, STATUS_BAD_INPUT, "%s: there are %d parameters, and the limit is %d",
                    option, problem->n, NEWTON_MAX_PARAMETERS);
    if (predictors == 0 && (problem->n > 1 || problem->options->loss))
        log_warning("%s: no name in the %s is a column of %s", option,
                    problem->options->fit ? "model" : "expression", data->table->source.name);
    return true;
}

void newton_group_key(const struct table *table, int row, const int *columns, int count,
                      struct buffer *label)
{
    buffer_clear(label);
    for (int k = 0; k < count; k++) {
        const char *text = table_text(table, row, columns[k]);

        if (count > 1)
            buffer_printf(label, "%zu:", strlen(text));
        buffer_add_text(label, text);
    }
}

/* Groups stand in the order in which they first appear. */
static bool read_groups(struct newton_problem *problem, struct error *error)
{
    struct newton_data *data = problem->data;
    const struct table *table = data->table;
    int *groups = allocate((size_t)table->row_count, sizeof *groups);
    struct buffer label = {0};
    bool ok = !problem->options->by || table_select(table, problem->options->by, "--by",
                                                    &data->by_columns, &data->by_count, error);

    for (int row = 0; ok && data->by_count > 0 && row < table->row_count; row++) {
        for (int k = 0; ok && k < data->by_count; k++)
            if (!*table_text(table, row, data->by_columns[k]))
                ok = table_fail(table, row, data->by_columns[k], error,
                                "the cell is empty, but the row's group is needed");
        newton_group_key(table, row, data->by_columns, data->by_count, &label);
        groups[row] = names_add(&data->labels, buffer_text(&label));
    }
    problem->group_count = data->labels.count > 0 ? data->labels.count : 1;
    data->first_rows = allocate((size_t)problem->group_count + 2, sizeof *data->first_rows);
    data->rows = allocate((size_t)table->row_count, sizeof *data->rows);
    for (int row = 0; row < table->row_count; row++)
        data->first_rows[groups[row] + 2]++;
    for (int group = 0; group < problem->group_count; group++)
        data->first_rows[group + 2] += data->first_rows[group + 1];
    for (int row = 0; row < table->row_count; row++)
        data->rows[data->first_rows[groups[row] + 1]++] = row;
    buffer_free(&label);
    free(groups);
    return ok;
}

static bool read_column(const struct newton_data *data, int column, double **values,
                        struct error *error)
{
    size_t count = (size_t)data->table->row_count;

    *values = allocate(count, sizeof **values);
    if (!table_numbers(data->table, column, *values, error))
        return false;
    if (data->by_count > 0) {
        double *as_read = duplicate(*values, count, sizeof *as_read);

        for (size_t row = 0; row < count; row++)
            (*values)[row] = as_read[data->rows[row]];
        free(as_read);
    }
    return true;
}

static bool read_weights(const struct newton_problem *problem, struct error *error)
{
    struct newton_data *data = problem->data;
    const char *name = problem->options->weights;
    int column = table_find(data->table, name + (*name == '$'));

    if (column < 0)
        return fail_no_column(data->table, name, error);
    if (!read_column(data, column, &data->weights, error))
        return false;
    for (int row = 0; row < data->table->row_count; row++)
        if (data->weights[row] < 0)
            return table_fail(data->table, data->rows[row], column, error,
                              "a weight cannot be negative");
    return true;
}

static bool fail_response(const struct newton_problem *problem, int row, struct error *error)
{
    const struct newton_data *data = problem->data;
    double *point = newton_row_point(problem, row, NULL);
    int column = -1;

    for (int i = 0; column < 0 && i < expr_variables(problem->model)->count; i++)
        if (expr_mentions(problem->model, EXPR_RESPONSE, i))
            column = data->columns[i];
    table_error(data->table, data->rows[row], column, error, "in the response, ");
    expr_explain(problem->model, EXPR_RESPONSE, point, error);
    free(point);
    return false;
}

static bool find_response(const struct newton_problem *problem, struct error *error)
{
    struct newton_data *data = problem->data;
    int count = data->table->row_count;
    struct expr_rows rows = {EXPR_RESPONSE, (const double *const *)data->values, .count = count};
    struct expr_function *function;
    bool ok = expr_compile(problem->model, &rows, 1, &function, error);

    data->response = allocate((size_t)count, sizeof *data->response);
    if (ok)
        expr_function_rows(function, NULL, &(struct expr_block){0, count, .out = data->response});
    expr_function_free(function);
    for (int row = 0; ok && row < count; row++)
        ok = isfinite(data->response[row]) || fail_response(problem, row, error);
    return ok;
}

bool newton_read_data(const struct table *table, struct newton_problem *problem,
                      struct error *error)
{
    struct newton_data *data = problem->data = allocate(1, sizeof *data);
    int count = expr_variables(problem->model)->count;

    data->table = table;
    data->columns = allocate((size_t)count, sizeof *data->columns);
    data->values = allocate((size_t)count, sizeof *data->values);
    data->parameters = allocate((size_t)count, sizeof *data->parameters);
    if (!bind_names(problem, error) || !read_groups(problem, error))
        return false;
    for (int i = 0; i < count; i++)
        if (data->columns[i] >= 0 && !read_column(data, data->columns[i], &data->values[i], error))
            return false;
    return (!problem->options->weights || read_weights(problem, error)) &&
           (!problem->options->fit || find_response(problem, error));
}

void newton_data_free(struct newton_data *data, int variables)
{
    void *blocks[] = {data->rows,       data->first_rows, data->by_columns,
                      data->columns,    data->values,     data->weights,
                      data->parameters, data->response,   data};

    for (int i = 0; i < variables; i++)
        free(data->values[i]);
    names_free(&data->labels);
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}
