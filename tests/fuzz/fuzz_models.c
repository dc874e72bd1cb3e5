/* The model language, from text to tapes, with newton's settings, starts and data. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/newton.c" /* NOLINT(bugprone-suspicious-include) */

/* A line of text can ask for minutes of honest work. */
#define SECONDS_PER_CASE 0.05

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct newton_options options = {0};
    struct newton_problem problem = {0};
    struct budget budget = {.time_limit = process_seconds() + SECONDS_PER_CASE, .threads = 1};
    struct newton_input input = {.budget = &budget};
    bool ok =
        fuzz_start(&run, &tool, &options, data, size) && newton_check_options(&options, &run.error);

    if (ok && newton_takes_data(&options)) {
        ok = fuzz_parse_table(&run);
        input.table = &run.state->input;
    } else {
        input.source = &run.state->source;
    }
    ok = ok && newton_read(&input, &options, &problem, &run.error);
    newton_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
