/* Loading a programme into the simplex method, its first basis, and reading the last. */
#include "core/memory.h"
#include "core/real.h"
#include "dea/pivot.h"

#include <float.h>

/* A first basis takes only sound pivots, unless it cannot be filled with them. */
#define SOUND_PIVOT 1e-3
#define LEAST_PIVOT 1e-11

/* Members that a start without any gets, so that the first basis has some to choose from. */
#define FIRST_MEMBERS 4

/* A solve takes a few pivots for each row; far more means that it is stuck. */
#define PIVOTS_PER_ROW 200

ALWAYS_INLINE void store_scaled(int length, struct simplex *simplex, int column,
                                const double *entries)
{
    double scaled[DEA_MAX_ROWS], largest = 0;
    int width = simplex->width;

    for (int row = 0; row < length; row++) {
        scaled[row] = entries[row] * simplex->row_scales[row];
        largest = greater(largest, fabs(scaled[row]));
    }
    double scale = largest > 0 ? 1 / largest : 1;
    for (int row = 0; row < length; row++)
        simplex->matrix[row * width + column] = scaled[row] * scale;
    simplex->column_scales[column] = scale;
}

static void store_column(struct simplex *simplex, int column, const double *entries, int length)
{
    WITH_ROWS(length, store_scaled, simplex, column, entries);
    for (int row = length; row < simplex->rows; row++)
        simplex->matrix[row * simplex->width + column] = 0;
    simplex->costs[column] = simplex->bars[column] = 0;
    simplex->is_basic[column] = false;
}

/* Pricing reads whole lanes, so the columns that fill up the last are empty and barred. */
static int new_column(struct simplex *simplex)
{
    int column = simplex->count++;

    if (column % LANES == 0) {
        LANES_AT(simplex->costs + column) = (lanes){0};
        LANES_AT(simplex->bars + column) = (lanes){0} + INFINITY;
        for (int row = 0; row < simplex->rows; row++)
            LANES_AT(simplex->matrix + row * simplex->width + column) = (lanes){0};
    }
    return column;
}

static int place_in_pool(struct simplex *simplex)
{
    if (simplex->count < simplex->width)
        return new_column(simplex);
    do {
        if (++simplex->next_victim == simplex->width)
            simplex->next_victim = simplex->artificial + 1;
    } while (simplex->is_basic[simplex->next_victim]);
    return simplex->next_victim;
}

static int pool_member(struct simplex *simplex, int member)
{
    const struct hull *hull = simplex->programme->hull;

    if (hull->units[member] == simplex->programme->left_out)
        return -1;
    int column = place_in_pool(simplex);
    store_column(simplex, column, hull_point(hull, member), hull->rows);
    simplex->members[column] = member;
    return column;
}

void dea_simplex_offer(struct simplex *simplex, int member)
{
    pool_member(simplex, member);
}

/* The basis of the unit vectors, with every place vacant. */
static void vacate(struct simplex *simplex)
{
    int rows = simplex->rows, height = simplex->height;

    memset(simplex->inverse, 0, (size_t)rows * (size_t)height * sizeof *simplex->inverse);
    for (int row = 0; row < height; row++) {
        simplex->values[row] = row < rows ? simplex->rhs[row] : 0;
        simplex->nudges[row] = 0;
        simplex->basis[row] = -1;
    }
    for (int row = 0; row < rows; row++)
        simplex->inverse[row * height + row] = 1;
}

static void begin(struct simplex *simplex, const struct programme *programme)
{
    int rows = programme->rows, height = WHOLE_LANES(rows);

    simplex->programme = programme;
    simplex->rows = rows;
    simplex->height = height;
    simplex->count = 0;
    simplex->next_victim = simplex->artificial = programme->column_count;
    simplex->width = WHOLE_LANES(simplex->artificial + 1 + POOL_SIZE(rows));
    simplex->pivots_left = PIVOTS_PER_ROW * rows;
    for (int row = 0; row < rows; row++) {
        simplex->row_scales[row] = 1 / programme->sizes[row];
        simplex->rhs[row] = programme->rhs[row] * simplex->row_scales[row];
    }
    vacate(simplex);
    for (int c = 0; c < programme->column_count; c++)
        store_column(simplex, new_column(simplex), programme->columns[c].entries, rows);
    store_column(simplex, new_column(simplex), NULL, 0);
    simplex->bars[simplex->artificial] = INFINITY;
}

/* Gives the column the vacant place where its pivot is largest, if that is large enough. */
ALWAYS_INLINE bool take_seat(int rows, struct simplex *simplex, int column, double least_pivot)
{
    int chosen = -1;

    if (column < 0 || simplex->is_basic[column])
        return false;
    express(rows, simplex, column);
    for (int place = 0; place < rows; place++) {
        double size = simplex->basis[place] < 0 ? fabs(simplex->pivot_column[place]) : 0;

        chosen = size > least_pivot ? place : chosen;
        least_pivot = greater(least_pivot, size);
    }
    if (chosen >= 0)
        exchange(rows, simplex, column, chosen);
    return chosen >= 0;
}

VECTORISED static bool seat(struct simplex *simplex, int column, double least_pivot)
{
    return WITH_ROWS(simplex->rows, take_seat, simplex, column, least_pivot);
}

static bool is_in_basis(const struct start *start, int member)
{
    bool found = false;

    for (int k = 0; k < start->basis_count; k++)
        found |= start->basis[k] == ~member;
    return found;
}

static bool fill_basis(struct simplex *simplex, const struct start *start)
{
    const struct programme *programme = simplex->programme;
    int vacant = simplex->rows - seat(simplex, programme->free_column, LEAST_PIVOT);

    for (int k = 0; k < start->basis_count && vacant > 0; k++) {
        int name = start->basis[k];

        if (name < programme->column_count)
            vacant -= seat(simplex, name < 0 ? pool_member(simplex, ~name) : name, SOUND_PIVOT);
    }
    for (int k = 0; k < start->member_count && simplex->count < simplex->width; k++)
        if (!is_in_basis(start, start->members[k]))
            pool_member(simplex, start->members[k]);
    for (int k = 0; simplex->count <= simplex->artificial + FIRST_MEMBERS &&
                    start->member_count == 0 && k < programme->hull->count;
         k++)
        if (!is_in_basis(start, k))
            pool_member(simplex, k);
    for (int c = 0; c < simplex->count && vacant > 0; c++)
        vacant -= seat(simplex, c, SOUND_PIVOT);
    for (int c = 0; c < simplex->count && vacant > 0; c++)
        vacant -= seat(simplex, c, LEAST_PIVOT);
    return vacant == 0;
}

/* The artificial column is minus the sum of the basic columns whose values are negative. As it
 * enters it lifts them all, until the lowest reaches zero and leaves. */
static void lift_negative_values(struct simplex *simplex)
{
    double lowest = -VALUE_DUST;
    int leaving = -1;

    for (int place = 0; place < simplex->rows; place++) {
        int column = simplex->basis[place];
        bool negative =
            simplex->values[place] < -VALUE_DUST && column != simplex->programme->free_column;

        simplex->pivot_column[place] = negative ? -1 : 0;
        if (!negative)
            continue;
        for (int row = 0; row < simplex->rows; row++)
            simplex->matrix[row * simplex->width + simplex->artificial] -=
                simplex->matrix[row * simplex->width + column];
        if (simplex->values[place] < lowest) {
            lowest = simplex->values[place];
            leaving = place;
        }
    }
    if (leaving >= 0)
        exchange(simplex->rows, simplex, simplex->artificial, leaving);
}

/* Any positive nudges will do that stand in no simple proportion to each other. */
static void nudge_values(struct simplex *simplex)
{
    for (int place = 0; place < simplex->rows; place++)
        simplex->nudges[place] = 1 + (uint16_t)(40503u * (unsigned)(place * place + 1)) * 0x1p-16;
}

bool dea_simplex_load(struct simplex *simplex, const struct programme *programme,
                      const struct start *start)
{
    begin(simplex, programme);
    if (!fill_basis(simplex, start))
        return false;
    lift_negative_values(simplex);
    nudge_values(simplex);
    return true;
}

bool dea_simplex_invert(struct simplex *simplex)
{
    int columns[DEA_MAX_ROWS], rows = simplex->rows;
    bool ok = true;

    for (int place = 0; place < rows; place++) {
        columns[place] = simplex->basis[place];
        simplex->is_basic[columns[place]] = false;
    }
    vacate(simplex);
    for (int k = 0; ok && k < rows; k++)
        ok = seat(simplex, columns[k], DBL_EPSILON);
    nudge_values(simplex);
    return ok;
}

bool dea_simplex_expel_artificial(struct simplex *simplex)
{
    int place = 0, best = -1;
    double largest = LEAST_PIVOT;

    while (simplex->basis[place] != simplex->artificial)
        place++;
    for (int c = 0; c < simplex->count; c++) {
        if (simplex->is_basic[c])
            continue;
        express(simplex->rows, simplex, c);
        if (fabs(simplex->pivot_column[place]) > largest) {
            largest = fabs(simplex->pivot_column[place]);
            best = c;
        }
    }
    if (best < 0)
        return false;
    simplex->values[place] = 0;
    express(simplex->rows, simplex, best);
    exchange(simplex->rows, simplex, best, place);
    nudge_values(simplex);
    return true;
}

/* One step of iterative refinement wipes out the error that the pivots have gathered. */
static void refine_values(struct simplex *simplex)
{
    double residuals[DEA_MAX_ROWS];

    for (int row = 0; row < simplex->rows; row++) {
        const double *entries = simplex->matrix + row * simplex->width;

        residuals[row] = simplex->rhs[row];
        for (int place = 0; place < simplex->rows; place++)
            residuals[row] -= entries[simplex->basis[place]] * simplex->values[place];
    }
    for (int row = 0; row < simplex->rows; row++)
        for (int place = 0; place < simplex->rows; place++)
            simplex->values[place] +=
                residuals[row] * simplex->inverse[row * simplex->height + place];
}

void dea_simplex_read_values(struct simplex *simplex, struct answer *answer)
{
    refine_values(simplex);
    memset(answer->values, 0, (size_t)simplex->artificial * sizeof *answer->values);
    answer->member_count = 0;
    for (int place = 0; place < simplex->rows; place++) {
        int column = simplex->basis[place];
        double value = simplex->values[place];

        if ((column == simplex->programme->free_column ? fabs(value) : value) < VALUE_DUST)
            continue;
        value *= simplex->column_scales[column];
        if (column < simplex->artificial) {
            answer->values[column] = value;
        } else {
            answer->members[answer->member_count] = simplex->members[column];
            answer->lambdas[answer->member_count++] = value;
        }
    }
}

void dea_simplex_read_basis(const struct simplex *simplex, int *basis)
{
    for (int place = 0; place < simplex->rows; place++) {
        int column = simplex->basis[place];

        basis[place] = column <= simplex->artificial ? column : ~simplex->members[column];
    }
}
