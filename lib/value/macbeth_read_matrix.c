/* Judgements as a matrix, with the levels down the side and along the top. */
#include "core/log.h"
#include "core/memory.h"
#include "core/text.h"
#include "value/macbeth_read.h"

#include <strings.h>

/* A list without its header has so many, and may pass for a matrix. */
#define LIST_COLUMNS 3

/* Levels that are numbers can make the header pass for a row. */
static const char *heading(const struct table *table, int column)
{
    return table->has_header ? table->columns[column].title : table_text(table, 0, column);
}

/* A header is often typed in another case than the rows. */
static int level_heading(const struct table *table, int column, const struct names *levels)
{
    int found = names_find(levels, heading(table, column));

    for (int level = 0; found < 0 && level < levels->count; level++)
        if (strcasecmp(levels->at[level], heading(table, column)) == 0)
            found = level;
    return found;
}

/* A matrix may be padded with 0 on the far side of the diagonal. */
static void drop_padding(struct macbeth_criterion *criterion)
{
    size_t levels = (size_t)criterion->levels.count;
    int *highs = allocate(levels * levels, sizeof *highs), kept = 0; /* plus 1 */

    for (int i = 0; i < criterion->judgement_count; i++)
        highs[(size_t)criterion->judgements[i].better * levels +
              (size_t)criterion->judgements[i].worse] = criterion->judgements[i].high + 1;
    for (int i = 0; i < criterion->judgement_count; i++) {
        struct macbeth_judgement judgement = criterion->judgements[i];
        int mirror = highs[(size_t)judgement.worse * levels + (size_t)judgement.better];

        if (judgement.high > 0 || mirror == 0 ||
            (mirror == 1 && judgement.better < judgement.worse))
            criterion->judgements[kept++] = judgement;
    }
    criterion->judgement_count = kept;
    free(highs);
}

static bool read_matrix_levels(const struct table *table, struct macbeth_criterion *criterion,
                               struct error *error)
{
    bool shares_a_level = false;

    for (int row = !table->has_header, level; row < table->row_count; row++) {
        int known = criterion->levels.count;

        if (!macbeth_add_level(criterion, table, row, 0, &level, error))
            return false;
        for (int column = 1; column < table->column_count; column++)
            shares_a_level |= strcasecmp(heading(table, column), criterion->levels.at[level]) == 0;
        if (level < known && shares_a_level)
            return table_fail(table, row, 0, error, "%.60s has another row",
                              criterion->levels.at[level]);
    }
    for (int column = 1; column < table->column_count; column++)
        if (*heading(table, column) && criterion->levels.count <= MACBETH_MAX_LEVELS &&
            level_heading(table, column, &criterion->levels) < 0)
            names_add(&criterion->levels, heading(table, column));
    if (!shares_a_level && (table->column_count != 2 || table->row_count != 1))
        return table_fail(table, -1, -1, error,
                          "there are no columns better and worse (see -c), and this is no matrix "
                          "with the same levels down the side and along the top");
    return criterion->levels.count <= MACBETH_MAX_LEVELS ||
           table_fail(table, -1, -1, error, "a scale has at most %d levels", MACBETH_MAX_LEVELS);
}

static bool has_row(const struct table *table, const char *level)
{
    for (int row = !table->has_header; row < table->row_count; row++)
        if (strcasecmp(table_text(table, row, 0), level) == 0)
            return true;
    return false;
}

static bool read_cell(const struct table *table, int row, int column,
                      struct macbeth_criterion *criterion, struct error *error)
{
    const char *own = table_text(table, row, 0);
    struct macbeth_judgement judgement = {names_find(&criterion->levels, own),
                                          level_heading(table, column, &criterion->levels),
                                          .row = row};

    if (macbeth_is_unjudged(table, row, column) ||
        (judgement.better == judgement.worse && text_is_among(table_text(table, row, column), "x")))
        return true;
    if (judgement.worse < 0)
        return table_fail(table, row, column, error, "no level heads this column");
    if (!macbeth_read_category(table, row, column, &judgement.low, &judgement.high, error)) {
        if (table->column_count == LIST_COLUMNS)
            error_append(error, "; if this is a list, head it better, worse, judgement");
        return false;
    }
    /* A slip in the header makes a second level, which the diagonal's "no" ties to the first. */
    if (column == row + table->has_header && judgement.high == 0 &&
        !has_row(table, heading(table, column)) &&
        table->column_count == table->row_count + table->has_header)
        log_warning("%s:%u: \"%.60s\" and \"%.60s\" meet on the diagonal, but count as different",
                    table->source.name, table->lines[row], own, heading(table, column));
    return macbeth_add_judgement(criterion, judgement, table, column, error);
}

/* A matrix that is filled in like a table of distances contradicts itself in every pair. */
static void warn_if_mirrored(const struct table *table, const struct macbeth_criterion *criterion)
{
    for (int i = 0; i < criterion->judgement_count; i++) {
        const struct macbeth_judgement *a = &criterion->judgements[i];

        for (const struct macbeth_judgement *b = criterion->judgements; a->low > 0 && b < a; b++) {
            if (b->better == a->worse && b->worse == a->better && b->low > 0) {
                log_warning("%s:%u: %.60s and %.60s are each judged better than the other; fill in "
                            "only the row of the better one",
                            table->source.name, table->lines[a->row],
                            criterion->levels.at[b->better], criterion->levels.at[a->better]);
                return;
            }
        }
    }
}

bool macbeth_read_matrix(const struct table *table, const char *name,
                         struct macbeth_problem *problem, struct error *error)
{
    const char *corner = *heading(table, 0) ? heading(table, 0) : MACBETH_NAMELESS;
    struct macbeth_criterion *criterion = macbeth_criterion_named(problem, name ? name : corner);

    if (!read_matrix_levels(table, criterion, error))
        return false;
    for (int row = !table->has_header; row < table->row_count; row++)
        for (int column = 1; column < table->column_count; column++)
            if (!read_cell(table, row, column, criterion, error))
                return false;
    warn_if_mirrored(table, criterion);
    drop_padding(criterion);
    return true;
}
