/* Bands and arrows: a matrix with short columns that fills nothing. L has the pattern of H, and
 * plain elimination in place is several times as quick as panels. */
#include "core/memory.h"
#include "newton/factor.h"

#define STRETCH 256

static void load(const struct newton_attempt *attempt)
{
    const struct newton_factor *factor = attempt->factor;
    const struct sparse *lower = &attempt->matrix->hessian->lower;
    const bool *held = attempt->matrix->held;

    /* In stretches, so that the diagonal is still in the cache when it is put aside. */
    for (int first = 0; first < lower->n; first += STRETCH) {
        int end = first + STRETCH < lower->n ? first + STRETCH : lower->n, at = lower->start[first];

        memcpy(&factor->values[at], &lower->value[at],
               (size_t)(lower->start[end] - at) * sizeof(double));
        for (int k = first; k < end; k++)
            factor->pivots[k] = lower->value[lower->start[k]];
    }
    for (int k = 0; attempt->shift > 0 && k < lower->n; k++)
        factor->values[lower->start[k]] += factor_shift(attempt, k);
    for (int k = 0; held && k < lower->n; k++)
        for (int at = lower->start[k]; at < lower->start[k + 1]; at++)
            if (held[k] || held[lower->row[at]])
                factor->values[at] = lower->row[at] == k;
}

bool newton_eliminate_thin(struct newton_attempt *attempt)
{
    struct newton_factor *factor = attempt->factor;
    const int *start = factor->pattern.start, *row = factor->pattern.row;

    bool is_plain = attempt->rule == RULE_SHIFT && attempt->shift == 0 && factor->rank == 0;
    double *values = factor->values;

    load(attempt);
    for (int k = 0; k < factor->n; k++) {
        int first = start[k], end = start[k + 1];
        double pivot = values[first];

        if (is_plain && pivot > PIVOT_NOISE * fabs(factor->pivots[k]))
            factor->added[k] = 0;
        else if (isnan(pivot = newton_pivot(attempt, &values[first], &row[first], end - first)))
            return false;
        factor->pivots[k] = pivot;
        for (int at = first + 1; pivot != 0 && at < end; at++) {
            double multiplier = values[at] / pivot;
            int target = start[row[at]];

            values[target++] -= multiplier * values[at];
            for (int other = at + 1; other < end; other++) {
                while (row[target] != row[other])
                    target++;
                values[target++] -= multiplier * values[other];
            }
            values[at] = multiplier;
        }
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

void newton_solve_thin_upper(const struct newton_factor *factor, double *vector)
{
    const int *start = factor->pattern.start, *row = factor->pattern.row;

    for (int k = factor->n - 1; k >= 0; k--) {
        double sum = vector[k];

        for (int at = start[k + 1] - 1; at > start[k]; at--)
            sum -= factor->values[at] * vector[row[at]];
        vector[k] = sum;
    }
}
