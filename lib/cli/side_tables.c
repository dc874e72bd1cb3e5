/* The tables that come by option, or from a folder. */
#include "cli/private.h"
#include "core/memory.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static bool read_side_table(const struct cli_state *state, struct setting *setting,
                            const char *path, struct error *error)
{
    struct table_settings settings = state->table_settings;
    struct source source;

    settings.is_side_table = true;
    settings.delimiter = '\0';
    settings.header = HEADER_UNKNOWN;
    if (!source_read(path, state->common.encoding, &source, error))
        return false;
    *(const struct table **)setting->field = setting->table = allocate(1, sizeof(struct table));
    return table_parse(&source, setting->option->form, &settings, setting->table, error);
}

bool cli_read_side_tables(struct cli_state *state, struct error *error)
{
    bool stdin_taken = !state->path || strcmp(state->path, "-") == 0;

    for (int i = 0; i < state->setting_count; i++) {
        struct setting *setting = &state->settings[i];
        const char *path = cli_setting_text(setting);

        if (setting->option->kind != OPTION_TABLE || !path)
            continue;
        if (strcmp(path, "-") == 0 && stdin_taken)
            return fail(error, STATUS_BAD_INPUT, "--%s: stdin can hold only one of the tables",
                        setting->option->name);
        stdin_taken |= strcmp(path, "-") == 0;
        if (!read_side_table(state, setting, path, error))
            return false;
    }
    return true;
}

static bool read_from_folder(struct cli_state *state, const char *folder, const char *name,
                             struct error *error)
{
    static const char *const endings[] = {"csv", "tsv"};
    struct setting *setting = cli_find_setting(state, name, "", error);
    struct text_list *found = &setting->typed;

    if (setting->table)
        return true;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct buffer path = {0};

        buffer_printf(&path, "%s%s%s.%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
                      name, endings[i]);
        if (access(buffer_text(&path), F_OK) == 0)
            PUSH(found->at, found->count, found->capacity) = buffer_release(&path);
        buffer_free(&path);
    }
    if (found->count > 1)
        return fail(error, STATUS_BAD_INPUT, "there are both %s and %s; choose with --%s",
                    found->at[0], found->at[1], name);
    return found->count == 0 || read_side_table(state, setting, found->at[0], error);
}

void cli_read_folder(struct cli *cli, const char *folder, const char *options)
{
    struct names names = {0};
    struct stat status;

    if (!folder)
        return;
    errno = ENOTDIR;
    cli_require(cli, (stat(folder, &status) == 0 && S_ISDIR(status.st_mode)) ||
                         fail(&cli->error, STATUS_BAD_INPUT, "%s: %s", folder, strerror(errno)));
    names_add_list(&names, options, " ");
    for (int i = 0; i < names.count; i++)
        cli_require(cli, read_from_folder(cli->state, folder, names.at[i], &cli->error));
    names_free(&names);
}
