/* The steps of the simplex method. */
#include "dea/pivot.h"

#include "core/real.h"

#include <float.h>

/* A pivot this much smaller than the largest entry of its column is taken for rounding error. */
#define PIVOT_TOLERANCE 1e-11
#define STEADY_PIVOT 1e-4

/* How far a value may fall below zero so that a larger pivot can be had. */
#define VALUE_TOLERANCE 1e-13

/* Basic columns whose reduced costs have drifted this far from zero call for better duals. */
#define DRIFT_TOLERANCE 4e-15
#define MAX_CORRECTIONS 2

/* Adds the duals that give each basic column this much more. */
static void raise_duals(struct simplex *simplex, const double *amounts)
{
    for (int place = 0; place < simplex->rows; place++) {
        double amount = amounts[simplex->basis[place]];

        for (int row = 0; amount != 0 && row < simplex->rows; row++)
            simplex->duals[row] += amount * simplex->inverse[row * simplex->height + place];
    }
}

static void compute_duals(struct simplex *simplex)
{
    for (int row = 0; row < simplex->rows; row++)
        simplex->duals[row] = 0;
    raise_duals(simplex, simplex->costs);
}

void dea_simplex_set_costs(struct simplex *simplex, int level, double weight)
{
    const struct own_column *columns = simplex->programme->columns;
    double largest = simplex->is_basic[simplex->artificial];

    simplex->costs[simplex->artificial] = largest;
    for (int c = 0; c < simplex->artificial; c++) {
        simplex->costs[c] = weight * columns[c].costs[level] * simplex->column_scales[c];
        largest = greater(largest, fabs(simplex->costs[c]));
    }
    simplex->largest_cost = largest;
    compute_duals(simplex);
}

ALWAYS_INLINE double largest_dual(int rows, const struct simplex *simplex)
{
    double largest = simplex->largest_cost;

    for (int row = 0; row < rows; row++)
        largest = greater(largest, fabs(simplex->duals[row]));
    return largest;
}

double dea_simplex_dual_size(const struct simplex *simplex)
{
    return largest_dual(simplex->rows, simplex);
}

double dea_simplex_objective(const struct simplex *simplex)
{
    double sum = 0;

    for (int place = 0; place < simplex->rows; place++)
        sum += simplex->costs[simplex->basis[place]] * simplex->values[place];
    return sum;
}

/* Computes all reduced costs, and returns the column with the least that is not barred. */
ALWAYS_INLINE int price(int rows, struct simplex *simplex)
{
    lanes least = {0}, where = {0}, columns = {0, 1, 2, 3};
    double duals[DEA_MAX_ROWS];
    int count = simplex->count, width = simplex->width;

    for (int row = 0; row < rows; row++)
        duals[row] = simplex->duals[row];
    for (int c = 0; c < count; c += LANES, columns += LANES) {
        lanes sum = LANES_AT(simplex->costs + c);

        for (int row = 0; row < rows; row++)
            sum -= LANES_AT(simplex->matrix + row * width + c) * duals[row];
        LANES_AT(simplex->reduced_costs + c) = sum;
        sum += LANES_AT(simplex->bars + c);
        lane_mask less = sum < least;
        least = LANES_PICK(less, sum, least);
        where = LANES_PICK(less, columns, where);
    }
    int low = least[1] < least[0], high = 2 + (least[3] < least[2]);
    return (int)where[least[high] < least[low] ? high : low];
}

static double term_sizes(const struct simplex *simplex, int column)
{
    double sum = fabs(simplex->costs[column]);

    for (int row = 0; row < simplex->rows; row++)
        sum += fabs(simplex->duals[row] * simplex->matrix[row * simplex->width + column]);
    return sum;
}

static bool gains(const struct simplex *simplex, int column, double dual_size)
{
    double gain = -simplex->reduced_costs[column] - simplex->bars[column] - GAIN_FLOOR * dual_size;

    return gain > 0 && !simplex->is_basic[column] &&
           gain > GAIN_TOLERANCE * term_sizes(simplex, column);
}

ALWAYS_INLINE bool has_drifted(int rows, const struct simplex *simplex, double dual_size)
{
    double worst = 0;

    for (int place = 0; place < rows; place++)
        worst = greater(worst, fabs(simplex->reduced_costs[simplex->basis[place]]));
    return worst > DRIFT_TOLERANCE * dual_size;
}

/* Dantzig's rule while the gain is plain; near the optimum, a careful look. -1 for none. */
ALWAYS_INLINE int entering_column(int rows, struct simplex *simplex)
{
    for (int corrections = 0;; corrections++) {
        int best = price(rows, simplex);
        double dual_size = largest_dual(rows, simplex);
        double gain = -simplex->reduced_costs[best] - simplex->bars[best];

        if (gain > TIE_TOLERANCE * dual_size && !simplex->is_basic[best])
            return best;
        if (corrections < MAX_CORRECTIONS && has_drifted(rows, simplex, dual_size)) {
            raise_duals(simplex, simplex->reduced_costs);
            continue;
        }
        for (int c = 0; gain > GAIN_FLOOR * dual_size && c < simplex->count; c++)
            if (gains(simplex, c, dual_size))
                return c;
        return -1;
    }
}

/* Harris's two passes; the nudges decide among ties. -1 if nothing limits the step. */
ALWAYS_INLINE int leaving_place(int rows, const struct simplex *simplex)
{
    const double *pivots = simplex->pivot_column, *values = simplex->values;
    double largest = 0, limit = INFINITY, least_nudge = INFINITY;
    uint64_t limiting = 0, tied = 0;
    int chosen = -1;

    for (int place = 0; place < rows; place++)
        largest = greater(largest, fabs(pivots[place]));
    for (int place = 0; place < rows; place++)
        limiting |= (uint64_t)((pivots[place] > PIVOT_TOLERANCE * largest) &
                               (simplex->basis[place] != simplex->programme->free_column))
                    << place;
    for (uint64_t rest = limiting; rest; rest &= rest - 1) {
        int place = __builtin_ctzll(rest);

        limit = lesser(limit, (greater(values[place], 0) + VALUE_TOLERANCE) / pivots[place]);
    }
    limit *= 1 + 4 * DBL_EPSILON;
    for (int place = 0; place < rows; place++)
        tied |= (uint64_t)(values[place] <= limit * pivots[place]) << place;
    tied &= limiting;
    if (tied && !(tied & (tied - 1)))
        return __builtin_ctzll(tied);
    for (; tied; tied &= tied - 1) {
        int place = __builtin_ctzll(tied);
        double nudge = simplex->nudges[place] / pivots[place];

        if (simplex->basis[place] == simplex->artificial)
            return place;
        nudge = values[place] > VALUE_TOLERANCE ? nudge : fabs(nudge);
        if (nudge < least_nudge) {
            least_nudge = nudge;
            chosen = place;
        }
    }
    return chosen;
}

/* A pivot far from 1 enters or leaves a nearly singular basis, and costs the inverse its digits. */
ALWAYS_INLINE bool pivot(int rows, struct simplex *simplex, int column, int place)
{
    double reduced_cost = simplex->reduced_costs[column], size = simplex->pivot_column[place];

    simplex->values[place] = greater(simplex->values[place], 0);
    exchange(rows, simplex, column, place);
    simplex->pivots++;
    if (size > STEADY_PIVOT && size < 1 / STEADY_PIVOT) {
        for (int row = 0; row < rows; row++)
            simplex->duals[row] += reduced_cost * simplex->inverse[row * WHOLE_LANES(rows) + place];
        return true;
    }
    if (!dea_simplex_invert(simplex))
        return false;
    compute_duals(simplex);
    return true;
}

ALWAYS_INLINE enum outcome optimise(int rows, struct simplex *simplex, double enough)
{
    while (simplex->pivots_left-- > 0) {
        if (enough > -INFINITY && dea_simplex_objective(simplex) < enough)
            return OUTCOME_ENOUGH;
        int column = entering_column(rows, simplex);
        if (column < 0)
            return OUTCOME_OPTIMAL;
        express(rows, simplex, column);
        int place = leaving_place(rows, simplex);
        if (place < 0)
            return OUTCOME_UNBOUNDED;
        bool now_feasible = simplex->basis[place] == simplex->artificial;
        if (!pivot(rows, simplex, column, place))
            break;
        if (now_feasible)
            return OUTCOME_ENOUGH;
    }
    return OUTCOME_FAILED;
}

VECTORISED enum outcome dea_simplex_optimise(struct simplex *simplex, double enough)
{
    return WITH_ROWS(simplex->rows, optimise, simplex, enough);
}

void dea_simplex_keep_optimum(struct simplex *simplex)
{
    double floor = TIE_FLOOR * dea_simplex_dual_size(simplex);

    for (int c = 0; c < simplex->count; c++)
        if (!simplex->is_basic[c] &&
            (c >= simplex->artificial ||
             simplex->reduced_costs[c] > floor + TIE_TOLERANCE * term_sizes(simplex, c)))
            simplex->bars[c] = INFINITY;
}
