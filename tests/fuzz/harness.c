#include "harness.h"

#include "core/memory.h"

#include <sys/mman.h>
#include <unistd.h>

void fuzz_fail(const char *file, int line, const char *claim)
{
    fprintf(stderr, "%s:%d: not so: %s\n", file, line, claim);
    abort();
}

static const char *file_holding(struct fuzz_run *run, const char *bytes, size_t size)
{
    int file = run->files[run->file_count] = memfd_create("case", 0);
    char *path = run->paths[run->file_count++];

    FUZZ_REQUIRE(file >= 0 && write(file, bytes, size) == (ssize_t)size);
    snprintf(path, sizeof run->paths[0], "/dev/fd/%d", file);
    return path;
}

/* A case opens no file but its own: newton takes a --start without = for a path. */
static bool names_a_file(const struct cli_option *option, const char *value)
{
    return option->kind == OPTION_PATH || option->kind == OPTION_TABLE ||
           (option->kind == OPTION_LIST && strcmp(option->name, "start") == 0 &&
            (!strchr(value, '=') || strchr(value, '/')));
}

static void add_option(struct fuzz_run *run, const char *bytes, size_t size)
{
    char *name = memcpy(allocate(size + 1, 1), bytes, size);
    size_t length = strcspn(name, "=\n");
    bool is_file = name[length] == '\n';
    const char *value = name[length] ? name + length + 1 : "yes";
    struct error ignored;

    name[length] = '\0';
    struct setting *setting = cli_find_setting(run->state, name, "", &ignored);
    if (setting &&
        (is_file ? run->file_count < FUZZ_MAX_FILES - 1 : !names_a_file(setting->option, value))) {
        struct text_list *typed = &setting->typed;

        if (is_file)
            value = file_holding(run, value, size - length - 1);
        PUSH(typed->at, typed->count, typed->capacity) = duplicate_text(value);
    }
    free(name);
}

static size_t part_length(const char *part, const char *end)
{
    const char *feed = memchr(part, '\f', (size_t)(end - part));

    return (size_t)((feed ? feed : end) - part);
}

bool fuzz_start(struct fuzz_run *run, const struct tool *tool, void *options, const uint8_t *data,
                size_t size)
{
    const char *text = (const char *)data, *end = text + size;
    size_t main_length = part_length(text, end);

    *run = (struct fuzz_run){.state = cli_new_state(tool, options)};
    for (const char *feed = text + main_length; feed < end; feed += 1 + part_length(feed + 1, end))
        add_option(run, feed + 1, part_length(feed + 1, end));
    struct cli_state *state = run->state;
    state->path = file_holding(run, text, main_length);
    return cli_settle_options(state, &run->error) && cli_read_side_tables(state, &run->error) &&
           source_read(state->path, state->common.encoding, &state->source, &run->error);
}

bool fuzz_configure(struct fuzz_run *run, const struct tool *tool, void *options,
                    const uint8_t *data, size_t size)
{
    *run = (struct fuzz_run){.state = cli_new_state(tool, options)};
    run->state->config_path = file_holding(run, (const char *)data, size);
    return cli_settle_options(run->state, &run->error);
}

bool fuzz_parse_table(struct fuzz_run *run)
{
    struct cli_state *state = run->state;

    return table_parse(&state->source, state->tool->form, &state->table_settings, &state->input,
                       &run->error);
}

void fuzz_end(struct fuzz_run *run, bool accepted)
{
    enum status status = run->error.status;

    if (!accepted &&
        !((status == STATUS_BAD_INPUT || status == STATUS_NO_ANSWER) && *run->error.message))
        fuzz_fail("a refusal with status", (int)status, run->error.message);
    while (run->file_count > 0)
        close(run->files[--run->file_count]);
    cli_free_state(run->state);
}
