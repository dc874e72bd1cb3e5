/* Cut lists and BPP files, with stocks, fixed patterns and the machine's rules. */
#include "harness.h"

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/cutstock.c" /* NOLINT(bugprone-suspicious-include) */

static bool parse_input(struct fuzz_run *run, struct cut_options *options)
{
    struct cli_state *state = run->state;
    int64_t rows;

    if (options->from != CUT_FROM_BPP)
        return fuzz_parse_table(run);
    return cut_read_bpp_head(&state->source, options, &rows, &run->error) &&
           table_parse(&state->source, &cut_bpp_form, &state->table_settings, &state->input,
                       &run->error) &&
           cut_check_bpp_rows(&state->input, rows, &run->error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct cut_options options = {0};
    struct cut_problem problem = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size) && parse_input(&run, &options) &&
              cut_read(&run.state->input, &options, &problem, &run.error);

    cut_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
