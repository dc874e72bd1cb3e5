/* The structure of the chain rule: which sums stay wide, and what the others fill. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "expr/chain.h"

/* A sum of fewer variables is always multiplied out: a dense block of this size costs little. */
#define LEAST_WIDTH 256

/* A wide sum costs a dense column, and work that grows with the square of their number. */
#define MAX_WIDE 128
#define MAX_WIDE_NUMBERS 1e8
/* Many are worth keeping only if each is so many times longer than they are many. */
#define WIDTH_OVER_COUNT 8

/* Entries that are worth starting threads for, and the most threads, as each needs its spreads. */
#define THREAD_ENTRIES 20000
#define MAX_WORKERS 8

/* A sum that enters the objective only linearly needs no row of T. */
static void list_needed(const struct expr_function *function, struct expr_chain *chain)
{
    const struct sparse *second = &function->second, *jacobian = &function->jacobian;
    bool *needed = allocate((size_t)second->n, sizeof *needed);

    chain->order = sorted_indices((size_t)function->sum_count, by_rising_integer, function->levels);
    for (int column = 0; column < second->n; column++)
        for (int at = second->start[column]; at < second->start[column + 1]; at++)
            needed[column] = needed[second->row[at]] = true;
    for (int i = function->sum_count - 1; i >= 0; i--) {
        int sum = function->n + chain->order[i];

        for (int at = jacobian->start[sum]; needed[sum] && at < jacobian->start[sum + 1]; at++)
            needed[jacobian->row[at]] = true;
    }
    for (int i = 0; i < function->sum_count; i++)
        if (needed[function->n + chain->order[i]])
            chain->order[chain->count++] = function->n + chain->order[i];
    free(needed);
}

/* Takes every sum of more than `width` ends as wide, and returns how many there are. It stops once
 * they pass `most`, or the rows pass their limit. */
static int find_rows(const struct expr_function *function, int64_t width, int most)
{
    struct expr_chain *chain = function->chain;
    struct expr_spread *spread = chain->spreads;
    int wide_count = 0;

    chain->end_count = 0;
    for (int i = 0; i < chain->count && wide_count <= most && chain->end_count <= EXPR_MAX_ENTRIES;
         i++) {
        int sum = chain->order[i];

        expr_spread_sum(function, sum, true, spread);
        sort_integers(spread->list, (size_t)spread->count);
        chain->first[sum] = (int)chain->end_count;
        for (int k = 0; k < spread->count; k++)
            PUSH(chain->ends, chain->end_count, chain->end_capacity) = spread->list[k];
        chain->last[sum] = (int)chain->end_count;
        chain->wide[sum] = spread->count > width ? wide_count++ : -1;
        if (chain->wide[sum] >= 0)
            chain->wides[chain->wide[sum]] = sum;
        expr_spread_clear(spread);
    }
    return wide_count;
}

static bool choose_wide(const struct expr_function *function)
{
    struct expr_chain *chain = function->chain;
    int most = (int)fmin(MAX_WIDE, MAX_WIDE_NUMBERS / 2 / (function->n + 1));

    chain->wides = allocate((size_t)most + 1, sizeof *chain->wides);
    for (int64_t width = LEAST_WIDTH; chain->end_count <= EXPR_MAX_ENTRIES; width *= 2) {
        int count = find_rows(function, width, most);
        int64_t ends = 0;

        for (int k = 0; k < count; k++)
            ends += chain->last[chain->wides[k]] - chain->first[chain->wides[k]];

        if (count <= most && ends >= WIDTH_OVER_COUNT * (int64_t)count * count) {
            chain->wide_count = count;
            break;
        }
    }
    return chain->end_count <= EXPR_MAX_ENTRIES;
}

/* Links are added twice: first to count them, and after this call to store them. */
static void begin_storing(struct expr_links *links, int size)
{
    for (int i = 0; i < size; i++)
        links->start[i + 2] += links->start[i + 1];
    links->at = allocate(links->start[size + 1], sizeof *links->at);
}

static void add_link(struct expr_links *links, int from, struct expr_link link)
{
    if (links->at)
        links->at[links->start[from + 1]++] = link;
    else
        links->start[from + 2]++;
}

static void add_links(const struct expr_function *function)
{
    struct expr_chain *chain = function->chain;
    const struct sparse *second = &function->second;

    for (int column = 0; column < second->n; column++) {
        for (int at = second->start[column]; at < second->start[column + 1]; at++) {
            add_link(&chain->neighbours, column, (struct expr_link){second->row[at], at});
            if (second->row[at] != column)
                add_link(&chain->neighbours, second->row[at], (struct expr_link){column, at});
        }
    }
    for (int i = 0; i < chain->count; i++) {
        int sum = chain->order[i];

        for (int at = chain->first[sum]; chain->wide[sum] < 0 && at < chain->last[sum]; at++)
            add_link(&chain->takers, chain->ends[at], (struct expr_link){sum, at});
    }
}

/* A narrow sum that is squared fills a block of its own width: a quick way to a refusal. */
static bool is_surely_too_full(const struct expr_function *function)
{
    const struct expr_chain *chain = function->chain;

    for (int i = 0; i < chain->count; i++) {
        int sum = chain->order[i];
        double width = chain->last[sum] - chain->first[sum];

        if (chain->wide[sum] < 0 && width * width / 2 > EXPR_MAX_ENTRIES &&
            sparse_find(&function->second, sum, sum) >= 0)
            return true;
    }
    return false;
}

static bool find_hessian(struct expr_function *function)
{
    struct expr_chain *chain = function->chain;
    struct expr_hessian *hessian = &function->hessian;
    struct sparse *lower = &hessian->lower;
    struct expr_spread *spread = chain->spreads;
    size_t n = (size_t)function->n, count = 0, capacity = 0;

    *lower = (struct sparse){function->n, allocate(n + 1, sizeof(int))};
    hessian->rank = chain->wide_count;
    chain->crossings = allocate((size_t)chain->wide_count, sizeof *chain->crossings);
    for (int k = 0; k < chain->wide_count; k++)
        chain->crossings[k] = -1;
    for (int column = 0; column < function->n && count <= EXPR_MAX_ENTRIES; column++) {
        expr_spread_column(function, column, true, spread);
        sort_integers(spread->list, (size_t)spread->count);
        for (int k = 0; k < spread->count; k++) {
            int end = spread->list[k];

            if (end < function->n)
                PUSH(lower->row, count, capacity) = end;
            else if (chain->crossings[chain->wide[end]] < 0)
                chain->crossings[chain->wide[end]] = hessian->rank++;
        }
        lower->start[column + 1] = (int)count;
        expr_spread_clear(spread);
    }
    if (count > EXPR_MAX_ENTRIES)
        return false;
    lower->value = allocate(count, sizeof *lower->value);
    hessian->u = allocate((size_t)hessian->rank * n, sizeof *hessian->u);
    hessian->middle = allocate((size_t)hessian->rank * (size_t)hessian->rank, sizeof(double));
    return true;
}

bool expr_chain_analyse(struct expr_function *function)
{
    struct expr_chain *chain = function->chain = allocate(1, sizeof *chain);
    size_t size = (size_t)function->second.n;

    chain->workers = sparse_count(&function->jacobian) < THREAD_ENTRIES
                         ? 1
                         : smaller(function->threads, MAX_WORKERS);
    chain->spreads = allocate(2 * (size_t)chain->workers, sizeof *chain->spreads);
    for (int64_t i = 0; i < 2 * chain->workers; i++)
        chain->spreads[i] =
            (struct expr_spread){allocate(size, sizeof(double)), allocate(size, sizeof(bool)),
                                 allocate(size, sizeof(int))};
    chain->wide = allocate(size, sizeof *chain->wide);
    chain->first = allocate(size, sizeof *chain->first);
    chain->last = allocate(size, sizeof *chain->last);
    list_needed(function, chain);
    if (!choose_wide(function) || is_surely_too_full(function))
        return false;
    chain->takers.start = allocate(size + 2, sizeof(size_t));
    chain->neighbours.start = allocate(size + 2, sizeof(size_t));
    add_links(function);
    begin_storing(&chain->takers, (int)size);
    begin_storing(&chain->neighbours, (int)size);
    add_links(function);
    bool ok = find_hessian(function);
    chain->slopes = allocate(chain->end_count, sizeof *chain->slopes);
    return ok;
}

void expr_chain_free(struct expr_chain *chain)
{
    for (int64_t i = 0; i < 2 * chain->workers; i++) {
        free(chain->spreads[i].values);
        free(chain->spreads[i].is_listed);
        free(chain->spreads[i].list);
    }
    void *blocks[] = {chain->spreads,
                      chain->order,
                      chain->wide,
                      chain->wides,
                      chain->crossings,
                      chain->first,
                      chain->last,
                      chain->ends,
                      chain->slopes,
                      chain->takers.at,
                      chain->takers.start,
                      chain->neighbours.at,
                      chain->neighbours.start,
                      chain};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}
