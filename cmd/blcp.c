/* blcp: linear complementarity problems and quadratic programmes on a box. */
#include "blcp/blcp.h"

#include "cli/cli.h"

#define OWN(field, name, kind) OPTION(struct blcp_options, field, name, kind)

static const struct cli_option own_options[] = {
    {OWN(method, "method", OPTION_CHOICE), "auto|single|block|convex|lemke|sweep",
     "single and block suit negative semi-definite M, convex positive definite M, lemke any",
     .fallback = "auto"},
    {OWN(vectors, "vectors", OPTION_TABLE), "FILE", "a row for each variable",
     .form = &blcp_vectors_form},
    {OWN(lower, "lower", OPTION_NUMBER), "X", "where the input gives no lower bound",
     .fallback = "0", .low = -INFINITY, .high = INFINITY},
    {OWN(upper, "upper", OPTION_NUMBER), "X", "where it gives no upper bound", .fallback = "inf",
     .low = -INFINITY, .high = INFINITY},
    {OWN(negate, "negate", OPTION_FLAG), NULL, "use -M"},
    {OWN(symmetric, "symmetric", OPTION_FLAG), NULL, "the triplets are one triangle: mirror them"},
    {OWN(start, "start", OPTION_TABLE), "FILE", "an earlier solution", .form = &blcp_start_form},
    {0},
};

static const struct result_table tables[] = {
    {"solution", "i z w state", blcp_report_solution},
    {"trace", "iteration infeasible pivots objective method", blcp_report_trace, RESULT_DIAGNOSTIC},
    {"summary", "status method n nonzeros iterations pivots residual objective",
     blcp_report_summary, RESULT_DIAGNOSTIC},
    {0},
};

static const struct tool tool = {
    .name = "blcp",
    .purpose = "Find z within its bounds so that w = q + Mz is >= 0 at the lower bound, <= 0 at\n"
               "the upper, and 0 between. For symmetric M, a stationary point of q'z + z'Mz/2.",
    .example = "printf 'a,b,q\\n2,1,-5\\n1,2,-3\\n' | blcp --upper 2",
    .input = "triplets i j value, from 1, where j may also be q, lower or upper; or a table with "
             "q [lower] [upper] and the columns of M; or a Matrix Market file with --vectors.",
    .features = TOOL_THREADS | TOOL_TIME_LIMIT | TOOL_ITERATIONS | TOOL_ROUND_TRIP,
    .groups = {{own_options}},
    .form = &blcp_form,
    .tables = tables,
    .plot = blcp_plot,
};

int main(int argc, char **argv)
{
    struct blcp_options options = {0};
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct blcp_problem problem;
    struct blcp_solution solution;

    cli_require(&cli, blcp_read(cli_source(&cli), cli_table_settings(&cli), &options,
                                cli.budget.threads, &problem, &cli.error));
    bool solved = blcp_solve(&problem, (enum blcp_method)options.method, cli_wants(&cli, "trace"),
                             &cli.budget, &solution, &cli.error);
    cli_require_answer(&cli, solved, &solution);
    cli_require(&cli, blcp_check(&solution, &cli.error));
    int status = cli_finish(&cli, &solution);
    blcp_solution_free(&solution);
    blcp_problem_free(&problem);
    return status;
}
