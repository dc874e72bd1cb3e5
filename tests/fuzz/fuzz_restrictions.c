/* dea's limits on weights, its lists and its units. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/dea.c" /* NOLINT(bugprone-suspicious-include) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct dea_options options = {0};
    struct dea_problem problem = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size) &&
              dea_settle(&options, (struct dea_wants){.scores = true, .cost = options.prices},
                         &run.error) &&
              fuzz_parse_table(&run) && dea_read(&run.state->input, &options, &problem, &run.error);

    dea_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
