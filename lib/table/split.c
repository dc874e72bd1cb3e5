/* libcsv reads the quoted cells, strictly. The rest are scanned here, which is faster and lets an
 * unquoted 12" pipe through. */
#include "core/memory.h"
#include "table/private.h"

#include <ctype.h>

static int is_plain_space(unsigned char byte)
{
    return byte == ' ';
}

static int is_never(unsigned char byte)
{
    (void)byte;
    return 0;
}

static int is_tab_or_line_end(unsigned char byte)
{
    return byte == '\t' || byte == '\n' || byte == '\r';
}

void splitter_start(struct splitter *splitter, const char *file, char *text, char delimiter)
{
    *splitter = (struct splitter){
        .file = file, .text = text, .at = text, .line = 1, .delimiter = delimiter};
    splitter->ends_cell['\0'] = splitter->ends_cell['\n'] = splitter->ends_cell['\r'] = true;
    splitter->ends_cell[(unsigned char)delimiter] = true;
    csv_init(&splitter->parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(&splitter->parser, (unsigned char)delimiter);
    csv_set_blk_size(&splitter->parser, 65536);
    if (delimiter == '\t')
        csv_set_space_func(&splitter->parser, is_plain_space);
    if (delimiter == BLANKS) {
        splitter->ends_cell['\t'] = true;
        csv_set_space_func(&splitter->parser, is_never);
        csv_set_term_func(&splitter->parser, is_tab_or_line_end);
    }
}

void splitter_free(struct splitter *splitter)
{
    csv_free(&splitter->parser);
    free(splitter->cells);
}

static inline char *skip_padding(const struct splitter *splitter, char *at)
{
    while (*at == ' ' || (*at == '\t' && splitter->delimiter != '\t'))
        at++;
    return at;
}

static inline char *cell_end(const struct splitter *splitter, char *at)
{
    while (!splitter->ends_cell[(unsigned char)*at])
        at++;
    return at;
}

bool splitter_at_comment(const struct splitter *splitter)
{
    const char *at = skip_padding(splitter, splitter->at);

    if (*at == '`')
        return strncmp(at, "```", 3) == 0; /* the fence round a table copied from a web page */
    if (*at != '#' || (at[1] == splitter->delimiter && at[1] != BLANKS))
        return false;
    return strchr(" \t\r\n#!", at[1]) != NULL;
}

/* Steps over the line end at `at`, whose first byte, `ending`, may be overwritten by now. */
static inline void pass_line_end(struct splitter *splitter, char *at, char ending)
{
    splitter->at = ending == '\0' ? at : at + 1 + (ending == '\r' && at[1] == '\n');
    splitter->line++;
}

void splitter_skip_line(struct splitter *splitter)
{
    char *end = splitter->at + strcspn(splitter->at, "\r\n");

    pass_line_end(splitter, end, *end);
}

struct quoted_cell {
    char *start, *end; /* `end` is NULL until libcsv has delivered the cell */
};

static void receive_cell(void *bytes, size_t length, void *context)
{
    struct quoted_cell *cell = context;

    if (length > 0)
        memcpy(cell->start, bytes, length);
    cell->end = cell->start + length;
}

static bool fail_in_cell(const struct splitter *splitter, unsigned line, int column,
                         const char *problem, struct error *error)
{
    return fail(error, STATUS_BAD_INPUT, "%s:%u: column %d: %s", splitter->file, line, column + 1,
                problem);
}

/* Unquotes the cell in place, and leaves splitter->at on the byte that ends it. */
static bool take_quoted(struct splitter *splitter, struct quoted_cell *cell, int column,
                        struct error *error)
{
    struct csv_parser *parser = &splitter->parser;
    unsigned first_line = splitter->line;

    for (char *at = cell->start;; at = splitter->at + 1) {
        char *stop = splitter->at = cell_end(splitter, at);
        size_t length = (size_t)(stop - at) + (*stop != '\0');

        if (stop - cell->start > TABLE_MAX_CELL_BYTES)
            return fail_in_cell(splitter, first_line, column,
                                "a quote is not closed within the cell limit of 1 MB", error);
        bool sound = csv_parse(parser, at, length, receive_cell, NULL, cell) == length;
        if (csv_error(parser) == CSV_ENOMEM)
            out_of_memory();
        if (!sound && splitter->line == first_line)
            return fail_in_cell(splitter, first_line, column,
                                "text follows a closing quote; write a quote within quotes twice",
                                error);
        if (!sound || (*stop == '\0' && csv_fini(parser, receive_cell, NULL, cell) != 0))
            return fail_in_cell(splitter, first_line, column, "a quote is never closed", error);
        if (cell->end)
            return true;
        splitter->line += *stop == '\n' || (*stop == '\r' && stop[1] != '\n');
    }
}

static bool is_proper_fraction(const char *start, const char *end)
{
    char *slash, *rest;
    long above = strtol(start, &slash, 10);

    if (!isdigit((unsigned char)*start) || *slash != '/' || !isdigit((unsigned char)slash[1]))
        return false;
    return above < strtol(slash + 1, &rest, 10) && rest + (*rest == '"') == end;
}

/* Between blanks, a cell may go on after one: 23 5/8, or width (cm). */
static char *extend_over_blank(const struct splitter *splitter, const char *start, char *end)
{
    char *next = end + 1, *next_end = cell_end(splitter, next);

    if (splitter->joins_fractions && start + strspn(start, "0123456789") == end &&
        is_proper_fraction(next, next_end))
        return next_end;
    if (splitter->joins_units && isalpha((unsigned char)*start) && (*next == '(' || *next == '['))
        return next_end;
    return end;
}

/* The length of the blank, no-break space or stray byte-order mark at `at`, or 0. */
static int blank_length(const char *at)
{
    if (*at == ' ' || (*at >= '\t' && *at <= '\r'))
        return 1;
    if (strncmp(at, "\xC2\xA0", 2) == 0)
        return 2;
    return strncmp(at, "\xEF\xBB\xBF", 3) == 0 || strncmp(at, "\xE2\x80\x8B", 3) == 0 ? 3 : 0;
}

/* Ends the cell, and returns where its own text begins. */
static char *tidy_cell(char *start, char *end)
{
    *end = '\0';
    while (blank_length(start) > 0)
        start += blank_length(start);
    for (int back = 1; back <= 3 && end - back >= start; back++) {
        if (blank_length(end - back) == back) {
            end -= back;
            *end = '\0';
            back = 0;
        }
    }
    /* The apostrophe that keeps a spreadsheet from running the cell as a formula. */
    char guarded = start[strspn(start, "'")];
    return start + (*start == '\'' && guarded && strchr("=+-@", guarded));
}

/* Nearly all cells begin and end with a printable ASCII character that needs no thought. */
static inline bool is_tidy(const char *start, const char *end)
{
    return end > start && (signed char)*start > '\'' && (signed char)end[-1] > ' ';
}

bool table_split_record(struct splitter *splitter, struct record *record, struct error *error)
{
    char *start = skip_padding(splitter, splitter->at);
    bool may_join =
        splitter->delimiter == BLANKS && (splitter->joins_fractions || splitter->joins_units);

    *record = (struct record){.offset = (size_t)(splitter->at - splitter->text),
                              .line = splitter->line,
                              .first = splitter->cell_count,
                              .hashed = *start == '#'};
    for (;;) {
        char *stop, *end;

        if (*start == '"') {
            struct quoted_cell cell = {start, NULL};

            if (!take_quoted(splitter, &cell, record->count, error))
                return false;
            stop = splitter->at;
            end = cell.end;
        } else {
            end = stop = cell_end(splitter, start);
            if (may_join && *stop == ' ')
                end = stop = extend_over_blank(splitter, start, stop);
        }
        if (end - start > TABLE_MAX_CELL_BYTES)
            return fail_in_cell(splitter, record->line, record->count,
                                "the cell is longer than the limit of 1 MB", error);
        if (record->count == TABLE_MAX_COLUMNS)
            return fail_in_cell(splitter, record->line, record->count,
                                "more columns than the limit of 100000", error);
        char ending = *stop;
        if (is_tidy(start, end))
            *end = '\0';
        else
            start = tidy_cell(start, end);
        if (splitter->cell_count == splitter->cell_capacity)
            splitter->cells = reserve(splitter->cells, &splitter->cell_capacity,
                                      splitter->cell_count + 1, sizeof *splitter->cells);
        splitter->cells[splitter->cell_count++] = (uint32_t)(start - splitter->text);
        record->count++;
        if (*start)
            record->filled = record->count;
        if (ending != '\n' && ending != '\r' && ending != '\0') {
            start = skip_padding(splitter, stop + 1);
            if (splitter->delimiter != BLANKS || !splitter->ends_cell[(unsigned char)*start])
                continue;
            stop = start;
            ending = *stop;
        }
        pass_line_end(splitter, stop, ending);
        return true;
    }
}

bool table_hashed_is_comment(const struct splitter *splitter, const struct record *record,
                             int columns)
{
    bool blanks = splitter->delimiter == BLANKS;
    char after_hash = record_cell(splitter, record, 0)[1];

    if (isdigit((unsigned char)after_hash) || !after_hash || (!blanks && record->count >= columns))
        return false;
    for (int i = 1; i < record->count && (!blanks || record->count == columns); i++)
        if (is_number(record_cell(splitter, record, i)))
            return false;
    return true;
}
