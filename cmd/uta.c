/* uta: what stakeholders value, inferred from their rankings. */
#include "value/uta.h"

#include "core/memory.h"

#include <string.h>

static const struct tool tool = {
    .name = "uta",
    .purpose = "Infer what people value from how they rank a few alternatives; score the rest.",
    .example = "printf 'flat,rent,area,rank\\nA,9,70,1\\nB,6,40,2\\nC,8,65,\\n' | uta --min rent",
    .input = "one row for each alternative: its name, the criteria, and the rankings.",
    .features = TOOL_THREADS | TOOL_SEED,
    .groups = {{uta_option_table}, {uta_rare_option_table, .summary = "More, in uta(1)"}},
    .form = &uta_form,
    .tables = uta_tables,
    .plot = uta_plot,
};

static struct uta_wants wants_of(const struct cli *cli)
{
    const char *chosen = cli_chosen_table(cli);
    enum uta_picture picture = strcmp(chosen, "weights") == 0     ? UTA_DRAW_WEIGHTS
                               : strcmp(chosen, "functions") == 0 ? UTA_DRAW_FUNCTIONS
                               : strcmp(chosen, "profile") == 0   ? UTA_DRAW_PROFILES
                                                                  : UTA_DRAW_VALUES;
    bool plot = cli_wants_plot(cli);

    return (struct uta_wants){
        .value_ranges = cli_wants(cli, "values") || (plot && picture == UTA_DRAW_VALUES),
        .weight_ranges = cli_wants(cli, "weights") || (plot && picture == UTA_DRAW_WEIGHTS),
        .relations = cli_wants(cli, "relations"),
        .acceptability = cli_wants(cli, "acceptability"),
        .improve = cli_wants(cli, "improve"),
        .conflicts = cli_wants(cli, "conflicts"),
        .picture = picture,
    };
}

int main(int argc, char **argv)
{
    struct uta_options options = {0};
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct uta_problem problem;
    struct uta_solution solution;

    prepare_heap();
    options.wants = wants_of(&cli);
    cli_require(&cli, uta_read(cli_input(&cli), &options, &problem, &cli.error));
    cli_require(&cli, uta_solve(&problem, &cli.budget, &solution, &cli.error));
    cli_require(&cli, uta_check(&solution, &cli.error));
    uta_warn(&solution);
    int status = cli_finish(&cli, &solution);
    uta_solution_free(&solution);
    uta_problem_free(&problem);
    return status;
}
