#include "mill/calendar.h"

#include "core/integer.h"
#include "core/memory.h"

#include <strings.h>

#define MAX_PERIOD_DAYS 366
#define DAYS_IN_MODULE 10
#define MODULES_IN_MONTH 3
#define COMPACT_DATE_LENGTH 8 /* 20261221 */

bool mill_calendar_read(const char *length, int start, struct calendar *calendar,
                        struct error *error)
{
    static const char *const words[] = {
        [PERIOD_MODULE] = "module", [PERIOD_MONTH] = "month", [PERIOD_WEEK] = "week"};
    char *unit;
    long days = strtol(length, &unit, 10);

    for (size_t kind = 0; kind < COUNT_OF(words); kind++) {
        if (strcasecmp(length, words[kind]) == 0) {
            *calendar = (struct calendar){(enum period_kind)kind, 7, start};
            return true;
        }
    }
    unit += strspn(unit, " ");
    if (days < 1 || days > MAX_PERIOD_DAYS || strncasecmp(unit, "days", strlen(unit)) != 0)
        return fail(error, STATUS_BAD_INPUT,
                    "--period-length: \"%s\" is not module, week, month or 1 to %d days", length,
                    MAX_PERIOD_DAYS);
    *calendar = (struct calendar){PERIOD_DAYS, (int)days, start};
    return true;
}

static bool follows_months(const struct calendar *calendar)
{
    return calendar->kind == PERIOD_MODULE || calendar->kind == PERIOD_MONTH;
}

/* Months, or modules, since the year 0. */
static int serial_of(const struct calendar *calendar, int date)
{
    struct civil_date civil = date_civil(date);
    int months = 12 * civil.year + civil.month - 1;
    int module = (int)smaller((civil.day - 1) / DAYS_IN_MODULE, MODULES_IN_MONTH - 1);

    return calendar->kind == PERIOD_MONTH ? months : MODULES_IN_MONTH * months + module;
}

static int first_day_of_serial(const struct calendar *calendar, int serial)
{
    int parts = calendar->kind == PERIOD_MONTH ? 1 : MODULES_IN_MONTH, months = serial / parts;

    return date_of(
        (struct civil_date){months / 12, months % 12 + 1, 1 + DAYS_IN_MODULE * (serial % parts)});
}

void mill_calendar_start_around(struct calendar *calendar, int date)
{
    /* Day 0 was a Thursday. */
    int since_monday = (date % 7 + 7 + 3) % 7;

    if (follows_months(calendar))
        calendar->start = first_day_of_serial(calendar, serial_of(calendar, date));
    else
        calendar->start = calendar->kind == PERIOD_WEEK ? date - since_monday : date;
}

int mill_calendar_period(const struct calendar *calendar, int date)
{
    if (date < calendar->start)
        return 1;
    if (follows_months(calendar))
        return 1 + serial_of(calendar, date) - serial_of(calendar, calendar->start);
    return 1 + (date - calendar->start) / calendar->days;
}

int mill_calendar_first_day(const struct calendar *calendar, int period)
{
    if (calendar->start == DATE_NOT_GIVEN || period == 0)
        return DATE_NOT_GIVEN;
    if (follows_months(calendar) && period > 1)
        return first_day_of_serial(calendar, serial_of(calendar, calendar->start) + period - 1);
    return calendar->start + (period - 1) * calendar->days;
}

int mill_calendar_last_day(const struct calendar *calendar, int period)
{
    if (calendar->start == DATE_NOT_GIVEN || period == 0)
        return DATE_NOT_GIVEN;
    return mill_calendar_first_day(calendar, period + 1) - 1;
}

void mill_put_date(struct sheet *sheet, int date)
{
    char text[DATE_TEXT_SIZE];

    sheet_text(sheet, date == DATE_NOT_GIVEN ? NULL : date_text(date, text));
}

bool mill_due_read(const struct table *table, int row, int column, struct due *due,
                   struct error *error)
{
    const char *text = table_text(table, row, column);
    int64_t period;

    *due = (struct due){0, DATE_NOT_GIVEN};
    if (strlen(text) >= COMPACT_DATE_LENGTH || !is_number(text))
        return table_date(table, row, column, &due->date, error);
    if (!table_integer(table, row, column, 1, MILL_MAX_PERIODS, &period, error)) {
        error_append(error, "; give a date such as 2026-12-31, or a period from 1 to %d",
                     MILL_MAX_PERIODS);
        return false;
    }
    due->period = (int)period;
    return true;
}

void mill_put_due(struct sheet *sheet, struct due due)
{
    if (due.date == DATE_NOT_GIVEN && due.period > 0)
        sheet_integer(sheet, due.period);
    else
        mill_put_date(sheet, due.date);
}
