/* From the command line to a run that is ready to read its input. */
#include "cli/private.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <unistd.h>

/* These answer before the config file is read, so that a broken one cannot hide the help. */
static void answer_questions(struct cli *cli)
{
    struct cli_state *state = cli->state;

    cli_require(cli, cli_apply_settings(state, true, &cli->error));
    if (state->common.help)
        cli_print_help(state);
    else if (state->common.version)
        printf("%s (orutils) %s\n", state->tool->name, ORUTILS_VERSION);
    else if (state->common.completion >= 0)
        cli_print_completion(state);
    else
        return;
    cli_require(cli, cli_flush_stdout(&cli->error));
    exit(STATUS_OK);
}

static struct budget settled_budget(const struct budget *given)
{
    return (struct budget){
        .time_limit = given->time_limit > 0 ? given->time_limit : 0,
        .iterations = given->iterations > 0 ? given->iterations : 0,
        .seed = given->seed,
        .threads = given->threads == 0  ? 1
                   : given->threads > 0 ? given->threads
                                        : available_cores(),
    };
}

struct cli_state *cli_new_state(const struct tool *tool, void *options)
{
    struct cli_state *state = allocate(1, sizeof *state);

    state->tool = tool;
    state->common.plot = state->common.date_order = -1;
    cli_list_settings(state, options);
    return state;
}

void cli_free_state(struct cli_state *state)
{
    for (int i = 0; i < state->setting_count; i++) {
        cli_empty_list(&state->settings[i].typed);
        cli_empty_list(&state->settings[i].configured);
        table_free(state->settings[i].table);
        free(state->settings[i].table);
    }
    free(state->settings);
    buffer_free(&state->format_choices);
    source_free(&state->source);
    table_free(&state->input);
    free(state);
}

struct cli cli_start(const struct tool *tool, int argc, char **argv, void *options)
{
    log_start(tool->name, LOG_NORMAL);
    struct cli_state *state = cli_new_state(tool, options);
    struct cli cli = {.state = state};
    const struct common_options *common = &state->common;

    cli_require(&cli, cli_parse_arguments(state, argc, argv, &cli.error));
    answer_questions(&cli);
    state->config_path = common->config ? common->config : getenv("ORUTILS_CONFIG");
    cli_require(&cli, cli_settle_options(state, &cli.error));
    log_start(tool->name, common->quiet ? LOG_QUIET : common->verbose ? LOG_VERBOSE : LOG_NORMAL);
    if (!state->path && isatty(STDIN_FILENO)) {
        cli_print_usage(state);
        exit(STATUS_BAD_INPUT);
    }
    cli_require(&cli, cli_read_side_tables(state, &cli.error));
    cli.budget = settled_budget(&common->budget);
    return cli;
}
