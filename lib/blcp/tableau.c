#include "blcp/tableau.h"

#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"

/* A rate this small beside the largest is taken for rounding error. */
#define LEAST_PIVOT 1e-10

/* Ratios that agree so far are tied. */
#define TIE 1e-10
#define DUST 1e-14
/* A value that a move leaves this small beside its change is zero. */
#define CANCELLED (100 * DUST)

/* In place of a row: the entering x reaches its own other end. */
#define OWN_RANGE (-1)
#define NO_ROW (-2)

struct blcp_tableau blcp_tableau_start(int order)
{
    size_t size = (size_t)order;
    struct blcp_tableau tableau = {
        .order = order,
        .cells = allocate(size * (size + 1), sizeof(double)),
        .values = allocate(size, sizeof(double)),
        .ranges = allocate(size, sizeof(double)),
        .cover = allocate(size, sizeof(double)),
        .in_row = allocate(size, sizeof(int)),
        .in_column = allocate(size + 1, sizeof(int)),
        .places = allocate(2 * size + 1, sizeof(int)),
        .at_range = allocate(size, sizeof(bool)),
        .ties = allocate(size + 1, sizeof(int)),
    };

    for (int k = 0; k < order; k++) {
        tableau.in_row[k] = order + k;
        tableau.places[order + k] = tableau.in_column[k] = k;
        tableau.places[k] = -1 - k;
    }
    tableau.in_column[order] = 2 * order;
    tableau.places[2 * order] = -1 - order;
    return tableau;
}

void blcp_tableau_free(struct blcp_tableau *tableau)
{
    free(tableau->cells);
    free(tableau->values);
    free(tableau->ranges);
    free(tableau->cover);
    free(tableau->in_row);
    free(tableau->in_column);
    free(tableau->places);
    free(tableau->at_range);
    free(tableau->ties);
}

double blcp_tableau_value(const struct blcp_tableau *tableau, int unknown)
{
    if (tableau->places[unknown] >= 0)
        return tableau->values[tableau->places[unknown]];
    if (unknown == 2 * tableau->order)
        return tableau->first_t;
    return unknown < tableau->order && tableau->at_range[unknown] ? tableau->ranges[unknown] : 0;
}

static inline double rate_of(const struct blcp_tableau *tableau, int row)
{
    return tableau->direction *
           blcp_tableau_row(tableau, row)[-1 - tableau->places[tableau->entering]];
}

/* How far the row's unknown can go that way. */
static double room_of(const struct blcp_tableau *tableau, int row, bool upwards)
{
    int unknown = tableau->in_row[row], order = tableau->order;
    bool is_reversed =
        unknown >= order && unknown < 2 * order && tableau->at_range[unknown - order];
    double value = tableau->values[row], room = INFINITY;

    if (upwards == is_reversed)
        room = upwards ? -value : value;
    else if (unknown < order)
        room = tableau->ranges[unknown] - value;
    return room > 0 ? room : 0;
}

/* What adding ε to c_k would add to the row's ratio, in units of ε. */
static double perturbation(const struct blcp_tableau *tableau, int row, int k)
{
    int place = tableau->places[tableau->order + k];

    if (row == OWN_RANGE)
        return 0;
    return (place < 0 ? blcp_tableau_row(tableau, row)[-1 - place] : -(place == row)) /
           rate_of(tableau, row);
}

/* The lexicographic rule: as if c_k were larger by ε to the power k + 1. */
static int break_tie(struct blcp_tableau *tableau, int count)
{
    int *ties = tableau->ties;

    for (int i = 0; i < count; i++)
        if (ties[i] == tableau->places[2 * tableau->order])
            return ties[i];
    for (int k = 0; k < tableau->order && count > 1; k++) {
        double least = INFINITY;
        int kept = 0;

        for (int i = 0; i < count; i++)
            least = fmin(least, perturbation(tableau, ties[i], k));
        for (int i = 0; i < count; i++)
            if (perturbation(tableau, ties[i], k) <= least + TIE * (1 + fabs(least)))
                ties[kept++] = ties[i];
        count = kept;
    }
    return ties[0];
}

/* The row that first meets a bound as the entering unknown moves, and how far that is. */
static int blocking_row(struct blcp_tableau *tableau, double *distance)
{
    int entering = tableau->entering;
    double own = entering < tableau->order        ? tableau->ranges[entering]
                 : entering == 2 * tableau->order ? tableau->first_t
                                                  : INFINITY;
    double fastest = 1, least = own;
    int count = 0;

    for (int row = 0; row < tableau->order; row++)
        fastest = greater(fabs(rate_of(tableau, row)), fastest);
    /* The first pass finds the least ratio, and the second the rows that tie for it. */
    for (int pass = 0; pass < 2 && (pass == 0 || isfinite(least)); pass++) {
        for (int row = 0; row < tableau->order; row++) {
            double rate = rate_of(tableau, row), speed = fabs(rate);
            double room =
                speed > LEAST_PIVOT * fastest ? room_of(tableau, row, rate > 0) : INFINITY;

            if (pass == 0 && room < least * speed)
                least = room / speed;
            else if (pass == 1 && room <= (1 + TIE) * least * speed + DUST * tableau->scale)
                tableau->ties[count++] = row;
        }
    }
    if (isfinite(own) && own <= (1 + TIE) * least)
        tableau->ties[count++] = OWN_RANGE;
    *distance = least;
    return count > 0 ? break_tie(tableau, count) : NO_ROW;
}

/* The entering unknown takes the row, with this value. */
static void exchange(struct blcp_tableau *tableau, int row, double value)
{
    int entering = tableau->entering, leaving = tableau->in_row[row];
    int column = -1 - tableau->places[entering], width = tableau->order + 1;
    double *solved = blcp_tableau_row(tableau, row), pivot = solved[column];

    solved[column] = -1;
    for (int k = 0; k < width; k++)
        solved[k] /= -pivot;
    for (int other = 0; other < tableau->order; other++) {
        double *cells = blcp_tableau_row(tableau, other), factor = cells[column];

        if (other == row || factor == 0)
            continue;
        cells[column] = 0;
        vector_add_multiple(cells, factor, solved, width);
    }
    tableau->values[row] = value;
    tableau->in_row[row] = entering;
    tableau->in_column[column] = leaving;
    tableau->places[entering] = row;
    tableau->places[leaving] = -1 - column;
    blcp_cycle_toggle(&tableau->cycle, entering);
    blcp_cycle_toggle(&tableau->cycle, leaving);
}

static void move(struct blcp_tableau *tableau, double distance)
{
    for (int row = 0; row < tableau->order; row++) {
        double change = distance * rate_of(tableau, row), value = tableau->values[row] + change;

        tableau->values[row] = fabs(value) <= CANCELLED * fabs(change) ? 0 : value;
    }
}

static void set_at_range(struct blcp_tableau *tableau, int k, bool at_range)
{
    if (tableau->at_range[k] != at_range)
        blcp_cycle_toggle(&tableau->cycle, 2 * tableau->order + 1 + k);
    tableau->at_range[k] = at_range;
}

/* The complement of the unknown that has just come to rest moves next. */
static void enter_complement(struct blcp_tableau *tableau, int resting)
{
    int k = resting % tableau->order;

    tableau->entering = resting == k ? tableau->order + k : k;
    tableau->direction = tableau->at_range[k] ? -1 : 1;
}

enum blcp_path blcp_tableau_begin(struct blcp_tableau *tableau)
{
    int last = NO_ROW;
    double t = 0;

    tableau->entering = 2 * tableau->order;
    tableau->direction = 1;
    for (int row = 0; row < tableau->order; row++) {
        double needed = -tableau->values[row] / tableau->cover[row];

        blcp_tableau_row(tableau, row)[tableau->order] = tableau->cover[row];
        tableau->scale = fmax(tableau->scale, -tableau->values[row]);
        /* Among ties the last row is the lexicographic choice. */
        if (needed > 0 && needed >= (1 - DUST) * t) {
            t = fmax(t, needed);
            last = row;
        }
    }
    if (last == NO_ROW)
        return PATH_SOLVED;
    move(tableau, t);
    exchange(tableau, last, t);
    enter_complement(tableau, tableau->order + last);
    return PATH_GOES_ON;
}

static bool is_inside(const struct blcp_tableau *tableau, const double *x, int k)
{
    return x[k] > 0 && x[k] < tableau->ranges[k];
}

/* Chooses d_k so that v_k suits x_k, and by a margin if that is at a bound. */
static void cover_row(struct blcp_tableau *tableau, const double *x, int k)
{
    double *row = blcp_tableau_row(tableau, k), v = tableau->values[k];

    for (int j = 0; j < tableau->order; j++)
        v += x[j] > 0 ? row[j] * (x[j] < tableau->ranges[j] ? x[j] : tableau->ranges[j]) : 0;
    tableau->at_range[k] = x[k] >= tableau->ranges[k];
    tableau->values[k] = is_inside(tableau, x, k) ? 0 : tableau->at_range[k] ? -fabs(v) : fabs(v);
    row[tableau->order] = tableau->cover[k] = tableau->values[k] - v;
    tableau->scale = fmax(tableau->scale, fabs(v));
}

/* The row, of a v that must leave the basis, with the best pivot for the entering unknown. */
static int best_row_to_leave(const struct blcp_tableau *tableau, const double *x)
{
    double largest = LEAST_PIVOT;
    int best = NO_ROW;

    for (int row = 0; row < tableau->order; row++) {
        if (tableau->in_row[row] >= tableau->order && is_inside(tableau, x, row) &&
            fabs(rate_of(tableau, row)) > largest) {
            largest = fabs(rate_of(tableau, row));
            best = row;
        }
    }
    return best;
}

enum blcp_path blcp_tableau_begin_at(struct blcp_tableau *tableau, const double *x)
{
    tableau->direction = -1;
    tableau->first_t = 1;
    for (int k = 0; k < tableau->order; k++)
        cover_row(tableau, x, k);
    for (int k = 0; k < tableau->order; k++) {
        if (!is_inside(tableau, x, k))
            continue;
        tableau->entering = k;
        int row = best_row_to_leave(tableau, x);
        if (row == NO_ROW)
            return PATH_RAY;
        exchange(tableau, row, x[k]);
    }
    tableau->entering = 2 * tableau->order;
    return PATH_GOES_ON;
}

enum blcp_path blcp_tableau_step(struct blcp_tableau *tableau)
{
    double distance;
    int row = blocking_row(tableau, &distance), resting = tableau->entering;

    if (row == NO_ROW)
        return PATH_RAY;
    double value = blcp_tableau_value(tableau, resting) + tableau->direction * distance;
    move(tableau, distance);
    tableau->first_t = 0;
    if (row == OWN_RANGE && resting == 2 * tableau->order)
        return PATH_SOLVED;
    if (row == OWN_RANGE) {
        set_at_range(tableau, resting, tableau->direction > 0);
    } else {
        resting = tableau->in_row[row];
        if (resting < tableau->order)
            set_at_range(tableau, resting, rate_of(tableau, row) > 0);
        exchange(tableau, row, value);
    }
    if (blcp_tableau_value(tableau, 2 * tableau->order) <= 0)
        return PATH_SOLVED;
    enter_complement(tableau, resting);
    return blcp_cycle_closed(&tableau->cycle) ? PATH_CYCLE : PATH_GOES_ON;
}
