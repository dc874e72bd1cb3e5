/* The order of the periods: by month, date or number, by text if it begins with a year or ends in a
 * number, and otherwise as they first appear. */
#include "core/memory.h"
#include "core/sort.h"
#include "dea/read.h"

static bool begins_with_year(const char *text)
{
    return strspn(text, "0123456789") == 4;
}

/* 11.2025, 11/2025 or 11-2025 as a count of months; otherwise 0. */
static int month_of(const char *text)
{
    size_t digits = strspn(text, "0123456789");

    if (digits < 1 || digits > 2 || !text[digits] || !strchr("./-", text[digits]) ||
        !begins_with_year(text + digits + 1) || text[digits + 5])
        return 0;
    int month = (int)strtol(text, NULL, 10), year = (int)strtol(text + digits + 1, NULL, 10);
    return month >= 1 && month <= 12 && year >= 1900 ? 12 * year + month : 0;
}

static bool is_month(const char *text)
{
    return month_of(text) > 0;
}

/* Whether all are one word and then a number, as FY24 and FY25. */
static bool share_a_stem(const struct names *labels, int count)
{
    size_t stem = count > 0 && labels->at ? strcspn(labels->at[0], "0123456789") : 0;

    for (int k = 0; stem > 0 && k < count; k++)
        if (strncmp(labels->at[k], labels->at[0], stem) != 0 || !labels->at[k][stem] ||
            labels->at[k][stem + strspn(labels->at[k] + stem, "0123456789")])
            return false;
    return stem > 0;
}

static int by_version(const void *labels, int a, int b)
{
    return strverscmp(((const struct names *)labels)->at[a], ((const struct names *)labels)->at[b]);
}

static bool is_date(const char *text)
{
    int date;

    return date_read(text, ORDER_UNKNOWN, &date) != DATE_INVALID;
}

static bool all_are(const struct names *labels, int count, bool (*test)(const char *text))
{
    for (int k = 0; k < count && k < labels->count; k++)
        if (!test(labels->at[k]))
            return false;
    return true;
}

bool dea_order_periods(const struct dea_problem *problem, const struct names *labels, int count,
                       const int *numbers, int **order, struct error *error)
{
    bool numeric = all_are(labels, count, is_number), dated = all_are(labels, count, is_date);
    bool monthly = all_are(labels, count, is_month);
    double *times = allocate((size_t)count, sizeof *times);
    bool ok = true;

    for (int row = 0, next = 0; ok && labels->at && next < count; row++) {
        int date = 0;

        if (numbers[row] != next)
            continue;
        if (monthly) {
            times[next] = month_of(labels->at[next]);
        } else if (dated && (!numeric || strchr(labels->at[next], '.'))) {
            ok = table_date(problem->table, row, problem->period_column, &date, error);
            times[next] = date;
        } else if (numeric) {
            ok = table_number(problem->table, row, problem->period_column, -INFINITY, INFINITY,
                              &times[next], error);
        }
        next++;
    }
    if (!numeric && !dated &&
        (all_are(labels, count, begins_with_year) || share_a_stem(labels, count)))
        *order = sorted_indices((size_t)count, by_version, labels);
    else
        *order = sorted_indices((size_t)count, by_rising_key, times);
    free(times);
    return ok;
}
