/* aggregate-plan: which rolls of each order line come from stock, and which are made in which
 * period. Three aims are met in turn:
 *   1. extra capacity is bought only for the least that meets the orders;
 *   2. within that, the tonnes short of the ordered amounts are least;
 *   3. within both, holding and penalties less profit are least. */
#ifndef MILL_PLAN_H
#define MILL_PLAN_H

#include "cli/cli.h"
#include "mill/book.h"

struct plan_options {
    double capacity, holding_cost, penalty, profit;
    const struct table *periods;
    struct book_options book;
    struct cut_machine_options machine;
};

extern const struct table_form mill_periods_form;

/* Arrays over periods are indexed from 1; period 0 is the inventory. */
struct plan_problem {
    struct catalogue catalogue;
    struct book book; /* every line has a holding cost and, if need be, a weight of 1 */
    bool weighed;     /* the weights are real */
    int64_t *inventory;
    int period_count;
    double *capacity, *penalty;
    bool extra_is_last_resort; /* no penalty was named, so no saving in holding justifies it */
    double profit;
    const struct cut_machine_options *machine; /* NULL without the trim loop */
};

struct plan_row {
    int line, period;
    int64_t quantity, min, max;
};

struct plan_period {
    double produced, trim, extra, stock; /* tonnes; stock is what waits at the period's end */
};

struct production {
    struct plan_row *rows; /* by period, grade, diameter and line; every line has one at least */
    int row_count;
    struct plan_period *periods;
    double cost, holding, penalty, profit, extra, shortfall, trim;
    double bound; /* on the cost of plans that buy no more and fall no shorter */
    bool optimal;
    int rounds;
};

struct plan_result {
    struct plan_problem problem;
    struct production plan;
};

bool mill_plan_read(const struct table *table, const struct plan_options *options,
                    struct plan_problem *problem, struct error *error);

/* Fails only where the trim loop meets rolls that cannot be cut. */
bool mill_plan_solve(const struct plan_problem *problem, const struct budget *budget,
                     struct production *plan, struct error *error);
bool mill_plan_check(const struct plan_problem *problem, const struct production *plan,
                     struct error *error);
void mill_plan_warn_of_extra(const struct plan_problem *problem, const struct production *plan);

void mill_plan_problem_free(struct plan_problem *problem);
void mill_production_free(struct production *plan);

/* These take a plan_result. */
extern const struct result_table mill_plan_tables[];
void mill_plan_plot(const void *context, struct plot *plot);

#endif
