/* Linked into a tool in place of cli_start: prints what the tool declares, a list to a line. */
#include "cli/private.h"

#include <stdlib.h>

static void describe_form(const char *tool, const char *table, const struct table_form *form)
{
    if (form->positional) {
        printf("%s order %s:", tool, table);
        for (int role = 0; role < form->positional; role++)
            printf(" %s", form->roles[role].name);
        printf("\n");
    }
    for (int role = 0; role < form->role_count; role++) {
        const char *synonyms = form->roles[role].synonyms;

        printf("%s reads %s %s:%s%s\n", tool, table, form->roles[role].name, synonyms ? " " : "",
               synonyms ? synonyms : "");
    }
}

static void describe_option(const char *tool, const struct cli_option *option)
{
    printf("%s option %s:", tool, option->name);
    if (option->letter)
        printf(" -%c", option->letter);
    if (option->kind == OPTION_FLAG || option->implied)
        printf(" (bare)");
    if (option->kind == OPTION_CHOICE) {
        putchar(' ');
        for (const char *at = option->value; *at; at++)
            putchar(*at == '|' || *at == '=' ? ' ' : *at);
    }
    printf("\n");
    if (option->form)
        describe_form(tool, option->name, option->form);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's name */
struct cli __wrap_cli_start(const struct tool *tool, int argc, char **argv, void *options);
struct cli __wrap_cli_start(const struct tool *tool, int argc, char **argv, void *options)
/* NOLINTEND(bugprone-reserved-identifier) */
{
    struct cli_state *state = cli_new_state(tool, options);

    (void)argc;
    (void)argv;
    for (int i = 0; i < state->setting_count; i++)
        describe_option(tool->name, state->settings[i].option);
    describe_form(tool->name, "input", tool->form);
    printf("%s default table: %s\n", tool->name, tool->tables->name);
    for (const struct result_table *table = tool->tables; table->name; table++)
        printf("%s table %s:%s%s\n", tool->name, table->name, *table->columns ? " " : "",
               table->columns);
    cli_free_state(state);
    exit(fflush(stdout) != 0);
}
