/* VRPLIB, TSPLIB and Solomon files, tables of stops, matrices, fleets, and plans such as a .sol. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/vrp-tabu.c" /* NOLINT(bugprone-suspicious-include) */

static bool read_problem(struct fuzz_run *run, const struct vrp_options *options,
                         struct vrp_problem *problem)
{
    if (vrp_is_instance(&run->state->source))
        return vrp_read_instance(&run->state->source, options, problem, &run->error);
    return fuzz_parse_table(run) &&
           vrp_read_table(&run->state->input, options, problem, &run->error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct vrp_options options;
    struct vrp_problem problem = {0};
    struct vrp_plan plan = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size) &&
              read_problem(&run, &options, &problem) &&
              vrp_start_plan(&problem, &plan, &run.error) &&
              (!options.evaluate || vrp_check(&plan, &run.error));

    vrp_plan_free(&plan);
    vrp_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
