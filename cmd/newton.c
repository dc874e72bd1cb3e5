/* newton: the minimum of a smooth function, or a fit to data. */
#include "newton/newton.h"

#include "cli/cli.h"
#include "core/memory.h"

enum {
    SOLUTION,
    TRACE,
    FITTED,
    SUMMARY
};

/* Not constant, since two of them depend on the kind of input. */
static struct result_table tables[] = {
    [SOLUTION] = {"solution", "variable value gradient", newton_report_solution},
    [TRACE] = {"trace", "iteration f gradient_norm step modified", newton_report_trace,
               RESULT_DIAGNOSTIC},
    [FITTED] = {"fitted", "fitted residual", newton_report_fitted},
    [SUMMARY] = {"summary", "status f gradient_norm n nonzeros colours iterations f_evals g_evals",
                 newton_report_summary, RESULT_DIAGNOSTIC},
    {0},
};

static const struct tool tool = {
    .name = "newton",
    .purpose = "Minimise a smooth function that is written as text, or fit a model to data.",
    .example = "echo '100*(y-x^2)^2 + (1-x)^2' | newton --start x=-1.2,y=1",
    .input =
        "an expression, or a model in AMPL: see newton-model(5). With --fit or --loss a table, "
        "and the solution has std_error for gradient.",
    .features = TOOL_THREADS | TOOL_TIME_LIMIT | TOOL_ITERATIONS | TOOL_ROUND_TRIP,
    .groups = {{newton_option_table}},
    .form = &newton_form,
    .tables = tables,
    .plot = newton_plot,
};

static struct newton_input input_of(struct cli *cli, const struct newton_options *options)
{
    if (newton_takes_data(options)) {
        tables[SOLUTION].columns = "variable value std_error";
        return (struct newton_input){.table = cli_input(cli), .budget = &cli->budget};
    }
    tables[FITTED].flags = RESULT_ON_REQUEST;
    cli_require(cli, !cli_wants(cli, "fitted") || fail(&cli->error, STATUS_BAD_INPUT,
                                                       "the table fitted needs --fit or --loss"));
    return (struct newton_input){.source = cli_source(cli), .budget = &cli->budget};
}

int main(int argc, char **argv)
{
    struct newton_options options = {0};
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct newton_problem problem;
    struct newton_solution solution;

    prepare_heap();
    cli_require(&cli, newton_check_options(&options, &cli.error));
    struct newton_input input = input_of(&cli, &options);
    cli_require(&cli, newton_read(&input, &options, &problem, &cli.error));
    cli_require_answer(&cli, newton_solve(&problem, &cli.budget, &solution, &cli.error), &solution);
    int status = cli_finish(&cli, &solution);
    newton_solution_free(&solution);
    newton_problem_free(&problem);
    return status;
}
