/* Result tables to stdout and to --output-dir. */
#include "cli/private.h"
#include "core/log.h"
#include "core/memory.h"

#include <errno.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

struct pending_file {
    char *draft, *final;
};

struct pending_files {
    struct pending_file *at;
    size_t count, capacity;
};

bool cli_flush_stdout(struct error *error)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    /* Where SIGPIPE is ignored, as under some schedulers, `| head` must still end us quietly. */
    if (errno == EPIPE) {
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
    }
    return fail(error, STATUS_SYSTEM, "cannot write to stdout: %s", strerror(errno));
}

static struct sheet filled_sheet(const struct cli_state *state, const struct result_table *table,
                                 const void *result)
{
    struct sheet sheet = {.round_trip = state->tool->features & TOOL_ROUND_TRIP};

    sheet_add_columns(&sheet, table->columns);
    table->fill(result, &sheet);
    if (strcmp(table->name, "summary") == 0)
        sheet_append_constant(&sheet, "seconds", round(1000 * process_seconds()) / 1000);
    return sheet;
}

static bool fail_on_file(const char *path, struct error *error)
{
    return fail(error, STATUS_SYSTEM, "cannot write %s: %s", path, strerror(errno));
}

static bool make_folders(const char *path, struct error *error)
{
    char *partial = duplicate_text(path);

    for (char *slash = partial; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(partial, 0777); /* if this fails, so does the last, which says why */
        *slash = '/';
    }
    free(partial);
    return mkdir(path, 0777) == 0 || errno == EEXIST || fail_on_file(path, error);
}

/* The tool's own format, if one was chosen, stands in for its first table. */
static const struct result_format *own_format_for(const struct cli_state *state,
                                                  const struct result_table *table)
{
    return table == state->tool->tables ? state->own_format : NULL;
}

static void write_table(const struct cli_state *state, const struct result_table *table,
                        const void *result, const struct sheet_style *style, FILE *file)
{
    if (own_format_for(state, table)) {
        struct buffer text = {0};

        state->own_format->write(result, &text);
        fputs(buffer_text(&text), file);
        buffer_free(&text);
    } else {
        struct sheet sheet = filled_sheet(state, table, result);

        sheet_write(&sheet, style, file);
        sheet_free(&sheet);
    }
}

static struct pending_file name_file(const struct cli_state *state,
                                     const struct result_table *table)
{
    static const char *const extensions[] = {"tsv", "csv", "json", "txt"};
    const char *extension =
        own_format_for(state, table)
            ? state->own_format->name
            : extensions[state->common.format < 0 ? FORMAT_TSV : state->common.format];
    struct buffer draft = {0}, final = {0};

    buffer_printf(&draft, "%s/.%s.%s.%ld", state->common.output_dir, table->name, extension,
                  (long)getpid());
    buffer_printf(&final, "%s/%s.%s", state->common.output_dir, table->name, extension);
    return (struct pending_file){buffer_release(&draft), buffer_release(&final)};
}

static bool write_draft(const struct cli_state *state, const struct result_table *table,
                        const void *result, const struct pending_file *pending, struct error *error)
{
    struct sheet_style style = {state->common.format < 0 ? FORMAT_TSV : state->style.format,
                                state->style.no_header, false};

    unlink(pending->draft);
    FILE *file = fopen(pending->draft, "wx");
    if (!file)
        return fail_on_file(pending->final, error);
    write_table(state, table, result, &style, file);
    bool ok = (fflush(file) == 0 && !ferror(file) && fsync(fileno(file)) == 0) ||
              fail_on_file(pending->final, error);
    return fclose(file) == 0 ? ok : fail_on_file(pending->final, error);
}

static void remove_drafts(void *context)
{
    const struct pending_files *files = context;

    for (size_t i = 0; i < files->count; i++)
        unlink(files->at[i].draft);
}

/* All drafts are whole before the first is renamed, so a full disk leaves the old set as it was. */
static bool write_folder(const struct cli_state *state, const void *result, bool diagnostics_only,
                         struct error *error)
{
    struct pending_files files = {0};
    bool ok = make_folders(state->common.output_dir, error);

    log_before_fatal(remove_drafts, &files);
    for (const struct result_table *at = state->tool->tables; ok && at->name; at++) {
        if ((at->flags & RESULT_ON_REQUEST && at != state->chosen) ||
            (diagnostics_only && !(at->flags & RESULT_DIAGNOSTIC)))
            continue;
        struct pending_file file = name_file(state, at);
        PUSH(files.at, files.count, files.capacity) = file;
        ok = write_draft(state, at, result, &file, error);
    }
    for (size_t i = 0; ok && i < files.count; i++)
        if (rename(files.at[i].draft, files.at[i].final) != 0)
            ok = fail_on_file(files.at[i].final, error);
    if (!ok)
        remove_drafts(&files);
    log_before_fatal(NULL, NULL);
    for (size_t i = 0; i < files.count; i++) {
        free(files.at[i].draft);
        free(files.at[i].final);
    }
    free(files.at);
    return ok;
}

static bool write_folder_undisturbed(const struct cli_state *state, const void *result,
                                     bool diagnostics_only, struct error *error)
{
    sigset_t held, before;

    signal(SIGXFSZ, SIG_IGN);
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    sigaddset(&held, SIGTERM);
    sigaddset(&held, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    bool ok = write_folder(state, result, diagnostics_only, error);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

bool cli_write_results(const struct cli_state *state, const void *result, bool diagnostics_only,
                       struct error *error)
{
    log_end_progress();
    if (state->common.output_dir &&
        !write_folder_undisturbed(state, result, diagnostics_only, error))
        return false;
    if (state->common.plot >= 0 && !diagnostics_only) {
        struct plot plot = {.terminal = (enum plot_terminal)(state->common.plot + 1)};

        state->tool->plot(result, &plot);
        fputs(buffer_text(&plot.script), stdout);
        buffer_free(&plot.script);
    } else if (!diagnostics_only ||
               (state->chosen->flags & RESULT_DIAGNOSTIC && state->common.plot < 0)) {
        write_table(state, state->chosen, result, &state->style, stdout);
    }
    return cli_flush_stdout(error);
}
