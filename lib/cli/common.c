/* The options that all tools share. */
#include "cli/private.h"
#include "core/hint.h"
#include "core/memory.h"

#define COMMON(field, name, kind) OPTION(struct common_options, field, name, kind)

/* Features that a tool need not declare. */
enum {
    HAS_PLOT = 1 << 16,
    HAS_ROLES = 1 << 17
};

/* Choices stand in the order of their enums; those whose enum begins with "unknown" lie one off. */
static const struct {
    unsigned needs;
    struct cli_option option;
} common_options[] = {
    {0, {COMMON(table, "table", OPTION_TEXT), "NAME", "the table to print", 't'}},
    {0, {COMMON(output_dir, "output-dir", OPTION_PATH), "DIR", "also write every table", 'o'}},
    {0, {COMMON(format, "format", OPTION_CHOICE), "tsv|csv|json|text", "output format", 'f'}},
    {0, {COMMON(no_header, "no-header", OPTION_FLAG), NULL, "leave out the header line"}},
    {HAS_PLOT,
     {COMMON(plot, "plot", OPTION_CHOICE), "svg|png|pdf|dumb", "print a gnuplot script",
      .implied = "svg"}},
    {HAS_ROLES,
     {COMMON(columns, "column", OPTION_LIST), "ROLE=NAME", "your name for a column", 'c'}},
    {0, {COMMON(delimiter, "delimiter", OPTION_TEXT), "CHAR", "what parts the input's cells"}},
    {0, {COMMON(decimal, "decimal", OPTION_CHOICE), "point=.=dot|comma=,", "the decimal mark"}},
    {0, {COMMON(encoding, "encoding", OPTION_TEXT), "NAME", "the input's encoding"}},
    {TOOL_DATES,
     {COMMON(date_order, "date-order", OPTION_CHOICE), "dmy|mdy|ymd", "how to read 03/04/26"}},
    {0, {COMMON(input_header, "input-header", OPTION_CHOICE), "yes|no", "is there a header"}},
    {0, {COMMON(config, "config", OPTION_PATH), "FILE", "read options from a file"}},
    {TOOL_THREADS,
     {COMMON(budget.threads, "threads", OPTION_INTEGER), "N", "threads to use", 'j', .low = 1,
      .high = 1024}},
    {TOOL_SEED,
     {COMMON(budget.seed, "seed", OPTION_INTEGER), "N", "seed of the search", .fallback = "1"}},
    {TOOL_TIME_LIMIT,
     {COMMON(budget.time_limit, "time-limit", OPTION_NUMBER), "SECONDS", "stop after this time",
      .above_low = true}},
    {TOOL_ITERATIONS,
     {COMMON(budget.iterations, "iterations", OPTION_INTEGER), "N", "stop after this much work",
      .low = 1, .high = 1e12}},
    {0,
     {COMMON(verbose, "verbose", OPTION_FLAG), NULL, "report progress", 'v', .excludes = "quiet"}},
    {0, {COMMON(quiet, "quiet", OPTION_FLAG), NULL, "no warnings", 'q'}},
    {0, {COMMON(help, "help", OPTION_FLAG), NULL, "show help", 'h'}},
    {0, {COMMON(version, "version", OPTION_FLAG), NULL, "show the version"}},
    {0, {COMMON(completion, "completion", OPTION_CHOICE), "bash|zsh", "print shell completion"}},
};

static void add_setting(struct cli_state *state, const struct cli_option *option, void *base)
{
    PUSH(state->settings, state->setting_count, state->setting_capacity) =
        (struct setting){.option = option,
                         .field = (char *)base + option->offset,
                         .is_common = base == &state->common};
}

static const struct cli_option *with_own_formats(struct cli_state *state,
                                                 const struct cli_option *option)
{
    buffer_add_text(&state->format_choices, option->value);
    for (const struct result_format *at = state->tool->formats; at->name; at++)
        buffer_printf(&state->format_choices, "|%s", at->name);
    state->format_option = *option;
    state->format_option.value = state->format_choices.data;
    return &state->format_option;
}

void cli_list_settings(struct cli_state *state, void *options)
{
    const struct tool *tool = state->tool;
    unsigned features =
        tool->features | (tool->plot ? HAS_PLOT : 0) | (tool->form->role_count ? HAS_ROLES : 0);

    for (int group = 0; group < TOOL_MAX_GROUPS && tool->groups[group].options; group++)
        for (const struct cli_option *at = tool->groups[group].options; at->name; at++)
            add_setting(state, at, (char *)options + tool->groups[group].offset);
    for (size_t i = 0; i < COUNT_OF(common_options); i++) {
        const struct cli_option *option = &common_options[i].option;

        if (tool->formats && strcmp(option->name, "format") == 0)
            option = with_own_formats(state, option);
        if ((common_options[i].needs & ~features) == 0)
            add_setting(state, option, &state->common);
    }
}

struct setting *cli_find_setting(const struct cli_state *state, const char *name, const char *where,
                                 struct error *error)
{
    struct hint hint = hint_for(name);

    for (int i = 0; i < state->setting_count; i++)
        if (strcmp(state->settings[i].option->name, name) == 0)
            return &state->settings[i];
    for (int i = 0; i < state->setting_count; i++)
        hint_offer(&hint, state->settings[i].option->name);
    error_set(error, STATUS_BAD_INPUT, "%sunknown option %s%s", where, *where ? "" : "--", name);
    if (!hint_append(&hint, *where ? "" : "--", error))
        error_append(error, "; see %s --help", state->tool->name);
    return NULL;
}
