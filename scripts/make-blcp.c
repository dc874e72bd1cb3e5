/* Writes a synthetic problem for blcp, as triplets.
 *
 * tp1 to tp6 follow what Faustino and Júdice tell of their test problems: a negative definite M
 * with their signs and about their number of entries, and upper bounds of 1. */
#include "core/memory.h"
#include "core/random.h"
#include "table/number.h"

#include <math.h>
#include <stdio.h>

#define DIGITS 9
#define MOST_ORDER 100000000

static const char usage[] =
    "usage: make-blcp FAMILY N [SEED [PERCENT of q that is negative]]\n"
    "  tp1 ... tp6   the paper's families, negative definite\n"
    "  concave       negative definite, 5 entries a row, of both signs\n"
    "  dominant      positive definite and diagonally dominant, 5 entries a row\n"
    "  obstacle      a membrane over two hills, on a grid of N by N\n"
    "  indefinite    dense and symmetric\n"
    "  unsymmetric   dense, with independent entries\n";

struct maker {
    int n;
    struct random random;
    double negative_share;
    double *diagonal;
};

struct family {
    const char *name;
    void (*write_matrix)(struct maker *maker, const struct family *family);
    double per_row;   /* entries off the diagonal */
    double low, high; /* their range */
    double sign;      /* of the diagonal */
    double q_size;    /* 0 if the vectors are written with the matrix */
};

static double uniform(struct maker *maker, double low, double high)
{
    return low + (high - low) * random_unit(&maker->random);
}

static void put(int i, const char *j, double value)
{
    char text[NUMBER_TEXT_SIZE];

    number_write(value, DIGITS, text);
    printf("%d %s %s\n", i + 1, j, text);
}

static void put_entry(int i, int j, double value)
{
    char index[NUMBER_TEXT_SIZE];

    number_write(j + 1, DIGITS, index);
    put(i, index, value);
}

static void put_pair(int i, int j, double value)
{
    put_entry(i, j, value);
    put_entry(j, i, value);
}

static int other_than(struct maker *maker, int i)
{
    return (int)((i + random_between(&maker->random, 1, maker->n - 1)) % maker->n);
}

/* The pairs lie anywhere, and the diagonal outweighs them. */
static void write_scattered(struct maker *maker, const struct family *family)
{
    for (int64_t pair = (int64_t)(maker->n * family->per_row / 2); pair > 0; pair--) {
        int i = (int)random_below(&maker->random, maker->n), j = other_than(maker, i);
        double value = uniform(maker, family->low, family->high);

        put_pair(i, j, value);
        maker->diagonal[i] += fabs(value);
        maker->diagonal[j] += fabs(value);
    }
    for (int i = 0; i < maker->n; i++)
        put_entry(i, i, family->sign * (maker->diagonal[i] + uniform(maker, 0.01, 1)));
}

/* As a portfolio's covariance, D + L L', where each column of L ties four variables. */
static void write_factored(struct maker *maker, const struct family *family)
{
    for (int64_t factor = (int64_t)(maker->n * family->per_row / 12); factor > 0; factor--) {
        int members[4];
        double loads[4];

        for (int k = 0; k < 4; k++) {
            members[k] = (int)random_below(&maker->random, maker->n);
            loads[k] = uniform(maker, family->low, family->high);
            maker->diagonal[members[k]] += loads[k] * loads[k];
            for (int other = 0; other < k; other++)
                put_pair(members[k], members[other], family->sign * loads[k] * loads[other]);
        }
    }
    for (int i = 0; i < maker->n; i++)
        put_entry(i, i, family->sign * (maker->diagonal[i] + uniform(maker, 0.01, 0.1)));
}

/* The five-point difference formula. */
static void write_grid(struct maker *maker, const struct family *family)
{
    int side = (int)ceil(sqrt(maker->n));

    for (int i = 0; i < maker->n; i++) {
        put_entry(i, i, 4 * family->sign);
        if (i % side > 0)
            put_pair(i, i - 1, -family->sign);
        if (i >= side)
            put_pair(i, i - side, -family->sign);
    }
}

static double hill(double x, double y, double height, double radius)
{
    return height * (1 - (x * x + y * y) / (radius * radius));
}

static void write_obstacle(struct maker *maker, const struct family *family)
{
    int side = maker->n;
    double h = 1.0 / (side + 1), shift = uniform(maker, -0.05, 0.05);

    maker->n *= side;
    write_grid(maker, family);
    for (int row = 0, i = 0; row < side; row++) {
        for (int column = 0; column < side; column++, i++) {
            double x = (column + 1) * h + shift, y = (row + 1) * h;

            put(i, "q", h * h);
            put(i, "lower",
                fmax(hill(x - 0.35, y - 0.4, 0.3, 0.2), hill(x - 0.7, y - 0.7, 0.2, 0.15)));
        }
    }
}

static void write_dense(struct maker *maker, const struct family *family)
{
    bool symmetric = family->sign != 0;

    for (int i = 0; i < maker->n; i++)
        for (int j = 0; j < (symmetric ? i + 1 : maker->n); j++)
            (symmetric && j < i ? put_pair : put_entry)(i, j,
                                                        uniform(maker, family->low, family->high));
}

static const struct family families[] = {
    {"tp1", write_scattered, 2.89, -1, 0, -1, 1}, {"tp2", write_scattered, 3.37, -1, 0, -1, 1},
    {"tp3", write_scattered, 3.51, 0, 1, -1, 1},  {"tp4", write_grid, .sign = -1, .q_size = 1},
    {"tp5", write_factored, 7.02, -1, 1, -1, 1},  {"tp6", write_factored, 8.35, -1, 1, -1, 1},
    {"concave", write_factored, 4, -1, 1, -1, 1}, {"dominant", write_scattered, 4, -1, 1, 1, 3.5},
    {"obstacle", write_obstacle, .sign = 1},      {"indefinite", write_dense, 0, -1, 1, 1, 1},
    {"unsymmetric", write_dense, 0, -1, 1, 0, 1},
};

/* Each variable is negative with the chance that leaves the count exact. */
static void write_vectors(struct maker *maker, double size)
{
    int64_t negatives = llround(maker->negative_share * maker->n);

    for (int i = 0; i < maker->n; i++) {
        bool negative = random_below(&maker->random, maker->n - i) < negatives;

        negatives -= negative;
        put(i, "q", (negative ? -size : size) * uniform(maker, 1e-6, 1));
        put(i, "upper", 1);
    }
}

/* NAN if the argument is not a number in the range. */
static double argument(const char *text, double low, double high)
{
    unsigned shape = 0;
    double value;

    return number_read_plain(text, &value, &shape) && value >= low && value <= high ? value : NAN;
}

int main(int argc, char **argv)
{
    const struct family *family = NULL;

    for (size_t i = 0; argc >= 3 && argc <= 5 && i < COUNT_OF(families); i++)
        if (strcmp(argv[1], families[i].name) == 0)
            family = &families[i];
    double n = family ? argument(argv[2], 2, family->q_size ? MOST_ORDER : sqrt(MOST_ORDER)) : NAN;
    double seed = argc > 3 ? argument(argv[3], 0, 1e15) : 1;
    double percent = argc > 4 ? argument(argv[4], 0, 100) : 50;
    if (!family || isnan(n + seed + percent)) {
        fputs(usage, stderr);
        return 2;
    }
    struct maker maker = {(int)n, random_start((uint64_t)seed, 0), percent / 100,
                          allocate((size_t)n, sizeof(double))};
    family->write_matrix(&maker, family);
    if (family->q_size)
        write_vectors(&maker, family->q_size);
    free(maker.diagonal);
    return fflush(stdout) == 0 && !ferror(stdout) ? 0 : 3;
}
