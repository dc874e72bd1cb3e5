/* macbeth: value scales from judgements in words. */
#include "value/macbeth.h"

static const struct tool tool = {
    .name = "macbeth",
    .purpose = "Make a value scale from judgements of how much better one level is than another.",
    .example = "printf 'better,worse,judgement\\nsea,park,weak\\npark,wall,strong\\n' | macbeth",
    .input =
        "[criterion] better worse, and judgement or low high; or a square matrix. A judgement "
        "is no, very weak, weak, moderate, strong, very strong, extreme, 0 to 6, positive, or a "
        "range such as weak-moderate.",
    .groups = {{macbeth_option_table}},
    .form = &macbeth_form,
    .tables = macbeth_tables,
    .plot = macbeth_plot,
};

int main(int argc, char **argv)
{
    struct macbeth_options options = {0};
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct macbeth_problem problem;
    struct macbeth_solution solution;

    cli_require(&cli, macbeth_read(cli_input(&cli), &options, &problem, &cli.error));
    cli_require_answer(&cli, macbeth_solve(&problem, &solution, &cli.error), &solution);
    cli_require(&cli, macbeth_check(&solution, &cli.error));
    int status = cli_finish(&cli, &solution);
    macbeth_solution_free(&solution);
    macbeth_problem_free(&problem);
    return status;
}
