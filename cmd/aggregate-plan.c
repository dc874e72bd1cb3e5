#include "mill/plan.h"

#define PLAN(field, name, kind) OPTION(struct plan_options, field, name, kind)

static const struct cli_option own_options[] = {
    {PLAN(capacity, "capacity", OPTION_NUMBER), "TONNES", "what the machine makes in a period"},
    {PLAN(periods, "periods", OPTION_TABLE), "FILE", "each period's own",
     .form = &mill_periods_form},
    {PLAN(holding_cost, "holding-cost", OPTION_NUMBER), "C", "of a tonne for one period",
     .fallback = "1", .high = MILL_MAX_COST},
    {PLAN(penalty, "penalty", OPTION_NUMBER), "C",
     "for a tonne beyond capacity; without it, a last resort", .high = MILL_MAX_COST},
    {PLAN(profit, "profit", OPTION_NUMBER), "C", "on a tonne above the ordered amount",
     .fallback = "0", .high = MILL_MAX_COST},
    {0},
};

static const struct tool tool = {
    .name = "aggregate-plan",
    .purpose = "Plan which rolls of an order book are made in which period.",
    .example = "printf 'order width quantity due roll_tonnes\\nA 210 30 1 2\\nB 150 90 2 1.5\\n' "
               "|\n    aggregate-plan --capacity 100",
    .features = TOOL_DATES | TOOL_THREADS | TOOL_TIME_LIMIT,
    .groups = {{own_options},
               {mill_book_options, offsetof(struct plan_options, book)},
               {cut_machine_options, offsetof(struct plan_options, machine),
                "cutstock's options, to count trim against the capacity"}},
    .form = &mill_book_form,
    .tables = mill_plan_tables,
    .plot = mill_plan_plot,
};

int main(int argc, char **argv)
{
    struct plan_options options;
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct plan_result result;

    cli_require(&cli, mill_plan_read(cli_input(&cli), &options, &result.problem, &cli.error));
    cli_require(&cli, mill_plan_solve(&result.problem, &cli.budget, &result.plan, &cli.error));
    cli_require(&cli, mill_plan_check(&result.problem, &result.plan, &cli.error));
    mill_plan_warn_of_extra(&result.problem, &result.plan);
    int status = cli_finish(&cli, &result);
    mill_production_free(&result.plan);
    mill_plan_problem_free(&result.problem);
    return status;
}
