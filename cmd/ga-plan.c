#include "grid/grid.h"

#include <string.h>

static const struct tool tool = {
    .name = "ga-plan",
    .purpose = "Plan the growth of an electric or gas network for every future.",
    .example = "printf 'node kva\\nb 900\\nc 400\\n' | ga-plan --power-factor 0.9 \\\n"
               "    --sources <(printf 'source node kv\\nS a 11\\n') --lines <(printf \\\n"
               "    'line from to r_ohm x_ohm\\n1 a b 2 1\\n2 b c 1 1\\n3 a c 4 2\\n')",
    .features = TOOL_THREADS | TOOL_SEARCHES,
    .groups = {{grid_plan_options},
               {grid_gas_options, 0, "For gas"},
               {grid_further_options, 0, "Further"}},
    .form = &grid_load_form,
    .tables = grid_tables,
    .plot = grid_plot,
};

/* A planner's own plan is measured against ideals only on request, since they take a search. */
static enum grid_depth wanted_depth(const struct cli *cli, const struct grid_options *options)
{
    const char *chosen = cli_chosen_table(cli);

    if (strcmp(chosen, "pareto") == 0 || strcmp(chosen, "alternatives") == 0)
        return GRID_PARETO;

    return cli_wants(cli, "regret") &&
                   (!grid_is_plan_given(options) || strcmp(chosen, "regret") == 0)
               ? GRID_IDEALS
               : GRID_PLAN_ONLY;
}

int main(int argc, char **argv)
{
    struct grid_options options;
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct grid_problem problem;

    cli_read_folder(&cli, options.network, "lines sources types futures nodes");
    cli_require(&cli, grid_read(cli_input(&cli), &options, &problem, &cli.error));
    struct grid_result result = grid_result_start(&problem, wanted_depth(&cli, &options));
    cli_require_answer(&cli, grid_solve(&cli.budget, &result, &cli.error), &result);
    grid_warn(&result);
    int status = cli_finish(&cli, &result);
    grid_result_free(&result);
    grid_problem_free(&problem);
    return status;
}
