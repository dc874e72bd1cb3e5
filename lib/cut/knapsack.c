#include "cut/knapsack.h"

#include "core/integer.h"
#include "core/memory.h"
#include "core/parallel.h"

/* Shorter blocks than this do not vectorise. */
#define LEAST_BLOCK 16

/* out = max(without, with + price) */
VECTORISED static void keep_better(int64_t *restrict out, const int64_t *restrict without,
                                   const int64_t *restrict with, size_t count, int64_t price)
{
    for (size_t c = 0; c < count; c++)
        out[c] = larger(without[c], with[c] + price);
}

/* The same where the size is not a whole number of columns, so the room may land in either of two.
 */
VECTORISED static void keep_better_of_two(int64_t *restrict out, const int64_t *restrict without,
                                          const int64_t *restrict with, size_t count, int64_t price)
{
    for (size_t c = 0; c < count; c++)
        out[c] = larger(without[c], larger(with[c], with[c + 1]) + price);
}

/* One stage: take so many copies together, or none. */
static void add_copies(const struct knapsack *table, int64_t *out, const int64_t *in,
                       const struct goods *goods, int copies)
{
    const struct knapsack_shape *shape = &table->shape;
    int64_t size = copies * goods->size, price = copies * goods->price - shape->rate * size;
    size_t columns = table->columns, step = (size_t)(size >> shape->shift);
    int lower = shape->layers > 1 ? copies : 0;

    for (int layer = 0; layer < shape->layers; layer++, out += columns, in += columns) {
        bool fits = layer >= lower && step < columns;

        memcpy(out, in, (fits ? step : columns) * sizeof *out);
        if (!fits)
            continue;
        const int64_t *with = in - (size_t)lower * columns;
        if ((int64_t)step << shape->shift == size) {
            keep_better(out + step, in + step, with, columns - step, price);
        } else {
            out[step] = larger(in[step], with[0] + price);
            keep_better_of_two(out + step + 1, in + step + 1, with, columns - step - 1, price);
        }
    }
}

/* One stage for goods of which as many may be taken as fit: each block builds on the one before. */
static void add_unlimited(const struct knapsack *table, int64_t *out, const int64_t *in,
                          const struct goods *goods)
{
    size_t columns = table->columns, step = (size_t)(goods->size >> table->shape.shift);
    int64_t price = goods->price - table->shape.rate * goods->size;
    bool whole = (int64_t)step << table->shape.shift == goods->size;

    memcpy(out, in, step * sizeof *out);
    if (!whole)
        out[step] = larger(in[step], out[0] + price);
    for (size_t at = step + !whole; at < columns; at += step) {
        size_t count = (size_t)smaller((int64_t)step, (int64_t)(columns - at));

        if (whole)
            keep_better(out + at, in + at, out + at - step, count, price);
        else
            keep_better_of_two(out + at, in + at, out + at - step - 1, count, price);
    }
}

static bool is_unlimited(const struct knapsack_shape *shape, const struct goods *goods)
{
    return shape->layers == 1 && goods->most > 1 && goods->most == shape->room / goods->size &&
           goods->size >> shape->shift >= LEAST_BLOCK;
}

static void fill_endings(const struct knapsack *table, int64_t *stage)
{
    const struct knapsack_shape *shape = &table->shape;

    for (int layer = 0; layer < shape->layers; layer++) {
        for (size_t column = 0; column < table->columns; column++) {
            bool allowed = (int64_t)column <= shape->max_left >> shape->shift ||
                           ((int64_t)column >= shape->wide_left >> shape->shift &&
                            layer >= shape->wide_pieces);

            int64_t least_left = (int64_t)column << shape->shift;

            *stage++ =
                allowed && layer <= shape->spare_pieces ? -shape->rate * least_left : WORTHLESS;
        }
    }
}

int64_t cut_knapsack_fill(struct knapsack *table, const struct knapsack_shape *shape,
                          const struct goods *goods, int count)
{
    table->shape = *shape;
    table->columns = (size_t)(shape->room >> shape->shift) + 1;
    table->stage_cells = table->columns * (size_t)shape->layers;
    size_t cells = table->stage_cells, stages = 1;
    if (table->capacity < cells * ((size_t)count + 2)) {
        free(table->cells);
        table->capacity = cells * ((size_t)count + 2);
        table->cells = reallocate(NULL, table->capacity, sizeof *table->cells);
    }
    int64_t *spare = table->cells + ((size_t)count + 1) * cells;
    fill_endings(table, spare - cells);
    for (int at = count - 1; at >= 0; at--) {
        int64_t *stage = table->cells + (size_t)at * cells;
        const int64_t *in = stage + cells;
        int lots = 32 - __builtin_clz((unsigned)goods[at].most), left = goods[at].most;

        if (is_unlimited(shape, &goods[at])) {
            add_unlimited(table, stage, in, &goods[at]);
            stages++;
            continue;
        }
        /* Lots of 1, 2, 4, ... copies make up every count. The last must land in `stage`. */
        for (int copies = 1; left > 0; left -= copies, copies = (int)smaller(2 * copies, left)) {
            int64_t *out = lots-- % 2 ? stage : spare;

            add_copies(table, out, in, &goods[at], copies);
            in = out;
            stages++;
        }
    }
    return (int64_t)(stages * cells);
}

void cut_knapsack_free(struct knapsack *table)
{
    free(table->cells);
    *table = (struct knapsack){0};
}
