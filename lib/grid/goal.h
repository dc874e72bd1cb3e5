/* What a search minimises: the greatest of some terms, each linear in the states' measures. The
 * terms are the regrets of the futures, or the criteria of a Chebyshev distance; mostly there is
 * just one. */
#ifndef GRID_GOAL_H
#define GRID_GOAL_H

#include "grid/model.h"

/* Of one state. Its investment is that decided there; the last two are 0 if it is feasible. */
struct grid_measures {
    double of[GRID_MEASURES];
    double overload, sag; /* sums of the shares by which limits are passed */
};

/* Less than this is the rounding of sums that go up and down. */
#define GRID_HARMLESS 1e-9

struct grid_breach {
    double overload, sag;
};

/* Over all states. */
static inline struct grid_breach grid_breach_of(const struct grid_model *model,
                                                const struct grid_measures *measures)
{
    struct grid_breach sum = {0};

    for (int state = 1; state < model->state_count; state++) {
        sum.overload += measures[state].overload > GRID_HARMLESS ? measures[state].overload : 0;
        sum.sag += measures[state].sag > GRID_HARMLESS ? measures[state].sag : 0;
    }
    return sum;
}

struct grid_weights {
    int state;
    double of[GRID_MEASURES];
};

struct grid_term {
    int first, end; /* among the goal's weights */
    double offset;
};

struct grid_goal {
    const struct grid_model *model;
    struct grid_weights *weights;
    struct grid_term *terms;
    int weight_count, term_count;
    size_t weight_capacity, term_capacity;

    /* Tiny weights, by state, that settle ties: spend less and later, then lose less. */
    double (*ties)[GRID_MEASURES];
};

/* `criteria` holds a weight for each before GRID_OBJECTIVE; here it only scales the ties. */
struct grid_goal grid_goal_start(const struct grid_model *model, const double *criteria);
void grid_goal_free(struct grid_goal *goal);

void grid_goal_add_term(struct grid_goal *goal, double offset);

/* Adds a future's weighted criteria, times `share`, to the last term. */
void grid_goal_add_future(struct grid_goal *goal, int future, const double *criteria, double share);

/* One term: the mean over the futures, by their probabilities or with equal shares. */
struct grid_goal grid_goal_of_mean(const struct grid_model *model, const double *criteria,
                                   bool by_probability);
/* A term for each criterion, on a model of one future. */
struct grid_goal grid_goal_of_criteria(const struct grid_model *model);

double grid_term_value(const struct grid_goal *goal, int term,
                       const struct grid_measures *measures);

/* The greatest term, plus `blend` times their mean, plus the ties. */
double grid_goal_value(const struct grid_goal *goal, const struct grid_measures *measures,
                       double blend);

/* The slope of that value for each measure, with terms that are within `softness` of the greatest
 * sharing its weight. */
void grid_goal_prices(const struct grid_goal *goal, const struct grid_measures *measures,
                      double blend, double softness, double (*prices)[GRID_MEASURES]);

/* The usual size of a criterion on this network, or 0 if no plan can change it. */
double grid_usual_size(const struct grid_model *model, int criterion);
double grid_usual_value(const struct grid_model *model, const double *criteria);

#endif
