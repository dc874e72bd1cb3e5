/* Cells that several of the tables have. */
#include "core/hint.h"
#include "core/memory.h"
#include "grid/read.h"

static void hint_name(const struct names *names, const char *typed, struct error *error)
{
    /* The nearest to a number is some other number, which helps nobody. */
    if (!is_number(typed))
        hint_from_names(typed, names, error);
}

bool grid_cell_name(const struct table *table, int row, int role, const struct names *names,
                    const char *what, int *number, struct error *error)
{
    int column = table_role(table, role);
    const char *text = table_text(table, row, column);

    *number = names_find(names, text);
    if (*number >= 0)
        return true;
    if (table_missing(table, row, column))
        return table_fail(table, row, column, error, "the %s is missing", what);
    table_error(table, row, column, error, "unknown %s \"%.60s\"", what, text);
    if (strcmp(what, "node") == 0)
        error_append(error, ": no line reaches it");
    hint_name(names, text, error);
    return false;
}

bool grid_cell_number(const struct table *table, int row, int role, double low, double *value,
                      struct error *error)
{
    return table_number(table, row, table_role(table, role), low, GRID_MAX_VALUE, value, error);
}

bool grid_cell_optional(const struct table *table, int row, int role, double low, double *value,
                        struct error *error)
{
    return !grid_cell_given(table, row, role) ||
           grid_cell_number(table, row, role, low, value, error);
}

bool grid_need_column(const struct grid_problem *problem, const struct table *table, int role,
                      struct error *error)
{
    const char *name = table->form->roles[role].name;

    return table_has(table, role) ||
           table_fail(table, -1, -1, error,
                      "the loads are %s, but there is no column %s; name it with -c %s=NAME",
                      problem->is_gas ? "gas" : "electric", name, name);
}

/* A text without a slash is likelier to be a state's own name than a whole path. */
static void hint_path(const struct names *paths, const char *typed, struct error *error)
{
    struct names offered = {0};

    for (int i = 0; i < paths->count; i++) {
        const char *slash = strrchr(paths->at[i], '/');

        names_add(&offered, slash && !strchr(typed, '/') ? slash + 1 : paths->at[i]);
    }
    hint_name(&offered, typed, error);
    names_free(&offered);
}

bool grid_find_path(const struct grid_problem *problem, const char *text, int *path,
                    struct error *error)
{
    const struct names *paths = &problem->paths;
    size_t length = strlen(text);

    *path = names_find(paths, text);
    if (*path >= 0)
        return true;
    for (int i = 0; i < paths->count; i++) {
        size_t whole = strlen(paths->at[i]);

        if (whole <= length || paths->at[i][whole - length - 1] != '/' ||
            strcmp(paths->at[i] + whole - length, text) != 0)
            continue;
        if (*path >= 0)
            return fail(error, STATUS_BAD_INPUT,
                        "\"%.60s\" may be %.200s or %.200s; give the whole path", text,
                        paths->at[*path], paths->at[i]);
        *path = i;
    }
    if (*path >= 0)
        return true;
    error_set(error, STATUS_BAD_INPUT, "unknown state \"%.200s\"", text);
    hint_path(paths, text, error);
    return false;
}
