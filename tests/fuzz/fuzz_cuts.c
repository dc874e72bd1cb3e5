/* The table of cuts that passes down the mill's pipe, with its layouts. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/assign-orders.c" /* NOLINT(bugprone-suspicious-include) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct assign_options options = {0};
    struct assign_problem problem = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size) && fuzz_parse_table(&run) &&
              mill_assign_read(&run.state->input, &options, &problem, &run.error);

    mill_assign_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
