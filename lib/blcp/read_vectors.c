/* Tables with a row for each variable: the vectors, and the start. */
#include "blcp/read.h"
#include "core/memory.h"

enum {
    VECTORS_I = VECTOR_COUNT
};

static const struct role vector_roles[] = {
    [VECTOR_Q] = {"q", NULL, ROLE_REQUIRED | ROLE_NUMBER},
    [VECTOR_LOWER] = {"lower", "lb lower_bound min minimum", ROLE_NUMBER},
    [VECTOR_UPPER] = {"upper", "ub upper_bound max maximum", ROLE_NUMBER},
    [VECTORS_I] = {"i"},
};

const struct table_form blcp_vectors_form = {vector_roles, COUNT_OF(vector_roles),
                                             .positional = VECTOR_COUNT};

enum {
    START_Z,
    START_I
};

static const struct role start_roles[] = {
    [START_Z] = {"z", NULL, ROLE_REQUIRED | ROLE_NUMBER},
    [START_I] = {"i"},
};

const struct table_form blcp_start_form = {start_roles, COUNT_OF(start_roles), .positional = 1};

/* The row of each variable: by its number in `column` if there is one, else in order. */
static bool find_rows(const struct table *table, int column, int n, int **rows, struct error *error)
{
    if (table->row_count != n)
        return table_fail(table, table->row_count > n ? n : table->row_count - 1, -1, error,
                          "there are %d rows, but M has %d", table->row_count, n);
    *rows = allocate((size_t)n, sizeof **rows);
    memset(*rows, -1, (size_t)n * sizeof **rows);
    for (int row = 0; row < n; row++) {
        int64_t i = row + 1;

        if (column >= 0 && !table_integer(table, row, column, 1, n, &i, error))
            return false;
        if ((*rows)[i - 1] >= 0)
            return table_fail(table, row, column, error, "variable %d is also on line %u", (int)i,
                              table->lines[(*rows)[i - 1]]);
        (*rows)[i - 1] = row;
    }
    return true;
}

bool blcp_read_vector_columns(const struct table *table, int first_role, const int *rows,
                              struct blcp_draft *draft, struct error *error)
{
    int bound_column = -1;

    for (int vector = 0; vector < VECTOR_COUNT; vector++) {
        int column = table_role(table, first_role + vector);

        if (column < 0)
            continue;
        double *values = blcp_draft_vector(draft, vector, (size_t)draft->n);
        for (int i = 0; i < draft->n; i++)
            if (!blcp_read_figure(table, rows[i], column, vector, &values[i], error))
                return false;
        bound_column = vector == VECTOR_Q ? -1 : column;
    }
    int variable = blcp_draft_empty_box(draft);
    if (variable < 0)
        return true;
    table_error(table, rows[variable], bound_column, error, "%s", "");
    blcp_explain_empty_box(draft, variable, error);
    return false;
}

bool blcp_read_vectors(struct blcp_draft *draft, struct blcp_labels *labels, struct error *error)
{
    const struct table *table = draft->options->vectors;
    int *rows = NULL;

    if (!table->has_header && table->column_count != 1 && table->column_count != VECTOR_COUNT)
        return table_fail(table, 0, -1, error,
                          "%d columns need a header; without one they are q alone, or q, lower "
                          "and upper",
                          table->column_count);
    bool ok = find_rows(table, table_role(table, VECTORS_I), draft->n, &rows, error) &&
              blcp_read_vector_columns(table, 0, rows, draft, error);
    if (labels->table) {
        free(rows);
        return ok;
    }
    free(labels->used);
    free(labels->rows);
    labels->table = table;
    labels->used = allocate((size_t)table->column_count, sizeof *labels->used);
    labels->rows = rows;
    for (int column = 0; column < table->column_count; column++)
        labels->used[column] = table->columns[column].role >= 0;
    return ok;
}

bool blcp_read_start(const struct table *table, struct blcp_problem *problem, struct error *error)
{
    bool headless_solution = !table->has_header && table->column_count > 1;
    int values = headless_solution ? 1 : table_role(table, START_Z), *rows = NULL;
    int numbers = headless_solution ? 0 : table_role(table, START_I);
    bool ok = find_rows(table, numbers, problem->n, &rows, error);

    problem->start = allocate((size_t)problem->n, sizeof *problem->start);
    for (int i = 0; ok && i < problem->n; i++) {
        double z = 0;

        ok = table_number(table, rows[i], values, -MAX_FIGURE, MAX_FIGURE, &z, error);
        problem->start[i] = fmin(fmax(z, problem->lower[i]), problem->upper[i]);
    }
    free(rows);
    return ok;
}
