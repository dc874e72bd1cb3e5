/* The order of elimination, and the panels of L. */
#include "core/memory.h"
#include "core/sort.h"
#include "newton/factor.h"

/* The order as it stands fills nothing if each column's rows recur in that of its first row. Bands
 * and arrows are so, and no order could do better. */
static bool fills_nothing(const struct sparse *lower)
{
    for (int column = 0; column < lower->n; column++) {
        int first = lower->start[column] + 1, end = lower->start[column + 1];

        if (end - first < 2)
            continue;
        int parent = lower->row[first], own = lower->start[parent],
            last = lower->start[parent + 1] - 1;
        for (int at = first + 1; at < end; at++) {
            int row = lower->row[at];

            own += own < last;
            if (row != lower->row[own] && row != lower->row[last] &&
                sparse_find(lower, row, parent) < 0)
                return false;
        }
    }
    return true;
}

/* Sets `reach` if every column is short. */
static bool is_thin(const struct sparse *lower, int *reach)
{
    int furthest = 0;

    for (int column = 0; column < lower->n; column++) {
        int first = lower->start[column], at = lower->start[column + 1] - 1;

        if (at - first >= THIN_COLUMN)
            return false;
        while (at > first && lower->row[at] >= lower->n - THIN_COLUMN)
            at--;
        furthest = lower->row[at] - column > furthest ? lower->row[at] - column : furthest;
    }
    *reach = furthest;
    return true;
}

/* Each column begins with its diagonal; the other rows come in any order. */
static void permute(const struct sparse *lower, struct newton_factor *factor)
{
    size_t n = (size_t)lower->n, count = (size_t)sparse_count(lower);
    int *place = allocate(n, sizeof *place), *ends = allocate(n + 1, sizeof *ends);
    struct sparse *pattern = &factor->pattern;

    *pattern =
        (struct sparse){lower->n, allocate(n + 1, sizeof(int)), allocate(count, sizeof(int))};
    factor->sources = allocate(count, sizeof *factor->sources);
    for (int k = 0; k < lower->n; k++)
        place[factor->order[k]] = k;
    for (int column = 0; column < lower->n; column++) {
        for (int at = lower->start[column]; at < lower->start[column + 1]; at++) {
            int a = place[column], b = place[lower->row[at]];

            pattern->start[(a < b ? a : b) + 1]++;
        }
    }
    for (int k = 0; k < lower->n; k++) {
        pattern->start[k + 1] += pattern->start[k];
        ends[k] = pattern->start[k] + 1;
    }
    for (int column = 0; column < lower->n; column++) {
        for (int at = lower->start[column]; at < lower->start[column + 1]; at++) {
            int a = place[column], b = place[lower->row[at]];
            int to = a == b ? pattern->start[a] : ends[a < b ? a : b]++;

            pattern->row[to] = a < b ? b : a;
            factor->sources[to] = at;
        }
    }
    free(place);
    free(ends);
}

struct builder {
    struct newton_factor *factor;
    int *marks; /* for each row, the last panel that has it, from 1 */
    size_t panel_capacity, row_count, row_capacity, value_count;
};

/* Counts a column's rows that the last panel lacks, and with `adds` gives them to it. They are the
 * rows of H, and those of the panels whose first row beyond their own is this column. */
static int new_rows(struct builder *builder, int column, bool adds)
{
    struct newton_factor *factor = builder->factor;
    const struct sparse *pattern = &factor->pattern;
    int child = factor->waiting[column], count = 0;
    size_t at = (size_t)pattern->start[column], end = (size_t)pattern->start[column + 1];

    for (bool is_own = true;; is_own = false) {
        for (; at < end && (adds || count == 0); at++) {
            int row = is_own ? pattern->row[at] : factor->rows[at];

            if (builder->marks[row] == factor->panel_count)
                continue;
            count++;
            if (adds) {
                builder->marks[row] = factor->panel_count;
                PUSH(factor->rows, builder->row_count, builder->row_capacity) = row;
            }
        }
        if (child == 0)
            return count;
        const struct newton_panel *panel = &factor->panels[child - 1];
        at = panel->rows + (size_t)panel->width;
        end = panel->rows + (size_t)panel->height;
        child = panel->next;
    }
}

static void close_panel(struct builder *builder)
{
    struct newton_factor *factor = builder->factor;
    struct newton_panel *panel = &factor->panels[factor->panel_count - 1];

    builder->value_count += (size_t)panel->width * (size_t)panel->height;
    if (panel->height > panel->width) {
        int parent = factor->rows[panel->rows + (size_t)panel->width];

        panel->next = factor->waiting[parent];
        factor->waiting[parent] = factor->panel_count;
    }
}

static void add_column(struct builder *builder, int column)
{
    struct newton_factor *factor = builder->factor;

    if (column > 0) {
        struct newton_panel *last = &factor->panels[factor->panel_count - 1];

        if (last->width < PANEL_WIDTH && new_rows(builder, column, false) == 0) {
            last->width++;
            return;
        }
        close_panel(builder);
    }
    struct newton_panel panel = {column, 1, .rows = builder->row_count, builder->value_count};
    PUSH(factor->panels, factor->panel_count, builder->panel_capacity) = panel;
    int height = factor->panels[factor->panel_count - 1].height = new_rows(builder, column, true);
    sort_integers(&factor->rows[panel.rows], (size_t)height);
}

/* Returns how many numbers they hold, or stops once that passes the limit. */
static size_t find_panels(struct newton_factor *factor)
{
    size_t n = (size_t)factor->n;
    struct builder builder = {factor, allocate(n, sizeof(int))};

    factor->places = builder.marks;
    factor->waiting = allocate(n, sizeof *factor->waiting);
    factor->panel_of = allocate(n, sizeof *factor->panel_of);
    for (int column = 0; column < factor->n && builder.value_count <= FACTOR_MAX_ENTRIES;
         column++) {
        add_column(&builder, column);
        factor->panel_of[column] = factor->panel_count - 1;
    }
    if (factor->panel_count > 0)
        close_panel(&builder);
    return builder.value_count;
}

bool newton_factor_analyse(const struct expr_hessian *hessian, struct newton_factor *factor)
{
    const struct sparse *lower = &hessian->lower;
    size_t n = (size_t)lower->n, dense = n * (size_t)hessian->rank;

    *factor = (struct newton_factor){.n = lower->n, .pattern = *lower, .rank = hessian->rank};
    if (!fills_nothing(lower)) {
        factor->order = sparse_amd_order(lower);
        permute(lower, factor);
    }
    factor->is_thin = !factor->order && is_thin(lower, &factor->reach);
    size_t count = factor->is_thin ? (size_t)sparse_count(lower) : find_panels(factor);
    if (count > FACTOR_MAX_ENTRIES)
        return false;
    factor->values = allocate_large(count + FACTOR_OVERRUN, sizeof *factor->values);
    factor->pivots = allocate_large(n, sizeof *factor->pivots);
    factor->work = allocate(factor->is_thin && dense == 0 ? 0 : FACTOR_BLOCK * (n + FACTOR_OVERRUN),
                            sizeof *factor->work);
    factor->p = allocate(dense, sizeof *factor->p);
    factor->b = allocate(dense, sizeof *factor->b);
    return true;
}

void newton_factor_free(struct newton_factor *factor)
{
    void *blocks[] = {factor->order,  factor->sources,   factor->panels,   factor->panel_of,
                      factor->rows,   factor->values,    factor->pivots,   factor->added,
                      factor->p,      factor->b,         factor->work,     factor->waiting,
                      factor->places, factor->remaining, factor->row_sizes};

    if (factor->order)
        sparse_free(&factor->pattern);
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
    *factor = (struct newton_factor){0};
}
