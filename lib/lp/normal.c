/* Normal equations with a band and a few dense columns. */
#include "lp/normal.h"

#include "core/memory.h"
#include "core/parallel.h"

/* A pivot below this share of its diagonal entry is rounding error. */
#define LEAST_PIVOT 1e-15

static inline void add_multiple(double *to, double factor, const double *from, size_t count)
{
    for (size_t k = 0; k < count; k += LANES)
        LANES_AT(to + k) += factor * LANES_AT(from + k);
}

/* sum -= the dense columns times y. */
VECTORISED static void subtract_dense_rows(struct normal *normal, const double *y, double *sum)
{
    double *padded = normal->by_column;
    size_t stride = normal->stride;

    memcpy(padded, y, (size_t)normal->dense * sizeof *y);
    for (int i = 0; i < normal->rows; i++)
        sum[i] -= lanes_dot(normal->matrix + (size_t)i * stride, padded, stride);
}

/* sum -= the prices times the dense columns. */
VECTORISED static void subtract_dense_columns(struct normal *normal, const double *prices,
                                              double *sum)
{
    size_t stride = normal->stride;
    double *total = memset(normal->by_column, 0, stride * sizeof *total);
    int i = 0;

    for (; i + 4 <= normal->rows; i += 4) {
        const double *row = normal->matrix + (size_t)i * stride;
        double a = prices[i], b = prices[i + 1], c = prices[i + 2], d = prices[i + 3];

        for (size_t k = 0; k < stride; k += LANES)
            LANES_AT(total + k) +=
                (a * LANES_AT(row + k) + b * LANES_AT(row + stride + k)) +
                (c * LANES_AT(row + 2 * stride + k) + d * LANES_AT(row + 3 * stride + k));
    }
    for (; i < normal->rows; i++)
        add_multiple(total, prices[i], normal->matrix + (size_t)i * stride, stride);
    for (int k = 0; k < normal->dense; k++)
        sum[k] -= total[k];
}

static inline void add_column(const struct normal *normal, int column, double factor, double *sum)
{
    for (int at = normal->starts[column]; at < normal->starts[column + 1]; at++)
        sum[normal->entries[at].index] += factor * normal->entries[at].value;
}

static inline double price_column(const struct normal *normal, int column, const double *prices)
{
    double sum = 0;

    for (int at = normal->starts[column]; at < normal->starts[column + 1]; at++)
        sum += prices[normal->entries[at].index] * normal->entries[at].value;
    return sum;
}

void normal_subtract_rows(struct normal *normal, const double *y, double *sum)
{
    subtract_dense_rows(normal, y, sum);
    for (int j = normal->dense; j < normal->columns; j++)
        add_column(normal, j, -y[j], sum);
}

void normal_subtract_columns(struct normal *normal, const double *prices, double *sum)
{
    subtract_dense_columns(normal, prices, sum);
    for (int j = normal->dense; j < normal->columns; j++)
        sum[j] -= price_column(normal, j, prices);
}

static inline double *band_row(const struct normal *normal, int row)
{
    return normal->band + (size_t)row * ((size_t)normal->width + 1);
}

static inline int band_reach(const struct normal *normal, int row)
{
    return row < normal->width ? row : normal->width;
}

static void sum_band(struct normal *normal, double ridge)
{
    memset(normal->band, 0, (size_t)normal->rows * ((size_t)normal->width + 1) * sizeof(double));
    for (int i = 0; i < normal->rows; i++)
        *band_row(normal, i) = ridge;
    for (int j = normal->dense; j < normal->columns; j++) {
        const struct lp_entry *first = &normal->entries[normal->starts[j]];
        const struct lp_entry *end = &normal->entries[normal->starts[j + 1]];

        for (const struct lp_entry *a = first; a < end; a++)
            for (const struct lp_entry *b = first; b < end && b->index <= a->index; b++)
                band_row(normal, a->index)[a->index - b->index] +=
                    normal->weights[j] * a->value * b->value;
    }
}

static void factorise_band(struct normal *normal)
{
    for (int i = 0; i < normal->rows; i++) {
        double *row = band_row(normal, i), pivot = row[0], least = LEAST_PIVOT * pivot;
        int reach = band_reach(normal, i);

        for (int back = reach; back > 0; back--)
            for (int further = back + 1; further <= reach; further++)
                row[back] -= row[further] * band_row(normal, i - back)[further - back];
        for (int back = reach; back > 0; back--) {
            double multiplier = row[back] * *band_row(normal, i - back);

            pivot -= multiplier * row[back];
            row[back] = multiplier;
        }
        row[0] = 1 / (pivot > least ? pivot : least);
    }
}

static void solve_band(const struct normal *normal, double *vector)
{
    for (int i = 1; normal->width > 0 && i < normal->rows; i++)
        for (int back = band_reach(normal, i); back > 0; back--)
            vector[i] -= band_row(normal, i)[back] * vector[i - back];
    for (int i = 0; i < normal->rows; i++)
        vector[i] *= *band_row(normal, i);
    for (int i = normal->rows - 1; normal->width > 0 && i > 0; i--)
        for (int back = band_reach(normal, i); back > 0; back--)
            vector[i - back] -= band_row(normal, i)[back] * vector[i];
}

/* The upper triangle of `schur` += block' block, in tiles of four rows. */
VECTORISED static void add_square(struct normal *normal, const double *block, int count)
{
    size_t stride = normal->stride, dense = (size_t)normal->dense;

    for (size_t j = 0; j < dense; j += 4) {
        for (size_t k = j / NORMAL_TILE * NORMAL_TILE; k < dense; k += NORMAL_TILE) {
            lanes left[4] = {{0}}, right[4] = {{0}};

            for (const double *row = block; row < block + (size_t)count * stride; row += stride) {
                for (size_t r = 0; r < 4; r++) {
                    left[r] += row[j + r] * LANES_AT(row + k);
                    right[r] += row[j + r] * LANES_AT(row + k + LANES);
                }
            }
            for (size_t r = 0; r < 4; r++) {
                LANES_AT(normal->schur + (j + r) * stride + k) += left[r];
                LANES_AT(normal->schur + (j + r) * stride + k + LANES) += right[r];
            }
        }
    }
}

static inline double *recent_row(const struct normal *normal, int row)
{
    return normal->recent + (size_t)(row % (2 * NORMAL_BLOCK)) * normal->stride;
}

/* schur = 1 / W + B' B, where B = D^(-1/2) L^(-1) times the dense columns. */
VECTORISED static void sum_schur(struct normal *normal)
{
    size_t stride = normal->stride;
    double *roots = normal->by_row;

    memset(normal->schur, 0, stride * stride * sizeof(double));
    for (int k = 0; k < normal->dense; k++)
        normal->schur[(size_t)k * (stride + 1)] = 1 / normal->weights[k];
    for (int i = 0; i < normal->rows; i++) {
        const double *factors = band_row(normal, i), *own = normal->matrix + (size_t)i * stride;
        double *row = recent_row(normal, i), root = roots[i] = sqrt(factors[0]);

        for (size_t k = 0; k < stride; k += LANES)
            LANES_AT(row + k) = root * LANES_AT(own + k);
        for (int back = band_reach(normal, i); back > 0; back--)
            if (factors[back] != 0)
                add_multiple(row, -factors[back] * root / roots[i - back],
                             recent_row(normal, i - back), stride);
        if ((i + 1) % NORMAL_BLOCK == 0 || i + 1 == normal->rows)
            add_square(normal, recent_row(normal, i - i % NORMAL_BLOCK), i % NORMAL_BLOCK + 1);
    }
}

VECTORISED static void factorise_schur(struct normal *normal)
{
    size_t stride = normal->stride, dense = (size_t)normal->dense;
    double *least = normal->by_column;

    for (size_t j = 0; j < dense; j++)
        least[j] = LEAST_PIVOT * normal->schur[j * (stride + 1)];
    for (size_t j = 0; j < dense; j++) {
        double *column = normal->schur + j * stride;
        double inverse = 1 / (column[j] > least[j] ? column[j] : least[j]);

        for (size_t k = j + 1; k < dense; k++) {
            size_t first = k / LANES * LANES;

            add_multiple(normal->schur + k * stride + first, -column[k] * inverse, column + first,
                         stride - first);
        }
        for (size_t k = j + 1; k < dense; k++)
            column[k] *= inverse;
        column[j] = inverse;
    }
}

static void solve_schur(const struct normal *normal, double *vector)
{
    size_t dense = (size_t)normal->dense;

    for (size_t j = 0; j < dense; j++) {
        const double *column = normal->schur + j * normal->stride;
        double known = vector[j];

        for (size_t k = j + 1; k < dense; k++)
            vector[k] -= column[k] * known;
        vector[j] *= column[j];
    }
    for (size_t j = dense; j-- > 0;) {
        double sum = vector[j];

        for (size_t k = dense - 1; k > j; k--)
            sum -= normal->schur[j * normal->stride + k] * vector[k];
        vector[j] = sum;
    }
}

void normal_factorise(struct normal *normal, const double *weights, double ridge)
{
    normal->weights = weights;
    sum_band(normal, ridge);
    factorise_band(normal);
    sum_schur(normal);
    factorise_schur(normal);
}

void normal_solve(struct normal *normal, double *h, double *r)
{
    double *spread = normal->by_row;

    for (int j = normal->dense; j < normal->columns; j++)
        add_column(normal, j, normal->weights[j] * h[j], r);
    solve_band(normal, memcpy(spread, r, (size_t)normal->rows * sizeof *r));
    subtract_dense_columns(normal, spread, h);
    for (int k = 0; k < normal->dense; k++)
        h[k] = -h[k];
    solve_schur(normal, h);
    subtract_dense_rows(normal, h, r);
    solve_band(normal, r);
    for (int j = normal->dense; j < normal->columns; j++)
        h[j] = normal->weights[j] * (price_column(normal, j, r) - h[j]);
}
