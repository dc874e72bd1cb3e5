/* Sorting a polytope's columns into long and short ones. */
#include "core/memory.h"
#include "lp/normal.h"

struct reach {
    int first, last, count;
};

static struct reach *find_reaches(const struct polytope *polytope)
{
    struct reach *reaches = allocate((size_t)polytope->dimension, sizeof *reaches);

    for (int i = 0; i < polytope->row_count; i++) {
        const struct lp_entry *entries = polytope->entries + polytope->rows[i].first;

        for (int k = 0; k < polytope->rows[i].count; k++) {
            struct reach *reach = &reaches[entries[k].index];

            if (reach->count++ == 0)
                reach->first = i;
            reach->last = i;
        }
    }
    return reaches;
}

/* Numbers the columns of the variables, and returns each variable's column, or -1. */
static int *place_variables(struct normal *normal, const struct polytope *polytope)
{
    struct reach *reaches = find_reaches(polytope);
    int *column_of = allocate((size_t)polytope->dimension, sizeof *column_of);

    for (int is_short = 0; is_short < 2; is_short++) {
        normal->dense = normal->columns;
        for (int k = 0; k < polytope->dimension; k++) {
            int span = reaches[k].last - reaches[k].first, column = normal->columns;

            if (polytope->is_zero[k])
                column_of[k] = -1;
            if (polytope->is_zero[k] || (span <= NORMAL_BLOCK) != is_short)
                continue;
            column_of[k] = normal->columns++;
            normal->quantity[column] = k;
            normal->starts[column + 1] = normal->starts[column] + is_short * reaches[k].count;
            if (is_short && span > normal->width)
                normal->width = span;
        }
    }
    free(reaches);
    return column_of;
}

static void fill_columns(struct normal *normal, const struct polytope *polytope,
                         const int *column_of)
{
    int *ends = duplicate(normal->starts, (size_t)normal->columns, sizeof *ends);

    normal->entries = allocate((size_t)normal->starts[normal->columns] + (size_t)normal->rows,
                               sizeof *normal->entries);
    for (int i = 0; i < normal->rows; i++) {
        const struct polytope_row *row = &polytope->rows[i];

        for (size_t at = row->first; at < row->first + (size_t)row->count; at++) {
            int column = column_of[polytope->entries[at].index];
            double value = polytope->entries[at].value;

            if (column >= normal->dense)
                normal->entries[ends[column]++] = (struct lp_entry){i, value};
            else if (column >= 0)
                normal->matrix[(size_t)i * normal->stride + (size_t)column] += value;
        }
        if (row->is_equation)
            continue;
        int slack = normal->columns++;
        normal->quantity[slack] = polytope->dimension + i;
        normal->entries[normal->starts[slack]] = (struct lp_entry){i, -1};
        normal->starts[slack + 1] = normal->starts[slack] + 1;
    }
    free(ends);
}

/* Every row begins a cache line. */
static void make_dense_room(struct normal *normal)
{
    size_t stride = normal->stride = lanes_padded((size_t)normal->dense);
    size_t recent = (size_t)2 * NORMAL_BLOCK;

    normal->by_column =
        allocate_aligned((1 + recent + stride + (size_t)normal->rows) * stride * sizeof(double));
    normal->recent = normal->by_column + stride;
    normal->schur = normal->recent + recent * stride;
    normal->matrix = normal->schur + stride * stride;
}

bool normal_start(struct normal *normal, const struct polytope *polytope)
{
    size_t rows = (size_t)polytope->row_count, most = rows + (size_t)polytope->dimension;

    *normal = (struct normal){.rows = polytope->row_count,
                              .quantity = allocate(most, sizeof(int)),
                              .starts = allocate(most + 1, sizeof(int))};
    int *column_of = place_variables(normal, polytope);
    size_t dense = (size_t)normal->dense;
    /* A simplex step costs about the entries, and there are about as many steps as rows. */
    bool pays = dense * dense <= 2 * polytope->entry_count;

    if (pays) {
        make_dense_room(normal);
        fill_columns(normal, polytope, column_of);
        normal->band = allocate(rows * ((size_t)normal->width + 1), sizeof(double));
        normal->by_row = allocate(rows, sizeof(double));
    }
    free(column_of);
    return pays;
}

void normal_free(struct normal *normal)
{
    void *blocks[] = {normal->quantity, normal->starts, normal->entries,
                      normal->band,     normal->by_row, normal->by_column};

    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}
