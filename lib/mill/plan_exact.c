/* The paper's model in whole rolls, by branch and bound. */
#include "core/integer.h"
#include "core/memory.h"
#include "lp/lp.h"
#include "mill/plan_model.h"

/* On larger models a search of this length finds nothing that the packing has missed. */
#define MAX_EXACT_COLUMNS 300
#define NODES_TIMES_COLUMNS 600000

/* Beyond this GLPK's tolerances hide whole rolls. */
#define MAX_EXACT_ROLLS 1000000

/* What a tonne held for a period counts beside a tonne short or bought, while searching. */
#define HOLDING_TIE_BREAK 1e-4

/* The rows: two limits, then period k's capacity as row k + 1, then the lots and their stock.
 * The columns: for each lot its rolls in periods 0 to due, short and beyond; then the extras. */
enum {
    PENALTY_ROW,
    SHORTFALL_ROW
};

static int columns_of(const struct lot *lot)
{
    return lot->due + 3;
}

static int count_columns(const struct plan_model *model)
{
    int count = model->period_count;

    for (int i = 0; i < model->lot_count && count <= MAX_EXACT_COLUMNS; i++)
        count +=
            model->lots[i].max > MAX_EXACT_ROLLS ? MAX_EXACT_COLUMNS : columns_of(&model->lots[i]);
    return count;
}

static void add_lot(struct lp *lp, const struct plan_model *model, const struct goal *goal,
                    const struct lot *lot, int stock_row)
{
    int row = lp_add_row(lp, (double)lot->ordered, (double)lot->ordered, NULL, 0);
    double holding = goal->holding * lot->holding_cost * lot->weight;
    double profit = goal->profit * model->problem->profit * lot->weight;
    struct lp_entry stocked[] = {{row, 1}, {stock_row, 1}};
    struct lp_entry lacking[] = {{row, 1}, {SHORTFALL_ROW, lot->weight}}, beyond[] = {{row, -1}};
    int first = lp_add_column(lp, holding * (lot->due - 1), 0, (double)lot->ordered, stocked, 2);

    for (int period = 1; period <= lot->due; period++) {
        struct lp_entry made[] = {{row, 1}, {period + 1, lot->weight}};

        lp_add_column(lp, holding * (lot->due - period), 0, (double)lot->max, made, 2);
    }
    lp_add_column(lp, goal->shortfall * lot->weight, 0, (double)(lot->ordered - lot->min), lacking,
                  2);
    lp_add_column(lp, -profit, 0, profit > 0 ? (double)(lot->max - lot->ordered) : 0, beyond, 1);
    for (int column = first; column < lp_columns(lp); column++)
        lp_set_integer(lp, column);
}

static struct lp *build_programme(const struct plan_model *model, const struct goal *goal)
{
    struct lp *lp = lp_new(LP_MINIMISE);
    int stock_row = 0;

    lp_add_row(lp, -INFINITY, goal->max_penalty, NULL, 0);
    lp_add_row(lp, -INFINITY, goal->max_shortfall, NULL, 0);
    for (int period = 1; period <= model->period_count; period++)
        lp_add_row(lp, -INFINITY, model->capacity[period], NULL, 0);
    for (int i = 0; i < model->lot_count; i++) {
        double stock = (double)model->from_stock[model->lots[i].product];

        if (i == 0 || model->lots[i].product != model->lots[i - 1].product)
            stock_row = lp_add_row(lp, stock, stock, NULL, 0);
        add_lot(lp, model, goal, &model->lots[i], stock_row);
    }
    for (int period = 1; period <= model->period_count; period++) {
        double penalty = model->problem->penalty[period];
        struct lp_entry extra[] = {{period + 1, -1}, {PENALTY_ROW, penalty}};

        lp_add_column(lp, goal->penalty * penalty, 0, INFINITY, extra, 2);
    }
    return lp;
}

static double *columns_for(const struct plan_model *model, const struct draft *draft)
{
    double *values = allocate((size_t)count_columns(model), sizeof *values), *at = values;
    double *loads = mill_draft_loads(model, draft);
    int64_t *totals = mill_draft_rolls(model, draft, model->period_count);

    for (int i = 0; i < model->lot_count; at += columns_of(&model->lots[i++])) {
        const struct lot *lot = &model->lots[i];

        for (int k = 0; k < draft->count; k++)
            if (draft->at[k].lot == i)
                at[draft->at[k].period] += (double)draft->at[k].rolls;
        at[lot->due + 1] = (double)larger(lot->ordered - totals[i], 0);
        at[lot->due + 2] = (double)larger(totals[i] - lot->ordered, 0);
    }
    for (int period = 1; period <= model->period_count; period++)
        *at++ = mill_excess_over(loads[period], model->capacity[period]);
    free(loads);
    free(totals);
    return values;
}

static struct draft draft_of(const struct plan_model *model, const struct lp *lp)
{
    struct draft draft = {0};

    for (int i = 0, first = 0; i < model->lot_count; first += columns_of(&model->lots[i++]))
        for (int period = 0; period <= model->lots[i].due; period++)
            mill_draft_add(&draft, i, period, llround(lp_value(lp, first + period)));
    mill_draft_measure(model, &draft);
    return draft;
}

static bool search(const struct plan_model *model, const struct goal *goal,
                   const struct budget *budget, struct draft *draft)
{
    struct lp *lp = build_programme(model, goal);
    double *start = columns_for(model, draft);
    int64_t nodes = (int64_t)(model->effort * NODES_TIMES_COLUMNS / lp_columns(lp));
    struct lp_search limits = {.nodes = nodes, .start = start};
    bool proven = false;

    lp_set_budget(lp, budget);
    enum lp_status status = lp_solve_integer(lp, &limits);
    if (status == LP_OPTIMAL || status == LP_FEASIBLE) {
        struct draft found = draft_of(model, lp);
        bool allowed = !mill_clearly_above(found.penalty, goal->max_penalty) &&
                       !mill_clearly_above(found.shortfall, goal->max_shortfall);

        mill_draft_keep(draft, &found,
                        allowed && mill_clearly_above(mill_draft_value(draft, goal),
                                                      mill_draft_value(&found, goal)));
        proven = status == LP_OPTIMAL &&
                 !mill_clearly_above(mill_draft_value(draft, goal), lp_objective(lp));
    }
    free(start);
    lp_free(lp);
    return proven;
}

bool mill_improve_exactly(const struct plan_model *model, const struct goal *goal,
                          const struct budget *budget, struct draft *draft)
{
    if (count_columns(model) > MAX_EXACT_COLUMNS || budget_expired(budget))
        return false;
    double dearest = model->lots[model->dearest_first[0]].holding_cost;
    /* A search that is blind to holding and is cut short leaves rolls made early for no reason. */
    if (goal->holding == 0 && dearest > 0) {
        struct goal guided = *goal;

        guided.holding = HOLDING_TIE_BREAK / dearest *
                         (goal->shortfall + goal->penalty * model->problem->penalty[1]);
        if (!search(model, &guided, budget, draft))
            return false;
    }
    return search(model, goal, budget, draft);
}
