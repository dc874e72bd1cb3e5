/* Random units and models for the property tests, and a way to run them. */
#ifndef TESTS_DEA_CASES_H
#define TESTS_DEA_CASES_H

#include "core/random.h"
#include "dea/dea.h"

#define CASE_MAX_UNITS 600
#define CASE_MAX_FACTORS 8

enum texture {
    SMOOTH,
    TIED,     /* small whole numbers */
    SPARSE,   /* many zeros */
    FLAT,     /* most units on one plane, and some twice */
    WILD,     /* units and columns of very different size */
    NEGATIVE, /* needs a model that can take it */
    TEXTURES
};

/* The columns are x1, x2, ... and y1, y2, ...; the units are u0, u1, ... */
struct units {
    enum texture texture;
    int count, inputs, factors;
    double figures[CASE_MAX_UNITS][CASE_MAX_FACTORS];
};

struct run {
    struct dea_options options;
    struct table table;
    struct dea_problem problem;
    struct dea_solution solution;
    struct error error;
    bool accepted, solved;
};

void random_units(struct random *random, enum texture texture, int count, struct units *units);

/* As if nothing were given on the command line. */
struct dea_options default_options(void);

/* Any model, with any returns to scale and orientation, that can take these units. */
struct dea_options random_model(struct random *random, const struct units *units);

/* The scores and their targets are always wanted, beside what options.wants says. */
struct run *run_units(const struct units *units, struct dea_options options, int threads);
void run_free(struct run *run);

/* Prints the case as TAP comments. */
void describe(const struct units *units, const struct run *run);

/* Both missing, or equal to this share of 1 + their size. */
bool agree(double a, double b, double tolerance);

#endif
