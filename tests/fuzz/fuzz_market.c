/* Matrix Market files, and blcp's triplets, dense tables and vectors. */
#include "harness.h"

#include <string.h>

/* For the tool's own table of options. */
#define main tool_main
int main(int argc, char **argv);
#include "../../cmd/blcp.c" /* NOLINT(bugprone-suspicious-include) */

/* Past the head of a file that read_scan.c leaves to the table reader. */
#define LONG_FILE_BYTES 70000

/* One case in sixteen becomes a long file, by repeats of its first line. */
static void lengthen(struct source *source)
{
    size_t line = strcspn(source->text, "\n") + 1;
    struct buffer text = {0};

    if (source->length % 16 != 0 || line < sizeof "1 1 1" || line > source->length)
        return;
    while (text.length < LONG_FILE_BYTES)
        buffer_add(&text, source->text, line);
    buffer_add_text(&text, source->text);
    source_free(source);
    source->length = text.length;
    source->text = buffer_release(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct blcp_options options = {0};
    struct blcp_problem problem = {0};
    bool ok = fuzz_start(&run, &tool, &options, data, size);

    if (ok) {
        lengthen(&run.state->source);
        ok = blcp_read(&run.state->source, &run.state->table_settings, &options, 1, &problem,
                       &run.error);
    }
    blcp_problem_free(&problem);
    fuzz_end(&run, ok);
    return 0;
}
