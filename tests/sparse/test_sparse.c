/* Sparse matrices and their factors against dense arrays. */
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "sparse/sparse.h"

#define MOST 24
#define CASES 300

struct twin {
    struct sparse sparse;
    double dense[MOST][MOST];
};

/* With `symmetric`, diagonally dominant too. */
static struct twin random_twin(struct random *random, bool symmetric)
{
    struct sparse_triplet triplets[17 * MOST];
    struct twin twin = {0};
    int n = (int)random_between(random, 1, MOST);
    size_t count = 0;

    for (int k = (int)random_below(random, 4 * n); k > 0; k--) {
        int i = (int)random_below(random, n), j = (int)random_below(random, n);
        double value = (double)random_between(random, -5, 5);

        triplets[count++] = (struct sparse_triplet){i, j, value};
        if (symmetric) {
            triplets[count++] = (struct sparse_triplet){j, i, value};
            triplets[count++] = (struct sparse_triplet){i, i, fabs(value)};
            triplets[count++] = (struct sparse_triplet){j, j, fabs(value)};
        }
    }
    for (int i = 0; symmetric && i < n; i++)
        triplets[count++] = (struct sparse_triplet){i, i, 1};
    for (size_t k = 0; k < count; k++)
        twin.dense[triplets[k].row][triplets[k].column] += triplets[k].value;
    twin.sparse = sparse_from_triplets(n, triplets, count);
    return twin;
}

static double entry(const struct sparse *matrix, int row, int column)
{
    int at = sparse_find(matrix, row, column);

    return at < 0 ? 0 : matrix->value[at];
}

static void triplets_add_up_in_sorted_columns(void)
{
    for (int seed = 0; seed < CASES; seed++) {
        struct random random = random_start(1, (uint64_t)seed);
        struct twin twin = random_twin(&random, false);
        struct sparse *matrix = &twin.sparse, turned = sparse_transpose(matrix);

        for (int j = 0; j < matrix->n; j++) {
            for (int at = matrix->start[j] + 1; at < matrix->start[j + 1]; at++)
                CHECK(matrix->row[at - 1] < matrix->row[at]);
            for (int i = 0; i < matrix->n; i++)
                CHECK(entry(matrix, i, j) == twin.dense[i][j] &&
                      entry(&turned, j, i) == twin.dense[i][j]);
        }
        sparse_free(matrix);
        sparse_free(&turned);
    }
}

/* The right-hand side whose solution is 1, 2, 3, ... */
static void multiply_counting(const struct twin *twin, double shift, double *product)
{
    for (int i = 0; i < twin->sparse.n; i++) {
        product[i] = shift * (i + 1);
        for (int j = 0; j < twin->sparse.n; j++)
            product[i] += twin->dense[i][j] * (j + 1);
    }
}

static void cholesky_solves_again_after_a_refusal(void)
{
    for (int seed = 0; seed < CASES; seed++) {
        struct random random = random_start(2, (uint64_t)seed);
        struct twin twin = random_twin(&random, true);
        struct sparse_cholesky *cholesky = sparse_cholesky_analyse(&twin.sparse, NULL);
        double vector[MOST] = {0};

        for (int shift = 0; shift < 3; shift++) {
            CHECK(!sparse_cholesky_factor(cholesky, &twin.sparse, -twin.dense[0][0] - 0.5));
            CHECK(!sparse_cholesky_factor(cholesky, &twin.sparse, NAN));
            CHECK(sparse_cholesky_factor(cholesky, &twin.sparse, shift));
            multiply_counting(&twin, shift, vector);
            sparse_cholesky_solve(cholesky, vector);
            for (int i = 0; i < twin.sparse.n; i++)
                CHECK_NEAR(vector[i], i + 1, 1e-11);
        }
        sparse_cholesky_free(cholesky);
        sparse_free(&twin.sparse);
    }
}

static void an_arrow_fills_unless_its_hub_goes_last(void)
{
    struct sparse_triplet triplets[2 * MOST];
    int natural[MOST];

    for (int i = 0; i < MOST; i++) {
        triplets[2 * i] = (struct sparse_triplet){i, i, 1};
        triplets[2 * i + 1] = (struct sparse_triplet){0, i, 1};
        natural[i] = i;
    }
    struct sparse arrow = sparse_from_triplets(MOST, triplets, COUNT_OF(triplets));
    int *order = sparse_amd_order(&arrow);
    const int *orders[] = {natural, order, NULL};
    for (size_t k = 0; k < COUNT_OF(orders); k++) {
        struct sparse_cholesky *cholesky = sparse_cholesky_analyse(&arrow, orders[k]);

        CHECK(sparse_cholesky_fill(cholesky) == (k ? 2 * MOST - 1 : MOST * (MOST + 1) / 2));
        CHECK(sparse_cholesky_flops(cholesky) ==
              (k ? 4 * MOST - 3 : MOST * (MOST + 1) * (2 * MOST + 1) / 6));
        sparse_cholesky_free(cholesky);
    }
    free(order);
    sparse_free(&arrow);
}

int main(void)
{
    RUN(triplets_add_up_in_sorted_columns);
    RUN(cholesky_solves_again_after_a_refusal);
    RUN(an_arrow_fills_unless_its_hub_goes_last);
    return finish();
}
