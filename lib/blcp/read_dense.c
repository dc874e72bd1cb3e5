/* A table with a row for each variable: its vectors, and its row of M. */
#include "blcp/read.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/names.h"

bool blcp_is_dense(const struct table *table)
{
    if (!table->has_header)
        return table->column_count != 3;
    return table_has(table, INPUT_VECTORS + VECTOR_Q) || !table_has(table, INPUT_I) ||
           !table_has(table, INPUT_J) || !table_has(table, INPUT_VALUE);
}

/* Most of its cells are words: a name may be 007, and a column of M may have a typing error. */
static bool holds_labels(const struct table *table, int column)
{
    int numbers = 0;

    for (int row = 0; row < table->row_count && 2 * numbers < table->row_count; row++)
        numbers += is_number(table_text(table, row, column));
    return 2 * numbers < table->row_count;
}

/* As pandas and R write it: a first column named i, or not at all, that counts the rows. */
static bool numbers_the_rows(const struct table *table)
{
    const struct column *first = &table->columns[0];
    double origin = strcmp(table_text(table, 0, 0), "0") != 0, value;

    if (!table->has_header || (*first->title && first->role != INPUT_I))
        return false;
    for (int row = 0; row < table->row_count; row++)
        if (number_read(table_text(table, row, 0), MARK_POINT, &value) != NUMBER_OK ||
            value != origin + row)
            return false;
    return true;
}

/* Columns beyond those that M needs may be labels. Returns how many are left to M. */
static int choose_columns(const struct table *table, bool *in_matrix, bool *used)
{
    int count = 0;

    for (int column = 0; column < table->column_count; column++) {
        used[column] = true;
        in_matrix[column] = table->columns[column].role < INPUT_VECTORS;
        count += in_matrix[column];
    }
    for (int column = 0; column < table->column_count && count > table->row_count; column++) {
        bool is_number_column = column == 0 && numbers_the_rows(table);

        if (in_matrix[column] && (is_number_column || holds_labels(table, column))) {
            in_matrix[column] = false;
            used[column] = is_number_column;
            count--;
        }
    }
    return count;
}

/* Whether the labels in a column are the titles of M's columns, each once. If so, `variables` has
 * the row that bears each title. */
static bool labels_are_titles(const struct table *table, const bool *in_matrix, int labels,
                              int *variables)
{
    struct names names = {0};
    int n = table->row_count;
    bool *is_taken = allocate((size_t)n, sizeof *is_taken), ok = true;

    for (int row = 0; ok && row < n; row++)
        ok = names_add(&names, table_text(table, row, labels)) == row;
    for (int column = 0; ok && column < table->column_count; column++) {
        if (!in_matrix[column])
            continue;
        int row = variables[column] = names_add(&names, table->columns[column].title);
        ok = row < n && !is_taken[row];
        if (ok)
            is_taken[row] = true;
    }
    names_free(&names);
    free(is_taken);
    return ok;
}

/* The variable of each column of M: by its title if the rows bear the same names, else in order. */
static void find_variables(const struct table *table, const bool *in_matrix, int *variables)
{
    bool is_named = false, is_reordered = false;

    for (int column = 0; table->has_header && !is_named && column < table->column_count; column++)
        is_named = !in_matrix[column] && table->columns[column].role < INPUT_VECTORS &&
                   labels_are_titles(table, in_matrix, column, variables);
    for (int column = 0, j = 0; column < table->column_count; j += in_matrix[column++]) {
        if (!is_named)
            variables[column] = j;
        is_reordered |= in_matrix[column] && variables[column] != j;
    }
    if (is_reordered)
        log_warning("%s: the columns of M have the rows' names in another order, so they are "
                    "matched by name",
                    table->source.name);
}

static bool read_matrix(const struct table *table, const bool *in_matrix, struct blcp_draft *draft,
                        struct error *error)
{
    double *values = allocate((size_t)table->row_count, sizeof *values);
    int *variables = allocate((size_t)table->column_count, sizeof *variables);
    bool ok = true;

    find_variables(table, in_matrix, variables);
    for (int column = 0; ok && column < table->column_count; column++) {
        if (!in_matrix[column])
            continue;
        ok = table_numbers(table, column, values, error);
        for (int i = 0; ok && i < table->row_count; i++) {
            ok = fabs(values[i]) <= MAX_FIGURE ||
                 table_number(table, i, column, -MAX_FIGURE, MAX_FIGURE, &values[i], error);
            blcp_draft_add(draft, (struct sparse_triplet){i, variables[column], values[i]});
        }
    }
    free(variables);
    free(values);
    return ok;
}

static bool suits_options(const struct table *table, const struct blcp_options *options,
                          struct error *error)
{
    for (int vector = 0; options->vectors && vector < VECTOR_COUNT; vector++)
        if (table_has(table, INPUT_VECTORS + vector))
            return table_fail(table, -1, table_role(table, INPUT_VECTORS + vector), error,
                              "give it here or in --vectors, not both");
    if (!options->vectors && !table_has(table, INPUT_VECTORS + VECTOR_Q))
        return table_fail(table, -1, -1, error,
                          "these %d columns are not triplets (i j value), nor a dense table with a "
                          "column q; name it with -c q=NAME, or give --vectors",
                          table->column_count);
    if (options->symmetric)
        return table_fail(table, -1, -1, error,
                          "--symmetric mirrors triplets, but this is a dense table");
    return true;
}

bool blcp_read_dense(const struct table *table, struct blcp_draft *draft,
                     struct blcp_labels *labels, struct error *error)
{
    int n = table->row_count;

    if (!suits_options(table, draft->options, error))
        return false;
    bool *in_matrix = allocate((size_t)table->column_count, sizeof *in_matrix);
    labels->used = allocate((size_t)table->column_count, sizeof *labels->used);
    labels->rows = allocate((size_t)n, sizeof *labels->rows);
    for (int i = 0; i < n; i++)
        labels->rows[i] = i;
    int count = choose_columns(table, in_matrix, labels->used);
    for (int column = 0; column < table->column_count; column++)
        if (!labels->used[column])
            labels->table = table;
    bool ok = count == n ? read_matrix(table, in_matrix, draft, error)
                         : table_fail(table, n > count ? count : n - 1, -1, error,
                                      "M is not square: it has %d rows and %d columns", n, count);
    free(in_matrix);
    return ok && (draft->options->vectors ||
                  blcp_read_vector_columns(table, INPUT_VECTORS, labels->rows, draft, error));
}
