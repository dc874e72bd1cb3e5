/* Triplets from a table. */
#include "blcp/read.h"

#include <string.h>

static bool read_index(const struct table *table, int row, int role, const struct blcp_draft *draft,
                       int *index, struct error *error)
{
    const struct table *vectors = draft->options->vectors;
    int column = table_role(table, role);
    int limit = blcp_index_limit(draft->options, (size_t)table->row_count);
    const char *text = table_text(table, row, column);
    int64_t value;

    if (role == INPUT_J && *text >= 'A' && !is_number(text))
        return table_fail(table, row, column, error, "\"%.60s\" is not an index, q, lower or upper",
                          text);
    if (!table_integer(table, row, column, INT64_MIN, INT64_MAX, &value, error))
        return false;
    if (value < 1)
        return table_fail(table, row, column, error, "index %s: indices count from 1", text);
    if (value > limit && vectors)
        return table_fail(table, row, column, error, "index %s is beyond the %d rows of %s", text,
                          limit, vectors->source.name);
    if (value > limit)
        return table_fail(table, row, column, error,
                          "index %s is beyond the limit of %d for a file of %d triplets", text,
                          limit, table->row_count);
    *index = (int)value - 1;
    return true;
}

static bool read_triplet(const struct table *table, int row, const struct blcp_draft *draft,
                         struct sparse_triplet *triplet, struct error *error)
{
    int column = table_role(table, INPUT_J), values = table_role(table, INPUT_VALUE);
    const char *word = table_text(table, row, column);
    int vector = *word >= 'A' ? blcp_vector_named(word, strlen(word)) : -1;

    if (!read_index(table, row, INPUT_I, draft, &triplet->row, error))
        return false;
    if (vector < 0)
        return read_index(table, row, INPUT_J, draft, &triplet->column, error) &&
               table_number(table, row, values, -MAX_FIGURE, MAX_FIGURE, &triplet->value, error);
    if (draft->options->vectors)
        return table_fail(table, row, column, error, "give %s here or in --vectors, not both",
                          word);
    triplet->column = VECTOR_COLUMN(vector);
    if (!blcp_read_figure(table, row, values, vector, &triplet->value, error))
        return false;
    /* Such a bound could cancel an infinite one, and never makes sense. */
    if (triplet->value == (vector == VECTOR_LOWER ? INFINITY : -INFINITY))
        return table_fail(table, row, values, error, "%s cannot be %s", word,
                          table_text(table, row, values));
    return true;
}

static bool fail_not_square(const struct table *table, const struct blcp_draft *draft,
                            struct error *error)
{
    struct sparse_triplet triplet;
    int row = 0;

    while (read_triplet(table, row, draft, &triplet, error) && triplet.column < draft->n - 1)
        row++;
    return table_fail(table, row, table_role(table, INPUT_J), error,
                      "M is not square: it has %d rows and %d columns; if row %d is all zeros, "
                      "add the triplet \"%d q 0\"",
                      draft->last_row, draft->n, draft->n, draft->n);
}

static bool fail_empty_box(const struct table *table, const struct blcp_draft *draft, int variable,
                           struct error *error)
{
    error_set(error, STATUS_BAD_INPUT, "%s: ", table->source.name);
    for (int row = 0; row < table->row_count; row++) {
        struct sparse_triplet triplet;

        if (read_triplet(table, row, draft, &triplet, error) && triplet.row == variable &&
            triplet.column < VECTOR_COLUMN(VECTOR_Q))
            table_error(table, row, table_role(table, INPUT_VALUE), error, "%s", "");
    }
    blcp_explain_empty_box(draft, variable, error);
    return false;
}

bool blcp_read_triplets(const struct table *table, struct blcp_draft *draft, struct error *error)
{
    for (int row = 0; row < table->row_count; row++) {
        struct sparse_triplet triplet;

        if (!read_triplet(table, row, draft, &triplet, error))
            return false;
        if (isnan(triplet.value))
            triplet = (struct sparse_triplet){triplet.row, triplet.row, 0};
        blcp_draft_add(draft, triplet);
    }
    if (draft->options->vectors) {
        draft->n = draft->options->vectors->row_count;
        return true;
    }
    if (draft->last_row < draft->n && !draft->options->symmetric)
        return fail_not_square(table, draft, error);
    int variable = blcp_draft_empty_box(draft);
    return variable < 0 || fail_empty_box(table, draft, variable, error);
}
