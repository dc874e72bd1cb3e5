/* Which column plays each of the tool's roles. */
#include "core/hint.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/text.h"
#include "table/private.h"

#define MATCH_MAPPED 1000
#define MATCH_NAME 500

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
    int match = mapped ? table_title_match(title, mapped) : 0;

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
    int column = lenient ? table_find_title(table, mapped) : table_find(table, mapped);
    if (column < 0 && lenient)
        return true;
    if (column < 0) {
        table_error(table, -1, -1, error, "no column \"%s\" for -c %s=%s", mapped, name, mapped);
        table_hint_column(table, mapped, error);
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
    table_hint_column(table, "", error);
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

/* Whether both names end in a unit, and not in the same one: p_mw and p_kw. */
static bool has_other_unit(const char *name, const char *role)
{
    static const char units[] =
        "w|kw|mw|var|kvar|mvar|va|kva|mva|a|ka|mm|cm|m|km|in|ft|mi|kg|lb|tonnes=t";
    const char *own = strrchr(name, '_'), *wanted = strrchr(role, '_');

    if (!own || !wanted)
        return false;
    int have = text_choice(own + 1, strlen(own + 1), units);
    int need = text_choice(wanted + 1, strlen(wanted + 1), units);
    return have >= 0 && need >= 0 && have != need;
}

static void warn_of_other_unit(const struct table *table, const struct column *column)
{
    const char *role = table->form->roles[column->role].name;

    if (has_other_unit(column->name, role))
        log_warning("%s:%u: column \"%s\" is read as %s; its unit is not converted",
                    table->source.name, table->header_line, column->title, role);
}

/* A column that only travels may have been meant to count. */
static void warn_of_near_misses(const struct table *table, const struct column *column)
{
    for (int role = 0; role < table->form->role_count; role++) {
        const struct role *about = &table->form->roles[role];
        int bound = table->role_columns[role];
        bool converts = has_other_unit(column->name, about->name);
        bool is_rival = bound >= 0 && about->flags & ROLE_REQUIRED && about->flags & ROLE_NUMBER &&
                        !mapping_for(table, role) &&
                        table_role_match(table, role, column->title) > 0;

        if (is_rival)
            log_warning(
                "%s:%u: the %s is taken from column \"%s\", not \"%s\"; choose with -c %s=NAME",
                table->source.name, table->header_line, about->name, table->columns[bound].title,
                column->title, about->name);
        else if (bound < 0 && is_one_slip_from(column->name, about->name))
            log_warning("%s:%u: column \"%s\" is not used; %s %s%s", table->source.name,
                        table->header_line, column->title,
                        converts ? "convert it to" : "did you mean", about->name,
                        converts ? "" : "?");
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
        else
            warn_of_other_unit(table, &table->columns[column]);
    return true;
}
