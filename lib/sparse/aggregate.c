/* Repeated pairwise aggregation. */
#include "core/memory.h"
#include "core/sort.h"
#include "sparse/multigrid.h"

/* A tie weaker than this share of a variable's strongest makes a poor pair. */
#define STRONG 0.25

/* Two passes mostly bring the entries down to this share. */
#define ENOUGH 0.4
#define MOST_PASSES 4

/* The neighbour with the strongest tie, among those without a group if that is strong enough; or
 * -1. */
static int partner_of(const struct sparse *matrix, const int *pairs, int i)
{
    double strongest = 0, best = 0;
    int any = -1, free_one = -1;

    for (int at = matrix->start[i]; at < matrix->start[i + 1]; at++) {
        double tie = matrix->row[at] == i ? 0 : -matrix->value[at];

        if (tie > strongest) {
            strongest = tie;
            any = matrix->row[at];
        }
        if (tie > best && pairs[matrix->row[at]] < 0) {
            best = tie;
            free_one = matrix->row[at];
        }
    }
    return best >= STRONG * strongest ? free_one : any;
}

/* One whose strong neighbours are all taken joins a pair. Each group is a list, from `first` by
 * `next`. */
static int pair_up(const struct sparse *matrix, int *pairs, int *first, int *next)
{
    int count = 0;

    memset(pairs, -1, (size_t)matrix->n * sizeof *pairs);
    for (int i = 0; i < matrix->n; i++) {
        if (pairs[i] >= 0)
            continue;
        int partner = partner_of(matrix, pairs, i);
        if (partner >= 0 && pairs[partner] >= 0) {
            pairs[i] = pairs[partner];
            next[i] = first[pairs[i]];
        } else {
            int last = partner < 0 ? i : partner;

            pairs[i] = pairs[last] = count++;
            next[i] = partner;
            next[last] = -1;
        }
        first[pairs[i]] = i;
    }
    return count;
}

static struct sparse sum_pairs(const struct sparse *matrix, int *pairs)
{
    int *first = allocate(2 * (size_t)matrix->n, sizeof *first), *next = first + matrix->n;
    int count = pair_up(matrix, pairs, first, next), end = 0;
    int *seen_in = allocate((size_t)count, sizeof *seen_in);
    double *sums = allocate((size_t)count, sizeof *sums);
    struct sparse coarse = sparse_new(count, (size_t)sparse_count(matrix));

    for (int pair = 0; pair < count; pair++) {
        for (int i = first[pair]; i >= 0; i = next[i]) {
            for (int at = matrix->start[i]; at < matrix->start[i + 1]; at++) {
                int other = pairs[matrix->row[at]];

                if (seen_in[other] != pair + 1)
                    sums[coarse.row[end++] = other] = 0;
                seen_in[other] = pair + 1;
                sums[other] += matrix->value[at];
            }
        }
        sort_integers(coarse.row + coarse.start[pair], (size_t)(end - coarse.start[pair]));
        for (int at = coarse.start[pair]; at < end; at++)
            coarse.value[at] = sums[coarse.row[at]];
        coarse.start[pair + 1] = end;
    }
    free(first);
    free(seen_in);
    free(sums);
    return coarse;
}

struct sparse sparse_aggregate(const struct sparse *matrix, int *groups)
{
    struct sparse coarse = sum_pairs(matrix, groups);
    int *pairs = allocate((size_t)coarse.n, sizeof *pairs);

    for (int pass = 1; pass < MOST_PASSES && sparse_count(&coarse) > ENOUGH * sparse_count(matrix);
         pass++) {
        struct sparse coarser = sum_pairs(&coarse, pairs);

        for (int i = 0; i < matrix->n; i++)
            groups[i] = pairs[groups[i]];
        sparse_free(&coarse);
        coarse = coarser;
    }
    free(pairs);
    return coarse;
}
