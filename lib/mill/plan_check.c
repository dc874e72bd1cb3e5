/* Verifies a plan from its rows and the book alone. */
#include "core/memory.h"
#include "mill/plan.h"

#define TOLERANCE 1e-9

struct line_sums {
    int64_t quantity, min, max;
    int rows;
};

struct recount {
    struct line_sums *lines;
    int64_t *from_stock;
    double *loads;
    double cost, turnover; /* the second measures the rounding error of the first */
};

static void charge(struct recount *recount, double amount)
{
    recount->cost += amount;
    recount->turnover += fabs(amount);
}

static bool count_row(const struct plan_problem *problem, const struct plan_row *row,
                      struct recount *recount, struct error *error)
{
    const struct order_line *line = &problem->book.lines[row->line];
    struct line_sums *sums = &recount->lines[row->line];
    double tonnes = (double)row->quantity * line->roll_tonnes;

    if (row->period < 0 || row->period > line->due.period || row->period > problem->period_count)
        return fail_check(error, "line %d is made after it is due", row->line + 1);
    if (row->min < 0 || row->min > row->quantity || row->quantity > row->max ||
        (row->period == 0 && row->min != row->max))
        return fail_check(error, "a row of line %d has a wrong min or max", row->line + 1);
    *sums = (struct line_sums){sums->quantity + row->quantity, sums->min + row->min,
                               sums->max + row->max, sums->rows + 1};
    if (row->period == 0 &&
        (recount->from_stock[line->product] += row->quantity) > problem->inventory[line->product])
        return fail_check(error, "line %d takes stock that is not there", row->line + 1);
    recount->loads[row->period] += tonnes;
    charge(recount,
           tonnes * line->holding_cost * (line->due.period - (row->period ? row->period : 1)));
    return true;
}

static bool check_line(const struct plan_problem *problem, const struct production *plan,
                       int number, struct recount *recount, struct error *error)
{
    const struct order_line *line = &problem->book.lines[number];
    const struct line_sums *sums = &recount->lines[number];
    int64_t above = sums->quantity - line_lacks(line, line->ordered);

    if (sums->rows == 0 || sums->min < line_lacks(line, line->min) ||
        sums->max > line_lacks(line, line->max))
        return fail_check(error, "line %d is not met within its tolerance", number + 1);
    if (above > 0)
        charge(recount, -problem->profit * (double)above * line->roll_tonnes);
    /* Later rounds of the trim loop keep room for trim that need not come about. */
    for (int period = 1; above < 0 && plan->rounds == 1 && period <= line->due.period; period++)
        if ((recount->loads[period] + line->roll_tonnes) * (1 + TOLERANCE) <
            problem->capacity[period])
            return fail_check(error, "line %d is short while period %d is idle", number + 1,
                              period);
    return true;
}

static bool check_costs(const struct plan_problem *problem, const struct production *plan,
                        struct recount *recount, struct error *error)
{
    for (int period = 1; period <= problem->period_count; period++) {
        double load = recount->loads[period] + plan->periods[period].trim;
        double extra = plan->periods[period].extra;

        if (fabs(fmax(load - problem->capacity[period], 0) - extra) > TOLERANCE * load)
            return fail_check(error, "the extra capacity of period %d is wrong", period);
        charge(recount, extra * problem->penalty[period]);
    }
    if (fabs(recount->cost - plan->cost) > TOLERANCE * recount->turnover)
        return fail_check(error, "the cost is %g, not %g", recount->cost, plan->cost);
    return true;
}

bool mill_plan_check(const struct plan_problem *problem, const struct production *plan,
                     struct error *error)
{
    struct recount recount = {allocate((size_t)problem->book.line_count, sizeof *recount.lines),
                              allocate((size_t)problem->catalogue.count, sizeof(int64_t)),
                              allocate((size_t)problem->period_count + 1, sizeof(double))};
    bool ok = true;

    for (int i = 0; ok && i < plan->row_count; i++)
        ok = count_row(problem, &plan->rows[i], &recount, error);
    for (int i = 0; ok && i < problem->book.line_count; i++)
        ok = check_line(problem, plan, i, &recount, error);
    ok = ok && check_costs(problem, plan, &recount, error);
    free(recount.lines);
    free(recount.from_stock);
    free(recount.loads);
    return ok;
}
