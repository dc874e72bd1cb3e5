/* Sparse matrices and their factors against dense arrays. */
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "sparse/sparse.h"

#define MOST 24
#define CASES case_count(300)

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

static void a_long_column_in_reverse_is_sorted_too(void)
{
    struct sparse_triplet triplets[600];

    for (int k = 0; k < 600; k++)
        triplets[k] = (struct sparse_triplet){299 - k % 300, 7, k};
    struct sparse matrix = sparse_from_triplets(300, triplets, 600);
    CHECK(matrix.start[7] == 0 && matrix.start[8] == 300 && sparse_count(&matrix) == 300);
    for (int i = 0; i < 300; i++)
        CHECK(matrix.row[i] == i && matrix.value[i] == 2 * (299 - i) + 300);
    sparse_free(&matrix);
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

static void symmetry_is_told_once_zeros_are_dropped(void)
{
    for (int seed = 0; seed < 10 * CASES; seed++) {
        struct random random = random_start(3, (uint64_t)seed);
        struct twin twin = random_twin(&random, seed % 2);
        int n = twin.sparse.n, count = sparse_count(&twin.sparse), nonzeros = 0;
        bool symmetric = true;

        if (count > 0 && seed % 3 > 0)
            twin.sparse.value[random_below(&random, count)] *= seed % 3 == 1 ? 0 : 2;
        for (int k = 0; k < n * n; k++) {
            symmetric &= entry(&twin.sparse, k / n, k % n) == entry(&twin.sparse, k % n, k / n);
            nonzeros += entry(&twin.sparse, k / n, k % n) != 0;
        }
        sparse_drop_zeros(&twin.sparse);
        CHECK(sparse_count(&twin.sparse) == nonzeros);
        CHECK(sparse_is_symmetric(&twin.sparse) == symmetric);
        sparse_free(&twin.sparse);
    }
}

static void lu_solves_a_shifted_principal_part(void)
{
    for (int seed = 0; seed < CASES; seed++) {
        struct random random = random_start(4, (uint64_t)seed);
        struct twin twin = random_twin(&random, false);
        int members[MOST] = {0}, count = 1;
        double vector[MOST] = {0};

        for (int i = 1; i < twin.sparse.n; i++)
            if (random_below(&random, 3))
                members[count++] = i;
        struct sparse part = sparse_principal(&twin.sparse, members, count);
        struct sparse_lu *lu = sparse_lu_analyse(&part);
        /* No integer matrix has the eigenvalue -1/2. */
        for (int k = 0; k < count; k++) {
            part.value[sparse_find(&part, k, k)] += 0.5;
            vector[k] = 0.5 * (k + 1);
            for (int other = 0; other < count; other++)
                vector[k] += twin.dense[members[k]][members[other]] * (other + 1);
        }
        CHECK(sparse_lu_factor(lu, &part));
        sparse_lu_solve(lu, vector);
        for (int k = 0; k < count; k++)
            CHECK_NEAR(vector[k], k + 1, 1e-6);
        memset(part.value, 0, (size_t)part.start[1] * sizeof *part.value);
        CHECK(!sparse_lu_factor(lu, &part));
        sparse_lu_free(lu);
        sparse_free(&part);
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
    RUN(a_long_column_in_reverse_is_sorted_too);
    RUN(cholesky_solves_again_after_a_refusal);
    RUN(symmetry_is_told_once_zeros_are_dropped);
    RUN(lu_solves_a_shifted_principal_part);
    RUN(an_arrow_fills_unless_its_hub_goes_last);
    return finish();
}
