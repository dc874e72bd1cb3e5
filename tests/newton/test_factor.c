/* Each factorisation against its defining identity, on random matrices of many patterns. */
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "core/vector.h"
#include "newton/factor.h"
#include "newton/hessian.h"

#define MAX_ORDER 90
#define CASES ((uint64_t)case_count(300))

struct trial {
    struct expr_hessian hessian;
    struct newton_factor factor;
    bool held[MAX_ORDER];
    double ones[MAX_ORDER], u[3 * MAX_ORDER], middle[9];
    int n;
};

static double draw(struct random *random)
{
    return 2 * random_unit(random) - 1;
}

/* A band, an arrow, scattered entries or a full matrix. `lift` is added to the diagonal. */
static struct sparse random_lower(struct random *random, int n, double lift)
{
    static struct sparse_triplet triplets[MAX_ORDER * MAX_ORDER];
    int64_t kind = random_below(random, 4);
    size_t count = 0;

    for (int column = 0; column < n; column++) {
        for (int row = column; row < n; row++) {
            bool is_entry = kind == 0   ? row - column < 4 || row == n - 1
                            : kind == 1 ? column == 0
                                        : kind == 3 || random_below(random, n) < 4;

            if (is_entry || row == column)
                triplets[count++] =
                    (struct sparse_triplet){row, column, draw(random) + (row == column) * lift};
        }
    }
    return sparse_from_triplets(n, triplets, count);
}

static void begin(struct trial *trial, struct random *random, bool is_definite, int rank)
{
    int n = (int)random_between(random, 1, MAX_ORDER);
    bool holds = random_below(random, 3) == 0;

    *trial = (struct trial){.n = n};
    trial->hessian = (struct expr_hessian){random_lower(random, n, is_definite ? n + 1 : 0.5), rank,
                                           trial->u, trial->middle};
    for (int i = 0; i < n; i++) {
        trial->held[i] = holds && random_below(random, 4) == 0;
        trial->ones[i] = 1;
    }
    for (int i = 0; i < rank * n; i++)
        trial->u[i] = draw(random);
    for (int i = 0; i < rank; i++)
        trial->middle[i * rank + i] = is_definite ? 1 + draw(random) : draw(random);
    CHECK(newton_factor_analyse(&trial->hessian, &trial->factor));
}

static void factorise(struct trial *trial, enum newton_rule rule)
{
    double step[MAX_ORDER], again[MAX_ORDER];

    newton_factorise(
        &trial->factor,
        &(struct newton_matrix){&trial->hessian, trial->held, trial->ones, trial->ones, step},
        rule);
    newton_factor_vector(&trial->factor, &trial->factor.added);
    for (int i = 0; i < trial->n; i++)
        again[i] = trial->held[i] ? 0 : -1;
    newton_factor_solve(&trial->factor, again);
    for (int i = 0; i < trial->n; i++)
        CHECK(step[i] == again[i]);
    for (int k = 0; k < trial->n; k++)
        CHECK(trial->factor.pivots[k] > 0);
}

static void end(struct trial *trial)
{
    newton_factor_free(&trial->factor);
    sparse_free(&trial->hessian.lower);
}

/* Solves for a random right-hand side b, and holds (H + E) x against b. */
static void check_identity(struct trial *trial, struct random *random)
{
    double b[MAX_ORDER] = {0}, x[MAX_ORDER] = {0}, product[MAX_ORDER];

    for (int i = 0; i < trial->n; i++)
        x[i] = b[i] = trial->held[i] ? 0 : draw(random);
    newton_factor_solve(&trial->factor, x);
    newton_multiply(&trial->hessian, x, product);
    double size = 1 + (trial->n + trial->factor.largest_added) * vector_largest(x, trial->n);
    for (int k = 0; k < trial->n; k++) {
        int i = factor_variable(&trial->factor, k);

        CHECK(trial->factor.added[k] >= 0);
        if (trial->held[i])
            CHECK(x[i] == 0);
        else
            CHECK_NEAR(product[i] + trial->factor.added[k] * x[i], b[i], 1e-12 * size);
    }
}

static void each_rule_factors_the_matrix_and_a_diagonal(void)
{
    for (uint64_t seed = 0; seed < CASES; seed++) {
        struct random random = random_start(seed, 0);
        struct trial trial;

        begin(&trial, &random, false, 0);
        for (enum newton_rule rule = RULE_GILL_MURRAY; rule <= RULE_SHIFT; rule++) {
            factorise(&trial, rule);
            check_identity(&trial, &random);
        }
        end(&trial);
    }
}

static void no_rule_touches_a_definite_matrix(void)
{
    for (uint64_t seed = 0; seed < CASES; seed++) {
        struct random random = random_start(seed, 1);
        struct trial trial;

        begin(&trial, &random, true, (int)(seed % 4));
        for (enum newton_rule rule = RULE_GILL_MURRAY; rule <= RULE_SHIFT; rule++) {
            factorise(&trial, rule);
            CHECK(trial.factor.largest_added == 0);
            check_identity(&trial, &random);
        }
        end(&trial);
    }
}

/* Column k of L, from L \ e = what the other columns leave. */
static void find_column(const struct newton_factor *factor, int k, double *column)
{
    for (int i = 0; i < factor->n; i++)
        column[i] = i == k;
    for (int i = k + 1; i < factor->n; i++) {
        double solved[MAX_ORDER];

        memcpy(solved, column, (size_t)factor->n * sizeof *column);
        newton_solve_lower(factor, solved);
        column[i] = -solved[i];
    }
}

/* Gill and Murray: l^2 d <= beta^2. Schnabel and Eskow: a modified pivot dominates its column. */
static void each_rule_keeps_its_bound(void)
{
    for (uint64_t seed = 0; seed < CASES / 5; seed++) {
        struct random random = random_start(seed, 2);
        double column[MAX_ORDER] = {0};
        struct trial trial;

        begin(&trial, &random, false, 0);
        for (enum newton_rule rule = RULE_GILL_MURRAY; rule <= RULE_SCHNABEL_ESKOW; rule++) {
            factorise(&trial, rule);
            for (int k = 0; k < trial.n; k += 3) {
                double sum = 0;

                find_column(&trial.factor, k, column);
                for (int i = k + 1; i < trial.n; i++)
                    sum += fabs(column[i]);
                double largest = vector_largest(column + k + 1, trial.n - k - 1);
                if (rule == RULE_GILL_MURRAY)
                    CHECK(largest * largest * trial.factor.pivots[k] <= 1.5 + 1e-6);
                else if (trial.factor.added[k] > 0)
                    CHECK(sum <= 1 + 1e-9);
            }
        }
        end(&trial);
    }
}

static void an_indefinite_dense_part_still_gives_descent(void)
{
    for (uint64_t seed = 0; seed < CASES; seed++) {
        struct random random = random_start(seed, 3);
        double b[MAX_ORDER] = {0}, x[MAX_ORDER] = {0};
        struct trial trial;

        begin(&trial, &random, false, 1 + (int)(seed % 3));
        factorise(&trial, (enum newton_rule)(seed / 3 % 3));
        for (int i = 0; i < trial.n; i++)
            x[i] = b[i] = draw(&random);
        newton_factor_solve(&trial.factor, x);
        CHECK(vector_dot(x, b, trial.n) > 0);
        end(&trial);
    }
}

/* diag(-1, 0, 2) + 3 e1 e1' + 5 e2 e2' is diag(2, 5, 2), though its sparse part has no inverse. */
static void the_dense_part_may_mend_the_sparse_one(void)
{
    struct sparse_triplet diagonal[] = {{0, 0, -1}, {1, 1, 0}, {2, 2, 2}};
    struct trial trial = {.ones = {1, 1, 1}, {1, 0, 0, 0, 1, 0}, {3, 0, 0, 5}, 3};
    double x[] = {2, 10, 6};

    trial.hessian =
        (struct expr_hessian){sparse_from_triplets(3, diagonal, 3), 2, trial.u, trial.middle};
    CHECK(newton_factor_analyse(&trial.hessian, &trial.factor));
    factorise(&trial, RULE_GILL_MURRAY);
    newton_factor_solve(&trial.factor, x);
    CHECK(trial.factor.largest_added == 0);
    for (int i = 0; i < 3; i++)
        CHECK_NEAR(x[i], i + 1, 1e-14);
    end(&trial);
}

/* Longer than the stretch that is loaded at once. Each column reaches `width` times `gap` rows
 * down, and into the last `border` rows. */
static struct sparse long_band(struct random *random, int n, int width, int gap, int border)
{
    struct sparse_triplet *triplets = allocate((size_t)n * 16, sizeof *triplets);
    size_t count = 0;

    for (int column = 0; column < n; column++)
        for (int row = column; row < n; row++)
            if (row >= n - border || ((row - column) % gap == 0 && row - column <= width * gap))
                triplets[count++] =
                    (struct sparse_triplet){row, column, draw(random) + (row == column) * 2 * n};
    struct sparse lower = sparse_from_triplets(n, triplets, count);
    free(triplets);
    return lower;
}

static void long_bands_and_arrows_give_the_newton_step(void)
{
    for (int shape = 0; shape < 8 * 3 * 3; shape++) {
        struct random random = random_start((uint64_t)shape, 9);
        int n = (int)random_between(&random, 600, 900), gaps[] = {1, 2, 300};
        struct expr_hessian hessian = {
            long_band(&random, n, shape % 8, gaps[shape / 24], shape / 8 % 3)};
        double gradient[900] = {0}, step[900], product[900];
        struct newton_factor factor;

        for (int i = 0; i < n; i++)
            gradient[i] = draw(&random);
        CHECK(newton_factor_analyse(&hessian, &factor) && factor.is_thin);
        newton_factorise(&factor, &(struct newton_matrix){&hessian, NULL, gradient, gradient, step},
                         RULE_SHIFT);
        newton_multiply(&hessian, step, product);
        for (int i = 0; i < n; i++)
            CHECK_NEAR(product[i], -gradient[i], 1e-13);
        newton_factor_free(&factor);
        sparse_free(&hessian.lower);
    }
}

int main(void)
{
    RUN(each_rule_factors_the_matrix_and_a_diagonal);
    RUN(no_rule_touches_a_definite_matrix);
    RUN(each_rule_keeps_its_bound);
    RUN(an_indefinite_dense_part_still_gives_descent);
    RUN(the_dense_part_may_mend_the_sparse_one);
    RUN(long_bands_and_arrows_give_the_newton_step);
    return finish();
}
