/* Bands and arrows: a matrix with short columns that fills nothing. L has the pattern of H, and
 * plain elimination in place is several times as quick as panels. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "newton/factor.h"

/* Columns are copied just before they are needed, so many at a time, and so stay in the cache. */
#define STRETCH 256

static void load(const struct newton_attempt *attempt, int first, int end)
{
    const struct newton_factor *factor = attempt->factor;
    const struct sparse *lower = &attempt->matrix->hessian->lower;
    const bool *held = attempt->matrix->held;

    memcpy(&factor->values[lower->start[first]], &lower->value[lower->start[first]],
           (size_t)(lower->start[end] - lower->start[first]) * sizeof(double));
    newton_load_step(attempt->matrix, first, end);
    for (int k = first; attempt->shift > 0 && k < end; k++)
        factor->values[lower->start[k]] += factor_shift(attempt, k);
    for (int k = first; held && k < end; k++)
        for (int at = lower->start[k]; at < lower->start[k + 1]; at++)
            if (held[k] || held[lower->row[at]])
                factor->values[at] = lower->row[at] == k;
}

/* The factor's arrays, where the compiler can keep them in registers. */
struct arrays {
    const int *start, *row;
    double *values, *step;
};

static struct arrays arrays_of(const struct newton_attempt *attempt)
{
    const struct newton_factor *factor = attempt->factor;

    return (struct arrays){factor->pattern.start, factor->pattern.row, factor->values,
                           attempt->matrix->step};
}

/* Takes column k, with `count` entries below its pivot, out of the later ones and the step. Where
 * all rows but the last follow k without a gap, only that one has to be looked for. Returns the new
 * diagonal entry of the first row. */
ALWAYS_INLINE double eliminate(struct arrays in, int k, double pivot, int count, bool is_band)
{
    const int *rows = in.row + in.start[k] + 1;
    double *column = in.values + in.start[k] + 1, entries[THIN_COLUMN], known = in.step[k];
    double diagonal = 0;

#pragma GCC unroll 5
    for (int i = 0; i < count; i++)
        entries[i] = column[i];
#pragma GCC unroll 5
    for (int i = 0; i < count; i++) {
        double multiplier = column[i] = entries[i] / pivot;
        ptrdiff_t target = in.start[rows[i]];

#pragma GCC unroll 5
        for (int j = i; j < count; j++, target++) {
            while (j > i && (!is_band || j == count - 1) && in.row[target] != rows[j])
                target++;
            in.values[target] -= multiplier * entries[j];
            diagonal = j == 0 ? in.values[target] : diagonal;
        }
        in.step[rows[i]] -= multiplier * known;
    }
    return diagonal;
}

NEVER_INLINE static double eliminate_any(const struct newton_attempt *attempt, int k, double pivot,
                                         int count)
{
    return eliminate(arrays_of(attempt), k, pivot, count, false);
}

/* Each usual length has code of its own, without loops. */
ALWAYS_INLINE double eliminate_column(const struct newton_attempt *attempt, struct arrays in, int k,
                                      double pivot, int count)
{
    if (count == 1)
        return eliminate(in, k, pivot, 1, true);
    if (count == 2)
        return eliminate(in, k, pivot, 2, true);
    if (count > 5 || in.row[in.start[k + 1] - 2] != k + count - 1)
        return eliminate_any(attempt, k, pivot, count);
    if (count == 3)
        return eliminate(in, k, pivot, 3, true);
    return count == 4 ? eliminate(in, k, pivot, 4, true) : eliminate(in, k, pivot, 5, true);
}

static bool eliminate_stretch(struct newton_attempt *attempt, int first, int end)
{
    struct newton_factor *factor = attempt->factor;
    struct arrays in = arrays_of(attempt);
    const double *given = attempt->matrix->hessian->lower.value;
    bool is_plain = attempt->rule == RULE_SHIFT && attempt->shift == 0 && factor->rank == 0;
    double next = 0; /* the next pivot, which is at hand sooner than it is in memory */
    bool has_next = false;

    for (int k = first; k < end; k++) {
        int at = in.start[k], count = in.start[k + 1] - at;
        double pivot = has_next ? next : in.values[at];

        if (__builtin_expect(!is_plain || !(pivot > PIVOT_NOISE * fabs(given[at])), false)) {
            pivot = newton_pivot(attempt, &in.values[at], &in.row[at], count);
            if (isnan(pivot))
                return false;
        }
        factor->pivots[k] = pivot;
        has_next = count > 1 && pivot != 0;
        if (has_next) {
            next = eliminate_column(attempt, in, k, pivot, count - 1);
            has_next = in.row[at + 1] == k + 1;
        }
    }
    return true;
}

bool newton_eliminate_thin(struct newton_attempt *attempt)
{
    int n = attempt->factor->n, tail = (int)larger(n - THIN_COLUMN, 0);

    load(attempt, tail, n);
    for (int first = 0, loaded = 0; first < n; first += STRETCH) {
        int end = (int)smaller(first + STRETCH, n);
        int needed = (int)smaller(end + attempt->factor->reach, tail);

        load(attempt, loaded, needed);
        loaded = needed;
        if (!eliminate_stretch(attempt, first, end))
            return false;
    }
    return true;
}

void newton_solve_thin_lower(const struct newton_factor *factor, double *vector)
{
    const int *start = factor->pattern.start, *row = factor->pattern.row;

    for (int k = 0; k < factor->n; k++) {
        double known = vector[k];

        for (int at = start[k] + 1; at < start[k + 1]; at++)
            vector[row[at]] -= factor->values[at] * known;
    }
}

void newton_solve_thin_upper(const struct newton_factor *factor, const double *pivots,
                             double *vector)
{
    const int *start = factor->pattern.start, *row = factor->pattern.row;
    const double *values = factor->values;
    double sum = 0;

    for (int k = factor->n - 1; k >= 0; k--) {
        int first = start[k] + 1, at = start[k + 1] - 1;
        double next = sum;

        sum = pivots ? vector[k] / pivots[k] : vector[k];
        for (; at > first; at--)
            sum -= values[at] * vector[row[at]];
        /* The next variable is at hand sooner than it is in memory. */
        if (at == first)
            sum -= values[at] * (row[at] == k + 1 ? next : vector[row[at]]);
        vector[k] = sum;
    }
}
