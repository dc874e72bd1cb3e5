#include "core/memory.h"
#include "mill/grades.h"

#define GRADES(field, name, kind) OPTION(struct grade_options, field, name, kind)

static const struct cli_option own_options[] = {
    {GRADES(first, "first", OPTION_TEXT), "GRADE", "the grade that is on the machine now"},
    {GRADES(changeover, "changeover", OPTION_TABLE), "FILE",
     "costs, in place of the step in basis weight", .form = &mill_changeover_form},
    {0},
};

static const struct tool tool = {
    .name = "sequence-grades",
    .purpose = "Order the grades of each period for the cheapest changeovers.",
    .example = "printf 'period grade\\n1 200\\n1 125\\n2 125\\n2 300\\n' | sequence-grades",
    .input = "the production table of aggregate-plan, or any with grade and period",
    .features = TOOL_DATES,
    .groups = {{own_options}},
    .form = &mill_stream_form,
    .tables = mill_grade_tables,
    .plot = mill_grades_plot,
};

int main(int argc, char **argv)
{
    struct grade_options options;
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct grade_result result;

    cli_require(&cli, mill_grades_read(cli_input(&cli), &options, &result.problem, &cli.error));
    mill_grades_solve(&result.problem, &result.sequence);
    cli_require(&cli, mill_grades_check(&result.problem, &result.sequence, &cli.error));
    int status = cli_finish(&cli, &result);
    free(result.sequence.order);
    mill_grade_problem_free(&result.problem);
    return status;
}
