/* The numbers of L and D, panel by panel, looking left. */
#include "core/integer.h"
#include "core/lanes.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "newton/factor.h"

/* An update of fewer products than this is made in place. */
#define BLOCK_WORK 256
/* So many panels are zeroed at a time: most are too small for a call of their own. */
#define CLEARED_PANELS 256

double newton_diagonal(const struct newton_attempt *attempt, int k)
{
    const struct sparse *lower = &attempt->matrix->hessian->lower;

    if (factor_holds(attempt, k))
        return 1;
    return lower->value[lower->start[factor_variable(attempt->factor, k)]];
}

static inline void load(const struct newton_attempt *attempt, const struct newton_panel *panel)
{
    const struct newton_factor *factor = attempt->factor;
    const struct sparse *pattern = &factor->pattern;
    const double *entries = attempt->matrix->hessian->lower.value;
    double *column = &factor->values[panel->values];

    for (int r = 0; r < panel->height; r++)
        factor->places[factor->rows[panel->rows + (size_t)r]] = r;
    for (int k = panel->first; k < panel->first + panel->width; k++, column += panel->height) {
        if (factor_holds(attempt, k)) {
            column[k - panel->first] = 1;
            continue;
        }
        for (int at = pattern->start[k]; at < pattern->start[k + 1]; at++)
            if (!factor_holds(attempt, pattern->row[at]))
                column[factor->places[pattern->row[at]]] =
                    entries[factor->sources ? factor->sources[at] : at];
        column[k - panel->first] += factor_shift(attempt, k);
    }
}

/* products[j * stride + r] = sum over k of block[k * height + r] * weights[k][j]. */
VECTORISED static void multiply_block(const double *block, const struct newton_panel *source,
                                      const double *weights, double *products, size_t stride)
{
    for (size_t r = 0; r < stride; r += FACTOR_OVERRUN) {
        lanes upper[FACTOR_BLOCK] = {{0}}, lower[FACTOR_BLOCK] = {{0}};
        const double *column = block + r;

        for (int k = 0; k < source->width; k++, column += source->height) {
#pragma GCC unroll 4
            for (int j = 0; j < FACTOR_BLOCK; j++) {
                upper[j] += LANES_AT(column) * weights[k * FACTOR_BLOCK + j];
                lower[j] += LANES_AT(column + LANES) * weights[k * FACTOR_BLOCK + j];
            }
        }
#pragma GCC unroll 4
        for (size_t j = 0; j < FACTOR_BLOCK; j++) {
            LANES_AT(products + j * stride + r) = upper[j];
            LANES_AT(products + j * stride + r + LANES) = lower[j];
        }
    }
}

static void update_block(const struct newton_factor *factor, const struct newton_panel *source,
                         const struct newton_panel *target, int from, int count)
{
    const int *rows = &factor->rows[source->rows + (size_t)from];
    const double *block = &factor->values[source->values + (size_t)from];
    int length = source->height - from;
    size_t stride = ((size_t)length + FACTOR_OVERRUN - 1) / FACTOR_OVERRUN * FACTOR_OVERRUN;
    double weights[PANEL_WIDTH * FACTOR_BLOCK];

    for (int k = 0; k < source->width; k++)
        for (int j = 0; j < FACTOR_BLOCK; j++)
            weights[k * FACTOR_BLOCK + j] =
                j < count ? block[k * source->height + j] * factor->pivots[source->first + k] : 0;
    multiply_block(block, source, weights, factor->work, stride);
    int top = factor->places[rows[0]];
    bool is_contiguous = factor->places[rows[length - 1]] - top == length - 1;
    for (int j = 0; j < count; j++) {
        double *restrict column =
            &factor->values[target->values + (size_t)(rows[j] - target->first) * target->height];
        const double *restrict products = &factor->work[(size_t)j * stride];

        if (is_contiguous)
            for (int r = j; r < length; r++)
                column[top + r] -= products[r];
        else
            for (int r = j; r < length; r++)
                column[factor->places[rows[r]]] -= products[r];
    }
}

static inline void update(const struct newton_factor *factor, struct newton_panel *source,
                          const struct newton_panel *target)
{
    const int *rows = &factor->rows[source->rows];
    int from = source->cursor, end = from, height = source->height;

    while (end < height && rows[end] < target->first + target->width)
        end++;
    source->cursor = end;
    if (source->width > 1 &&
        (int64_t)(end - from) * (height - from) * source->width >= BLOCK_WORK) {
        for (; from < end; from += FACTOR_BLOCK)
            update_block(factor, source, target, from, (int)smaller(end - from, FACTOR_BLOCK));
        return;
    }
    for (; from < end; from++) {
        double *column =
            &factor->values[target->values + (size_t)(rows[from] - target->first) * target->height];
        const double *own = &factor->values[source->values];

        for (int k = 0; k < source->width; k++, own += height) {
            double weight = own[from] * factor->pivots[source->first + k];

            for (int r = from; r < height; r++)
                column[factor->places[rows[r]]] -= weight * own[r];
        }
    }
}

/* Brings column j of a panel up to date with the panel's earlier columns. */
VECTORISED static void update_within(double *values, const double *pivots, int height, int j)
{
    double *restrict column = values + (size_t)j * height;

    for (int k = 0; k < j; k++) {
        const double *restrict earlier = values + (size_t)k * height;
        double weight = earlier[j] * pivots[k];

        for (int r = j; r < height; r++)
            column[r] -= weight * earlier[r];
    }
}

static inline bool finish(struct newton_attempt *attempt, const struct newton_panel *panel)
{
    struct newton_factor *factor = attempt->factor;
    double *values = &factor->values[panel->values];

    for (int j = 0; j < panel->width; j++) {
        double *column = values + (size_t)j * panel->height;

        if (j > 0)
            update_within(values, &factor->pivots[panel->first], panel->height, j);
        double pivot = newton_pivot(attempt, column + j, &factor->rows[panel->rows + (size_t)j],
                                    panel->height - j);
        if (isnan(pivot))
            return false;
        factor->pivots[panel->first + j] = pivot;
        for (int r = j + 1; pivot != 0 && r < panel->height; r++)
            column[r] /= pivot;
    }
    return true;
}

/* Each finished panel waits for the next panel that it updates. */
static inline void enlist(struct newton_factor *factor, struct newton_panel *panel)
{
    if (panel->cursor == panel->height)
        return;
    int target = factor->panel_of[factor->rows[panel->rows + (size_t)panel->cursor]];
    panel->next = factor->waiting[target];
    factor->waiting[target] = (int)(panel - factor->panels) + 1;
}

bool newton_eliminate(struct newton_attempt *attempt)
{
    struct newton_factor *factor = attempt->factor;
    size_t cleared = 0;

    memset(factor->waiting, 0, (size_t)factor->panel_count * sizeof *factor->waiting);

    for (int s = 0; s < factor->panel_count; s++) {
        struct newton_panel *panel = &factor->panels[s];

        if (panel->values == cleared) {
            const struct newton_panel *last =
                &factor->panels[smaller(s + CLEARED_PANELS - 1, factor->panel_count - 1)];

            cleared = last->values + (size_t)last->width * (size_t)last->height;
            memset(&factor->values[panel->values], 0, (cleared - panel->values) * sizeof(double));
        }
        load(attempt, panel);
        for (int next = factor->waiting[s]; next > 0;) {
            struct newton_panel *source = &factor->panels[next - 1];

            next = source->next;
            update(factor, source, panel);
            enlist(factor, source);
        }
        if (!finish(attempt, panel))
            return false;
        panel->cursor = panel->width;
        enlist(factor, panel);
    }
    return true;
}
