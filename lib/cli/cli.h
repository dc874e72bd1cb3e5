/* What every tool does the same way. A tool is a `struct tool` and a main of a few lines:
 * cli_start, then read, solve and check under cli_require, then cli_finish. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "cli/options.h"
#include "core/budget.h"
#include "plot/plot.h"
#include "table/sheet.h"

enum result_flags {
    RESULT_DIAGNOSTIC = 1, /* also written when there is no answer */
    RESULT_ON_REQUEST = 2  /* --output-dir writes it only when --table names it */
};

/* A list of these ends with a zeroed one. The first is the default; `summary` gains `seconds`. */
struct result_table {
    const char *name;
    const char *columns; /* separated by blanks; the sheet starts with them. None: the input's */
    void (*fill)(const void *result, struct sheet *sheet);
    unsigned flags;
};

/* A further value of --format, which holds the whole result and not one table. A list of these ends
 * with a zeroed one. */
struct result_format {
    const char *name;
    void (*write)(const void *result, struct buffer *out);
};

/* The common options that make sense for a tool. */
enum tool_features {
    TOOL_THREADS = 1,
    TOOL_SEED = 2,
    TOOL_TIME_LIMIT = 4, /* and a signal asks for the best answer so far */
    TOOL_ITERATIONS = 8,
    TOOL_DATES = 16,
    TOOL_ROUND_TRIP = 32, /* numbers are written in their shortest exact form */
    TOOL_SEARCHES = TOOL_SEED | TOOL_TIME_LIMIT | TOOL_ITERATIONS
};

#define TOOL_MAX_GROUPS 3

struct tool {
    const char *name;
    const char *purpose; /* one line */
    const char *example; /* a command that runs as it stands */
    const char *input;   /* for help, where the form's columns do not say it all */
    unsigned features;
    struct cli_option_group groups[TOOL_MAX_GROUPS];
    const struct table_form *form;
    const struct result_table *tables;
    const struct result_format *formats; /* or NULL */
    const char *terminal_table;          /* another default for a terminal */
    void (*plot)(const void *result, struct plot *plot);
};

struct cli {
    struct error error;
    struct budget budget;
    struct cli_state *state;
};

/* Fills `options` from the defaults, the config file and the command line, and reads the side
 * tables. Does not return after --help, --version or bad usage. */
struct cli cli_start(const struct tool *tool, int argc, char **argv, void *options);

/* Reads each of these side tables that no option gave from FOLDER/NAME.csv or .tsv, if it is there.
 * The names are separated by blanks; a NULL folder is none. */
void cli_read_folder(struct cli *cli, const char *folder, const char *options);

/* The main input as a table of the tool's form. It lives until cli_finish. */
const struct table *cli_input(struct cli *cli);

/* For a tool that has other formats too: the main input as text, to look at before cli_input. */
struct source *cli_source(struct cli *cli);

/* The same as cli_input, with a form chosen at run time. */
const struct table *cli_input_as(struct cli *cli, const struct table_form *form);

/* For a tool that parses the source itself: what the user has settled about it. */
const struct table_settings *cli_table_settings(const struct cli *cli);

/* Whether this run writes the table, or the plot: costly analyses need only run if so. */
bool cli_wants(const struct cli *cli, const char *table);
bool cli_wants_plot(const struct cli *cli);
bool cli_wants_format(const struct cli *cli, const char *format);

/* The table that --table names, for a tool whose picture follows it. */
const char *cli_chosen_table(const struct cli *cli);

/* Reports cli->error and exits with its status. */
_Noreturn void cli_fail(struct cli *cli);

static inline void cli_require(struct cli *cli, bool ok)
{
    if (!ok)
        cli_fail(cli);
}

/* The same, but after STATUS_NO_ANSWER it first writes the diagnostic tables of `result`. */
void cli_require_answer(struct cli *cli, bool ok, const void *result);

/* Writes the result, frees the input and the options, and returns the exit status. */
int cli_finish(struct cli *cli, const void *result);

#endif
