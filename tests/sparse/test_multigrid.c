/* Multigrid against Cholesky's factor, on lattices with uneven ties and with some variables held.
 */
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "sparse/multigrid.h"

#define ORDER 4096

/* With a side of 0 the neighbours are anywhere. */
static struct sparse lattice(int side, struct random *random)
{
    struct sparse_triplet *entries = NULL;
    size_t count = 0, capacity = 0;

    for (int i = 0; i < ORDER; i++) {
        PUSH(entries, count, capacity) = (struct sparse_triplet){i, i, i % 97 ? 1e-6 : 0.1};
        for (int stride = 1; stride < ORDER; stride *= side ? side : 16) {
            int j = side ? i + stride : (int)random_below(random, ORDER);
            double tie = 0.5 + random_unit(random);

            if (side ? i / stride % side == side - 1 : i == j)
                continue;
            for (int k = 0; k < 4; k++)
                PUSH(entries, count, capacity) =
                    (struct sparse_triplet){k & 1 ? i : j, k & 2 ? i : j, k % 3 ? -tie : tie};
        }
    }
    struct sparse matrix = sparse_from_triplets(ORDER, entries, count);
    free(entries);
    return matrix;
}

static void compare(int side, bool with_extra)
{
    static double extra[ORDER], b[ORDER], x[ORDER], wanted[ORDER];
    struct random random = random_start(1, (uint64_t)side);
    struct sparse matrix = lattice(side, &random);
    struct sparse_multigrid *multigrid = sparse_multigrid_of(&matrix);

    if (!CHECK(multigrid != NULL))
        return;
    for (int i = 0; i < ORDER; i++) {
        extra[i] = !with_extra    ? 0
                   : i / 300 == 4 ? INFINITY
                   : i / 300 == 9 ? 20 * random_unit(&random)
                                  : 0;
        wanted[i] = b[i] = isinf(extra[i]) ? 0 : random_unit(&random) - 0.3;
    }
    sparse_multigrid_shift(multigrid, extra);
    CHECK(sparse_multigrid_solve(multigrid, b, x, 150, 1e-11) < 1e-11);
    sparse_multigrid_free(multigrid);
    for (int i = 0; i < ORDER; i++)
        matrix.value[sparse_find(&matrix, i, i)] += fmin(extra[i], 1e30);
    struct sparse_cholesky *cholesky = sparse_cholesky_analyse(&matrix, NULL);
    CHECK(sparse_cholesky_factor(cholesky, &matrix, 0));
    sparse_cholesky_solve(cholesky, wanted);
    for (int i = 0; i < ORDER; i++)
        CHECK_NEAR(x[i], wanted[i], 1e-6);
    sparse_cholesky_free(cholesky);
    sparse_free(&matrix);
}

static void chains_squares_and_cubes_are_solved(void)
{
    for (int with_extra = 0; with_extra < 2; with_extra++) {
        compare(ORDER, with_extra);
        compare(64, with_extra);
        compare(16, with_extra);
    }
}

static void a_matrix_without_neighbourhoods_is_declined(void)
{
    struct random random = random_start(2, 0);
    struct sparse matrix = lattice(0, &random);

    CHECK(sparse_multigrid_of(&matrix) == NULL);
    sparse_free(&matrix);
}

int main(void)
{
    RUN(chains_squares_and_cubes_are_solved);
    RUN(a_matrix_without_neighbourhoods_is_declined);
    return finish();
}
