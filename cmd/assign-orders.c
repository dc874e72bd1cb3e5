#include "mill/assign.h"

#define ASSIGN(field, name, kind) OPTION(struct assign_options, field, name, kind)

static const struct cli_option own_options[] = {
    {ASSIGN(through, "through", OPTION_INTEGER), "PERIOD", "book nothing after this period",
     .high = INT_MAX - 1},
    {ASSIGN(incompatible, "incompatible", OPTION_TABLE), "FILE", "codes kept apart",
     .form = &cut_incompatible_form},
    {ASSIGN(orders, "orders", OPTION_TABLE), "FILE", "the order book, for cuts of bare widths",
     .form = &mill_book_form},
    {0},
};

static const struct tool tool = {
    .name = "assign-orders",
    .purpose = "Turn cutting patterns into jobs, with an order at each knife position.",
    .example = "printf 'order width quantity\\nA 30 8\\nB 30 4\\nC 40 6\\n' | cutstock -w 100 |\n"
               "    assign-orders",
    .input = "the cuts table of cutstock or sequence-cuts",
    .features = TOOL_DATES,
    .groups = {{own_options},
               {mill_book_options, offsetof(struct assign_options, book),
                "aggregate-plan's options, to read --orders and to bring the stock up to date"}},
    .form = &mill_stream_form,
    .tables = mill_assign_tables,
};

int main(int argc, char **argv)
{
    struct assign_options options;
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct assign_result result;

    cli_require(&cli, mill_assign_read(cli_input(&cli), &options, &result.problem, &cli.error));
    cli_require(&cli, mill_assign_solve(&result.problem, &result.assignment, &cli.error));
    cli_require(&cli, mill_assign_check(&result.problem, &result.assignment, &cli.error));
    int status = cli_finish(&cli, &result);
    mill_assignment_free(&result.assignment);
    mill_assign_problem_free(&result.problem);
    return status;
}
