/* dea: the relative efficiency of units. */
#include "dea/dea.h"

static const struct tool tool = {
    .name = "dea",
    .purpose = "Score units by data envelopment analysis: how well each turns inputs to outputs.",
    .example = "printf 'shop,staff,sales\\nA,4,2\\nB,6,6\\nC,5,3\\n' | dea -q -x staff -y sales",
    .input = "one row for each unit. Columns headed (I)name and (O)name need no -x and -y.",
    .features = TOOL_THREADS | TOOL_SEED | TOOL_DATES,
    .groups = {{dea_option_table}, {dea_rare_option_table, .summary = "More, in dea(1)"}},
    .form = &dea_form,
    .tables = dea_tables,
    .plot = dea_plot,
};

static struct dea_wants wants_of(const struct cli *cli)
{
    bool plot = cli_wants_plot(cli);

    return (struct dea_wants){
        .scores = cli_wants(cli, "scores") || cli_wants(cli, "peers") || cli_wants(cli, "summary"),
        .intervals = cli_wants(cli, "scores") || plot,
        .targets = cli_wants(cli, "targets") || plot,
        .weights = cli_wants(cli, "weights"),
        .scale = cli_wants(cli, "scale"),
        .cost = cli_wants(cli, "cost"),
        .cross = cli_wants(cli, "cross"),
        .malmquist = cli_wants(cli, "malmquist"),
        .all_views = cli_wants(cli, "scores") && cli_wants(cli, "weights"),
    };
}

int main(int argc, char **argv)
{
    struct dea_options options = {0};
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct dea_problem problem;
    struct dea_solution solution;

    cli_require(&cli, dea_settle(&options, wants_of(&cli), &cli.error));
    cli_require(&cli, dea_read(cli_input(&cli), &options, &problem, &cli.error));
    cli_require_answer(&cli, dea_solve(&problem, &cli.budget, &solution, &cli.error), &solution);
    int status = cli_finish(&cli, &solution);
    dea_solution_free(&solution);
    dea_problem_free(&problem);
    return status;
}
