/* Random small problems for uta, with the model that they were drawn from. */
#ifndef TESTS_VALUE_CASES_H
#define TESTS_VALUE_CASES_H

#include "core/random.h"
#include "value/uta.h"

#define MOST_ALTERNATIVES 14
#define MOST_CRITERIA 5
#define MOST_SEGMENTS 4

/* Impacts lie from 0 to TOP; whole numbers, so that ties and degenerate vertices are common. */
#define TOP 12

struct story {
    int alternatives, ranked, criteria, segments, method;
    double impacts[MOST_ALTERNATIVES][MOST_CRITERIA];
    double rises[MOST_CRITERIA][MOST_SEGMENTS];
    double ranks[2][MOST_ALTERNATIVES]; /* by the hidden model, and at random */
    double stretch;                     /* the unit of the first criterion */
    bool reversed;                      /* the rows' order */
};

struct run {
    struct table table, list;
    struct uta_options options;
    struct uta_problem problem;
    struct uta_solution solution;
};

struct story draw_story(int seed);

/* The share of a segment that an impact fills. */
double filled(const struct story *story, double impact, int segment);
double hidden_value(const struct story *story, int alternative);

/* The rankings are the columns `hidden` and `whim`. */
struct uta_options options_for(const struct story *story, const char *rank);

/* Reads, solves and checks; prints any error. Call end_run either way. */
bool run_story(const struct story *story, struct uta_options options, struct run *run);
void end_run(struct run *run);

#endif
