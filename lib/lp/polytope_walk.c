/* The analytic centre by Newton's method, and coordinate hit-and-run along the axes of Dikin's
 * ellipsoid there, in which a long thin polytope looks round. */
#include "core/memory.h"
#include "core/vector.h"
#include "lp/dictionary.h"

#define NEWTON_STEPS 300
#define NEWTON_TOLERANCE 1e-11
#define CENTRE_TOLERANCE 1e-8
#define BISECTIONS 40

/* A walk follows the quantities that can be positive; an axis has an entry for each. */
struct polytope_walk {
    int dimension, count, axis_count;
    int *quantities;
    double *slacks, *axes;
};

static double *axis_of(const struct polytope_walk *walk, int axis)
{
    return walk->axes + (size_t)axis * (size_t)walk->count;
}

/* The mean of vertices at which each quantity in turn is greatest; 0 for those that stay 0. */
static bool find_inside(const struct dictionary *home, int total, double *inside)
{
    struct dictionary away = dictionary_copy(home);
    double *cost = allocate((size_t)total, sizeof *cost);
    double *vertex = allocate((size_t)total, sizeof *vertex);
    bool *can_grow = allocate((size_t)total, sizeof *can_grow), ok = true;
    int visits = 0;

    for (int at = 0; ok && at < home->rows + home->columns; at++) {
        int quantity = at < home->rows ? home->basic[at] : home->nonbasic[at - home->rows];

        if (can_grow[quantity])
            continue;
        cost[quantity] = -1;
        dictionary_assign(&away, home);
        dictionary_price(&away, cost, total);
        cost[quantity] = 0;
        ok = dictionary_minimise(&away);
        dictionary_read(&away, vertex, total);
        visits++;
        for (int q = 0; q < total; q++) {
            inside[q] += vertex[q];
            can_grow[q] |= vertex[q] > POLYTOPE_ZERO;
        }
    }
    for (int q = 0; q < total; q++)
        inside[q] = can_grow[q] ? inside[q] / visits : 0;
    dictionary_free(&away);
    free(cost);
    free(vertex);
    free(can_grow);
    return ok;
}

static struct polytope_walk *walk_from(struct dictionary *dictionary, const double *inside,
                                       int total)
{
    struct polytope_walk *walk = allocate(1, sizeof *walk);
    int *place = allocate((size_t)total, sizeof *place);

    walk->quantities = allocate((size_t)total, sizeof(int));
    walk->slacks = allocate((size_t)total, sizeof(double));
    for (int q = 0; q < total; q++) {
        place[q] = inside[q] > 0 ? walk->count++ : -1;
        if (place[q] < 0) {
            dictionary_hold(dictionary, q);
            continue;
        }
        walk->quantities[place[q]] = q;
        walk->slacks[place[q]] = inside[q];
    }
    walk->axis_count = dictionary->columns;
    walk->axes = allocate((size_t)walk->axis_count * (size_t)walk->count, sizeof(double));
    for (int c = 0; c < walk->axis_count; c++) {
        axis_of(walk, c)[place[dictionary->nonbasic[c]]] = 1;
        for (int i = 0; i < dictionary->rows; i++)
            if (place[dictionary->basic[i]] >= 0)
                axis_of(walk, c)[place[dictionary->basic[i]]] = dictionary_column(dictionary, c)[i];
    }
    free(place);
    return walk;
}

/* Gram and Schmidt's method on the directions, each entry as a share of its slack. */
static void orthonormalise(struct polytope_walk *walk, const double *directions)
{
    for (int c = 0; c < walk->axis_count; c++) {
        double *axis = axis_of(walk, c);

        for (int i = 0; i < walk->count; i++)
            axis[i] = directions[(size_t)c * (size_t)walk->count + (size_t)i] / walk->slacks[i];
        for (int before = 0; before < c; before++) {
            const double *other = axis_of(walk, before);

            vector_add_multiple(axis, -vector_dot(axis, other, walk->count), other, walk->count);
        }
        double length = sqrt(vector_dot(axis, axis, walk->count));
        for (int i = 0; i < walk->count; i++)
            axis[i] /= length;
    }
}

/* The t at which the sum of log(1 + t * share) is greatest. */
static double best_step(const double *shares, int count)
{
    double low = 0, fastest = 0;

    for (int i = 0; i < count; i++)
        fastest = fmax(fastest, -shares[i]);
    if (fastest < 0.01)
        return 1;
    double high = 1 / fastest;
    for (int round = 0; round < BISECTIONS; round++) {
        double middle = (low + high) / 2, slope = 0;

        for (int i = 0; i < count; i++)
            slope += shares[i] / (1 + middle * shares[i]);
        *(slope > 0 ? &low : &high) = middle;
    }
    return low;
}

/* In orthonormal axes, Newton's direction is the projection of a vector of ones. */
static bool centre(struct polytope_walk *walk)
{
    size_t size = (size_t)walk->axis_count * (size_t)walk->count;
    double *directions = duplicate(walk->axes, size, sizeof(double));
    double *shares = allocate((size_t)walk->count, sizeof *shares), decrement = 1;

    for (int round = 0; round < NEWTON_STEPS && decrement > NEWTON_TOLERANCE; round++) {
        orthonormalise(walk, directions);
        memset(shares, 0, (size_t)walk->count * sizeof *shares);
        for (int c = 0; c < walk->axis_count; c++) {
            double *axis = axis_of(walk, c), sum = 0;

            for (int i = 0; i < walk->count; i++)
                sum += axis[i];
            for (int i = 0; i < walk->count; i++) {
                shares[i] += sum * axis[i];
                axis[i] *= walk->slacks[i];
            }
        }
        decrement = sqrt(vector_dot(shares, shares, walk->count));
        double step = best_step(shares, walk->count);
        for (int i = 0; i < walk->count; i++)
            walk->slacks[i] *= 1 + step * shares[i];
    }
    free(directions);
    free(shares);
    return decrement < sqrt(NEWTON_TOLERANCE);
}

struct polytope_walk *polytope_walk_new(const struct polytope *polytope)
{
    int total = polytope_quantities(polytope);
    struct dictionary dictionary = dictionary_at_vertex(polytope);
    double *inside = allocate((size_t)total, sizeof *inside);
    bool ok = find_inside(&dictionary, total, inside);
    struct polytope_walk *walk = walk_from(&dictionary, inside, total);

    walk->dimension = polytope->dimension;
    dictionary_free(&dictionary);
    ok = ok && centre(walk);
    polytope_walk_point(walk, inside);
    ok = ok && polytope_contains(polytope, inside, CENTRE_TOLERANCE);
    free(inside);
    if (ok)
        return walk;
    polytope_walk_free(walk);
    return NULL;
}

struct polytope_walk *polytope_walk_copy(const struct polytope_walk *walk)
{
    struct polytope_walk *copy = duplicate(walk, 1, sizeof *walk);
    size_t count = (size_t)walk->count;

    copy->quantities = duplicate(walk->quantities, count, sizeof(int));
    copy->slacks = duplicate(walk->slacks, count, sizeof(double));
    copy->axes = duplicate(walk->axes, count * (size_t)walk->axis_count, sizeof(double));
    return copy;
}

void polytope_walk_free(struct polytope_walk *walk)
{
    if (!walk)
        return;
    free(walk->quantities);
    free(walk->slacks);
    free(walk->axes);
    free(walk);
}

void polytope_walk_sweep(struct polytope_walk *walk, struct random *random)
{
    for (int c = 0; c < walk->axis_count; c++) {
        const double *axis = axis_of(walk, c);
        double rising = 0, falling = 0;

        for (int i = 0; i < walk->count; i++) {
            double rate = axis[i] / walk->slacks[i];

            rising = rate > rising ? rate : rising;
            falling = rate < falling ? rate : falling;
        }
        /* Never quite to an end of the chord, where a slack would be 0. */
        double share = POLYTOPE_ZERO + (1 - 2 * POLYTOPE_ZERO) * random_unit(random);
        double step = -(1 - share) / rising - share / falling;
        for (int i = 0; isfinite(step) && i < walk->count; i++)
            walk->slacks[i] += step * axis[i];
    }
}

void polytope_walk_point(const struct polytope_walk *walk, double *point)
{
    memset(point, 0, (size_t)walk->dimension * sizeof *point);
    for (int i = 0; i < walk->count && walk->quantities[i] < walk->dimension; i++)
        point[walk->quantities[i]] = walk->slacks[i];
}
