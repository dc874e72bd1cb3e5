/* Long files of plain triplets, straight from the text: a table's cells would cost as much memory
 * as the entries, and twice the time. The table reader still settles the dialect, on the head. */
#include "blcp/read.h"
#include "core/memory.h"
#include "core/parallel.h"

#define HEAD_BYTES 65536

/* A round's triplets stay in the cache until they are added to the draft. */
#define SLICE_BYTES 262144
#define SLICES_PER_ROUND 16
#define SHORTEST_LINE 6
#define LONGEST_LINE 100 /* on average */

struct slice {
    const char *start, *end;
    struct sparse_triplet *triplets;
    size_t count, capacity;
    unsigned shape;
    bool refused;
};

struct scanner {
    char delimiter;
    int limit;
    bool takes_vectors;
    struct slice slices[SLICES_PER_ROUND];
};

static inline const char *skip_padding(const char *at, char delimiter)
{
    while (*at == ' ' || (*at == '\t' && delimiter != '\t'))
        at++;
    return at;
}

/* These return the end of what they pass, or NULL. */
static inline const char *pass_delimiter(const char *at, char delimiter)
{
    const char *next = skip_padding(at, delimiter);

    if (delimiter == ' ')
        return next > at ? next : NULL;
    return *next == delimiter ? skip_padding(next + 1, delimiter) : NULL;
}

static inline const char *pass_line_end(const char *at)
{
    if (*at == '\r')
        return at + 1 + (at[1] == '\n');
    return *at == '\n' ? at + 1 : *at == '\0' ? at : NULL;
}

static inline const char *scan_index(const struct scanner *scanner, const char *at, int *index)
{
    int value = 0;

    for (; *at >= '0' && *at <= '9' && value <= MAX_VARIABLES; at++)
        value = 10 * value + (*at - '0');
    *index = value - 1;
    return value >= 1 && value <= scanner->limit ? pass_delimiter(at, scanner->delimiter) : NULL;
}

static inline size_t word_length(const char *at)
{
    size_t length = *at == '-' || *at == '+';

    while (at[length] >= 'A' && at[length] <= 'z')
        length++;
    return length;
}

static const char *scan_vector_entry(const struct scanner *scanner, const char *at,
                                     struct sparse_triplet *triplet, unsigned *shape)
{
    size_t length = word_length(at);
    int vector = scanner->takes_vectors ? blcp_vector_named(at, length) : -1;

    if (vector < 0 || !(at = pass_delimiter(at + length, scanner->delimiter)))
        return NULL;
    triplet->column = VECTOR_COLUMN(vector);
    const char *end = number_scan_plain(at, &triplet->value, shape);
    if (end)
        return vector != VECTOR_Q || fabs(triplet->value) <= MAX_FIGURE ? end : NULL;
    length = word_length(at);
    bool unbounded = vector != VECTOR_Q && blcp_read_infinity(at, length, &triplet->value) &&
                     (triplet->value < 0) == (vector == VECTOR_LOWER);
    return unbounded ? at + length : NULL;
}

static inline const char *scan_triplet(const struct scanner *scanner, const char *at,
                                       struct sparse_triplet *triplet, unsigned *shape)
{
    if (!(at = scan_index(scanner, at, &triplet->row)))
        return NULL;
    if (*at >= 'A')
        return scan_vector_entry(scanner, at, triplet, shape);
    if (!(at = scan_index(scanner, at, &triplet->column)))
        return NULL;
    at = number_scan_plain(at, &triplet->value, shape);
    return at && fabs(triplet->value) <= MAX_FIGURE ? at : NULL;
}

/* The table reader warns of such a comment. */
static bool hides_triplet(const struct scanner *scanner, const char *at)
{
    return *at == '#' && scan_triplet(scanner, at + 1 + strspn(at + 1, " \t"),
                                      &(struct sparse_triplet){0}, &(unsigned){0});
}

static void scan_slice(void *context, size_t index, int worker)
{
    struct scanner *scanner = context;
    struct slice slice = scanner->slices[index];
    const char *at = slice.start;

    (void)worker;
    slice.count = 0;
    slice.triplets = reserve(slice.triplets, &slice.capacity,
                             (size_t)(slice.end - at) / SHORTEST_LINE + 2, sizeof *slice.triplets);
    while (at && at < slice.end) {
        at = skip_padding(at, scanner->delimiter);
        if (*at >= '0' && *at <= '9')
            at = scan_triplet(scanner, at, &slice.triplets[slice.count++], &slice.shape);
        else if (at[0] == '#' && at[1] == ' ' && !hides_triplet(scanner, at))
            at += strcspn(at, "\r\n");
        at = at ? pass_line_end(skip_padding(at, scanner->delimiter)) : NULL;
    }
    slice.refused = !at;
    scanner->slices[index] = slice;
}

/* The start of the first line after so many bytes, or the end of the text. */
static const char *line_after(const char *at, size_t bytes, const char *end)
{
    if ((size_t)(end - at) <= bytes)
        return end;
    return pass_line_end(at + bytes + strcspn(at + bytes, "\r\n"));
}

/* Where the rows begin, if the head of the text is a table of just i, j and value; else NULL. */
static const char *find_rows(const struct source *source, const struct table_settings *settings,
                             struct scanner *scanner)
{
    const char *rows = source->text, *end = rows + source->length;
    size_t length = (size_t)(line_after(rows, HEAD_BYTES, end) - rows);
    struct source head = {source->name, duplicate(rows, length + 1, 1), length};
    struct table table;
    struct table_settings trial = *settings;
    struct error ignored;

    head.text[length] = '\0';
    trial.is_trial = true;
    bool plain = table_parse(&head, &blcp_form, &trial, &table, &ignored) && table.stride == 3;
    for (int role = INPUT_I; plain && role <= INPUT_VALUE; role++)
        plain = table_role(&table, role) == role;
    scanner->delimiter = table.settings.delimiter;
    for (unsigned line = 1; plain && line < table.lines[0]; line++) {
        plain = !hides_triplet(scanner, skip_padding(rows, scanner->delimiter));
        rows = line_after(rows, 0, end);
    }
    table_free(&table);
    return plain ? rows : NULL;
}

/* Whether the first lines are short enough to be triplets, and so worth parsing twice. */
static bool has_short_lines(const struct source *source)
{
    int lines = 0;

    for (size_t i = 0; i < HEAD_BYTES; i++)
        lines += source->text[i] == '\n' || source->text[i] == '\r';
    return lines > HEAD_BYTES / LONGEST_LINE;
}

/* Where the table reader would weigh the evidence for 1.234, it is left to do so. */
static bool points_are_decimal(unsigned shape, char delimiter, enum mark mark)
{
    if (!(shape & SHAPE_GROUPED) || mark != MARK_UNKNOWN)
        return !(shape & SHAPE_GROUPED) || mark == MARK_POINT;
    return shape & SHAPE_POINTED || delimiter == ' ' || delimiter == ',';
}

static bool scan_rows(struct scanner *scanner, const char *at, const char *end, int64_t threads,
                      struct blcp_draft *draft, size_t *triplets)
{
    while (at < end) {
        size_t count = 0;

        for (; count < SLICES_PER_ROUND && at < end; count++) {
            scanner->slices[count].start = at;
            scanner->slices[count].end = at = line_after(at, SLICE_BYTES, end);
        }
        parallel_for(threads, count, scan_slice, scanner);
        for (const struct slice *slice = scanner->slices; count-- > 0; slice++) {
            if (slice->refused)
                return false;
            for (size_t k = 0; k < slice->count; k++)
                blcp_draft_add(draft, slice->triplets[k]);
            *triplets += slice->count;
        }
    }
    return true;
}

static bool is_sound(struct blcp_draft *draft, size_t triplets)
{
    const struct blcp_options *options = draft->options;

    if (options->vectors) {
        draft->n = options->vectors->row_count;
        return true;
    }
    return draft->n <= blcp_index_limit(options, triplets) &&
           (draft->last_row == draft->n || options->symmetric) && blcp_draft_empty_box(draft) < 0;
}

bool blcp_scan_triplets(const struct source *source, const struct table_settings *settings,
                        int64_t threads, struct blcp_draft *draft)
{
    struct scanner scanner = {.limit =
                                  blcp_index_limit(draft->options, source->length / SHORTEST_LINE),
                              .takes_vectors = !draft->options->vectors};
    size_t triplets = 0;
    unsigned shape = 0;

    if (source->length <= HEAD_BYTES || !has_short_lines(source))
        return false;
    const char *rows = find_rows(source, settings, &scanner);
    bool ok = rows && strchr(" \t,;|", scanner.delimiter) &&
              scan_rows(&scanner, rows, source->text + source->length, threads, draft, &triplets);
    for (int i = 0; i < SLICES_PER_ROUND; i++) {
        shape |= scanner.slices[i].shape;
        free(scanner.slices[i].triplets);
    }
    if (ok && points_are_decimal(shape, scanner.delimiter, settings->mark) &&
        is_sound(draft, triplets))
        return true;
    blcp_draft_free(draft);
    return false;
}
