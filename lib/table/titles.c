/* Finding columns by the names, numbers and ranges that the user gives. */
#include "core/hint.h"
#include "core/memory.h"
#include "table/private.h"

#include <ctype.h>

#define COLUMNS_LISTED 12

char *table_plain_name(const char *title, bool keep_units)
{
    char *name = allocate(strlen(title) + 1, 1);
    size_t length = 0;
    bool gap = false;
    int depth = 0;

    for (const unsigned char *at = (const unsigned char *)title; *at; at++) {
        /* C2 leads the Latin-1 controls and signs, the no-break space among them. */
        bool is_sign = *at == 0xC2 && at[1];

        at += is_sign;
        depth += (*at == '(' || *at == '[') - (depth > 0 && (*at == ')' || *at == ']'));
        if (is_sign || (*at < 0x80 && !isalnum(*at)) || (depth > 0 && !keep_units)) {
            gap = length > 0;
            continue;
        }
        if (gap)
            name[length++] = '_';
        gap = false;
        bool latin_capital = length > 0 && name[length - 1] == '\xC3' && *at <= 0x9E && *at != 0x97;
        name[length++] = (char)(latin_capital ? *at + 0x20 : tolower(*at));
    }
    return name;
}

int table_title_match(const char *title, const char *name)
{
    char *wanted = table_plain_name(name, true);
    char *whole = table_plain_name(title, true), *bare = table_plain_name(title, false);
    int match = !*wanted ? 0 : strcmp(whole, wanted) == 0 ? 2 : strcmp(bare, wanted) == 0;

    free(wanted);
    free(whole);
    free(bare);
    return strcmp(title, name) == 0 ? 2 : match;
}

int table_find_title(const struct table *table, const char *name)
{
    int found = -1, best = 0;

    for (int column = 0; column < table->column_count && best < 2; column++) {
        int match = table_title_match(table->columns[column].title, name);

        if (match > best) {
            best = match;
            found = column;
        }
    }
    return found;
}

int table_find(const struct table *table, const char *name)
{
    int found = table->has_header ? table_find_title(table, name) : -1;
    char *end;
    long number = strtol(name, &end, 10);

    for (int role = 0; found < 0 && role < table->form->role_count; role++)
        if (table_title_match(name, table->form->roles[role].name))
            found = table->role_columns[role];
    for (int column = 0; found < 0 && !*end && column < table->column_count; column++)
        if (table->columns[column].place + 1 == number)
            found = column;
    return found;
}

void table_hint_column(const struct table *table, const char *name, struct error *error)
{
    struct hint hint = hint_for(name);

    for (int column = 0; column < table->column_count; column++)
        hint_offer(&hint, table->columns[column].title);
    if (hint_append(&hint, "", error))
        return;
    if (!table->has_header) {
        error_append(error, "; the table has no header, and %d columns", table->column_count);
        return;
    }
    error_append(error, "; the columns are ");
    for (int column = 0; column < table->column_count && column < COLUMNS_LISTED; column++)
        error_append(error, "%s%.40s", column ? ", " : "", table->columns[column].title);
    if (table->column_count > COLUMNS_LISTED)
        error_append(error, ", ...");
}

/* A name may hold a dash itself, so each dash is tried as the one between the ends. */
static bool find_range(const struct table *table, char *part, int *first, int *last)
{
    *first = *last = table_find(table, part);
    for (char *dash = part; (*first < 0 || *last < *first) && (dash = strpbrk(dash + 1, "-:"));) {
        char sign = *dash;

        *dash = '\0';
        *first = table_find(table, part);
        *last = table_find(table, dash + 1);
        *dash = sign;
    }
    return *first >= 0 && *last >= *first;
}

bool table_select(const struct table *table, const char *list, const char *option, int **columns,
                  int *count, struct error *error)
{
    bool *taken = allocate((size_t)table->column_count, sizeof *taken), ok = true;
    struct names parts = {0};

    *columns = allocate((size_t)table->column_count, sizeof **columns);
    *count = 0;
    names_add_list(&parts, list, ",");
    for (int i = 0; ok && i < parts.count; i++) {
        int first, last;

        if (!find_range(table, parts.at[i], &first, &last)) {
            ok = table_fail(table, -1, -1, error, "no column \"%s\" for %s", parts.at[i], option);
            table_hint_column(table, parts.at[i], error);
        }
        for (int column = first; ok && column <= last; column++) {
            if (!taken[column])
                (*columns)[(*count)++] = column;
            taken[column] = true;
        }
    }
    names_free(&parts);
    free(taken);
    return ok;
}
