/* The polytope's own simplex method against GLPK, and its centre and samples against geometry. */
#include "../unit.h"
#include "core/log.h"
#include "lp/dictionary.h"

#define MOST 12

/* Parts that add up to 1. */
static struct polytope *simplex(int dimension)
{
    struct polytope *polytope = polytope_new(dimension);
    struct lp_entry ones[MOST];

    for (int k = 0; k < dimension; k++)
        ones[k] = (struct lp_entry){k, 1};
    polytope_add(polytope, ones, dimension, 1, true);
    return polytope;
}

/* Many rows meet in the first corner, and some are equations. */
static struct polytope *degenerate_polytope(struct random *random)
{
    int dimension = (int)random_between(random, 2, MOST);
    struct polytope *polytope = simplex(dimension);

    for (int64_t rows = random_below(random, 20); rows > 0; rows--) {
        struct lp_entry row[MOST];

        for (int k = 1; k < dimension; k++)
            row[k - 1] = (struct lp_entry){k, (double)random_between(random, -2, 3) / 3};
        polytope_add(polytope, row, dimension - 1, 0, random_below(random, 12) == 0);
    }
    return polytope;
}

/* The dictionary alone, since polytope_least would hide a fault behind GLPK. */
static void the_dictionary_finds_what_glpk_finds(void)
{
    for (int seed = 0; seed < case_count(600); seed++) {
        struct random random = random_start((uint64_t)seed, 2);
        struct polytope *polytope = degenerate_polytope(&random);
        double cost[MOST], ours[MOST], theirs[MOST], gap = 0;

        CHECK(polytope_narrow(polytope, NULL) == LP_OPTIMAL);
        struct dictionary dictionary = dictionary_at_vertex(polytope);
        for (int k = 0; k < polytope->dimension; k++)
            cost[k] = random_unit(&random);
        dictionary_price(&dictionary, cost, polytope->dimension);
        CHECK(dictionary_minimise(&dictionary));
        dictionary_read(&dictionary, ours, polytope->dimension);
        CHECK(polytope_solve(polytope, cost, polytope->dimension, theirs) == LP_OPTIMAL);
        for (int k = 0; k < polytope->dimension; k++)
            gap += cost[k] * (ours[k] - theirs[k]);
        CHECK_NEAR(gap, 0, 1e-8);
        dictionary_free(&dictionary);
        polytope_free(polytope);
    }
}

/* Two rows force y0 = y1 = t. The product t t (1 - 2 t) is greatest at t = 1/3; t is uniform. */
static void a_flat_polytope_has_its_centre_and_even_samples(void)
{
    struct polytope *polytope = simplex(3);
    struct random random = random_start(1, 1);
    double point[3], low = 0;

    polytope_add(polytope, (struct lp_entry[]){{0, 1}, {1, -1}}, 2, 0, false);
    polytope_add(polytope, (struct lp_entry[]){{0, -1}, {1, 1}}, 2, 0, false);
    polytope_narrow(polytope, NULL);
    struct polytope_walk *walk = polytope_walk_new(polytope);
    polytope_walk_point(walk, point);
    CHECK_NEAR(point[0], 1.0 / 3, 1e-10);
    for (int i = 0; i < 20000; i++) {
        polytope_walk_sweep(walk, &random);
        polytope_walk_point(walk, point);
        low += (point[1] < 0.1) / 20000.0;
    }
    CHECK_NEAR(low, 0.2, 0.01);
    polytope_walk_free(walk);
    polytope_free(polytope);
}

/* For n weights in falling order, the mean of the kth is (1/k + ... + 1/n) / n. */
static void ordered_weights_have_the_known_means(void)
{
    struct polytope *polytope = simplex(MOST);
    struct random random = random_start(1, 1);
    double point[MOST], means[MOST] = {0}, tail = 0;

    for (int k = 1; k < MOST; k++)
        polytope_add(polytope, (struct lp_entry[]){{k - 1, 1}, {k, -1}}, 2, 0, false);
    polytope_narrow(polytope, NULL);
    struct polytope_walk *walk = polytope_walk_new(polytope);
    for (int i = 0; i < 30000; i++) {
        polytope_walk_sweep(walk, &random);
        polytope_walk_point(walk, point);
        for (int k = 0; k < MOST; k++)
            means[k] += point[k] / 30000;
    }
    for (int k = MOST; k > 0; k--) {
        tail += 1.0 / k;
        CHECK_NEAR(means[k - 1], tail / MOST, 0.003);
    }
    polytope_walk_free(walk);
    polytope_free(polytope);
}

int main(void)
{
    log_start("test", LOG_QUIET);
    RUN(the_dictionary_finds_what_glpk_finds);
    RUN(a_flat_polytope_has_its_centre_and_even_samples);
    RUN(ordered_weights_have_the_known_means);
    return finish();
}
