#include "blcp/reflect.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "core/random.h"

/* The length to which the rows of A are scaled. Longer rows put fewer variables between their
 * bounds, and take longer to settle. */
#define ROW_LENGTH 10

/* How far a step goes at first and at last, where 2 is a whole reflection and never settles. */
#define HOT 1.87
#define COOL 1.72

/* The iteration can fall into a trap that the same stirring never frees it from. So later guesses
 * begin up to this much hotter, and one in so many from a new point. */
#define EXTRA_HEAT 0.12
#define GUESSES_FROM_A_POINT 5

/* Sums run in so many lanes, the same on every processor. Rows are padded to a multiple. */
#define FLOAT_LANES 32

/* Single precision is enough for a guess, and halves the traffic to memory. */
struct blcp_reflector {
    int order, width;
    float *matrix, *inverse; /* A, and the inverse of I + A A' */
    float *constants, *ranges;
    float *x, *v;           /* the iterate */
    float *near_x, *near_v; /* the complementary point nearest to it */
    float *far_x, *misses;
    struct random random;
    int guesses;
};

VECTORISED static float dot(const float *restrict a, const float *restrict b, int width)
{
    float sums[FLOAT_LANES] = {0};

    for (int k = 0; k < width; k += FLOAT_LANES, a += FLOAT_LANES, b += FLOAT_LANES)
        for (int lane = 0; lane < FLOAT_LANES; lane++)
            sums[lane] += a[lane] * b[lane];
    for (int lane = 0; lane < FLOAT_LANES / 4; lane++)
        sums[lane] = (sums[lane] + sums[lane + 8]) + (sums[lane + 16] + sums[lane + 24]);
    return ((sums[0] + sums[4]) + (sums[1] + sums[5])) +
           ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

VECTORISED static void subtract(float *restrict a, const float *restrict b, float factor, int width)
{
    for (int k = 0; k < width; k++)
        a[k] -= factor * b[k];
}

static float *row_of(const struct blcp_reflector *reflector, float *matrix, int row)
{
    return matrix + (size_t)row * (size_t)reflector->width;
}

/* By Gauss and Jordan; no pivot is below 1. */
static void make_inverse(struct blcp_reflector *reflector)
{
    int order = reflector->order, width = reflector->width;

    for (int i = 0; i < order; i++)
        for (int j = 0; j <= i; j++)
            row_of(reflector, reflector->inverse, i)[j] =
                row_of(reflector, reflector->inverse, j)[i] =
                    (float)(i == j) + dot(row_of(reflector, reflector->matrix, i),
                                          row_of(reflector, reflector->matrix, j), width);
    for (int k = 0; k < order; k++) {
        float *solved = row_of(reflector, reflector->inverse, k), pivot = solved[k];

        solved[k] = 1;
        for (int j = 0; j < order; j++)
            solved[j] /= pivot;
        for (int i = 0; i < order; i++) {
            float *row = row_of(reflector, reflector->inverse, i), factor = row[k];

            if (i != k) {
                row[k] = 0;
                subtract(row, solved, factor, width);
            }
        }
    }
}

struct blcp_reflector *blcp_reflector_of(const struct blcp_tableau *tableau)
{
    struct blcp_reflector *reflector = allocate(1, sizeof *reflector);
    int order = reflector->order = tableau->order;
    size_t width =
        (size_t)(reflector->width = (order + FLOAT_LANES - 1) / FLOAT_LANES * FLOAT_LANES);
    float **vectors[] = {&reflector->constants, &reflector->ranges, &reflector->x,
                         &reflector->v,         &reflector->near_x, &reflector->near_v,
                         &reflector->far_x,     &reflector->misses};

    reflector->matrix = allocate((2 * (size_t)order + COUNT_OF(vectors)) * width, sizeof(float));
    reflector->inverse = row_of(reflector, reflector->matrix, order);
    for (int k = 0; k < (int)COUNT_OF(vectors); k++)
        *vectors[k] = row_of(reflector, reflector->inverse, order + k);
    for (int i = 0; i < order; i++) {
        const double *row = blcp_tableau_row(tableau, i);
        double squares = 0;

        for (int j = 0; j < order; j++)
            squares += row[j] * row[j];
        double scale = squares > 0 ? ROW_LENGTH / sqrt(squares) : 1;
        for (int j = 0; j < order; j++)
            row_of(reflector, reflector->matrix, i)[j] = (float)(scale * row[j]);
        reflector->constants[i] = (float)(scale * tableau->values[i]);
        reflector->ranges[i] = (float)tableau->ranges[i];
    }
    make_inverse(reflector);
    return reflector;
}

void blcp_reflector_free(struct blcp_reflector *reflector)
{
    if (reflector)
        free(reflector->matrix);
    free(reflector);
}

/* The nearer of two points: one where v is 0, and one at the bound that the sign of v allows. */
static void find_complementary(struct blcp_reflector *reflector)
{
    for (int k = 0; k < reflector->order; k++) {
        float x = reflector->x[k], v = reflector->v[k], range = reflector->ranges[k];
        float inside = x > 0 ? (x < range ? x : range) : 0, bound = v > 0 ? 0 : range;
        bool at_bound = (x - bound) * (x - bound) <= (x - inside) * (x - inside) + v * v;

        reflector->near_x[k] = at_bound ? bound : inside;
        reflector->near_v[k] = at_bound ? v : 0;
        reflector->far_x[k] = 2 * reflector->near_x[k] - x;
    }
}

/* Moves by `stride` times the way from the near point to the plane's point nearest the far one. */
static void step(struct blcp_reflector *reflector, float stride)
{
    int order = reflector->order, width = reflector->width;

    for (int k = 0; k < order; k++) {
        reflector->misses[k] =
            reflector->constants[k] - (2 * reflector->near_v[k] - reflector->v[k]) +
            dot(row_of(reflector, reflector->matrix, k), reflector->far_x, width);
        reflector->x[k] += stride * (reflector->near_x[k] - reflector->x[k]);
    }
    /* Backwards, to begin with the rows that are still in the cache. */
    for (int k = order - 1; k >= 0; k--) {
        float multiplier = dot(row_of(reflector, reflector->inverse, k), reflector->misses, width);

        reflector->v[k] += stride * (reflector->near_v[k] - reflector->v[k] + multiplier);
        subtract(reflector->x, row_of(reflector, reflector->matrix, k), stride * multiplier, width);
    }
    find_complementary(reflector);
}

static void start_afresh(struct blcp_reflector *reflector)
{
    for (int k = 0; k < reflector->order; k++) {
        reflector->x[k] = (float)random_unit(&reflector->random) * fminf(reflector->ranges[k], 1);
        reflector->v[k] = 0;
    }
    find_complementary(reflector);
}

void blcp_reflector_guess(struct blcp_reflector *reflector, int steps, const struct budget *budget,
                          double *x)
{
    if (++reflector->guesses % GUESSES_FROM_A_POINT == 0)
        start_afresh(reflector);
    double hot = HOT + EXTRA_HEAT * random_unit(&reflector->random) * (reflector->guesses > 1);
    for (int k = 0; k < steps && !budget_expired(budget); k++)
        step(reflector, (float)(hot + (COOL - hot) * k / steps));
    for (int k = 0; k < reflector->order; k++) {
        float near = reflector->near_x[k];

        x[k] = near == reflector->ranges[k] ? INFINITY : near;
    }
}
