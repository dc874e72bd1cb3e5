/* The three aims of plan.h in turn. Each has a draft, a bound and, if they differ, a search. */
#include "core/integer.h"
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
    struct goal buying = {!last_resort, 1, .max_penalty = INFINITY, .max_shortfall = INFINITY};
    struct draft draft = mill_fill_least(model, &buying);

    *plan = (struct production){.optimal = prove(model, &buying, budget, &draft)};
    /* With priced capacity and fixed amounts, the first aim is the whole problem. */
    if (last_resort || has_tolerance(model)) {
        struct goal serving = {
            .shortfall = 1, .max_penalty = draft.penalty, .max_shortfall = INFINITY};

        mill_fill_ordered(model, &draft);
        plan->optimal &= prove(model, &serving, budget, &draft);
        mill_fill_gaps(model, &draft);
        struct goal saving = {1, 1, 1, 0, serving.max_penalty, draft.shortfall};
        plan->optimal &= prove(model, &saving, budget, &draft);
        mill_fill_gaps(model, &draft);
    }
    log_verbose("%d lots: holding %g, penalty %g, %g tonnes short", model->lot_count, draft.holding,
                draft.penalty, draft.shortfall);
    mill_model_spread(model, &draft, plan);
    plan->periods = allocate((size_t)model->period_count + 1, sizeof *plan->periods);
    free(draft.at);
}

static void measure_lines(const struct plan_problem *problem, struct production *plan)
{
    const struct book *book = &problem->book;
    int64_t *totals = allocate((size_t)book->line_count, sizeof *totals);

    for (int i = 0; i < plan->row_count; i++) {
        const struct plan_row *row = &plan->rows[i];
        const struct order_line *line = &book->lines[row->line];
        double tonnes = (double)row->quantity * line->roll_tonnes;
        int first = (int)larger(row->period, 1);

        totals[row->line] += row->quantity;
        plan->periods[row->period].produced += tonnes;
        plan->holding += tonnes * line->holding_cost * (line->due.period - first);
        for (int period = first; period < line->due.period && tonnes > 0; period++)
            plan->periods[period].stock += tonnes;
    }
    for (int i = 0; i < book->line_count; i++) {
        const struct order_line *line = &book->lines[i];
        double above = (double)(totals[i] - line_lacks(line, line->ordered)) * line->roll_tonnes;

        plan->profit += problem->profit * fmax(above, 0);
        plan->shortfall += fmax(-above, 0);
    }
    free(totals);
}

void mill_plan_measure(const struct plan_problem *problem, struct production *plan)
{
    measure_lines(problem, plan);
    for (int number = 1; number <= problem->period_count; number++) {
        struct plan_period *period = &plan->periods[number];

        period->extra =
            mill_excess_over(period->produced + period->trim, problem->capacity[number]);
        plan->extra += period->extra;
        plan->trim += period->trim;
        plan->penalty += period->extra * problem->penalty[number];
    }
    plan->cost = without_dust(plan->holding + plan->penalty - plan->profit, plan->profit);
}

void mill_production_free(struct production *plan)
{
    free(plan->rows);
    free(plan->periods);
    *plan = (struct production){0};
}
