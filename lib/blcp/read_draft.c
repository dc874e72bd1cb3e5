/* A problem as it is being read, and the words and figures that all forms share. */
#include "blcp/read.h"
#include "core/integer.h"
#include "core/memory.h"

#include "core/text.h"
#include <string.h>

/* A triplet names two variables at most. So many more may go unnamed: an index far beyond is a
 * slip, and would cost memory. */
#define UNNAMED_VARIABLES 100000

void blcp_draft_free(struct blcp_draft *draft)
{
    free(draft->entries);
    for (int vector = 0; vector < VECTOR_COUNT; vector++)
        free(draft->vectors[vector]);
    *draft = (struct blcp_draft){.options = draft->options};
}

double *blcp_draft_vector(struct blcp_draft *draft, int vector, size_t length)
{
    size_t old = draft->lengths[vector];

    if (length > old) {
        draft->vectors[vector] =
            reserve(draft->vectors[vector], &draft->lengths[vector], length, sizeof(double));
        for (size_t i = old; i < draft->lengths[vector]; i++)
            draft->vectors[vector][i] = NAN;
    }
    return draft->vectors[vector];
}

void blcp_draft_add(struct blcp_draft *draft, struct sparse_triplet triplet)
{
    draft->last_row = (int)larger(draft->last_row, triplet.row + 1);
    draft->n = (int)larger(draft->n, larger(triplet.row, triplet.column) + 1);
    if (triplet.column < 0) {
        double *vector =
            blcp_draft_vector(draft, VECTOR_COLUMN(triplet.column), (size_t)triplet.row + 1);
        double *sum = &vector[triplet.row];

        *sum = isnan(*sum) ? triplet.value : *sum + triplet.value;
    } else if (triplet.value != 0) {
        if (draft->count == draft->capacity)
            draft->entries =
                reserve(draft->entries, &draft->capacity, draft->count + 1, sizeof triplet);
        draft->entries[draft->count++] = triplet;
    }
}

static bool is_given(const struct blcp_draft *draft, int vector, int variable)
{
    return (size_t)variable < draft->lengths[vector] && !isnan(draft->vectors[vector][variable]);
}

double blcp_draft_figure(const struct blcp_draft *draft, int vector, int variable)
{
    double value = is_given(draft, vector, variable) ? draft->vectors[vector][variable]
                   : vector == VECTOR_Q              ? 0
                   : vector == VECTOR_LOWER          ? draft->options->lower
                                                     : draft->options->upper;

    return vector != VECTOR_Q && fabs(value) > MAX_FIGURE ? value * INFINITY : value;
}

int blcp_draft_empty_box(const struct blcp_draft *draft)
{
    for (int i = 0; i < draft->n; i++) {
        double lower = blcp_draft_figure(draft, VECTOR_LOWER, i);
        double upper = blcp_draft_figure(draft, VECTOR_UPPER, i);

        if (lower > upper || lower == INFINITY || upper == -INFINITY)
            return i;
    }
    return -1;
}

void blcp_explain_empty_box(const struct blcp_draft *draft, int variable, struct error *error)
{
    double lower = blcp_draft_figure(draft, VECTOR_LOWER, variable);
    double upper = blcp_draft_figure(draft, VECTOR_UPPER, variable);
    char low[NUMBER_TEXT_SIZE], high[NUMBER_TEXT_SIZE];

    number_write(lower, NUMBER_SHORTEST, low);
    number_write(upper, NUMBER_SHORTEST, high);
    error_append(error, "variable %d: lower %s%s %s upper %s%s", variable + 1, low,
                 is_given(draft, VECTOR_LOWER, variable) ? "" : " (from --lower)",
                 lower > upper ? "is above" : "leaves no number below", high,
                 is_given(draft, VECTOR_UPPER, variable) ? "" : " (from --upper)");
}

int blcp_vector_named(const char *word, size_t length)
{
    return text_choice(word, length, "q|lower|upper");
}

bool blcp_read_infinity(const char *word, size_t length, double *value)
{
    static const char unicode_minus[] = "−";
    bool negative = *word == '-';
    size_t sign = negative || *word == '+';

    if (strncmp(word, unicode_minus, strlen(unicode_minus)) == 0) {
        negative = true;
        sign = strlen(unicode_minus);
    }
    *value = negative ? -INFINITY : INFINITY;
    return sign < length && text_choice(word + sign, length - sign, "inf|infinity|∞") >= 0;
}

bool blcp_read_figure(const struct table *table, int row, int column, int vector, double *value,
                      struct error *error)
{
    const char *text = table_text(table, row, column);

    if (vector == VECTOR_Q)
        return table_number(table, row, column, -MAX_FIGURE, MAX_FIGURE, value, error);
    if (table_missing(table, row, column)) {
        *value = NAN;
        return true;
    }
    return blcp_read_infinity(text, strlen(text), value) ||
           table_number(table, row, column, -INFINITY, INFINITY, value, error);
}

int blcp_index_limit(const struct blcp_options *options, size_t triplets)
{
    if (options->vectors)
        return options->vectors->row_count;
    return (int)smaller(MAX_VARIABLES, 2 * (int64_t)triplets + UNNAMED_VARIABLES);
}
