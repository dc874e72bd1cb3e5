/* A run's input and its ending. */
#include "cli/private.h"
#include "core/log.h"
#include "core/memory.h"

#include <signal.h>

struct source *cli_source(struct cli *cli)
{
    struct cli_state *state = cli->state;

    if (!state->has_source) {
        cli_require(cli,
                    source_read(state->path, state->common.encoding, &state->source, &cli->error));
        state->has_source = true;
        log_progress("working");
        /* Not sooner: while it waits for input, a tool has no best answer to give. */
        if (state->tool->features & TOOL_TIME_LIMIT)
            budget_catch_signals();
    }
    return &state->source;
}

const struct table *cli_input_as(struct cli *cli, const struct table_form *form)
{
    struct cli_state *state = cli->state;

    cli_require(cli, table_parse(cli_source(cli), form, &state->table_settings, &state->input,
                                 &cli->error));
    log_verbose("read %d rows of %d columns", state->input.row_count, state->input.column_count);
    return &state->input;
}

const struct table *cli_input(struct cli *cli)
{
    return cli_input_as(cli, cli->state->tool->form);
}

const struct table_settings *cli_table_settings(const struct cli *cli)
{
    return &cli->state->table_settings;
}

bool cli_wants_plot(const struct cli *cli)
{
    return cli->state->common.plot >= 0;
}

bool cli_wants_format(const struct cli *cli, const char *format)
{
    return cli->state->own_format && strcmp(cli->state->own_format->name, format) == 0;
}

const char *cli_chosen_table(const struct cli *cli)
{
    return cli->state->chosen->name;
}

bool cli_wants(const struct cli *cli, const char *table)
{
    const struct cli_state *state = cli->state;

    for (const struct result_table *at = state->tool->tables; at->name; at++) {
        if (strcmp(at->name, table) != 0)
            continue;
        if (state->common.output_dir)
            return at == state->chosen || !(at->flags & RESULT_ON_REQUEST);
        return at == state->chosen && !cli_wants_plot(cli);
    }
    return false;
}

/* The shell must see a run that a signal cut short as ended by that signal. */
static void pass_on_signal(void)
{
    if (budget_signal()) {
        signal(budget_signal(), SIG_DFL);
        raise(budget_signal());
    }
}

void cli_fail(struct cli *cli)
{
    log_error(&cli->error);
    pass_on_signal();
    /* Not exit: a run that is abandoned midway has nothing to flush or to free. */
    _Exit((int)cli->error.status);
}

void cli_require_answer(struct cli *cli, bool ok, const void *result)
{
    struct error writing;

    if (!ok && cli->error.status == STATUS_NO_ANSWER &&
        !cli_write_results(cli->state, result, true, &writing)) {
        log_error(&cli->error);
        cli->error = writing;
    }
    cli_require(cli, ok);
}

int cli_finish(struct cli *cli, const void *result)
{
    cli_require(cli, cli_write_results(cli->state, result, false, &cli->error));
    log_verbose("done");
    pass_on_signal();
    cli_free_state(cli->state);
    cli->state = NULL;
    return STATUS_OK;
}
