/* The Matrix Market exchange format. Memory follows the entries found, never those declared. */
#include "blcp/read.h"
#include "core/memory.h"
#include "core/text.h"
#include "table/scan.h"

#include <ctype.h>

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
    struct scan scan;
    int layout, field, symmetry;
    double declared; /* entries */
    unsigned size_line;
};

/* The position of the next word in a list such as "a|b|c". */
static bool read_keyword(struct scan *scan, const char *list, int *choice)
{
    const char *word = scan_word(scan);

    if ((*choice = text_choice(word, strlen(word), list)) >= 0)
        return true;
    if (!*word)
        return scan_fail(scan, "the banner lacks one of: %s", list);
    if (text_is_among(word, "complex"))
        return scan_fail(scan, "the matrix is complex, but M must be real");
    return scan_fail(scan, "\"%s\" is not one of: %s", word, list);
}

static bool read_banner(struct market *market)
{
    struct scan *scan = &market->scan;
    int object;

    if (!read_keyword(scan, "matrix", &object) ||
        !read_keyword(scan, "coordinate|array", &market->layout) ||
        !read_keyword(scan, "real|double|integer|pattern", &market->field) ||
        !read_keyword(scan, "general|symmetric|skew-symmetric", &market->symmetry))
        return false;
    if (market->layout == ARRAY && market->field == PATTERN)
        return scan_fail(scan, "an array cannot be a pattern");
    return scan_end_line(scan);
}

static bool read_count(struct scan *scan, const char *what, double *value)
{
    return scan_number(scan, what, -INFINITY, INFINITY, value) &&
           ((*value >= 0 && *value == floor(*value)) ||
            scan_fail(scan, "%s cannot be %s", scan_text(scan), what));
}

static bool read_size(struct market *market, int *n)
{
    struct scan *scan = &market->scan;
    double rows, columns;

    if (!scan_more(scan))
        return scan_fail(scan, "the file ends before the size of the matrix");
    market->size_line = scan->line;
    if (!read_count(scan, "the number of rows", &rows) ||
        !read_count(scan, "the number of columns", &columns))
        return false;
    if (rows != columns)
        return scan_fail(scan, "M is not square: it has %.15g rows and %.15g columns", rows,
                         columns);
    if (rows < 1 || rows > MAX_VARIABLES)
        return scan_fail(scan, "the order must be from 1 to %d, not %.15g", MAX_VARIABLES, rows);
    *n = (int)rows;
    market->declared = market->symmetry == GENERAL     ? rows * rows
                       : market->symmetry == SYMMETRIC ? rows * (rows + 1) / 2
                                                       : rows * (rows - 1) / 2;
    if (market->layout == COORDINATE &&
        !read_count(scan, "the number of entries", &market->declared))
        return false;
    return scan_end_line(scan);
}

static bool read_index(struct scan *scan, int n, int *index)
{
    if (!scan_integer(scan, "the index", 1, n, index))
        return false;
    --*index;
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
    struct scan *scan = &market->scan;

    if (market->layout == ARRAY)
        next_in_array(market, n, entry);
    else if (!read_index(scan, n, &entry->row) || !read_index(scan, n, &entry->column))
        return false;
    if (market->field != PATTERN &&
        !scan_number(scan, "the value", -MAX_FIGURE, MAX_FIGURE, &entry->value))
        return false;
    if (market->symmetry == SKEW && entry->row == entry->column && entry->value != 0)
        return scan_fail(scan, "a skew-symmetric matrix has zeros on its diagonal");
    return scan_end_line(scan);
}

static bool read_entries(struct market *market, struct blcp_draft *draft)
{
    struct scan *scan = &market->scan;
    struct sparse_triplet entry = {market->symmetry == SKEW ? 0 : -1, 0, 1};
    size_t count = 0;

    for (; scan_more(scan); count++) {
        if ((double)count == market->declared)
            return fail(scan->error, STATUS_BAD_INPUT,
                        "%s:%u: more entries than the %.15g that line %u declares", scan->file,
                        scan->line, market->declared, market->size_line);
        if (!read_entry(market, draft->n, &entry))
            return false;
        blcp_draft_add(draft, entry);
    }
    return (double)count == market->declared ||
           fail(scan->error, STATUS_BAD_INPUT,
                "%s:%u: the file is truncated: it ends after %zu of the %.15g entries that line %u "
                "declares",
                scan->file, scan->word.line, count, market->declared, market->size_line);
}

/* Moves past the first word of the banner: a line above all data that begins with the format's
 * name. Were a stray byte to hide it, the line of sizes would pass for a triplet. */
static bool find_banner(struct scan *scan)
{
    while (scan_more(scan) && scan->line < LAST_BANNER_LINE) {
        if (strcasestr(scan_word(scan), "MatrixMarket"))
            return true;
        if (isdigit((unsigned char)*scan->text))
            break;
        scan_skip_line(scan);
    }
    return false;
}

bool blcp_is_market(const struct source *source)
{
    struct scan scan = scan_start(source, ' ', NULL);

    return find_banner(&scan);
}

bool blcp_read_market(const struct source *source, struct blcp_draft *draft, struct error *error)
{
    struct market market = {scan_start(source, ' ', error)};

    find_banner(&market.scan);
    market.scan.comment = '%';
    if (!read_banner(&market) || !read_size(&market, &draft->n) || !read_entries(&market, draft))
        return false;
    draft->mirror = market.symmetry == SKEW ? -1 : market.symmetry == SYMMETRIC;
    return draft->options->vectors ||
           fail(error, STATUS_BAD_INPUT,
                "%s: a Matrix Market file holds only M; give q with --vectors FILE", source->name);
}
