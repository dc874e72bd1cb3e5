/* Cells that several of the tables have: times, amounts and nodes. */
#include "core/hint.h"
#include "core/memory.h"
#include "vrp/read.h"

#include <ctype.h>
#include <strings.h>

#define HINTED_NODES 10000

bool vrp_means_no_way(const char *text)
{
    static const char *const words[] = {"NA",   "N/A", "#N/A", "NaN",
                                        "null", "inf", "+inf", "infinity"};

    for (size_t i = 0; !isdigit((unsigned char)*text) && i < COUNT_OF(words); i++)
        if (strcasecmp(text, words[i]) == 0)
            return true;
    return false;
}

/* The two digits of minutes or seconds after a colon; or -1. */
static int sixtieths(const char *text)
{
    bool fits =
        text[0] == ':' && text[1] >= '0' && text[1] <= '5' && isdigit((unsigned char)text[2]);

    return fits ? 10 * (text[1] - '0') + text[2] - '0' : -1;
}

bool vrp_clock_minutes(const char *text, double *minutes)
{
    size_t digits = strspn(text, "0123456789");
    const char *rest = text + digits;

    if (digits == 0 || digits > 6 || sixtieths(rest) < 0)
        return false;
    long hours = strtol(text, NULL, 10);
    double past = sixtieths(rest);
    rest += strlen(":00");
    if (sixtieths(rest) >= 0) {
        past += sixtieths(rest) / 60.0;
        rest += strlen(":00");
    }
    rest += strspn(rest, " ");
    bool is_pm = strcasecmp(rest, "pm") == 0;
    if (is_pm || strcasecmp(rest, "am") == 0) {
        if (hours < 1 || hours > 12)
            return false;
        hours = hours % 12 + (is_pm ? 12 : 0);
    } else if (*rest) {
        return false;
    }
    *minutes = 60 * (double)hours + past;
    return true;
}

bool vrp_table_amount(const struct table *table, int row, int column, double *value,
                      struct error *error)
{
    return table_missing(table, row, column) ||
           table_number(table, row, column, 0, VRP_MAX_VALUE, value, error);
}

/* By the unit in brackets after a column's name. */
static double minutes_in_unit(const char *title)
{
    static const struct {
        const char *name;
        double minutes;
    } units[] = {{"h", 60},       {"hr", 60},        {"hrs", 60},        {"hours", 60},
                 {"s", 1.0 / 60}, {"sec", 1.0 / 60}, {"secs", 1.0 / 60}, {"seconds", 1.0 / 60}};
    const char *unit = strpbrk(title, "([");

    for (size_t i = 0; unit && i < COUNT_OF(units); i++) {
        size_t length = strlen(units[i].name);

        if (strcspn(unit + 1, ")]") == length && strncasecmp(unit + 1, units[i].name, length) == 0)
            return units[i].minutes;
    }
    return 1;
}

/* A leading 0, as in 0900 or 08.30, betrays a time of day. */
static bool is_plain_amount(const char *text)
{
    bool is_padded = text[0] == '0' && isdigit((unsigned char)text[1]) &&
                     strlen(text) >= strlen("0900") && strspn(text, "0.,") < strlen(text);

    return !is_padded && !strpbrk(text, ":") && !strcasestr(text, "am") && !strcasestr(text, "pm");
}

bool vrp_table_minutes(const struct table *table, int row, int column, double *minutes,
                       struct error *error)
{
    const char *text = table_text(table, row, column);

    if (table_missing(table, row, column))
        return true;
    if (!is_plain_amount(text))
        return vrp_clock_minutes(text, minutes) ||
               table_fail(table, row, column, error, "\"%.60s\" is not minutes or H:MM", text);
    if (!vrp_table_amount(table, row, column, minutes, error))
        return false;
    *minutes *= minutes_in_unit(table->columns[column].title);
    return true;
}

bool vrp_table_node(const struct table *table, int row, int column,
                    const struct vrp_problem *problem, int *node, struct error *error)
{
    const char *id = table_text(table, row, column);

    if ((*node = names_find(&problem->ids, id)) >= 0)
        return true;
    struct hint hint = hint_for(id);
    table_error(table, row, column, error, "there is no stop or depot \"%.60s\"", id);
    for (int i = 0; i < problem->node_count && i < HINTED_NODES; i++)
        hint_offer(&hint, problem->ids.at[i]);
    hint_append(&hint, "", error);
    return false;
}

char *vrp_load_suffix(const struct column *column, const char *prefix)
{
    size_t length = strlen(prefix);

    if (column->role >= 0 || strncmp(column->name, prefix, length) != 0 ||
        column->name[length] != '_')
        return NULL;
    char *name = duplicate_text(column->name + length + 1);
    /* The column's name keeps a unit in brackets as its last words. */
    const char *unit = strpbrk(column->title, "([");
    for (bool in_word = false; unit && *unit; unit++) {
        bool is_letter = isalnum((unsigned char)*unit);
        char *last = strrchr(name, '_');

        if (is_letter && !in_word && last)
            *last = '\0';
        in_word = is_letter;
    }
    return name;
}
