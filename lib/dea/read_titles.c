/* Columns by their titles, which may carry a tag. */
#include "core/memory.h"
#include "dea/read.h"

#include <strings.h>

static const struct tag tags[] = {{"I", DEA_INPUT, false},
                                  {"O", DEA_OUTPUT, false},
                                  {"IN", DEA_INPUT, true},
                                  {"ON", DEA_OUTPUT, true},
                                  {"OB", DEA_UNDESIRABLE, false}};

const struct tag *dea_split_title(const struct column *column, char **name)
{
    const char *title = column->title, *first = title, *end = title + strlen(title);
    const struct tag *found = NULL;

    for (const struct tag *tag = tags; !found && tag < tags + COUNT_OF(tags); tag++) {
        size_t length = strlen(tag->letters);

        if ((size_t)(end - title) <= length + 2)
            continue;
        const char *tail = end - length - 2;
        if (*title == '(' && title[length + 1] == ')' &&
            !strncasecmp(title + 1, tag->letters, length))
            first = title + length + 2;
        else if (*tail == '{' && end[-1] == '}' && !strncasecmp(tail + 1, tag->letters, length))
            end = tail;
        else
            continue;
        found = tag;
    }
    first += strspn(first, " ");
    while (end > first && end[-1] == ' ')
        end--;
    *name = duplicate_text(end > first ? first : column->name);
    if (end > first)
        (*name)[end - first] = '\0';
    return found;
}

static int find_tagged(const struct table *table, const char *wanted)
{
    int found = -1;

    for (int column = 0; found < 0 && column < table->column_count; column++) {
        char *name;

        if (dea_split_title(&table->columns[column], &name) && strcasecmp(name, wanted) == 0)
            found = column;
        free(name);
    }
    return found;
}

int dea_find_column(const struct table *table, const char *name)
{
    int column = find_tagged(table, name);

    return column >= 0 ? column : table_find(table, name);
}

bool dea_select_columns(const struct table *table, const char *list, const char *option,
                        int **columns, int *count, struct error *error)
{
    struct names parts = {0};
    struct buffer plain = {0};

    names_add_list(&parts, list ? list : "", ",");
    for (int i = 0; i < parts.count; i++) {
        int tagged = find_tagged(table, parts.at[i]);

        if (tagged >= 0)
            buffer_printf(&plain, "%d,", table->columns[tagged].place + 1);
        else
            buffer_printf(&plain, "%s,", parts.at[i]);
    }
    bool ok = table_select(table, buffer_text(&plain), option, columns, count, error);
    names_free(&parts);
    buffer_free(&plain);
    return ok &&
           (!list || *count > 0 || fail(error, STATUS_BAD_INPUT, "%s names no column", option));
}

bool dea_reference_column(const struct dea_problem *problem, int column, int *found,
                          struct error *error)
{
    const struct table *reference = problem->options->reference;
    const struct column *about = &problem->table->columns[column];
    char *name;

    dea_split_title(about, &name);
    if (!problem->table->has_header || !reference->has_header)
        *found = column < reference->column_count ? column : -1;
    else
        *found = dea_find_column(reference, name);
    if (*found < 0)
        table_error(reference, -1, -1, error, "there is no column \"%s\", as in the input", name);
    free(name);
    return *found >= 0;
}
