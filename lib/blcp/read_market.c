/* The Matrix Market exchange format. Memory follows the entries found, never those declared. */
#include "blcp/read.h"
#include "core/memory.h"

#include <stdarg.h>
#include <strings.h>

#define LAST_BANNER_LINE 100

enum layout {
    COORDINATE,
    ARRAY
};

enum field {
    REAL,
    DOUBLE,
    INTEGER,
    PATTERN
};

enum symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW
};

struct market {
    const char *file, *at;
    unsigned line;
    int column;       /* of the word at hand, from 1 */
    const char *word; /* the word at hand */
    int length;
    struct error *error;
    int layout, field, symmetry;
    double declared; /* entries */
    unsigned size_line;
};

PRINTF_LIKE(2) static void set_error(const struct market *market, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    error_set_at(market->error, market->file, market->line, (unsigned)market->column, format,
                 arguments);
    va_end(arguments);
}

#define refuse(...) (set_error(__VA_ARGS__), false)

/* For %.*s. */
#define WORD(market) ((market)->length < 60 ? (market)->length : 60), (market)->word

static inline bool ends_word(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\r' || byte == '\0';
}

/* False at the end of the line. */
static inline bool next_word(struct market *market)
{
    const char *at = market->at;

    while (*at == ' ' || *at == '\t')
        at++;
    for (market->word = at; !ends_word(*at);)
        at++;
    market->at = at;
    market->length = (int)((size_t)(at - market->word) & INT32_MAX);
    market->column++;
    return at > market->word;
}

/* Moves on to a line that is neither blank nor a comment; false if there is none. */
static bool next_line(struct market *market)
{
    for (const char *at = market->at;;) {
        while (*at && *at != '\n' && *at != '\r')
            at++;
        if (*at)
            at += 1 + (at[0] == '\r' && at[1] == '\n');
        if (!*at)
            return false;
        market->line++;
        while (*at == ' ' || *at == '\t')
            at++;
        if (*at != '%' && *at != '#' && !ends_word(*at)) {
            market->at = at;
            market->column = 0;
            return true;
        }
    }
}

static bool end_line(struct market *market)
{
    return !next_word(market) || *market->word == '%' ||
           refuse(market, "\"%.*s\" is one word too many", WORD(market));
}

static bool word_is(const struct market *market, const char *word, size_t length)
{
    return (size_t)market->length == length && strncasecmp(market->word, word, length) == 0;
}

/* The position of the next word in a list such as "a, b, c". */
static bool read_keyword(struct market *market, const char *list, int *choice)
{
    const char *at = list;

    if (!next_word(market))
        return refuse(market, "the banner lacks one of: %s", list);
    for (*choice = 0; *at; ++*choice) {
        size_t length = strcspn(at, ",");

        if (word_is(market, at, length))
            return true;
        at += length + strspn(at + length, ", ");
    }
    if (word_is(market, "complex", strlen("complex")))
        return refuse(market, "the matrix is complex, but M must be real");
    return refuse(market, "\"%.*s\" is not one of: %s", WORD(market), list);
}

static bool read_banner(struct market *market)
{
    int object;

    if (!read_keyword(market, "matrix", &object) ||
        !read_keyword(market, "coordinate, array", &market->layout) ||
        !read_keyword(market, "real, double, integer, pattern", &market->field) ||
        !read_keyword(market, "general, symmetric, skew-symmetric", &market->symmetry))
        return false;
    if (market->layout == ARRAY && market->field == PATTERN)
        return refuse(market, "an array cannot be a pattern");
    return end_line(market);
}

static inline bool read_number(struct market *market, const char *what, double *value)
{
    unsigned shape = 0;

    if (!next_word(market))
        return refuse(market, "%s is missing", what);
    if (number_scan_plain(market->word, value, &shape) != market->at)
        return refuse(market, "\"%.*s\" is not a number", WORD(market));
    return fabs(*value) <= MAX_FIGURE ||
           refuse(market, "%.*s is beyond the limit of %g", WORD(market), MAX_FIGURE);
}

static bool read_count(struct market *market, const char *what, double *value)
{
    return read_number(market, what, value) &&
           ((*value >= 0 && *value == floor(*value)) ||
            refuse(market, "%.*s cannot be %s", WORD(market), what));
}

static bool read_size(struct market *market, int *n)
{
    double rows, columns;

    if (!next_line(market))
        return refuse(market, "the file ends before the size of the matrix");
    market->size_line = market->line;
    if (!read_count(market, "the number of rows", &rows) ||
        !read_count(market, "the number of columns", &columns))
        return false;
    if (rows != columns)
        return refuse(market, "M is not square: it has %.15g rows and %.15g columns", rows,
                      columns);
    if (rows < 1 || rows > MAX_VARIABLES)
        return refuse(market, "the order must be from 1 to %d, not %.15g", MAX_VARIABLES, rows);
    *n = (int)rows;
    market->declared = market->symmetry == GENERAL     ? rows * rows
                       : market->symmetry == SYMMETRIC ? rows * (rows + 1) / 2
                                                       : rows * (rows - 1) / 2;
    if (market->layout == COORDINATE &&
        !read_count(market, "the number of entries", &market->declared))
        return false;
    return end_line(market);
}

static inline bool read_index(struct market *market, int n, int *index)
{
    double value;

    if (!read_number(market, "an index", &value))
        return false;
    if (value < 1 || value > n || value != (int)value)
        return refuse(market, "index %.*s is not from 1 to %d", WORD(market), n);
    *index = (int)value - 1;
    return true;
}

/* An array runs down the columns; if it is mirrored, from the diagonal or from just below. */
static void next_in_array(const struct market *market, int n, struct sparse_triplet *entry)
{
    if (++entry->row < n)
        return;
    entry->column++;
    entry->row = market->symmetry == GENERAL ? 0 : entry->column + (market->symmetry == SKEW);
}

static bool read_entry(struct market *market, int n, struct sparse_triplet *entry)
{
    if (market->layout == ARRAY)
        next_in_array(market, n, entry);
    else if (!read_index(market, n, &entry->row) || !read_index(market, n, &entry->column))
        return false;
    if (market->field != PATTERN && !read_number(market, "the value", &entry->value))
        return false;
    if (market->symmetry == SKEW && entry->row == entry->column && entry->value != 0)
        return refuse(market, "a skew-symmetric matrix has zeros on its diagonal");
    return end_line(market);
}

static bool read_entries(struct market *market, struct blcp_draft *draft)
{
    struct sparse_triplet entry = {market->symmetry == SKEW ? 0 : -1, 0, 1};
    size_t count = 0;

    for (; next_line(market); count++) {
        if ((double)count == market->declared)
            return fail(market->error, STATUS_BAD_INPUT,
                        "%s:%u: more entries than the %.15g that line %u declares", market->file,
                        market->line, market->declared, market->size_line);
        if (!read_entry(market, draft->n, &entry))
            return false;
        blcp_draft_add(draft, entry);
    }
    return (double)count == market->declared ||
           fail(market->error, STATUS_BAD_INPUT,
                "%s:%u: the file is truncated: it ends after %zu of the %.15g entries that line %u "
                "declares",
                market->file, market->line, count, market->declared, market->size_line);
}

/* Moves to the banner: a line above all data whose first word holds the format's name. Were a
 * stray byte to hide it, the line of sizes would pass for a triplet. */
static bool find_banner(struct market *market)
{
    static const char name[] = "MatrixMarket";
    const int length = (int)strlen(name);

    for (const char *at = market->at; *at && market->line < LAST_BANNER_LINE; market->line++) {
        market->at = at;
        market->column = 0;
        next_word(market);
        for (int k = 0; *market->word != '#' && k + length <= market->length; k++)
            if (strncasecmp(market->word + k, name, (size_t)length) == 0)
                return true;
        if (*market->word >= '0' && *market->word <= '9')
            break;
        at += strcspn(at, "\r\n");
        at += (*at != '\0') + (at[0] == '\r' && at[1] == '\n');
    }
    return false;
}

bool blcp_is_market(const struct source *source)
{
    return find_banner(&(struct market){.at = source->text, .line = 1});
}

bool blcp_read_market(const struct source *source, struct blcp_draft *draft, struct error *error)
{
    struct market market = {.file = source->name, .at = source->text, .line = 1, .error = error};

    find_banner(&market);
    if (!read_banner(&market) || !read_size(&market, &draft->n) || !read_entries(&market, draft))
        return false;
    draft->mirror = market.symmetry == SKEW ? -1 : market.symmetry == SYMMETRIC;
    return draft->options->vectors ||
           fail(error, STATUS_BAD_INPUT,
                "%s: a Matrix Market file holds only M; give q with --vectors FILE", source->name);
}
