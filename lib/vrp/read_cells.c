/* Cells that several of the formats have: times, amounts and nodes. */
#include "core/hint.h"
#include "core/memory.h"
#include "core/text.h"
#include "vrp/read.h"

#include <ctype.h>

bool vrp_means_no_way(const char *text)
{
    return !isdigit((unsigned char)*text) &&
           text_is_among(text, "NA|N/A|#N/A|NaN|null|inf|+inf|infinity");
}

bool vrp_scan_at_data(struct scan *scan)
{
    if (!scan_more(scan))
        return false;
    if (!isalpha((unsigned char)*scan->at))
        return true;
    struct scan ahead = *scan;
    return vrp_means_no_way(scan_word(&ahead));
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

    if (digits == 0 || digits > 6)
        return false;
    long hours = strtol(text, NULL, 10);
    double past = 0;
    for (int part = 0; part < 2 && sixtieths(rest) >= 0; part++, rest += strlen(":00"))
        past += sixtieths(rest) / (part == 0 ? 1.0 : 60.0);
    bool has_minutes = rest > text + digits;
    rest += strspn(rest, " ");
    int half = text_choice(rest, strlen(rest), "am=a.m.|pm=p.m.");
    if (half < 0 ? *rest || !has_minutes : hours < 1 || hours > 12)
        return false;
    if (half >= 0)
        hours = hours % 12 + 12 * half;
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
    const char *unit = strpbrk(title, "([");
    int choice =
        unit ? text_choice(unit + 1, strcspn(unit + 1, ")]"), "h=hr=hrs=hours|s=sec=secs=seconds")
             : -1;

    return choice < 0 ? 1 : choice == 0 ? 60 : 1.0 / 60;
}

/* A leading 0, as in 0900 or 08.30, betrays a time of day. */
static bool is_plain_amount(const char *text)
{
    bool is_padded = text[0] == '0' && isdigit((unsigned char)text[1]) &&
                     strlen(text) >= strlen("0900") && strspn(text, "0.,") < strlen(text);

    return !is_padded && !strpbrk(text, ":mM");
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
    table_error(table, row, column, error, "there is no stop or depot \"%.60s\"", id);
    hint_from_names(id, &problem->ids, error);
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
