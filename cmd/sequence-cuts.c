#include "mill/knives.h"

static const struct tool tool = {
    .name = "sequence-cuts",
    .purpose = "Order the patterns, and the rolls in each, so that the fewest knives move.",
    .example =
        "printf '45 97\\n36 610\\n31 395\\n14 211\\n' | cutstock --width 100 | sequence-cuts",
    .input = "the cuts or patterns table of cutstock",
    .features = TOOL_SEARCHES | TOOL_THREADS,
    .form = &mill_stream_form,
    .tables = mill_knife_tables,
    .terminal_table = "patterns",
};

int main(int argc, char **argv)
{
    struct cli cli = cli_start(&tool, argc, argv, NULL);
    struct knife_result result;

    cli_require(&cli, mill_knives_read(cli_input(&cli), &result.problem, &cli.error));
    mill_knives_solve(&result.problem, &cli.budget, &result.sequence);
    cli_require(&cli, mill_knives_check(&result.problem, &result.sequence, &cli.error));
    int status = cli_finish(&cli, &result);
    mill_knife_sequence_free(&result.sequence);
    mill_knife_problem_free(&result.problem);
    return status;
}
