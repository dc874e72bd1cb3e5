/* ga-plan's tables, with the check of a planner's plan or, on a tiny network, one generation. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/ga-plan.c" /* NOLINT(bugprone-suspicious-include) */

#define MOST_SEARCHED 24 /* lines times states */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct grid_options options = {0};
    struct grid_problem problem = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size) && fuzz_parse_table(&run) &&
              grid_read(&run.state->input, &options, &problem, &run.error);

    if (ok && (options.evaluate || options.as_is ||
               problem.line_count * problem.state_count <= MOST_SEARCHED)) {
        struct grid_result result = grid_result_start(&problem, GRID_PLAN_ONLY);

        options.population = 2;
        ok = grid_solve(&(struct budget){.iterations = 1}, &result, &run.error);
        grid_result_free(&result);
    }
    grid_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
