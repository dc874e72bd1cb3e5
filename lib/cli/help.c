#include "cli/private.h"

#include <string.h>

#define LINE_WIDTH 80
#define HELP_COLUMN 26

/* Prints from column `start`, wrapping at blanks. A ~ is a blank at which no line breaks. */
static void print_wrapped(int start, int indent, const char *text)
{
    const char *first = text;

    for (int column = start; *text; text += *text == ' ') {
        int length = (int)strcspn(text, " ");

        if (text > first && column + 1 + length > LINE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        else if (text > first)
            column += printf(" ");
        for (column += length; length-- > 0; text++)
            putchar(*text == '~' ? ' ' : *text);
    }
    putchar('\n');
}

static void add_synopsis(struct buffer *out, const struct cli_option *option, bool with_value)
{
    if (option->letter)
        buffer_printf(out, "-%c,~", option->letter);
    buffer_printf(out, "--%s", option->name);
    if (!option->value || !with_value)
        return;
    buffer_add_text(out, option->implied ? "[=" : "~");
    if (option->kind == OPTION_CHOICE)
        cli_add_choices(out, option->value, "|");
    else
        buffer_add_text(out, option->value);
    buffer_add_text(out, option->implied ? "]" : "");
}

static void add_roles(struct buffer *out, const struct table_form *form)
{
    for (int role = 0; role < form->role_count; role++)
        buffer_printf(out, form->roles[role].flags & ROLE_REQUIRED ? " %s" : " [%s]",
                      form->roles[role].name);
}

static void print_option(const struct cli_option *option)
{
    struct buffer line = {0};

    add_synopsis(&line, option, true);
    for (char *tilde; (tilde = strchr(line.data, '~'));)
        *tilde = ' ';
    if (line.length + 3 > HELP_COLUMN)
        printf("  %s\n%*s", line.data, HELP_COLUMN, "");
    else
        printf("  %-*s", HELP_COLUMN - 2, line.data);
    buffer_clear(&line);
    buffer_add_text(&line, option->help);
    if (option->form) {
        buffer_add_char(&line, ':');
        add_roles(&line, option->form);
    }
    if (option->fallback)
        buffer_printf(&line, " (default~%s)", option->fallback);
    print_wrapped(HELP_COLUMN, HELP_COLUMN, line.data);
    buffer_free(&line);
}

static void print_paragraph(struct buffer *text)
{
    print_wrapped(0, 2, buffer_text(text));
    buffer_clear(text);
}

static void print_options(const struct cli_state *state)
{
    struct buffer text = {0};

    for (int i = 0; i < TOOL_MAX_GROUPS && state->tool->groups[i].options; i++) {
        const struct cli_option_group *group = &state->tool->groups[i];

        buffer_printf(&text, "%s:", group->summary ? group->summary : "");
        for (const struct cli_option *option = group->options; option->name; option++) {
            buffer_add_char(&text, ' ');
            add_synopsis(&text, option, false);
            if (!group->summary)
                print_option(option);
        }
        if (group->summary)
            print_paragraph(&text);
        buffer_clear(&text);
    }
    buffer_add_text(&text, "Common:");
    for (int i = 0; i < state->setting_count; i++) {
        const struct cli_option *option = state->settings[i].option;

        if (state->settings[i].is_common) {
            buffer_add_char(&text, ' ');
            add_synopsis(&text, option, option->letter || option->implied);
        }
    }
    print_paragraph(&text);
    buffer_free(&text);
}

void cli_print_help(const struct cli_state *state)
{
    const struct tool *tool = state->tool;
    struct buffer text = {0};

    printf("usage: %s [OPTION]... [FILE]\n%s\n\n", tool->name, tool->purpose);
    buffer_add_text(&text, "Input:");
    if (tool->input)
        buffer_printf(&text, " %s", tool->input);
    else
        add_roles(&text, tool->form);
    print_paragraph(&text);
    if (tool->groups[0].options)
        printf("Options:\n");
    print_options(state);
    printf("Tables (the first is the default):\n");
    for (const struct result_table *table = tool->tables; table->name; table++) {
        int start = printf("  %-11s ", table->name);

        print_wrapped(start, start, *table->columns ? table->columns : "the input in a new order");
    }
    printf("Example:\n  %s\n", tool->example);
    buffer_free(&text);
}

void cli_print_usage(const struct cli_state *state)
{
    const struct tool *tool = state->tool;

    fprintf(stderr, "usage: %s [OPTION]... [FILE]\n%s\n", tool->name, tool->purpose);
    fprintf(stderr, "Give it a file, or pipe one in:\n  %s\nSee %s --help.\n", tool->example,
            tool->name);
}
