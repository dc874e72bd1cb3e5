/* A dynamic programme that bounds what the rest of a pattern can be worth. On narrow stock it is
 * exact; on wide stock a column stands for a range of widths, and it only guides the search. */
#ifndef CUT_KNAPSACK_H
#define CUT_KNAPSACK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Far below any sum of prices, and far from overflow. */
#define WORTHLESS (-((int64_t)1 << 61))

struct goods {
    int64_t size, price;
    int most; /* copies in one pattern */
    int part; /* as in bonds.h */
};

/* What the table covers, and how a pattern may end. */
struct knapsack_shape {
    int64_t room;
    int shift;         /* a column is 2^shift units wide */
    int layers;        /* 1, or one for each number of pieces still allowed */
    int spare_pieces;  /* with layers: at most so many of those may stay unused */
    int64_t max_left;  /* the room left over is at most this, */
    int64_t wide_left; /* or at least this, */
    int wide_pieces;   /* with so many pieces still allowed, where there are layers */

    /* The cells leave out this much value for each unit of room. Where prices are nearly in
     * proportion to size, that keeps a coarse table from crediting pieces that overfill the stock.
     */
    int64_t rate;
};

struct knapsack {
    struct knapsack_shape shape;
    size_t columns, stage_cells, capacity;
    int64_t *cells;
};

/* Returns the number of cells computed. */
int64_t cut_knapsack_fill(struct knapsack *table, const struct knapsack_shape *shape,
                          const struct goods *goods, int count);
void cut_knapsack_free(struct knapsack *table);

/* No choice among goods `from` onwards that ends as the shape allows is worth more. */
static inline int64_t knapsack_bound(const struct knapsack *table, int from, int pieces,
                                     int64_t room)
{
    size_t layer = table->shape.layers > 1 ? (size_t)pieces : 0;

    return table->shape.rate * room +
           table->cells[(size_t)from * table->stage_cells + layer * table->columns +
                        (size_t)(room >> table->shape.shift)];
}

#endif
