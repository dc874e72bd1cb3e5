/* Matrix Market files, and blcp's triplets, dense tables and vectors. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/blcp.c" /* NOLINT(bugprone-suspicious-include) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct blcp_options options = {0};
    struct blcp_problem problem = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size) &&
              blcp_read(&run.state->source, &run.state->table_settings, &options, 1, &problem,
                        &run.error);

    blcp_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
