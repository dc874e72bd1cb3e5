/* The three aims of plan.h in turn. Each has a draft, a bound and, if they differ, a search. */

#include "core/log.h"
#include "core/memory.h"
#include "mill/plan_model.h"

static bool prove(const struct plan_model *model, const struct goal *goal,
                  const struct budget *budget, struct draft *draft)
{
    double bound = mill_relaxed_bound(model, goal);

    if (mill_clearly_above(mill_draft_value(draft, goal), bound) &&
        mill_improve_exactly(model, goal, budget, draft))
        return true;
    return !mill_clearly_above(mill_draft_value(draft, goal), bound);
}

static bool has_tolerance(const struct plan_model *model)
{
    for (int i = 0; i < model->lot_count; i++)
        if (model->lots[i].min < model->lots[i].max)
            return true;
    return false;
}

void mill_plan_once(const struct plan_model *model, const struct budget *budget,
                    struct production *plan)
{
    bool last_resort = model->problem->extra_is_last_resort;
    struct goal buying = {
        .holding = !last_resort, .penalty = 1, .max_penalty = INFINITY, .max_shortfall = INFINITY};
    struct draft draft = mill_fill_least(model, &buying);

    *plan = (struct production){.optimal = prove(model, &buying, budget, &draft)};
    /* With priced capacity and fixed amounts, the first aim is the whole problem. */
    if (last_resort || has_tolerance(model)) {
        struct goal serving = {
            .shortfall = 1, .max_penalty = draft.penalty, .max_shortfall = INFINITY};

        mill_fill_ordered(model, &draft);
        plan->optimal &= prove(model, &serving, budget, &draft);
        mill_fill_gaps(model, &draft);
        struct goal saving = goal_of_least_cost(serving.max_penalty, draft.shortfall);
        plan->optimal &= prove(model, &saving, budget, &draft);
        mill_fill_gaps(model, &draft);
    }
    log_verbose("%d lots: holding %g, penalty %g, %g tonnes short", model->lot_count, draft.holding,
                draft.penalty, draft.shortfall);
    mill_model_spread(model, &draft, plan);
    plan->periods = allocate((size_t)model->period_count + 1, sizeof *plan->periods);
    free(draft.at);
}

void mill_production_free(struct production *plan)
{
    free(plan->rows);
    free(plan->periods);
    *plan = (struct production){0};
}
