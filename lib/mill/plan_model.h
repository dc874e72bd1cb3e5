/* What the parts of aggregate-plan's search share. They plan lots, not lines. */
#ifndef MILL_PLAN_MODEL_H
#define MILL_PLAN_MODEL_H

#include "mill/plan.h"

/* Open lines that the model cannot tell apart. Amounts are the rolls still to come. */
struct lot {
    int first, count; /* in the model's `lines` */
    int product, due;
    int paper; /* numbers the grade and diameter */
    double weight, holding_cost, priority;
    int64_t min, ordered, max;
};

struct plan_model {
    const struct plan_problem *problem;
    int *lines;
    struct lot *lots; /* by product, then due period */
    int lot_count, period_count;
    int *soonest_first;  /* the lots by due period, then priority */
    int *dearest_first;  /* the lots by falling holding cost */
    int64_t *from_stock; /* by product: the inventory is used as far as it is ordered */
    double effort;       /* the share of its work that an exact search may do */
    double *capacity;    /* less what is set aside for trim */
};

struct portion {
    int lot, period;
    int64_t rolls;
};

/* A plan in lots. The figures hold after mill_draft_measure. */
struct draft {
    struct portion *at;
    int count;
    size_t capacity;
    double holding, penalty, profit, shortfall;
};

/* The weights of a draft's figures in an objective, and limits on two of them. */
struct goal {
    double holding, penalty, profit, shortfall;
    double max_penalty, max_shortfall;
};

static inline struct goal goal_of_least_cost(double max_penalty, double max_shortfall)
{
    return (struct goal){.holding = 1,
                         .penalty = 1,
                         .profit = 1,
                         .max_penalty = max_penalty,
                         .max_shortfall = max_shortfall};
}

void mill_model_build(const struct plan_problem *problem, struct plan_model *model);
void mill_model_free(struct plan_model *model);

/* Hands each lot's portions to its lines, and shares out each line's tolerance over its rows. */
void mill_model_spread(const struct plan_model *model, const struct draft *draft,
                       struct production *plan);

/* By how many tonnes a load passes a limit; 0 if only by rounding error. */
double mill_excess_over(double load, double limit);

/* How many of so many rolls fit between a load and its limit. */
int64_t mill_rolls_that_fit(int64_t rolls, double weight, double load, double limit);

/* Whether a figure is above another by more than rounding error. */
bool mill_clearly_above(double figure, double other);

void mill_draft_add(struct draft *draft, int lot, int period, int64_t rolls);

/* New arrays: tonnes by period, and rolls by lot up to and including a period. */
double *mill_draft_loads(const struct plan_model *model, const struct draft *draft);
int64_t *mill_draft_rolls(const struct plan_model *model, const struct draft *draft,
                          int last_period);

void mill_draft_measure(const struct plan_model *model, struct draft *draft);
double mill_draft_value(const struct draft *draft, const struct goal *goal);

/* Leaves the challenger in *best if `wins`, and frees the loser. */
void mill_draft_keep(struct draft *best, struct draft *challenger, bool wins);

/* The linear programme in tonnes. No draft has a lower value; -INFINITY if it was not solved. */
double mill_relaxed_bound(const struct plan_model *model, const struct goal *goal);

/* A new array of each period's capacity and the extra that the programme buys for the least
 * amounts, when each lot has this much from stock. */
double *mill_relaxed_room(const struct plan_model *model, const int64_t *stock);

/* A new array of each lot's rolls in all, rounded from the programme's best use of this room. */
int64_t *mill_relaxed_totals(const struct plan_model *model, const int64_t *stock, double *room);

/* Whole rolls for the least amounts, of low value by `goal`. */
struct draft mill_fill_least(const struct plan_model *model, const struct goal *goal);

/* Goes on from the least amounts to the ordered ones, and beyond if that pays, buying no more. */
void mill_fill_ordered(const struct plan_model *model, struct draft *draft);

/* Adds rolls that are short, then rolls that earn a profit, wherever they fit as things stand. */
void mill_fill_gaps(const struct plan_model *model, struct draft *draft);

/* Branch and bound, on small models only. True if the draft is now proven best. */
bool mill_improve_exactly(const struct plan_model *model, const struct goal *goal,
                          const struct budget *budget, struct draft *draft);

/* One plan for the model's capacity, without trim. */
void mill_plan_once(const struct plan_model *model, const struct budget *budget,
                    struct production *plan);

/* Sets each period's trim. Fails where some rolls cannot be cut. */
bool mill_plan_estimate_trim(const struct plan_problem *problem, const struct budget *budget,
                             struct production *plan, struct error *error);

#endif
