/* Repeated pairwise aggregation. */
#include "core/memory.h"
#include "core/sort.h"
#include "sparse/multigrid.h"

/* A tie weaker than this share of a variable's strongest makes a poor pair. */
#define STRONG 0.25

/* Two passes mostly bring the entries down to this share; uneven ties leave more singles. */
#define ENOUGH 0.4
#define MOST_PASSES 4

static int pair_up(const struct sparse *matrix, int *pairs, int *members)
{
    int count = 0;

    memset(pairs, -1, (size_t)matrix->n * sizeof *pairs);
    for (int i = 0; i < matrix->n; i++) {
        double strongest = 0, best = 0;
        int partner = -1;

        if (pairs[i] >= 0)
            continue;
        for (int at = matrix->start[i]; at < matrix->start[i + 1]; at++) {
            double tie = matrix->row[at] == i ? 0 : -matrix->value[at];

            strongest = tie > strongest ? tie : strongest;
            if (tie > best && pairs[matrix->row[at]] < 0) {
                best = tie;
                partner = matrix->row[at];
            }
        }
        partner = best >= STRONG * strongest ? partner : -1;
        members[2 * (size_t)count] = i;
        members[2 * (size_t)count + 1] = partner;
        pairs[i] = pairs[partner < 0 ? i : partner] = count++;
    }
    return count;
}

static struct sparse sum_pairs(const struct sparse *matrix, int *pairs)
{
    int *members = allocate(2 * (size_t)matrix->n, sizeof *members),
        count = pair_up(matrix, pairs, members), end = 0;
    int *seen_in = allocate((size_t)count, sizeof *seen_in);
    double *sums = allocate((size_t)count, sizeof *sums);
    struct sparse coarse = sparse_new(count, (size_t)sparse_count(matrix));

    for (int pair = 0; pair < count; pair++) {
        for (const int *i = members + 2 * (size_t)pair;
             i < members + 2 * (size_t)pair + 2 && *i >= 0; i++) {
            for (int at = matrix->start[*i]; at < matrix->start[*i + 1]; at++) {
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
    free(members);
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
