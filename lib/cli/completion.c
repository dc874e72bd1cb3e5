/* Shell completion, from the option table. */
#include "cli/private.h"

#include <string.h>

enum shell {
    SHELL_BASH,
    SHELL_ZSH
};

static bool takes_file(const struct cli_option *option)
{
    return option->kind == OPTION_PATH || option->kind == OPTION_TABLE;
}

static bool takes_folder(const struct cli_option *option)
{
    return option->kind == OPTION_PATH && strcmp(option->value, "DIR") == 0;
}

static bool names_table(const struct cli_option *option)
{
    return strcmp(option->name, "table") == 0;
}

static void print_values(const struct cli_state *state, const struct cli_option *option)
{
    struct buffer words = {0};

    if (option->kind == OPTION_CHOICE)
        cli_add_choices(&words, option->value, " ");
    if (names_table(option))
        for (const struct result_table *table = state->tool->tables; table->name; table++)
            buffer_printf(&words, "%s%s", words.length ? " " : "", table->name);
    fputs(buffer_text(&words), stdout);
    buffer_free(&words);
}

static void print_bash_case(const struct cli_state *state, const struct cli_option *option)
{
    /* An optional value must be joined to its option by "=". */
    printf("    --%s=", option->name);
    if (!option->implied)
        printf(" | --%s", option->name);
    if (option->letter)
        printf(" | -%c", option->letter);
    if (takes_folder(option)) {
        printf(") compopt +o default -o dirnames ;;\n");
        return;
    }
    printf(") words='");
    print_values(state, option);
    printf("' ;;\n");
}

/* Where no word fits, bash offers files. It splits --name=value into three words. */
static void print_bash(const struct cli_state *state)
{
    const char *tool = state->tool->name;

    printf("_orutils_%s() {\n    local words='' option=$3\n", tool);
    printf("    [[ ${COMP_WORDS[COMP_CWORD]} != = ]] || option=$3=\n");
    printf("    [[ $3 != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}=\n");
    printf("    case $option in\n");
    for (int i = 0; i < state->setting_count; i++)
        if (state->settings[i].option->value)
            print_bash_case(state, state->settings[i].option);
    printf("    *) [[ $2 != -* ]] || words='");
    for (int i = 0; i < state->setting_count; i++)
        printf("%s--%s", i ? " " : "", state->settings[i].option->name);
    printf("' ;;\n    esac\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\n");
    printf("complete -o default -F _orutils_%s %s\n", tool, tool);
}

/* Within single quotes, and past the characters that _arguments acts on. */
static void print_zsh_text(const char *text)
{
    for (const char *at = text; *at; at++) {
        if (*at == '\'')
            printf("'\\''");
        else
            printf("%s%c", strchr("[]:\\", *at) ? "\\" : "", *at);
    }
}

static void print_zsh_value(const struct cli_state *state, const struct cli_option *option)
{
    if (option->kind == OPTION_CHOICE || names_table(option)) {
        printf(":%s:(", option->name);
        print_values(state, option);
        printf(")");
        return;
    }
    putchar(':');
    print_zsh_text(option->value);
    printf(":%s", takes_folder(option) ? "_files -/" : takes_file(option) ? "_files" : " ");
}

static void print_zsh_option(const struct cli_state *state, const struct cli_option *option)
{
    bool repeats = option->kind == OPTION_LIST || option->kind == OPTION_COLUMNS;
    const char *suffix = option->implied ? "=-" : option->value ? "=" : "";

    printf("  %s", repeats ? "'*'" : "");
    if (option->letter)
        printf("{-%c%s,--%s%s}'[", option->letter, option->value ? "+" : "", option->name, suffix);
    else
        printf("'--%s%s[", option->name, suffix);
    print_zsh_text(option->help);
    putchar(']');
    if (option->value)
        print_zsh_value(state, option);
    printf("' \\\n");
}

void cli_print_completion(const struct cli_state *state)
{
    if (state->common.completion == SHELL_BASH) {
        print_bash(state);
        return;
    }
    printf("#compdef %s\n_arguments -s \\\n", state->tool->name);
    for (int i = 0; i < state->setting_count; i++)
        print_zsh_option(state, state->settings[i].option);
    printf("  ':input:_files'\n");
}
