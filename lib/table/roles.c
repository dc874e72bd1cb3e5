/* Finding columns by name: the tool's roles, and those that the user lists. */
#include "core/hint.h"
#include "core/log.h"
#include "core/memory.h"
#include "table/private.h"

#include <ctype.h>

#define MATCH_MAPPED 1000
#define MATCH_NAME 500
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

/* Whether a name is the word, underscores apart: duedate is due_date. */
static bool spells(const char *name, const char *word, size_t length)
{
    for (const char *end = word + length;; name++, word++) {
        name += *name == '_';
        word += word < end && *word == '_';
        if (word == end || *name != *word)
            return word == end && *name == '\0';
    }
}

/* 2 if the title is the name, 1 if it is the name with a unit, else 0. */
static int title_match(const char *title, const char *name)
{
    char *wanted = table_plain_name(name, true);
    char *whole = table_plain_name(title, true), *bare = table_plain_name(title, false);
    int match = !*wanted ? 0 : strcmp(whole, wanted) == 0 ? 2 : strcmp(bare, wanted) == 0;

    free(wanted);
    free(whole);
    free(bare);
    return strcmp(title, name) == 0 ? 2 : match;
}

static const char *mapping_for(const struct table *table, int role)
{
    const char *name = table->form->roles[role].name;
    size_t length = strlen(name);

    for (int i = table->settings.mapping_count - 1; i >= 0; i--) {
        const char *mapping = table->settings.mappings[i];

        if (strncmp(mapping, name, length) == 0 && mapping[length] == '=')
            return mapping + length + 1;
    }
    return NULL;
}

int table_role_match(const struct table *table, int role, const char *title)
{
    const struct role *wanted = &table->form->roles[role];
    const char *mapped = mapping_for(table, role);
    int match = mapped ? title_match(title, mapped) : 0;

    if (match > 0)
        return MATCH_MAPPED + match;
    char *bare = table_plain_name(title, false), *whole = table_plain_name(title, true);
    const char *word = wanted->name, *rest = wanted->synonyms ? wanted->synonyms : "";
    for (int rank = MATCH_NAME; *word && match == 0; rank -= 2) {
        size_t length = strcspn(word, " ");

        match = spells(whole, word, length) ? rank : spells(bare, word, length) ? rank - 1 : 0;
        word = rest;
        rest += strcspn(rest, " ");
        rest += *rest == ' ';
    }
    free(bare);
    free(whole);
    return match;
}

static int find_by_title(const struct table *table, const char *name)
{
    int found = -1, best = 0;

    for (int column = 0; column < table->column_count && best < 2; column++) {
        int match = title_match(table->columns[column].title, name);

        if (match > best) {
            best = match;
            found = column;
        }
    }
    return found;
}

int table_find(const struct table *table, const char *name)
{
    int found = table->has_header ? find_by_title(table, name) : -1;
    char *end;
    long number = strtol(name, &end, 10);

    for (int role = 0; found < 0 && role < table->form->role_count; role++)
        if (title_match(name, table->form->roles[role].name))
            found = table->role_columns[role];
    for (int column = 0; found < 0 && !*end && column < table->column_count; column++)
        if (table->columns[column].place + 1 == number)
            found = column;
    return found;
}

/* Appends the nearest column name to an error, or else the columns that there are. */
static void hint_column(const struct table *table, const char *name, struct error *error)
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

static void bind(struct table *table, int role, int column)
{
    table->role_columns[role] = column;
    table->columns[column].role = role;
}

static bool bind_mapped(struct table *table, int role, struct error *error)
{
    const char *mapped = mapping_for(table, role), *name = table->form->roles[role].name;

    if (!mapped)
        return true;
    bool lenient = table->settings.is_side_table;
    int column = lenient ? find_by_title(table, mapped) : table_find(table, mapped);
    if (column < 0 && lenient)
        return true;
    if (column < 0) {
        table_error(table, -1, -1, error, "no column \"%s\" for -c %s=%s", mapped, name, mapped);
        hint_column(table, mapped, error);
        return false;
    }
    if (table->columns[column].role >= 0)
        return table_fail(table, -1, column, error, "it cannot be both %s and %s",
                          table->form->roles[table->columns[column].role].name, name);
    bind(table, role, column);
    return true;
}

/* Binds the role to the free column that matches best, if the match is at least `least`. */
static bool bind_by_title(struct table *table, int role, int least, struct error *error)
{
    int best = -1, rival = -1, best_match = least - 1;

    for (int column = 0; column < table->column_count; column++) {
        if (table->columns[column].role >= 0)
            continue;
        int match = table_role_match(table, role, table->columns[column].title);
        if (match > best_match) {
            best_match = match;
            best = column;
            rival = -1;
        } else if (match == best_match && best >= 0) {
            rival = column;
        }
    }
    if (rival >= 0)
        return table_fail(
            table, -1, -1, error, "both \"%s\" and \"%s\" could be %s; choose with -c",
            table->columns[best].title, table->columns[rival].title, table->form->roles[role].name);
    if (best >= 0)
        bind(table, role, best);
    return true;
}

static bool fail_missing_role(const struct table *table, int role, struct error *error)
{
    const char *name = table->form->roles[role].name;
    struct hint hint = hint_for(name);

    table_error(table, -1, -1, error, "there is no column %s", name);
    for (int column = 0; column < table->column_count; column++)
        if (table->columns[column].role < 0)
            hint_offer(&hint, table->columns[column].title);
    if (hint.nearest[0]) {
        error_append(error, "; if it is \"%s\", say -c '%s=%s'", hint.nearest, name, hint.nearest);
        return false;
    }
    hint_column(table, "", error);
    error_append(error, "; name it with -c %s=%s", name, table->has_header ? "NAME" : "NUMBER");
    return false;
}

static bool is_one_slip_from(const char *name, const char *role)
{
    struct hint hint = hint_for(name);
    size_t length = strlen(role);

    hint_offer(&hint, role);
    return length >= 4 && hint.nearest[0] && hint.distance == 1 && strlen(name) + 1 >= length;
}

/* A column that only travels may have been meant to count. */
static void warn_of_near_misses(const struct table *table, const struct column *column)
{
    for (int role = 0; role < table->form->role_count; role++) {
        const struct role *about = &table->form->roles[role];
        int bound = table->role_columns[role];
        bool is_rival = bound >= 0 && about->flags & ROLE_REQUIRED && about->flags & ROLE_NUMBER &&
                        !mapping_for(table, role) &&
                        table_role_match(table, role, column->title) > 0;

        if (is_rival)
            log_warning(
                "%s:%u: the %s is taken from column \"%s\", not \"%s\"; choose with -c %s=NAME",
                table->source.name, table->header_line, about->name, table->columns[bound].title,
                column->title, about->name);
        else if (bound < 0 && is_one_slip_from(column->name, about->name))
            log_warning("%s:%u: column \"%s\" is not used; did you mean %s?", table->source.name,
                        table->header_line, column->title, about->name);
    }
}

bool table_bind_roles(struct table *table, struct error *error)
{
    const struct table_form *form = table->form;

    for (int role = 0; role < TABLE_MAX_ROLES; role++)
        table->role_columns[role] = -1;
    for (int role = 0; role < form->role_count; role++)
        if (!bind_mapped(table, role, error))
            return false;
    /* Every role's own name goes before any role's synonym. */
    for (int pass = 0; pass < 2 && table->has_header; pass++)
        for (int role = 0; role < form->role_count; role++)
            if (table->role_columns[role] < 0 &&
                !bind_by_title(table, role, pass == 0 ? MATCH_NAME - 1 : 1, error))
                return false;
    for (int role = 0, column = 0; !table->has_header && role < form->positional; role++) {
        while (column < table->column_count && table->columns[column].role >= 0)
            column++;
        if (table->role_columns[role] < 0 && column < table->column_count)
            bind(table, role, column);
    }
    for (int role = 0; role < form->role_count; role++)
        if (table->role_columns[role] < 0 && form->roles[role].flags & ROLE_REQUIRED)
            return fail_missing_role(table, role, error);
    for (int column = 0; table->has_header && column < table->column_count; column++)
        if (table->columns[column].role < 0)
            warn_of_near_misses(table, &table->columns[column]);
    return true;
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
            hint_column(table, parts.at[i], error);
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
