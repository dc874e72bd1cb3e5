#include "core/integer.h"
#include "core/memory.h"
#include "mill/plan_model.h"

/* The error of a long sum, as a share of it; and of a value from the simplex method. */
#define RELATIVE_DUST 1e-12
#define SIMPLEX_DUST 1e-7

double mill_excess_over(double load, double limit)
{
    return load - limit > RELATIVE_DUST * load ? load - limit : 0;
}

int64_t mill_rolls_that_fit(int64_t rolls, double weight, double load, double limit)
{
    /* Half of what mill_excess_over forgives, so that what fits here passes there. */
    double fit = floor((limit * (1 + RELATIVE_DUST / 2) - load) / weight);

    return fit >= (double)rolls ? rolls : fit > 0 ? (int64_t)fit : 0;
}

bool mill_clearly_above(double figure, double other)
{
    return figure - other > SIMPLEX_DUST + RELATIVE_DUST * fabs(figure);
}

void mill_draft_add(struct draft *draft, int lot, int period, int64_t rolls)
{
    if (rolls > 0)
        PUSH(draft->at, draft->count, draft->capacity) = (struct portion){lot, period, rolls};
}

double *mill_draft_loads(const struct plan_model *model, const struct draft *draft)
{
    double *loads = allocate((size_t)model->period_count + 1, sizeof *loads);

    for (int i = 0; i < draft->count; i++)
        loads[draft->at[i].period] +=
            (double)draft->at[i].rolls * model->lots[draft->at[i].lot].weight;
    return loads;
}

int64_t *mill_draft_rolls(const struct plan_model *model, const struct draft *draft,
                          int last_period)
{
    int64_t *rolls = allocate((size_t)model->lot_count, sizeof *rolls);

    for (int i = 0; i < draft->count; i++)
        if (draft->at[i].period <= last_period)
            rolls[draft->at[i].lot] += draft->at[i].rolls;
    return rolls;
}

void mill_draft_measure(const struct plan_model *model, struct draft *draft)
{
    double *loads = mill_draft_loads(model, draft);
    int64_t *rolls = mill_draft_rolls(model, draft, model->period_count);

    draft->holding = draft->penalty = draft->profit = draft->shortfall = 0;
    for (int i = 0; i < draft->count; i++) {
        const struct portion *portion = &draft->at[i];
        const struct lot *lot = &model->lots[portion->lot];

        draft->holding += (double)portion->rolls * lot->weight * lot->holding_cost *
                          (double)(lot->due - larger(portion->period, 1));
    }
    for (int i = 0; i < model->lot_count; i++) {
        double above = (double)(rolls[i] - model->lots[i].ordered) * model->lots[i].weight;

        draft->profit += model->problem->profit * fmax(above, 0);
        draft->shortfall += fmax(-above, 0);
    }
    for (int period = 1; period <= model->period_count; period++)
        draft->penalty += model->problem->penalty[period] *
                          mill_excess_over(loads[period], model->capacity[period]);
    free(loads);
    free(rolls);
}

double mill_draft_value(const struct draft *draft, const struct goal *goal)
{
    return goal->holding * draft->holding + goal->penalty * draft->penalty -
           goal->profit * draft->profit + goal->shortfall * draft->shortfall;
}

void mill_draft_keep(struct draft *best, struct draft *challenger, bool wins)
{
    free(wins ? best->at : challenger->at);
    if (wins)
        *best = *challenger;
    *challenger = (struct draft){0};
}
