/* The command line. Options are not abbreviated, so that a new one never breaks a script. */
#include "cli/private.h"
#include "core/memory.h"

struct cursor {
    char **next, **end;
};

static bool take_value(struct setting *setting, const char *attached, struct cursor *cursor,
                       struct error *error)
{
    const struct cli_option *option = setting->option;
    const char *value = attached ? attached : option->kind == OPTION_FLAG ? "yes" : option->implied;

    if (!value && cursor->next == cursor->end)
        return fail(error, STATUS_BAD_INPUT, "--%s needs a value: %s", option->name, option->value);
    if (!value)
        value = *cursor->next++;
    if (option->kind == OPTION_COLUMNS && setting->typed.count > 0) {
        struct buffer both = {0};

        buffer_printf(&both, "%s,%s", setting->typed.at[0], value);
        free(setting->typed.at[0]);
        setting->typed.at[0] = buffer_release(&both);
        return true;
    }
    PUSH(setting->typed.at, setting->typed.count, setting->typed.capacity) = duplicate_text(value);
    return true;
}

static bool take_long(struct cli_state *state, const char *word, struct cursor *cursor,
                      struct error *error)
{
    char *name = duplicate_text(word), *equals = strchr(name, '=');

    if (equals)
        *equals = '\0';
    struct setting *setting = cli_find_setting(state, name, "", error);
    bool ok = setting && take_value(setting, equals ? equals + 1 : NULL, cursor, error);
    free(name);
    return ok;
}

static bool take_letters(struct cli_state *state, const char *letters, struct cursor *cursor,
                         struct error *error)
{
    for (; *letters; letters++) {
        struct setting *setting = NULL;

        for (int i = 0; i < state->setting_count; i++)
            if (state->settings[i].option->letter == *letters)
                setting = &state->settings[i];
        if (!setting)
            return fail(error, STATUS_BAD_INPUT, "unknown option -%c; see %s --help", *letters,
                        state->tool->name);
        if (setting->option->kind != OPTION_FLAG)
            return take_value(setting, letters[1] ? letters + 1 : NULL, cursor, error);
        if (!take_value(setting, NULL, cursor, error))
            return false;
    }
    return true;
}

bool cli_parse_arguments(struct cli_state *state, int argc, char **argv, struct error *error)
{
    struct cursor cursor = {argv + (argc > 0), argv + argc};
    bool options_ended = false, ok = true;

    while (ok && cursor.next < cursor.end) {
        const char *word = *cursor.next++;

        if (options_ended || word[0] != '-' || word[1] == '\0') {
            if (state->path)
                return fail(error, STATUS_BAD_INPUT,
                            "one input file at most, not \"%s\" and \"%s\"", state->path, word);
            state->path = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (word[1] == '-') {
            ok = take_long(state, word + 2, &cursor, error);
        } else {
            ok = take_letters(state, word + 1, &cursor, error);
        }
    }
    return ok;
}
