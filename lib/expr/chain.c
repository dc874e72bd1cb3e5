/* The numbers of the chain rule. */
#include "expr/chain.h"

#include "core/integer.h"
#include "core/memory.h"
#include "core/parallel.h"

#define TASK_COLUMNS 32

static inline void add(struct expr_spread *spread, int index, double value)
{
    if (!spread->is_listed[index]) {
        spread->is_listed[index] = true;
        spread->list[spread->count++] = index;
    }
    spread->values[index] += value;
}

void expr_spread_clear(struct expr_spread *spread)
{
    while (spread->count > 0) {
        int index = spread->list[--spread->count];

        spread->is_listed[index] = false;
        spread->values[index] = 0;
    }
}

/* Adds a multiple of an input's row of T, from the end `least` on. */
static inline void add_row(const struct expr_function *function, int input, double factor,
                           int least, struct expr_spread *spread)
{
    const struct expr_chain *chain = function->chain;

    if (input < function->n || chain->wide[input] >= 0) {
        if (input >= least)
            add(spread, input, factor);
        return;
    }
    for (int at = chain->last[input] - 1; at >= chain->first[input] && chain->ends[at] >= least;
         at--)
        add(spread, chain->ends[at], chain->slopes ? factor * chain->slopes[at] : 0);
}

void expr_spread_sum(const struct expr_function *function, int sum, bool is_pattern,
                     struct expr_spread *spreads)
{
    const struct sparse *jacobian = &function->jacobian;

    for (int at = jacobian->start[sum]; at < jacobian->start[sum + 1]; at++)
        if (is_pattern || jacobian->value[at] != 0)
            add_row(function, jacobian->row[at], jacobian->value[at], 0, spreads);
}

static void add_neighbours(const struct expr_function *function, int input, double factor,
                           struct expr_spread *spread)
{
    const struct expr_links *links = &function->chain->neighbours;

    for (size_t at = links->start[input]; at < links->start[input + 1]; at++)
        add(spread, links->at[at].index,
            op_multiply(factor, function->second.value[links->at[at].place]));
}

void expr_spread_column(const struct expr_function *function, int end, bool is_pattern,
                        struct expr_spread *spreads)
{
    const struct expr_chain *chain = function->chain;
    struct expr_spread *product = &spreads[1];

    add_neighbours(function, end, 1, product);
    for (size_t at = chain->takers.start[end]; at < chain->takers.start[end + 1]; at++) {
        struct expr_link taker = chain->takers.at[at];

        add_neighbours(function, taker.index, is_pattern ? 0 : chain->slopes[taker.place], product);
    }
    for (int i = 0; i < product->count; i++)
        if (is_pattern || product->values[product->list[i]] != 0)
            add_row(function, product->list[i], product->values[product->list[i]], end, spreads);
    expr_spread_clear(product);
}

static void fill_columns(void *context, size_t task, int worker)
{
    const struct expr_function *function = context;
    const struct expr_chain *chain = function->chain;
    const struct expr_hessian *hessian = &function->hessian;
    struct expr_spread *spreads = &chain->spreads[2 * worker];
    int first = (int)task * TASK_COLUMNS, n = function->n;

    for (int column = first; column < smaller(first + TASK_COLUMNS, n); column++) {
        expr_spread_column(function, column, false, spreads);
        for (int at = hessian->lower.start[column]; at < hessian->lower.start[column + 1]; at++)
            hessian->lower.value[at] = spreads->values[hessian->lower.row[at]];
        for (int k = 0; k < chain->wide_count; k++)
            if (chain->crossings[k] >= 0)
                hessian->u[(size_t)chain->crossings[k] * (size_t)n + (size_t)column] =
                    spreads->values[chain->wides[k]];
        expr_spread_clear(spreads);
    }
}

/* Column k of U is the whole gradient of wide sum k. */
static void fill_wide(const struct expr_function *function, int k)
{
    const struct expr_chain *chain = function->chain;
    const struct expr_hessian *hessian = &function->hessian;
    size_t n = (size_t)function->n;
    double *column = &hessian->u[(size_t)k * n];
    int sum = chain->wides[k];

    memset(column, 0, n * sizeof *column);
    for (int at = chain->first[sum]; at < chain->last[sum]; at++) {
        int end = chain->ends[at];

        if (end < function->n)
            column[end] += chain->slopes[at];
        for (size_t i = 0; end >= function->n && i < n; i++)
            column[i] +=
                op_multiply(chain->slopes[at], hessian->u[(size_t)chain->wide[end] * n + i]);
    }
    expr_spread_column(function, sum, false, chain->spreads);
    for (int other = 0; other < chain->wide_count; other++)
        if (chain->wides[other] >= sum)
            hessian->middle[k * hessian->rank + other] =
                hessian->middle[other * hessian->rank + k] =
                    chain->spreads->values[chain->wides[other]];
    expr_spread_clear(chain->spreads);
    if (chain->crossings[k] >= 0)
        hessian->middle[k * hessian->rank + chain->crossings[k]] =
            hessian->middle[chain->crossings[k] * hessian->rank + k] = 1;
}

void expr_chain_apply(struct expr_function *function)
{
    const struct expr_chain *chain = function->chain;

    for (int i = 0; i < chain->count; i++) {
        int sum = chain->order[i];

        expr_spread_sum(function, sum, false, chain->spreads);
        for (int at = chain->first[sum]; at < chain->last[sum]; at++)
            chain->slopes[at] = chain->spreads->values[chain->ends[at]];
        expr_spread_clear(chain->spreads);
    }
    for (int k = 0; k < chain->wide_count; k++)
        fill_wide(function, k);
    parallel_for(chain->workers, (size_t)divide_up(function->n, TASK_COLUMNS), fill_columns,
                 function);
}
