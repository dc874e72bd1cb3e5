/* The value functions of --scales. */
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "value/read.h"

struct scale {
    const struct table *table;
    int *rows, count;
    double *keys, *values; /* the key orders the knots: a level's position */
    struct names levels;
    bool is_named;
};

static bool refuse_repeat(const struct scale *scale, int i, int other, struct error *error)
{
    int column = table_role(scale->table, SCALES_LEVEL);

    return table_fail(scale->table, scale->rows[i], column, error, "\"%.60s\" is also on line %u",
                      table_text(scale->table, scale->rows[i], column),
                      scale->table->lines[scale->rows[other]]);
}

static bool read_points(struct scale *scale, struct error *error)
{
    const struct table *table = scale->table;
    int level = table_role(table, SCALES_LEVEL);

    for (int i = 0; i < scale->count; i++) {
        int row = scale->rows[i], first = names_add(&scale->levels, table_text(table, row, level));

        if (!*table_text(table, row, level))
            return table_fail(table, row, level, error, "the level is missing");
        if (first != i)
            return refuse_repeat(scale, i, first, error);
        if (!uta_figure(table, row, table_role(table, SCALES_VALUE), &scale->values[i], error))
            return false;
        scale->keys[i] = scale->values[i];
        if (!scale->is_named && !uta_figure(table, row, level, &scale->keys[i], error))
            return false;
    }
    return true;
}

/* The better end of a scale of numbers is the one with the greater value. */
static int direction_of(const struct scale *scale)
{
    int first = 0, last = 0;

    for (int i = 0; i < scale->count; i++) {
        first = scale->keys[i] < scale->keys[first] ? i : first;
        last = scale->keys[i] > scale->keys[last] ? i : last;
    }
    return scale->values[last] < scale->values[first] ? -1 : 1;
}

static bool take_scale(struct scale *scale, struct uta_criterion *criterion, struct error *error)
{
    bool ok = true;

    if (scale->is_named && criterion->direction < 0)
        log_warning("%.60s is not minimised: its scale says which levels are better",
                    criterion->name);
    if (scale->is_named || criterion->direction == 0)
        criterion->direction = direction_of(scale);
    for (int i = 0; i < scale->count; i++)
        scale->keys[i] *= criterion->direction;
    int *order = sorted_indices((size_t)scale->count, by_rising_key, scale->keys);
    criterion->knot_count = scale->count;
    criterion->knots = allocate((size_t)scale->count, sizeof(double));
    criterion->given = allocate((size_t)scale->count, sizeof(double));
    for (int k = 0; ok && k < scale->count; k++) {
        criterion->knots[k] = scale->keys[order[k]];
        criterion->given[k] = scale->values[order[k]];
        if (scale->is_named)
            names_add(&criterion->levels, scale->levels.at[order[k]]);
        else if (k > 0 && criterion->knots[k] == criterion->knots[k - 1])
            ok = refuse_repeat(scale, order[k], order[k - 1], error);
    }
    free(order);
    return ok;
}

bool uta_read_scale(const struct uta_problem *problem, const struct uta_layout *layout,
                    struct uta_criterion *criterion, struct error *error)
{
    const struct table *table = problem->options->scales;

    if (!table)
        return true;
    struct scale scale = {.table = table,
                          .rows = allocate((size_t)table->row_count, sizeof(int)),
                          .keys = allocate((size_t)table->row_count, sizeof(double)),
                          .values = allocate((size_t)table->row_count, sizeof(double))};
    for (int row = 0; row < table->row_count; row++) {
        if (layout->scale_columns[row] != criterion->column)
            continue;
        scale.rows[scale.count++] = row;
        scale.is_named |= !is_number(table_text(table, row, table_role(table, SCALES_LEVEL)));
    }
    bool ok =
        scale.count == 0 || (read_points(&scale, error) && take_scale(&scale, criterion, error));
    free(scale.rows);
    free(scale.keys);
    free(scale.values);
    names_free(&scale.levels);
    return ok;
}
