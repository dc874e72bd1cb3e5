/* Where the header is, under titles and comments, and whether there is one. */
#include "table/private.h"

#include <ctype.h>
#include <string.h>

static const struct record *next_record(const struct sample *sample, const struct record *after)
{
    for (int i = after ? (int)(after - sample->records) + 1 : 0; i < sample->count; i++)
        if (!sample->records[i].is_remark)
            return &sample->records[i];
    return NULL;
}

/* Whether two records have their numbers in the same places, and have some. */
static bool alike_data(const struct sample *sample, const struct record *a, const struct record *b)
{
    bool any = false;

    if (!b || a->filled != b->filled)
        return false;
    for (int i = 0; i < a->filled; i++) {
        bool numeric = is_number(record_cell(&sample->splitter, a, i));

        if (numeric != is_number(record_cell(&sample->splitter, b, i)))
            return false;
        any |= numeric;
    }
    return any;
}

/* The record that names the most roles; a title that names as many is seldom as wide as the rows.
 */
static const struct record *naming_roles(const struct sample *sample, const struct table *table)
{
    const struct record *best = NULL;
    int best_score = 0;

    for (const struct record *at = next_record(sample, NULL); at; at = next_record(sample, at)) {
        int roles = sample_roles(sample, at, table, false), numbers = sample_numbers(sample, at);
        int score = 2 * roles + 3 * (at->count == sample->usual_count);

        if (roles > numbers && score > best_score) {
            best = at;
            best_score = score;
        }
        if (alike_data(sample, at, next_record(sample, at)) && at->count == sample->usual_count &&
            best)
            break;
    }
    return best;
}

static bool is_title(const struct sample *sample, const struct record *record)
{
    const struct record *next = next_record(sample, record);
    int numbers = sample_numbers(sample, record);

    if (!next || numbers == record->filled || alike_data(sample, record, next))
        return false;
    /* Spreadsheets pad a title to the table's width. */
    if (record->count == sample->usual_count)
        return record->filled <= 2 && record->filled < record->count &&
               next->filled > record->filled;
    if (sample->splitter.delimiter == BLANKS)
        return 2 * numbers < record->filled && sample_numbers(sample, next) < next->filled;
    return record->filled <= 2 && record->count < sample->usual_count &&
           sample_numbers(sample, next) < next->filled;
}

static const struct record *after_titles(const struct sample *sample, const struct table *table)
{
    const struct record *first = next_record(sample, NULL), *at = first;

    while (at && is_title(sample, at))
        at = next_record(sample, at);
    /* Where rows need no header, words of another width above them are a title too. */
    if (at && table->form->positional && at->filled != sample->usual_count &&
        sample_numbers(sample, at) == 0 && next_record(sample, at))
        at = next_record(sample, at);
    return at;
}

/* A comment such as "# x y" above the rows, if it fits them. */
static const struct record *remark_as_header(const struct sample *sample, const struct table *table,
                                             const struct record *first_row)
{
    int required = 0;

    for (int role = 0; role < table->form->role_count; role++)
        required += (table->form->roles[role].flags & ROLE_REQUIRED) != 0;
    for (int i = (int)(first_row - sample->records) - 1; i >= 0; i--) {
        const struct record *at = &sample->records[i];

        if (at->is_remark && at->filled >= first_row->filled && at->count <= first_row->count &&
            sample_numbers(sample, at) == 0 && sample_roles(sample, at, table, true) == required &&
            (!table->form->positional || sample_roles(sample, at, table, false) > 0))
            return at;
    }
    return NULL;
}

static bool refuse_rows_above(const struct sample *sample, const struct table *table,
                              const struct layout *layout, struct error *error)
{
    for (const struct record *at = next_record(sample, NULL); at && at < layout->header;
         at = next_record(sample, at))
        if (alike_data(sample, at, layout->first_row) && at->filled == layout->header->filled)
            return fail(error, STATUS_BAD_INPUT, "%s:%u: a row stands above the header on line %u",
                        table->source.name, at->line, layout->header->line);
    return true;
}

/* Without a header, a line that was passed over may be a row that was typed another way. */
static bool refuse_lost_rows(const struct sample *sample, const struct table *table,
                             const struct record *first_row, struct error *error)
{
    for (const struct record *at = next_record(sample, NULL); at && at < first_row;
         at = next_record(sample, at))
        if (isdigit((unsigned char)*record_cell(&sample->splitter, at, 0)) ||
            (at->count == sample->usual_count && sample_numbers(sample, at) > 0))
            return fail(error, STATUS_BAD_INPUT,
                        "%s:%u: column 1: this row is not laid out like the one on line %u",
                        table->source.name, at->line, first_row->line);
    return true;
}

static bool is_year(const char *text)
{
    return strlen(text) == 4 && strcmp(text, "1900") >= 0 && strcmp(text, "2100") <= 0 &&
           is_number(text);
}

/* For a first line that has numbers: where the rows have numbers, a header has words or years,
 * and a row has numbers, gaps or typing errors. */
static bool reads_as_row(const struct sample *sample, const struct record *first)
{
    const struct record *next = next_record(sample, first);
    bool only_years =
        next && first->count > 1 && !is_number(record_cell(&sample->splitter, first, 0));

    for (int i = 1; next && i < first->count && i < next->count; i++) {
        const char *own = record_cell(&sample->splitter, first, i);
        const char *below = record_cell(&sample->splitter, next, i);

        if (is_number(below) && !is_number(own) && !isdigit((unsigned char)*own) &&
            !is_missing_value(own))
            return false;
        only_years &= !is_number(own) || (is_year(own) && !is_year(below));
    }
    bool has_corner = next && !*record_cell(&sample->splitter, first, 0);
    return !next || sample_numbers(sample, first) == first->filled || !(only_years || has_corner);
}

bool table_find_layout(const struct sample *sample, const struct table *table,
                       struct layout *layout, struct error *error)
{
    enum header_presence presence = table->settings.header;
    const struct record *first = after_titles(sample, table);

    *layout = (struct layout){NULL, first};
    if (!first && sample->broken) {
        *error = sample->error;
        return false;
    }
    if (!first)
        return fail(error, STATUS_BAD_INPUT, "%s: there is no table, only blank lines or comments",
                    table->source.name);
    if (presence == HEADER_NO)
        return refuse_lost_rows(sample, table, first, error);
    layout->header = naming_roles(sample, table);
    if (!layout->header && table->form->numbered && sample_has_role_at_edge(sample, first, table))
        layout->header = first;
    if (!layout->header) {
        int numbers = sample_numbers(sample, first);
        bool words_only = numbers == 0 && !table->form->rows_of_words;

        if (numbers > 0 && (layout->header = remark_as_header(sample, table, first)))
            return true;
        if (presence == HEADER_UNKNOWN && !words_only &&
            (table->form->positional || reads_as_row(sample, first)))
            return refuse_lost_rows(sample, table, first, error);
        layout->header = first;
    }
    layout->first_row = next_record(sample, layout->header);
    return refuse_rows_above(sample, table, layout, error);
}
