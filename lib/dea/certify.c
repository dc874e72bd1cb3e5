/* Proof by duality. An answer is optimal at a level if it is feasible, if no column that the levels
 * before leave open has a negative reduced cost, and if it costs just what the duals promise.
 * Every comparison is written so that a NaN fails it. */
#include "core/real.h"
#include "dea/check.h"
#include "dea/unroll.h"

#include <assert.h>
#include <float.h>

/* Shares of the size of a sum's terms; the floors are shares of the largest dual or cost. */
#define ERROR_SHARE 1e-8
#define ERROR_FLOOR 1e-10
#define OPEN_SHARE 1e-10
#define OPEN_FLOOR 1e-13

/* Members are first priced in single precision, with weights whose sizes add up to 1. For each row,
 * this is well above the rounding error of a member's price, and of a page's bound. */
#define MEMBER_ROUNDING (4 * FLT_EPSILON)
#define PAGE_ROUNDING (64 * FLT_EPSILON)

struct claim {
    const struct programme *programme;
    const struct answer *answer;
    double per_size[DEA_MAX_ROWS];
    double scales[DEA_LEVELS];
    double terms[DEA_MAX_ROWS]; /* the size of what the answer adds up in each row */
};

static bool meets_rows(const struct programme *programme, const struct answer *answer,
                       double *terms)
{
    const struct hull *hull = programme->hull;
    double sums[DEA_MAX_ROWS];
    bool ok = true;

    for (int row = 0; row < programme->rows; row++) {
        sums[row] = -programme->rhs[row];
        terms[row] = programme->sizes[row];
    }
    for (int k = 0; k < programme->column_count + answer->member_count; k++) {
        int m = k - programme->column_count;
        double value = m < 0 ? answer->values[k] : answer->lambdas[m];

        if (value == 0)
            continue;
        const double *entries =
            m < 0 ? programme->columns[k].entries : hull_point(hull, answer->members[m]);
        ok &= value > 0 || k == programme->free_column;
        ok &= m < 0 || hull->units[answer->members[m]] != programme->left_out;
        for (int row = 0; row < programme->rows && (m < 0 || row < hull->rows); row++) {
            sums[row] += value * entries[row];
            terms[row] += fabs(value * entries[row]);
        }
    }
    for (int row = 0; row < programme->rows; row++)
        ok &= fabs(sums[row]) <= ERROR_SHARE * terms[row] && terms[row] < INFINITY;
    return ok;
}

bool dea_is_feasible(const struct programme *programme, const struct answer *answer)
{
    double terms[DEA_MAX_ROWS];

    return meets_rows(programme, answer, terms);
}

static double norm_of(const struct claim *claim, const double *entries, int length)
{
    double norm = 0;

    for (int row = 0; row < length; row++)
        norm = greater(norm, fabs(entries[row]) * claim->per_size[row]);
    return norm;
}

static bool cannot_improve(const struct claim *claim, const double *costs, const double *entries,
                           int length, bool is_free)
{
    double norm = norm_of(claim, entries, length);

    for (int level = 0; level < claim->programme->levels; level++) {
        const double *duals = claim->answer->duals[level];
        double reduced_cost = costs ? costs[level] : 0, terms = fabs(reduced_cost);
        double scale = claim->scales[level] * norm;

        for (int row = 0; row < length; row++) {
            reduced_cost -= duals[row] * entries[row];
            terms += fabs(duals[row] * entries[row]);
        }
        double gain = is_free ? fabs(reduced_cost) : -reduced_cost;
        if (!(gain <= ERROR_SHARE * terms + ERROR_FLOOR * scale))
            return false;
        if (!is_free && reduced_cost > OPEN_SHARE * terms + OPEN_FLOOR * scale)
            break;
    }
    return true;
}

static bool member_cannot_improve(const struct claim *claim, int member)
{
    const struct hull *hull = claim->programme->hull;

    return member >= hull->count || hull->units[member] == claim->programme->left_out ||
           cannot_improve(claim, NULL, hull_point(hull, member), hull->rows, false);
}

typedef float vector __attribute__((vector_size(LEDGER_LANES * sizeof(float))));
typedef int32_t vector_bits __attribute__((vector_size(sizeof(vector))));
typedef uint64_t vector_words __attribute__((vector_size(sizeof(vector))));

#define PAGE_VECTORS (PATCH_SIZE / LEDGER_LANES)
#define NEGATIVE_PART(values) ((vector)((vector_bits)(values) & (vector_bits)(values) >> 31))

/* A set with a bit for each lane whose sign is negative. */
ALWAYS_INLINE unsigned negative_lanes(const vector *values)
{
    vector_words words =
        (vector_words)((vector_bits)*values >> 31 & (vector_bits){1, 2, 4, 8, 16, 32, 64, 128});
    uint64_t both = words[0] | words[1] | words[2] | words[3];

    return (unsigned)(both | both >> 32);
}

ALWAYS_INLINE bool page_cannot_improve(int rows, const struct claim *claim, const float *weights,
                                       int page)
{
    const vector *at =
        (const vector *)claim->programme->hull->ledger->pages + (size_t)page * rows * PAGE_VECTORS;
    vector sums[PAGE_VECTORS], signs = {0};

    for (int part = 0; part < PAGE_VECTORS; part++) {
        sums[part] = (vector){0} - (float)rows * MEMBER_ROUNDING;
        for (int row = 0; row < rows; row++)
            sums[part] += at[row * PAGE_VECTORS + part] * weights[row];
        signs = (vector)((vector_bits)signs | (vector_bits)sums[part]);
    }
    if (!negative_lanes(&signs))
        return true;
    uint64_t close = 0;
    for (int part = 0; part < PAGE_VECTORS; part++)
        close |= (uint64_t)negative_lanes(&sums[part]) << part * LEDGER_LANES;
    for (; close; close &= close - 1)
        if (!member_cannot_improve(claim, page * PATCH_SIZE + __builtin_ctzll(close)))
            return false;
    return true;
}

/* For any a: weights * x = weights * corner + a * height + (weights - a * normal) * (x - corner).
 * A bit is set for each of the pages side by side where that can be near 0 or below. */
ALWAYS_INLINE unsigned doubtful_pages(int rows, const float *weights, const vector *outline)
{
    vector a = {0}, least = (vector){0} - (float)rows * PAGE_ROUNDING;

    for (int row = 0; row < rows; row++) {
        least += outline[3 * row] * weights[row];
        a += outline[3 * row + 2] * weights[row];
    }
    for (int row = 0; row < rows; row++, outline += 3) {
        vector rest = weights[row] - a * outline[2];

        least += NEGATIVE_PART(rest) * outline[1];
    }
    least += a * outline[0] + NEGATIVE_PART(a) * outline[1];
    return negative_lanes(&least);
}

#define PAGES_AT_ONCE 64

ALWAYS_INLINE bool pages_cannot_improve(int rows, const struct claim *claim, const float *weights)
{
    const vector *outline = (const vector *)claim->programme->hull->ledger->outlines;
    int pages = hull_patches(claim->programme->hull);

    for (int first = 0; first < pages; first += PAGES_AT_ONCE) {
        int count = pages - first < PAGES_AT_ONCE ? pages - first : PAGES_AT_ONCE;
        uint64_t doubtful = outline ? 0 : UINT64_MAX;

        for (int k = 0; outline && k < count; k += LEDGER_LANES, outline += 3 * rows + 2)
            doubtful |= (uint64_t)doubtful_pages(rows, weights, outline) << k;
        for (doubtful &= UINT64_MAX >> (PAGES_AT_ONCE - count); doubtful; doubtful &= doubtful - 1)
            if (!page_cannot_improve(rows, claim, weights, first + __builtin_ctzll(doubtful)))
                return false;
    }
    return true;
}

VECTORISED static bool no_member_improves(const struct claim *claim)
{
    const struct hull *hull = claim->programme->hull;
    const double *duals = claim->answer->duals[0];
    float weights[DEA_MAX_ROWS] = {0};
    double total = DBL_MIN;

    for (int row = 0; row < hull->rows; row++)
        total += fabs(duals[row]) * hull_yardstick(hull, row);
    for (int row = 0; row < hull->rows; row++)
        weights[row] = (float)(-duals[row] * hull_yardstick(hull, row) / total);
    return WITH_ROWS(hull->rows, pages_cannot_improve, claim, weights);
}

static void measure_scales(struct claim *claim)
{
    const struct programme *programme = claim->programme;

    for (int level = 0; level < DEA_LEVELS; level++)
        claim->scales[level] = 0;
    for (int row = 0; row < programme->rows; row++) {
        claim->per_size[row] = 1 / programme->sizes[row];
        for (int level = 0; level < programme->levels; level++)
            claim->scales[level] =
                greater(claim->scales[level],
                        fabs(claim->answer->duals[level][row]) * programme->sizes[row]);
    }
    for (int c = 0; c < programme->column_count; c++) {
        const struct own_column *column = &programme->columns[c];
        double norm = norm_of(claim, column->entries, programme->rows);

        for (int level = 0; norm > 0 && level < programme->levels; level++)
            if (fabs(column->costs[level]) > claim->scales[level] * norm)
                claim->scales[level] = fabs(column->costs[level]) / norm;
    }
}

static bool has_no_gap(const struct claim *claim, int level)
{
    const struct programme *programme = claim->programme;
    double gap = 0, terms = 0, bulk = 0;

    for (int c = 0; c < programme->column_count; c++) {
        gap += programme->columns[c].costs[level] * claim->answer->values[c];
        terms += fabs(programme->columns[c].costs[level] * claim->answer->values[c]);
    }
    for (int row = 0; row < programme->rows; row++) {
        gap -= claim->answer->duals[level][row] * programme->rhs[row];
        bulk = greater(bulk, claim->terms[row] * claim->per_size[row]);
        terms += fabs(claim->answer->duals[level][row]) * claim->terms[row];
    }
    return fabs(gap) <= ERROR_SHARE * terms + ERROR_FLOOR * claim->scales[level] * bulk &&
           terms < INFINITY;
}

bool dea_is_optimal(const struct programme *programme, const struct answer *answer)
{
    struct claim claim;
    bool ok = meets_rows(programme, answer, claim.terms);

    assert(programme->levels <= DEA_LEVELS);
    claim.programme = programme;
    claim.answer = answer;
    measure_scales(&claim);
    for (int level = 0; ok && level < programme->levels; level++)
        ok = has_no_gap(&claim, level);
    for (int c = 0; ok && c < programme->column_count; c++)
        ok = cannot_improve(&claim, programme->columns[c].costs, programme->columns[c].entries,
                            programme->rows, c == programme->free_column);
    return ok && no_member_improves(&claim);
}
