/* macbeth's judgements, as a list or a matrix. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/macbeth.c" /* NOLINT(bugprone-suspicious-include) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct macbeth_options options = {0};
    struct macbeth_problem problem = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size) && fuzz_parse_table(&run) &&
              macbeth_read(&run.state->input, &options, &problem, &run.error);

    macbeth_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
