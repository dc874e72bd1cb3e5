/* Cells as values. What one cell leaves open, the evidence of its column decides. */
#include "core/memory.h"
#include "core/text.h"
#include "table/private.h"

#include <stdarg.h>
#include <stdio.h>

void table_error(const struct table *table, int row, int column, struct error *error,
                 const char *format, ...)
{
    char problem[sizeof error->message];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    error_set(error, STATUS_BAD_INPUT, "%s:%u: ", table->source.name,
              row < 0 ? table->header_line : table->lines[row]);
    if (column >= 0) {
        const struct column *about = &table->columns[column];

        if (*about->title)
            error_append(error, "column %.60s: ", about->title);
        else if (about->role >= 0)
            error_append(error, "column %s: ", table->form->roles[about->role].name);
        else
            error_append(error, "column %d: ", about->place + 1);
    }
    error_append(error, "%s", problem);
}

bool is_missing_value(const char *text)
{
    return (*text < '0' || *text > '9') && text_is_among(text, "|NA|N/A|#N/A|none|null|.|-");
}

bool table_missing(const struct table *table, int row, int column)
{
    return is_missing_value(table_text(table, row, column));
}

/* Evidence is a set of bits: one for each mark or date order seen, by its value, and these. */
enum {
    GATHERED = 1,
    VERDICTS = 14,
    PADDED = 16, /* 1.200, which is not how we write 1.2 */
    BARE = 32    /* 850 */
};

/* It decides when it points one way only. */
static int verdict(unsigned evidence)
{
    for (int value = 1; value <= 3; value++)
        if ((evidence & VERDICTS) == 1u << value)
            return value;
    return 0;
}

static unsigned own_marks(const struct table *table, int column)
{
    unsigned *evidence = &table->columns[column].marks;

    for (int row = *evidence ? table->row_count : 0; row < table->row_count; row++) {
        const char *text = table_text(table, row, column);
        unsigned shape = 0;
        double value;

        if (!number_read_plain(text, &value, &shape))
            *evidence |= 1u << number_mark(text);
        else if (shape == SHAPE_GROUPED)
            *evidence |= text[strlen(text) - 1] == '0' ? PADDED : 0;
        else
            *evidence |= shape == SHAPE_POINTED ? 1u << MARK_POINT : BARE;
    }
    return *evidence |= GATHERED;
}

/* The column's own marks, or else those of the next column of numbers that has any. */
static unsigned marks_near(const struct table *table, int column)
{
    unsigned evidence = own_marks(table, column);

    for (int other = 0; !(evidence & VERDICTS) && other < table->column_count; other++) {
        int role = table->columns[other].role;

        if (table->columns[column].role < 0 ||
            (role >= 0 && table->form->roles[role].flags & ROLE_NUMBER))
            evidence |= own_marks(table, other) & VERDICTS;
    }
    return evidence;
}

/* --decimal comma, given for the order book, must not turn our own 1.125 into 1125 down the pipe.
 */
static bool may_be_our_output(const struct table *table)
{
    bool ours = table->settings.delimiter == '\t' && table->column_count >= 4;

    for (int column = 0; ours && column < table->column_count; column++)
        ours = strcmp(table->columns[column].title, table->columns[column].name) == 0;
    return ours;
}

/* Without evidence 1.234 is a decimal, as every program writes it. Not so between semicolons, the
 * sign of a country with decimal commas, nor where 1.200 stands by 850 in a pasted spreadsheet. */
static enum mark mark_for(const struct table *table, int column, bool has_point)
{
    enum mark given = table->settings.mark;

    if (given == MARK_POINT || (given == MARK_COMMA && !(has_point && may_be_our_output(table))))
        return given;
    unsigned evidence = marks_near(table, column);
    if (verdict(evidence) || !has_point)
        return (enum mark)verdict(evidence);
    bool pasted =
        table->settings.delimiter == '\t' && evidence & PADDED && (given || evidence & BARE);
    return pasted || table->settings.delimiter == ';' ? given : MARK_POINT;
}

static bool fail_missing(const struct table *table, int row, int column, const char *wanted,
                         struct error *error)
{
    const char *text = table_text(table, row, column);

    if (*text)
        return table_fail(table, row, column, error, "\"%s\" where %s is needed", text, wanted);
    return table_fail(table, row, column, error, "the cell is empty, but %s is needed", wanted);
}

static bool accept_number(const struct table *table, int row, int column,
                          enum number_reading reading, struct error *error)
{
    const char *text = table_text(table, row, column);

    if (reading == NUMBER_OK)
        return true;
    if (table_missing(table, row, column))
        return fail_missing(table, row, column, "a number", error);
    if (reading == NUMBER_AMBIGUOUS)
        return table_fail(table, row, column, error,
                          "\"%s\" could be a decimal or thousands; "
                          "say --decimal point or --decimal comma",
                          text);
    return table_fail(table, row, column, error, "\"%.60s\" is %s", text,
                      reading == NUMBER_INVALID ? "not a number" : "too large or too fine to hold");
}

bool table_number(const struct table *table, int row, int column, double low, double high,
                  double *value, struct error *error)
{
    const char *text = table_text(table, row, column);
    enum number_reading reading = number_read(text, MARK_UNKNOWN, value);

    if (reading == NUMBER_AMBIGUOUS)
        reading = number_read(text, mark_for(table, column, strchr(text, '.')), value);
    if (!accept_number(table, row, column, reading, error))
        return false;
    if (*value < low)
        return table_fail(table, row, column, error, "%.60s is below %.15g", text, low);
    if (*value > high)
        return table_fail(table, row, column, error, "%.60s is above the limit of %.15g", text,
                          high);
    return true;
}

bool table_integer(const struct table *table, int row, int column, int64_t low, int64_t high,
                   int64_t *value, struct error *error)
{
    double number;

    if (!table_number(table, row, column, fmax((double)low, -0x1p53), fmin((double)high, 0x1p53),
                      &number, error))
        return false;
    if (number != floor(number))
        return table_fail(table, row, column, error, "%.60s is not a whole number",
                          table_text(table, row, column));
    *value = (int64_t)number;
    return true;
}

bool table_exact(const struct table *table, int row, int column, struct fraction *value,
                 struct error *error)
{
    const char *text = table_text(table, row, column);
    enum number_reading reading = number_read_exact(text, MARK_UNKNOWN, value);

    if (reading == NUMBER_AMBIGUOUS)
        reading = number_read_exact(text, mark_for(table, column, strchr(text, '.')), value);
    return accept_number(table, row, column, reading, error);
}

bool table_numbers(const struct table *table, int column, double *values, struct error *error)
{
    unsigned shape = 0;
    int row = 0;

    while (row < table->row_count &&
           number_read_plain(table_text(table, row, column), &values[row], &shape))
        row++;
    if (row == table->row_count && (!(shape & SHAPE_GROUPED) ||
                                    (shape & SHAPE_POINTED && table->settings.mark != MARK_COMMA) ||
                                    mark_for(table, column, true) == MARK_POINT))
        return true;
    for (row = 0; row < table->row_count; row++)
        if (!table_number(table, row, column, -INFINITY, INFINITY, &values[row], error))
            return false;
    return true;
}

static unsigned date_orders_in(const struct table *table, int column)
{
    unsigned *evidence = &table->columns[column].date_orders;

    for (int row = *evidence ? table->row_count : 0; row < table->row_count; row++)
        *evidence |= 1u << date_order_shown(table_text(table, row, column));
    return *evidence |= GATHERED;
}

bool table_date(const struct table *table, int row, int column, int *date, struct error *error)
{
    const char *text = table_text(table, row, column);
    enum date_order order = table->settings.date_order;

    if (order == ORDER_UNKNOWN)
        order = (enum date_order)verdict(date_orders_in(table, column));
    if (order == ORDER_UNKNOWN && date_order_shown(text) != ORDER_UNKNOWN)
        return table_fail(table, row, column, error,
                          "\"%s\": the column has dates both day first and month first", text);
    enum date_reading reading = date_read(text, order, date);
    if (reading == DATE_OK)
        return true;
    if (table_missing(table, row, column))
        return fail_missing(table, row, column, "a date", error);
    if (reading == DATE_AMBIGUOUS)
        return table_fail(table, row, column, error,
                          "\"%s\" could be more than one date; say --date-order dmy, mdy or ymd",
                          text);
    return table_fail(table, row, column, error, "\"%.60s\" is not a date", text);
}

bool table_flag(const struct table *table, int row, int column, bool *value, struct error *error)
{

    const char *text = table_text(table, row, column);

    *value = text_is_among(text, "yes|y|true|1|1.0|x|on");
    return *value || text_is_among(text, "no|n|false|0|0.0|off") ||
           table_fail(table, row, column, error, "\"%.60s\" is neither yes nor no", text);
}

bool table_unique_names(const struct table *table, int column, struct names *names,
                        struct error *error)
{
    for (int row = 0; row < table->row_count; row++) {
        const char *name = table_text(table, row, column);

        if (!*name)
            return fail_missing(table, row, column, "a name", error);
        int first = names_add(names, name);
        if (first != row)
            return table_fail(table, row, column, error, "\"%.60s\" is also on line %u", name,
                              table->lines[first]);
    }
    return true;
}
