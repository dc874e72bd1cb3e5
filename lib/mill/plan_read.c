#include "core/integer.h"
#include "core/memory.h"
#include "mill/plan.h"

/* Above the cost of holding a tonne through the longest horizon. */
#define NOMINAL_PENALTY ((double)MILL_MAX_PERIODS)

enum {
    PERIODS_PERIOD,
    PERIODS_CAPACITY,
    PERIODS_PENALTY
};

static const struct role period_roles[] = {
    [PERIODS_PERIOD] = {"period", "module", ROLE_REQUIRED | ROLE_NUMBER},
    [PERIODS_CAPACITY] = {"capacity", "tonnes", ROLE_REQUIRED | ROLE_NUMBER},
    [PERIODS_PENALTY] = {"penalty", NULL, ROLE_NUMBER},
};

const struct table_form mill_periods_form = {period_roles, COUNT_OF(period_roles), .positional = 3};

static bool read_period(const struct table *table, int row, struct plan_problem *problem,
                        unsigned *listed_on, struct error *error)
{
    int column = table_role(table, PERIODS_PERIOD), capacity = table_role(table, PERIODS_CAPACITY);
    int64_t period;

    if (!table_integer(table, row, column, 1, MILL_MAX_PERIODS, &period, error))
        return false;
    if (listed_on[period])
        return table_fail(table, row, column, error, "period %d is also on line %u", (int)period,
                          listed_on[period]);
    listed_on[period] = table->lines[row];
    /* An empty cell may stand for --capacity, but never for no limit at all. */
    bool has_default = isfinite(problem->capacity[period]);
    return ((has_default && table_missing(table, row, capacity)) ||
            table_number(table, row, capacity, 0, INFINITY, &problem->capacity[period], error)) &&
           mill_optional_number(table, row, table_role(table, PERIODS_PENALTY), MILL_MAX_COST,
                                &problem->penalty[period], error);
}

static bool read_periods(const struct plan_options *options, struct plan_problem *problem,
                         struct error *error)
{
    const struct table *table = options->periods;
    unsigned listed_on[MILL_MAX_PERIODS + 1] = {0};

    problem->capacity = allocate(MILL_MAX_PERIODS + 1, sizeof *problem->capacity);
    problem->penalty = allocate(MILL_MAX_PERIODS + 1, sizeof *problem->penalty);
    for (int period = 1; period <= MILL_MAX_PERIODS; period++) {
        problem->capacity[period] = isnan(options->capacity) ? INFINITY : options->capacity;
        problem->penalty[period] = options->penalty;
    }
    for (int row = 0; table && row < table->row_count; row++)
        if (!read_period(table, row, problem, listed_on, error))
            return false;
    for (int period = 1; table && period <= problem->period_count; period++)
        if (!listed_on[period] && isnan(options->capacity))
            return table_fail(table, -1, -1, error,
                              "period %d is not listed, and orders are due up to period %d; add "
                              "it, or give --capacity for the periods that are left out",
                              period, problem->period_count);
    return true;
}

static void settle_costs(const struct plan_options *options, struct plan_problem *problem)
{
    double dearest = 1;

    for (int i = 0; i < problem->book.line_count; i++) {
        struct order_line *line = &problem->book.lines[i];

        if (isnan(line->holding_cost))
            line->holding_cost = options->holding_cost;
        dearest = fmax(dearest, line->holding_cost);
    }
    problem->extra_is_last_resort = true;
    for (int period = 1; period <= problem->period_count; period++) {
        if (isnan(problem->penalty[period]))
            problem->penalty[period] = NOMINAL_PENALTY * dearest;
        else
            problem->extra_is_last_resort = false;
    }
    problem->profit = options->profit;
}

static bool settle_weights(struct plan_problem *problem, struct error *error)
{
    struct book *book = &problem->book;
    bool limited = false;

    for (int period = 1; period <= problem->period_count; period++)
        limited |= isfinite(problem->capacity[period]);
    if (limited || table_has(book->table, BOOK_TONNES))
        mill_book_doubt_weights(book);
    problem->weighed = true;
    for (int i = 0; i < book->line_count; i++) {
        if (!isnan(book->lines[i].roll_tonnes))
            continue;
        if (limited && !line_is_closed(&book->lines[i]))
            return mill_fail_unweighed(book->table, i, "a capacity", error);
        problem->weighed &= line_is_closed(&book->lines[i]);
        book->lines[i].roll_tonnes = 1;
    }
    return true;
}

static bool has_pattern_rules(const struct cut_machine_options *machine)
{
    return fraction_given(machine->kerf) || fraction_given(machine->edge) ||
           fraction_given(machine->min_used) || fraction_given(machine->min_remnant) ||
           machine->min_pieces > 0 || machine->max_pieces > 0 || machine->max_widths > 0 ||
           machine->defect;
}

bool mill_plan_read(const struct table *table, const struct plan_options *options,
                    struct plan_problem *problem, struct error *error)
{
    *problem = (struct plan_problem){0};
    if (cut_has_stock(&options->machine))
        problem->machine = &options->machine;
    else if (has_pattern_rules(&options->machine))
        return fail(error, STATUS_BAD_INPUT, "rules for patterns need --width or --stock");
    if (!mill_book_read(table, &options->book, &problem->catalogue, &problem->book, error) ||
        !mill_inventory_read(options->book.inventory, &problem->catalogue, &problem->inventory,
                             error))
        return false;
    for (int i = 0; i < problem->book.line_count; i++)
        if (!line_is_closed(&problem->book.lines[i]))
            problem->period_count =
                (int)larger(problem->period_count, problem->book.lines[i].due.period);
    if (!read_periods(options, problem, error))
        return false;
    settle_costs(options, problem);
    return settle_weights(problem, error);
}

void mill_plan_problem_free(struct plan_problem *problem)
{
    mill_catalogue_free(&problem->catalogue);
    mill_book_free(&problem->book);
    free(problem->inventory);
    free(problem->capacity);
    free(problem->penalty);
    *problem = (struct plan_problem){0};
}
