/* Every method on every class of matrix, against enumeration and the definition. */
#include "../unit.h"
#include "cases.h"

static bool is_p_matrix(enum matrix_class class)
{
    return class <= DEFINITE_PLUS_SKEW;
}

static bool is_monotone(enum matrix_class class)
{
    return class <= SKEW && class != TRIANGULAR_P;
}

/* Whether the method is bound to find a solution, if there is one. */
static bool is_promised(enum blcp_method method, enum matrix_class class, enum box_kind box)
{
    if (method == BLCP_SINGLE || method == BLCP_BLOCK)
        return class == CONCAVE && box == FINITE_BOX;
    if (method == BLCP_SWEEP)
        return class == POSITIVE_DEFINITE ||
               (box == FINITE_BOX && (class == SYMMETRIC || class == CONCAVE));
    return method == BLCP_CONVEX ? is_p_matrix(class) : method == BLCP_AUTO || method == BLCP_LEMKE;
}

static void note_case(bool passed, int seed, int method, const struct outcome *outcome)
{
    if (!passed && checks_failed <= REPORTED_FAILURES)
        printf("#   seed %d, class %d, %s, status %d\n", seed, seed % CLASS_COUNT,
               blcp_method_name((enum blcp_method)method), (int)outcome->status);
}

static struct example example_of(uint64_t stream, int seed, int least, int most)
{
    struct random random = random_start(stream, (uint64_t)seed);

    return random_example(&random, (int)random_between(&random, least, most),
                          (enum matrix_class)(seed % CLASS_COUNT),
                          (enum box_kind)(seed % BOX_KINDS));
}

static void small_problems_agree_with_enumeration(void)
{
    int without_solution = 0;

    for (int seed = 0; seed < case_count(2000); seed++) {
        enum matrix_class class = (enum matrix_class)(seed % CLASS_COUNT);
        struct example example = example_of(1, seed, 1, 6);
        double z[MOST_ORDER] = {0};
        bool exists = enumerate_states(&example, z);

        without_solution += !exists;
        for (enum blcp_method method = BLCP_AUTO; method <= BLCP_SWEEP; method++) {
            struct outcome outcome = solve_example(&example, method, NULL);
            bool solved = outcome.status == BLCP_SOLVED;
            bool passed = CHECK(!solved || (exists && residual_of(&example, outcome.z) <= 1e-9)) &&
                          CHECK(outcome.status != BLCP_INFEASIBLE || !exists);

            if (is_promised(method, class, (enum box_kind)(seed % BOX_KINDS)))
                passed &= CHECK(outcome.status == (exists ? BLCP_SOLVED : BLCP_INFEASIBLE));
            for (int i = 0; solved && is_p_matrix(class) && i < example.n; i++)
                passed &= CHECK_NEAR(outcome.z[i], z[i], 1e-7);
            note_case(passed, seed, method, &outcome);
        }
    }
    CHECK(without_solution > 0);
}

/* Replaces q so that some point of the box is a solution, often a degenerate one. */
static void plant_solution(struct example *example, int seed)
{
    struct random random = random_start(7, (uint64_t)seed);
    double z[MOST_ORDER];

    for (int i = 0; i < example->n; i++) {
        z[i] = fmin(fmax((double)random_between(&random, -6, 8) / 2, example->lower[i]),
                    example->upper[i]);
        example->q[i] = (double)random_below(&random, 3) *
                        ((z[i] == example->lower[i]) - (z[i] == example->upper[i]));
    }
    for (int i = 0; i < example->n; i++)
        for (int j = 0; j < example->n; j++)
            example->q[i] -= example->matrix[i][j] * z[j];
}

static void check_solves(const struct example *example, int seed, enum blcp_method method)
{
    struct outcome outcome = solve_example(example, method, NULL);

    note_case(CHECK(outcome.status == BLCP_SOLVED && residual_of(example, outcome.z) <= 1e-7), seed,
              method, &outcome);
}

static void larger_problems_with_a_solution_are_solved(void)
{
    for (int seed = 0; seed < case_count(200); seed++) {
        enum matrix_class class = (enum matrix_class)(seed % CLASS_COUNT);
        bool is_easy = is_monotone(class) || seed % BOX_KINDS == FINITE_BOX;
        struct example example = example_of(2, seed, 8, is_easy ? MOST_ORDER : 12);

        if (seed % BOX_KINDS != FINITE_BOX || seed % 2)
            plant_solution(&example, seed);
        check_solves(&example, seed, BLCP_AUTO);
        if (is_monotone(class) || example.n <= 40)
            check_solves(&example, seed, BLCP_LEMKE);
        if (is_monotone(class))
            check_solves(&example, seed, BLCP_CONVEX);
    }
}

/* z_i in units of scale_i, and the rows in those or in others. */
static void check_units(int seed)
{
    struct random random = random_start(8, (uint64_t)seed);
    struct example example = example_of(3, seed, 2, 8), scaled = example;
    double scales[MOST_ORDER], all = pow(10, (double)random_between(&random, -9, 9));

    for (int i = 0; i < example.n; i++)
        scales[i] = ldexp(1, (int)random_between(&random, -10, 10));
    for (int i = 0; i < example.n; i++) {
        double row = ldexp(scales[seed % 2 ? i : example.n - 1 - i], ilogb(all));

        scaled.q[i] *= row;
        scaled.lower[i] /= scales[i];
        scaled.upper[i] /= scales[i];
        for (int j = 0; j < example.n; j++)
            scaled.matrix[i][j] *= row * scales[j];
    }
    struct outcome outcome = solve_example(&scaled, BLCP_AUTO, NULL);
    for (int i = 0; i < example.n; i++)
        outcome.z[i] *= scales[i];
    note_case(CHECK(outcome.status == BLCP_SOLVED || outcome.status == BLCP_INFEASIBLE) &&
                  CHECK(outcome.status == solve_example(&example, BLCP_AUTO, NULL).status) &&
                  CHECK(outcome.status != BLCP_SOLVED || residual_of(&example, outcome.z) <= 1e-6),
              seed, BLCP_AUTO, &outcome);
}

static void units_change_no_verdict(void)
{
    /* Their proofs need duals that are more exact than GLPK's. */
    static const int delicate[] = {9256, 25276, 52454};

    for (int seed = 0; seed < case_count(1000); seed++)
        check_units(seed);
    for (size_t i = 0; i < sizeof delicate / sizeof *delicate; i++)
        check_units(delicate[i]);
}

static void sweeps_settle_where_all_that_move_tend_to_zero(void)
{
    struct example example = example_of(1, 58102, 1, 6);

    check_solves(&example, 58102, BLCP_SWEEP);
}

static void any_start_leads_to_a_solution(void)
{
    for (int seed = 0; seed < case_count(600); seed++) {
        struct random random = random_start(9, (uint64_t)seed);
        struct example example = example_of(4, seed, 1, 8);
        double start[MOST_ORDER];

        plant_solution(&example, seed);
        for (int i = 0; i < example.n; i++)
            start[i] = fmin(fmax(8 * random_unit(&random) - 4, example.lower[i]), example.upper[i]);
        struct outcome outcome = solve_example(&example, BLCP_AUTO, start);
        note_case(CHECK(outcome.status == BLCP_SOLVED && residual_of(&example, outcome.z) <= 1e-9),
                  seed, BLCP_AUTO, &outcome);
    }
}

static void the_check_refuses_what_is_no_solution(void)
{
    static const struct {
        double z[2], q;
        bool sound;
    } cases[] = {{{1, 0}, 1, true},       {{1 + 1e-8, 0}, 1, false},
                 {{0, 0}, 1, false},      {{0, -1}, 1, false},
                 {{NAN, 0}, 1, false},    {{INFINITY, 0}, 1, false},
                 {{1, 0}, 0.99, false},   {{1e13 + 1, 1e13}, 0.99, false},
                 {{1e17, 1e17}, 0, false}};
    struct sparse_triplet triplets[] = {{0, 0, 1}, {0, 1, -1}, {1, 0, -1}, {1, 1, 1}};
    double q[] = {-1, 0}, lower[] = {0, 0}, upper[] = {INFINITY, INFINITY}, z[2];
    struct blcp_problem problem = {2, sparse_from_triplets(2, triplets, 4), q, lower, upper};
    struct error error;

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct blcp_solution solution = {&problem, .z = memcpy(z, cases[i].z, sizeof z)};

        q[1] = cases[i].q;
        CHECK(blcp_check(&solution, &error) == cases[i].sound);
        solution.z = NULL;
        blcp_solution_free(&solution);
    }
    sparse_free(&problem.matrix);
}

int main(void)
{
    RUN(small_problems_agree_with_enumeration);
    RUN(larger_problems_with_a_solution_are_solved);
    RUN(units_change_no_verdict);
    RUN(sweeps_settle_where_all_that_move_tend_to_zero);
    RUN(any_start_leads_to_a_solution);
    RUN(the_check_refuses_what_is_no_solution);
    return finish();
}
