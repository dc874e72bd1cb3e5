/* The interior method against GLPK, on programmes of the shapes that statements give. */
#include "../unit.h"
#include "core/log.h"
#include "core/memory.h"
#include "lp/dictionary.h"
#include "lp/normal.h"

#define MOST_PARTS 14
#define MOST_ROWS 130

enum shape {
    MARGIN,
    OWN_ERRORS,
    SHARED_ERRORS,
    SHAPES
};

struct programme {
    struct polytope *polytope;
    int parts;
    double cost[MOST_PARTS + 2 * MOST_ROWS + 16];
};

/* Coarse coefficients make it degenerate. Shared errors join rows up to five apart. */
static struct programme random_programme(struct random *random, enum shape shape)
{
    int parts = (int)random_between(random, 2, MOST_PARTS);
    int rows = (int)random_between(random, 20, MOST_ROWS), gap = (int)random_between(random, 1, 5);
    int64_t grain = random_below(random, 2) ? 2 : 1000;
    int extra = shape == MARGIN ? 1 : shape == OWN_ERRORS ? rows : 2 * (rows + gap);
    struct programme programme = {polytope_new(parts + extra), parts};
    struct lp_entry row[MOST_PARTS + 4];

    for (int k = 0; k < parts; k++)
        row[k] = (struct lp_entry){k, 1};
    polytope_add(programme.polytope, row, parts, 1, true);
    for (int k = 0; k < extra; k++)
        programme.cost[parts + k] = shape == MARGIN ? -1 : 1;
    for (int i = 0; i < rows; i++) {
        int count = parts + (shape == SHARED_ERRORS ? 4 : 1);

        for (int k = 0; k < parts; k++)
            row[k].value = (double)random_between(random, -grain, grain) / (double)grain;
        row[parts] =
            shape == MARGIN ? (struct lp_entry){parts, -1} : (struct lp_entry){parts + i, 1};
        for (int k = 0; shape == SHARED_ERRORS && k < 4; k++)
            row[parts + k] =
                (struct lp_entry){parts + 2 * (i + k / 2 * gap) + k % 2, k % 3 == 0 ? 1 : -1};
        polytope_add(programme.polytope, row, count, shape == MARGIN ? -2 : 0.01,
                     shape == SHARED_ERRORS && random_below(random, 10) == 0);
    }
    return programme;
}

static double cost_of(const double *cost, const double *point, int count)
{
    double sum = 0;

    for (int k = 0; k < count; k++)
        sum += cost[k] * point[k];
    return sum;
}

static double least_by_glpk(const struct polytope *polytope, const double *cost, int costed)
{
    double point[COUNT_OF((struct programme){0}.cost)];

    CHECK(polytope_solve(polytope, cost, costed, point) == LP_OPTIMAL);
    return cost_of(cost, point, costed);
}

/* The method alone, since polytope_narrow would hide a failure behind GLPK. */
static void it_proves_what_glpk_finds(void)
{
    int proved = 0;

    for (int seed = 0; seed < case_count(150); seed++) {
        struct random random = random_start((uint64_t)seed, 3);
        struct programme programme = random_programme(&random, seed % SHAPES);
        int dimension = programme.polytope->dimension;
        double point[COUNT_OF(programme.cost)], prices[COUNT_OF(point) + MOST_ROWS + 1];

        if (interior_minimise(programme.polytope, programme.cost, point, prices)) {
            proved++;
            CHECK(polytope_contains(programme.polytope, point, 1e-11));
            CHECK_NEAR(cost_of(programme.cost, point, dimension),
                       least_by_glpk(programme.polytope, programme.cost, dimension), 1e-9);
        }
        polytope_free(programme.polytope);
    }
    CHECK(proved >= 0.98 * case_count(150));
}

/* The narrowed polytope is the whole one with a row that holds the cost at its least. */
static void narrowing_keeps_all_optima_and_no_more(void)
{
    for (int seed = 0; seed < case_count(60); seed++) {
        struct random random = random_start((uint64_t)seed, 4), same = random;
        struct programme ours = random_programme(&random, seed % SHAPES);
        struct polytope *whole = random_programme(&same, seed % SHAPES).polytope;
        struct lp_entry row[COUNT_OF(ours.cost)];
        double probe[MOST_PARTS];

        for (int k = 0; k < whole->dimension; k++)
            row[k] = (struct lp_entry){k, -ours.cost[k]};
        polytope_add(whole, row, whole->dimension,
                     -least_by_glpk(whole, ours.cost, whole->dimension) - 1e-11, false);
        for (int k = 0; k < ours.parts; k++)
            probe[k] = random_unit(&random);
        CHECK(polytope_narrow(ours.polytope, ours.cost) == LP_OPTIMAL);
        struct polytope_search *search = polytope_search_new(ours.polytope, ours.parts);
        CHECK_NEAR(polytope_least(search, probe), least_by_glpk(whole, probe, ours.parts), 1e-6);
        polytope_search_free(search);
        polytope_free(ours.polytope);
        polytope_free(whole);
    }
}

static void an_empty_polytope_has_no_proof(void)
{
    struct random random = random_start(1, 5);
    struct programme programme = random_programme(&random, OWN_ERRORS);
    double point[COUNT_OF(programme.cost)], prices[COUNT_OF(point) + MOST_ROWS + 2];

    polytope_add(programme.polytope, &(struct lp_entry){0, 1}, 1, 1 + 1e-7, false);
    CHECK(!interior_minimise(programme.polytope, programme.cost, point, prices));
    CHECK(polytope_narrow(programme.polytope, programme.cost) == LP_INFEASIBLE);
    polytope_free(programme.polytope);
}

int main(void)
{
    log_start("test", LOG_QUIET);
    RUN(it_proves_what_glpk_finds);
    RUN(narrowing_keeps_all_optima_and_no_more);
    RUN(an_empty_polytope_has_no_proof);
    return finish();
}
