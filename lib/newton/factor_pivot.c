/* The rules that modify a pivot. None touches a matrix that is positive definite to working
 * precision, however it is scaled. */
#include "newton/factor.h"

#include "core/real.h"

/* Schnabel and Eskow's tau, the cube root of the machine's precision. */
#define TAU 6e-6

/* A pivot this far below zero, as a share of the numbers that made it, is not rounding error. */
#define NEGATIVE 1e-12

/* In their first phase, an ordinary step is taken as long as it leaves the diagonal positive. */
static bool is_safe_step(struct newton_attempt *attempt, const double *column, const int *rows,
                         int count)
{
    for (int r = 1; r < count; r++) {
        double *remaining = &attempt->factor->remaining[rows[r]];

        *remaining -= column[r] * column[r] / column[0];
        if (*remaining < -NEGATIVE * fabs(newton_diagonal(attempt, rows[r])))
            return false;
    }
    return true;
}

/* In the second, the pivot dominates its column, so that Gershgorin's bounds grow no worse. */
static double dominant_pivot(const struct newton_attempt *attempt, const double *column, int count)
{
    double sum = 0;

    for (int r = 1; r < count; r++)
        sum += fabs(column[r]);
    return greater(greater(column[0], sum), TAU * attempt->gamma);
}

double newton_pivot(struct newton_attempt *attempt, const double *column, const int *rows,
                    int count)
{
    struct newton_factor *factor = attempt->factor;
    int k = rows[0];
    double own = column[0], diagonal = newton_diagonal(attempt, k) + factor_shift(attempt, k),
           pivot = own;
    double scale = greater(fabs(diagonal), fabs(diagonal - own)), theta = 0;
    bool is_sound = own > PIVOT_NOISE * scale, is_negative = !(own >= -NEGATIVE * scale);

    for (int r = 1; r < count; r++)
        theta = greater(theta, fabs(column[r]));
    if (!is_sound && attempt->keeps_zeros && !is_negative && theta == 0)
        return own;
    if (is_negative && attempt->spare_negatives > 0 &&
        theta * theta <= -own * attempt->beta_squared) {
        attempt->spare_negatives--;
        return own;
    }
    if (!is_sound)
        pivot = scale > 0 ? greater(fabs(own), PIVOT_FLOOR * scale)
                          : newton_fallback(attempt->matrix, factor_variable(factor, k));
    if (attempt->rule == RULE_SHIFT && (is_negative || (scale == 0 && theta > 0)))
        return NAN;
    if (factor_holds(attempt, k))
        return own;
    if (attempt->rule == RULE_GILL_MURRAY && theta * theta > pivot * attempt->beta_squared)
        pivot = theta * theta / attempt->beta_squared;
    if (attempt->rule == RULE_SCHNABEL_ESKOW) {
        attempt->is_second_phase =
            attempt->is_second_phase || !is_sound || !is_safe_step(attempt, column, rows, count);
        if (attempt->is_second_phase && dominant_pivot(attempt, column, count) > 0)
            pivot = dominant_pivot(attempt, column, count);
    }
    double added = pivot - own + factor_shift(attempt, k);
    if (added != 0)
        newton_factor_vector(factor, &factor->added)[k] = added;
    factor->largest_added = greater(factor->largest_added, added);
    return pivot;
}
