/* The config file: `name = value` lines under [tool] or [tool tool ...]. */
#include "cli/private.h"
#include "core/hint.h"
#include "core/memory.h"

#include <sys/stat.h>

/* One file serves the whole suite, so a section is passed over only if it names one of these. */
static const char *const suite[] = {
    "aggregate-plan", "sequence-grades", "cutstock", "sequence-cuts", "assign-orders", "dea",
    "vrp-tabu",       "newton",          "blcp",     "uta",           "macbeth",       "ga-plan"};

struct config {
    struct cli_state *state;
    unsigned line;
    char where[sizeof((struct error *)0)->message / 2];
    bool in_section, in_our_section;
};

static char *trimmed(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        text[--length] = '\0';
    return text;
}

static bool check_tool_name(const struct config *config, const char *name, struct error *error)
{
    struct hint hint = hint_for(name);

    for (size_t i = 0; i < COUNT_OF(suite); i++) {
        if (strcmp(suite[i], name) == 0)
            return true;
        hint_offer(&hint, suite[i]);
    }
    error_set(error, STATUS_BAD_INPUT, "%sno tool is named \"%s\"", config->where, name);
    hint_append(&hint, "", error);
    return false;
}

static bool read_section(struct config *config, char *line, struct error *error)
{
    char *close = strchr(line, ']');
    struct names tools = {0};
    bool ok = true;

    if (!close || !strchr("#;", *trimmed(close + 1)))
        return fail(error, STATUS_BAD_INPUT, "%sa section is written [tool] or [tool tool ...]",
                    config->where);
    *close = '\0';
    names_add_list(&tools, line + 1, " \t,");
    for (int i = 0; ok && i < tools.count; i++)
        ok = check_tool_name(config, tools.at[i], error);
    config->in_section = true;
    config->in_our_section = names_find(&tools, config->state->tool->name) >= 0;
    names_free(&tools);
    return ok;
}

/* Takes off the quotes round a value, or a comment after it. */
static char *bare_value(char *value)
{
    char *close = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;

    if (close && strchr("#", *trimmed(close + 1))) {
        *close = '\0';
        return value + 1;
    }
    for (char *hash = value; *hash && (hash = strchr(hash + 1, '#'));)
        if (hash[-1] == ' ' || hash[-1] == '\t')
            *hash = '\0';
    return trimmed(value);
}

static char *resolved_path(const char *config_path, const char *path)
{
    const char *slash = strrchr(config_path, '/');
    struct buffer whole = {0};

    if (slash && *path && *path != '/' && strcmp(path, "-") != 0)
        buffer_add(&whole, config_path, (size_t)(slash + 1 - config_path));
    buffer_add_text(&whole, path);
    return buffer_release(&whole);
}

static bool read_assignment(struct config *config, char *line, struct error *error)
{
    char *equals = strchr(line, '=');
    const char *value = equals ? bare_value(trimmed(equals + 1)) : NULL;

    if (!config->in_section)
        return fail(error, STATUS_BAD_INPUT, "%san option needs a section above it, such as [%s]",
                    config->where, config->state->tool->name);
    if (!config->in_our_section)
        return true;
    if (equals)
        *equals = '\0';
    struct setting *setting =
        cli_find_setting(config->state, bare_value(line), config->where, error);
    if (!setting)
        return false;
    const struct cli_option *option = setting->option;
    if (!value && !(value = option->kind == OPTION_FLAG ? "yes" : option->implied))
        return fail(error, STATUS_BAD_INPUT, "%s%s needs a value: %s = %s", config->where,
                    option->name, option->name, option->value);
    if (strcmp(option->name, "config") == 0)
        return fail(error, STATUS_BAD_INPUT, "%sa config file cannot name another", config->where);
    bool is_path = option->kind == OPTION_PATH || option->kind == OPTION_TABLE;
    struct text_list *values = &setting->configured;
    PUSH(values->at, values->count, values->capacity) =
        is_path ? resolved_path(config->state->config_path, value) : duplicate_text(value);
    setting->config_line = config->line;
    return true;
}

bool cli_read_config(struct cli_state *state, struct error *error)
{
    struct config config = {.state = state};
    struct source source;
    struct stat about;
    bool ok = true;

    /* An empty file, or /dev/null, is how to run without the default config. */
    if (stat(state->config_path, &about) == 0 &&
        (S_ISCHR(about.st_mode) || (S_ISREG(about.st_mode) && about.st_size == 0)))
        return true;
    if (!source_read(state->config_path, NULL, &source, error))
        return false;
    for (char *next = source.text; ok && *next;) {
        char *line = next, *end = line + strcspn(line, "\r\n");

        next = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
        *end = '\0';
        snprintf(config.where, sizeof config.where, "%s:%u: ", source.name, ++config.line);
        line = trimmed(line);
        if (*line == '[')
            ok = read_section(&config, line, error);
        else if (!strchr("#;", *line))
            ok = read_assignment(&config, line, error);
    }
    source_free(&source);
    return ok;
}
