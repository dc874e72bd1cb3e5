/* What the fuzz targets share. A case is a whole run in one string of bytes: the main input, and
 * after each form feed an option, as `name=value`, or as `name`, a newline and a file's text. */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#include "cli/private.h"

#define FUZZ_MAX_FILES 8

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct fuzz_run {
    struct cli_state *state;
    struct error error;
    int files[FUZZ_MAX_FILES], file_count;
    char paths[FUZZ_MAX_FILES][32];
};

/* Fills `options`, and reads the side tables and the main input's text into run->state->source.
 * End the run whether or not this, or the next, succeeds. */
bool fuzz_start(struct fuzz_run *run, const struct tool *tool, void *options, const uint8_t *data,
                size_t size);

/* The bytes as the tool's config file. No path in it is opened. */
bool fuzz_configure(struct fuzz_run *run, const struct tool *tool, void *options,
                    const uint8_t *data, size_t size);

/* Parses the main input into run->state->input. */
bool fuzz_parse_table(struct fuzz_run *run);

/* A refusal must have a message, and must not be a failure of the system. */
void fuzz_end(struct fuzz_run *run, bool accepted);

#define FUZZ_REQUIRE(claim) ((claim) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #claim))
_Noreturn void fuzz_fail(const char *file, int line, const char *claim);

#endif
