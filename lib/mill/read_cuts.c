/* cutstock's table, back into groups and patterns. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/stream.h"

#include <inttypes.h>

#define CUTS_TABLE "the cuts table of cutstock"

/* Keeps every sum of rolls within 64 bits. */
#define MAX_ROLLS_CUT 1000000000000000000

/* Sums of widths are compared in doubles, to this share. */
#define WIDTH_DUST 1e-12

struct cuts_reader {
    struct cuts *cuts;
    const struct table *table;
    struct labels values;
    struct names group_keys, pattern_keys;
    struct buffer key;
    int64_t rolls;
};

static void find_group_columns(struct cuts *cuts)
{
    const struct table *table = cuts->table;

    cuts->group_columns = allocate((size_t)table->column_count, sizeof *cuts->group_columns);
    for (int column = 0; column < table_role(table, STREAM_PATTERN); column++)
        if (table->columns[column].role < STREAM_PATTERN)
            cuts->group_columns[cuts->group_column_count++] = column;
}

static int group_of(struct cuts_reader *reader, int row)
{
    struct cuts *cuts = reader->cuts;

    buffer_clear(&reader->key);
    for (int i = 0; i < cuts->group_column_count; i++)
        buffer_printf(
            &reader->key, "%d ",
            mill_label_of_cell(&reader->values, reader->table, row, cuts->group_columns[i]));
    int group = names_add(&reader->group_keys, buffer_text(&reader->key));
    if (group == cuts->group_count)
        cuts->groups[cuts->group_count++] = (struct cuts_group){.row = row};
    return group;
}

/* A width of 0 is left as not given. */
static bool optional_width(const struct table *table, int row, enum stream_role role,
                           struct fraction *width, struct error *error)
{
    int column = table_role(table, role);

    if (table_missing(table, row, column))
        return true;
    if (!table_exact(table, row, column, width, error))
        return false;
    if (width->numerator == 0)
        *width = (struct fraction){0};
    return width->numerator >= 0 || table_fail(table, row, column, error, "%.60s is below 0",
                                               table_text(table, row, column));
}

static bool read_pattern(struct cuts_reader *reader, int row, struct listed_pattern *pattern,
                         struct error *error)
{
    const struct table *table = reader->table;
    int column = table_role(table, STREAM_LAYOUT);

    if (!cut_layout_read(table, row, column, &pattern->layout, error) ||
        !optional_width(table, row, STREAM_STOCK_WIDTH, &pattern->stock_width, error) ||
        !optional_width(table, row, STREAM_REMNANT, &pattern->remnant, error) ||
        !optional_width(table, row, STREAM_KERF, &pattern->kerf, error))
        return false;
    double used = fraction_value(pattern->remnant), stock = fraction_value(pattern->stock_width);
    for (int i = 0; i < pattern->layout.count; i++)
        used += fraction_value(pattern->layout.widths[i]);
    if (stock > 0 && used > stock * (1 + WIDTH_DUST))
        return table_fail(table, row, column, error, "it takes %.12g of a stock width of %.12g",
                          used, stock);
    if (pattern->runs > (MAX_ROLLS_CUT - reader->rolls) / pattern->layout.count)
        return table_fail(table, row, -1, error, "more rolls in all than the limit of 1e18");
    reader->rolls += pattern->runs * pattern->layout.count;
    return true;
}

/* While reading, a pattern's `first` is its first row of the table. */
static bool join_pattern(struct cuts_reader *reader, int row, struct listed_pattern read,
                         struct error *error)
{
    const struct table *table = reader->table;
    struct cuts *cuts = reader->cuts;
    int layout = table_role(table, STREAM_LAYOUT);

    buffer_clear(&reader->key);
    buffer_printf(&reader->key, "%d %" PRId64, read.group, read.number);
    int number = cuts->by_row[row].pattern =
        names_add(&reader->pattern_keys, buffer_text(&reader->key));
    struct listed_pattern *pattern = &cuts->patterns[number];
    if (number == cuts->pattern_count) {
        cuts->patterns[cuts->pattern_count++] = read;
        return read_pattern(reader, row, pattern, error);
    }
    pattern->count++;
    if (read.runs != pattern->runs ||
        strcmp(table_text(table, row, layout), table_text(table, pattern->first, layout)) != 0)
        return table_fail(table, row, -1, error,
                          "pattern %" PRId64 " has other runs or another layout on line %u",
                          read.number, table->lines[pattern->first]);
    return true;
}

static bool read_row(struct cuts_reader *reader, int row, struct error *error)
{
    const struct table *table = reader->table;
    struct cuts_row *read = &reader->cuts->by_row[row];
    struct listed_pattern pattern = {.group = group_of(reader, row), .first = row, .count = 1};
    int cut = table_role(table, STREAM_CUT), runs = table_role(table, STREAM_RUNS);

    *read = (struct cuts_row){pattern.group, -1};
    if (!table_integer(table, row, table_role(table, STREAM_PATTERN), 0, INT64_MAX, &pattern.number,
                       error) ||
        !table_integer(table, row, runs, 0, MILL_MAX_TOTAL_ROLLS, &pattern.runs, error))
        return false;
    if (cut >= 0 &&
        !(table_integer(table, row, cut, 0, MILL_MAX_TOTAL_ROLLS, &read->cut, error) &&
          table_exact(table, row, table_role(table, STREAM_WIDTH), &read->width, error)))
        return false;
    if (pattern.runs == 0)
        return read->cut == 0 || table_fail(table, row, cut, error, "rolls are cut in 0 runs");
    return join_pattern(reader, row, pattern, error);
}

static int by_group(const void *context, int a, int b)
{
    const struct listed_pattern *patterns = context;

    return COMPARE(patterns[a].group, patterns[b].group);
}

static void sort_patterns(struct cuts *cuts)
{
    size_t count = (size_t)cuts->pattern_count;
    int *order = sorted_indices(count, by_group, cuts->patterns);
    int *place = allocate(count, sizeof *place);
    struct listed_pattern *sorted = allocate(count, sizeof *sorted);

    for (int i = 0, first = 0; i < cuts->pattern_count; i++) {
        struct cuts_group *group = &cuts->groups[cuts->patterns[order[i]].group];

        place[order[i]] = i;
        sorted[i] = cuts->patterns[order[i]];
        sorted[i].first = first;
        first += sorted[i].count;
        sorted[i].count = 0;
        if (group->count++ == 0)
            group->first = i;
    }
    for (int row = 0; row < cuts->table->row_count; row++) {
        int *number = &cuts->by_row[row].pattern;

        if (*number >= 0) {
            *number = place[*number];
            cuts->rows[sorted[*number].first + sorted[*number].count++] = row;
        }
    }
    free(cuts->patterns);
    cuts->patterns = sorted;
    free(order);
    free(place);
}

struct yield {
    struct fraction width;
    int128 by_layout, by_rows;
};

static int by_width(const void *context, int a, int b)
{
    const struct yield *yields = context;

    return fraction_compare(yields[a].width, yields[b].width);
}

static bool check_yield(const struct cuts *cuts, const struct listed_pattern *pattern,
                        struct error *error)
{
    struct yield *yields = allocate((size_t)pattern->count + pattern->layout.count, sizeof *yields);
    struct yield sum = {0};
    char width[FRACTION_TEXT_SIZE];
    int count = 0;

    for (int i = 0; i < pattern->layout.count; i++)
        if (i != pattern->layout.defect)
            yields[count++] = (struct yield){pattern->layout.widths[i], pattern->runs};
    for (int i = 0; i < pattern->count; i++) {
        const struct cuts_row *row = &cuts->by_row[cuts->rows[pattern->first + i]];

        yields[count++] = (struct yield){row->width, 0, row->cut};
    }
    int *order = sorted_indices((size_t)count, by_width, yields);
    for (int i = 0; i < count; i++) {
        const struct yield *next = &yields[order[i]];

        if (i > 0 && by_width(yields, order[i - 1], order[i]) != 0) {
            if (sum.by_layout != sum.by_rows)
                break;
            sum = (struct yield){0};
        }
        sum = (struct yield){next->width, sum.by_layout + next->by_layout,
                             sum.by_rows + next->by_rows};
    }
    free(order);
    free(yields);
    return sum.by_layout == sum.by_rows ||
           table_fail(cuts->table, cuts_first_row(cuts, pattern),
                      table_role(cuts->table, STREAM_CUT), error,
                      "pattern %" PRId64 " yields %.0f rolls of width %s, but its rows cut %.0f",
                      pattern->number, (double)sum.by_layout, fraction_text(sum.width, width),
                      (double)sum.by_rows);
}

bool mill_cuts_read(const struct table *table, struct cuts *cuts, struct error *error)
{
    size_t rows = (size_t)table->row_count;
    struct cuts_reader reader = {cuts, table};
    bool has_cut = table_has(table, STREAM_CUT);
    bool ok = mill_stream_require(table, STREAM_PATTERN, CUTS_TABLE, error) &&
              mill_stream_require(table, STREAM_RUNS, CUTS_TABLE, error) &&
              mill_stream_require(table, STREAM_LAYOUT, CUTS_TABLE, error) &&
              (!has_cut || mill_stream_require(table, STREAM_WIDTH, CUTS_TABLE, error));

    *cuts = (struct cuts){.table = table,
                          .groups = allocate(rows, sizeof *cuts->groups),
                          .patterns = allocate(rows, sizeof *cuts->patterns),
                          .by_row = allocate(rows, sizeof *cuts->by_row),
                          .rows = allocate(rows, sizeof *cuts->rows)};
    find_group_columns(cuts);
    for (int row = 0; ok && row < table->row_count; row++)
        ok = read_row(&reader, row, error);
    if (ok)
        sort_patterns(cuts);
    for (int i = 0; ok && has_cut && i < cuts->pattern_count; i++)
        ok = check_yield(cuts, &cuts->patterns[i], error);
    mill_labels_free(&reader.values);
    names_free(&reader.group_keys);
    names_free(&reader.pattern_keys);
    buffer_free(&reader.key);
    return ok;
}

void mill_cuts_free(struct cuts *cuts)
{
    for (int i = 0; i < cuts->pattern_count; i++)
        cut_layout_free(&cuts->patterns[i].layout);
    free(cuts->group_columns);
    free(cuts->groups);
    free(cuts->patterns);
    free(cuts->by_row);
    free(cuts->rows);
    *cuts = (struct cuts){0};
}
