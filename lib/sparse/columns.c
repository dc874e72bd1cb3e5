/* Building and rearranging compressed columns. */
#include "core/memory.h"
#include "sparse/sparse.h"

#define LONGEST_INSERTION 64

/* Triplets between asking for their place in memory and using it. */
#define LOOK_AHEAD ((size_t)16)

struct sparse sparse_new(int n, size_t count)
{
    return (struct sparse){n, allocate_large((size_t)n + 1, sizeof(int)),
                           allocate_large(count, sizeof(int)),
                           allocate_large(count, sizeof(double))};
}

void sparse_free(struct sparse *matrix)
{
    free(matrix->start);
    free(matrix->row);
    free(matrix->value);
    *matrix = (struct sparse){0};
}

/* From column j's count in start[j + 1] to its first place there. Filling the column then moves
 * start[j + 1] on to where it belongs. */
static void counts_to_places(struct sparse *matrix)
{
    for (int j = 0, place = 0; j < matrix->n; j++) {
        int count = matrix->start[j + 1];

        matrix->start[j + 1] = place;
        place += count;
    }
}

static inline void append(struct sparse *matrix, int row, int column, double value)
{
    int place = matrix->start[column + 1]++;

    matrix->row[place] = row;
    matrix->value[place] = value;
}

struct sparse sparse_transpose(const struct sparse *matrix)
{
    int count = sparse_count(matrix);
    struct sparse turned = sparse_new(matrix->n, (size_t)count);

    for (int at = 0; at < count; at++)
        turned.start[matrix->row[at] + 1]++;
    counts_to_places(&turned);
    for (int j = 0; j < matrix->n; j++)
        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++)
            append(&turned, j, matrix->row[at], matrix->value[at]);
    return turned;
}

static void add_up_repeats(struct sparse *matrix)
{
    for (int j = 0, at = 0, kept = 0; j < matrix->n; j++) {
        for (int first = kept; at < matrix->start[j + 1]; at++) {
            if (kept > first && matrix->row[kept - 1] == matrix->row[at]) {
                matrix->value[kept - 1] += matrix->value[at];
            } else {
                matrix->row[kept] = matrix->row[at];
                matrix->value[kept++] = matrix->value[at];
            }
        }
        matrix->start[j + 1] = kept;
    }
}

/* By insertion, which keeps repeats in their order. False if a column is too far out of order. */
static bool sort_short_columns(struct sparse *matrix)
{
    for (int j = 0; j < matrix->n; j++) {
        for (int at = matrix->start[j] + 1; at < matrix->start[j + 1]; at++) {
            int row = matrix->row[at], place = at;
            double value = matrix->value[at];

            for (; place > matrix->start[j] && matrix->row[place - 1] > row; place--) {
                matrix->row[place] = matrix->row[place - 1];
                matrix->value[place] = matrix->value[place - 1];
            }
            matrix->row[place] = row;
            matrix->value[place] = value;
            if (at - place > LONGEST_INSERTION)
                return false;
        }
    }
    return true;
}

static void transpose_in_place(struct sparse *matrix)
{
    struct sparse turned = sparse_transpose(matrix);

    sparse_free(matrix);
    *matrix = turned;
}

struct sparse sparse_from_triplets(int n, const struct sparse_triplet *triplets, size_t count)
{
    struct sparse matrix = sparse_new(n, count);

    for (size_t k = 0; k < count; k++)
        matrix.start[triplets[k].column + 1]++;
    counts_to_places(&matrix);
    for (size_t k = 0; k < count; k++) {
        if (k + 2 * LOOK_AHEAD < count) {
            int place = matrix.start[triplets[k + LOOK_AHEAD].column + 1];

            __builtin_prefetch(&matrix.start[triplets[k + 2 * LOOK_AHEAD].column + 1]);
            __builtin_prefetch(&matrix.row[place]);
            __builtin_prefetch(&matrix.value[place]);
        }
        append(&matrix, triplets[k].row, triplets[k].column, triplets[k].value);
    }
    /* Transposing sorts in linear time, but goes through memory at random. */
    if (!sort_short_columns(&matrix)) {
        transpose_in_place(&matrix);
        transpose_in_place(&matrix);
    }
    add_up_repeats(&matrix);
    return matrix;
}

int sparse_find(const struct sparse *matrix, int row, int column)
{
    int low = matrix->start[column], end = matrix->start[column + 1];

    for (int high = end; low < high;) {
        int middle = low + (high - low) / 2;

        if (matrix->row[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low < end && matrix->row[low] == row ? low : -1;
}

/* Walking the columns in order meets the entries of each row in order too. */
bool sparse_is_symmetric(const struct sparse *matrix)
{
    int *next = duplicate(matrix->start, (size_t)matrix->n, sizeof *next);
    bool symmetric = true;

    for (int j = 0; j < matrix->n && symmetric; j++) {
        for (int at = next[j]; at < matrix->start[j + 1] && symmetric; at++) {
            int i = matrix->row[at], mirror = next[i]++;

            symmetric = mirror < matrix->start[i + 1] && matrix->row[mirror] == j &&
                        matrix->value[mirror] == matrix->value[at];
        }
    }
    free(next);
    return symmetric;
}

void sparse_drop_zeros(struct sparse *matrix)
{
    for (int j = 0, at = 0, kept = 0; j < matrix->n; j++) {
        for (; at < matrix->start[j + 1]; at++) {
            matrix->row[kept] = matrix->row[at];
            matrix->value[kept] = matrix->value[at];
            kept += matrix->value[at] != 0;
        }
        matrix->start[j + 1] = kept;
    }
}

struct sparse sparse_principal(const struct sparse *matrix, const int *members, int count)
{
    int *rank = allocate((size_t)matrix->n, sizeof *rank); /* from 1 */
    size_t room = (size_t)count;

    for (int k = 0; k < count; k++) {
        rank[members[k]] = k + 1;
        room += (size_t)(matrix->start[members[k] + 1] - matrix->start[members[k]]);
    }
    struct sparse part = sparse_new(count, room);
    for (int k = 0; k < count; k++) {
        int j = members[k], at = matrix->start[j], end = matrix->start[j + 1];

        part.start[k + 1] = part.start[k];
        for (; at < end && matrix->row[at] < j; at++)
            if (rank[matrix->row[at]])
                append(&part, rank[matrix->row[at]] - 1, k, matrix->value[at]);
        append(&part, k, k, at < end && matrix->row[at] == j ? matrix->value[at++] : 0);
        for (; at < end; at++)
            if (rank[matrix->row[at]])
                append(&part, rank[matrix->row[at]] - 1, k, matrix->value[at]);
    }
    free(rank);
    return part;
}
