/* The primal simplex method on a dense dictionary, with exact steepest edges. */
#include "lp/dictionary.h"

#include "core/lanes.h"
#include "core/memory.h"
#include "core/parallel.h"

/* Large enough to outweigh rounding, and small enough to do no more than break ties. */
#define NUDGE 1e-11

/* A few pivots per row and column are usual. */
#define PIVOTS_PER_LINE 20

static struct dictionary dictionary_new(int rows, int columns)
{
    size_t stride = lanes_padded((size_t)rows);

    return (struct dictionary){.rows = rows,
                               .columns = columns,
                               .stride = stride,
                               .basic = allocate(stride, sizeof(int)),
                               .nonbasic = allocate((size_t)columns, sizeof(int)),
                               .matrix = allocate(stride * (size_t)columns, sizeof(double)),
                               .values = allocate(stride, sizeof(double)),
                               .nudged = allocate(stride, sizeof(double)),
                               .norms = allocate((size_t)columns, sizeof(double)),
                               .costs = allocate((size_t)columns, sizeof(double)),
                               .frozen = allocate((size_t)columns, sizeof(bool))};
}

void dictionary_assign(struct dictionary *to, const struct dictionary *from)
{
    size_t columns = (size_t)from->columns;

    memcpy(to->basic, from->basic, from->stride * sizeof(int));
    memcpy(to->nonbasic, from->nonbasic, columns * sizeof(int));
    memcpy(to->matrix, from->matrix, from->stride * columns * sizeof(double));
    memcpy(to->values, from->values, from->stride * sizeof(double));
    memcpy(to->nudged, from->nudged, from->stride * sizeof(double));
    memcpy(to->norms, from->norms, columns * sizeof(double));
    memset(to->frozen, 0, columns * sizeof(bool));
}

struct dictionary dictionary_copy(const struct dictionary *dictionary)
{
    struct dictionary copy = dictionary_new(dictionary->rows, dictionary->columns);

    dictionary_assign(&copy, dictionary);
    return copy;
}

void dictionary_free(struct dictionary *dictionary)
{
    free(dictionary->basic);
    free(dictionary->nonbasic);
    free(dictionary->matrix);
    free(dictionary->values);
    free(dictionary->nudged);
    free(dictionary->norms);
    free(dictionary->costs);
    free(dictionary->frozen);
}

/* Exchanges the row's quantity, which falls to 0, with the column's, which was 0. */
VECTORISED static void pivot(struct dictionary *dictionary, int row, int column)
{
    double *entering = dictionary_column(dictionary, column), inverse = 1 / entering[row];
    size_t stride = dictionary->stride;
    int leaving = dictionary->basic[row];

    /* With this entry, one update also turns each column's pivot row into its new form. */
    entering[row] += 1;
    for (int c = 0; c < dictionary->columns; c++) {
        double *other = dictionary_column(dictionary, c), factor = -other[row] * inverse;

        if (c == column || factor == 0)
            continue;
        dictionary->norms[c] = 1 + lanes_add_multiple(other, factor, entering, stride);
        dictionary->costs[c] += factor * dictionary->costs[column];
        other[row] = factor;
    }
    lanes_add_multiple(dictionary->values, -dictionary->values[row] * inverse, entering, stride);
    lanes_add_multiple(dictionary->nudged, -dictionary->nudged[row] * inverse, entering, stride);
    for (size_t i = 0; i < stride; i++)
        entering[i] *= inverse;
    entering[row] = inverse;
    dictionary->norms[column] *= inverse * inverse;
    dictionary->costs[column] *= inverse;
    dictionary->basic[row] = dictionary->nonbasic[column];
    dictionary->nonbasic[column] = leaving;
}

/* The row that first falls to 0 as the column moves by `sign`, and after what step; or -1. */
static int blocking_row(const struct dictionary *dictionary, const double *values, int column,
                        double sign, double *step)
{
    const double *rates = dictionary_column(dictionary, column);
    double best_value = 1, best_rate = 0;
    int best = -1;

    for (int i = 0; i < dictionary->rows; i++) {
        /* The least room makes the largest pivot win among rows that are at 0. */
        double rate = -sign * rates[i], value = values[i] > NUDGE / 100 ? values[i] : NUDGE / 100;

        if (rate * best_value > best_rate * value && rate > POLYTOPE_ZERO) {
            best = i;
            best_value = value;
            best_rate = rate;
        }
    }
    *step = best < 0 ? INFINITY : fmax(0, values[best]) / best_rate;
    return best;
}

static void drop_column(struct dictionary *dictionary, int column)
{
    int last = --dictionary->columns;

    memmove(dictionary_column(dictionary, column), dictionary_column(dictionary, last),
            dictionary->stride * sizeof(double));
    dictionary->nonbasic[column] = dictionary->nonbasic[last];
}

/* The column with the row's largest entry, or -1 if the row is constant. */
static int largest_in_row(const struct dictionary *dictionary, int row)
{
    double largest = POLYTOPE_ZERO;
    int best = -1;

    for (int c = 0; c < dictionary->columns; c++)
        if (fabs(dictionary_column(dictionary, c)[row]) > largest) {
            largest = fabs(dictionary_column(dictionary, c)[row]);
            best = c;
        }
    return best;
}

void dictionary_hold(struct dictionary *dictionary, int quantity)
{
    for (int i = 0; i < dictionary->rows; i++) {
        if (dictionary->basic[i] != quantity)
            continue;
        int column = largest_in_row(dictionary, i);
        if (column >= 0)
            pivot(dictionary, i, column);
        for (int c = 0; column < 0 && c < dictionary->columns; c++)
            dictionary_column(dictionary, c)[i] = 0;
    }
    for (int c = 0; c < dictionary->columns; c++)
        if (dictionary->nonbasic[c] == quantity)
            drop_column(dictionary, c);
}

/* The slacks in terms of the variables. */
static struct dictionary first_dictionary(const struct polytope *polytope)
{
    int *column_of = allocate((size_t)polytope->dimension, sizeof(int)), columns = 0;

    for (int k = 0; k < polytope->dimension; k++)
        column_of[k] = polytope->is_zero[k] ? -1 : columns++;
    struct dictionary dictionary = dictionary_new(polytope->row_count, columns);
    for (int k = 0; k < polytope->dimension; k++)
        if (column_of[k] >= 0)
            dictionary.nonbasic[column_of[k]] = k;
    for (int i = 0; i < polytope->row_count; i++) {
        const struct polytope_row *row = &polytope->rows[i];

        dictionary.basic[i] = polytope->dimension + i;
        for (size_t at = row->first; at < row->first + (size_t)row->count; at++)
            if (column_of[polytope->entries[at].index] >= 0)
                dictionary_column(&dictionary, column_of[polytope->entries[at].index])[i] +=
                    polytope->entries[at].value;
    }
    free(column_of);
    return dictionary;
}

/* Lowers each non-basic quantity until it is 0, or a basic one is and takes its place. */
static void slide_to_vertex(struct dictionary *dictionary, const double *point)
{
    for (int c = 0; c < dictionary->columns; c++) {
        double level = point[dictionary->nonbasic[c]], step;
        int row = blocking_row(dictionary, dictionary->values, c, -1, &step);

        lanes_add_multiple(dictionary->values, -fmin(step, level), dictionary_column(dictionary, c),
                           dictionary->stride);
        if (step < level - NUDGE / 100) {
            dictionary->values[row] = 0;
            pivot(dictionary, row, c);
            dictionary->values[row] = level - step;
        } else if (step < level) {
            lanes_add_multiple(dictionary->values, step - level, dictionary_column(dictionary, c),
                               dictionary->stride);
        }
    }
}

struct dictionary dictionary_at_vertex(const struct polytope *polytope)
{
    struct dictionary dictionary = first_dictionary(polytope);
    struct random random = random_start(0, 0);

    for (int i = 0; i < polytope->row_count; i++)
        if (polytope->rows[i].is_equation)
            dictionary_hold(&dictionary, polytope->dimension + i);
    for (int i = 0; i < dictionary.rows; i++) {
        int row = dictionary.basic[i] - polytope->dimension;

        dictionary.values[i] = row < 0 ? polytope->point[dictionary.basic[i]]
                                       : polytope_slack(polytope, row, polytope->point);
    }
    slide_to_vertex(&dictionary, polytope->point);
    for (int i = 0; i < dictionary.rows; i++)
        dictionary.nudged[i] = fmax(0, dictionary.values[i]) + NUDGE * (1 + random_unit(&random));
    for (int c = 0; c < dictionary.columns; c++)
        dictionary.norms[c] = 1 + lanes_add_multiple(dictionary_column(&dictionary, c), 0,
                                                     dictionary.values, dictionary.stride);
    return dictionary;
}

void dictionary_price(struct dictionary *dictionary, const double *cost, int costed)
{
    for (int c = 0; c < dictionary->columns; c++)
        dictionary->costs[c] = dictionary->nonbasic[c] < costed ? cost[dictionary->nonbasic[c]] : 0;
    for (int i = 0; i < dictionary->rows; i++) {
        double price = dictionary->basic[i] < costed ? cost[dictionary->basic[i]] : 0;

        for (int c = 0; price != 0 && c < dictionary->columns; c++)
            dictionary->costs[c] += price * dictionary_column(dictionary, c)[i];
    }
}

static int steepest_column(const struct dictionary *dictionary)
{
    double best_gain = 0, best_norm = 1;
    int best = -1;

    for (int c = 0; c < dictionary->columns; c++) {
        double cost = dictionary->costs[c], gain = -cost * fabs(cost);

        if (gain * best_norm > best_gain * dictionary->norms[c] && cost < -POLYTOPE_ZERO / 10 &&
            !dictionary->frozen[c]) {
            best = c;
            best_gain = gain;
            best_norm = dictionary->norms[c];
        }
    }
    return best;
}

bool dictionary_minimise(struct dictionary *dictionary)
{
    for (int left = PIVOTS_PER_LINE * (dictionary->rows + dictionary->columns); left >= 0; left--) {
        int column = steepest_column(dictionary);
        double step;

        if (column < 0)
            return true;
        int row = blocking_row(dictionary, dictionary->nudged, column, 1, &step);
        if (row < 0)
            return false;
        dictionary->nudged[row] = fmax(0, dictionary->nudged[row]);
        pivot(dictionary, row, column);
    }
    return false;
}

void dictionary_read(const struct dictionary *dictionary, double *quantities, int count)
{
    memset(quantities, 0, (size_t)count * sizeof *quantities);
    for (int i = 0; i < dictionary->rows; i++)
        if (dictionary->basic[i] < count)
            quantities[dictionary->basic[i]] = dictionary->values[i];
}
