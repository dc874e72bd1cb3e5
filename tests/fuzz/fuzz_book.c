/* Order books, with their calendar, stock and machine. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/aggregate-plan.c" /* NOLINT(bugprone-suspicious-include) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct plan_options options = {0};
    struct plan_problem problem = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size) && fuzz_parse_table(&run) &&
              mill_plan_read(&run.state->input, &options, &problem, &run.error);

    mill_plan_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
