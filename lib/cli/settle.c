/* Gives every option its value, from the command line, the config file or its default. */
#include "cli/private.h"
#include "core/hint.h"
#include "core/memory.h"

#include <strings.h>
#include <unistd.h>

static struct setting *setting_named(const struct cli_state *state, const char *name)
{
    struct error ignored;

    return cli_find_setting(state, name, "", &ignored);
}

/* Of two options for one job the command line's wins; on one level they are a mistake. */
static bool settle_rivals(struct setting *a, struct setting *b, struct error *error)
{
    if (a->typed.count > 0 || b->typed.count > 0) {
        cli_empty_list(&a->configured);
        cli_empty_list(&b->configured);
    }
    if (a->typed.count + a->configured.count > 0 && b->typed.count + b->configured.count > 0)
        return fail(error, STATUS_BAD_INPUT, "give --%s or --%s, not both", a->option->name,
                    b->option->name);
    return true;
}

/* A typed -c overrides the config file's for its own role alone. */
static void merge_column_mappings(struct setting *setting)
{
    struct text_list *all = &setting->configured;

    for (int i = 0; i < setting->typed.count; i++)
        PUSH(all->at, all->count, all->capacity) = setting->typed.at[i];
    setting->typed.count = 0;
}

bool cli_apply_settings(struct cli_state *state, bool common, struct error *error)
{
    for (int i = 0; i < state->setting_count; i++) {
        struct setting *setting = &state->settings[i];
        const char *rival = setting->option->excludes;

        if (rival && !settle_rivals(setting, setting_named(state, rival), error))
            return false;
    }
    for (int i = 0; i < state->setting_count; i++)
        if (state->settings[i].is_common == common &&
            !cli_apply_setting(state, &state->settings[i], error))
            return false;
    return true;
}

static bool read_delimiter(const char *text, char *delimiter, struct error *error)
{
    static const struct {
        const char *word;
        char delimiter;
    } words[] = {{"tab", '\t'},   {"\\t", '\t'},  {"comma", ','}, {"semicolon", ';'}, {"pipe", '|'},
                 {"blanks", ' '}, {"blank", ' '}, {"space", ' '}, {"whitespace", ' '}};

    *delimiter = text && strlen(text) == 1 && !strchr("\"\r\n#", *text) ? *text : '\0';
    for (size_t i = 0; text && i < COUNT_OF(words); i++)
        if (strcasecmp(text, words[i].word) == 0)
            *delimiter = words[i].delimiter;
    return !text || (*delimiter && !(*delimiter & 0x80)) ||
           fail(error, STATUS_BAD_INPUT, "--delimiter: \"%s\" is not one character, tab or blanks",
                text);
}

static bool offer_roles(const struct table_form *form, struct hint *hint)
{
    for (int role = 0; form && role < form->role_count; role++) {
        if (strcmp(form->roles[role].name, hint->typed) == 0)
            return true;
        hint_offer(hint, form->roles[role].name);
    }
    return false;
}

static bool check_mapping(const struct cli_state *state, const char *mapping, struct error *error)
{
    size_t length = strcspn(mapping, "=");
    char role[HINT_LENGTH];

    if (!mapping[length] || !mapping[length + 1])
        return fail(error, STATUS_BAD_INPUT, "--column: \"%s\" is not ROLE=NAME", mapping);
    snprintf(role, sizeof role, "%.*s", (int)length, mapping);
    struct hint hint = hint_for(role);
    bool known = offer_roles(state->tool->form, &hint);
    for (int i = 0; i < state->setting_count && !known; i++)
        known = offer_roles(state->settings[i].option->form, &hint);
    if (known)
        return true;
    error_set(error, STATUS_BAD_INPUT, "--column: %s looks for no column \"%s\"", state->tool->name,
              role);
    hint_append(&hint, "", error);
    return false;
}

static bool settle_input(struct cli_state *state, struct error *error)
{
    const struct common_options *common = &state->common;

    state->table_settings = (struct table_settings){
        .mark = (enum mark)(common->decimal + 1),
        .date_order = (enum date_order)(common->date_order + 1),
        .header = (enum header_presence)(common->input_header + 1),
        .mappings = common->columns.at,
        .mapping_count = common->columns.count,
    };
    for (int i = 0; i < common->columns.count; i++)
        if (!check_mapping(state, common->columns.at[i], error))
            return false;
    return read_delimiter(common->delimiter, &state->table_settings.delimiter, error);
}

static bool settle_output(struct cli_state *state, struct error *error)
{
    struct common_options *common = &state->common;
    const struct tool *tool = state->tool;
    bool terminal = isatty(STDOUT_FILENO);
    enum format usual = terminal ? FORMAT_TEXT : FORMAT_TSV;
    const char *name = common->table;

    if (common->format > FORMAT_TEXT) {
        state->own_format = &tool->formats[common->format - FORMAT_TEXT - 1];
        common->format = -1;
        if (name && strcmp(name, tool->tables->name) != 0)
            return fail(error, STATUS_BAD_INPUT,
                        "--format %s cannot hold the table %s; see --output-dir",
                        state->own_format->name, name);
    }
    state->style = (struct sheet_style){common->format < 0 ? usual : (enum format)common->format,
                                        common->no_header, terminal};
    if (!name)
        name = terminal && tool->terminal_table ? tool->terminal_table : tool->tables->name;
    struct hint hint = hint_for(name);
    for (state->chosen = tool->tables; state->chosen->name; state->chosen++) {
        if (strcmp(state->chosen->name, name) == 0)
            return true;
        hint_offer(&hint, state->chosen->name);
    }
    error_set(error, STATUS_BAD_INPUT, "--table: there is no table \"%s\"", name);
    if (!hint_append(&hint, "", error))
        for (const struct result_table *at = tool->tables; at->name; at++)
            error_append(error, "%s%s", at == tool->tables ? "; the tables are " : ", ", at->name);
    return false;
}

bool cli_settle_options(struct cli_state *state, struct error *error)
{
    if (state->config_path && *state->config_path && !cli_read_config(state, error))
        return false;
    if (setting_named(state, "column"))
        merge_column_mappings(setting_named(state, "column"));
    return cli_apply_settings(state, true, error) && settle_input(state, error) &&
           cli_apply_settings(state, false, error) && settle_output(state, error);
}
