/* A group of rows on its way through the solvers, and back to patterns of rows. */
#ifndef CUT_GROUP_H
#define CUT_GROUP_H

#include "cut/cut.h"
#include "cut/optimise.h"

/* What a row may still get from this group. */
struct claim {
    int row;
    int64_t min, quantity, max;
    bool is_early;
};

struct group_job {
    const struct cut_problem *problem;
    const struct cut_group *group;
    struct job job;
    struct claim *claims; /* by item; own rows first */
    int *first_claim;     /* per item, and one more */
    int *stock_of;        /* the problem's number for each of the job's stocks */
    struct job_plan fixed;
    const struct cut_fixed **fixed_as; /* per run of `fixed`: the planner's knife order */
    bool shares_stock;                 /* other groups have taken some of its supply */
    bool fixed_by_choice; /* some fixed piece could have gone to another item or stock */
};

/* Takes over the claims. `available` is per stock of the problem. */
void cut_group_job_start(struct group_job *work, const struct cut_problem *problem,
                         const struct cut_group *group, struct claim *claims, int claim_count,
                         const int64_t *available);
void cut_group_job_free(struct group_job *work);

/* Cuts the planner's patterns, leaving the job that remains. */
bool cut_take_fixed_patterns(struct group_job *work, struct error *error);

/* Plans the job that remains, and deals it with the fixed patterns. Sets the status in any case. */
bool cut_solve_group(struct group_job *work, struct job_settings settings,
                     struct cut_group_plan *result, struct error *error);

/* Fails for the first row that no pattern can hold, with the rule that blocks it. */
bool cut_check_rows_fit(const struct group_job *work, const struct budget *budget,
                        struct error *error);

/* Says why the job has no plan, or that none was found. */
void cut_explain_failure(const struct group_job *work, const struct job_settings *settings,
                         bool proven, struct error *error);

/* Lays out the plan and the fixed patterns, and deals their pieces to rows. */
void cut_deal_plan(struct group_job *work, const struct job_plan *plan,
                   struct cut_group_plan *result);

/* The option that makes this rule. */
const char *cut_breach_name(enum breach breach);

#endif
