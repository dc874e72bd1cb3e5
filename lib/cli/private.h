#ifndef CLI_PRIVATE_H
#define CLI_PRIVATE_H

#include "cli/cli.h"

struct common_options {
    const char *table, *output_dir, *config, *delimiter, *encoding;
    int format, plot, decimal, date_order, input_header, completion;
    bool no_header, verbose, quiet, help, version;
    struct text_list columns;
    struct budget budget;
};

/* An option of this run, with the values that it was given. */
struct setting {
    const struct cli_option *option;
    void *field;
    bool is_common;
    struct text_list typed, configured;
    unsigned config_line;
    struct table *table; /* for OPTION_TABLE */
};

struct cli_state {
    const struct tool *tool;
    struct common_options common;
    struct setting *settings;
    int setting_count;
    size_t setting_capacity;
    const char *path;        /* of the main input; NULL for stdin */
    const char *config_path; /* or NULL */
    struct table_settings table_settings;
    const struct result_table *chosen;
    struct sheet_style style;
    struct cli_option format_option; /* with the tool's own formats among its values */
    struct buffer format_choices;
    const struct result_format *own_format; /* if one was chosen */
    struct source source;
    struct table input;
    bool has_source;
};

struct cli_state *cli_new_state(const struct tool *tool, void *options);
void cli_free_state(struct cli_state *state);

/* Adds a setting for each option that the tool offers. */
void cli_list_settings(struct cli_state *state, void *options);

/* By long name; a wrong one is an error, after `where`, with the nearest name. */
struct setting *cli_find_setting(const struct cli_state *state, const char *name, const char *where,
                                 struct error *error);

bool cli_parse_arguments(struct cli_state *state, int argc, char **argv, struct error *error);
bool cli_read_config(struct cli_state *state, struct error *error);

/* Reads the config file, if there is one, and gives every option its value. */
bool cli_settle_options(struct cli_state *state, struct error *error);
bool cli_read_side_tables(struct cli_state *state, struct error *error);

/* Turns the setting's text into its field. Side tables are read later. */
bool cli_apply_setting(const struct cli_state *state, struct setting *setting, struct error *error);

/* The same for the common options, or for the tool's own. */
bool cli_apply_settings(struct cli_state *state, bool common, struct error *error);

void cli_empty_list(struct text_list *list);

/* The value in force, or NULL. */
const char *cli_setting_text(const struct setting *setting);

/* A choice's values without their aliases, joined by `separator`. */
void cli_add_choices(struct buffer *out, const char *choices, const char *separator);

void cli_print_help(const struct cli_state *state);
void cli_print_usage(const struct cli_state *state);
void cli_print_completion(const struct cli_state *state);

bool cli_write_results(const struct cli_state *state, const void *result, bool diagnostics_only,
                       struct error *error);
bool cli_flush_stdout(struct error *error);

#endif
