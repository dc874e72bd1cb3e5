/* Small random problems with every kind of limit, and their optimum by enumeration. */
#ifndef TESTS_VRP_CASES_H
#define TESTS_VRP_CASES_H

#include "core/random.h"
#include "vrp/vrp.h"

#define MOST_ENUMERATED 7

struct test_case {
    struct vrp_options options;
    struct vrp_problem problem;
};

/* All figures are whole numbers. The case must stay where it is, since the problem points into it.
 */
void make_case(uint64_t seed, int stops, struct test_case *made);

struct optimum {
    int unserved; /* -1 if there is no plan */
    double cost;
};

/* Tries every order of every set of stops, and every time of departure. */
struct optimum enumerate(const struct vrp_problem *problem);

/* The cost of a route by the same means; INFINITY if it breaks a limit. */
double plain_route_cost(const struct vrp_problem *problem, int type, const int *stops, int count);

#endif
