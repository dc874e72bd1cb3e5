/* The order book: each line's window in whole rolls, its roll weight and its due period. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "mill/book.h"

#define LIGHTEST_ROLL 1e-6
#define HEAVIEST_ROLL 1e6

/* No crane lifts a roll above the one, and no winder makes one below the other. */
#define DOUBTFULLY_HEAVY 50
#define DOUBTFULLY_LIGHT 1e-4

/* 6.6 tonnes at 2.2 a roll are three rolls, whatever binary fractions make of it. */
#define ROLL_DUST 1e-14

static const struct role book_roles[] = {
    [BOOK_ORDER] = {"order", "order_id order_no order_number id name", ROLE_REQUIRED},
    [BOOK_WIDTH] = {"width", "length roll_width", ROLE_REQUIRED | ROLE_NUMBER},
    [BOOK_DUE] = {"due", "due_date delivery_date delivery deadline due_period date", ROLE_REQUIRED},
    [BOOK_QUANTITY] = {"quantity", "qty rolls demand", ROLE_NUMBER},
    [BOOK_TONNES] = {"tonnes", "tons tonnage", ROLE_NUMBER},
    [BOOK_GRADE] = {"grade", "basis_weight grammage gsm", ROLE_NUMBER},
    [BOOK_DIAMETER] = {"diameter", "diam", ROLE_NUMBER},
    [BOOK_CODES] = {"codes", NULL, 0},
    [BOOK_ANY_DIAMETER] = {"any_diameter", NULL, 0},
    [BOOK_PRIORITY] = {"priority", NULL, ROLE_NUMBER},
    [BOOK_PRODUCED] = {"produced", NULL, ROLE_NUMBER},
    [BOOK_ROLL_TONNES] = {"roll_tonnes", NULL, ROLE_NUMBER},
    [BOOK_HOLDING_COST] = {"holding_cost", NULL, ROLE_NUMBER},
};

const struct table_form mill_book_form = {book_roles, COUNT_OF(book_roles), .fractions = true,
                                          .may_be_empty = true};

bool mill_optional_rolls(const struct table *table, int row, int column, int64_t *value,
                         struct error *error)
{
    return table_missing(table, row, column) ||
           table_integer(table, row, column, 0, MILL_MAX_ROLLS, value, error);
}

bool mill_optional_number(const struct table *table, int row, int column, double high,
                          double *value, struct error *error)
{
    return table_missing(table, row, column) ||
           table_number(table, row, column, 0, high, value, error);
}

bool mill_fail_unweighed(const struct table *table, int row, const char *need, struct error *error)
{
    return table_fail(table, row, -1, error,
                      "%s needs the weight of a roll: give this line a roll_tonnes, or a diameter "
                      "to use with --density",
                      need);
}

static bool weigh_by_size(const struct book *book, int row, const struct book_options *options,
                          const struct catalogue *catalogue, struct error *error)
{
    static const double metres[] = {0.001, 0.01, 1, 0.0254};
    struct order_line *line = &book->lines[row];
    const struct product *product = &catalogue->at[line->product];
    double diameter = mill_label_number(&catalogue->diameters, product->diameter);
    double unit = metres[options->unit], core = options->core;

    if (isnan(diameter))
        return true;
    if (diameter <= core)
        return table_fail(book->table, row, table_role(book->table, BOOK_DIAMETER), error,
                          "%g is not above the core's %g", diameter, core);
    double volume = M_PI / 4 * (diameter * diameter - core * core) * fraction_value(product->width);
    double tonnes = volume * unit * unit * unit * options->density / 1000;
    line->roll_tonnes = fmax(to_grams(tonnes), LIGHTEST_ROLL);
    return true;
}

/* Where no whole number lies within the tolerance, the order is rounded up. */
static void settle_window(struct order_line *line)
{
    if (line->min > line->max)
        line->min = line->max = line->ordered;
    line->ordered = smaller(line->ordered, line->max);
    line->max = smaller(line->max, MILL_MAX_ROLLS);
}

static void set_window_of_rolls(struct order_line *line, int64_t rolls, struct fraction tolerance)
{
    int64_t slack = (int64_t)((int128)rolls * tolerance.numerator / tolerance.denominator);

    line->ordered = rolls;
    line->min = rolls - slack;
    line->max = rolls + slack;
    settle_window(line);
}

static void set_window_of_tonnes(struct order_line *line, double tonnes, struct fraction tolerance)
{
    double rolls = tonnes / line->roll_tonnes, slack = rolls * fraction_value(tolerance);
    double dust = ROLL_DUST * rolls;

    line->ordered = (int64_t)ceil(rolls - dust);
    line->min = (int64_t)ceil(rolls - slack - dust);
    line->max = (int64_t)floor(rolls + slack + dust);
    settle_window(line);
}

static bool read_amount(const struct book *book, int row, const struct book_options *options,
                        const struct catalogue *catalogue, struct error *error)
{
    const struct table *table = book->table;
    struct order_line *line = &book->lines[row];
    int quantity_column = table_role(table, BOOK_QUANTITY);
    int tonnes_column = table_role(table, BOOK_TONNES);
    int64_t rolls = -1;
    double tonnes = NAN;

    if (!mill_optional_rolls(table, row, quantity_column, &rolls, error) ||
        !mill_optional_number(table, row, tonnes_column, INFINITY, &tonnes, error))
        return false;
    if (rolls < 0 && isnan(tonnes))
        return table_fail(table, row, quantity_column < 0 ? tonnes_column : quantity_column, error,
                          "the line has neither a quantity nor tonnes");
    if (isnan(line->roll_tonnes) && rolls > 0 && tonnes > 0)
        line->roll_tonnes = fmin(fmax(tonnes / (double)rolls, LIGHTEST_ROLL), HEAVIEST_ROLL);
    if (isnan(line->roll_tonnes) && !weigh_by_size(book, row, options, catalogue, error))
        return false;
    if (rolls >= 0) {
        set_window_of_rolls(line, rolls, options->tolerance);
        return true;
    }
    if (isnan(line->roll_tonnes))
        return mill_fail_unweighed(table, row, "an order in tonnes", error);
    if (tonnes / line->roll_tonnes > MILL_MAX_ROLLS)
        return table_fail(table, row, tonnes_column, error, "more rolls than the limit of %g",
                          (double)MILL_MAX_ROLLS);
    set_window_of_tonnes(line, tonnes, options->tolerance);
    return true;
}

static bool read_details(const struct table *table, int row, struct order_line *line,
                         struct error *error)
{
    int weight = table_role(table, BOOK_ROLL_TONNES), any = table_role(table, BOOK_ANY_DIAMETER);
    bool flag;

    return mill_optional_rolls(table, row, table_role(table, BOOK_PRODUCED), &line->produced,
                               error) &&
           mill_optional_number(table, row, table_role(table, BOOK_PRIORITY), INFINITY,
                                &line->priority, error) &&
           mill_optional_number(table, row, table_role(table, BOOK_HOLDING_COST), MILL_MAX_COST,
                                &line->holding_cost, error) &&
           (table_missing(table, row, weight) ||
            table_number(table, row, weight, LIGHTEST_ROLL, HEAVIEST_ROLL, &line->roll_tonnes,
                         error)) &&
           (table_missing(table, row, any) || table_flag(table, row, any, &flag, error));
}

static bool read_line(struct book *book, int row, const struct book_options *options,
                      struct catalogue *catalogue, struct error *error)
{
    const struct table *table = book->table;
    struct order_line *line = &book->lines[row];
    struct product_columns columns = {table_role(table, BOOK_GRADE),
                                      table_role(table, BOOK_DIAMETER),
                                      table_role(table, BOOK_WIDTH)};

    *line = (struct order_line){.priority = NO_PRIORITY, .roll_tonnes = NAN, .holding_cost = NAN};
    if (!*table_text(table, row, table_role(table, BOOK_ORDER)))
        return table_fail(table, row, table_role(table, BOOK_ORDER), error,
                          "the cell is empty, but the order's name is needed");
    return mill_product_read(catalogue, table, row, columns, &line->product, error) &&
           mill_due_read(table, row, table_role(table, BOOK_DUE), &line->due, error) &&
           read_details(table, row, line, error) &&
           read_amount(book, row, options, catalogue, error);
}

/* Finished lines do not count, or a book that has rolled on would be planned into the past. */
static bool choose_start(struct book *book, struct error *error)
{
    int earliest = INT_MAX, latest = DATE_NOT_GIVEN;

    for (int row = 0; row < book->line_count; row++) {
        const struct order_line *line = &book->lines[row];

        if ((line->due.period > 0) != (book->lines[0].due.period > 0))
            return table_fail(book->table, row, table_role(book->table, BOOK_DUE), error,
                              "dates and period numbers are mixed; give --start to relate them");
        latest = (int)larger(latest, line->due.date);
        if (!line_is_closed(line))
            earliest = (int)smaller(earliest, line->due.date);
    }
    if (latest != DATE_NOT_GIVEN)
        mill_calendar_start_around(&book->calendar, (int)smaller(earliest, latest));
    return true;
}

static bool set_due_periods(struct book *book, struct error *error)
{
    char start[DATE_TEXT_SIZE];

    if (book->calendar.start == DATE_NOT_GIVEN && !choose_start(book, error))
        return false;
    for (int row = 0; row < book->line_count; row++) {
        struct due *due = &book->lines[row].due;

        if (due->period == 0)
            due->period = mill_calendar_period(&book->calendar, due->date);
        if (due->period > MILL_MAX_PERIODS)
            return table_fail(book->table, row, table_role(book->table, BOOK_DUE), error,
                              "this is period %d from %s, and the limit is %d; see --start and "
                              "--period-length",
                              due->period, date_text(book->calendar.start, start),
                              MILL_MAX_PERIODS);
    }
    return true;
}

bool mill_book_read(const struct table *table, const struct book_options *options,
                    struct catalogue *catalogue, struct book *book, struct error *error)
{
    int64_t total = 0;

    *book = (struct book){table, allocate((size_t)table->row_count, sizeof *book->lines),
                          table->row_count};
    if (!mill_calendar_read(options->period_length, options->start, &book->calendar, error))
        return false;
    if (!table_has(table, BOOK_QUANTITY) && !table_has(table, BOOK_TONNES))
        return table_fail(table, -1, -1, error,
                          "there is no column quantity or tonnes; name it with -c quantity=NAME");
    for (int row = 0; row < table->row_count; row++) {
        if (!read_line(book, row, options, catalogue, error))
            return false;
        if ((total += book->lines[row].max) > MILL_MAX_TOTAL_ROLLS)
            return table_fail(table, row, -1, error, "the book passes the limit of %g rolls",
                              (double)MILL_MAX_TOTAL_ROLLS);
    }
    return set_due_periods(book, error);
}

void mill_book_doubt_weights(const struct book *book)
{
    const struct table *table = book->table;

    for (int row = 0; row < book->line_count; row++) {
        double tonnes = book->lines[row].roll_tonnes;

        if ((tonnes > DOUBTFULLY_HEAVY || tonnes < DOUBTFULLY_LIGHT) &&
            table_missing(table, row, table_role(table, BOOK_ROLL_TONNES))) {
            log_warning("%s:%u: a roll comes to %g tonnes; is --unit right?", table->source.name,
                        table->lines[row], tonnes);
            return;
        }
    }
}

int mill_line_compare_urgency(const struct order_line *a, const struct order_line *b)
{
    /* A line due in a period, not on a day, may wait for the period's end. */
    int a_date = a->due.date == DATE_NOT_GIVEN ? INT_MAX : a->due.date;
    int b_date = b->due.date == DATE_NOT_GIVEN ? INT_MAX : b->due.date;

    if (a->due.period != b->due.period)
        return COMPARE(a->due.period, b->due.period);
    return a_date != b_date ? COMPARE(a_date, b_date) : COMPARE(a->priority, b->priority);
}

void mill_book_free(struct book *book)
{
    free(book->lines);
    *book = (struct book){0};
}
