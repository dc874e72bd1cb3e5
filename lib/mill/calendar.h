/* Periods, numbered from 1, and their dates. */
#ifndef MILL_CALENDAR_H
#define MILL_CALENDAR_H

#include "cli/options.h"
#include "table/sheet.h"

#define MILL_MAX_PERIODS 1000

enum period_kind {
    PERIOD_MODULE, /* days 1 to 10, 11 to 20, and the rest of the month */
    PERIOD_MONTH,
    PERIOD_WEEK,
    PERIOD_DAYS
};

struct calendar {
    enum period_kind kind;
    int days;  /* of a week, or of PERIOD_DAYS */
    int start; /* DATE_NOT_GIVEN when periods have only numbers */
};

/* `length` is the text of --period-length. */
bool mill_calendar_read(const char *length, int start, struct calendar *calendar,
                        struct error *error);

/* Starts the calendar with the module, week or month that holds this date. */
void mill_calendar_start_around(struct calendar *calendar, int date);

/* 1 for any date before the start. */
int mill_calendar_period(const struct calendar *calendar, int date);

/* Both give DATE_NOT_GIVEN for period 0, and where there are no dates. */
int mill_calendar_first_day(const struct calendar *calendar, int period);
int mill_calendar_last_day(const struct calendar *calendar, int period);

/* DATE_NOT_GIVEN is a missing value. */
void mill_put_date(struct sheet *sheet, int date);

/* A `due` cell: a period number, whose date is DATE_NOT_GIVEN, or a date, whose period is 0. */
struct due {
    int period, date;
};

bool mill_due_read(const struct table *table, int row, int column, struct due *due,
                   struct error *error);
void mill_put_due(struct sheet *sheet, struct due due);

#endif
