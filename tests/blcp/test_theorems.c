/* The theorems of Faustino and Júdice. The count of iterations includes the last, which finds
 * nothing to change. */
#include "../unit.h"
#include "cases.h"

#define CASES 400

/* Their listings as printed, without shortcuts. Returns the number of iterations. */
static int run_listing(const struct example *example, bool block, double *z)
{
    double w[MOST_ORDER], seen[MOST_ORDER];
    int iterations = 0;

    memcpy(w, example->q, sizeof w);
    memset(z, 0, sizeof w);
    for (bool changed = true; changed; iterations++) {
        changed = false;
        memcpy(seen, w, sizeof w);
        for (int k = 0; k < example->n; k++) {
            double mark = z[k] == 0 ? 1 : -1;

            if (mark * (block ? seen[k] : w[k]) >= 0)
                continue;
            for (int j = 0; j < example->n; j++)
                w[j] += example->matrix[j][k] * example->upper[k] * mark;
            z[k] = example->upper[k] - z[k];
            changed = true;
        }
    }
    return iterations;
}

static struct outcome check_case(enum matrix_class class, enum blcp_method method, int seed, int *n)
{
    struct random random = random_start(class, (uint64_t)seed);
    struct example example = random_example(&random, 1 + seed % 40, class, FINITE_BOX);
    struct outcome outcome = solve_example(&example, method, NULL);
    double z[MOST_ORDER];

    *n = example.n;
    if (!CHECK(outcome.status == BLCP_SOLVED && residual_of(&example, outcome.z) == 0))
        return outcome;
    CHECK(outcome.iterations == run_listing(&example, method == BLCP_BLOCK, z));
    for (int i = 0; i < example.n; i++)
        CHECK(outcome.z[i] == z[i]);
    return outcome;
}

static void theorem_1_single_takes_n_steps_if_nonpositive(void)
{
    for (int seed = 0, n; seed < case_count(CASES); seed++) {
        struct outcome outcome = check_case(NONPOSITIVE, BLCP_SINGLE, seed, &n);

        CHECK(outcome.pivots <= n && outcome.iterations - 1 <= n);
    }
}

static void theorem_2_the_objective_falls_if_symmetric(void)
{
    for (int seed = 0, n; seed < case_count(CASES); seed++) {
        CHECK(check_case(CONCAVE, BLCP_BLOCK, seed, &n).objective_falls);
        CHECK(check_case(CONCAVE, BLCP_SINGLE, seed, &n).objective_falls);
    }
}

static void theorem_3_block_takes_n_steps_if_nonpositive(void)
{
    for (int seed = 0, n; seed < case_count(CASES); seed++) {
        struct outcome outcome = check_case(NONPOSITIVE, BLCP_BLOCK, seed, &n);

        CHECK(outcome.pivots <= n && outcome.iterations - 1 <= n);
    }
}

static void theorem_4_block_takes_n_steps_if_nonnegative_off_the_diagonal(void)
{
    for (int seed = 0, n; seed < case_count(CASES); seed++) {
        struct outcome outcome = check_case(NONNEGATIVE_OFF_DIAGONAL, BLCP_BLOCK, seed, &n);

        CHECK(outcome.iterations - 1 <= n);
    }
}

/* Each variable pulls the one before it up, so both algorithms need all n steps. */
static void a_chain_meets_the_bound(void)
{
    struct example chain = {MOST_ORDER};

    for (int i = 0; i < chain.n; i++) {
        chain.matrix[i][i] = -2;
        chain.q[i] = i + 1 < chain.n ? 0.5 : -1;
        chain.upper[i] = 1;
        if (i > 0)
            chain.matrix[i - 1][i] = chain.matrix[i][i - 1] = -1;
    }
    CHECK(solve_example(&chain, BLCP_SINGLE, NULL).iterations == chain.n + 1);
    CHECK(solve_example(&chain, BLCP_BLOCK, NULL).iterations == chain.n + 1);
}

static void the_conjecture_fails_and_the_cycle_is_seen(void)
{
    int cycles = 0;

    for (int seed = 0; seed < case_count(CASES); seed++) {
        struct random random = random_start(99, (uint64_t)seed);
        struct example example = random_example(&random, 2 + seed % 9, SKEW, FINITE_BOX);
        struct outcome outcome = solve_example(&example, seed % 2 ? BLCP_SINGLE : BLCP_BLOCK, NULL);

        cycles += outcome.status == BLCP_CYCLED;
        CHECK(outcome.status == BLCP_CYCLED || residual_of(&example, outcome.z) == 0);
    }
    CHECK(cycles > 0);
}

int main(void)
{
    RUN(theorem_1_single_takes_n_steps_if_nonpositive);
    RUN(theorem_2_the_objective_falls_if_symmetric);
    RUN(theorem_3_block_takes_n_steps_if_nonpositive);
    RUN(theorem_4_block_takes_n_steps_if_nonnegative_off_the_diagonal);
    RUN(a_chain_meets_the_bound);
    RUN(the_conjecture_fails_and_the_cycle_is_seen);
    return finish();
}
